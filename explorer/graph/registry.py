"""The registry of what is stored: every Kind in `kinds/`, and the schema that follows from them."""

import pkgutil
import re
from functools import cache
from importlib import import_module
from types import ModuleType

from explorer.graph import kinds as package
from explorer.graph.columns import MARK, GraphTables, Kind
from explorer.model.decomposition import Decomposed

_FIRST = {"structure": 0, "state": 1}  # the other topics end their edges on these nodes


@cache
def _topics() -> list[ModuleType]:
    names = sorted(
        (found.name for found in pkgutil.iter_modules(package.__path__)), key=lambda n: (_FIRST.get(n, 2), n)
    )
    return [import_module(f"{package.__name__}.{name}") for name in names]


@cache
def kinds() -> dict[str, Kind]:
    """Return every kind, by its pattern."""
    return {
        kind.pattern: kind for topic in _topics() for kind in vars(topic).values() if isinstance(kind, Kind)
    }


def labels(*scopes: str) -> list[str]:
    """Return the first labels of the nodes in some scopes, or by default in all."""
    return [k.pattern for k in kinds().values() if not k.is_edge and (not scopes or k.scope in scopes)]


def loose_edges(*scopes: str) -> list[Kind]:
    """Return the edges in some scopes that join two nodes of the structure, and so go with neither."""
    lasting = labels("structure")
    edges = (kind for kind in kinds().values() if kind.is_edge and kind.scope in scopes)
    return [kind for kind in edges if all(end in lasting for end in kind.pattern.split()[::2])]


def tables(part: str, decomposition: Decomposed) -> GraphTables:
    """Return the tables of all topics for the `structure` of a decomposition, or for its `state`."""
    builders = (getattr(topic, f"{part}_tables", None) for topic in _topics())
    return sum((build(decomposition) for build in builders if build), GraphTables())


def schema_statements() -> list[str]:
    """Return the statements that create the constraints and the indexes."""
    unique = "CREATE CONSTRAINT reactons_{} IF NOT EXISTS FOR (n:{}) REQUIRE ({}) IS UNIQUE"
    index = "CREATE INDEX reactons_{}_{} IF NOT EXISTS FOR (n:{}) ON ({})"
    short = {label: re.split("(?<=.)[A-Z]", label)[0].lower() for label in labels()}
    return [
        *(unique.format(short[label], label, f"n.network, n.id, n.{MARK}") for label in labels()),
        unique.format("lock", "ReactonsLock", "n.id"),
        *(
            index.format(
                short[label], names.split()[-1], label, ", ".join(f"n.{name}" for name in names.split())
            )
            for label in labels()
            for names in kinds()[label].indexes
        ),
    ]
