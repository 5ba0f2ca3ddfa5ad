"""The non-negative laws within a kernel, and light ones among them."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from explorer.algebra.coordinates import Frame, own_molecules
from explorer.algebra.kernel import is_plainly_positive, kernel
from explorer.algebra.limits import counts_budget, steps_budget, words
from explorer.algebra.solver import Program
from explorer.algebra.vectors import Law, combine, dot, primitive, quotient, total, transpose
from explorer.model.numbers import Number

LARGEST = 10**12
"""The greatest count that a solver is trusted with."""

_NOISE = 1e-9
_MANY = 100


def is_reacton(law: Law) -> bool:
    """Say whether a law has no negative count."""
    return min(law.values()) > 0


def is_loose(laws: Sequence[Law]) -> bool:
    """Say whether there are many laws, and one for every few molecules: too many for a program each.

    Signalling and assembly networks are like that. Metabolism has a law for every ten molecules.
    """
    return len(laws) > _MANY and 5 * len(laws) > len(set().union(*laws))


def conservation_laws(nets: Collection[Mapping[str, Number]], molecules: Sequence[str]) -> list[Law]:
    """Return a kernel of the reactions' `nets` over `molecules`: if it is loose, one with few signed laws."""
    laws = kernel(nets, molecules)
    if is_loose(laws) and not all(map(is_reacton, laws)):
        return kernel(nets, molecules, signs=True)
    return laws


def without_mass(nets: Collection[Mapping[str, Number]], molecules: Sequence[str]) -> set[str]:
    """Return the `molecules` that no non-negative law of the reactions' `nets` holds."""
    if is_plainly_positive(nets, molecules):
        return set()
    return set(molecules).difference(*filter(is_reacton, ray_basis(conservation_laws(nets, molecules))))


def blocks(laws: Sequence[Law]) -> list[list[Law]]:
    """Split laws into groups that share no molecule."""
    leader = list(range(len(laws)))

    def find(place: int) -> int:
        while leader[place] != place:
            leader[place] = leader[leader[place]]
            place = leader[place]
        return place

    for holders in {tuple(row) for row in transpose(laws).values()}:
        for place in holders[1:]:
            leader[find(place)] = find(holders[0])
    groups: dict[int, list[Law]] = {}
    for place, law in enumerate(laws):
        groups.setdefault(find(place), []).append(law)
    return list(groups.values())


def restrict(laws: Sequence[Law], nets: Iterable[Mapping[str, Number]]) -> list[Law]:
    """Return the part of a kernel that further reactions conserve too, as a kernel."""
    rows = transpose(laws)
    changes = (combine((n, rows[key]) for key, n in primitive(net).items() if key in rows) for net in nets)
    return [
        primitive(combine((n, laws[place]) for place, n in weights.items()))
        for weights in kernel(changes, range(len(laws)))
    ]


