"""What the user's table says of a network's molecules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from explorer.compounds.formulas import USER
from explorer.compounds.table import Structure
from explorer.model.errors import InputError
from explorer.model.formula import Formula
from explorer.model.lookup import loose_id
from explorer.model.network import Molecule, Network
from explorer.model.numbers import Number, show
from explorer.model.smiles import formula_from_smiles
from explorer.model.wording import counted, listing, near


class Row(Protocol):
    """A row of the table, at its `place` in the file. What it does not say is None."""

    @property
    def id(self) -> str: ...
    @property
    def place(self) -> str: ...
    @property
    def name(self) -> str | None: ...
    @property
    def formula(self) -> Formula | None: ...
    @property
    def charge(self) -> Number | None: ...
    @property
    def smiles(self) -> str | None: ...


def with_given(network: Network, rows: Sequence[Row]) -> Network:
    """Return `network` with the names, formulas, charges and structures in `rows`, and warnings of conflicts.

    A row is for the molecule with its id, or else for all that have that id without its compartment, or that
    name. The file's own formula and charge win. Raises InputError if no row fits any molecule.
    """
    ranks: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(4)]
    for m in network.molecules:
        for rank, text in zip(ranks, (m.id, f"M_{m.id}", m.stem, m.name), strict=True):
            rank[text].append(m.id)
    alike = defaultdict(list)
    for m in network.molecules:
        if m.id != m.stem:  # an id with no compartment may be a formula, and Co is not CO
            alike[loose_id(m.id)].append(m.id)
    strange = [row.id for row in rows if not any(row.id in rank for rank in ranks)]
    ranks.append({text: ids for text in strange if len(ids := alike[loose_id(text.removeprefix("M_"))]) == 1})
    chosen = {key: row for rank in reversed(ranks) for row in rows for key in rank.get(row.id, ())}
    unused = [text for text in strange if text not in ranks[-1]]
    matched = listing(f"{text} as {ids[0]}" for text, ids in ranks[-1].items())
    hint = near(unused[0], network.molecule) if unused else ""
    if not chosen:
        raise InputError(
            f"No row of --molecules names a molecule of {network.name}: {listing(unused)}.{hint}"
        )
    conflicts: list[str] = []
    molecules = tuple(
        _with_row(m, chosen[m.id], conflicts) if m.id in chosen else m for m in network.molecules
    )
    warnings = conflicts[:10]
    if conflicts[10:]:
        warnings.append(f"--molecules has {counted(len(conflicts) - 10, 'more conflict')} of this kind.")
    if matched:
        warnings.append(f"Ids of --molecules were matched in spite of their case or punctuation: {matched}.")
    if unused:
        warnings.append(f"Rows of --molecules that name no molecule were skipped: {listing(unused)}.{hint}")
    return replace(network, molecules=molecules, warnings=(*network.warnings, *warnings))


def _with_row(molecule: Molecule, row: Row, conflicts: list[str]) -> Molecule:
    drawn = formula_from_smiles(row.smiles) if row.smiles else None
    formula, charge = row.formula, row.charge
    if formula is None and molecule.formula is None and drawn:
        formula, charge = drawn[0], drawn[1] if charge is None else charge

    def conflict(what: str, theirs: object, own: object) -> None:
        conflicts.append(
            f"{row.place} gives {molecule.id} the {what} {theirs}, and contradicts the network's file, "
            f"whose {own} is kept."
        )

    if molecule.formula is None and formula is not None:
        charge = molecule.charge if charge is None else charge  # a charge with no formula is only a default
        molecule = replace(molecule, formula=formula, charge=charge, formula_origin=USER)
    elif formula is not None and formula != molecule.formula:
        conflict("formula", formula, molecule.formula)
    elif molecule.charge is None:
        molecule = replace(molecule, charge=charge)
    elif charge is not None and charge != molecule.charge:
        conflict("charge", show(charge), show(molecule.charge))

    smiles = row.smiles
    if (
        smiles
        and molecule.formula
        and Structure.of(smiles).skeleton.get("C", 0) != molecule.formula.count("C")
    ):
        conflicts.append(
            f"{row.place} gives {molecule.id} a SMILES that contradicts the carbons of {molecule.formula}, "
            "so it is not used."
        )
        smiles = None
    return replace(molecule, name=row.name or molecule.name, smiles=smiles or molecule.smiles)
