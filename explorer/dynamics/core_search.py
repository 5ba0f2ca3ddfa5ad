"""The search for autocatalytic cores.

A set of molecules and reactions is autocatalytic if each reaction uses and makes some of the molecules, and
at some positive rates all of them gain. A core is such a set with no smaller one inside it. It has as many
reactions as molecules, and each molecule is the only member that its reaction uses (Blokhuis, Lacoste and
Nghe, PNAS 117, 2020).

Some reaction of a core must fork: make more members than it uses. The search starts at each fork, and gives
each new member a reaction in turn, depth first. It turns back where a member cannot return within the size,
or where a part already grows. Sizes are taken in order, so what is found before the work runs out is complete
up to some size. The time is exponential in that size.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from explorer.algebra.growth import can_grow, growth_rates
from explorer.model import progress
from explorer.model.network import Reaction
from explorer.model.numbers import Number

Directed = tuple[Reaction, int]
"""A reaction, and the sign of the direction in which it is taken."""

_Shape = tuple[tuple[int, Number, tuple[tuple[int, Number], ...]], ...]
"""A matrix with its members numbered from 0: each one's own change, and what it makes of the others."""

LARGEST = 200
"""No core of more molecules is looked for: its gain would take cubic time, and nobody would read it."""

_MOST_SHAPES = 50_000


class Found(NamedTuple):
    """A core: its molecules, the place of each one's reaction among those searched, and the proof's rates."""

    molecules: tuple[str, ...]
    reactions: tuple[int, ...]
    rates: tuple[int, ...]


class Search(NamedTuple):
    """All cores of up to `size` molecules, and perhaps some more. `larger` says whether others may exist."""

    cores: list[Found]
    size: int
    larger: bool


class Limits(NamedTuple):
    """The most steps to try and entries of matrices to keep, and the cores after which no size is begun."""

    work: int
    entries: int
    enough: int


class _Step(NamedTuple):
    """A reaction as the one of a `molecule`. Sets of molecules are bits."""

    reaction: int
    molecule: int
    change: Number
    partners: int
    products: int
    yields: Mapping[int, Number]


class _Spent(Exception):
    """A limit was reached."""


def find_cores(
    reactions: Sequence[Directed], food: Collection[str], size: int | None, limits: Limits
) -> Search:
    """Find the cores of up to `size` molecules, none of them `food`, as far as the `limits` allow.

    Where a size is left unfinished, the forks among the first `reactions` have been tried.
    """
    searcher = _Searcher(reactions, food, limits)
    done, larger = 1, bool(searcher.forks)
    try:
        while larger and done not in (size, LARGEST) and len(searcher.found) < limits.enough:
            progress.report(f"Looking for cores of {done + 1} molecules; {len(searcher.found):,} so far")
            larger = searcher.search(done + 1)
            done += 1
    except _Spent:
        larger = True
    return Search(searcher.found, done if larger else size or done, larger)


