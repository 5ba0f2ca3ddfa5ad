"""Tables of text cells, from delimited text or a workbook, and how their header is found."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import NamedTuple

from explorer.formats.decoding.numerals import Numerals, looks_numeric
from explorer.formats.decoding.source import Source

Columns = Mapping[str, Sequence[str]]
"""For each column's key, the headings it may have, best first."""

HEADER_ROWS = 40
"""How far down a header may stand."""

_DELIMITERS = "\t;,|"
_SAMPLE = 200
_UNIT = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\])\s*$")
_PRINTED_END = re.compile(r"(?:Name: .*|Length: \d+, )?dtype: \w+|\[\d+ rows x \d+ columns\]")
_UNITS = re.compile(r"-|%|[(\[][^=>]*[)\]]|(?:1/|[^\W\d])[^=>+]{0,30}")


class Row(NamedTuple):
    """A row that is not empty: its line or row number, and its trimmed cells."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        """Return a cell, or "" past the end of the row."""
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def is_comment(self) -> bool:
        """Whether it starts with #."""
        return self.cells[0].startswith("#")


@dataclass(frozen=True)
class Sheet:
    """The rows of a workbook's sheet, which has a `name`, or of text, which has a `delimiter`.

    `margin` counts the empty columns that were cut off on the left.
    """

    rows: Sequence[Row]
    name: str = ""
    delimiter: str = ""
    margin: int = 0

    def place(self, row: Row, column: int | None = None) -> str:
        """Say where a row or a cell is, for a message."""
        if not self.name:
            return f"line {row.number}"
        if column is None:
            return f"sheet {self.name}, row {row.number}"
        letters, rest = "", self.margin + column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"sheet {self.name}, cell {letters}{row.number}"


@dataclass(frozen=True)
class Table:
    """The rows under a header, less comments. `columns` gives the index of each column that was found."""

    sheet: Sheet
    header: Row
    columns: Mapping[str, int]
    rows: Sequence[Row]

    def cell(self, row: Row, key: str) -> str:
        """Return a cell, or "" if the table has no such column."""
        index = self.columns.get(key)
        return row.cells[index] if index is not None and index < len(row.cells) else ""

    def place(self, row: Row, key: str | None = None) -> str:
        """Say where a row or a cell is, for a message."""
        return self.sheet.place(row, self.columns.get(key) if key else None)

    def numerals(self, source: Source, *keys: str) -> Numerals:
        """Return a reader for the numbers in some columns, with the decimal mark that they show."""
        return Numerals(
            source, (self.cell(row, key) for row in self.rows for key in keys), self.sheet.delimiter
        )


def heading(text: str) -> str:
    """Reduce a heading to its letters and digits, in lower case.

    >>> heading(" Lower_Bound ")
    'lowerbound'
    """
    return "".join(filter(str.isalnum, text.casefold()))


def find_table(source: Source, columns: Columns, required: Collection[str]) -> Table | None:
    """Return the first table of a file whose header has the `required` columns.

    Headings match in any case and order, with or without a unit in brackets, under any title.
    """
    return next(filter(None, (table_in(sheet, columns, required) for sheet in sheets(source))), None)


def table_in(sheet: Sheet, columns: Columns, required: Collection[str]) -> Table | None:
    """Return the table of one sheet, if it has a header with the `required` columns."""
    for position, row in enumerate(sheet.rows[:HEADER_ROWS]):
        found = match_header(row, columns)
        if found and all(key in found for key in required):
            return table_under(sheet, position, found)
    return None


def drop_printed_end(source: Source) -> None:
    """Blank the line with which pandas ends what it prints, and refuse a print that leaves rows out."""
    for index, line in enumerate(() if source.is_workbook else source.lines):
        if _PRINTED_END.fullmatch(line.strip()):
            source.lines[index] = ""
        elif re.fullmatch(r"\s*\.{2,3}(?:\s+\.{3})*\s*", line):
            raise source.problems.fatal(index + 1, "the printed table leaves rows out: save it with to_csv")


def without_trimmings(rows: Sequence[Row], sheet: Sheet, source: Source, ids: int) -> list[Row]:
    """Return the `rows` under a header of `sheet`, less a first of units and a last of totals.

    `source` is warned of each. A row of units has nothing in the column `ids`, and is more than a
    section's heading in the first.
    """
    kept = list(rows)
    cells = [cell for cell in kept[0].cells if cell] if kept[1:] and not kept[0].cell(ids) else []
    section = len(cells) == 1 and cells[0] == kept[0].cells[0]
    if cells and not section and all(map(_UNITS.fullmatch, cells)):
        source.warn(f"{sheet.place(kept.pop(0))} was taken for units, and skipped.")
    if kept[1:] and any(kept[-1].cells):
        label, *rest = filter(None, kept[-1].cells)
        if heading(label) in ("total", "totals", "sum") and rest and all(map(looks_numeric, rest)):
            source.warn(f"{sheet.place(kept.pop())} was taken for totals, and skipped.")
    return kept


