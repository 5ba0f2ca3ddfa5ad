"""The table of compounds that the package `equilibrator-cache-data` holds.

It is a SQLite file of the 41,000 compounds of KEGG and BiGG, as MetaNetX joins them: one row stands for all
the protonation states of a substance. Only its text columns are read, since the others are pickles.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing
from functools import lru_cache
from typing import Any, NamedTuple

from explorer.model.errors import InputError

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
# Common ids that the table lacks, most of them for a substance whatever its stereochemistry.
_LACKING = {
    "CHEBI:17234": "glc__D",
    "C00293": "glc__D",
    "CHEBI:28260": "gal",
    "CHEBI:15946": "f6p",
    "CHEBI:16905": "fdp",
    "CHEBI:28013": "fdp",
    "CHEBI:24636": "h",
    "CHEBI:26806": "succ",
}
_ATOM = re.compile(r"\[\d*([A-Z][a-z]?|se|as|[a-z*])[^\]]*\]|(Cl|Br|[A-Za-z*])")
_LONGEST = 40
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
    """A compound's SMILES, and its `skeleton`: the count of each atom but hydrogen, with R for a wildcard."""

    smiles: str
    skeleton: Mapping[str, int]

    @staticmethod
    def of(smiles: str) -> "Structure":
        """Count the atoms of `smiles`, which is far quicker than reading its bonds."""
        skeleton: Counter[str] = Counter()
        for (bracketed, bare), n in Counter(_ATOM.findall(smiles)).items():
            skeleton[(bracketed or bare).capitalize().replace("*", "R")] += n
        del skeleton["H"]
        return Structure(smiles, dict(skeleton))

    @property
    def is_whole(self) -> bool:
        """Whether it has no wildcard for an unknown rest."""
        return "R" not in self.skeleton


@lru_cache(maxsize=1 << 16)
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
    stand_ins = {label: Label("bigg", _LACKING[label.text]) for label in labels if label.text in _LACKING}
    texts |= {label.text for label in stand_ins.values()}
    for row, namespace, text in _select(_LABELS + "accession IN ({})", texts):
        found[Label(_OURS.get(namespace, ""), text)].append(row)
    found |= {label: found[other] for label, other in stand_ins.items()}
    for label in labels:
        if label.database == "inchikey" and len(stem := label.text[:25]) == 25:  # without the protonation
            query = "SELECT id FROM compounds WHERE inchi_key BETWEEN {0} AND {0} || '~' ORDER BY id"
            if rows := [row for (row,) in _select(query, [stem])]:
                found[label] = rows[:1]
    return {label: found[label] for label in labels if label in found}


def labels_of(rows: Collection[int]) -> dict[int, dict[str, list[str]]]:
    """Return what `rows` are called in the main databases, and its synonyms that are short enough to type.

    No index serves this, so it reads the whole table: ask once for all the rows.
    """
    wanted = [DATABASES[name] for name in ("bigg", "seed", "kegg", "metanetx", "chebi")] + ["synonyms"]
    registries = dict(
        _select("SELECT id, namespace FROM registries WHERE namespace IN ({})", rows and wanted)
    )
    query = (
        "SELECT compound_id, registry_id, group_concat(accession, char(10)) FROM compound_identifiers "
        "WHERE compound_id IN ({}) "
        f"AND registry_id IN ({','.join(map(str, registries))}) AND length(accession) <= {_LONGEST} GROUP "
        "BY 1, 2"
    )
    found: dict[int, dict[str, list[str]]] = defaultdict(dict)
    for row, registry, texts in _select(query, rows):
        found[row][_OURS[registries[registry]]] = texts.split("\n")
    for labels in found.values():
        for text, bigg in _LACKING.items():
            if bigg in labels.get("bigg", ()):
                labels.setdefault("chebi" if text.startswith("CHEBI") else "kegg", []).append(text)
    return dict(found)


def structures_of(rows: Collection[int]) -> dict[int, Structure]:
    """Return the structure of each of `rows` that has one."""
    found = {}
    for row, smiles, inchi in _select("SELECT id, smiles, inchi FROM compounds WHERE id IN ({})", rows):
        smiles = "[H+]" if inchi == "InChI=1S/p+1" else (smiles or "").strip()
        if smiles:
            found[row] = Structure.of(smiles)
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
