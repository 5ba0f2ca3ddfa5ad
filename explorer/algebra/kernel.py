"""The exact null space of a sparse matrix."""

from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush
from math import gcd, lcm

from explorer.algebra.limits import counts_budget, steps_budget, words
from explorer.algebra.vectors import K, add, primitive, quotient
from explorer.model.numbers import Number

_Row = dict[int, int]


def kernel(rows: Iterable[Mapping[K, Number]], keys: Sequence[K], signs: bool = False) -> list[dict[K, int]]:
    """Return a basis of the vectors over `keys` that are orthogonal to every row.

    Entries of a row outside `keys` are ignored. Each vector is whole, has no common factor, and is positive
    at a key where all the others are zero. The result depends on the order of `keys`, and not on that of
    the rows. The elimination is sparse and fraction-free, with the pivots of Markowitz (Management Science
    3, 1957); on reaction networks its time grows about as the number of entries.

    With `signs`, a row is solved for a key that is alone in its sign wherever there is one. That keeps the
    vectors non-negative, and can make them longer. Raises InputError beyond the limits on size and work.

    >>> kernel([{"A": -2, "B": 1}], ["A", "B", "C"])
    [{'A': 1, 'B': 2}, {'C': 1}]
    """
    distinct = _distinct(rows, keys)
    budget = counts_budget(sum(map(len, distinct)))
    pivots = _eliminate(distinct, len(keys), signs)
    solved = {variable for variable, _ in pivots}
    # Each key's value in each vector, as whole numbers over one denominator: Fractions are ten times slower.
    values: dict[int, tuple[_Row, int]] = {i: ({i: 1}, 1) for i in range(len(keys)) if i not in solved}
    vectors: dict[int, dict[K, int]] = {i: {} for i in values}
    scales = dict.fromkeys(values, 1)
    for variable, row in reversed(pivots):
        lead = -row.pop(variable)
        below = lcm(*[values[other][1] for other in row])
        value: _Row = {}
        for other, n in row.items():
            add(value, n * below // values[other][1] * (1 if lead > 0 else -1), values[other][0])
        below *= abs(lead)
        budget.spend(len(value) * words(below))
        if below > 1:
            common = gcd(below, *value.values())
            value, below = {free: n // common for free, n in value.items()}, below // common
            for free, n in value.items():
                scales[free] = lcm(scales[free], below // gcd(n, below))
        values[variable] = value, below
    for i, key in enumerate(keys):
        value, below = values[i]
        for free, n in value.items():
            vectors[free][key] = n * scales[free] // below
    return list(vectors.values())


def is_plainly_positive(rows: Iterable[Mapping[K, Number]], keys: Sequence[K]) -> bool:
    """Say whether the kernel's vector with 1 at each free key is positive at all `keys`. No proves nothing.

    >>> is_plainly_positive([{"A": -1, "B": -1, "AB": 1}], ["A", "B", "AB"])
    True
    """
    values: dict[int, Number] = {}
    for variable, row in reversed(_eliminate(_distinct(rows, keys), len(keys), True)):
        lead = -row.pop(variable)
        values[variable] = quotient(sum(n * values.get(other, 1) for other, n in row.items()), lead)
        if values[variable] <= 0:
            return False
    return True


def _distinct(rows: Iterable[Mapping[K, Number]], keys: Sequence[K]) -> list[_Row]:
    """Number the keys, make the rows whole, and keep one of each, in an order of their own."""
    index = {key: i for i, key in enumerate(keys)}
    seen = set()
    for row in rows:
        entries = sorted(primitive({index[key]: n for key, n in row.items() if key in index}).items())
        if entries:
            seen.add(tuple(entries if entries[0][1] > 0 else [(i, -n) for i, n in entries]))
    return [dict(entries) for entries in sorted(seen)]


def _alone(row: _Row) -> list[int]:
    """Return the variables that are the only ones with their sign."""
    sides = [i for i, n in row.items() if n > 0], [i for i, n in row.items() if n < 0]
    return [side[0] for side in sides if len(side) == 1]


def _eliminate(rows: list[_Row], size: int, signs: bool) -> list[tuple[int, _Row]]:
    """Return each pivot with its row, which holds no earlier pivot.

    The shortest row goes first, on the variable that the fewest other rows hold. With `signs`, a row in which
    no variable is alone waits for the rest.
    """
    budget = steps_budget(sum(map(len, rows)))
    holders: list[set[int]] = [set() for _ in range(size)]
    for number, row in enumerate(rows):
        for variable in row:
            holders[variable].add(number)
    queue = [(len(row), number) for number, row in enumerate(rows)]
    heapify(queue)
    pivots = []
    while queue:
        rank, number = heappop(queue)
        row = rows[number]
        alone = _alone(row) if signs else []
        due = len(row) + size if signs and not alone else len(row)
        if not row or due > rank:
            if row:
                heappush(queue, (due, number))
            continue
        if due < rank and not signs:
            continue
        rows[number] = {}
        for variable in row:
            holders[variable].remove(number)
        pivot = min([(len(holders[i]), abs(row[i]), -i) for i in alone or row])[2] * -1
        lead = row[pivot]
        budget.spend(len(row) * len(holders[pivot]) * words(lead))
        rest = [(i, n, holders[i]) for i, n in row.items() if i != pivot]
        for other in holders[pivot]:
            target = rows[other]
            before = len(target)
            factor = target.pop(pivot)
            scale = abs(lead) // gcd(lead, factor)
            if scale != 1:
                budget.spend(2 * before * words(lead))
                for i in target:
                    target[i] *= scale
            factor = factor * scale // lead
            for i, n, holding in rest:
                if i not in target:
                    target[i] = -factor * n
                    holding.add(other)
                elif value := target[i] - factor * n:
                    target[i] = value
                else:
                    del target[i]
                    holding.remove(other)
            if scale != 1:
                rows[other] = primitive(target)
            if 0 < len(target) < before:
                heappush(queue, (len(target), other))
        pivots.append((pivot, row))
    return pivots
