"""Every error that the product raises on purpose.

ExplorerError
├── InputError          an option, a name or a value that cannot be used
│   ├── FormatError     a file that cannot be read
│   ├── NotFoundError   no molecule, reacton, reaction, network or state by that name
│   └── StateError      a steady state that was asked for does not exist
├── DatabaseError       Neo4j is down, or refuses the login or the request
└── ServerError         the local Neo4j cannot be installed, started or stopped
"""

import re

_ARGUMENTS = {
    "--no-flux": "fluxes=False", "--flux": "fluxes", "--bound": "bounds", "--from": "source",
    "--tracer": "tracers", "--open-reaction": "open",
}  # fmt: skip
"""The Python spelling of the flags that are not simply a keyword with dashes."""

_KEYWORDS = (
    "external open close molecules basis transfers only atoms flux-column maximize medium knock-out time set "
    "reactor solvent format thermo part encoding decimal glued name network state to backward position "
    "figure reacton threshold map natural of loss production inner food size idle uri"
)
_CHOICES = {
    "--basis": "chemical minimal", "--decimal": "point comma", "--figure": "structure", "--format": "text",
    "--glued": "coefficients names", "--reactor": "cloud", "--solvent": "none", "--time": "A:B 0:T",
}  # fmt: skip
"""The values that messages advise, which Python gets as `argument="value"`."""

_PLACEHOLDERS = ("FILE", "NAME", "R=LO:HI", "A,B", "R")
_FLAG = re.compile(r"`[^`]*`|(?<![\w-])(--[a-z][a-z-]*)(?![\w-])(?: (\w+(?:[,:=]\w+)*))?")


class ExplorerError(Exception):
    """The root. Its message is complete. It is written with flags, for which Python gets the arguments.

    >>> print(ExplorerError("Give --flux FILE, or run `reactons load --name x`."))
    Give `fluxes`, or run `reactons load --name x`.
    >>> print(ExplorerError("Use --decimal comma, or --only N."))
    Use `decimal="comma"`, or `only` N.
    """

    names_flags = False
    """Set by the command line, for its process."""

    def __str__(self) -> str:
        return super().__str__() if self.names_flags else _FLAG.sub(_argument, super().__str__())


def worded(command_line: str, python: str) -> str:
    """Choose between two wordings of a part of an error, where no argument goes by the name of its flag."""
    return command_line if ExplorerError.names_flags else python


def _argument(found: re.Match[str]) -> str:
    flag, following = found[1] or "", found[2]
    name = _ARGUMENTS.get(flag) or (flag[2:].replace("-", "_") if flag[2:] in _KEYWORDS.split() else None)
    if not name:
        return found[0]
    if following in _CHOICES.get(flag, "").split():
        return f'`{name}="{following}"`'
    return f"`{name}`" if not following or following in _PLACEHOLDERS else f"`{name}` {following}"


class InputError(ExplorerError):
    """An option, a name or a value that cannot be used."""


class FormatError(InputError):
    """A file that cannot be read. The message gives the file, the place and the entry."""


class NotFoundError(InputError):
    """Nothing has this name, or several things do. The message lists the candidates."""


class StateError(InputError):
    """The steady state that was asked for does not exist."""


class DatabaseError(ExplorerError):
    """Neo4j is down, or refuses the login or the request."""


class ServerError(ExplorerError):
    """The local Neo4j cannot be installed, started or stopped."""
