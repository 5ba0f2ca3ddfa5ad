"""A basis whose members are exchanged one at a time, and the coordinates that it gives."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from explorer.algebra.limits import steps_budget, words
from explorer.algebra.vectors import Law, add, combine, quotient
from explorer.model.numbers import Number, exact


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
        self._inverse: dict[str, dict[int, Number]] = {
            key: {place: quotient(1, laws[place][key])} for place, key in enumerate(own_molecules(laws))
        }
        self._rank = {key: place for place, key in enumerate(self._inverse)}
        self._holders = [{key} for key in self._inverse]  # by place, the columns that may have it

    def coordinates(self, law: Mapping[str, Number]) -> dict[int, Number]:
        """Write a law of the space as multiples of the members, by their places."""
        keys = law if len(law) < len(self._inverse) else self._inverse
        return combine((law[key], self._inverse[key]) for key in keys if key in law and key in self._inverse)

    def gauge(self, place: int) -> dict[str, Number]:
        """Return the linear form that is 1 on the member at `place`, and 0 on all the others."""
        keys = sorted(self._holders[place], key=self._rank.__getitem__)
        return {key: self._inverse[key][place] for key in keys if place in self._inverse[key]}

    def exchange(self, place: int, law: Law) -> None:
        """Put `law`, which the other members do not span, at `place`."""
        self._exchange(place, law, self.coordinates(law))

    def _exchange(self, place: int, law: Law, change: dict[int, Number]) -> None:
        pivot = change[place]
        change[place] -= 1
        change = {other: n for other, n in change.items() if n}
        if change:
            keys = self._holders[place] = {key for key in self._holders[place] if place in self._inverse[key]}
            self._budget.spend(
                len(keys) * len(change) * (1 if pivot in (1, -1) else 8 * words(pivot.numerator))
            )
            for key in keys:
                column = self._inverse[key]
                add(column, quotient(-column[place], pivot), change)
            for other in change:
                self._holders[other] |= keys
        self.laws[place] = law

    def keep(self, law: Law) -> int | None:
        """Make `law` a lasting member and return its place, unless those that were kept before span it."""
        coordinates = self.coordinates(law)
        places = [place for place in coordinates if place not in self._kept]
        if not places:
            return None
        place = max(places, key=lambda place: (len(self.laws[place]), place))
        self._exchange(place, law, coordinates)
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
    return [{position[place]: exact(n) for place, n in frame.coordinates(law).items()} for law in laws]
