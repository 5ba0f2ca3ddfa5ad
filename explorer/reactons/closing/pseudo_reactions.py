"""Reactions that are bookkeeping rather than chemistry: exchanges, biomass and pools."""

import re
from collections.abc import Set

from explorer.model.network import Network, Reaction
from explorer.reactons.closing.balance import is_measured

EXCHANGE = "one side is empty"
BIOMASS = "biomass pseudo-reaction"
POOL = "pool pseudo-reaction"

_BIOMASS_TERM = 629  # SBO's "biomass production"
_BIOMASS = re.compile(r"biomass|^(?:r_|v_?)?(?:growth|bof)$", re.IGNORECASE)
_PSEUDO = re.compile(r"pseudo[ _-]?reaction", re.IGNORECASE)
_POOL = re.compile(r"(?<![a-z])pool(?![a-z])", re.IGNORECASE)
_LONG_SIDE = 10


def pseudo_reasons(network: Network) -> dict[str, str]:
    """Give the reason for each reaction of `network` that is open whatever formulas show.

    Biomass is known by its SBO term, or as a recipe: measured proportions of many molecules, of a few that
    make one lump, or of molecules with and without formulas. A name only backs up such a shape.
    """
    used = {key for r in network.reactions if r.products for key in r.reactants}
    blank = {molecule.id for molecule in network.molecules if not molecule.formula}
    return {r.id: reason for r in network.reactions if (reason := _reason(r, network, used, blank))}


def is_growth(reaction: Reaction, network: Network) -> bool:
    """Say whether `reaction`, which does not balance, is a recipe for a whole cell or `network`'s aim."""
    measured = sum(n.denominator > 2 for n in reaction.reactants.values())
    if reaction.id in network.objective:
        return measured > 1 or len(reaction.reactants) >= _LONG_SIDE
    return measured >= 2 * _LONG_SIDE and len(reaction.products) > 2


def _reason(reaction: Reaction, network: Network, used: Set[str], blank: Set[str]) -> str | None:
    if not reaction.reactants or not reaction.products:
        return EXCHANGE
    if reaction.sbo == _BIOMASS_TERM:
        return BIOMASS
    lumps = [key for key in (*reaction.reactants, *reaction.products) if key in blank]
    named = _BIOMASS.search(reaction.id) or _BIOMASS.search(reaction.name)
    if not (lumps or named):
        return POOL if _PSEUDO.search(reaction.name) else None
    few, many = sorted((reaction.reactants, reaction.products), key=len)
    coefficients = (*few.values(), *many.values())
    recipe = len(many) >= _LONG_SIDE or any(n.denominator > 2 for n in coefficients)
    made = [key for key in lumps if key in reaction.products]
    if named and (recipe or reaction.id in network.objective or not used >= set(made)):
        return BIOMASS
    if _PSEUDO.search(reaction.name):
        return POOL
    if not lumps:
        return None
    if len(reaction.reactants) > 1 and any(
        "biomass" in f"{key} {network.molecule[key].name}".lower() for key in made
    ):
        return BIOMASS
    if len(lumps) < len(coefficients) and any(map(is_measured, coefficients)):
        return BIOMASS if reaction.id in network.objective else POOL
    measured = sum(n.denominator > 2 for n in many.values())
    if reaction.id in network.objective and (measured > 1 or len(many) >= _LONG_SIDE):
        return BIOMASS
    if measured < 2:
        return None
    one_lump = len(few) == 1 and len(many) > 2 and next(iter(few)) in lumps
    pool = _POOL.search(f"{reaction.id} {reaction.name}")
    return POOL if one_lump or pool or len(many) >= _LONG_SIDE else None
