"""The one pairing of a reaction that all its reactons follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.model.numbers import Number, exact
from explorer.transfers.pieces import Atoms

Pair = tuple[str, str]
Amounts = dict[str, Number]

SOLVENT = frozenset("OH")
"""The elements outside a skeleton."""

MOST_PAIRS = 10_000
"""With more pairs of a reactant and a product than this, they are matched by size, and not compared."""


@dataclass(slots=True)
class Link:
    """Matter goes from a reactant to a product, in so many `copies` of the two.

    `atoms` is what goes in all, or None where a formula is missing. `ruled` says that a rule vouches for
    the link, and `intact` that the molecule arrives as it left, but for hydrogen and charge. `oxygen` is the
    most of that element that goes, where the two molecules' own counts would allow too much.
    """

    copies: Number
    atoms: Amounts | None
    ruled: bool = False
    intact: bool = False
    oxygen: Number | None = None


class Pairing(NamedTuple):
    """A reaction's links, in the order in which hydrogen and oxygen fill them.

    The links' atoms are silent on the symbols in `unknown`. Those in `given` come from the user.
    """

    links: Mapping[Pair, Link]
    unknown: frozenset[str] = SOLVENT
    given: frozenset[str] = frozenset()


@dataclass(slots=True)
class PairingDraft:
    """The links made so far, and the copies of each molecule that are still to be paired."""

    left: Amounts
    right: Amounts
    links: dict[Pair, Link] = field(default_factory=dict)

    def add(self, pair: Pair, copies: Number, atoms: Atoms | None, ruled: bool, intact: bool = False) -> None:
        """Link two molecules, or add to their link. `atoms` is what each copy moves."""
        moved = None if atoms is None else {symbol: count * copies for symbol, count in atoms}
        if moved and type(copies) is not int:
            moved = {symbol: exact(count) for symbol, count in moved.items()}
        if (link := self.links.get(pair)) is None:
            self.links[pair] = Link(copies, moved, ruled, intact)
            return
        link.copies = exact(link.copies + copies)
        link.ruled, link.intact = link.ruled and ruled, link.intact and intact
        if link.atoms is not None and moved:
            for symbol, count in moved.items():
                link.atoms[symbol] = exact(link.atoms.get(symbol, 0) + count)

    def use(self, pair: Pair) -> Number:
        """Take as many copies of both molecules as there are of each, and return how many that is."""
        return take(self.left, self.right, pair, min(self.left[pair[0]], self.right[pair[1]]))


def take(left: Amounts, right: Amounts, pair: Pair, amount: Number) -> Number:
    """Take an amount off both ends of a pair, forgetting an end that is used up. Returns the amount."""
    a, b = pair
    if rest := left[a] - amount:
        left[a] = rest
    else:
        del left[a]
    if rest := right[b] - amount:
        right[b] = rest
    else:
        del right[b]
    return amount if type(amount) is int else exact(amount)
