"""Whether the transfers that a user gives for a reaction add up, and which molecules they name."""

import re
from collections.abc import Collection, Mapping

from explorer.formats.conventions import unescape
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number, show

Moved = Mapping[tuple[str, str], Number]
Elements = dict[str, dict[tuple[str, str], Number]]
"""An AtomMap that is being filled in."""


def atoms_in(reaction: Reaction, network: Network, symbol: str) -> dict[str, Number]:
    """Return an element's count in each of a reaction's molecules that has a formula."""
    molecules = (network.molecule[id] for id in (*reaction.reactants, *reaction.products))
    return {m.id: m.formula.count(symbol) for m in molecules if m.formula is not None}


def misfit(reaction: Reaction, moved: Moved, counts: Mapping[str, Number]) -> str | None:
    """Say how one element's transfers fail to add up, if they do. `counts` leaves out unknown molecules.

    Where the element is balanced, every atom must be placed. Elsewhere none may be placed twice.

    >>> misfit(Reaction("R", "", {"A": 1}, {"B": 2}), {("A", "B"): 3}, {"A": 6, "B": 3})
    'A gives 3 but holds 6; B gets 3 but holds 6'
    """
    sides = reaction.reactants, reaction.products
    totals = [sum(n * counts.get(molecule, 0) for molecule, n in side.items()) for side in sides]
    balanced = totals[0] == totals[1] and all(molecule in counts for side in sides for molecule in side)
    faults = []
    for end, (side, verb) in enumerate(zip(sides, ("gives", "gets"), strict=True)):
        for molecule, coefficient in side.items():
            if molecule in counts:
                held = coefficient * counts[molecule]
                placed = sum(count for pair, count in moved.items() if pair[end] == molecule)
                if placed > held or (balanced and placed < held):
                    faults.append(f"{molecule} {verb} {show(placed, 12)} but holds {show(held, 12)}")
    return "; ".join(faults) or None


def molecule_named(text: str, side: Collection[str], network: Network) -> str | None:
    """Find a molecule on a side of a reaction: by its id, else by the one id, stem or name spelled alike."""
    if text in side:
        return text
    key = _loose(text)
    molecules = [network.molecule[id] for id in side]
    for spellings in ([m.id for m in molecules], [m.stem for m in molecules], [m.name for m in molecules]):
        found = [m.id for m, spelling in zip(molecules, spellings, strict=True) if _loose(spelling) == key]
        if key and len(found) == 1:
            return found[0]
    return None


def _loose(id: str) -> str:
    plain = unescape(id.removeprefix("M_")).replace("_DASH_", "_")
    return re.sub(r"(?:[_()\[\] ]|-(?!$))+", "_", plain).strip("_").casefold()
