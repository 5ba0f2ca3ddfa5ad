"""The exact proof that some reactions make more of their own molecules.

A proof is a whole, positive rate for each reaction at which every one of those molecules gains. Anyone can
check it by adding up the reactions. Cores and the autocatalytic cycles of a split both have one.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction

from explorer.algebra.kernel import kernel
from explorer.algebra.solver import rate_program
from explorer.algebra.vectors import K, combine, primitive
from explorer.model.numbers import Number


def growth_rates(
    columns: Mapping[K, Mapping[str, Number]],
    running: Collection[K],
    gaining: Collection[str],
    kept: Collection[str] = (),
) -> dict[K, int] | None:
    """Return whole rates that prove growth, or None if there are none.

    Args:
        columns: What each reaction changes.
        running: The reactions whose rates must be positive. The others may rest.
        gaining: The molecules of which more must be made.
        kept: Further molecules, which must not be used up.

    >>> growth_rates({"add": {"A": -1, "B": 1}, "split": {"B": -1, "A": 2}}, ["add", "split"], "AB")
    {'add': 3, 'split': 2}
    """
    gains = {molecule: int(molecule in gaining) for molecule in sorted({*gaining, *kept})}
    for guess in _guesses(list(columns.values()), [key in running for key in columns], gains):
        rates = {key: guess[i] for i, key in enumerate(columns) if guess.get(i, 0) > 0}
        net = combine((rate, columns[key]) for key, rate in rates.items())
        if all(key in rates for key in running) and all(
            net.get(molecule, 0) > 0 if gain else net.get(molecule, 0) >= 0
            for molecule, gain in gains.items()
        ):
            return rates
    return None


def _guesses(
    columns: list[Mapping[str, Number]], running: list[bool], gains: Mapping[str, int]
) -> Iterator[Mapping[int, int]]:
    """The rates at which all gain alike, which settle every core; and then those of a linear program."""
    size = len(columns)
    if size == len(gains):
        rows = (
            {size: -gain, **{i: column[m] for i, column in enumerate(columns) if m in column}}
            for m, gain in gains.items()
        )
        for vector in kernel(rows, range(size + 1))[:1]:
            yield vector if vector.get(size, 0) > 0 else {i: -n for i, n in vector.items()}
    ranges = [(float(must), math.inf) for must in running]
    changes = {molecule: (float(gain), math.inf) for molecule, gain in gains.items()}
    least = rate_program([1.0] * size, ranges, columns, changes).solve()
    if least.status == "optimal":
        yield primitive({i: Fraction(rate).limit_denominator(10**6) for i, rate in enumerate(least.values)})


def can_grow(columns: Mapping[K, Mapping[K, Number]]) -> bool:
    """Whether some of these molecules can all gain, where each has one reaction that uses no other of them.

    `columns` has what each molecule's reaction changes; other molecules are ignored. Such a matrix
    is negative only on its diagonal, and the answer is whether it has a positive eigenvalue. A molecule that
    its reaction uses up is replaced by what it becomes, until none is left. A ring takes linear time.

    >>> can_grow({"A": {"A": -1, "B": 1}, "B": {"B": -1, "A": 2}}), can_grow({"A": {"A": -1, "B": 1}})
    (True, False)
    """
    left = {key: {m: n for m, n in column.items() if m in columns and n} for key, column in columns.items()}
    makers: dict[K, set[K]] = {key: set() for key in left}
    for key, column in left.items():
        if column.get(key, 0) > 0:
            return True
        for molecule in column.keys() - {key}:
            makers[molecule].add(key)
    queue = list(left)
    while queue:
        key = queue.pop()
        if key not in left or (left[key] and key not in left[key]):
            continue
        gone = left.pop(key)
        for other in makers[key] & left.keys():
            made = left[other].pop(key)
            if gone:
                rest = {molecule: n for molecule, n in gone.items() if molecule != key}
                left[other] = dict(primitive(combine([(-gone[key], left[other]), (made, rest)])))
                for molecule in rest.keys() - {other}:
                    makers[molecule].add(other)
            if left[other].get(other, 0) > 0:
                return True
            queue.append(other)
    return bool(left)  # each that is left keeps its number and makes another, so some make each other
