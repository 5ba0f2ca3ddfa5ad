"""Exact sparse vectors: dictionaries without zeros."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import groupby
from math import gcd, lcm
from typing import TypeVar

from explorer.model.numbers import Number, exact

K = TypeVar("K", bound=Hashable)
N = TypeVar("N", int, Number)

Law = dict[str, int]
"""A conservation law: a whole count for each molecule that has one."""


def quotient(a: Number, b: Number) -> Number:
    """Divide exactly."""
    whole, rest = divmod(a, b)
    return Fraction(a, b) if rest else whole


def dot(short: Mapping[K, Number], long: Mapping[K, Number]) -> Number:
    """Return the scalar product, in the time that it takes to go through `short`."""
    return exact(sum(n * long[key] for key, n in short.items() if key in long))


def add(target: dict[K, N], factor: N, source: Mapping[K, N]) -> None:
    """Add a non-zero multiple of `source` to `target`, in place."""
    get = target.get
    for key, n in source.items():
        if value := get(key, 0) + factor * n:
            target[key] = value
        else:
            del target[key]


def combine(terms: Iterable[tuple[N, Mapping[K, N]]]) -> dict[K, N]:
    """Return a sum of multiples of vectors.

    >>> combine([(2, {"A": 1, "B": 1}), (-1, {"B": 2})])
    {'A': 2}
    """
    result: dict[K, N] = {}
    for factor, vector in terms:
        if not factor:
            continue
        if not result:
            result = dict(vector) if factor == 1 else {key: factor * n for key, n in vector.items()}
            continue
        get = result.get
        for key, n in vector.items():
            result[key] = get(key, 0) + factor * n
    return result if all(result.values()) else {key: n for key, n in result.items() if n}


def primitive(vector: Mapping[K, Number]) -> dict[K, int]:
    """Return the smallest positive multiple of a vector that is whole.

    >>> primitive({"A": Fraction(1, 2), "B": -3, "C": 0})
    {'A': 1, 'B': -6}
    """
    try:
        divisor = gcd(*vector.values())  # type: ignore[arg-type]
    except TypeError:
        scale = lcm(*(n.denominator for n in vector.values()))
        return primitive({key: n.numerator * (scale // n.denominator) for key, n in vector.items()})
    if divisor == 1 and all(vector.values()):
        return dict(vector)  # type: ignore[arg-type]
    return {key: n // divisor for key, n in vector.items() if n}


def transpose(vectors: Iterable[Mapping[K, N]]) -> dict[K, dict[int, N]]:
    """Return, for each key, its value in each vector that has it, by the vector's position."""
    rows: dict[K, dict[int, N]] = {}
    for position, vector in enumerate(vectors):
        for key, n in vector.items():
            if key in rows:
                rows[key][position] = n
            else:
                rows[key] = {position: n}
    return rows


def total(law: Law) -> int:
    """Return the total count: the weight by which laws are light or heavy."""
    return sum(law.values())


def by_weight(laws: Iterable[Law]) -> list[Law]:
    """Sort laws from light to heavy, in an order that depends on nothing but the laws."""
    ordered: list[Law] = []
    for _, group in groupby(sorted(laws, key=_size), _size):
        tied = list(group)
        ordered += sorted(tied, key=lambda law: sorted(law.items())) if len(tied) > 1 else tied
    return ordered


def _size(law: Law) -> tuple[int, int]:
    return total(law), len(law)
