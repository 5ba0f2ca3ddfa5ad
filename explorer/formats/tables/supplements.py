"""Tables that add to a network: a medium, and the names, formulas and structures of molecules."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from explorer.formats.chemistry import is_blank, stated_charge, stated_formula
from explorer.formats.decoding.json_documents import Record, load_json, printable, text_of
from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.decoding.rows import (
    HEADER_ROWS,
    Columns,
    Row,
    Sheet,
    drop_printed_end,
    match_header,
    sheets,
    table_under,
    without_trimmings,
)
from explorer.formats.decoding.source import Source
from explorer.formats.tables.headings import MOLECULES
from explorer.model.formula import Formula
from explorer.model.formula_names import formula_from_name
from explorer.model.numbers import Number
from explorer.model.smiles import formula_from_smiles
from explorer.model.wording import listing

_MEDIUM: Columns = {
    "id": (
        *("exchange", "exchange id", "exchange reaction", "reaction", "reaction id", "rxn", "id"),
        *("molecule", "metabolite", "metabolite id", "compound", "compounds", "component", "name"),
    ),
    "uptake": ("uptake", "max uptake", "maximum uptake", "uptake rate", "max flux", "flux", "limit", "bound"),
    "lower": ("lower bound", "lb", "lower", "min flux"),
}
_MOLECULES: Columns = {
    "id": (*MOLECULES["id"], "molecule id", "species id", "bigg id"),
    **{key: MOLECULES[key] for key in ("name", "formula", "charge")},
    "smiles": ("smiles", "isomeric smiles", "canonical smiles", "met smiles", "structure"),
}


class Medium(NamedTuple):
    """The most `uptake` of each exchange or molecule as the file spells it, and the `places` that say so."""

    uptake: dict[str, float]
    places: dict[str, str]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class MoleculeRow:
    """What a table says of one molecule, with None where it is silent. `place` is the file and line."""

    id: str
    place: str
    name: str | None = None
    formula: Formula | None = None
    charge: Number | None = None
    smiles: str | None = None


def read_medium(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> Medium:
    """Read a table or a JSON mapping of exchanges, or their molecules, with the most that may be taken up.

    `encoding` and `decimal` are the text encoding and the decimal mark of the file at `path`. Values that are
    all negative or zero are lower bounds, and have their signs turned. Raises FormatError.
    """
    source = Source.open(path, encoding=encoding, decimal=decimal)
    entries, delimiter = (list(_json_medium(source)), "") if source.is_json else _table_medium(source)
    if not entries:
        raise source.problems.fatal(None, "it should list exchanges or molecules, each with its most uptake")
    numerals = Numerals(source, (value for _, _, value in entries), delimiter)
    uptake: dict[str, float] = {}
    places: dict[str, str] = {}
    for place, key, value in entries:
        with source.problems.at(place, f"the uptake of {key}" if key else ""):
            if not key:
                raise EntryError("the row names no exchange or molecule")
            most = numerals.bound(value)
            if uptake.setdefault(key, most) != most:
                raise EntryError("it is repeated, with another value")
            places.setdefault(key, source.problems.located(place, "").removesuffix(": "))
    source.problems.check()
    if negative := [key for key, most in uptake.items() if most < 0]:
        if max(uptake.values()) > 0:
            message = (
                f"some uptakes are negative ({listing(negative)}) and others positive: give all one sign"
            )
            raise source.problems.fatal(None, message)
        source.warn("its negative numbers were read as lower bounds, so -10 is an uptake of at most 10.")
    return Medium({key: math.fabs(most) for key, most in uptake.items()}, places, tuple(source.warnings))


def _json_medium(source: Source) -> Iterator[tuple[Place, str, str]]:
    document = load_json(source)
    if isinstance(document, Record) and isinstance(document.get("medium"), Record):
        document = document["medium"]
    for key, value in document.pairs() if isinstance(document, Record) else ():
        yield None, printable(key).strip(), "" if value is None else str(value)


def _is_amount(cell: str) -> bool:
    return looks_numeric(cell) or re.fullmatch(r"(?i)[+-]?(?:inf(?:inity)?|∞)", cell) is not None


def _table_medium(source: Source) -> tuple[list[tuple[Place, str, str]], str]:
    drop_printed_end(source)
    for sheet in sheets(source):
        rows = [row for row in sheet.rows if not row.is_comment]
        wide = len(rows) == 2 and len(rows[0].cells) > 2 and all(map(_is_amount, rows[1].cells[1:]))
        wide = wide or (len(rows) == 2 and all(map(_is_amount, rows[1].cells)) and len(rows[1].cells) > 1)
        if wide and not match_header(rows[0], _MEDIUM):  # the ids run along a row
            pairs = zip(rows[0].cells, rows[1].cells, strict=False)
            rows = [Row(rows[1].number, pair) for pair in pairs if pair[0]]
        data = [i for i, row in enumerate(rows) if any(map(_is_amount, row.cells)) and any(row.cells[:-1])]
        data = [i for i in data if not all(_is_amount(cell) or not cell for cell in rows[i].cells)]
        if not data:
            continue
        headed = [i for i in range(data[0]) if len(rows[i].cells) > 1 and match_header(rows[i], _MEDIUM)]
        start = headed[-1] + 1 if headed else data[0]
        header = rows[start - 1] if start and len(rows[start - 1].cells) > 1 else Row(0, ())
        body = [row for row in rows[start:] if row.cells != header.cells]
        if start and not headed and sheet.delimiter != " " and not header.cell(0) == "" == header.cell(2):
            source.warn(f"{sheet.place(rows[start - 1])} was taken for a heading.")
        if sheet.delimiter == " " and not any(row.cells[2:] and _is_amount(row.cells[-2]) for row in body):
            body = [Row(n, (" ".join(cells[:-1]).rstrip(":="), cells[-1])) for n, cells in body]
            header = Row(0, ())
        ids, values = _medium_columns(source, sheet, header, body)
        body = without_trimmings(body, sheet, source, ids)
        return [(sheet.place(row, values), row.cell(ids), row.cell(values)) for row in body], sheet.delimiter
    return [], ""


def _medium_columns(source: Source, sheet: Sheet, header: Row, body: list[Row]) -> tuple[int, int]:
    widths = [len(row.cells) for row in body]
    shift = int(bool(header.cells) and min(widths) == len(header.cells) + 1 and sheet.delimiter != ",")
    named = {key: index + shift for key, index in match_header(header, _MEDIUM).items()}
    numeric = [i for i in range(max(widths)) if 2 * sum(_is_amount(row.cell(i)) for row in body) >= len(body)]
    ids = named.get("id", next((i for i in range(max(widths)) if i not in numeric), 0))
    numeric = [index for index in numeric if index > ids] or [index for index in numeric if index < ids]
    values = named.get("lower", named.get("uptake", numeric[0] if len(numeric) == 1 else None))
    for row in body if sheet.delimiter == "," else ():
        if len(row.cells) > (len(header.cells) or min(widths)) > 1 and all(map(_is_amount, row.cells[-2:])):
            message = f"{quoted(','.join(row.cells))} has too many cells: quote a number that holds a comma"
            raise source.problems.fatal(row.number, message)
    if values is None:
        raise source.problems.fatal(None, "it needs one column of numbers, or one that is headed uptake")
    return ids, values


def read_molecule_table(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> tuple[list[MoleculeRow], tuple[str, ...]]:
    """Return the rows of a table of ids with any of name, formula, charge and SMILES, and warnings.

    `encoding` and `decimal` are the text encoding and the decimal mark of the file at `path`. JSON maps each
    id to a formula or to such fields, or lists records that have an id. Raises FormatError.
    """
    source = Source.open(path, encoding=encoding, decimal=decimal)
    rows: dict[str, MoleculeRow] = {}
    seen: dict[str, dict[str, str]] = {}
    for place, cells in _json_molecules(source) if source.is_json else _table_molecules(source):
        id = cells.pop("id", "")
        cells = {key: text for key, text in cells.items() if not is_blank(text)}
        with source.problems.at(place, id):
            if not id:
                raise EntryError("the row has no id")
            if seen.setdefault(id, cells) != cells:
                raise EntryError("it is repeated, with other values")
            rows.setdefault(id, _molecule(id, source.problems.located(place, "").removesuffix(": "), cells))
    source.problems.check()
    if not rows:
        raise source.problems.fatal(
            None, "it needs a column headed id, and rows under any of name, formula, charge and SMILES"
        )
    return list(rows.values()), tuple(source.warnings)


def _molecule(id: str, place: str, cells: dict[str, str]) -> MoleculeRow:
    formula, charge = None, stated_charge(cells.get("charge", ""))
    if "formula" in cells:
        try:
            formula, charge = stated_formula(cells["formula"], charge)
        except ValueError:
            raise EntryError(f"{quoted(cells['formula'])} is not a formula") from None
    if "smiles" in cells and "*" not in cells["smiles"] and formula_from_smiles(cells["smiles"]) is None:
        raise EntryError(f"{quoted(cells['smiles'])} is not valid SMILES")
    return MoleculeRow(id, place, cells.get("name"), formula, charge, cells.get("smiles"))


def _json_molecules(source: Source) -> Iterator[tuple[Place, dict[str, str]]]:
    document = load_json(source)
    if isinstance(document, Record) and isinstance(document.get("metabolites"), list):
        document = document["metabolites"]
    for key, value in document.pairs() if isinstance(document, Record) else (("", v) for v in document):
        record = value if isinstance(value, Record) else {"formula": value}
        keys = tuple(record)
        with source.problems.at(None, printable(key)):
            cells = {k: text_of(record, keys[i]) for k, i in match_header(Row(0, keys), _MOLECULES).items()}
            yield None, cells | ({"id": printable(key).strip()} if key else {})


def _is_id_and_formula(row: Row) -> bool:
    return len(row.cells) == 2 and formula_from_name(row.cells[1]) is not None


def _table_molecules(source: Source) -> Iterator[tuple[Place, dict[str, str]]]:
    drop_printed_end(source)
    for sheet in sheets(source):
        headers = [match_header(row, _MOLECULES) for row in sheet.rows[:HEADER_ROWS]]
        for row, columns in zip(sheet.rows, headers, strict=False):
            if "id" not in columns and columns and len(row.cells) > 1:
                if 0 not in columns.values():
                    columns["id"] = 0
                elif "name" in columns:
                    columns["id"] = columns.pop("name")
        if not any(headers) and sheet.rows and all(map(_is_id_and_formula, sheet.rows)):
            source.warn("it has no header, and was read as ids with their formulas.")
            yield from (
                (sheet.place(row), {"id": row.cells[0], "formula": row.cells[1]}) for row in sheet.rows
            )
            return
        position = max(range(len(headers)), key=lambda i: len(headers[i]), default=None)
        if position is None or "id" not in headers[position] or len(headers[position]) < 2:
            continue
        table = table_under(sheet, position, headers[position])
        header = table.header.cells
        if skipped := [cell for i, cell in enumerate(header) if cell and i not in table.columns.values()]:
            source.warn(f"columns were left out: {listing(map(quoted, skipped))}.")
        shift = all(len(row.cells) == len(header) + 1 for row in table.rows) and table.rows[0:1] != []
        for row in without_trimmings(table.rows, sheet, source, table.columns["id"]):
            if shift and row.cells[0].isdigit():
                row = Row(row.number, row.cells[1:])  # R leaves out the corner cell
            if sheet.delimiter and len(row.cells) > len(header):
                message = f"the row has too many cells: quote a cell that holds {sheet.delimiter!r}"
                source.problems.add(row.number, message)
            else:
                yield table.place(row), {key: table.cell(row, key) for key in table.columns}
        return
