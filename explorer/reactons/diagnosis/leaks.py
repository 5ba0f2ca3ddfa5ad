"""Closed reactions that together create or destroy mass, and which to open to mend that.

A set of reactions mends all leaks exactly if it meets every set that shows one, and the other way round.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from explorer.algebra.hitting_sets import FEWEST_CALLS, irreducible, smallest
from explorer.algebra.vectors import combine
from explorer.model.network import equation
from explorer.model.numbers import Number, exact
from explorer.model.progress import report
from explorer.reactons.bases.cone import blocks
from explorer.reactons.closing.closure import Closure
from explorer.reactons.closing.spelled_formulas import is_energy
from explorer.reactons.closing.unknown_contents import Net
from explorer.reactons.diagnosis.mass_programs import Masses, Sums

WORK = 400_000
"""The budget of a search: the linear programs that it solves, times their entries."""

EXPLAINED = 2_000_000
"""The budget for showing leaks: for each, the entries of its part of the network, and `_OVERHEAD`."""

_OVERHEAD = 1000
_FEWEST_SHOWN = 30
_MOST_CALLS = 1500
_SMALL = 100  # entries, of a part whose search ends by itself, and soon
_MOST_PRUNED = 1000  # reactions to open, each of which takes a program that holds them all
_READABLE = 50  # a longer leak is not worth a program for each of its reactions


@dataclass(frozen=True)
class Leak:
    """Multiples of closed reactions whose sum, `net`, only makes molecules or only uses them.

    A negative multiple runs backwards. With `smallest`, no fewer reactions are proved to show it.
    Opening `mend` stops it, and so would opening any one of `alternatives` in its place.
    """

    reactions: Mapping[str, int]
    net: Mapping[str, Number]
    smallest: bool
    mend: str = ""
    alternatives: tuple[str, ...] = ()

    @property
    def equation(self) -> str:
        """The sum of the reactions."""
        used = {key: -n for key, n in self.net.items() if n < 0}
        return equation(
            used or {"nothing": 1}, {key: n for key, n in self.net.items() if n > 0} or {"nothing": 1}
        )


def harmless(closure: Closure, massless: Collection[str]) -> set[str]:
    """Return the molecules of `massless` that stand for energy, as a photon does, and so show no leak.

    Such a molecule is named so, or has an empty formula. Or it has no formula, is only used or only made,
    and then only by reactions that otherwise turn molecules with mass into others, and nothing else leaks.
    """
    lacking, molecules = set(massless), closure.network.molecule
    named = {key for key in lacking if is_energy(molecules[key]) or str(molecules[key].formula) == ""}
    signs: dict[str, set[bool]] = {key: set() for key in lacking - named if molecules[key].formula is None}
    for net in closure.closed.values():
        here = (net.keys() & lacking) - named
        beside_matter = len(here) == 1 and len({n > 0 for key, n in net.items() if key not in lacking}) == 2
        for key in here & signs.keys():
            signs[key] |= {net[key] > 0} if beside_matter else {True, False}
    alike = {key for key, seen in signs.items() if len(seen) == 1}
    return lacking if named | alike == lacking else named


class Leaks(NamedTuple):
    """The leaks that are `shown`, the `further` reactions to open, and whether they are the `fewest`."""

    shown: tuple[Leak, ...] = ()
    further: tuple[str, ...] = ()
    fewest: bool = True


def find_leaks(closure: Closure, leaking: Collection[str], ignored: Collection[str]) -> Leaks:
    """Find the fewest reactions that mend all leaks, and a leak for each as far as the budget goes.

    The `leaking` molecules lose their mass, and `ignored` ones need none. Parts of the network that share no
    molecule are searched one by one.
    """
    report("Finding the fewest reactions to open")
    nets = {key: {m: 1 for m in net if m not in ignored} for key, net in closure.closed.items()}
    keys = {id(net): key for key, net in nets.items()}
    parts = [part for part in blocks(list(nets.values())) if any(m in leaking for net in part for m in net)]
    sizes = [sum(map(len, part)) for part in parts]
    calls, left = min(_MOST_CALLS, WORK // (1 + sum(sizes))), EXPLAINED
    shown: list[Leak] = []
    further: list[str] = []
    fewest = True
    for part, size in zip(parts, sizes, strict=True):
        closed = {keys[id(net)]: closure.closed[keys[id(net)]] for net in part}
        most = max(_FEWEST_SHOWN - len(shown), left // (size + _OVERHEAD), 0)
        search = LeakSearch(closed, leaking, ignored)
        found = search.all(max(calls, FEWEST_CALLS) if size < _SMALL else calls, most)
        left -= len(found.shown) * (size + _OVERHEAD)
        shown += found.shown
        further += found.further
        fewest &= found.fewest
    place = {key: i for i, key in enumerate(nets)}
    shown.sort(key=lambda leak: place[leak.mend])
    return Leaks(tuple(shown), tuple(sorted(further, key=place.__getitem__)), fewest)


class LeakSearch:
    """Finds the leaks through which the `leaking` molecules lose their mass; `ignored` ones need none."""

    def __init__(self, closed: Mapping[str, Net], leaking: Collection[str], ignored: Collection[str]) -> None:
        self._closed = closed
        entries = {
            key: sorted((m, n) for m, n in net.items() if m not in ignored)
            for key, net in self._closed.items()
        }
        self._keys = sorted(filter(entries.get, entries), key=lambda key: (entries[key], key))
        nets = [dict(entries[key]) for key in self._keys]
        place = {key: i for i, key in enumerate(self._closed)}
        self._place = [place[key] for key in self._keys]
        self._all = set(range(len(nets)))
        self._nets, self._sums = nets, Sums(nets, leaking)

    def first(self) -> Leak | None:
        """Return a leak of as few reactions as a brief search finds, or None if the solver finds none."""
        return self._leak(self._all, min(_MOST_CALLS, WORK // (1 + sum(map(len, self._nets)))) // 4)

    def all(self, calls: int, most: int) -> Leaks:
        """Find the fewest reactions that mend all leaks within so many `calls`, and show the `most` leaks.

        Of reactions that would do equally well, the last in the file is named, as the likeliest addition.
        """
        mends = self._masses.within(self._all) or set()
        if 1 < len(mends) <= _MOST_PRUNED:
            mends = irreducible(mends, Masses(self._nets, mends).within)
        mends, fewest = smallest(self._all, mends, self._masses.within, self._sums.within, calls)
        further = sorted(mends, key=self._place.__getitem__)[most:]
        shown: dict[int, Leak] = {}
        for count, mend in enumerate(sorted(mends.difference(further)), 1):
            report(f"Explaining leak {count} of {len(mends)}")
            if leak := self._leak(self._all - mends | {mend}, calls // len(mends)):
                shown[mend] = leak
        index = {key: i for i, key in enumerate(self._keys)}
        members = {
            mend: sorted(index[key] for key in leak.reactions if len(leak.reactions) <= _READABLE)
            for mend, leak in shown.items()
        }
        masses = Masses(self._nets, mends.union(*members.values()))
        chosen = {mend: mend for mend in mends}

        def equals(mend: int) -> list[int]:
            rest = set(chosen.values()) - {chosen[mend]}
            found = _each_enough(masses, [i for i in members[mend] if i not in rest], rest)
            return sorted({chosen[mend], *found}, key=self._place.__getitem__)

        for mend in shown:
            chosen[mend] = equals(mend)[-1]
        leaks = []
        for mend in sorted(shown, key=lambda mend: self._place[chosen[mend]]):
            others = tuple(self._keys[i] for i in equals(mend) if i != chosen[mend])
            leaks.append(replace(shown[mend], mend=self._keys[chosen[mend]], alternatives=others))
        whole = len(leaks) + len(further) == len(mends)
        return Leaks(tuple(leaks), tuple(self._keys[i] for i in further), fewest and whole and bool(mends))

    @cached_property
    def _masses(self) -> Masses:
        return Masses(self._nets, self._all)

    def _leak(self, closed: set[int], calls: int) -> Leak | None:
        shown = self._sums.within(closed)
        if not shown:
            return None

        def blocker(allowed: set[int]) -> set[int] | None:
            return self._masses.within(allowed, open=self._all - closed)

        if len(shown) <= _READABLE:
            shown = irreducible(shown, self._sums.within)
        shown, proved = smallest(closed, shown, self._sums.within, blocker, calls)
        weights = self._sums.exact(shown)
        if weights is None:
            return None
        sign = 1 if 2 * sum(n > 0 for n in weights.values()) >= len(weights) else -1
        reactions = {self._keys[i]: sign * weights[i] for i in sorted(weights, key=self._place.__getitem__)}
        net = combine((n, self._closed[key]) for key, n in reactions.items())
        return Leak(reactions, {key: exact(n) for key, n in sorted(net.items())}, proved)


def _each_enough(masses: Masses, reactions: list[int], rest: set[int]) -> list[int]:
    """Return those of `reactions` that each mend every leak once `rest` are open, by halving."""
    if not reactions or masses.within(set(), open=rest.union(reactions)) is None:
        return []
    if len(reactions) == 1:
        return reactions
    half = len(reactions) // 2
    return _each_enough(masses, reactions[:half], rest) + _each_enough(masses, reactions[half:], rest)
