"""Implicit molecules, which make up what reactions lack in H, O or charge."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import quotient, transpose
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, with_terms
from explorer.model.numbers import Number
from explorer.reactons.closing.balance import LIGHT, Electrons

_CANDIDATES = (("H2O", "H2O", 0), ("H+", "H", 1), ("e-", "", -1), ("H", "H", 0), ("O", "O", 0))
_Gain = tuple[tuple[str, Number], ...]


def with_implicit(
    network: Network, gains: Mapping[str, Mapping[str, Number]], electrons: Electrons, charged: bool
) -> Network:
    """Balance the reactions that have `gains`, with as few kinds of implicit molecule as can do it.

    Without `charged`, charges are unknown, and the implicit molecules have none either.
    """
    if not gains:
        return network
    candidates = [
        Molecule(
            unused_id(f"{label}_implicit", network),
            f"{label} (implicit)",
            Formula.parse(formula) if formula else Formula(),
            charge if charged else None,
            external=True,
            implicit=True,
        )
        for label, formula, charge in _CANDIDATES
        if charged or not charge
    ]
    keyed = {reaction: tuple(sorted(gained.items())) for reaction, gained in gains.items()}
    distinct = sorted(set(keyed.values()))
    chosen, amounts = next(
        (choice, found)
        for size in range(1, len(LIGHT) + 1)
        for choice in combinations(candidates, size)
        if (found := _amounts([electrons.contents(molecule) for molecule in choice], distinct))
    )
    reactions = tuple(
        with_terms(reaction, {chosen[i].id: -n for i, n in amounts[keyed[reaction.id]].items()})
        if reaction.id in keyed
        else reaction
        for reaction in network.reactions
    )
    return replace(network, molecules=network.molecules + chosen, reactions=reactions)


def unused_id(key: str, network: Network) -> str:
    """Return `key`, with underscores added until it is no molecule of `network`."""
    while key in network.molecule:
        key += "_"
    return key


def _amounts(contents: list[dict[str, Number]], gains: list[_Gain]) -> dict[_Gain, dict[int, Number]] | None:
    """Return how many of each molecule add up to each gain, or None if some gain is out of their reach."""
    last = len(contents)
    amounts = {}
    for gained in gains:
        relations = kernel(transpose([*contents, dict(gained)]).values(), range(last + 1))
        if len(relations) != 1 or last not in relations[0]:
            return None
        scale = -relations[0].pop(last)
        amounts[gained] = {i: quotient(n, scale) for i, n in relations[0].items()}
    return amounts
