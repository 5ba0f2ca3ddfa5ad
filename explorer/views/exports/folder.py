"""A folder of CSV tables: one for each label and each type of edge, and `tables.csv`, which lists them."""

import csv
import io
import json
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from explorer.graph.columns import MARK, GraphTables
from explorer.model.errors import InputError
from explorer.model.wording import listing
from explorer.views.output import check_writable, write_files

_INDEX = "tables.csv"
_INDEX_COLUMNS = ["file", "holds", "source_label", "target_label", "rows"]
_OURS = re.compile(r"(nodes|edges)_[a-z_]+\.csv")
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r\n']")


def write_folder(tables: GraphTables, folder: Path) -> list[Path]:
    """Write the tables and return their paths. An earlier export is replaced, and nothing else is touched."""
    files = {folder / name: content for name, content in _tables(tables).items()}
    earlier = _earlier_export(folder)
    if foreign := [path.name for path in files if path.exists() and path not in earlier]:
        raise InputError(
            f"{folder} holds {listing(foreign)}, which no export of ours lists. Choose another folder."
        )
    for path in files.keys() & earlier:
        check_writable(path)
    new = not folder.exists()
    try:
        folder.mkdir(exist_ok=True)
        write_files(files)
        for stale in earlier - files.keys():
            stale.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {str(error.strerror).lower()}.") from error
    finally:
        if new:
            with suppress(OSError):
                folder.rmdir()  # which removes it only if nothing was written
    return list(files)


def _earlier_export(folder: Path) -> set[Path]:
    try:
        header, *lines = (folder / _INDEX).read_text(encoding="utf-8").splitlines()
    except (OSError, ValueError):
        return set()
    names = [_INDEX, *filter(_OURS.fullmatch, (line.partition(",")[0] for line in lines))]
    return {folder / name for name in names} if header == ",".join(_INDEX_COLUMNS) else set()


def _tables(tables: GraphTables) -> dict[str, bytes]:
    rows: dict[tuple[str, str, str, str], list[dict[str, Any]]] = defaultdict(list)
    columns: dict[tuple[str, str, str, str], list[str]] = defaultdict(list)
    for nodes in tables.nodes:
        key = ("nodes", nodes.labels[0], "", "")
        columns[key] += [*nodes.columns, *nodes.constants]
        rows[key] += nodes.rows()
    for edges in tables.edges:
        key = ("edges", edges.type, edges.source_label, edges.target_label)
        columns[key] += ["source", "target", *edges.columns, *edges.constants]
        joined = zip(edges.sources, edges.targets, edges.rows(), strict=True)
        rows[key] += ({"source": source, "target": target, **row} for source, target, row in joined)
    files, index = {}, []
    for key in rows:
        kind, holds, *ends = key
        name = f"{kind}_{re.sub('(?<=[a-z])(?=[A-Z])', '_', holds).lower()}.csv"
        if name in files:  # a type of edge that leaves nodes of two labels
            name = f"{name.removesuffix('.csv')}_{'_'.join(ends).lower()}.csv"
        files[name] = _csv([column for column in dict.fromkeys(columns[key]) if column != MARK], rows[key])
        index.append(dict(zip(_INDEX_COLUMNS, (name, holds, *ends, len(rows[key])), strict=True)))
    return {**files, _INDEX: _csv(_INDEX_COLUMNS, index)}


def _csv(columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    return file.getvalue().encode(errors="backslashreplace")


def _cell(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run, or that begins with one itself.

    >>> _cell("=1+1"), _cell("it's"), _cell(-1), _cell(["A", "B"]), _cell(True)
    ("'=1+1", "it's", -1, '["A", "B"]', 'true')
    """
    if isinstance(value, (bool, list)):
        return json.dumps(value, ensure_ascii=False)
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value
