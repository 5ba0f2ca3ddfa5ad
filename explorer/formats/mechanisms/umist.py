"""The UMIST database for astrochemistry: rate12 and rate22 with colons, and any release as CSV.

UCLCHEM's networks are such CSV files, with ices and with keywords among the reactants.
"""

import re
from collections import Counter
from dataclasses import dataclass

from explorer.formats.decoding.numerals import looks_numeric
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import HEADER_ROWS, Columns, Row, Sheet, match_header, without_trimmings
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.interstellar import PROCESSES, Reactions, composition, real
from explorer.formats.tables.headings import UMIST
from explorer.model.network import Rate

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
_ISOTOPE = re.compile(r"13(C)(?!L)|15(N)(?!A)|18(O)")
_ICE_OR_HEADING = re.compile(r"#(?:$|[A-Za-z]|1[358][CNO]| *(?i:id|no|index|r1|reac)\w*\b)")
_TYPE_BY_PARTNER = {"CRP": "CP", "CRPHOT": "CR", "PHOTON": "PH"}
_RATE_HEADINGS: Columns = {
    "type": ("type", "reaction type"),
    "alpha": ("alpha", "α", "a"),
    "beta": ("beta", "β", "b"),
    "gamma": ("gamma", "γ", "c"),
    "low": ("t min", "tmin", "tl", "t l", "tlow", "t low", "templow"),
    "high": ("t max", "tmax", "tu", "t u", "thigh", "t high", "temphigh"),
}


@dataclass(frozen=True)
class _Layout:
    """Which fields hold what. `rate` is the first number after the species, where its place is known.

    `named` has the columns of the type and the rate that are known. `counted` says that a line gives the
    number of its ranges of temperature before the first.
    """

    id: int | None
    reactants: list[int]
    products: list[int]
    named: dict[str, int]
    rate: int | None = None
    counted: bool = False


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the UMIST file `source`."""
    _read(source, draft, Reactions(draft))


def read_uclchem(source: Source, draft: Draft) -> None:
    """Fill `draft` from the UCLCHEM file `source`. `#CO` is on an ice's surface, and `@CO` inside it."""
    _read(source, draft, Reactions(draft, lambda name: composition(_ISOTOPE.sub(r"\1\2\3", name))))


def _read(source: Source, draft: Draft, reactions: Reactions) -> None:
    lines = [(n, line) for n, line in enumerate(source.lines, 1) if line.lstrip(' \t,;"')[:1] not in "!"]
    delimiter = max(":;\t,", key=lambda mark: sum(min(8, line[:80].count(mark)) for _, line in lines[:200]))
    # Only the leading fields are read, so the colons and stray quotes of the references do no harm.
    rows = [Row(n, tuple([cell.strip(' "') for cell in line.split(delimiter)])) for n, line in lines]
    # An ice's name starts with #, and a reaction that is commented out with # and its number or a space.
    rows = [
        row
        for row in rows
        if not row.is_comment or (len(row.cells) > 7 and _ICE_OR_HEADING.match(row.cells[0]))
    ]
    layout, start = _from_header(rows) or _from_rows(rows, draft)
    rows = rows[start:]
    if layout.rate is None:
        rows = without_trimmings(rows, Sheet(rows), source, layout.reactants[0])
    for position, row in enumerate(rows, 1):
        with draft.problems.at(row.number):
            complete = (
                len(row.cells) > max(layout.products + layout.reactants)
                if layout.rate is None
                else _rate(row) == layout.rate
            )
            if not complete:
                raise EntryError(
                    f"{quoted(delimiter.join(row.cells))} does not have the fields of a reaction"
                )
            id = f"R{position}" if layout.id is None else row.cell(layout.id)
            left, right = ([row.cells[i] for i in side] for side in (layout.reactants, layout.products))
            rates = _rates(row, layout, _law(row, layout, left))
            reactions.add(id, row.number, left, right, rates)


