"""Formulas read from molecules' names, where the reactions bear them out."""

import re
from dataclasses import replace
from functools import partial

from explorer.model.formula import Formula
from explorer.model.formula_names import Composition, formula_from_name
from explorer.model.network import Molecule, Network
from explorer.model.smiles import formula_from_smiles
from explorer.reactons.closing.balance import gain

_ENERGY = re.compile(r"photon.*|.* photon|h[vν]|hnu|light|heat|energy", re.IGNORECASE)
_READERS = (formula_from_name, partial(formula_from_name, upper_cased=True), formula_from_smiles)


def is_energy(molecule: Molecule) -> bool:
    """Say whether a molecule's name is that of light or heat."""
    return bool(_ENERGY.fullmatch(molecule.name) or _ENERGY.fullmatch(molecule.stem))


def with_spelled_formulas(network: Network) -> Network:
    """Give molecules with no formula the one that their name spells, if that balances nearly every reaction.

    The reactions that count are those with two sides and such a molecule. Nine in ten must balance in their
    atoms, or all but one of at least five. So in `S -> P`, S is no sulphur.
    """
    blank = {molecule.id: molecule for molecule in network.molecules if molecule.formula is None}
    if not blank:
        return network
    nets = [reaction.net for reaction in network.reactions if reaction.reactants and reaction.products]
    nets = [net for net in nets if not blank.keys().isdisjoint(net)]
    misses = max(len(nets) // 10, len(nets) >= 5)
    given = {m.id: dict(m.formula.atoms) for m in network.molecules if m.formula}
    energy: dict[str, Composition] = {key: (Formula(), 0) for key, m in blank.items() if is_energy(m)}
    for read in _READERS if nets else ():
        readings = {key: found for key, m in blank.items() if (found := read(m.name) or read(m.stem))}
        if not readings:
            continue
        readings |= energy
        atoms = given | {key: dict(formula.atoms) for key, (formula, _) in readings.items()}
        balanced = sum(net.keys() <= atoms.keys() and not gain(net, atoms) for net in nets)
        if len(nets) - balanced <= misses:
            molecules = tuple(_with(m, readings[m.id]) if m.id in readings else m for m in network.molecules)
            return replace(network, molecules=molecules)
    return network


def _with(molecule: Molecule, reading: Composition) -> Molecule:
    formula, charge = reading
    return replace(molecule, formula=formula, charge=charge if molecule.charge is None else molecule.charge)
