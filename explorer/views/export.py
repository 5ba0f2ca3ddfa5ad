"""The graph that a load would store, for other programs."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from explorer.graph.tables import graph_tables
from explorer.model import progress
from explorer.model.decomposition import Decomposed
from explorer.model.errors import InputError
from explorer.views.exports.cypher import cypher_script
from explorer.views.exports.folder import write_folder
from explorer.views.exports.graphml import graphml, networkx_graph
from explorer.views.output import check_writable, write_files

Format = Literal["graphml", "cypher", "csv"]


@dataclass(frozen=True)
class Exported:
    """What an export wrote."""

    format: Format
    files: tuple[Path, ...]
    nodes: int
    edges: int


def export(decomposition: Decomposed, path: str | os.PathLike[str]) -> Exported:
    """Write the graph that a load would store. A failure leaves an existing file as it was.

    Args:
        decomposition: What `decompose` gave.
        path: A `.graphml` file; a `.cypher` script; or a folder, which gets CSV tables.

    Returns:
        The `format`, the `files` that were written, and the numbers of `nodes` and `edges`.

    Raises:
        InputError: The suffix is unknown, or the path cannot be written.
    """
    if not isinstance(decomposition, Decomposed):
        raise InputError(f"export takes a Decomposition, not a {type(decomposition).__name__}.")
    kind = export_format(path)
    progress.report("Building the graph")
    tables = graph_tables(decomposition)
    progress.report(f"Writing {path}")
    files = [Path(path)]
    if kind == "csv":
        files = write_folder(tables, Path(path))
    else:
        write_files({Path(path): graphml(tables) if kind == "graphml" else cypher_script(tables)})
    return Exported(kind, tuple(files), tables.node_count, tables.edge_count)


def export_format(path: str | os.PathLike[str]) -> Format:
    """Return the format that a path asks for, having checked that it can be written."""
    text, suffix = os.fspath(path), Path(path).suffix.lower()
    kind: Format
    if text.endswith(("/", os.sep)):
        kind = "csv"
    elif suffix in (".graphml", ".cypher"):
        kind = "graphml" if suffix == ".graphml" else "cypher"
    elif text and (not suffix or os.path.isdir(text)):
        kind = "csv"
    else:
        raise InputError(
            f"Cannot export to {text!r}: {suffix or 'that'} is not a known suffix. Use .graphml, .cypher"
            " or, for CSV tables, a folder: a name with no suffix, or one that ends in /."
        )
    check_writable(Path(path), folder=kind == "csv")
    return kind


def to_networkx(decomposition: Decomposed) -> Any:
    """Return the graph as a `networkx.MultiDiGraph`.

    A node is called `Label:id`, and has its `labels` among its properties. An edge has its `type`.
    """
    return networkx_graph(graph_tables(decomposition))
