"""The question `pathways`: which molecules are inner, how far the joining goes, and what is said of it."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from typing import Literal, NamedTuple

from explorer.algebra.vectors import combine
from explorer.dynamics.answers import Pathway, Pathways
from explorer.dynamics.carried import Carriage
from explorer.dynamics.joining import Pool, ReactionChain, explained
from explorer.flows.autocatalysis import medium
from explorer.flows.cofactors import LARGE
from explorer.model import progress
from explorer.model.errors import InputError, StateError
from explorer.model.flow import State
from explorer.model.network import Molecule, Network
from explorer.model.numbers import Amount, Number, exact, percent
from explorer.model.subject import Subject
from explorer.model.wording import listing

STEADY = 0.05
"""By default a molecule may be inner if its net change is at most this share of its turnover."""

AIM = 0.008
"""The share that may stay unexplained. Beyond it the floor is lowered, or a default molecule left out."""

WORK = 12_000_000
"""The most entries of pathways that are handled."""

_TRIES = 6
_FLOOR = 1e-5
_SLICE = 0.35  # of what may still be left unexplained, for one molecule
_PAIRS = 40_000  # at one molecule
_DEFAULT_PAIRS = 5_000
_SMALL = 25  # reactions, of which all can be followed to the end
_COENZYME, _RADICAL = 4, 20  # the reactions in which they count as background
_WHOLE = 1000  # a pathway with a larger count is written for one molecule of the family instead


class _Running(NamedTuple):
    """The running reactions in their directions, and after them the net change of some inner molecules."""

    ids: list[tuple[str, int]]
    columns: Sequence[Mapping[str, Number]]
    rates: list[float]
    effects: list[Number]
    family: Collection[str]


def pathways(
    subject: Subject,
    kind: Literal["loss", "production"],
    family: Sequence[str],
    inner: Collection[str] | None,
) -> Pathways:
    """Return the pathways of the loss or production of a `family`. Molecules are given by id."""
    network, state = subject.network, subject.state
    if state is None:
        raise StateError(
            f"Pathways need a state, and {network.name} has none. Give it fluxes with --flux FILE, an "
            "objective with --maximize R, or a simulation with --time."
        )
    if both := [molecule for molecule in family if molecule in (inner or ())]:
        raise InputError(f"{listing(both)} cannot be --inner too: no pathway changes an inner molecule.")
    candidates, outside = _steady(network, state, family) if inner is None else (set(inner), {})
    reactions = _linked(network, state, dict.fromkeys(family, -1 if kind == "loss" else 1), candidates)
    candidates &= {molecule for column in reactions.columns for molecule in column}
    pool, left = _best_pool(reactions, candidates, choosing=inner is None)
    chains = [chain for chain in pool.chains.values() if chain.effect > 0 and chain.rate > 0]
    total = explained(chains) + pool.unexplained
    used = {i for chain in chains for i in chain.counts if i < len(reactions.ids)}
    carriage = Carriage(subject, {reactions.ids[i][0] for i in used})
    joined = candidates - left.keys()
    found = [_described(chain, reactions, joined, total, carriage) for chain in chains]
    found.sort(key=lambda one: (-round(one.share, 12), len(one.reactions), sorted(one.reactions)))
    return Pathways(
        kind=kind,
        family=tuple(family),
        total=total,
        unexplained=pool.unexplained,
        inner=tuple(sorted(joined if inner is None else set(inner) - left.keys())),
        outside=dict(sorted((outside | left).items())),
        pathways=tuple(found),
        names=carriage.names,
        notes=tuple(_notes(pool, reactions, f"{' + '.join(family)} has no {kind}", total)),
    )


def _notes(pool: Pool, reactions: _Running, nothing: str, total: float) -> Iterator[str]:
    if not total:
        gross = any(effect > 0 for effect in reactions.effects)
        yield f"{nothing} in this state" + (
            ": the pathways through the inner molecules undo all of it. Name fewer of them." if gross else "."
        )
    elif pool.unexplained > 0.01 * total:
        worst = sorted(pool.spilled, key=lambda m: -pool.spilled[m])[:4]
        yield (
            f"{percent(pool.unexplained / total)} is spread over too many pathways to follow. Most was "
            f"lost at {listing(m for m in worst if pool.spilled[m])}: leave those out of the inner molecules."
        )


def _steady(network: Network, state: State, family: Collection[str]) -> tuple[set[str], dict[str, str]]:
    """The molecules that may be inner by default, and why the other steady ones may not."""
    nets = [(network.reaction[key].net, flux > 0) for key, flux in state.fluxes.items()]
    sides = Counter((molecule, (n > 0) == forward) for net, forward in nets for molecule, n in net.items())
    exchanged = {  # its only source, or its only sink, is the outside
        m
        for net, forward in nets
        if len(net) == 1
        for m, n in net.items()
        if sides[m, (n > 0) == forward] == 1
    }
    everywhere = medium(network)

    def of_water(key: str) -> bool:
        formula = network.molecule[key].formula
        return formula is not None and {symbol for symbol, _ in formula.atoms} <= {"H", "O"}

    def is_background(molecule: Molecule) -> bool:
        """A cell's water, ions and coenzymes, and the radical pool of a mechanism."""
        reactions, formula = sides[molecule.id, True] + sides[molecule.id, False], molecule.formula
        if formula and formula.count("C") >= LARGE and formula.count("P") and formula.count("N"):
            return reactions >= _COENZYME
        if molecule.compartment and molecule.id in everywhere:
            return True
        return reactions > _RADICAL and of_water(molecule.id) and not all(map(of_water, family))

    candidates, outside = set(), {}
    for key, turnover in state.orders.items():
        if key in family or abs(float(state.external.get(key, 0))) > STEADY * turnover:
            continue
        if network.molecule[key].external or key in exchanged:
            outside[key] = "exchanged"
        elif len(nets) > _SMALL and is_background(network.molecule[key]):
            outside[key] = "background"
        else:
            candidates.add(key)
    return candidates, outside


