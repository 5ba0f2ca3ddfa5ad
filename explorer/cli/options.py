"""The options that several commands share, declared once as the fields of two values."""

import dataclasses
import functools
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.model.errors import InputError
from explorer.model.network import Network

if TYPE_CHECKING:
    from explorer.api.result import Decomposition


class _Basis(StrEnum):
    chemical = "chemical"
    minimal = "minimal"


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


@dataclass(frozen=True)
class Reading:
    """How to read a file, and which of its molecules and reactions face the outside."""

    format: Annotated[
        str | None, _option("--format", "NAME", "The file's format, if its content misleads.")
    ] = None
    thermo: Annotated[Path | None, _option("--thermo", "FILE", "A Chemkin mechanism's thermo data.")] = None
    part: Annotated[
        str | None, _option("--part", "NAME", "The sheet, column, MAT variable or Cantera phase, of several.")
    ] = None
    encoding: Annotated[str | None, _option("--encoding", "NAME", "The text encoding, such as cp1252.")] = (
        None
    )
    decimal: Annotated[str | None, _option("--decimal", "MARK", "The decimal mark in tables: . or ,")] = None
    external: Annotated[
        list[str] | None, _option("--external", "A,B", "Molecules exchanged with the outside.")
    ] = None
    open: Annotated[
        list[str] | None, _option("--open", "R", "A reaction that need not conserve reactons.")
    ] = None
    close: Annotated[list[str] | None, _option("--close", "R", "A reaction that must conserve them.")] = None

    def read(self, path: Path) -> Network:
        """Read a network, and mark its external molecules."""
        from explorer.api.pipeline import with_external
        from explorer.formats.read import read

        network = read(
            path,
            self.format,
            thermo=self.thermo,
            part=self.part,
            encoding=self.encoding,
            decimal=self.decimal,
        )
        return with_external(network, split_names(self.external, network))


@dataclass(frozen=True)
class Recipe(Reading):
    """How to turn a file into a decomposition."""

    basis: Annotated[
        _Basis | None, _option("--basis", "chemical|minimal", "Default: chemical where there are formulas.")
    ] = None
    flux: Annotated[Path | None, _option("--flux", "FILE", "The state's fluxes, as a table or JSON.")] = None
    flux_column: Annotated[
        str | None, _option("--flux-column", "NAME", "The column to read, of several.")
    ] = None
    no_flux: Annotated[bool, typer.Option("--no-flux", help="Find no state: structure only.")] = False
    maximize: Annotated[str | None, _option("--maximize", "R", "The objective for parsimonious FBA.")] = None
    bound: Annotated[
        list[str] | None, _option("--bound", "R=LO:HI", "A reaction's flux bounds; an empty one is infinite.")
    ] = None
    transfers: Annotated[
        list[Path] | None,
        _option("--transfers", "FILE", "Known transfers: a table, or atom-mapped reactions."),
    ] = None
    only: Annotated[list[str] | None, _option("--only", "C,N", "Keep only these elements and reactons.")] = (
        None
    )

    def decompose(self, path: Path, name: str | None = None, state: str = "default") -> "Decomposition":
        """Read a network and decompose it."""
        from explorer.api.pipeline import decompose

        if self.no_flux and self.flux:
            raise InputError("--flux and --no-flux contradict each other. Leave one out.")
        if self.flux_column and not self.flux:
            raise InputError("--flux-column names a column of the --flux file, and there is none.")
        bounds = dict(map(_bound, self.bound or ()))
        network = self.read(path)
        return decompose(
            dataclasses.replace(network, name=name) if name else network,
            basis=None if self.basis is None else "chemical" if self.basis == "chemical" else "minimal",
            fluxes=False if self.no_flux else self.flux,
            flux_column=self.flux_column,
            external=split_names(self.external, network),
            maximize=self.maximize,
            bounds=bounds,
            transfers=self.transfers or (),
            open=split_names(self.open, network),
            close=split_names(self.close, network),
            only=split_names(self.only, network),
            state=state,
            encoding=self.encoding,
            decimal=self.decimal,
        )


def split_names(values: list[str] | None, network: Network) -> list[str]:
    """Split lists at commas, except those inside one of the network's ids or molecule names."""
    known = {*network.molecule, *network.reaction, *(molecule.name for molecule in network.molecules)}
    names = []
    for value in values or ():
        parts = value.split(",")
        while parts:
            end = next((n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in known), 1)
            names.append(",".join(parts[:end]).strip())
            del parts[:end]
    return [name for name in names if name]


def _bound(text: str) -> tuple[str, tuple[float, float]]:
    reaction, _, limits = text.replace("−", "-").rpartition("=")
    low, colon, high = (part.strip() for part in limits.partition(":"))
    try:
        if reaction and colon:
            return reaction.strip(), (float(low or -math.inf), float(high or math.inf))
    except ValueError:
        pass
    raise InputError(f"--bound {text}: write a reaction and two numbers, as in EX_o2_e=-10:1000.")


def _with_options(
    options: type[Reading], parameter: str, command: Callable[..., None]
) -> Callable[..., None]:
    """Put the fields of `options` in the place of a command's parameter, and gather them at the call."""
    shared = inspect.signature(options).parameters
    own = inspect.signature(command, eval_str=True).parameters

    @functools.wraps(command)
    def gathering(**arguments: Any) -> None:
        arguments[parameter] = options(**{name: arguments.pop(name) for name in shared})
        command(**arguments)

    merged = [
        p.replace(kind=p.KEYWORD_ONLY) for p in (*own.values(), *shared.values()) if p.name != parameter
    ]
    gathering.__signature__ = inspect.Signature(merged)  # type: ignore[attr-defined]
    gathering.__annotations__ = {p.name: p.annotation for p in merged}
    return gathering


with_reading = functools.partial(_with_options, Reading, "reading")
with_recipe = functools.partial(_with_options, Recipe, "recipe")
