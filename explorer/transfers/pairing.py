"""Which reactant gives each reacton to which product."""

from collections.abc import Mapping

from explorer.model.numbers import exact
from explorer.model.reacton import AtomMap, Basis, Evidence, Transfer
from explorer.transfers.partial import partial_reactions


def find_transfers(
    basis: Basis, given: Mapping[str, AtomMap] | None = None
) -> tuple[tuple[Transfer, ...], tuple[str, ...]]:
    """Pair reactants with products by likeness, and return the transfers and the warnings."""
    counts: dict[str, dict[str, float]] = {}
    for reacton in basis.elements or basis.reactons:
        for molecule, count in reacton.counts.items():
            counts.setdefault(molecule, {})[reacton.id] = float(count)

    def likeness(pair: tuple[str, str]) -> float:
        a, b = counts.get(pair[0], {}), counts.get(pair[1], {})
        shared = sum(min(n, b.get(key, 0)) for key, n in a.items())
        return shared / ((sum(a.values()) + sum(b.values()) - shared) or 1)

    transfers = []
    for partial in partial_reactions(basis):
        left, right = dict(partial.reactants), dict(partial.products)
        evidence: Evidence = "forced" if min(len(left), len(right)) == 1 else "inferred"
        pairs = sorted(((a, b) for a in left for b in right), key=lambda p: (p[0] != p[1], -likeness(p), p))
        for a, b in pairs:
            if partial.reaction in basis.opened and likeness((a, b)) < 0.75:
                continue
            if n := min(left[a], right[b]):
                left[a] -= n
                right[b] -= n
                transfers.append(Transfer(partial.reacton, partial.reaction, a, b, exact(n), evidence))
    return tuple(transfers), ()
