"""The cheapest ways to account for every skeleton atom of a balanced reaction."""

from functools import lru_cache
from typing import NamedTuple

from explorer.model.numbers import Number
from explorer.transfers.mechanisms import first_steps
from explorer.transfers.moves import Move, Part, Side, Step, make, move_between, overlap_between
from explorer.transfers.pieces import skeleton
from explorer.transfers.rules import CARRIER

MARGIN = 4
"""Plans that differ in cost by no more than this are as good as each other."""

MOST_PARTS = 10
"""A reaction with more pieces than this is a lump, with too many plans to search."""

_RIVAL = 25
_MOST_NODES = 600
_MOST_ROUNDS = 200
_MOST_DEPTH = 30
_MOST_PAIRS = 100_000

Option = tuple[Move, int, int]


class Plan(NamedTuple):
    """One way to pair a whole reaction."""

    cost: int
    steps: tuple[Step, ...]


@lru_cache(maxsize=1 << 14)
def best_plans(left: Side, right: Side) -> tuple[Plan, ...]:
    """Return the cheapest plan for two sides with equal skeletons, and any that are nearly as cheap.

    This is a branch and bound over moves, the cheapest first. It stops after a fixed number of nodes, so the
    result is the same on any machine. A lumped reaction is first cut down to size by its cheapest moves.
    """
    steps, left, right = first_steps(left, right)
    pairs = 0
    for _ in range(_MOST_ROUNDS):
        pairs += len(left) * len(right)
        if len(left) < 2 or len(right) < 2 or pairs > _MOST_PAIRS:
            break
        options = _options(left, right)
        if len(left) + len(right) > MOST_PARTS:
            chosen = [option for option in options if option[0].cost == options[0][0].cost]
        elif not (chosen := _certain(options)):
            return _Search().run(steps, left, right)
        for move, a, b in [(move, left[i], right[j]) for move, i, j in chosen]:
            if a in left and b in right:
                step, left, right = make(move, left, left.index(a), right, right.index(b))
                steps += (step,)
    return (Plan(0, steps + _finish(left, right)),)


def _options(left: Side, right: Side) -> list[Option]:
    """List the moves that can be made, the cheapest first."""
    options = [
        (move, i, j)
        for i, a in enumerate(left)
        for j, b in enumerate(right)
        if (move := move_between(a.piece, b.piece, a.kind, b.kind))
    ] or [
        (move, i, j)
        for i, a in enumerate(left)
        for j, b in enumerate(right)
        if (move := overlap_between(a.piece, b.piece))
    ]
    options.sort(key=lambda option: option[0].cost)
    return options


def _certain(options: list[Option]) -> list[Option]:
    """Find a cofactor's move for whose pieces no other likely move competes."""
    for option in options:
        move, i, j = option
        if move.cost > CARRIER:
            break
        if move.ruled and not any(other.cost <= _RIVAL and (k == i) != (m == j) for other, k, m in options):
            return [option]
    return []


def _finish(left: Side, right: Side) -> tuple[Step, ...]:
    """Pair what is left with no regard to cost, which is exact where one side is a single piece."""
    if len(left) == len(right) == 1 and (options := _options(left, right)) and options[0][0].ruled:
        return (Step(left[0].owner, right[0].owner, right[0].piece, right[0].copies, True),)
    if len(left) == 1:
        return tuple(Step(left[0].owner, b.owner, b.piece, b.copies, _is_known(left[0], b)) for b in right)
    if len(right) == 1:
        return tuple(Step(a.owner, right[0].owner, a.piece, a.copies, _is_known(right[0], a)) for a in left)
    return ()


def _is_known(whole: Part, part: Part) -> bool:
    move = move_between(whole.piece, part.piece, whole.kind, part.kind)
    return move is not None and move.ruled


class _Search:
    """The state of one branch and bound."""

    def __init__(self) -> None:
        self.plans: dict[frozenset[tuple[object, Number]], Plan] = {}
        self.seen: dict[tuple[int, frozenset[Step]], int] = {}
        self.bound = 1 << 30
        self.nodes = 0

    def run(self, steps: tuple[Step, ...], left: Side, right: Side) -> tuple[Plan, ...]:
        self.visit(0, 0, steps, left, right)
        near = (plan for plan in self.plans.values() if plan.cost <= self.bound)
        return tuple(sorted(near, key=lambda plan: plan.cost))

    def visit(self, depth: int, cost: int, steps: tuple[Step, ...], left: Side, right: Side) -> None:
        self.nodes += 1
        if not left or depth == _MOST_DEPTH:
            self.record(Plan(cost, steps + _finish(left, right)))
            return
        options = _options(left, right)
        for rank, (move, i, j) in enumerate(options):
            total = cost + move.cost
            if total > self.bound or (rank and self.nodes > _MOST_NODES):
                break
            step, rest_left, rest_right = make(move, left, i, right, j)
            taken = (*steps, step)
            key = (len(taken), frozenset(taken))
            if self.seen.get(key, total + 1) > total:
                self.seen[key] = total
                self.visit(depth + 1, total, taken, rest_left, rest_right)

    def record(self, plan: Plan) -> None:
        """Keep a plan, unless a cheaper one moves the same atoms."""
        atoms: dict[object, Number] = {}
        for step in plan.steps:
            for symbol, count in skeleton(step.piece):
                key = (step.source, step.target, symbol)
                atoms[key] = atoms.get(key, 0) + count * step.copies
        moved = frozenset(atoms.items())
        if moved not in self.plans or plan.cost < self.plans[moved].cost:
            self.plans[moved] = plan
        self.bound = min(self.bound, plan.cost + MARGIN)
