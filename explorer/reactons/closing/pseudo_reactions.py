"""Reactions that are bookkeeping rather than chemistry: exchanges, biomass and pools."""

import re

from explorer.model.network import Network, Reaction

EXCHANGE = "one side is empty"
BIOMASS = "biomass pseudo-reaction"
POOL = "pool pseudo-reaction"

_BIOMASS = re.compile(r"biomass|^(?:r_|v_?)?(?:growth|bio\d+|bof)$", re.IGNORECASE)
_PSEUDO = re.compile(r"pseudo[ _-]?reaction", re.IGNORECASE)
_POOL = re.compile(r"(?<![a-z])pool(?![a-z])", re.IGNORECASE)
_LONG_SIDE = 10
_FINE = 20  # a coefficient with a larger denominator was measured, not counted


def pseudo_reason(reaction: Reaction, network: Network) -> str | None:
    """Say why a reaction is open whatever formulas show, if it is.

    A recipe is known by its name. Where a formula is missing it is also known by its shape: measured
    proportions of many molecules, of a few that make one lump, or of molecules with and without formulas.
    """
    if not reaction.reactants or not reaction.products:
        return EXCHANGE
    if _BIOMASS.search(reaction.id) or _BIOMASS.search(reaction.name):
        return BIOMASS
    if _PSEUDO.search(reaction.name):
        return POOL
    lumps = [key for key in (*reaction.reactants, *reaction.products) if not network.molecule[key].formula]
    if not lumps:
        return None
    few, many = sorted((reaction.reactants, reaction.products), key=len)
    if len(reaction.reactants) > 1 and any(
        key in reaction.products and "biomass" in f"{key} {network.molecule[key].name}".lower()
        for key in lumps
    ):
        return BIOMASS
    coefficients = (*few.values(), *many.values())
    if len(lumps) < len(coefficients) and any(n.denominator > _FINE for n in coefficients):
        return BIOMASS if reaction.id in network.objective else POOL
    measured = sum(n.denominator > 2 for n in many.values())
    if reaction.id in network.objective and (measured > 1 or len(many) >= _LONG_SIDE):
        return BIOMASS
    if measured < 2:
        return None
    one_lump = len(few) == 1 and len(many) > 2 and next(iter(few)) in lumps
    named = _POOL.search(f"{reaction.id} {reaction.name}")
    return POOL if one_lump or named or len(many) >= _LONG_SIDE else None
