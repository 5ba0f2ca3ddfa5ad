"""What `decompose` takes. The Python keywords, the command line's flags and the stored record all follow."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, NamedTuple

from explorer.model.errors import InputError
from explorer.model.numbers import Amount
from explorer.model.reacton import BasisKind

File = str | os.PathLike[str]


class Flag(NamedTuple):
    """How a field is typed on the command line. `spellings` has the flags, with spaces between them.

    `form` is the kind of value: `names` is a list with commas, and `settings` are NAME=VALUE pairs.
    `shapes` is the first thing that the option changes: the `network`, which `check` looks at too, the
    `structure` that all states share, or one `state`. With None it changes nothing that is stored.
    """

    spellings: str
    metavar: str
    help: str
    form: Literal["text", "file", "files", "names", "switch", "bounds", "settings"] = "text"
    shapes: Literal["network", "structure", "state"] | None = None


def flags(options: type) -> dict[str, Flag]:
    """Return the Flag of each field of a dataclass that has one."""
    found = ((field.name, getattr(field.type, "__metadata__", ())) for field in fields(options))
    return {name: marks[0] for name, marks in found if marks}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `decompose`, whose docstring explains them. A list of names may be one name."""

    external: Annotated[
        Iterable[str], Flag("--external", "A,B", "Molecules exchanged with the outside.", "names", "network")
    ] = ()
    open: Annotated[
        Iterable[str],
        Flag(
            "--open --open-reaction", "R", "A reaction that need not conserve reactons.", "names", "network"
        ),
    ] = ()
    close: Annotated[
        Iterable[str], Flag("--close", "R", "A reaction that must conserve them.", "names", "network")
    ] = ()
    molecules: Annotated[
        File | None,
        Flag("--molecules", "FILE", "A table of names, formulas, charges or SMILES.", "file", "network"),
    ] = None
    basis: Annotated[
        BasisKind | None,
        Flag(
            "--basis", "chemical|minimal", "Default: chemical where there are formulas.", "text", "structure"
        ),
    ] = None
    transfers: Annotated[
        File | Iterable[File],
        Flag(
            "--transfers", "FILE", "Known transfers: a table, or atom-mapped reactions.", "files", "structure"
        ),
    ] = ()
    only: Annotated[
        Iterable[str], Flag("--only", "C,N", "Keep only these elements and reactons.", "names", "structure")
    ] = ()
    atoms: Annotated[bool, Flag("--atoms", "", "Resolve carbon by position.", "switch", "structure")] = False
    fluxes: Annotated[
        Mapping[str, Amount] | File | Literal[False] | None,
        Flag("--flux", "FILE", "The state's fluxes, as a table or JSON.", "file", "state"),
    ] = None
    flux_column: Annotated[str | None, Flag("--flux-column", "NAME", "The column to read, of several.")] = (
        None
    )
    maximize: Annotated[
        str | None, Flag("--maximize", "R", "The objective for parsimonious FBA.", "text", "state")
    ] = None
    bounds: Annotated[
        Mapping[str, tuple[float, float]] | None,
        Flag("--bound", "R=LO:HI", "A reaction's flux bounds; an empty one is infinite.", "bounds", "state"),
    ] = None
    medium: Annotated[
        Mapping[str, float] | File | None,
        Flag("--medium", "FILE", "The most that may be taken up; other uptakes close.", "file", "state"),
    ] = None
    knock_out: Annotated[
        Iterable[str], Flag("--knock-out", "G1,G2", "Genes or reactions to switch off.", "names", "state")
    ] = ()
    time: Annotated[
        str | float | None,
        Flag("--time", "T|A:B|A:B:N", "Simulate: the rates at T, their mean, or N windows.", "text", "state"),
    ] = None
    set: Annotated[
        Mapping[str, Any] | None,
        Flag(
            "--set", "NAME=VALUE", "A parameter, a start or a condition of a simulation.", "settings", "state"
        ),
    ] = None
    reactor: Annotated[
        str | None,
        Flag(
            "--reactor",
            "KIND",
            "constant-volume, constant-pressure, stirred, flame or cloud.",
            "text",
            "state",
        ),
    ] = None
    solvent: Annotated[
        Iterable[str],
        Flag(
            "--solvent", "M|none", "Where traced atoms end. Default: water, if exchanged.", "names", "state"
        ),
    ] = ()
    state: str = "default"
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for name, flag in flags(Options).items():
            if flag.form in ("names", "files"):
                value = getattr(self, name)
                listed = (value,) if isinstance(value, (str, os.PathLike)) else tuple(value or ())
                object.__setattr__(self, name, listed)
        self._check_shapes()
        if self.basis not in (None, "chemical", "minimal"):
            raise InputError(f"The basis is chemical or minimal, not {self.basis!r}.")
        if self.fluxes is False and (idle := self.given("state", but=("fluxes", "solvent"))):
            raise InputError(
                f"With --no-flux there is no state, so {' and '.join(idle)} would have no effect."
            )

    def _check_shapes(self) -> None:
        """Refuse what only a Python caller can get wrong."""
        if not isinstance(self.molecules, str | os.PathLike | None):
            raise InputError(f"`molecules` is a file's path, not a {type(self.molecules).__name__}.")
        if not (
            self.fluxes is False
            or isinstance(self.fluxes, str | os.PathLike | None)
            or hasattr(self.fluxes, "items")
        ):
            raise InputError(f"`fluxes` is a file, a mapping or False, not a {type(self.fluxes).__name__}.")
        for reaction, pair in self.bounds.items() if self.bounds is not None else ():
            try:
                _, _ = map(float, pair)
            except (TypeError, ValueError):
                raise InputError(
                    f"`bounds` gives {reaction} {pair!r}. Give two numbers, with math.inf for no limit."
                ) from None

    def given(self, shapes: str, but: Iterable[str] = ()) -> list[str]:
        """Return the flags of the options that are set and that shape this, less the fields in `but`."""
        return [
            flag.spellings.split()[0]
            for name, flag in flags(Options).items()
            if flag.shapes == shapes and name not in but and _is_set(getattr(self, name))
        ]

    def record(self, **known: Any) -> dict[str, Any]:
        """Return the options that are set, as JSON values. `known` replaces some, such as files."""
        values = {name: getattr(self, name) for name, flag in flags(Options).items() if flag.shapes} | known
        return {name: _plain(value) for name, value in values.items() if _is_set(value)}


def _is_set(value: Any) -> bool:
    return value is not None and value is not False and (not hasattr(value, "__len__") or len(value) > 0)


def _plain(value: Any) -> Any:
    if isinstance(value, (str, bool)):
        return value
    if isinstance(value, os.PathLike):
        return os.path.basename(value)
    if hasattr(value, "items"):
        return {str(key): _plain(inner) for key, inner in value.items()}
    if isinstance(value, Iterable):
        return [_plain(inner) for inner in value]
    return None if math.isinf(value) else float(value)
