"""The table of compounds that the package `equilibrator-cache-data` holds.

It is a SQLite file of the 41,000 compounds of KEGG and BiGG, as MetaNetX joins them: one row stands for all
the protonation states of a substance. Only its text columns are read, since the others are pickles.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing
from typing import Any, NamedTuple

from explorer.model.errors import InputError
from explorer.model.formula import Formula
from explorer.model.numbers import Number
from explorer.model.smiles import formula_from_smiles

SYNONYM = "synonym"
# Our name for each database, with the table's. Where annotations disagree, the earlier one is believed.
DATABASES = {
    "bigg": "bigg.metabolite",
    "seed": "seed",
    "kegg": "kegg",
    "metanetx": "metanetx.chemical",
    "chebi": "chebi",
    "metacyc": "metacyc.compound",
    "hmdb": "hmdb",
    "lipidmaps": "lipidmaps",
}
_OURS = {theirs: ours for ours, theirs in DATABASES.items()} | {"synonyms": SYNONYM}
_OTHER_NAMES = {"biocyc": "metacyc", "modelseed": "seed", "mnx": "metanetx", "inchi_key": "inchikey"}
_LABELS = (
    "SELECT compound_id, namespace, accession FROM compound_identifiers AS i "
    "CROSS JOIN registries AS r ON r.id = i.registry_id WHERE "
)


class Label(NamedTuple):
    """An id in one of `DATABASES`, an `inchikey`, or a `SYNONYM`."""

    database: str
    text: str

    def __str__(self) -> str:
        return self.text if self.database == "chebi" else f"{self.database}:{self.text}"


class Structure(NamedTuple):
    """A compound's SMILES, if it has one, with the formula and charge of the form that is written."""

    smiles: str | None
    formula: Formula
    charge: Number


def parse_xref(xref: str) -> Label:
    """Return a database id in the table's spelling.

    >>> [str(parse_xref(xref)) for xref in ("chebi:4167", "kegg.compound:C00031", "hmdb:HMDB0000122")]
    ['CHEBI:4167', 'kegg:C00031', 'hmdb:HMDB00122']
    """
    prefix, _, text = xref.strip().partition(":")
    database = prefix.lower().removeprefix("obo.").partition(".")[0]
    database = _OTHER_NAMES.get(database, database)
    if database == "chebi":
        text = "CHEBI:" + text.upper().removeprefix("CHEBI:")
    elif database == "hmdb":
        text = re.sub(r"^HMDB00(?=\d{5}$)", "HMDB", text)
    elif database == "metacyc":
        text = text.removeprefix("META:")
    return Label(database, text)


def rows_of(labels: Collection[Label]) -> dict[Label, list[int]]:
    """Return the rows that each of `labels` names, once for each source that says so. Case matters."""
    found: dict[Label, list[int]] = defaultdict(list)
    texts = {label.text for label in labels if label.database in (*DATABASES, SYNONYM)}
    for row, namespace, text in _select(_LABELS + "accession IN ({})", texts):
        if (label := Label(_OURS.get(namespace, ""), text)) in labels:
            found[label].append(row)
    for label in labels:
        if label.database == "inchikey" and len(stem := label.text[:25]) == 25:  # without the protonation
            query = "SELECT id FROM compounds WHERE inchi_key BETWEEN {0} AND {0} || '~' ORDER BY id"
            if rows := [row for (row,) in _select(query, [stem])]:
                found[label] = rows[:1]
    return dict(found)


def labels_of(rows: Collection[int], databases: Iterable[str]) -> dict[int, list[Label]]:
    """Return what each of `rows` is called in `databases`, in the table's order.

    No index serves this, so it reads the whole table: ask once for all the rows.
    """
    wanted = ", ".join(f"'{theirs}'" for theirs, ours in _OURS.items() if ours in set(databases))
    among = f"registry_id IN (SELECT id FROM registries WHERE namespace IN ({wanted}))"
    found: dict[int, list[Label]] = defaultdict(list)
    for row, namespace, text in _select(f"{_LABELS}compound_id IN ({{}}) AND {among} ORDER BY i.id", rows):
        found[row].append(Label(_OURS[namespace], text))
    return dict(found)


def structures_of(rows: Collection[int]) -> dict[int, Structure]:
    """Return the structure of each of `rows` that has one."""
    found = {}
    for row, smiles, inchi in _select("SELECT id, smiles, inchi FROM compounds WHERE id IN ({})", rows):
        if smiles and (composition := formula_from_smiles(smiles.strip())):
            found[row] = Structure(smiles.strip(), composition[0], composition[1] or 0)
        elif inchi == "InChI=1S/p+1":
            found[row] = Structure("[H+]", Formula.parse("H"), 1)
    return found


def _select(query: str, values: Collection[str] | Collection[int]) -> Iterator[Any]:
    """Run a query whose `{}` stands for `values`. With no values the file is not opened."""
    if not values:
        return
    import sqlite3

    from equilibrator_cache_data import MINI_COMPOUND_CACHE_PATH as path

    ordered = sorted(value for value in values if not isinstance(value, str) or value.isprintable())
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True)) as table:
            for start in range(0, len(ordered), 30_000):  # SQLite takes at most 32,766 parameters
                some = ordered[start : start + 30_000]
                marks = "?1" if len(some) == 1 else ",".join("?" * len(some))
                yield from table.execute(query.format(marks), some)
    except sqlite3.DatabaseError as error:
        raise InputError(
            f"The table of compounds, {path}, cannot be read: {error}. Install equilibrator-cache-data again."
        ) from error
