"""Parsimonious flux balance analysis: the best objective, and then the least total flux."""

import math
from collections.abc import Mapping

from explorer.flows.lp import Program
from explorer.model.errors import StateError
from explorer.model.network import Network
from explorer.model.wording import listing

_NOISE = 1e-11
"""HiGHS's rounding error in a basic solution lies below this."""


def parsimonious_fluxes(
    network: Network, limits: Mapping[str, tuple[float, float]], objective: Mapping[str, float]
) -> tuple[dict[str, float], float]:
    """Return the non-zero fluxes and the objective's value. External molecules need not balance.

    Each direction of a reaction is a variable of its own. Rows and columns are sorted by id, so that among
    equally good states the choice does not depend on the order of the file.

    Reference: Lewis et al., Molecular Systems Biology 6:390 (2010).
    """
    ways: list[tuple[str, int]] = []
    columns, ranges = [], []
    for reaction in sorted(limits):
        low, high = limits[reaction]
        net = sorted(network.reaction[reaction].net.items())
        for sign, (least, most) in ((1, (low, high)), (-1, (-high, -low))):
            if most > 0:
                ways.append((reaction, sign))
                columns.append({molecule: sign * n for molecule, n in net})
                ranges.append((max(least, 0.0), most))
    if not ways:
        return {}, 0.0
    internal = sorted(molecule.id for molecule in network.molecules if not molecule.external)
    program = Program(columns, ranges, dict.fromkeys(internal, (0.0, 0.0)))
    gains = [sign * objective.get(reaction, 0.0) for reaction, sign in ways]

    status, rates = program.minimize([-gain for gain in gains])
    if status == "infeasible":
        raise StateError(
            "The model is infeasible: no steady state lies within its bounds. Change them with --bound."
        )
    if status == "unbounded":
        raise StateError(
            f"The objective ({listing(objective)}) has no upper limit. Limit an uptake with --bound."
        )
    best = math.fsum(gain * rate for gain, rate in zip(gains, rates, strict=True))
    used = [j for j, gain in enumerate(gains) if gain]
    program.highs.addRow(best, math.inf, len(used), used, [gains[j] for j in used])
    status, rates = program.minimize([1.0] * len(ways))
    fluxes = dict.fromkeys(limits, 0.0)
    for (reaction, sign), rate in zip(ways, rates, strict=True):
        fluxes[reaction] += sign * rate
    return {reaction: flux for reaction, flux in fluxes.items() if abs(flux) > _NOISE}, best
