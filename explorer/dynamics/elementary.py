"""Splitting a combination of reactions into elementary ones: those of which no part balances by itself."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import combine, primitive, transpose
from explorer.model.numbers import Number

Counts = dict[int, int]
"""How often each reaction runs, by its number."""


def elementary_parts(counts: Counts, columns: Sequence[Mapping[str, Number]]) -> list[tuple[Number, Counts]]:
    """Return elementary combinations, with positive weights at which they add up to `counts`.

    `columns` has what each reaction changes of the molecules that must balance, as they do in `counts`.
    Where there are several ways to split, short parts are taken first.

    >>> elementary_parts({0: 3, 1: 1, 2: 2}, [{"X": 1}, {"X": -1}, {"X": -1}])
    [(Fraction(1, 1), {0: 1, 1: 1}), (Fraction(2, 1), {0: 1, 2: 1})]
    """
    keys = sorted(counts)
    rows = transpose([columns[key] for key in keys]).values()
    ways = [{keys[i]: n for i, n in way.items()} for way in kernel(rows, range(len(keys)))]
    if len(ways) == 1:
        return [(1, counts)]
    parts: list[tuple[Number, Counts]] = []
    left: Mapping[int, Number] = counts
    while left:
        part = _a_part(primitive(left), ways)
        weight = min(Fraction(left[key], n) for key, n in part.items())
        parts.append((weight, part))
        left = combine([(1, left), (-weight, part)])
        ways = _without(ways, part.keys() - left.keys())
    return parts


def _a_part(counts: Counts, ways: list[Counts]) -> Counts:
    """Move along the `ways` that keep the balance, until so many reactions rest that only one way is left."""
    while len(ways) > 1:
        ends = []
        for way in sorted(ways, key=len)[:2]:
            for sign in (1, -1):
                ratios = [Fraction(counts[key], sign * n) for key, n in way.items() if sign * n > 0]
                if ratios and (end := combine([(1, counts), (-sign * min(ratios), way)])):
                    ends.append(end)
        shortest = primitive(min(ends, key=len))
        counts, ways = shortest, _without(ways, counts.keys() - shortest.keys())
    return counts


def _without(ways: list[Counts], resting: set[int]) -> list[Counts]:
    """A basis of the ways in which some reactions rest."""
    for key in sorted(resting):
        if pivot := min((way for way in ways if key in way), key=len, default=None):
            ways = [
                primitive(combine([(pivot[key], way), (-way[key], pivot)])) if key in way else way
                for way in ways
                if way is not pivot
            ]
    return ways
