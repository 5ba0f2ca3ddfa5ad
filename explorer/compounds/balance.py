"""What the reactions' balance says of formulas that a file does not state.

Kinetic models lump pools and leave out cofactors, so one reaction proves little. Each reaction votes, and
water and protons, which are left out most often, have no say in who wins.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction

from explorer.algebra.vectors import combine
from explorer.model.numbers import Number

Atoms = dict[str, Number]
"""The atoms of a molecule's neutral form."""

Net = Mapping[str, Number]

_MOST_AT_ONCE = 200  # unknown molecules that are solved for together, in exact arithmetic


def heavy(atoms: Mapping[str, Number]) -> Atoms:
    """Return `atoms` without hydrogen and oxygen."""
    return {symbol: n for symbol, n in atoms.items() if symbol not in ("H", "O")}


def gained(net: Net, known: Mapping[str, Atoms]) -> Atoms:
    """Return what the products of `net` hold beyond its reactants, as far as they are `known`."""
    return combine((n, known[key]) for key, n in net.items() if key in known)


def implied(key: str, nets: Iterable[Net], known: Mapping[str, Atoms]) -> list[Atoms]:
    """Return what the molecule `key` would hold by each of `nets` whose other molecules are all `known`."""
    return [
        combine((-Fraction(n) / net[key], known[other]) for other, n in net.items() if other != key)
        for net in nets
        if all(other in known or other == key for other in net)
    ]


def by_molecule(nets: Iterable[Net]) -> dict[str, list[Net]]:
    """Return the reactions among `nets` that change each molecule."""
    found = defaultdict(list)
    for net in nets:
        for key in net:
            found[key].append(net)
    return found


def settled(nets: Collection[Net], known: Mapping[str, Atoms]) -> dict[str, Atoms]:
    """Return the atoms of the molecules that are not `known`, where the reactions `nets` settle them.

    >>> settled([{"glc": -1, "x": 1, "y": 1}, {"x": -1, "y": 1}], {"glc": {"C": 6}})
    {'x': {'C': 3}, 'y': {'C': 3}}
    """
    atoms, reactions = dict(known), by_molecule(nets)
    waiting = set(reactions) - atoms.keys()
    while True:
        votes = {key: implied(key, reactions[key], atoms) for key in sorted(waiting)}
        found = {key: one for key, some in votes.items() if (one := _elected(some)) is not None}
        if not (found := found or _solved_together(nets, atoms)):
            return {key: atoms[key] for key in sorted(atoms.keys() - known.keys())}
        atoms |= found
        waiting = {other for key in found for net in reactions[key] for other in net} - atoms.keys()


def _elected(votes: list[Atoms]) -> Atoms | None:
    """The formula nearest to all the votes, if most of them have its carbons."""
    possible = [vote for vote in votes if all(n > 0 and n.denominator == 1 for n in heavy(vote).values())]
    carbons = Counter(vote.get("C", 0) for vote in votes)
    possible = [vote for vote in possible if 2 * carbons[vote.get("C", 0)] > len(votes)]
    if not possible:
        return None

    def distance(vote: Atoms) -> tuple[Number, Number, Number]:
        apart = [n for other in votes for n in heavy(combine([(1, vote), (-1, other)])).values()]
        return sum(max(n, -n) for n in apart), -votes.count(vote), -vote.get("O", 0)

    distinct = {tuple(sorted(vote.items())): vote for vote in possible}
    best = min((distinct[key] for key in sorted(distinct)), key=distance)
    whole: Atoms = {symbol: int(n) for symbol, n in best.items() if n >= 1}
    return whole or None  # what holds nothing is a sink or a signal, and no molecule


def _solved_together(nets: Iterable[Net], known: Mapping[str, Atoms]) -> dict[str, Atoms]:
    """Eliminate among the reactions with several unknown molecules. One contradiction in carbon ends it."""
    open_nets = [net for net in nets if not known.keys() >= net.keys()]
    if len({key for net in open_nets for key in net if key not in known}) > _MOST_AT_ONCE:
        return {}
    pivots: dict[str, dict[str, Number]] = {}
    for net in open_nets:
        row = combine([(1, net), *((-net[key], pivots[key]) for key in net if key in pivots)])
        if (pivot := min(row.keys() - known.keys(), default=None)) is None:
            if gained(row, known).get("C"):
                return {}
            continue
        row = combine([(1 / Fraction(row[pivot]), row)])
        pivots = {key: combine([(1, old), (-old.get(pivot, 0), row)]) for key, old in pivots.items()}
        pivots[pivot] = row
    found = {key: _elected(implied(key, [row], known)) for key, row in pivots.items()}
    return {key: atoms for key, atoms in found.items() if atoms is not None}


def units(atoms: Atoms, votes: list[Atoms]) -> Fraction | None:
    """Return the whole multiple or divisor of its carbons on which all the `votes` for `atoms` agree, if any.

    >>> units({"C": 24, "O": 21}, [{"C": 6, "P": 2}])
    Fraction(1, 4)
    """
    carbons = {vote.get("C", 0) for vote in votes}
    if len(carbons) != 1 or not atoms.get("C") or min(carbons) <= 0:
        return None
    factor = Fraction(min(carbons)) / atoms["C"]
    is_whole = all((n * factor).denominator == 1 for n in heavy(atoms).values())
    return factor if factor != 1 and 1 in (factor.numerator, factor.denominator) and is_whole else None
