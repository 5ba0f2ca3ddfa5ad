"""A quick local search for lighter reactons, where an integer program would take too long."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from explorer.algebra.coordinates import Frame
from explorer.algebra.vectors import Law, add, dot, primitive, total
from explorer.model.numbers import Number
from explorer.reactons.bases.cone import Cone, is_loose, is_reacton

_STARTS = 2
_STEPS = 30
_LOOSE_WORK = 500_000  # the searches in a loose kernel, times its entries


class _Direction(NamedTuple):
    """A signed law, with what it takes away and its total count."""

    law: Law
    falling: Law
    weight: int


class Lightener:
    """Exchanges members of a frame for lighter reactons.

    A linear program finds the ray that is lightest in proportion, whose whole counts can be vast. So
    reactons are also moved along the short signed laws of the kernel, by whole steps. With `splitting`, rays
    within the heaviest member are tried too.
    """

    def __init__(self, laws: Sequence[Law], cone: Cone, splitting: bool) -> None:
        self._splitting = splitting
        self._cone = cone
        self._signed = sorted((law for law in laws if not is_reacton(law)), key=len)
        self._settled: set[frozenset[tuple[str, int]]] = set()
        self._work = _LOOSE_WORK // sum(map(len, laws)) if is_loose(laws) else math.inf

    def lighten(self, frame: Frame, place: int) -> Law | None:
        """Put a lighter reacton at `place` and return it, if one is found."""
        law = frame.laws[place]
        if total(law) <= 2 or frozenset(law.items()) in self._settled or self._work <= 0:
            return None
        self._work -= 1
        gauge, weight = frame.gauge(place), total(law)
        directions = [
            _direction(short, sign) for short in self._signed if 2 * len(short) < len(law) for sign in (1, -1)
        ]
        starts = [law, self._cone.lightest(gauge) or law]
        if self._splitting:
            starts.append(
                self._cone.lightest_within(gauge, max(filter(is_reacton, frame.laws), key=total)) or law
            )
        crossing = [direction for direction in directions if dot(gauge, direction.law)]
        for member in filter(is_reacton, frame.laws if crossing else ()):
            starts += _moves(member, crossing, gauge, weight)
        best = min(
            (_descended(start, directions, gauge) for start in sorted(starts, key=total)[:_STARTS]), key=total
        )
        self._settled.add(frozenset(best.items()))
        if total(best) >= weight:
            return None
        frame.exchange(place, best)
        return best


def _direction(law: Law, sign: int) -> _Direction:
    turned = {key: sign * n for key, n in law.items()}
    return _Direction(turned, {key: -n for key, n in turned.items() if n < 0}, total(turned))


def _descended(law: Law, directions: Sequence[_Direction], gauge: Mapping[str, Number]) -> Law:
    """Move a reacton for as long as it gets lighter."""
    for _ in range(_STEPS):
        lighter = min(_moves(law, directions, gauge, total(law)), key=total, default=None)
        if lighter is None:
            break
        law = lighter
    return law


def _moves(
    law: Law, directions: Sequence[_Direction], gauge: Mapping[str, Number], limit: int
) -> Iterator[Law]:
    """Yield reactons lighter than `limit`, with a gauge other than 0, one step on or as far as they go."""
    weight = total(law)
    for direction in directions:
        if direction.falling.keys() <= law.keys():
            room = min(law[key] // n for key, n in direction.falling.items())
            for step in sorted({1, room}) if room else ():
                if weight + step * direction.weight < limit:
                    moved = dict(law)
                    add(moved, step, direction.law)
                    if dot(gauge, moved):
                        yield primitive(moved)
