"""Closed reactions that together create or destroy mass, and which to open to mend that.

By Stiemke's lemma, either positive masses balance a set of reactions, or some sum of them makes molecules
and uses none. So a set of reactions mends all leaks exactly if it meets every set that shows one.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from explorer.model.network import equation
from explorer.model.numbers import Number, exact
from explorer.model.progress import report
from explorer.reactons.closing import Closure
from explorer.reactons.hitting import irreducible, smallest
from explorer.reactons.kernel import kernel
from explorer.reactons.solver import Program, Row
from explorer.reactons.spelling import is_energy
from explorer.reactons.vectors import combine, primitive, transpose

WORK = 1_000_000
"""The budget of a search: the linear programs that it solves, times their entries."""

_MOST_CALLS = 1500
_NOISE = 1e-9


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


class LeakSearch:
    """Finds the leaks through which the `leaking` molecules lose their mass; `ignored` ones need none."""

    def __init__(self, closure: Closure, leaking: Collection[str], ignored: Collection[str]) -> None:
        self._closure = closure
        self._leaking = leaking
        nets = {
            key: {m: n for m, n in net.items() if m not in ignored} for key, net in closure.closed.items()
        }
        self._keys = sorted(
            (key for key, net in nets.items() if net), key=lambda key: (sorted(nets[key].items()), key)
        )
        self._nets = [dict(sorted(nets[key].items())) for key in self._keys]
        self._rows = dict(sorted(transpose(self._nets).items()))
        self._all = set(range(len(self._keys)))
        self._calls = min(_MOST_CALLS, WORK // (1 + sum(map(len, self._nets))))

    def first(self) -> Leak | None:
        """Return a leak of as few reactions as a brief search finds, or None if the solver finds none."""
        return self._leak(self._all, self._calls // 4)

    def all(self) -> tuple[tuple[Leak, ...], bool]:
        """Return a leak for each of the fewest reactions that mend them all, and whether that is proved.

        Of reactions that would do equally well, the last in the file is named, as the likeliest addition.
        """
        report("Finding the fewest reactions to open")
        mends = irreducible(self._mending.within(self._all) or set(), self._mending.within)
        mends, fewest = smallest(self._all, mends, self._mending.within, self._showing.within, self._calls)
        position = {key: i for i, key in enumerate(self._closure.closed)}
        for mend in sorted(mends):
            choice = max(self._equals(mend, mends), key=lambda i: position[self._keys[i]])
            mends = mends - {mend} | {choice}
        leaks = []
        for count, mend in enumerate(sorted(mends, key=lambda i: position[self._keys[i]]), 1):
            report(f"Explaining leak {count} of {len(mends)}")
            if leak := self._leak(self._all - mends | {mend}, self._calls // len(mends)):
                others = sorted(
                    (self._keys[i] for i in self._equals(mend, mends) - {mend}), key=position.__getitem__
                )
                leaks.append(Leak(leak.reactions, leak.net, leak.smallest, self._keys[mend], tuple(others)))
        return tuple(leaks), fewest

    def _equals(self, mend: int, mends: set[int]) -> set[int]:
        """Return the reactions that could be opened in place of one of `mends`: those in all of its leaks."""
        closed = self._all - mends | {mend}
        equals = self._showing.within(closed) or {mend}
        for other in sorted(equals - {mend}):
            if other in equals:
                equals &= self._showing.within(closed - {other}) or equals
        return equals

    def _leak(self, closed: set[int], calls: int) -> Leak | None:
        shown = self._showing.within(closed)
        if not shown:
            return None

        def blocker(allowed: set[int]) -> set[int] | None:
            found = self._mending.within(allowed, free=self._all - closed)
            return found and found & closed

        shown, proved = smallest(
            closed, irreducible(shown, self._showing.within), self._showing.within, blocker, calls
        )
        weights = self._exact(self._showing.values(shown) or {})
        if weights is None:
            return None
        sign = 1 if 2 * sum(n > 0 for n in weights.values()) >= len(weights) else -1
        signed = {self._keys[i]: sign * n for i, n in weights.items()}
        reactions = {key: signed[key] for key in self._closure.closed if key in signed}
        net = combine((n, self._closure.closed[key]) for key, n in reactions.items())
        return Leak(reactions, {key: exact(n) for key, n in sorted(net.items())}, proved)

    def _exact(self, values: Mapping[int, float]) -> dict[int, int] | None:
        """Rebuild a solver's leak from the molecules that it leaves unchanged, and check it exactly."""
        unchanged = []
        for key in sorted(set().union(*(self._nets[i] for i in values))):
            terms = [float(n) * values[i] for i, n in self._rows[key].items() if i in values]
            if abs(sum(terms)) <= 1e-7 * sum(map(abs, terms)):
                unchanged.append(self._rows[key])
        for weights in kernel(unchanged, sorted(values)):
            signs = {n > 0 for n in combine((n, self._nets[i]) for i, n in weights.items()).values()}
            if len(signs) == 1:
                return primitive({i: n if True in signs else -n for i, n in weights.items()})
        return None

    @cached_property
    def _showing(self) -> "_Choice":
        """Multiples of reactions that use no molecule, and make some that leak."""
        size = len(self._nets)
        made = combine((1, row) for key, row in self._rows.items() if key in self._leaking)
        rows: list[Row] = [
            (_both_ways(row, size), 0, math.inf if key in self._leaking else 0)
            for key, row in self._rows.items()
        ]
        rows.append((_both_ways(made, size), 1, math.inf))
        return _Choice(size, 0, rows)

    @cached_property
    def _mending(self) -> "_Choice":
        """Masses of at least 1, and the mass that each reaction then gains."""
        size = len(self._nets)
        index = {key: 2 * size + i for i, key in enumerate(self._rows)}
        rows: list[Row] = [
            (_both_ways({i: 1}, size) | {index[key]: float(n) for key, n in net.items()}, 0, 0)
            for i, net in enumerate(self._nets)
        ]
        return _Choice(size, len(index), rows)


