"""The moves that take a reaction apart, and what each costs.

A move takes one piece from each side. Where one holds the other, the smaller is accounted for whole, and
what is left of the larger stays in play as a new piece. ATP + glucose -> ADP + G6P takes three moves:
ADP out of ATP, glucose out of G6P, and the two phosphoryl groups that are left with each other.
"""

from functools import lru_cache
from typing import Literal, NamedTuple

from explorer.model.numbers import Number, exact
from explorer.transfers.pieces import NO_SKELETON, Piece, common, size, without
from explorer.transfers.rules import CARRIER, KNOWN, rule_for

_DELIVERY = 20
_UNKNOWN_CUT = 80
_OVERLAP = 200
_LARGE = 25
_ONE_CARBON = Piece(carbon=1)[:5]

Kind = Literal["molecule", "load", "rest"]
"""A piece is a whole molecule, the load that a cofactor gives or takes, or the rest after any other cut."""


class Part(NamedTuple):
    """So many copies of a piece of one molecule, which is known by its position on its side."""

    owner: int
    piece: Piece
    copies: Number
    kind: Kind = "molecule"


Side = tuple[Part, ...]


class Step(NamedTuple):
    """So many copies of a piece go from a molecule on the left to one on the right."""

    source: int
    target: int
    piece: Piece
    copies: Number
    ruled: bool


class Move(NamedTuple):
    """A way to pair two pieces: what they share, and what is left of each, if anything."""

    cost: int
    ruled: bool
    shared: Piece
    left: Piece | None
    right: Piece | None
    leaves: Kind = "rest"


@lru_cache(maxsize=1 << 16)
def move_between(a: Piece, b: Piece, kind_a: Kind = "molecule", kind_b: Kind = "molecule") -> Move | None:
    """Return the move for two pieces, if one holds the other."""
    if a[:5] == b[:5]:
        return _match(a, b, {kind_a, kind_b})
    if group := without(a, b):
        cost, ruled = _cut_cost(b, kind_b, group)
        return Move(cost, ruled, b, group, None, "load" if cost <= CARRIER else "rest")
    if group := without(b, a):
        cost, ruled = _cut_cost(a, kind_a, group)
        return Move(cost, ruled, a, None, group, "load" if cost <= CARRIER else "rest")
    return None


def overlap_between(a: Piece, b: Piece) -> Move | None:
    """Return the last resort for two pieces of which neither holds the other: each keeps a remainder."""
    shared = common(a, b)
    if shared[:5] == NO_SKELETON:
        return None
    cost = _OVERLAP - 100 * size(shared) // (size(a) + size(b) - size(shared))
    return Move(cost, False, shared, without(a, shared), without(b, shared))


def _match(a: Piece, b: Piece, kinds: set[Kind]) -> Move:
    """Price the pairing of two equal skeletons.

    Between molecules that is a reaction of its own, and an isomerisation is dearer than a redox step:
    ATP has the formula of dGTP, yet ATP + dGDP -> ADP + dGTP moves a phosphate.
    """
    oxygen, hydrogen = abs(int(a.oxygen - b.oxygen)), abs(int(a.hydrogen - b.hydrogen))
    if kinds == {"molecule", "load"} and oxygen > 1 and a[:5] == _ONE_CARBON:
        return Move(_OVERLAP, False, a, None, None)  # a methyl is handed on, and does not burn to CO2
    if kinds != {"molecule"}:
        return Move(10 * oxygen, "load" in kinds and oxygen <= 1, a, None, None)
    if not oxygen and (rule := rule_for(a, Piece())) and (hydrogen or a.others):
        return Move(rule.cost, True, a, None, None)
    if oxygen == 1 and size(a) >= _LARGE:
        return Move(20, False, a, None, None)  # a cofactor gains water more readily than it is rebuilt
    cost = 20 + 20 * oxygen + 3 * min(hydrogen, 4) if oxygen or hydrogen else 30
    return Move(cost, False, a, None, None)


def _cut_cost(core: Piece, kind: Kind, group: Piece) -> tuple[int, bool]:
    """Price a cut, and say whether a rule vouches for it.

    A cofactor's load may end up in anything. With no rule, the smaller the group the better, and a group
    must be able to bear its oxygen.
    """
    if kind == "load":
        return _DELIVERY, False
    if rule := rule_for(core, group):
        return rule.cost, rule.cost <= KNOWN
    most = 2 * (group.carbon + group.nitrogen) + 4 * (group.phosphorus + group.sulphur) + 1
    strain = min(max(-group.oxygen, group.oxygen - most, 0), 4)
    return _UNKNOWN_CUT + 40 * size(group) // (size(core) + size(group)) + int(15 * strain), False


def make(move: Move, left: Side, i: int, right: Side, j: int) -> tuple[Step, Side, Side]:
    """Make a move between `left[i]` and `right[j]` as often as their copies allow.

    Returns the step and what remains of the two sides.
    """
    a, b = left[i], right[j]
    if move.left and not move.right:
        copies, repeats, rest = _cuts(a, b, move.left)
        remains = _take(left, i, copies, rest, move.leaves), _take(right, j, copies * repeats)
    elif move.right and not move.left:
        copies, repeats, rest = _cuts(b, a, move.right)
        remains = _take(left, i, copies * repeats), _take(right, j, copies, rest, move.leaves)
    else:
        copies, repeats = min(a.copies, b.copies), 1
        remains = _take(left, i, copies, move.left), _take(right, j, copies, move.right)
    return Step(a.owner, b.owner, move.shared, exact(copies * repeats), move.ruled), *remains


def cut_once(parents: Side, i: int, cores: Side, j: int) -> tuple[Step, Side, Side]:
    """Cut one `cores[j]` out of each copy of `parents[i]`, as far as both last, where a mechanism says so.

    Returns the step, from the parent to the core, and what remains of the two sides.
    """
    parent, core = parents[i], cores[j]
    copies = min(parent.copies, core.copies)
    rest = _take(parents, i, copies, without(parent.piece, core.piece), "load")
    return Step(parent.owner, core.owner, core.piece, copies, True), rest, _take(cores, j, copies)


def _cuts(parent: Part, core: Part, rest: Piece) -> tuple[Number, int, Piece | None]:
    """Return how many parents are cut, how many cores each gives, and what is left of each.

    A chain gives as many units as it holds and as are asked for.
    """
    if core.copies < 2 * parent.copies:
        return min(parent.copies, core.copies), 1, rest
    unit, chain = core.piece, parent.piece
    held = dict(chain.others)
    fits = [mine // theirs for mine, theirs in zip(chain[:4], unit[:4], strict=True) if theirs]
    repeats = min(core.copies // parent.copies, *fits, *(held[symbol] // n for symbol, n in unit.others))
    c, n, p, s = (repeats * count for count in unit[:4])
    others = tuple((symbol, repeats * count) for symbol, count in unit.others)
    left = without(chain, Piece(c, n, p, s, others, repeats * unit.oxygen, repeats * unit.hydrogen))
    return parent.copies, repeats, left if left and left[:5] != NO_SKELETON else None


def _take(side: Side, index: int, copies: Number, rest: Piece | None = None, kind: Kind = "rest") -> Side:
    part = side[index]
    new: Side = ()
    if part.copies != copies:
        new = (Part(part.owner, part.piece, exact(part.copies - copies), part.kind),)
    if rest:
        new += (Part(part.owner, rest, copies, kind),)
    return side[:index] + new + side[index + 1 :]
