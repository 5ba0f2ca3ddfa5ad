"""A basis whose members are exchanged one at a time, and the coordinates that it gives."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from math import gcd, lcm

from explorer.algebra.limits import steps_budget, words
from explorer.algebra.vectors import Law, add, combine, quotient
from explorer.model.numbers import Number


def own_molecules(laws: Sequence[Law]) -> list[str]:
    """Return, for each law of a kernel, a molecule that it alone holds, with a positive count."""
    holders = Counter(chain.from_iterable(laws))
    return [min((n, key) for key, n in law.items() if n > 0 and holders[key] == 1)[1] for law in laws]


class Frame:
    """A basis of a space of laws, with its inverse.

    It starts from the result of `kernel`, where a law's counts in a few molecules settle all the others.

    >>> frame = Frame([{"A": 1, "C": 1}, {"B": 1, "C": 1}])
    >>> frame.exchange(1, {"A": 1, "B": 1, "C": 2})
    >>> frame.coordinates({"B": 1, "C": 1})
    {1: 1, 0: -1}
    """

    def __init__(self, laws: Sequence[Law]) -> None:
        self.laws = list(laws)
        self._kept: set[int] = set()
        self._budget = steps_budget(sum(map(len, laws)))
        own = own_molecules(laws)
        # A column of the inverse is whole numbers over one denominator, since Fractions are slow.
        self._inverse = {key: {place: 1} for place, key in enumerate(own)}
        self._below = {key: law[key] for law, key in zip(laws, own, strict=True)}
        self._rank = {key: place for place, key in enumerate(own)}
        self._holders = [{key} for key in own]  # by place, the columns that may have it

    def coordinates(self, law: Mapping[str, Number]) -> dict[int, Number]:
        """Write a law of the space as multiples of the members, by their places."""
        above, below = self._coordinates(law)
        return {place: quotient(n, below) for place, n in above.items()}

    def _coordinates(self, law: Mapping[str, Number]) -> tuple[dict[int, int], int]:
        inverse = self._inverse
        keys = [key for key in (law if len(law) < len(inverse) else inverse) if key in law and key in inverse]
        parts = [self._below[key] * law[key].denominator for key in keys]
        below = lcm(*parts)
        terms = zip(keys, parts, strict=True)
        return combine((law[key].numerator * (below // part), inverse[key]) for key, part in terms), below

    def gauge(self, place: int) -> dict[str, Number]:
        """Return the linear form that is 1 on the member at `place`, and 0 on all the others."""
        keys = sorted(self._holding(place), key=self._rank.__getitem__)
        return {key: quotient(self._inverse[key][place], self._below[key]) for key in keys}

    def _holding(self, place: int) -> set[str]:
        return {key for key in self._holders[place] if place in self._inverse[key]}

    def exchange(self, place: int, law: Law) -> None:
        """Put `law`, which the other members do not span, at `place`."""
        self._exchange(place, law, *self._coordinates(law))

    def _exchange(self, place: int, law: Law, above: dict[int, int], below: int) -> None:
        self.laws[place] = law
        pivot = above.pop(place)
        if not above and pivot == below:
            return
        above[place] = pivot - below
        common = gcd(pivot, *above.values()) * (1 if pivot > 0 else -1)
        pivot, change = pivot // common, {other: n // common for other, n in above.items() if n}
        keys = self._holders[place] = self._holding(place)
        for key in keys:
            column = self._inverse[key]
            shared = gcd(column[place], pivot)
            times, scale = column[place] // shared, pivot // shared
            self._budget.spend((len(change) + (2 * len(column) if scale > 1 else 0)) * words(pivot))
            if scale == 1:
                add(column, -times, change)
            else:
                column = combine([(scale, column), (-times, change)])
                common = gcd(scale * self._below[key], *column.values())
                self._inverse[key] = {other: n // common for other, n in column.items()}
                self._below[key] = scale * self._below[key] // common
        for other in change:
            self._holders[other] |= keys

    def keep(self, law: Law) -> int | None:
        """Make `law` a lasting member and return its place, unless those that were kept before span it."""
        above, below = self._coordinates(law)
        places = [place for place in above if place not in self._kept]
        if not places:
            return None
        place = max(places, key=lambda place: (len(self.laws[place]), place))
        self._exchange(place, law, above, below)
        self._kept.add(place)
        return place


def express(
    kernel: Sequence[Law], basis: Sequence[Law], laws: Iterable[Mapping[str, Number]]
) -> list[dict[int, Number]]:
    """Write each of `laws` as multiples of the members of `basis`, which spans `kernel`."""
    frame = Frame(kernel)
    position = {frame.keep(law): i for i, law in enumerate(basis)}
    if None in position or len(position) != len(kernel):
        raise ArithmeticError("The laws are no basis of the kernel. This is a bug: please report it.")
    return [{position[place]: n for place, n in frame.coordinates(law).items()} for law in laws]
