"""The UMIST database for astrochemistry: rate12 and rate22 with colons, and any release as CSV."""

from collections import Counter
from dataclasses import dataclass

from explorer.formats.decoding.numerals import looks_numeric
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import HEADER_ROWS, Row, match_header
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.interstellar import Reactions
from explorer.formats.tables.headings import UMIST

_TYPES = {
    "AD",
    "CD",
    "CE",
    "CP",
    "CR",
    "DR",
    "IN",
    "MN",
    "NN",
    "PH",
    "RA",
    "REA",
    "RR",
    "CL",
    "TR",
    "IM",
    "GR",
}
_PRODUCTS = 4


@dataclass(frozen=True)
class _Layout:
    """Which fields hold what. `rate` is the first number after the species, where its place is known."""

    id: int | None
    reactants: list[int]
    products: list[int]
    rate: int | None = None


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a UMIST file."""
    lines = [(n, line) for n, line in enumerate(source.lines, 1) if line.strip(' \t,;"') and line[0] != "!"]
    delimiter = max(":;\t,", key=lambda mark: sum(min(8, line[:80].count(mark)) for _, line in lines[:200]))
    # Only the leading fields are read, so the colons and stray quotes of the references do no harm.
    rows = [Row(n, tuple(cell.strip(' "') for cell in line.split(delimiter))) for n, line in lines]
    rows = [row for row in rows if not row.is_comment or len(row.cells) > 7]
    layout, start = _from_header(rows) or _from_rows(rows, draft)
    reactions = Reactions(draft)
    for position, row in enumerate(rows[start:], 1):
        with draft.problems.at(row.number):
            complete = (
                len(row.cells) > max(layout.products) if layout.rate is None else _rate(row) == layout.rate
            )
            if not complete:
                raise EntryError(
                    f"{quoted(delimiter.join(row.cells))} does not have the fields of a reaction"
                )
            id = f"R{position}" if layout.id is None else row.cell(layout.id)
            reactions.add(id, row.number, map(row.cell, layout.reactants), map(row.cell, layout.products))


def _rate(row: Row) -> int | None:
    return next((index for index, cell in enumerate(row.cells[:12]) if index and looks_numeric(cell)), None)


def _from_header(rows: list[Row]) -> tuple[_Layout, int] | None:
    for position, row in enumerate(rows[:HEADER_ROWS]):
        found = match_header(row, UMIST)
        if {"r1", "r2", "p1", "p2"} <= found.keys():
            reactants, products = (
                [found[key] for key in UMIST if key in found and key[0] == side] for side in "rp"
            )
            return _Layout(found.get("id"), reactants, products), position + 1
    return None


def _from_rows(rows: list[Row], draft: Draft) -> tuple[_Layout, int]:
    """A line is [number] [type], two or three reactants, four products, and then numbers."""
    rates = Counter(rate for row in rows if (rate := _rate(row)) and rate >= 2 + _PRODUCTS)
    if not rates:
        raise draft.problems.fatal(
            None, "no line has UMIST's fields: number, type, reactants, products and rate"
        )
    rate = rates.most_common(1)[0][0]
    data = [row for row in rows if _rate(row) == rate]
    numbered = 2 * sum(row.cells[0].isdigit() for row in data) > len(data)
    first = int(numbered)
    fields = rate - first - _PRODUCTS
    if fields > 3 or (fields == 3 and 2 * sum(row.cells[first] in {"", *_TYPES} for row in data) > len(data)):
        first += 1
    if rate - first - _PRODUCTS not in (2, 3):
        raise draft.problems.fatal(
            data[0].number, "there should be two or three reactants, and four products"
        )
    layout = _Layout(
        0 if numbered else None, [*range(first, rate - _PRODUCTS)], [*range(rate - _PRODUCTS, rate)], rate
    )
    titles = next(i for i, row in enumerate(rows) if _rate(row) == rate or row.cells[0].isdigit())
    for row in rows[:titles]:
        draft.remark("Lines above the first reaction were taken for a title", f"line {row.number}")
    return layout, titles