class Cone:
    """The non-negative laws of a kernel.

    A linear program proposes rays, as multiples of the kernel's laws. Each is rebuilt in exact numbers, and
    where that fails or the program has none, exact pivoting decides.
    """

    def __init__(self, laws: Sequence[Law]) -> None:
        self._laws = laws
        self._own = own_molecules(laws)
        self._place = {key: place for place, key in enumerate(self._own)}
        self._units = [law[key] for law, key in zip(laws, self._own, strict=True)]
        self._budget = steps_budget(sum(map(len, laws)))

    @cached_property
    def _rows(self) -> dict[str, dict[int, int]]:
        """The molecules whose count could turn negative, one of each kind, with their count in each law."""
        rows = sorted(transpose(self._laws).items())
        kinds = {tuple(row.items()): key for key, row in rows if min(row.values()) < 0}
        return {key: dict(row) for row, key in kinds.items()}

    @cached_property
    def _entries(self) -> int:
        return len(self._laws) + sum(map(len, self._rows.values()))

    @cached_property
    def _program(self) -> Program | None:
        """Minimise the total count, over the counts of the laws' own molecules."""
        if any(max(map(abs, law.values())) > LARGEST for law in self._laws):
            return None
        units = self._units
        return Program(
            [total(law) / unit for law, unit in zip(self._laws, units, strict=True)],
            [(0, math.inf)] * len(units),
            [({i: n / units[i] for i, n in row.items()}, 0, math.inf) for row in self._rows.values()],
            presolve="off",
        )

    def lightest(self, gauge: Mapping[str, Number]) -> Law | None:
        """Return a light extreme ray on which `gauge`, a form over the own molecules, is not 0, if any is."""
        if rays := self._proposals(gauge):
            return min(rays, key=total)
        return next(filter(None, map(self._pivoted, _sides(gauge))), None)

    def lightest_within(self, gauge: Mapping[str, Number], host: Law) -> Law | None:
        """Like `lightest`, among the rays that hold no molecule outside `host`. None proves nothing."""
        if self._program is None:
            return None
        outside = {
            i: sum(n for key, n in law.items() if key not in host) / self._units[i]
            for i, law in enumerate(self._laws)
            if not law.keys() <= host.keys()
        }
        self._program.add_rows([(outside, -math.inf, 0)])
        rays = self._proposals(gauge)
        self._program.drop_last_row()
        return min(rays, key=total, default=None)

    def _proposals(self, gauge: Mapping[str, Number]) -> list[Law]:
        scale = max(max(gauge.values()), -min(gauge.values()))
        return [ray for side in _sides(gauge) if (ray := self._proposed(side, scale)) and dot(gauge, ray)]

    def _proposed(self, gauge: Mapping[str, Number], scale: Number) -> Law | None:
        if self._program is None:
            return None
        self._budget.spend(self._entries)
        self._program.add_rows(
            [({self._place[key]: float(n / scale) for key, n in gauge.items()}, 1, math.inf)]
        )
        values = self._program.solve().values
        self._program.drop_last_row()
        if not values or (largest := max(values)) <= 0:
            return None
        used = {i: value / largest for i, value in enumerate(values) if value > _NOISE * largest}
        return self._rounded(used) or self._from_zeros(used)

    def _rounded(self, used: Mapping[int, float]) -> Law | None:
        rounded = {i: Fraction(value).limit_denominator(1000) for i, value in used.items()}
        if any(abs(rounded[i] - value) > _NOISE for i, value in used.items()):
            return None
        return self._ray(primitive({i: quotient(n, self._units[i]) for i, n in rounded.items()}))

    def _from_zeros(self, used: Mapping[int, float]) -> Law | None:
        zeros = []
        for row in self._rows.values():
            terms = [n / self._units[i] * used[i] for i, n in row.items() if i in used]
            if abs(sum(terms)) <= _NOISE * sum(map(abs, terms)):
                zeros.append(row)
        return next(filter(None, map(self._ray, kernel(zeros, list(used)))), None)

    def _ray(self, weights: Mapping[int, int]) -> Law | None:
        law = primitive(combine((n, self._laws[i]) for i, n in weights.items()))
        return law if law and is_reacton(law) else None

    def _pivoted(self, gauge: Mapping[str, Number]) -> Law | None:
        """Find a ray with a positive gauge, or prove that there is none: the simplex method, by Bland's rule.

        Every non-negative law with a positive gauge is a positive multiple of `ray` plus non-negative
        multiples of `moves`, each of which raises the count of its own molecule from zero. The
        rule ranks molecules by when they were first seen to be negative, so few are ever looked at.
        """
        moves = {key: {i: 1} for i, key in enumerate(self._own)}
        form = primitive({self._place[key]: n * self._units[self._place[key]] for key, n in gauge.items()})
        ray = moves.pop(min(key for key, n in gauge.items() if n > 0))
        moves = {key: _cancelled(move, ray, form) for key, move in moves.items()}
        while (lacking := self._negative(ray)) is not None:
            row = self._watched[lacking]
            raising = next((key for key in self._watched if key in moves and dot(moves[key], row) > 0), None)
            if raising is None:
                return None
            pivot = moves.pop(raising)
            met = sum(len(move) for move in moves.values() if not move.keys().isdisjoint(row))
            self._budget.spend(len(moves) + met * words(max(map(abs, pivot.values()))))
            ray = _cancelled(ray, pivot, row)
            moves = {key: _cancelled(move, pivot, row) for key, move in moves.items()} | {lacking: pivot}
        return self._ray(ray)

    @cached_property
    def _watched(self) -> dict[str, dict[int, int]]:
        order = sorted(range(len(self._laws)), key=lambda i: -len(self._laws[i]))
        return {self._own[i]: {i: self._units[i]} for i in order}

    def _negative(self, weights: Mapping[int, int]) -> str | None:
        """Return the first watched molecule with a negative count, or else watch the most negative one."""
        for key, row in self._watched.items():
            if dot(row, weights) < 0:
                return key
        counts = (
            (Fraction(dot(row, weights), sum(map(abs, row.values()))), key) for key, row in self._rows.items()
        )
        least, key = min(counts, default=(0, ""))
        if least >= 0:
            return None
        self._watched[key] = self._rows[key]
        return key


