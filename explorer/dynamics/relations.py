"""The paper's antagonisms: how autocatalytic cores bear on each other, as far as structure tells."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from explorer.dynamics.answers import Core, Relation
from explorer.dynamics.core_search import Directed

_MOST_MET = 4  # more molecules than this do not meet: such a reaction is a sum, as biomass is


def relations(
    cores: Sequence[Core],
    reactions: Sequence[Directed],
    implicit: Collection[str],
    everywhere: Collection[str],
) -> Iterator[Relation]:
    """Yield the relations between each two `cores`, by the `reactions` that may run.

    They compete for a molecule that both use up. One feeds the other with a molecule that it makes, and that
    the other uses up or has as a member. They destroy each other in a reaction that uses up a member of
    each, and makes none. Members that they share count for none of these, and nor do `implicit` molecules.
    Nothing is fed with what is `everywhere`, such as water.
    """
    users: dict[str, set[int]] = defaultdict(set)
    products: list[set[str]] = []
    for index, (reaction, sign) in enumerate(reactions):
        net = reaction.net
        products.append({molecule for molecule, n in net.items() if n * sign > 0})
        if len(used := net.keys() - products[-1]) <= _MOST_MET:
            for molecule in used:
                users[molecule].add(index)
    eats = {core.id: {m for m, n in core.net.items() if n < 0 and m not in implicit} for core in cores}
    gives = {core.id: {m for m, n in core.net.items() if n > 0 and m not in everywhere} for core in cores}
    for a, b in combinations(cores, 2):
        ours, theirs = set(a.molecules), set(b.molecules)
        if shared := eats[a.id] & eats[b.id]:
            yield Relation(a.id, b.id, "compete", tuple(sorted(shared)))
        for giver, taker in ((a, b), (b, a)):
            if given := gives[giver.id] & (eats[taker.id] | set(taker.molecules)) - (ours & theirs):
                yield Relation(giver.id, taker.id, "feeds", tuple(sorted(given)))
        meetings = {index for x in ours - theirs for y in theirs - ours for index in users[x] & users[y]}
        fatal = {reactions[i][0].id for i in meetings if products[i].isdisjoint(ours | theirs)}
        if fatal:
            yield Relation(a.id, b.id, "destroy", tuple(sorted(fatal)))
