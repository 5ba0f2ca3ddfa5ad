"""The minimal basis: the reactons with the least total count.

Linear independence is a matroid, so a basis is lightest if each member is the lightest law on which some
gauge is not zero, where that gauge is zero on the members before it (de Pina's rule, known from cycle bases).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from explorer.algebra.coordinates import Frame, express, own_molecules
from explorer.algebra.kernel import kernel
from explorer.algebra.lattice import gather, lattice_basis
from explorer.algebra.solver import Program, Row
from explorer.algebra.vectors import Law, combine, dot, primitive, total, transpose
from explorer.model.progress import report
from explorer.reactons.bases.cone import blocks, is_loose, is_reacton, ray_basis, restrict

NODES = 200
"""The branch-and-bound nodes that one integer program may take."""

WORK = 1_000_000
"""The budget for a whole basis: the entries of the integer programs that are solved, added up."""

LARGEST = 4_000_000
"""A block's laws times its entries. Beyond it, integer programs take minutes and settle few of its laws."""

LOOSE_WORK = (150_000, 1_000_000)
"""The budgets in a loose kernel: for the integer programs, and for the linear ones that give their bounds."""

_PRECISE = 10**7  # beyond this, a solver's tolerances can hide a whole unit of a count
_Weights = dict[int, int]


@dataclass
class _Work:
    """What is left of the two budgets."""

    whole: int
    relaxed: float


def minimal_basis(laws: Sequence[Law], seeds: Sequence[Law] = ()) -> tuple[list[Law], bool]:
    """Turn a kernel into a basis with the least total count, and say whether that is proved.

    `seeds` are reactons to start from, which win ties. The budget counts work and not time, so the result
    is the same on any machine.
    """
    basis: list[Law] = []
    loose = is_loose(laws)
    proved, work = True, _Work(*LOOSE_WORK) if loose else _Work(WORK, math.inf)
    for block in sorted(blocks(laws), key=len):
        if _generate_all(block):
            basis += block
            continue
        rays = ray_basis(block, loose)
        basis += [law for law in rays if not is_reacton(law)]
        known = list(filter(is_reacton, rays))
        held = set().union(*known)
        space = block
        if len(known) < len(block):
            space = restrict(block, ({key: 1} for key in set().union(*block) - held))
        if len(space) < 2 or _generate_all(space):
            basis += space
            continue
        # Nothing in a block of several laws is lighter than a pair, so pairs need no search.
        pairs = [law for law in known if total(law) == 2] if loose else []
        if len(pairs) == len(space):
            basis += pairs
            continue
        search = _Search(space, [seed for seed in seeds if seed.keys() <= held] + known, work, loose)
        basis += search.basis(pairs)
        proved &= search.proved
    return basis, proved


def lightest_among(laws: Sequence[Law], candidates: Sequence[Law]) -> list[Law]:
    """Return the lightest basis of a kernel among `candidates`, with signed laws only where they must be."""
    return _first_basis(laws, sorted(candidates, key=lambda law: total(law) if is_reacton(law) else math.inf))


def _first_basis(laws: Sequence[Law], candidates: Sequence[Law]) -> list[Law]:
    frame = Frame(laws)
    return [law for law in candidates if frame.keep(law) is not None]


def _generate_all(laws: Sequence[Law]) -> bool:
    """Say whether every reacton of a kernel is plainly a sum of its laws."""
    return all(is_reacton(law) and law[key] == 1 for law, key in zip(laws, own_molecules(laws), strict=True))


