"""Every whole law of a kernel, as whole multiples of short ones."""

from collections import Counter
from collections.abc import Sequence
from math import gcd, lcm

from explorer.algebra.coordinates import own_molecules
from explorer.algebra.vectors import Law, add, combine, dot, transpose

_MOST_PRODUCTS = 2_000_000  # beyond this, shortening costs more than it saves


def gather(vectors: list[dict[int, int]], values: list[int]) -> int | None:
    """Run Euclid's algorithm on `values`, and do the same to `vectors`, until one value alone is not 0.

    Return its place, or None if all were 0. The vectors still generate the same lattice.
    """
    places = [place for place, value in enumerate(values) if value]
    while len(places) > 1:
        least = min(places, key=lambda place: (abs(values[place]), len(vectors[place])))
        for place in places:
            if place != least:
                times = values[place] // values[least]
                values[place] -= times * values[least]
                add(vectors[place], -times, vectors[least])
        places = [place for place in places if values[place]]
    return places[0] if places else None


def lattice_basis(laws: Sequence[Law]) -> list[Law]:
    """Return short laws of which every whole law of the kernel is a sum of whole multiples, shortest first.

    The counts of the kernel's own molecules must be whole, and each other count adds a congruence on them.
    A short basis keeps the numbers small, and the bounds of an integer program tight.
    """
    units = [law[key] for law, key in zip(laws, own_molecules(laws), strict=True)]
    scale, size = lcm(*units), len(laws)
    scaled = [
        {key: n * (scale // unit) for key, n in law.items()} for law, unit in zip(laws, units, strict=True)
    ]
    congruences = {
        tuple((i, n % scale) for i, n in row.items() if n % scale) for row in transpose(scaled).values()
    }
    weights = [{i: 1} for i in range(size)]
    for congruence in map(dict, sorted(congruences)):
        values = [int(dot(vector, congruence)) % scale for vector in weights]
        if (place := gather(weights, values)) is not None:
            times = scale // gcd(scale, values[place])
            weights[place] = {i: n * times for i, n in weights[place].items()}
    whole = [
        {key: n // scale for key, n in combine((n, scaled[i]) for i, n in vector.items()).items()}
        for vector in weights
    ]
    return sorted(_shortened(whole), key=_length)


def _shortened(laws: list[Law]) -> list[Law]:
    """Subtract whole multiples of one law from another for as long as that shortens it, as Gauss did."""
    rows = Counter(tuple(row.items()) for row in transpose(laws).values())
    if sum(len(row) ** 2 for row in rows) > _MOST_PRODUCTS:
        return laws
    products: list[dict[int, int]] = [{} for _ in laws]
    for row, repeats in rows.items():
        for i, n in row:
            add(products[i], repeats * n, dict(row))
    weights = [{i: 1} for i in range(len(laws))]
    changed = True
    while changed:
        changed = False
        for short in sorted(range(len(laws)), key=lambda i: products[i][i]):
            square = products[short][short]
            for long, product in list(products[short].items()):
                if long != short and 2 * abs(product) > square:
                    times = (2 * product + square) // (2 * square)
                    add(weights[long], -times, weights[short])
                    before = dict(products[short])
                    add(products[long], -times, before)
                    for other in before.keys() - {long}:
                        add(products[other], -times, {long: before[other]})
                    products[long][long] = products[long].get(long, 0) + times * (times * square - product)
                    changed = True
    return [combine((n, laws[i]) for i, n in vector.items()) for vector in weights]


def _length(law: Law) -> int:
    return sum(map(abs, law.values()))