def table_under(sheet: Sheet, position: int, columns: Mapping[str, int]) -> Table:
    """Return the table whose header is the row at `position`. A repeat of the header is no row of it."""
    header = sheet.rows[position]
    rows = [row for row in sheet.rows[position + 1 :] if not row.is_comment and row.cells != header.cells]
    return Table(sheet, header, columns, rows)


def match_header(row: Row, columns: Columns) -> dict[str, int]:
    """Return the index of each column whose heading is in `row`. No cell serves two columns."""
    found: dict[str, int] = {}
    bare = tuple(_UNIT.sub("", cell[:200]) if cell.endswith((")", "]")) else cell for cell in row.cells)
    for cells in dict.fromkeys((row.cells, bare)):
        places: dict[str, list[int]] = {}
        for index, cell in enumerate(cells):
            places.setdefault(heading(cell[:200]), []).append(index)
        for key, names in columns.items():
            known = _headings(tuple(names))
            if key not in found and not places.keys().isdisjoint(known):
                free = (i for name in known for i in places.get(name, ()) if i not in found.values())
                if (first := next(free, None)) is not None:
                    found[key] = first
    return found


@cache
def _headings(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(heading, names))


def sheets(source: Source) -> Iterator[Sheet]:
    """Yield the sheets of a workbook, or text as split at each delimiter it may have, the likeliest first."""
    if source.is_workbook:
        from explorer.formats.decoding.workbooks import read_workbook

        for name, rows in read_workbook(source):
            yield _without_margin([Row(number, cells) for number, cells in rows], name, "")
        return
    lines = source.lines
    if stated := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE):  # Excel's own hint
        lines, delimiters = ["", *lines[1:]], [stated[1]]
    else:
        delimiters = likely_delimiters(lines)
    for delimiter in delimiters:
        source.limit(source.text.count(delimiter) if delimiter != " " else 0, "cells")
        yield _without_margin(list(split_rows(lines, delimiter)), "", delimiter)


def _without_margin(rows: list[Row], name: str, delimiter: str) -> Sheet:
    """Cut off the columns to the left of a table, which hold at most a title."""
    margin = None
    for _, cells in rows:
        first = next(index for index, cell in enumerate(cells) if cell)
        if first < len(cells) - 1 and not (margin := min(first, margin or first)):
            break
    if margin:
        rows = [Row(number, cells[min(margin, len(cells) - 1) :]) for number, cells in rows]
    return Sheet(rows, name, delimiter, margin or 0)


def likely_delimiters(lines: Sequence[str]) -> list[str]:
    """Rank the delimiters that occur by how evenly they split the first rows. White space comes last."""
    sample = list(islice((line for line in lines if line.strip() and line[0] != "#"), _SAMPLE))
    scores = {}
    for delimiter in _DELIMITERS:
        if not any(delimiter in line.rstrip() for line in sample):
            continue  # tabs at the ends of lines part nothing
        split = [line.count(delimiter) for line in (re.sub(r'"[^"]*"', "", line) for line in sample)]
        if widths := Counter(filter(None, split)):
            scores[delimiter] = (widths.total() + max(widths.values())) / len(sample)
    if scores.get(";", 0) > 1.2 and "," in scores and all(_only_decimal_commas(line) for line in sample[-3:]):
        scores[","] = 0
    return [*sorted(scores, key=lambda delimiter: -scores[delimiter]), " "]


def _only_decimal_commas(line: str) -> bool:
    return line.count(",") == len(re.findall(r"\d,\d", line))


def split_rows(lines: Sequence[str], delimiter: str) -> Iterator[Row]:
    """Split lines into rows. A quoted cell may span lines, but a stray quote never swallows any."""
    index = 0
    while index < len(lines):
        line, used = lines[index], 1
        if delimiter == " ":
            cells = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"(?!\S)|(\S+)', line)]
        elif '"' not in line:
            cells = line.split(delimiter)
        else:
            cells, used = _split_quoted(lines, index, delimiter)
        trimmed = [cell.strip() for cell in cells]
        while trimmed and not trimmed[-1]:
            trimmed.pop()
        if trimmed:
            yield Row(index + 1, tuple(trimmed))
        index += used


def _split_quoted(lines: Sequence[str], index: int, delimiter: str) -> tuple[list[str], int]:
    following = (lines[i] + "\n" for i in range(index, min(index + 50, len(lines))))
    reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        line = lines[index]
    cells = re.split(f'{re.escape(delimiter)}(?=(?:[^"]*"[^"]*")*[^"]*$)', line) if len(line) < 5000 else []
    if line.count('"') % 2 or not cells:
        cells = line.split(delimiter)
    return [cell.strip().strip('"') for cell in cells], 1