def _sides(gauge: Mapping[str, Number]) -> list[dict[str, Number]]:
    """Return the gauge and its opposite, but for one that no non-negative counts make positive."""
    sides = [{key: sign * n for key, n in gauge.items()} for sign in (1, -1)]
    return [side for side in sides if max(side.values()) > 0]


def _cancelled(vector: dict[int, int], pivot: dict[int, int], row: Mapping[int, int]) -> dict[int, int]:
    """Add to `vector` the multiple of `pivot` that makes `row` zero on it."""
    if vector.keys().isdisjoint(row) or not (value := int(dot(vector, row))):
        return vector
    return primitive(combine([(int(dot(pivot, row)), vector), (-value, pivot)]))


def fill(frame: Frame, cone: Cone, loose: bool) -> None:
    """Let each signed law of a frame give way to a light ray that the others do not span, if there is one.

    In a `loose` kernel a short sum of members will do, where there is one, and saves a program.
    """
    shortest: dict[str, Law] = {}
    budget = counts_budget(sum(map(len, frame.laws)))

    def note(ray: Law) -> None:
        for key in ray if loose else ():
            if key not in shortest or len(ray) < len(shortest[key]):
                shortest[key] = ray

    for law in filter(is_reacton, frame.laws):
        note(law)
    for place in sorted(range(len(frame.laws)), key=lambda place: len(frame.laws[place])):
        law = frame.laws[place]
        if not is_reacton(law) and (ray := _covered(law, shortest) or cone.lightest(frame.gauge(place))):
            budget.spend(len(ray))
            frame.exchange(place, ray)
            note(ray)


def _covered(law: Law, shortest: Mapping[str, Law]) -> Law | None:
    """Cancel a law's negative counts with the `shortest` reactons that hold them, if it stays short."""
    for sign in (1, -1) if shortest else ():
        ray = {key: sign * n for key, n in law.items()}
        for key in [key for key, n in ray.items() if n < 0]:
            if ray.get(key, 0) < 0 and key in shortest and len(shortest[key]) <= 2 * len(law):
                ray = primitive(combine([(shortest[key][key], ray), (-ray[key], shortest[key])]))
        if is_reacton(ray) and len(ray) <= 2 * len(law):
            return ray
    return None


def ray_basis(laws: Sequence[Law], loose: bool = False) -> list[Law]:
    """Turn a kernel, perhaps part of a `loose` one, into a basis with the most non-negative laws."""
    basis, loose = [], loose or is_loose(laws)
    for block in blocks(laws):
        frame = Frame(block)
        fill(frame, Cone(block), loose)
        basis += frame.laws
    return basis
