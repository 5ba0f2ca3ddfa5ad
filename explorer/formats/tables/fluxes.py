"""Flux files: tables as cobrapy and spreadsheets write them, and Escher's JSON."""

import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple

from explorer.formats.chemistry import is_blank
from explorer.formats.decoding.json_documents import Record, load_json, printable
from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.decoding.rows import (
    HEADER_ROWS,
    Row,
    Sheet,
    drop_printed_end,
    heading,
    match_header,
    sheets,
    without_trimmings,
)
from explorer.formats.decoding.source import Source
from explorer.formats.models.conventions import ReactionIds, unprefixed
from explorer.model.network import Network
from explorer.model.numbers import Number, exact, magnitude
from explorer.model.wording import counted, listing, near

_ID_HEADINGS = ("reaction", "reactionid", "reactions", "rxn", "rxnid", "rxns", "id", "abbreviation", "name")
_FLUX_HEADINGS = ("flux", "fluxes", "netflux", "fluxvalue", "value", "rate", "v", "net")
_EXCHANGE_HEADINGS = ("exchange", "exchangeflux", "exchangefluxes", "exch", "xch")
_HALF_HEADINGS = {
    "forward": ("forward", "forward flux", "fwd", "vf"),
    "backward": ("backward", "backward flux", "reverse", "reverse flux", "bwd", "vb", "vr"),
}
_PART = re.compile(
    r"(?i)(.+?)[-_. ](?:(?P<forward>f|fw|fwd|for|forward)|(?P<net>net)|(?P<exchange>exch|xch)"
    r"|(?P<backward>b|r|bw|bwd|back|backward|rev|reverse(?:_[0-9a-f]{5})?))"
)


class _Entry(NamedTuple):
    place: Place
    key: str
    value: str
    exchange: str = ""
    part: str = ""


class FluxFile(NamedTuple):
    """Exact net and exchange fluxes by the network's reaction ids, and warnings."""

    fluxes: dict[str, Number]
    exchange: dict[str, Number]
    warnings: tuple[str, ...]


