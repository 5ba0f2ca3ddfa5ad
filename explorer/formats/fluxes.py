"""Flux files: tables as cobrapy and spreadsheets write them, and Escher's JSON."""

import os
import re
from collections import Counter
from typing import Any, NamedTuple

from explorer.formats.chemistry import is_blank
from explorer.formats.conventions import unescape
from explorer.formats.documents import Record, load_json, printable
from explorer.formats.numerals import Numerals, looks_numeric
from explorer.formats.problems import EntryError, Place, quoted
from explorer.formats.rows import HEADER_ROWS, Row, Sheet, heading, match_header, sheets
from explorer.formats.source import Source
from explorer.model.network import Network
from explorer.model.numbers import Number
from explorer.model.wording import counted, listing, near

_ID_HEADINGS = ("reaction", "reactionid", "reactions", "rxn", "rxnid", "rxns", "id", "abbreviation", "name")
_FLUX_HEADINGS = ("flux", "fluxes", "netflux", "fluxvalue", "value", "rate", "v")
_SPELLED_OUT = re.compile(r"_(?:DASH|LPAREN|RPAREN|LSQBKT|RSQBKT|FSLASH|COMMA|PERIOD)_")


class _Entry(NamedTuple):
    place: Place
    key: str
    value: str


def read_fluxes(
    path: str | os.PathLike[str],
    network: Network,
    *,
    column: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[dict[str, Number], tuple[str, ...]]:
    """Return exact fluxes by the network's reaction ids, and warnings. A reaction that is left out has none.

    `column` picks one of several sets of fluxes, by its heading or its number. An unknown reaction is an error
    in a table. In JSON, where Escher's files often have some, it is a warning unless no key matches.
    """
    source = Source.open(path, encoding=encoding, decimal=decimal)
    names = _Names(network)
    is_json = not source.is_workbook and re.match(r"\s*(?:\{|\[\s*[{\]])", source.text) is not None
    entries, delimiter = (
        (_json_entries(source, column), "") if is_json else _table_entries(source, names, column)
    )
    if not any(names.find(entry.key) for entry in entries):
        raise source.problems.fatal(None, _no_match([entry.key for entry in entries], network))
    numerals = Numerals(source, (entry.value for entry in entries), delimiter)
    fluxes: dict[str, Number] = {}
    unknown, respelled = [], []
    for place, key, value in entries:
        id = names.find(key)
        if id is None and is_json:
            unknown.append(key)
        elif id is None:
            source.problems.add(
                place, f"{quoted(key)} is not a reaction of {network.name}.{near(key, network.reaction)}"
            )
        else:
            with source.problems.at(place, f"the flux of {key}"):
                flux = numerals.number(value)
                if fluxes.setdefault(id, flux) != flux:
                    raise EntryError("it is repeated, with another value")
            if id not in (key, _unprefixed(key)):
                respelled.append(f"{key} as {id}")
    source.problems.check()
    if unknown:
        source.warn(
            f"no reaction matches {counted(len(unknown), 'key')}, whose flux is left out: {listing(unknown, 30)}."
        )
    if respelled:
        source.warn(f"ids were matched in spite of their case or punctuation: {listing(respelled)}.")
    if not is_json and (missing := [id for id in network.reaction if id not in fluxes]):
        source.warn(
            f"it leaves out {counted(len(missing), 'reaction')}, taken to have no flux: {listing(missing)}."
        )
    return fluxes, tuple(source.warnings)


def _no_match(keys: list[str], network: Network) -> str:
    if not keys:
        return "it holds no fluxes"
    ours = listing(network.reaction, 3)
    return f"none of its ids ({listing(map(quoted, keys), 3)}) is a reaction of {network.name} ({ours})"


class _Names:
    """Finds a reaction by its id, less SBML's prefix and escapes, or else by the one id that is spelled alike."""

    def __init__(self, network: Network) -> None:
        self._ids = network.reaction
        self._alike: dict[str, str | None] = {}
        for id in self._ids:
            self._alike[_loose(id)] = None if _loose(id) in self._alike else id

    def find(self, key: str) -> str | None:
        if key in self._ids:
            return key
        return _unprefixed(key) if _unprefixed(key) in self._ids else self._alike.get(_loose(key) or " ")


def _unprefixed(id: str) -> str:
    return unescape(id.removeprefix("R_"))


def _loose(id: str) -> str:
    return re.sub(r"[-_()\[\],./]+", "_", _SPELLED_OUT.sub("_", _unprefixed(id))).strip("_").casefold()


def _choose(source: Source, labels: list[str], column: str | None) -> int:
    """Pick one of the sets of fluxes that a file holds."""
    if column is None:
        named = [i for i, label in enumerate(labels) if match_header(Row(0, (label,)), {"": _FLUX_HEADINGS})]
        named = named or [i for i, label in enumerate(labels) if "flux" in label.casefold()]
        if len(labels) == 1 or len(named) == 1:
            return named[0] if named else 0
        message = f"it holds several sets of numbers ({listing(map(quoted, labels))}): choose one with --flux-column"
        raise source.problems.fatal(None, message)
    for matches in (
        [i for i, label in enumerate(labels) if label == column],
        [i for i, label in enumerate(labels) if heading(label) == heading(column)],
        [i for i in range(len(labels)) if str(i + 1) == column],
    ):
        if len(matches) == 1:
            return matches[0]
    raise source.problems.fatal(
        None, f"--flux-column {quoted(column)} is not one of {listing(map(quoted, labels))}"
    )


def _json_entries(source: Source, column: str | None) -> list[_Entry]:
    document = load_json(source)
    sets: dict[str, Any] = {"1": document}
    if isinstance(document, list):
        sets = {str(position): part for position, part in enumerate(document, 1) if part is not None}
    elif "reactions" in document and "metabolites" in document:
        raise source.problems.fatal(None, "this is a model, not a file of fluxes")
    elif inner := {key: value for key, value in document.items() if isinstance(value, Record)}:
        sets = inner
    if not sets or not all(isinstance(part, Record) for part in sets.values()):
        raise source.problems.fatal(None, "it should map each reaction's id to its flux")
    chosen = list(sets.values())[_choose(source, list(sets), column)]
    if empty := [printable(key) for key, value in chosen.pairs() if value is None]:
        source.warn(f"keys whose value is null are taken to have no flux: {listing(empty)}.")
    return [
        _Entry(None, printable(key).strip(), str(value)) for key, value in chosen.pairs() if value is not None
    ]


def _table_entries(source: Source, names: _Names, column: str | None) -> tuple[list[_Entry], str]:
    """Find the ids by what the cells hold, so that the header may be anything, or missing."""
    found = []
    first: Sheet | None = None
    for sheet in sheets(source):
        first = first or sheet
        rows = [row for row in sheet.rows if not row.is_comment or match_header(row, {"": _FLUX_HEADINGS})]
        rows = _upright(rows, names)
        hits = Counter(
            i for row in rows for i, cell in enumerate(row.cells) if len(row.cells) > 1 and names.find(cell)
        )
        if hits:
            index = min(hits, key=lambda i: (-hits[i], i))
            found.append((sheet, rows, index, _header_position(rows, index, names)))
            if not source.is_workbook:
                break
    if not found:
        rows = list(first.rows) if first else []
        return [
            _Entry(row.number, row.cells[0], "") for row in rows if any(map(looks_numeric, row.cells))
        ], ""
    options = []
    for sheet, rows, index, position in found:
        header, body = rows[position] if position >= 0 else Row(0, ()), rows[position + 1 :]
        if 0 < len(header.cells) == min((len(row.cells) for row in body), default=0) - 1 and index == 0:
            _refuse_split_numbers(source, sheet, header, body)
            header = Row(header.number, ("", *header.cells)) if len(header.cells) == 1 else header
        body = [row for row in body if row.cells != header.cells and not row.is_comment]
        _refuse_split_numbers(source, sheet, header, body)
        for i in range(max((len(row.cells) for row in body), default=0)):
            cells = [row.cell(i) for row in body if not is_blank(row.cell(i))]
            named = heading(header.cell(i)) in _FLUX_HEADINGS
            counter = i < index and cells in ([str(n + start) for n in range(len(body))] for start in (0, 1))
            if i != index and (named or (2 * sum(map(looks_numeric, cells)) > len(cells) and not counter)):
                label = header.cell(i) or f"column {i + 1}"
                options.append((f"{sheet.name}: {label}" if len(found) > 1 else label, sheet, body, index, i))
    if not options:
        raise source.problems.fatal(None, "it names reactions, but has no column of numbers")
    _, sheet, body, index, i = options[_choose(source, [option[0] for option in options], column)]
    return [_Entry(sheet.place(row, i), row.cell(index), row.cell(i)) for row in body], sheet.delimiter


def _upright(rows: list[Row], names: _Names) -> list[Row]:
    """Turn a table that has the reactions along a row."""
    for position, row in enumerate(rows[:HEADER_ROWS]):
        ids = {names.find(cell) for cell in row.cells if not looks_numeric(cell)} - {None}
        below = rows[position + 1 :]
        if len(ids) > 1 and below and not any(names.find(other.cells[0]) for other in below):
            columns = (tuple(other.cell(i) for other in rows[position:]) for i in range(len(row.cells)))
            return [Row(row.number, cells) for cells in columns if any(cells)]
    return rows


def _header_position(rows: list[Row], index: int, names: _Names) -> int:
    """The position of the last row that is not data, or -1. Rows above a header are a title."""
    first = next(i for i, row in enumerate(rows) if len(row.cells) > 1 and names.find(row.cell(index)))
    for position in reversed(range(first)):
        row = rows[position]
        labelled = heading(row.cell(index)) in _ID_HEADINGS or match_header(row, {"": _FLUX_HEADINGS})
        if labelled and (len(row.cells) > 1 or position == 0):
            return position
    for position in reversed(range(first)):
        row = rows[position]
        if not row.cell(index) or not any(
            looks_numeric(cell) for i, cell in enumerate(row.cells) if i != index
        ):
            return position
    return -1


def _refuse_split_numbers(source: Source, sheet: Sheet, header: Row, body: list[Row]) -> None:
    """Catch `R1,0,5`, where a decimal comma was not quoted, before it is read as 0."""
    width = len(header.cells) if len(header.cells) > 1 else min((len(row.cells) for row in body), default=0)
    for row in body:
        if sheet.delimiter == "," and len(row.cells) > width > 1 and looks_numeric(row.cells[width]):
            message = f"{quoted(','.join(row.cells))} has more cells than the header: quote a number that holds a comma"
            source.problems.add(row.number, message)
    source.problems.check()
