"""The options that several commands share. Their flags come from `_READING` and the fields of `Options`."""

import dataclasses
import functools
import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.options import Flag, Options, flags

if TYPE_CHECKING:
    from explorer.api.result import Decomposition

_READING = {  # the keywords of `read`, whose docstring explains them
    "format": Flag("--format", "NAME", "The file's format, if its content misleads."),
    "thermo": Flag("--thermo", "FILE", "A Chemkin mechanism's thermo data.", "file"),
    "part": Flag("--part", "NAME", "The sheet, column, MAT variable or Cantera phase, of several."),
    "encoding": Flag("--encoding", "NAME", "The text encoding, such as cp1252."),
    "decimal": Flag("--decimal", "MARK", "The decimal mark in tables: . or ,"),
    "glued": Flag("--glued", "WHAT", "What terms such as 2A and 2pg are: coefficients or names."),
}
_FLAGS = {**_READING, **flags(Options)}
_FLAGS["no_flux"] = Flag("--no-flux", "", "Find no state: structure only.", "switch", "state")
_TYPES: dict[str, Any] = {"text": str | None, "file": Path | None, "files": list[Path] | None, "switch": bool}


@dataclass(frozen=True)
class Recipe:
    """How to turn a file into a decomposition: the options that were `typed`, by their fields' names."""

    typed: Mapping[str, Any]

    def changed(self, **values: Any) -> "Recipe":
        """Return the recipe with other values, as they would be typed. None takes one away."""
        return Recipe({name: value for name, value in {**self.typed, **values}.items() if value})

    @property
    def flags(self) -> list[str]:
        """The flags that were given."""
        return [_FLAGS[name].spellings.split()[-1] for name in self.typed]

    def read(self, path: Path) -> Network:
        """Read a network."""
        from explorer.formats.read import read

        return read(path, **{name: self.typed[name] for name in _READING if name in self.typed})

    def options(self, network: Network, state: str = "default") -> Options:
        """Return the options for a network, whose ids say where a list of names is to be split."""
        if "no_flux" in self.typed and "fluxes" in self.typed:
            raise InputError("--flux and --no-flux contradict each other. Leave one out.")
        if "flux_column" in self.typed and "fluxes" not in self.typed:
            raise InputError("--flux-column names a column of the --flux file, and there is none.")
        readers: dict[str, Callable[[Any], Any]] = {
            "names": lambda texts: split_names(texts, network),
            "bounds": lambda texts: dict(map(_bound, texts)),
            "settings": _settings,
        }
        known = {field.name for field in dataclasses.fields(Options)}
        values = {
            name: readers.get(_FLAGS[name].form, lambda value: value)(value)
            for name, value in self.typed.items()
            if name in known
        }
        if "no_flux" in self.typed:
            values["fluxes"] = False
        return Options(**values, state=state)

    def decompositions(
        self, path: Path, name: str | None = None, state: str = "default", alternatives: int = 0
    ) -> list["Decomposition"]:
        """Read a network, and decompose it in each state that the options ask for."""
        from explorer.api.pipeline import decompositions

        self.options(Network("", (), ()))  # what is mistyped is told before the long work
        network = self.read(path)
        named = dataclasses.replace(network, name=name) if name else network
        return decompositions(named, self.options(network, state), alternatives)

    def decompose(self, path: Path, name: str | None = None, state: str = "default") -> "Decomposition":
        """Read a network, and decompose it in one state."""
        from explorer.api.pipeline import only_one

        return only_one(self.decompositions(path, name, state))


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


def _settings(texts: list[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise InputError(f"--set {text}: write a name and its value, as in --set T=1400.")
        if settings.setdefault(name, value) != value:
            raise InputError(f"--set {name} is given twice.")
    return settings


def _parameter(name: str, flag: Flag, taken: str) -> inspect.Parameter:
    spellings = [spelling for spelling in flag.spellings.split() if spelling != taken]
    option = typer.Option(*spellings, metavar=flag.metavar or None, help=flag.help, show_default=False)
    return inspect.Parameter(
        f"shared_{name}",
        inspect.Parameter.KEYWORD_ONLY,
        default=False if flag.form == "switch" else None,
        annotation=Annotated[_TYPES.get(flag.form, list[str] | None), option],
    )


def gathering(
    command: Callable[..., None], parameter: str, shared: list[inspect.Parameter], gather: Callable[..., Any]
) -> Callable[..., None]:
    """Put the `shared` parameters in the place of `parameter`, which gets what `gather` makes of them."""
    own = inspect.signature(command, eval_str=True).parameters

    @functools.wraps(command)
    def call(**arguments: Any) -> None:
        arguments[parameter] = gather(**{p.name: arguments.pop(p.name) for p in shared})
        command(**arguments)

    merged = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own.values(), *shared) if p.name != parameter]
    call.__signature__ = inspect.Signature(merged)  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in merged}
    return call


def _recipe(**values: Any) -> Recipe:
    return Recipe({name.removeprefix("shared_"): value for name, value in values.items() if value})


def with_recipe(command: Callable[..., None], taken: str = "") -> Callable[..., None]:
    """Give a command all the shared options, as `recipe`. `taken` is a flag that it uses itself."""
    return gathering(
        command, "recipe", [_parameter(name, flag, taken) for name, flag in _FLAGS.items()], _recipe
    )


def with_reading(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that say how to read a network and what faces the outside, as `recipe`."""
    wanted = {name: flag for name, flag in _FLAGS.items() if name in _READING or flag.shapes == "network"}
    return gathering(
        command, "recipe", [_parameter(name, flag, "") for name, flag in wanted.items()], _recipe
    )
