"""Taking reactons out of one another, so that what they add up to stays a non-negative sum of them."""

from collections.abc import Callable, Sequence
from itertools import permutations
from math import gcd

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import Law, add, by_weight, combine, primitive, total, transpose


def subtract(laws: Sequence[Law], is_closed: Callable[[Law], bool]) -> list[Law]:
    """Take each law out of the others as often as it fits, lightest first. A closed pool stays closed."""
    columns = [dict(law) for law in by_weight(laws)]
    holders = {key: list(row) for key, row in transpose(columns).items()}
    changed = True
    while changed:
        changed = False
        for light in sorted(columns, key=total):
            if not light:
                continue
            for heavy in (columns[place] for place in min(map(holders.__getitem__, light), key=len)):
                times = 0 if heavy is light else times_in(light, heavy)
                if times and (not is_closed(heavy) or is_closed(light)):
                    add(heavy, -times, light)
                    if (divisor := _divisor(heavy)) > 1:
                        heavy.update({key: n // divisor for key, n in heavy.items()})
                    changed = True
    return by_weight(filter(None, columns))


def times_in(light: Law, heavy: Law) -> int:
    """Return how many times one law fits into another."""
    if len(light) > len(heavy) or not light.keys() <= heavy.keys():
        return 0
    return min(heavy[key] // n for key, n in light.items())


def _divisor(law: Law) -> int:
    return 1 if 1 in law.values() else gcd(*law.values())


def without_sums(laws: list[Law]) -> list[Law]:
    """Leave out the laws that are seen to be non-negative sums of others."""
    for relation in relations(laws):
        for sign in (1, -1):
            side = [place for place, n in relation.items() if sign * n > 0]
            if len(side) == 1:
                return without_sums(laws[: side[0]] + laws[side[0] + 1 :])
    return laws


def relations(laws: Sequence[Law]) -> list[dict[int, int]]:
    """Return the ways in which multiples of these laws add up to nothing."""
    return kernel(map(dict, {tuple(row.items()) for row in transpose(laws).values()}), range(len(laws)))


def independent(laws: Sequence[Law]) -> list[Law]:
    """Subtract laws that depend on one another, as little as may be, until they no longer do or none fits."""
    kept = without_sums(list(laws))
    while tangled := sorted(set().union(*relations(kept))):
        options = []
        for i, j in permutations(tangled, 2):
            if times := times_in(kept[i], kept[j]):
                rest = primitive(combine([(1, kept[j]), (-times, kept[i])]))
                options.append(without_sums([law for law in (*kept[:j], rest, *kept[j + 1 :]) if law]))
        if not options:
            break
        kept = min(options, key=lambda option: (len(option), sum(map(total, option))))
    return kept
