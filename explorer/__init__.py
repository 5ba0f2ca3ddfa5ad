"""Reacton Explorer: see where matter goes in a reaction network.

The names in `__all__` are the public API. The folders of this package are private, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from explorer.model.errors import (
    DatabaseError,
    ExplorerError,
    FormatError,
    InputError,
    NotFoundError,
    ServerError,
    StateError,
)
from explorer.model.flow import Path, State, Trace
from explorer.model.formula import Formula
from explorer.model.matrix import Matrix
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.reacton import Reacton
from explorer.model.version import __version__

if TYPE_CHECKING:
    from explorer.api.database import Database, connect
    from explorer.api.examples import example
    from explorer.api.pipeline import decompose
    from explorer.api.result import Decomposition
    from explorer.formats.models.objects import from_cantera, from_cobra, from_matrix
    from explorer.formats.read import read
    from explorer.reactons.bases.conservation import conservation
    from explorer.reactons.diagnosis.check import check
    from explorer.views.draw import draw
    from explorer.views.export import export

__all__ = [
    "Database",
    "DatabaseError",
    "Decomposition",
    "ExplorerError",
    "FormatError",
    "Formula",
    "InputError",
    "Matrix",
    "Molecule",
    "Network",
    "NotFoundError",
    "Path",
    "Reaction",
    "Reacton",
    "ServerError",
    "State",
    "StateError",
    "Trace",
    "__version__",
    "check",
    "connect",
    "conservation",
    "decompose",
    "draw",
    "example",
    "export",
    "from_cantera",
    "from_cobra",
    "from_matrix",
    "read",
]

# Imported on first use, so that a command that needs none of them starts quickly.
_MODULES = {
    "Database": "api.database",
    "Decomposition": "api.result",
    "check": "reactons.diagnosis.check",
    "connect": "api.database",
    "conservation": "reactons.bases.conservation",
    "decompose": "api.pipeline",
    "draw": "views.draw",
    "example": "api.examples",
    "export": "views.export",
    "from_cantera": "formats.models.objects",
    "from_cobra": "formats.models.objects",
    "from_matrix": "formats.models.objects",
    "read": "formats.read",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'explorer' has no attribute {name!r}")
        return getattr(import_module(f"explorer.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