class _Searcher:
    def __init__(self, reactions: Sequence[Directed], food: Collection[str], limits: Limits) -> None:
        self.limits, self.work, self.entries = limits, 0, 0
        sides = [reaction.sides(sign) for reaction, sign in reactions]
        self.ids = sorted(
            {m for used, _ in sides for m in used if m not in food} & {m for _, made in sides for m in made}
        )
        number = {molecule: i for i, molecule in enumerate(self.ids)}
        self.found: list[Found] = []
        self.steps: list[list[_Step]] = [[] for _ in self.ids]
        self.makers = [0] * len(self.ids)
        self.forks: list[_Step] = []
        for index, (used, made) in enumerate(sides):
            yields = {number[m]: n for m, n in made.items() if m in number and m not in used}
            products = sum(1 << i for i in yields)
            users = sum(1 << number[m] for m in used if m in number)
            for molecule in filter(number.__contains__, used):
                i, change = number[molecule], made.get(molecule, 0) - used[molecule]
                if change > 0:
                    self.found.append(Found((molecule,), (index,), (1,)))
                elif yields:
                    self.steps[i].append(step := _Step(index, i, change, users ^ 1 << i, products, yields))
                    if sum(yields.values()) + change > 0:
                        self.forks.append(step)
            for i in yields:
                self.makers[i] |= users
        self._near: list[list[int]] = [[1 << i] for i in range(len(self.ids))]
        self._growing: dict[_Shape, bool] = {}
        self._proofs: dict[_Shape, tuple[int, ...] | None] = {}

    def search(self, size: int) -> bool:
        """Add the cores of exactly this size. Return whether the size turned any part of the search back."""
        self.forks = [fork for fork in self.forks if self._search_from(fork, size)]
        return bool(self.forks)

    def near(self, molecule: int, steps: int) -> int:
        """The molecules that lead to this one within some steps."""
        rings = self._near[molecule]
        while len(rings) <= steps:
            fresh = rings[-1] & ~rings[-2] if len(rings) > 1 else rings[0]
            if not fresh:
                return rings[-1]
            ring = rings[-1]
            self.work += fresh.bit_count()
            for i in _bits(fresh):
                ring |= self.makers[i]
            rings.append(ring)
        return rings[steps]

    def _search_from(self, fork: _Step, size: int) -> bool:
        """Find the cores of which this is the first fork.

        An entry of the stack has the members; those that wait for a reaction, last first; the steps so far;
        the members as bits; the molecules that may not join; and the line of members that lead only to the
        next one to wait.
        """
        root, cut = fork.molecule, False
        returning = self.near(root, len(self.ids))
        stack: list[tuple[tuple[int, ...], tuple[int, ...], tuple[_Step, ...], int, int, int]]
        stack = [((root,), (root,), (), 1 << root, ~returning, 0)]
        while stack:
            members, waiting, taken, inside, barred, line = stack.pop()
            current, waiting, room = waiting[-1], waiting[:-1], size - len(members)
            if taken:
                line |= 1 << current
            close = 0  # the molecules from which there is room to get back
            if room:
                for member in members:
                    if not line >> member & 1:
                        close |= self.near(member, room)
            choices = self.steps[current] if taken else [fork]
            self.work += len(choices) + len(members)
            if self.work > self.limits.work:
                raise _Spent
            for step in choices:
                if step.partners & inside:
                    continue
                met, fresh = step.products & inside, step.products & ~(inside | barred)
                leads_on = met & ~line
                cut = cut or bool(fresh and (not room or fresh & ~close or fresh.bit_count() > room))
                if not leads_on and not fresh & close:
                    continue
                steps = (*taken, step)
                surplus = step.change + sum(step.yields[i] for i in _bits(met)) if met else step.change
                if met and (waiting or fresh) and self._grows(members, steps):
                    if not waiting and not room and not (surplus > 0 and step[:2] < fork[:2]):
                        self._keep(members, steps)
                    continue
                for joining, bits in self._subsets(fresh if room else 0, room):
                    forks = surplus + sum([step.yields[i] for i in joining]) > 0
                    if not (leads_on or bits & close) or (
                        forks and step[:2] < fork[:2] if taken else not forks
                    ):
                        continue
                    if joining or waiting:
                        alone = len(joining) == 1 and not leads_on and bool(taken)
                        stack.append((
                            members + joining, waiting + joining, steps, inside | bits,
                            barred | step.partners | fresh & ~bits, line if alone else 0,
                        ))  # fmt: skip
                    elif not room:
                        self._keep(members, steps)
        return cut

    def _subsets(self, molecules: int, most: int) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each choice of at most so many of some molecules, in order and as bits."""
        yield (), 0
        if molecules & (molecules - 1) == 0:
            if molecules:
                yield (molecules.bit_length() - 1,), molecules
            return
        listed = list(_bits(molecules))
        for count in range(1, min(most, len(listed)) + 1):
            for some in combinations(listed, count):
                self.work += count
                if self.work > self.limits.work:
                    raise _Spent
                yield some, sum(1 << i for i in some)

    def _shape(self, members: tuple[int, ...], steps: Sequence[_Step]) -> _Shape:
        """Many cores have the same matrix, so each is judged once."""
        self.work += sum([1 + len(step.yields) // 2 for step in steps]) + len(steps)
        if len(self._growing) + len(self._proofs) > _MOST_SHAPES:
            self._growing.clear()
            self._proofs.clear()
        place = {member: i for i, member in enumerate(members)}
        return tuple([
            (place[s.molecule], s.change, tuple([(place[i], n) for i, n in s.yields.items() if i in place]))
            for s in steps
        ])  # fmt: skip

    def _grows(self, members: tuple[int, ...], steps: Sequence[_Step]) -> bool:
        shape = self._shape(members, steps)
        if shape not in self._growing:
            self.work += 8 * len(shape)
            self._growing[shape] = can_grow(_columns(shape))
        return self._growing[shape]

    def _keep(self, members: tuple[int, ...], steps: Sequence[_Step]) -> None:
        shape = self._shape(members, steps)
        if shape not in self._proofs:
            self.work += 8 * len(shape) * (3 + len(_junctions(shape)))
            self._proofs[shape] = _proof(shape)
        if rates := self._proofs[shape]:
            self.entries += sum([1 + len(step.yields) for step in steps]) + len(steps) ** 2 // 4
            if self.entries > self.limits.entries:
                raise _Spent
            molecules = tuple([self.ids[step.molecule] for step in steps])
            self.found.append(Found(molecules, tuple([step.reaction for step in steps]), rates))


def _columns(shape: _Shape) -> dict[str, dict[str, Number]]:
    return {str(i): {str(i): change, **{str(j): n for j, n in made}} for i, change, made in shape}


def _junctions(shape: _Shape) -> set[int]:
    """The members that do not merely follow another. Leaving out one that does is like leaving out that."""
    makers = Counter(j for _, _, made in shape for j, _ in made)
    following = {made[0][0] for _, _, made in shape if len(made) == 1 and makers[made[0][0]] == 1}
    return {i for i, _, _ in shape} - following


def _proof(shape: _Shape) -> tuple[int, ...] | None:
    """The rates that prove growth, if the whole grows and no part of it does."""
    columns = _columns(shape)
    parts = ({key: c for key, c in columns.items() if key != str(gone)} for gone in _junctions(shape))
    if not can_grow(columns) or any(map(can_grow, parts)):
        return None
    rates = growth_rates(
        {key: {m: n for m, n in c.items() if n} for key, c in columns.items()}, columns, columns
    )
    return tuple(rates.values()) if rates else None


def _bits(molecules: int) -> Iterator[int]:
    while molecules:
        lowest = molecules & -molecules
        yield lowest.bit_length() - 1
        molecules ^= lowest