def _linked(network: Network, state: State, weights: Mapping[str, int], inner: Collection[str]) -> _Running:
    """The reactions that change the family, and all that `inner` molecules link to those."""
    signs = {key: 1 if flux > 0 else -1 for key, flux in state.fluxes.items()}
    nets = {key: {m: sign * n for m, n in network.reaction[key].net.items()} for key, sign in signs.items()}
    effects = {key: exact(sum(n * weights.get(m, 0) for m, n in net.items())) for key, net in nets.items()}
    at: dict[str, list[str]] = defaultdict(list)
    for key, net in nets.items():
        for molecule in filter(inner.__contains__, net):
            at[molecule].append(key)
    reached = {key for key, effect in effects.items() if effect > 0}
    queue, met = list(reached), set()
    for key in queue:
        for molecule in nets[key]:
            if molecule in at:
                met.add(molecule)
                queue += (fresh := set(at.pop(molecule)) - reached)
                reached |= fresh
    keys = sorted(reached)
    changes = {m: float(state.external[m]) for m in sorted(met) if m in state.external}
    return _Running(
        [(key, signs[key]) for key in keys],
        [nets[key] for key in keys] + [{m: 1 if supply > 0 else -1} for m, supply in changes.items()],
        [abs(float(state.fluxes[key])) for key in keys] + [abs(supply) for supply in changes.values()],
        [effects[key] for key in keys] + [0] * len(changes),
        weights.keys(),
    )


def _best_pool(reactions: _Running, inner: Collection[str], choosing: bool) -> tuple[Pool, dict[str, str]]:
    """Join with ever lower floors, until little is unexplained or the work is spent.

    The floor is a share of the total, and fast cycles make that look far larger at first than it is.
    """
    work, scale = WORK, math.inf
    tried = []
    while True:
        pool = Pool(reactions.columns, reactions.rates, reactions.effects, inner)
        left = _join_all(pool, reactions, inner, scale, work, choosing)
        total = explained(pool.chains.values()) + pool.unexplained
        tried.append((pool.unexplained / total if total else 0.0, pool, left))
        work -= pool.work
        if tried[-1][0] < 0.01 or work < 2 * pool.work or len(tried) == _TRIES:
            return min(tried, key=lambda one: one[0])[1:]
        scale = min(scale / 2, total - pool.unexplained or total / 100)