class _Search:
    """The lightest reactons of one block, as whole multiples of a short basis of its lattice."""

    def __init__(self, laws: Sequence[Law], known: Sequence[Law], work: _Work, loose: bool) -> None:
        self._work = work
        self._laws, self._lattice = laws, lattice_basis(laws)
        self._known: list[tuple[int, _Weights]] = []
        self._using: dict[int, list[int]] = defaultdict(list)
        for law, weights in zip(known, express(laws, self._lattice, known), strict=True):
            self._remember(law, {i: int(n) for i, n in weights.items()})
        kinds = {tuple(primitive(row).items()) for row in transpose(self._lattice).values()}
        self._rows: list[Row] = [(dict(row), 0, math.inf) for row in sorted(kinds)]
        self._entries = sum(map(len, kinds))
        self._affordable = loose or len(laws) * self._entries <= LARGEST
        self.proved = all(max(map(abs, law.values())) < _PRECISE for law in self._lattice)
        self._relaxed = self._program([], presolve="off") if self.proved else None

    def basis(self, sure: Sequence[Law]) -> list[Law]:
        """Add to the `sure` reactons one for each gauge in turn, and keep the gauges that are zero on it."""
        settled = express(self._laws, self._lattice, sure) if sure else []
        gauges = dict(enumerate(kernel(settled, range(len(self._lattice)))))
        holders = defaultdict(set, {i: set(row) for i, row in transpose(gauges.values()).items()})
        chosen = list(sure)
        first = 0
        while gauges:
            if self._work.relaxed < 0:
                self.proved = False
                return self._completed(chosen)
            while first not in gauges:
                first += 1
            report(f"Finding the minimal basis: reacton {len(chosen) + 1} of {len(self._lattice)}")
            self._improve(gauges[first])
            _, weights = self._lightest(gauges[first])
            chosen.append(self._law(weights))
            met = sorted(gauges.keys() & set().union(*(holders[i] for i in weights)))
            touched = [gauges[place] for place in met]
            del gauges[met[gather(touched, [int(dot(gauge, weights)) for gauge in touched]) or 0]]
            for place in met:
                for i in gauges.get(place, ()):
                    holders[i].add(place)
        return chosen

    def _completed(self, chosen: Sequence[Law]) -> list[Law]:
        """Complete a basis with the lightest reactons that are known."""
        known = sorted((self._law(weights) for _, weights in self._known), key=total)
        return _first_basis(self._laws, (*chosen, *known))

    def _lightest(self, gauge: _Weights) -> tuple[int, _Weights]:
        places = set().union(*(self._using[i] for i in gauge))
        ordered = (self._known[place] for place in sorted(places, key=lambda p: (self._known[p][0], p)))
        return next(known for known in ordered if dot(*sorted((gauge, known[1]), key=len)))

    def _remember(self, law: Law, weights: _Weights) -> None:
        for i in weights:
            self._using[i].append(len(self._known))
        self._known.append((total(law), weights))

    def _improve(self, gauge: _Weights) -> None:
        """Look for a lighter reacton with a gauge of at least 1 or at most -1, where a bound leaves room."""
        if self._lightest(gauge)[0] <= 2:
            return
        if self._relaxed is None or max(map(abs, gauge.values())) >= _PRECISE:
            self.proved = False
            return
        self._work.relaxed -= 2 * self._entries
        sides = []
        for sign in (1, -1):
            row: Row = ({i: sign * n for i, n in gauge.items()}, 1, math.inf)
            self._relaxed.add_rows([row])
            relaxed = self._relaxed.solve()
            self._relaxed.drop_last_row()
            self._offer(relaxed.values)
            if relaxed.status != "infeasible":
                sides.append((relaxed.objective if relaxed.status == "optimal" else 0, row))
        for bound, row in sorted(sides, key=lambda side: side[0]):
            best, _ = self._lightest(gauge)
            if bound > best - 0.999:
                continue
            if self._work.whole < self._entries or not self._affordable:
                self.proved = False
                continue
            self._work.whole -= self._entries
            found = self._program([row], True, mip_max_nodes=NODES, objective_bound=best - 0.5).solve()
            self._offer(found.values)
            reached = found.status == "optimal" and self._lightest(gauge)[0] < found.objective + 0.5
            self.proved &= reached or found.status == "infeasible"

    def _program(self, further: Sequence[Row], whole: bool = False, **options: float | str) -> Program:
        size = len(self._lattice)
        costs = [total(law) for law in self._lattice]
        integers = range(size if whole else 0)
        return Program(costs, [(-math.inf, math.inf)] * size, [*self._rows, *further], integers, **options)

    def _offer(self, values: Sequence[float]) -> None:
        """Round a solver's answer, and remember it if it is, exactly, a reacton."""
        weights = primitive({i: round(value) for i, value in enumerate(values) if value})
        law = self._law(weights)
        if law and is_reacton(law):
            self._remember(law, weights)

    def _law(self, weights: _Weights) -> Law:
        return combine((n, self._lattice[i]) for i, n in weights.items())
