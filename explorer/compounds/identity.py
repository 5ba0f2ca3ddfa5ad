"""Which compound each molecule of a network is, and so its structure.

The evidence is, in this order: the file's annotations and ids that can only be KEGG's, SEED's, MetaNetX's or
ChEBI's; an id of BiGG's; and a name. Short ids and names mean other things in other fields, so they count
only where the molecule's own formula bears them out.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from explorer.compounds import table
from explorer.compounds.table import DATABASES, SYNONYM, Label, Structure
from explorer.model.elements import NAMES
from explorer.model.formula import Formula
from explorer.model.lookup import DATABASE_ID, plain_name
from explorer.model.network import Molecule
from explorer.model.smiles import formula_from_smiles

_SERIAL = re.compile(r"[A-Zm]+\d{4,}")
_TRUST = {database: rank for rank, database in enumerate([*DATABASES, "inchikey"])}


def identified(molecules: Iterable[Molecule]) -> tuple[Molecule, ...]:
    """Return the `molecules` of one network, each with its `compound` and `smiles` where they can be told.

    A compound is named by an id in BiGG, or else in KEGG. A molecule's own SMILES wins over the
    table's, and either counts only if it has as many carbons as the molecule's formula.

    >>> (lactate,) = identified([Molecule("cpd00159_c0", "", Formula.parse("C3H5O3"))])
    >>> lactate.compound, lactate.smiles
    ('bigg:lac__L', 'C[C@H](O)C([O-])=O')
    """
    known = tuple(molecules)
    rows, structures, labels = survey(known)
    names = {row: _compound_name(some) for row, some in labels.items()}
    found = []
    for molecule in known:
        row = rows.get(molecule.id, -1)
        own = Structure.of(text) if (text := molecule.smiles) and formula_from_smiles(text) else None
        smiles = next(
            (s.smiles for s in (own, structures.get(row)) if s and _same_carbons(molecule, s)), None
        )
        found.append(replace(molecule, compound=names.get(row, molecule.compound), smiles=smiles))
    return tuple(found)


class Survey(NamedTuple):
    """The table's row for each molecule that has one, by id; and the structures and labels, by row."""

    rows: Mapping[str, int]
    structures: Mapping[int, Structure]
    labels: Mapping[int, Mapping[str, Sequence[str]]]


@lru_cache(maxsize=1)  # structures, names and each further state all ask about the same network
def survey(molecules: tuple[Molecule, ...]) -> Survey:
    """Return what the table knows of the `molecules` of one network."""
    rows, structures = _rows(molecules)
    return Survey(rows, structures, table.labels_of(set(rows.values())))


def _rows(molecules: Sequence[Molecule]) -> tuple[dict[str, int], dict[int, Structure]]:
    styled = {m.id: _bigg_labels(m) for m in molecules}
    hits = table.rows_of({label for some in styled.values() for label in some})
    by_id = {key: [hits[label][0] for label in some if label in hits] for key, some in styled.items()}
    structures = table.structures_of({row for some in by_id.values() for row in some})
    in_bigg = {m.stem for m in molecules if by_id[m.id]}
    uses_bigg = len(in_bigg) >= max(3, len({m.stem for m in molecules}) / 2)
    rows = {
        m.id: by_id[m.id][0]
        for m in molecules
        if uses_bigg and by_id[m.id] and _same_skeleton(m.formula, structures.get(by_id[m.id][0]))
    }

    stated = {m.id: stated_labels(m) for m in molecules if m.id not in rows}
    hits = table.rows_of({label for some in stated.values() for label in some})
    structures |= table.structures_of({row for some in hits.values() for row in some} - structures.keys())
    for m in (m for m in molecules if m.id in stated):
        annotated = [hits[label][0] for label in stated[m.id] if label in hits]
        agreeing = [row for row in annotated if _same_skeleton(m.formula, structures.get(row))]
        agreeing += [row for row in by_id[m.id] if _same_substance(m, structures.get(row))]
        unrefuted = [row for row in by_id[m.id] if uses_bigg and not _refutes(m.formula, structures.get(row))]
        if candidates := agreeing or unrefuted or annotated:
            rows[m.id] = candidates[0]
    _drop_classes(molecules, rows, structures)
    _add_by_name([m for m in molecules if m.id not in rows and m.formula], rows, structures)
    return rows, structures


