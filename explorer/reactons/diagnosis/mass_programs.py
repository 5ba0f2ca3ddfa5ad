"""The two sides of Stiemke's lemma, as linear programs over numbered reactions.

Either positive masses balance a set of reactions, or some sum of them makes molecules and uses none.
"""

import math
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence

from explorer.algebra.coordinates import own_molecules
from explorer.algebra.kernel import kernel
from explorer.algebra.solver import Program, Row
from explorer.algebra.vectors import combine, quotient, transpose
from explorer.model.numbers import Number
from explorer.reactons.closing.unknown_contents import Net

_NOISE = 1e-9
_MANY = 2000  # reactions, from which an interior-point method is the faster


class Sums:
    """Sums of reactions that make some of the `leaking` molecules, and change no others."""

    def __init__(self, nets: Sequence[Net], leaking: Collection[str]) -> None:
        self._nets, self._leaking = nets, leaking

    def within(self, allowed: set[int]) -> set[int] | None:
        """Return the few of the `allowed` reactions that such a sum takes, or None if there is none."""
        return set(self._least(allowed)) or None

    def exact(self, allowed: set[int]) -> dict[int, int] | None:
        """Return a sum in whole multiples, rebuilt from the molecules that it leaves as they are."""
        values = self._least(allowed)
        chosen = list(values)
        unchanged = []
        for row in transpose(self._nets[i] for i in chosen).values():
            terms = [float(n) * values[chosen[place]] for place, n in row.items()]
            if abs(sum(terms)) <= 1e-7 * sum(map(abs, terms)):
                unchanged.append({chosen[place]: n for place, n in row.items()})
        for weights in kernel(unchanged, chosen):
            signs = {n > 0 for n in combine((n, self._nets[i]) for i, n in weights.items()).values()}
            if len(signs) == 1:
                return {i: n if True in signs else -n for i, n in weights.items()}
        return None

    def _least(self, allowed: set[int]) -> dict[int, float]:
        """Minimise the sum of the multiples' sizes, which leaves most of them zero."""
        chosen, size = sorted(allowed), len(allowed)
        changes = transpose(self._nets[i] for i in chosen)
        made = combine((1, row) for key, row in changes.items() if key in self._leaking)
        if not made:
            return {}
        rows: list[Row] = [
            (_both_ways(row, size), 0, math.inf if key in self._leaking else 0)
            for key, row in changes.items()
        ]
        rows.append((_both_ways(made, size), 1, math.inf))
        solver = "ipm" if size > _MANY else "simplex"
        values = Program([1] * 2 * size, [(0, math.inf)] * 2 * size, rows, solver=solver).solve().values
        return {chosen[place]: value for place, value in _signed(values, size).items()}


class Masses:
    """Masses of at least 1 that balance all reactions but a few of the `candidates`.

    The other reactions are solved exactly beforehand, so the fewer the candidates, the smaller the program.
    """

    def __init__(self, nets: Sequence[Net], candidates: Collection[int]) -> None:
        self._chosen = sorted(candidates)
        size = len(self._chosen)
        laws = kernel((net for i, net in enumerate(nets) if i not in candidates), sorted(set().union(*nets)))
        units = [law[key] for law, key in zip(laws, own_molecules(laws), strict=True)]
        counts = transpose(laws)
        masses = {
            key: {2 * size + i: quotient(n, units[i]) for i, n in row.items()} for key, row in counts.items()
        }
        kinds = {tuple(row.items()) for row in masses.values() if list(row.values()) != [1]}
        rows: list[Row] = [({i: float(n) for i, n in row}, 1, math.inf) for row in sorted(kinds)]
        for place, i in enumerate(self._chosen):
            gained = combine((n, masses.get(key, {})) for key, n in nets[i].items())
            rows.append((_both_ways({place: 1}, size) | {j: float(n) for j, n in gained.items()}, 0, 0))
        bounds = [(0, math.inf)] * 2 * size + [(1, math.inf)] * len(laws)
        self._program = Program([1] * 2 * size + [0] * len(laws), bounds, rows, presolve="off")
        self._allowed, self._open = set(candidates), set[int]()

    def within(self, allowed: set[int], open: set[int] | None = None) -> set[int] | None:
        """Return few of the `allowed` candidates to leave unbalanced beside `open`, or None if none do."""
        open = open or set()
        allowed = allowed | open
        self._program.set_bounds(self._variables(allowed - self._allowed), 0, math.inf)
        self._program.set_bounds(self._variables(self._allowed - allowed), 0, 0)
        self._program.set_costs(dict.fromkeys(self._variables(open - self._open), 0))
        self._program.set_costs(dict.fromkeys(self._variables(self._open - open), 1))
        self._allowed, self._open = allowed, open
        solution = self._program.solve()
        if solution.status != "optimal":
            return None
        return (
            {self._chosen[place] for place in _signed(solution.values, len(self._chosen))} & allowed
        ) - open

    def _variables(self, reactions: set[int]) -> list[int]:
        places = [bisect_left(self._chosen, i) for i in reactions]
        return places + [place + len(self._chosen) for place in places]


def _both_ways(row: Mapping[int, Number], size: int) -> dict[int, float]:
    """Write a row over signed variables as one over their positive parts, then their negative parts."""
    return {i + shift: sign * float(n) for i, n in row.items() for shift, sign in ((0, 1), (size, -1))}


def _signed(values: Sequence[float], size: int) -> dict[int, float]:
    pairs = zip(values[:size], values[size:], strict=False)
    return {i: up - down for i, (up, down) in enumerate(pairs) if abs(up - down) > _NOISE}
