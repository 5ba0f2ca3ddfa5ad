"""Molecules whose formula or charge is the likely cause of several unbalanced reactions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from explorer.algebra.vectors import combine, quotient
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Reaction
from explorer.model.numbers import Number, exact
from explorer.reactons.closing.balance import gain

_CHARGE = "+"
_FEWEST = 3
_MOST = 5

_Change = tuple[str, tuple[tuple[str, Number], ...]]  # a substance, and what is added to it


@dataclass(frozen=True, slots=True)
class Suspect:
    """A substance, in all its compartments, with the formula and charge that most reactions speak for.

    These would balance `mended` reactions, and put `broken` ones out of balance.
    """

    molecules: tuple[str, ...]
    formula: Formula
    charge: Number | None
    mended: int
    broken: int


def find_suspects(reactions: Iterable[Reaction], molecules: Mapping[str, Molecule]) -> tuple[Suspect, ...]:
    """Find the single corrections that balance at least three reactions, and break under a third as many.

    Each is reckoned with those before it made.
    """
    kinds: dict[tuple[str, Formula, Number | None], list[str]] = {}
    for molecule in molecules.values():
        if molecule.formula:
            kinds.setdefault((molecule.stem, molecule.formula, molecule.charge), []).append(molecule.id)
    members = {min(keys): tuple(sorted(keys)) for keys in kinds.values()}
    substance = {key: {leader: 1} for leader, keys in members.items() for key in keys}
    contents = {
        min(keys): {**dict(formula.atoms), _CHARGE: charge or 0}
        for (_, formula, charge), keys in kinds.items()
    }
    contents = {key: {symbol: n for symbol, n in held.items() if n} for key, held in contents.items()}
    nets = [
        gain(net, substance) for reaction in reactions if (net := reaction.net).keys() <= substance.keys()
    ]
    charged = [all(molecules[key].charge is not None for key in net) for net in nets]
    suspects: list[Suspect] = []
    while len(suspects) < _MOST:
        gains = [
            {symbol: n for symbol, n in gain(net, contents).items() if known or symbol != _CHARGE}
            for net, known in zip(nets, charged, strict=True)
        ]
        sound = Counter(key for net, gained in zip(nets, gains, strict=True) if not gained for key in net)
        votes = Counter(
            change for net, gained in zip(nets, gains, strict=True) for change in _changes(net, gained)
        )
        for (key, change), mended in sorted(
            votes.items(), key=lambda vote: (sound[vote[0][0]] - vote[1], vote[0])
        ):
            held = combine([(1, contents[key]), (1, dict(change))])
            atoms = {symbol: n for symbol, n in held.items() if symbol != _CHARGE}
            if mended >= _FEWEST and mended > 3 * sound[key] and min(atoms.values(), default=0) > 0:
                charge = None if molecules[key].charge is None else exact(held.get(_CHARGE, 0))
                suspects.append(Suspect(members[key], Formula.of(atoms), charge, mended, sound[key]))
                contents[key] = held
                break
        else:
            break
    return tuple(suspects)


def _changes(net: Mapping[str, Number], gained: Mapping[str, Number]) -> Iterator[_Change]:
    """Yield each whole change to one substance that would balance a reaction."""
    for key, coefficient in net.items() if gained else ():
        change = tuple(sorted((symbol, quotient(-n, coefficient)) for symbol, n in gained.items()))
        if all(n.denominator == 1 for _, n in change):
            yield key, change
