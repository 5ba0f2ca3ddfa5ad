"""Lehmann's algorithm for the net pathways of a state (J. Atmos. Chem. 47, 2004).

Every reaction starts as a pathway. The inner molecules are then taken one at a time. Each pathway that makes
one is joined to each that uses it, in proportion to their rates, and the result is split into elementary
pathways. What an inner molecule gains or loses on the whole is one more reaction, which is not shown.

Pairs that matter less than a floor are dropped into a remainder. That keeps what it makes and uses, so that
later proportions stay true, and what it holds of the quantity in question is unexplained.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.algebra.vectors import combine, primitive
from explorer.dynamics.elementary import Counts, elementary_parts
from explorer.model.numbers import Number, exact

_FEW = 200  # none is dropped where there are no more pathways than this, or they do not multiply
_STAKE = 0.02  # the share with which a molecule is credited that no pathway in question has reached
_SWEEPS = 12
_DISTANT = 1e-3  # the least share of the effect that hangs on all of a molecule, as biomass does on cobalt


@dataclass(eq=False, slots=True)
class ReactionChain:
    """A pathway while it is built. Each run `counts` towards the question by its `effect`, or against it."""

    counts: Counts
    net: Mapping[str, Number]
    effect: Number
    rate: float


class _Party(NamedTuple):
    """A pathway that makes or uses an `amount` of a molecule, each unit of which matters by its `weight`."""

    chain: ReactionChain
    amount: float
    weight: float


class Junction(NamedTuple):
    """The makers and users of a molecule that are joined, with the amounts, and the rates dropped."""

    molecule: str
    pairs: list[tuple[ReactionChain, ReactionChain, float]]
    dropped: list[tuple[ReactionChain, float]]

    @property
    def spill(self) -> float:
        """What it leaves unexplained."""
        return sum(rate * chain.effect for chain, rate in self.dropped if chain.effect > 0)


def explained(chains: Iterable[ReactionChain]) -> float:
    """Return what some chains hold of the quantity in question."""
    return sum(chain.rate * chain.effect for chain in chains if chain.effect > 0)


class Pool:
    """The pathways of some reactions, given as `columns` that run at positive `rates` and have `effects`.

    Only the `candidates` can be joined at, and each must balance. `work` counts the entries handled.
    """

    def __init__(
        self,
        columns: Sequence[Mapping[str, Number]],
        rates: Sequence[float],
        effects: Sequence[Number],
        candidates: Collection[str],
    ) -> None:
        self._columns = [{m: n for m, n in column.items() if m in candidates} for column in columns]
        self._effects = effects
        self._balanced: list[dict[str, Number]] = [{} for _ in columns]
        self._reactions_at: dict[str, list[int]] = defaultdict(list)
        self.chains: dict[frozenset[int], ReactionChain] = {}
        self._at: dict[str, dict[ReactionChain, None]] = {molecule: {} for molecule in candidates}
        self._rest: dict[tuple[str, bool], float] = defaultdict(float)
        self.explained, self.unexplained, self.work = 0.0, 0.0, 0
        self.spilled: dict[str, float] = {}
        for index, column in enumerate(self._columns):
            self._add(ReactionChain({index: 1}, column, effects[index], rates[index]))
            for molecule in column:
                self._reactions_at[molecule].append(index)
        self._worth = _worth(self._columns, rates, effects)

    def cost_at(self, molecule: str) -> float:
        """Return by how many the pathways would grow at a molecule, over the share that is at stake there."""
        chains = self._at[molecule]
        makers = sum([chain.net[molecule] > 0 for chain in chains])
        self.work += len(chains)
        stake = explained(chains) / self.explained if self.explained > 0 else 0.0
        return ((makers - 1) * (len(chains) - makers - 1) - 1) / (stake + _STAKE)

    def at(self, molecule: str) -> Collection[ReactionChain]:
        """Return the pathways that make or use a molecule."""
        return self._at[molecule].keys()

    def pairings(self, molecule: str, floor: float, most: int) -> Iterator[Junction]:
        """Yield ever finer pairings at a molecule, from the pairs that matter by more than `floor`.

        None has over `most` pairs: the first has a higher floor if need be.
        """
        makers, users = self._ends(molecule, True), self._ends(molecule, False)
        whole = max(
            sum(end.amount for end in ends) + self._rest[molecule, side]
            for ends, side in ((makers, True), (users, False))
        )
        if len(makers) * len(users) <= max(_FEW - len(self.chains), len(makers) + len(users)):
            floor = 0.0
        while (partners := _partners(makers, users, floor * whole, most)) is None:
            floor = max(2 * floor, 1e-12 * self.explained, 1e-300)
        while partners is not None:
            pairs = [
                (maker.chain, user.chain, maker.amount / whole * user.amount)
                for maker, some in zip(makers, partners, strict=True)
                for user in some
            ]
            taken = dict.fromkeys(self._at[molecule], 0.0)
            for maker, user, amount in pairs:
                taken[maker] += amount
                taken[user] += amount
            self.work += len(pairs) + len(taken)
            left = ((end.chain, 1 - taken[end.chain] / end.amount) for end in makers + users if end.amount)
            yield Junction(molecule, pairs, [(c, c.rate * part) for c, part in left if part > 1e-12])
            floor /= 3
            every = len(pairs) == len(makers) * len(users) or not floor
            partners = None if every else _partners(makers, users, floor * whole, most)

    def joined(self, pairing: Junction) -> list[ReactionChain]:
        """Return the elementary pathways that a pairing makes. Nothing changes yet."""
        molecule = pairing.molecule
        self._balance(molecule, True)
        new = [chain for pair in pairing.pairs for chain in self._joined(molecule, *pair)]
        self._balance(molecule, False)
        return new

    def commit(self, pairing: Junction, new: Iterable[ReactionChain]) -> None:
        """Put the `new` pathways of a pairing in the place of those at its molecule."""
        self._balance(pairing.molecule, True)
        self.explained -= explained(self.at(pairing.molecule))
        for chain in [*self.at(pairing.molecule)]:
            del self.chains[frozenset(chain.counts)]
            for molecule in chain.net:
                del self._at[molecule][chain]
        for chain in new:
            self._add(chain)
        for chain, rate in pairing.dropped:
            for molecule, n in chain.net.items():
                self._rest[molecule, n > 0] += rate * abs(float(n))
        self.spilled[pairing.molecule] = pairing.spill
        self.unexplained += self.spilled[pairing.molecule]

    def _balance(self, molecule: str, balanced: bool) -> None:
        for index in self._reactions_at[molecule]:
            if balanced:
                self._balanced[index][molecule] = self._columns[index][molecule]
            else:
                del self._balanced[index][molecule]

    def _add(self, chain: ReactionChain) -> None:
        """An elementary pathway is known by its reactions alone."""
        self.explained += explained([chain])
        if (known := self.chains.setdefault(frozenset(chain.counts), chain)) is not chain:
            known.rate += chain.rate
            return
        for molecule in chain.net:
            self._at[molecule][chain] = None

    def _ends(self, molecule: str, making: bool) -> list[_Party]:
        ends = []
        for chain in self._at[molecule]:
            if (chain.net[molecule] > 0) == making:
                own = abs(float(chain.net[molecule]))
                others = [
                    abs(float(n)) * self._worth[m, n > 0] for m, n in chain.net.items() if m != molecule
                ]
                ends.append(_Party(chain, chain.rate * own, max([abs(float(chain.effect)), *others]) / own))
                self.work += len(chain.net)
        return ends

    def _joined(
        self, molecule: str, maker: ReactionChain, user: ReactionChain, amount: float
    ) -> list[ReactionChain]:
        """The elementary pathways by which an `amount` of a molecule goes from a maker to a user."""
        times = primitive({0: -user.net[molecule], 1: maker.net[molecule]})
        counts = combine([(times[0], maker.counts), (times[1], user.counts)])
        rate = amount / (times[0] * maker.net[molecule])
        self.work += 10 + len(counts)
        shared = {m for i in maker.counts for m in self._balanced[i]}.intersection(
            [m for i in user.counts for m in self._balanced[i]]
        )
        if len(shared) == 1:  # they meet nowhere else, so neither can do without the other
            net = combine([(times[0], maker.net), (times[1], user.net)])
            return [ReactionChain(counts, net, times[0] * maker.effect + times[1] * user.effect, rate)]
        parts = elementary_parts(counts, self._balanced)
        self.work += 4 * len(counts) * len(parts) ** 2
        return [self._chain(part, rate * weight) for weight, part in parts]

    def _chain(self, counts: Counts, rate: float) -> ReactionChain:
        if known := self.chains.get(frozenset(counts)):
            return ReactionChain(known.counts, known.net, known.effect, rate)
        net = combine([(n, self._columns[i]) for i, n in counts.items()])
        return ReactionChain(counts, net, exact(sum([n * self._effects[i] for i, n in counts.items()])), rate)


def _partners(
    makers: list[_Party], users: list[_Party], floor: float, most: int
) -> list[list[_Party]] | None:
    """For each maker, the users with which its amount times theirs, times the greater weight, is enough."""
    by_amount = sorted(users, key=lambda end: -end.amount)
    by_worth = sorted(users, key=lambda end: -end.amount * end.weight)
    partners = []
    for maker in makers:
        ours = bisect_right(by_amount, -floor, key=lambda end: -end.amount * maker.amount * maker.weight)
        theirs = bisect_right(by_worth, -floor, key=lambda end: -end.amount * end.weight * maker.amount)
        partners.append(list(dict.fromkeys(by_amount[:ours] + by_worth[:theirs])))
        if (most := most - len(partners[-1])) < 0:
            return None
    return partners


def _worth(
    columns: Sequence[Mapping[str, Number]], rates: Sequence[float], effects: Sequence[Number]
) -> dict[tuple[str, bool], float]:
    """Estimate the effect that a unit of each molecule is joined to, once it is made (True) or to be used.

    It is the mean over the reactions on the other side, each of which is worth its own effect or what its
    other molecules are. The estimate only steers what is dropped: a wrong one leaves more unexplained.
    """
    sides = [[((m, n > 0), abs(float(n))) for m, n in column.items()] for column in columns]
    turnover: dict[tuple[str, bool], float] = defaultdict(float)
    for terms, rate in zip(sides, rates, strict=True):
        for side, n in terms:
            turnover[side] += rate * n
    worth: dict[tuple[str, bool], float] = defaultdict(float)
    for _ in range(_SWEEPS):
        met: dict[tuple[str, bool], float] = defaultdict(float)
        for terms, rate, effect in zip(sides, rates, effects, strict=True):
            best, second = sorted([n * worth[side] for side, n in terms] + [0.0, 0.0])[:-3:-1]
            for side, n in terms:
                others = second if n * worth[side] == best else best
                met[side[0], not side[1]] += rate * max(abs(float(effect)), others) / (turnover[side] or 1.0)
        worth = met
    gross = sum(rate * effect for rate, effect in zip(rates, effects, strict=True) if effect > 0)
    return {
        side: max(min(1.0, worth[side]), _DISTANT * gross / (amount or 1.0))
        for side, amount in turnover.items()
    }