def _join_all(
    pool: Pool,
    reactions: _Running,
    inner: Collection[str],
    scale: float,
    work: int,
    choosing: bool,
) -> dict[str, str]:
    """Join at the `inner` molecules, the cheapest first. Return why any was left out."""
    left: dict[str, str] = {}
    costs = {molecule: pool.cost_at(molecule) for molecule in inner}
    queue = sorted((cost, molecule) for molecule, cost in costs.items())
    while queue:
        cost, molecule = heappop(queue)
        if costs.get(molecule) != cost:
            continue
        del costs[molecule]
        progress.report(f"Joining pathways: {len(costs) + 1:,} of {len(inner):,} inner molecules are left")
        total = min(scale, pool.explained + pool.unexplained)
        room = max(0, work - pool.work) // 200
        most = min(_DEFAULT_PAIRS, room) if choosing else min(_PAIRS, 4 * room // (len(costs) + 4))
        spare = AIM * total - pool.unexplained
        for pairing in pool.pairings(molecule, _FLOOR * total, most):
            if pairing.spill <= spare * max(_SLICE, 1 / (len(costs) + 1)):
                break
        if choosing and pairing.spill > max(spare, 0):
            left[molecule] = "hub"
            continue
        new = pool.joined(pairing)
        if choosing and _closes(molecule, new, pool, reactions):
            left[molecule] = "reservoir"
            continue
        touched = costs.keys() & {m for chain in pool.at(molecule) for m in chain.net}
        pool.commit(pairing, new)
        for other in sorted(touched):
            costs[other] = pool.cost_at(other)
            heappush(queue, (costs[other], other))
    return left


def _closes(molecule: str, new: Sequence[ReactionChain], pool: Pool, reactions: _Running) -> bool:
    """Whether a molecule is where the family ends up and comes from, as O2 is for ozone.

    Joining there leaves next to nothing, or `new` pathways that change only the family and that molecule.
    """
    before = explained(pool.at(molecule))
    if not before or before < pool.explained / 2:
        return False
    total, ours = pool.explained - before + explained(new), {*reactions.family, molecule}
    hollow = explained(chain for chain in new if chain.effect > 0 and _net(chain, reactions).keys() <= ours)
    return total <= 1e-9 * pool.explained or hollow > total / 2


def _net(chain: ReactionChain, reactions: _Running) -> dict[str, Number]:
    return combine((n, reactions.columns[i]) for i, n in chain.counts.items() if i < len(reactions.ids))


def _described(
    chain: ReactionChain, reactions: _Running, inner: Collection[str], total: float, carriage: Carriage
) -> Pathway:
    counts = {i: n for i, n in chain.counts.items() if i < len(reactions.ids)}
    unit = chain.effect if max(counts.values()) > _WHOLE else 1

    def written(n: Number) -> Amount:
        return n if unit == 1 else exact(Fraction(n) / unit)

    net = _net(chain, reactions)
    order = _in_order(counts, reactions, inner)
    runs = {reactions.ids[i][0]: written(counts[i] * reactions.ids[i][1]) for i in order}
    return Pathway(
        reactions=runs,
        net={molecule: written(exact(n)) for molecule, n in sorted(net.items())},
        rate=chain.rate * unit,
        share=chain.rate * chain.effect / total,
        reactons=carriage.of(runs, net),
    )


def _in_order(counts: Collection[int], reactions: _Running, inner: Collection[str]) -> list[int]:
    """Order reactions as matter takes them: from those that need no inner molecule, or change the family."""
    users: dict[str, list[int]] = defaultdict(list)
    needs = {i: {m for m, n in reactions.columns[i].items() if n < 0 and m in inner} for i in sorted(counts)}
    for i, molecules in needs.items():
        for molecule in molecules:
            users[molecule].append(i)
    order: dict[int, None] = {}
    for start in sorted(needs, key=lambda i: (bool(needs[i]), -reactions.effects[i])):
        stack = [start]
        while stack:
            if (i := stack.pop()) not in order:
                order[i] = None
                for molecule in (m for m, n in reactions.columns[i].items() if n > 0):
                    for user in users.pop(molecule, ()):
                        needs[user].discard(molecule)
                        stack += [] if needs[user] else [user]
    return list(order)
