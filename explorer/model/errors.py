"""Every error that the product raises on purpose.

ExplorerError
├── InputError          an option, a name or a value that cannot be used
│   ├── FormatError     a file that cannot be read
│   ├── NotFoundError   no molecule, reacton, reaction, network or state by that name
│   └── StateError      a steady state that was asked for does not exist
├── DatabaseError       Neo4j is down, or refuses the login or the request
└── ServerError         the local Neo4j cannot be installed, started or stopped
"""


class ExplorerError(Exception):
    """The root. Its message is complete, and is shown to the user as it stands."""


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