def _law(row: Row, layout: _Layout, reactants: list[str]) -> str:
    """A file with no types says by a reactant that light or cosmic rays drive the reaction."""
    if "type" in layout.named and row.cell(layout.named["type"]):
        return f"umist {row.cell(layout.named['type']).upper()}"
    if keywords := PROCESSES.intersection(reactants):
        return f"uclchem {min(keywords)}"
    driven = [_TYPE_BY_PARTNER[name.upper()] for name in reactants if name.upper() in _TYPE_BY_PARTNER]
    return f"umist {driven[0] if driven else 'NN'}"


def _rates(row: Row, layout: _Layout, law: str) -> tuple[Rate, ...]:
    """Return the rate in each range of temperature, or none unless all can be read."""
    if layout.rate is None:
        fields = [row.cell(layout.named[key]) if key in layout.named else "" for key in _RATE_HEADINGS]
        ranges = [tuple(fields[1:])]
    elif layout.counted:
        cells = row.cells[layout.rate + 1 :]
        ranges, count = [cells[:5]], row.cells[layout.rate]
        if count != "1":  # the references between the ranges may hold the delimiter
            starts = [i for i in range(6, len(cells) - 4) if all(map(looks_numeric, cells[i : i + 5]))]
            ranges += [cells[i : i + 5] for i in starts if i + 1 not in starts]
        if str(len(ranges)) != count:
            return ()
    else:
        cells = row.cells[layout.rate :]
        shift = int(len(cells) > 3 and cells[3].isalpha())  # how the rate was found, before 2012
        ranges = [cells[:3] + cells[3 + shift : 5 + shift]]
    try:
        return tuple([_in_range(law, *fields) for fields in ranges if len(fields) >= 3])
    except ValueError:
        return ()


def _in_range(law: str, alpha: str, beta: str, gamma: str, low: str = "", high: str = "") -> Rate:
    return Rate(
        law, (real(alpha), real(beta), real(gamma)), (real(low), real(high)) if low and high else None
    )


def _rate(row: Row) -> int | None:
    return next((index for index, cell in enumerate(row.cells[:12]) if index and looks_numeric(cell)), None)


def _from_header(rows: list[Row]) -> tuple[_Layout, int] | None:
    for position, row in enumerate(rows[:HEADER_ROWS]):
        found = match_header(row, UMIST)
        if {"r1", "r2", "p1", "p2"} <= found.keys():
            reactants, products = (
                [found[key] for key in UMIST if key in found and key[0] == side] for side in "rp"
            )
            return _Layout(
                found.get("id"), reactants, products, match_header(row, _RATE_HEADINGS)
            ), position + 1
    return None


def _from_rows(rows: list[Row], draft: Draft) -> tuple[_Layout, int]:
    """A line is [number] [type], two or three reactants, four products, and then numbers."""
    sample = rows[:: 1 + len(rows) // 1000]
    rates = Counter(rate for row in sample if (rate := _rate(row)) and rate >= 2 + _PRODUCTS)
    if not rates:
        raise draft.problems.fatal(
            None, "no line has UMIST's fields: number, type, reactants, products and rate"
        )
    rate = rates.most_common(1)[0][0]
    data = [row for row in sample if _rate(row) == rate]
    numbered = 2 * sum(row.cells[0].isdigit() for row in data) > len(data)
    first = int(numbered)
    named = {}
    fields = rate - first - _PRODUCTS
    if fields > 3 or (
        fields == 3
        and 2 * sum(row.cells[first] in _TYPES or not row.cells[first] for row in data) > len(data)
    ):
        named["type"] = first
        first += 1
    if rate - first - _PRODUCTS not in (2, 3):
        raise draft.problems.fatal(
            data[0].number, "there should be two or three reactants, and four products"
        )
    layout = _Layout(
        0 if numbered else None,
        [*range(first, rate - _PRODUCTS)],
        [*range(rate - _PRODUCTS, rate)],
        named,
        rate,
        counted="type" in named and all(len(row.cells[rate]) == 1 and row.cells[rate] > "0" for row in data),
    )
    titles = next(i for i, row in enumerate(rows) if _rate(row) == rate or row.cells[0].isdigit())
    for row in rows[:titles]:
        draft.remark("Lines above the first reaction were taken for a title", f"line {row.number}")
    return layout, titles