def read_fluxes(
    path: str | os.PathLike[str],
    network: Network,
    *,
    column: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[dict[str, Number], tuple[str, ...]]:
    """Return the net fluxes and the warnings of `read_flux_file`, which explains the arguments."""
    found = read_flux_file(path, network, column=column, encoding=encoding, decimal=decimal)
    return found.fluxes, found.warnings


def read_flux_file(
    path: str | os.PathLike[str],
    network: Network,
    *,
    column: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> FluxFile:
    """Read the fluxes of `network` from the file at `path`. What is left out has no flux.

    `column` picks one of several sets of fluxes, by its heading or number. `encoding` and `decimal` are the
    text encoding and the decimal mark. An unknown reaction is an error in a table. In JSON, where Escher's
    files often have some, it is a warning unless no key matches.
    """
    source = Source.open(path, encoding=encoding, decimal=decimal)
    names = _Names(network.reaction)
    is_json = source.is_json
    entries, delimiter = (
        (_json_entries(source, column), "") if is_json else _table_entries(source, names, column)
    )
    if not any(names.find(entry.key) for entry in entries):
        raise source.problems.fatal(None, _no_match([entry.key for entry in entries], network))
    numerals = Numerals(source, (text for entry in entries for text in entry[2:4]), delimiter)
    parts: dict[str, dict[str, Number]] = {}
    exchange: dict[str, Number] = {}
    unknown, respelled = [], []
    for place, key, value, exchanged, half in entries:
        id, part = names.find_part(key)
        part = half or part
        if id is None and is_json:
            unknown.append(key)
        elif id is None:
            source.problems.add(
                place, f"{quoted(key)} is not a reaction of {network.name}.{near(key, network.reaction)}"
            )
        else:
            with source.problems.at(place, f"the flux of {key}"):
                flux = numerals.number(value)
                if parts.setdefault(id, {}).setdefault(part, flux) != flux:
                    raise EntryError("it is repeated, with another value")
                if part in ("backward", "exchange") and flux < 0:
                    raise EntryError(f"it is negative, which no {part} flux is")
                if not is_blank(exchanged) and (both_ways := numerals.number(exchanged)):
                    if both_ways < 0:
                        raise EntryError("its exchange flux is negative")
                    exchange[id] = both_ways
            if not part and id not in (key, unprefixed(key)):
                respelled.append(f"{key} as {id}")
    fluxes = _netted(parts, exchange, source)
    source.problems.check()
    if unknown:
        source.warn(
            f"no reaction matches {counted(len(unknown), 'key')}, whose flux is left out: "
            f"{listing(unknown, 30)}."
        )
    if respelled:
        source.warn(f"ids were matched in spite of their case or punctuation: {listing(respelled)}.")
    if not is_json and (missing := [id for id in network.reaction if id not in fluxes]):
        source.warn(f"reactions that it leaves out have no flux: {listing(missing)}.")
    if one_way := [id for id in exchange if not network.reaction[id].reversible]:
        source.warn(f"reactions that run one way have an exchange flux: {listing(one_way)}.")
    return FluxFile(fluxes, exchange, tuple(source.warnings))


class _Names(ReactionIds):
    """Also finds the reaction behind the id of one of its halves. An id that the network has wins."""

    def find(self, key: str) -> str | None:
        """Return the id that `key` stands for, or for a part of."""
        return self.find_part(key)[0]

    def find_part(self, key: str) -> tuple[str | None, str]:
        """Return the id behind `key`, and the part that it names, or "" for the whole."""
        if id := super().find(key):
            return id, ""
        found = _PART.fullmatch(key)
        return (super().find(found[1]), found.lastgroup or "") if found else (None, "")


def _netted(
    parts: dict[str, dict[str, Number]], exchange: dict[str, Number], source: Source
) -> dict[str, Number]:
    """Take each backward half from its forward half. What runs both ways is added to `exchange`."""
    fluxes, halved = {}, []
    for id, own in parts.items():
        if own.get("exchange"):
            exchange[id] = own["exchange"]
        whole = own.get("net", own.get("") if "forward" in own or "backward" not in own else None)
        if "forward" in own or "backward" in own:
            forward, backward = own.get("forward", own.get("", 0)), own.get("backward", 0)
            halved.append(id)
            if whole is None:
                whole = exact(forward - backward)
            elif magnitude(forward - backward - whole) > 1e-4 * max(forward, -forward, backward):
                source.problems.add(
                    None, f"the flux of {id} is not that of its forward half less its backward"
                )
            if min(forward, backward) > 0:
                exchange.setdefault(id, min(forward, backward))
        if whole is not None:
            fluxes[id] = whole
    if halved:
        source.warn(f"forward and backward halves were netted: {listing(halved)}.")
    return fluxes


def _no_match(keys: list[str], network: Network) -> str:
    if not keys:
        return "it holds no fluxes"
    ours = listing(network.reaction, 3)
    return f"none of its ids ({listing(map(quoted, keys), 3)}) is a reaction of {network.name} ({ours})"


def _choose(source: Source, labels: list[str], column: str | None) -> int:
    """Pick one of the sets of fluxes that a file holds."""
    offered = listing(map(quoted, labels))
    if column is None:
        named = [i for i, label in enumerate(labels) if _is_header(Row(0, (label,)))]
        named = named or [i for i, label in enumerate(labels) if "flux" in label.casefold()]
        if len(labels) == 1 or len(named) == 1:
            return named[0] if named else 0
        message = f"it holds several sets of numbers ({offered}): choose one with --flux-column"
        raise source.problems.fatal(None, message)
    for matches in (
        [i for i, label in enumerate(labels) if label == column],
        [i for i, label in enumerate(labels) if heading(label) == heading(column)],
        [i for i in range(len(labels)) if str(i + 1) == column],
    ):
        if len(matches) == 1:
            return matches[0]
    raise source.problems.fatal(None, f"--flux-column {quoted(column)} is not one of {offered}")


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


@dataclass(frozen=True)
class _Listing:
    """A table of fluxes. `ids` is the index of the column that names the reactions."""

    sheet: Sheet
    header: Row
    rows: list[Row]
    ids: int

    @property
    def exchange(self) -> int | None:
        """The column of exchange fluxes, if there is one beside the net fluxes."""
        index = match_header(self.header, {"exchange": _EXCHANGE_HEADINGS}).get("exchange")
        return index if index != self.ids and len(self.header.cells) > 2 else None

    def halves(self) -> list[_Entry]:
        """The entries of a column of forward and one of backward fluxes, where none has net fluxes."""
        columns = match_header(self.header, _HALF_HEADINGS)
        if len(columns) < 2 or _is_header(self.header):
            return []
        return [
            _Entry(self.sheet.place(row, index), row.cell(self.ids), row.cell(index) or "0", part=part)
            for row in self.rows
            for part, index in columns.items()
        ]

    def numeric_columns(self) -> list[int]:
        """The columns that may be fluxes: not text, and not a count of the rows."""
        found = []
        for index in range(max(len(row.cells) for row in self.rows)):
            cells = [row.cell(index) for row in self.rows if not is_blank(row.cell(index))]
            counts = index < self.ids and cells in (
                [str(n + first) for n in range(len(cells))] for first in (0, 1)
            )
            numeric = 2 * sum(map(looks_numeric, cells)) > len(cells) and not counts
            if index not in (self.ids, self.exchange) and (
                numeric or heading(self.header.cell(index)) in _FLUX_HEADINGS
            ):
                found.append(index)
        return found


def _table_entries(source: Source, names: ReactionIds, column: str | None) -> tuple[list[_Entry], str]:
    """Return the entries of the chosen column, and the table's delimiter."""
    drop_printed_end(source)
    listings = filter(None, (_listing(sheet, names) for sheet in sheets(source)))
    found = list(listings if source.is_workbook else islice(listings, 1))
    if not found:
        rows = next((sheet.rows for sheet in sheets(source)), ())
        return [
            _Entry(row.number, row.cells[0], "") for row in rows if any(map(looks_numeric, row.cells[1:]))
        ], ""
    for position, table in enumerate(found):
        if not names.find(table.rows[0].cell(table.ids)) or not names.find(table.rows[-1].cell(table.ids)):
            own = [row for row in table.rows[-1:] if names.find(row.cell(table.ids))]  # a reaction called SUM
            rows = without_trimmings(table.rows[: len(table.rows) - len(own)], table.sheet, source, table.ids)
            found[position] = replace(table, rows=rows + own)
    _refuse_split_numbers(source, found[0])
    if column is None and (halves := found[0].halves()):
        return halves, found[0].sheet.delimiter
    options = [(table, index) for table in found for index in table.numeric_columns()]
    if not options:
        raise source.problems.fatal(None, "it names reactions, but has no column of numbers")
    labels = [
        (f"{table.sheet.name}: " if len(found) > 1 else "")
        + (table.header.cell(index) or f"column {index + 1}")
        for table, index in options
    ]
    table, index = options[_choose(source, labels, column)]
    if len(options) > 1 and column is None and heading(table.header.cell(index)) != "fluxes":
        source.warn(
            f"the fluxes are those of {quoted(table.header.cell(index))}. Choose others with --flux-column."
        )
    exchange = table.exchange
    entries = [
        _Entry(
            table.sheet.place(row, index),
            row.cell(table.ids),
            row.cell(index),
            "" if exchange is None else row.cell(exchange),
        )
        for row in table.rows
    ]
    return entries, table.sheet.delimiter


def _listing(sheet: Sheet, names: ReactionIds) -> _Listing | None:
    """Find the ids by what the cells hold, so that the header may be anything, or missing."""
    rows = [row for row in sheet.rows if not row.is_comment or (row.cells[1:] and _is_header(row))]
    rows = _upright(rows, names)
    wide = [row for row in rows if len(row.cells) > 1]
    hits = Counter(
        i for i, _ in {(i, id) for row in wide for i, id in enumerate(map(names.find, row.cells)) if id}
    )
    if not hits:
        return None
    headed = [match_header(row, {"id": _ID_HEADINGS}).get("id") for row in wide[:5]]
    ids = min(hits, key=lambda i: (i not in headed or 2 * hits[i] < max(hits.values()), -hits[i], i))
    position = _header_position(rows, ids, names)
    header = rows[position] if position >= 0 else Row(0, ())
    body = [row for row in rows[position + 1 :] if row.cells != header.cells and not row.is_comment]
    short = all(len(row.cells) == len(header.cells) + 1 for row in body)
    if short and header.cells and heading(header.cell(ids)) not in ("", *_ID_HEADINGS) and ids == 0:
        header = Row(header.number, ("", *header.cells))  # R leaves out the corner cell
    return _Listing(sheet, header, body, ids) if body else None


def _is_header(row: Row) -> bool:
    return bool(match_header(row, {"flux": _FLUX_HEADINGS}))


def _upright(rows: list[Row], names: ReactionIds) -> list[Row]:
    """Turn a table that has the reactions along a row."""
    for position, row in enumerate(rows[:HEADER_ROWS]):
        ids = {names.find(cell) for cell in row.cells if not looks_numeric(cell)} - {None}
        below = rows[position + 1 :]
        if len(ids) > 1 and below and not any(names.find(other.cells[0]) for other in below):
            columns = (tuple(other.cell(i) for other in rows[position:]) for i in range(len(row.cells)))
            return [Row(row.number, cells) for cells in columns if any(cells)]
    return rows


def _header_position(rows: list[Row], index: int, names: ReactionIds) -> int:
    """The position of the last row that is not data, or -1. Rows above a header are a title."""
    first = next(i for i, row in enumerate(rows) if len(row.cells) > 1 and names.find(row.cell(index)))
    for position in reversed(range(first)):
        row = rows[position]
        labelled = heading(row.cell(index)) in _ID_HEADINGS or _is_header(row)
        if labelled and (len(row.cells) > 1 or position == 0):
            return position
    for position in reversed(range(first)):
        row = rows[position]
        if not row.cell(index) or not any(
            looks_numeric(cell) for i, cell in enumerate(row.cells) if i != index
        ):
            return position
    return -1


def _refuse_split_numbers(source: Source, table: _Listing) -> None:
    """Catch `R1,0,5`, where a decimal comma was not quoted, before it is read as 0."""
    width = len(table.header.cells) or min(len(row.cells) for row in table.rows)
    for row in table.rows if table.sheet.delimiter == "," else ():
        if len(row.cells) > width > 1 and looks_numeric(row.cells[width]):
            entry = quoted(",".join(row.cells))
            source.problems.add(row.number, f"{entry} has too many cells: quote a number that holds a comma")
    source.problems.check()