def stated_labels(molecule: Molecule) -> list[Label]:
    """Return the database ids that the file gives `molecule`, as annotations or as its id, surest first."""
    labels = [table.parse_xref(xref) for xref in molecule.xrefs]
    if (own := DATABASE_ID.fullmatch(molecule.id)) and own.lastgroup:
        labels.append(table.parse_xref(f"{own.lastgroup}:{own[own.lastgroup]}"))
    labels = sorted((x for x in labels if x.database in _TRUST), key=lambda label: _TRUST[label.database])
    return [table.parse_xref(molecule.compound), *labels] if molecule.compound else labels


def _compound_name(labels: Mapping[str, Sequence[str]]) -> str:
    """BiGG's ids come first, and of those `zn2` before a serial number such as `HC02172`."""
    database = next(database for database in ("bigg", "kegg", "metanetx") if database in labels)
    texts = (text for text in labels[database] if not text.startswith("M_"))
    return f"{database}:{min(texts, key=lambda text: (bool(_SERIAL.fullmatch(text)), text))}"


def _bigg_labels(molecule: Molecule) -> list[Label]:
    """What the id would be in BiGG today, which once wrote `glc__D` as `glc-D`, `glc_D` and `glc_DASH_D`."""
    stem = molecule.stem.removeprefix("M_")
    modern = re.sub(r"(?:_DASH_|-|(?<!_)_)(?=[DLRS]$)", "__", stem)
    return [Label("bigg", text) for text in dict.fromkeys([modern, stem, stem.replace("-", "_")])]


def _drop_classes(
    molecules: Sequence[Molecule], rows: dict[str, int], structures: Mapping[int, Structure]
) -> None:
    """Forget an annotation that names a class, such as all phosphatidylcholines: its bearers differ."""
    sizes = defaultdict(set)
    for m in molecules:
        if m.formula and m.id in rows:
            sizes[rows[m.id]].add(m.formula.count("C"))
    for m in molecules:
        row = rows.get(m.id, -1)
        if len(sizes[row]) > 1 and not _same_skeleton(m.formula, structures.get(row)):
            del rows[m.id]


def _add_by_name(molecules: list[Molecule], rows: dict[str, int], structures: dict[int, Structure]) -> None:
    """Take the compound that has the molecule's name and formula, and that most sources call so."""
    names = {m.id: plain_name(m) for m in molecules}
    spelled = {
        key: {Label(SYNONYM, text) for text in (name, name.lower(), name.capitalize())}
        for key, name in names.items()
    }
    hits = table.rows_of({label for some in spelled.values() for label in some})
    structures |= table.structures_of({row for some in hits.values() for row in some} - structures.keys())
    for m in molecules:
        votes = Counter(row for label in spelled[m.id] for row in hits.get(label, ()))
        if fitting := [row for row in votes if _same_substance(m, structures.get(row))]:
            rows[m.id] = min(fitting, key=lambda row: (-votes[row], row))


def _same_carbons(molecule: Molecule, structure: Structure) -> bool:
    return molecule.formula is not None and molecule.formula.count("C") == structure.skeleton.get("C", 0)


def _same_skeleton(formula: Formula | None, structure: Structure | None) -> bool:
    """Whether both are known, and have the same atoms but for hydrogen."""
    if formula is None or structure is None:
        return False
    return {symbol: n for symbol, n in formula.atoms if symbol != "H"} == structure.skeleton


def _same_substance(molecule: Molecule, structure: Structure | None) -> bool:
    """Whether they differ by protons at most. So the radical OH is not water, though hydroxide is."""
    if not (molecule.formula and structure and _same_skeleton(molecule.formula, structure)):
        return False
    if not (composition := formula_from_smiles(structure.smiles)):
        return False
    hydrogens, written = molecule.formula.count("H"), composition[0].count("H")
    neutral = written - (composition[1] or 0)
    if molecule.charge is not None:
        return hydrogens - molecule.charge == neutral
    return min(written, neutral) <= hydrogens <= max(written, neutral)


def _refutes(formula: Formula | None, structure: Structure | None) -> bool:
    """Whether both are whole, with no R for an unknown rest, and neither's carbons are the other's units."""
    if not (formula and structure):
        return False
    if not structure.is_whole or any(symbol not in NAMES for symbol, _ in formula.atoms):
        return False
    few, many = sorted((formula.count("C"), structure.skeleton.get("C", 0)))
    return few != many and (few < 5 or many % few != 0)
