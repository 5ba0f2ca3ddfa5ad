"""Splitting a combination of reactions into elementary ones: those of which no part balances by itself."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import combine, primitive
from explorer.model.numbers import Number

Counts = dict[int, int]
"""How often each reaction runs, by its number."""


def elementary_parts(counts: Counts, columns: Sequence[Mapping[str, Number]]) -> list[tuple[float, Counts]]:
    """Return elementary combinations, with positive weights at which they add up to `counts`.

    `columns` has what each reaction changes of the molecules that must balance, as they do in `counts`.
    Where there are several ways to split, one with short parts is preferred.

    >>> sorted(elementary_parts({0: 3, 1: 1, 2: 2}, [{"X": 1}, {"X": -1}, {"X": -1}]))
    [(1.0, {0: 1, 1: 1}), (2.0, {0: 1, 2: 1})]
    """
    rows: dict[str, dict[int, Number]] = defaultdict(dict)
    for key in counts:
        for molecule, n in columns[key].items():
            rows[molecule][key] = n
    ways = kernel(rows.values(), sorted(counts))
    parts = []
    scale = 1  # `counts` stay whole, and are so many times what is left
    while counts:
        part = _a_part(counts, ways)
        key = _first_to_rest(counts, part)
        parts.append((counts[key] / (scale * part[key]), part))
        scale *= part[key]
        counts = combine([(part[key], counts), (-counts[key], part)])
        ways = _without(ways, part.keys() - counts.keys()) if counts else []
    return parts


def _a_part(counts: Counts, ways: list[Counts]) -> Counts:
    """Move along the `ways` that keep the balance, until so many reactions rest that only one way is left."""
    while len(ways) > 1:
        way = min(ways, key=len)  # each way lacks a reaction that another has, so none is `counts`
        ends = []
        for towards in (way, {key: -n for key, n in way.items()}):
            if max(towards.values()) > 0:
                key = _first_to_rest(counts, towards)
                ends.append(combine([(towards[key], counts), (-counts[key], towards)]))
        shortest = min(ends, key=len)
        counts, ways = shortest, _without(ways, counts.keys() - shortest.keys())
    return primitive(counts)


def _first_to_rest(counts: Counts, way: Counts) -> int:
    """The reaction whose count reaches 0 first, as more and more of a way is taken off."""
    first, *others = (key for key, n in way.items() if n > 0)
    for key in others:
        if counts[key] * way[first] < counts[first] * way[key]:
            first = key
    return first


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