def _both_ways(row: Mapping[int, Number], size: int) -> dict[int, float]:
    return {i + shift: sign * float(n) for i, n in row.items() for shift, sign in ((0, 1), (size, -1))}


class _Choice:
    """A linear program with a signed value for each reaction, of which as few as may be are not zero.

    The variables are the values' positive parts, their negative parts, and `masses` that are at least 1.
    """

    def __init__(self, size: int, masses: int, rows: list[Row]) -> None:
        self._size = size
        self._allowed, self._free = set(range(size)), set[int]()
        bounds = [(0, math.inf)] * (2 * size) + [(1, math.inf)] * masses
        self._program = Program([1] * (2 * size) + [0] * masses, bounds, rows, presolve="off")

    def values(self, allowed: set[int], free: set[int] | None = None) -> dict[int, float] | None:
        """Solve with only `allowed` and `free` values other than zero; the `free` ones cost nothing."""
        size, free = self._size, free or set()
        allowed = allowed | free
        for changed, limit in ((allowed - self._allowed, math.inf), (self._allowed - allowed, 0)):
            self._program.set_bounds([i + shift for i in changed for shift in (0, size)], 0, limit)
        self._program.set_costs(
            {i + shift: i not in free for i in sorted(free ^ self._free) for shift in (0, size)}
        )
        self._allowed, self._free = allowed, free
        solution = self._program.solve()
        if solution.status != "optimal":
            return None
        signed = {i: solution.values[i] - solution.values[i + size] for i in sorted(allowed)}
        return {i: value for i, value in signed.items() if abs(value) > _NOISE}

    def within(self, allowed: set[int], free: set[int] | None = None) -> set[int] | None:
        """Return the reactions that a solution uses."""
        values = self.values(allowed, free)
        return None if values is None else set(values)
