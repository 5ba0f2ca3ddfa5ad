"""Formulas read from molecules' names, where the reactions bear them out."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from explorer.model.formula import Formula
from explorer.model.formula_names import Composition, formula_from_name
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number
from explorer.model.smiles import formula_from_smiles
from explorer.reactons.closing.balance import gain, is_measured
from explorer.reactons.closing.rounding import unrounded

_ENERGY = re.compile(r"photon.*|.* photon|h[vν]|hnu|light|heat|energy", re.IGNORECASE)
_INDEXED = re.compile(r"([A-Z][a-z]?)(\d+)")
_EXCITED = re.compile(r"(.+?)_?(?:\(\w+\)|[1-4][SPD]|[SVAD]|[a-z]+)")
_READERS = (formula_from_name, partial(formula_from_name, upper_cased=True), formula_from_smiles)


def is_energy(molecule: Molecule) -> bool:
    """Say whether a molecule's name is that of light or heat."""
    return bool(_ENERGY.fullmatch(molecule.name) or _ENERGY.fullmatch(molecule.stem))


def with_spelled_formulas(network: Network) -> Network:
    """Give molecules with no formula the one that their name spells, if that balances nearly every reaction.

    The reactions that count are those with two sides and such a molecule. Nine in ten must balance in their
    atoms, or all but one of at least five. So in `S -> P`, S is no sulphur. A few odd names, such as PROD,
    stay without a formula, and their reactions do not count.
    """
    blank = {molecule.id: molecule for molecule in network.molecules if molecule.formula is None}
    if not blank:
        return network
    nets = [reaction.net for reaction in network.reactions if reaction.reactants and reaction.products]
    nets = [net for net in nets if not blank.keys().isdisjoint(net)]
    given = {m.id: dict(m.formula.atoms) for m in network.molecules if m.formula}
    energy: dict[str, Composition] = {key: (Formula(), 0) for key, m in blank.items() if is_energy(m)}
    changing = {key for net in nets for key in net if key in blank}
    indexed = _indexed(blank.values())
    best: tuple[int, dict[str, Composition]] = (0, {})
    for read in _READERS if nets else ():
        readings = {
            key: found
            for key, m in blank.items()
            if key not in indexed and (found := read(m.name) or read(m.stem))
        }
        if not readings or not (given or read is formula_from_smiles or _is_chemistry(readings.values())):
            continue
        trial = _Trial(nets, given, readings | energy)
        if len(nets) - trial.balanced <= _misses(len(nets)):
            trial.mend(blank, 0)
            best = (trial.balanced, trial.readings)
            break
        spare = max(1, len(changing) // 4) - len(changing - trial.readings.keys())
        if spare >= 0:
            trial.mend(blank, spare)
            enough = trial.balanced >= max(2, len(nets) / 3, best[0] + 1)
            if enough and len(trial.failing) <= _misses(trial.balanced + len(trial.failing)):
                best = (trial.balanced, trial.readings)
    molecules = tuple(_with(m, best[1][m.id]) if m.id in best[1] else m for m in network.molecules)
    return replace(network, molecules=molecules) if best[1] else network


def _misses(reactions: int) -> int:
    return max(reactions // 10, reactions >= 5)


def _indexed(molecules: Collection[Molecule]) -> set[str]:
    """The ids of S1, S2, S3 and the like. Nobody writes a formula with a lone count of 0 or 1."""
    found = {
        m.id: parts for m in molecules if (parts := _INDEXED.fullmatch(m.name) or _INDEXED.fullmatch(m.stem))
    }
    letters = {parts[1] for parts in found.values() if parts[2] in ("0", "1")}
    return {key for key, parts in found.items() if parts[1] in letters}


def _is_chemistry(readings: Collection[Composition]) -> bool:
    """Whether names show more than a modeller's letters do, which balance too, as in `K + S -> KS`."""
    atoms = {atom for formula, _ in readings for atom, _ in formula.atoms}
    rich = any(charge or sum(n > 1 for _, n in formula.atoms) > 1 for formula, charge in readings)
    common = any(atom in ("H", "O") or len(atom) > 1 for atom in atoms)
    return rich or common or atoms <= {"C", "N"} or atoms in ({"F"}, {"I"})


def _balances(net: Mapping[str, Number], atoms: Mapping[str, Mapping[str, Number]]) -> bool:
    """Whether a net change keeps its atoms, exactly or but for the rounding of its coefficients."""
    if not gain(net, atoms):
        return True
    if not any(map(is_measured, net.values())):
        return False
    used, made = ({key: sign * n for key, n in net.items() if sign * n > 0} for sign in (-1, 1))
    mended = unrounded(Reaction("", "", used, made), {key: dict(atoms[key]) for key in net})
    return mended is not None and not gain(mended.net, atoms)


class _Trial:
    """Readings of names, with the reactions that they balance and those that they fail."""

    def __init__(
        self,
        nets: list[dict[str, Number]],
        given: Mapping[str, Mapping[str, Number]],
        readings: dict[str, Composition],
    ) -> None:
        self.readings = readings
        self._atoms = {**given, **{key: dict(formula.atoms) for key, (formula, _) in readings.items()}}
        self._proven: set[str] = set()
        self.balanced = 0
        self.failing: list[dict[str, Number]] = []
        self._judge([net for net in nets if net.keys() <= self._atoms.keys()])

    def _judge(self, nets: list[dict[str, Number]]) -> None:
        self.failing = []
        for net in nets:
            if not _balances(net, self._atoms):
                self.failing.append(net)
            else:
                self.balanced += 1
                self._proven.update(net)

    def mend(self, molecules: Mapping[str, Molecule], spare: int) -> None:
        """Read each name that balances nothing less a mark of its state, or drop up to `spare` such."""
        blamed = Counter(key for net in self.failing for key in net if key in self.readings)
        suspects = [key for key, _ in blamed.most_common(200) if key not in self._proven]
        for key in suspects:
            own = [net for net in self.failing if key in net]
            bare = _EXCITED.fullmatch(molecules[key].name)
            if own[1:] and bare and (reading := formula_from_name(bare[1])):
                atoms = self._atoms | {key: dict(reading[0].atoms)}
                if not any(gain(net, atoms) for net in own):
                    self._atoms, self.readings[key] = atoms, reading
                    self._judge(self.failing)
        for key in sorted(suspects, key=lambda key: (-blamed[key], -len(self.readings[key][0].atoms))):
            failures = sum(key in net for net in self.failing)
            wordlike = len(self.readings[key][0].atoms) > 2 and molecules[key].name.isalpha()
            if spare and key not in self._proven and failures > (0 if wordlike else 1):
                spare -= 1
                del self.readings[key]
                self.failing = [net for net in self.failing if key not in net]
        self._drop_acronyms(molecules)

    def _drop_acronyms(self, molecules: Mapping[str, Molecule]) -> None:
        """Forget VOC and ISOP, which no reaction tests and which alone hold vanadium or iodine."""
        tested = self._proven.union(*self.failing)
        usual = {atom for key in tested for atom in self._atoms[key]}.union("CHNOS")
        for key in self.readings.keys() - tested:
            if re.fullmatch("[A-Z]{3,}", molecules[key].name) and not usual.issuperset(self._atoms[key]):
                del self.readings[key]


def _with(molecule: Molecule, reading: Composition) -> Molecule:
    formula, charge = reading
    charge_known = molecule.charge is not None
    return replace(
        molecule, formula=formula, charge=molecule.charge if charge_known else charge, formula_origin="name"
    )
