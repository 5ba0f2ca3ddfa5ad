"""Tables of transfers: a row for each reactant that gives atoms to a product."""

from typing import NamedTuple

from explorer.formats.atom_maps.molecules import Elements, atoms_in, molecule_named
from explorer.formats.decoding.numerals import Numerals
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import Columns, Row, Table, find_table
from explorer.formats.decoding.source import Source
from explorer.formats.models.conventions import ReactionIds
from explorer.model.elements import NAMES, OTHER_SPELLINGS
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number, exact
from explorer.model.reacton import misfit
from explorer.model.wording import near

_SYMBOLS = {name: symbol for symbol, name in NAMES.items()}
_SYMBOLS |= {spelling: _SYMBOLS[name] for spelling, name in OTHER_SPELLINGS.items()}
_BY_COLUMN = ("C", "N", "P", "S", "O", "H")
_COLUMNS: Columns = {
    "reaction": ("reaction", "reaction id", "rxn", "rxn id", "id"),
    "reactant": ("reactant", "from", "source", "substrate"),
    "product": ("product", "to", "target"),
    "element": ("element", "reacton", "atom"),
    "count": ("count", "atoms", "number"),
    **{
        symbol: (
            *(name + end for name, its in _SYMBOLS.items() if its == symbol for end in ("s", "", " atoms")),
            symbol,
        )
        for symbol in _BY_COLUMN
    },
}


class _Entry(NamedTuple):
    place: str
    reactant: str
    product: str
    counts: dict[str, Number]


def read_table(source: Source, network: Network, ids: ReactionIds) -> dict[str, Elements] | None:
    """Return a table's transfers by reaction and element, or None if the file has no such table."""
    table = find_table(source, _COLUMNS, ("reaction", "reactant", "product"))
    if table is None:
        return None
    keys = [key for key in _BY_COLUMN if key in table.columns]
    if "count" in table.columns and ("element" in table.columns or not keys):
        keys = ["count"]
        if "element" not in table.columns:
            source.warn("it names no element, so its counts were taken as carbon.")
    if not keys:
        message = (
            "a column of counts is missing. Call it carbons, nitrogens and so on, or count beside element"
        )
        raise source.problems.fatal(table.place(table.header), message)
    if not table.rows:
        raise source.problems.fatal(None, "it holds no transfers")
    numerals = table.numerals(source, *keys)
    entries: dict[str, list[_Entry]] = {}
    broken = set()
    for row in table.rows:
        name = table.cell(row, "reaction")
        if (id := ids.find(name)) is None:
            cause = f"{quoted(name)} is not a reaction of {network.name}.{near(name, network.reaction)}"
            source.problems.add(table.place(row), cause if name else "the reaction is missing")
            continue
        try:
            counts = _counts(table, row, keys, numerals)
        except EntryError as error:
            source.problems.add(table.place(row), f"{id}: {error}")
            broken.add(id)
            continue
        ends = table.cell(row, "reactant"), table.cell(row, "product")
        entries.setdefault(id, []).append(_Entry(table.place(row), *ends, counts))
    return {
        id: _reaction(source, network, network.reaction[id], rows)
        for id, rows in entries.items()
        if id not in broken
    }


def _counts(table: Table, row: Row, keys: list[str], numerals: Numerals) -> dict[str, Number]:
    """Read a row's counts by element. One of several may be blank."""
    if table.sheet.delimiter == "," and len(row.cells) > len(table.header.cells):
        raise EntryError(f"{quoted(','.join(row.cells))} has more cells than the header")
    counts = {}
    for key in [key for key in keys if table.cell(row, key)] or keys[:1]:
        count = numerals.number(table.cell(row, key))
        if count < 0:
            raise EntryError(f"the count {quoted(table.cell(row, key))} is negative")
        named = table.cell(row, "element") if "element" in table.columns else "C"
        counts[_symbol(named) if key == "count" else key] = count
    return counts


def _symbol(text: str) -> str:
    symbol = text.capitalize() if text.capitalize() in NAMES else _SYMBOLS.get(text.casefold())
    if symbol is None:
        raise EntryError(f"{quoted(text)} is not an element")
    return symbol


def _reaction(source: Source, network: Network, reaction: Reaction, entries: list[_Entry]) -> Elements:
    """Find the molecules of one reaction's rows, which may all be written backwards, and check the sums."""
    left, right = reaction.reactants, reaction.products
    pairs = [
        (molecule_named(e.reactant, left, network), molecule_named(e.product, right, network))
        for e in entries
    ]
    if not all(a and b for a, b in pairs):
        turned = [
            (molecule_named(e.product, left, network), molecule_named(e.reactant, right, network))
            for e in entries
        ]
        pairs = turned if all(a and b for a, b in turned) else pairs
    elements: Elements = {}
    for entry, (a, b) in zip(entries, pairs, strict=True):
        if a is None or b is None:
            text, role = (entry.reactant, "reactant") if a is None else (entry.product, "product")
            source.problems.add(
                entry.place, f"{quoted(text)} is no {role} of {reaction.id}: {reaction.equation}"
            )
            continue
        for symbol, count in entry.counts.items():
            if count:
                moved = elements.setdefault(symbol, {})
                moved[a, b] = exact(moved.get((a, b), 0) + count)
    if all(a and b for a, b in pairs):
        for symbol in elements or entries[0].counts:
            if fault := misfit(reaction, elements.get(symbol, {}), atoms_in(reaction, network, symbol)):
                message = f"the {NAMES[symbol]} of {reaction.id} does not add up: {fault}"
                source.problems.add(entries[0].place, message)
    return elements
