"""Choosing the steady state: the user's fluxes, else the objective's, else the only one there is."""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational, Real

from explorer.model.errors import InputError, StateError
from explorer.model.flow import Origin, State
from explorer.model.lookup import find_reaction
from explorer.model.network import Network
from explorer.model.numbers import Amount, exact, magnitude, show
from explorer.model.wording import counted, listing
from explorer.states.optimal import parsimonious_fluxes
from explorer.states.unique import unique_fluxes

NOISE = 1e-12
"""A flux below this share of the largest is a solver's noise, in a network that is open to the outside."""

BALANCE = 1e-9
"""A molecule is in balance when its net change is below this share of its turnover."""

_EXACT_DENOMINATOR = 10**6

Chosen = tuple[State | None, list[str]]
"""A state, if there is one, and the warnings."""


def choose_state(
    network: Network,
    name: str,
    fluxes: Mapping[str, Amount] | None = None,
    maximize: str | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
) -> Chosen:
    """Return the state of a closed network.

    Where the network as saved has no single state, the result is None, with a warning that says why. Where
    the user's `maximize` or `bounds` leave none, that is a StateError.
    """
    asked = bool(maximize or bounds)
    if fluxes is not None and asked:
        raise InputError(
            "The fluxes are given, so --maximize and --bound would have no effect. Leave one out."
        )
    if fluxes is None and not asked:
        fluxes = network.fluxes
    if fluxes is not None:
        return _given(network, name, fluxes)

    changed = _changed_bounds(network, bounds or {})
    limits = {reaction.id: changed.get(reaction.id, reaction.limits) for reaction in network.reactions}
    objective = {find_reaction(maximize, network): 1.0} if maximize else network.objective
    try:
        return _solved(network, name, limits, objective)
    except StateError as error:
        if not asked:
            return None, [f"{error} The result is structural: it has no paths."]
        options = [f"--bound {r}={show(low)}:{show(high)}" for r, (low, high) in changed.items()]
        options += [f"--maximize {maximize}"] if maximize else []
        raise StateError(f"With {listing(options)}: {error}") from None


def _solved(
    network: Network, name: str, limits: Mapping[str, tuple[float, float]], objective: Mapping[str, float]
) -> Chosen:
    if crossed := [reaction for reaction, (low, high) in limits.items() if low > high]:
        raise StateError(
            f"The model is infeasible: the lower bound of {listing(crossed)} is above its upper."
        )
    if not any(objective.values()):
        fluxes, warnings = unique_fluxes(network, limits)
        return build_state(network, name, "unique", fluxes), warnings
    solved, best = parsimonious_fluxes(network, limits, objective)
    if not solved:
        raise StateError(f"The objective ({listing(objective)}) cannot rise above 0, and nothing runs.")
    state = build_state(network, name, "objective", solved, best)
    warnings = [] if abs(best) > BALANCE else [f"The objective ({listing(objective)}) cannot rise above 0."]
    return state, warnings + _imbalance(state)


def _changed_bounds(
    network: Network, bounds: Mapping[str, tuple[float, float]]
) -> dict[str, tuple[float, float]]:
    changed = {}
    for text, (low, high) in bounds.items():
        if not low <= high or low == math.inf or high == -math.inf:
            raise InputError(f"No flux of {text} lies within the bounds {low:g}:{high:g}.")
        changed[find_reaction(text, network)] = (float(low), float(high))
    return changed


def _given(network: Network, name: str, given: Mapping[str, Amount]) -> Chosen:
    fluxes: dict[str, Amount] = {}
    for text, value in given.items():
        reaction = find_reaction(str(text), network)
        if reaction in fluxes:
            raise InputError(f"The flux of {reaction} is given twice.")
        if not isinstance(value, Real) or not abs(value) < 1e300:
            raise InputError(f"The flux of {reaction} is {value!r}, which is not a finite number.")
        rational = isinstance(value, Rational)
        fluxes[reaction] = (
            exact(Fraction(int(value.numerator), int(value.denominator))) if rational else float(value)
        )
    if not any(fluxes.values()):
        raise StateError("Every flux that was given is 0, so there is nothing to follow.")

    floor = _noise_floor(network, fluxes)
    noise = [reaction for reaction, flux in fluxes.items() if 0 < magnitude(flux) < floor]
    running = {
        r.id: fluxes[r.id] for r in network.reactions if fluxes.get(r.id) and magnitude(fluxes[r.id]) >= floor
    }
    if any(isinstance(flux, float) or flux.denominator > _EXACT_DENOMINATOR for flux in running.values()):
        running = {reaction: float(flux) for reaction, flux in running.items()}
    state = build_state(network, name, "given", running)

    warnings = []
    if noise:
        warnings.append(
            f"Taken as solver noise, and set to 0: the flux of {listing(noise)} (under {floor:.0e})."
        )
    if against := [r for r, flux in running.items() if flux < 0 <= network.reaction[r].limits[0]]:
        warnings.append(f"Running backwards, though written as irreversible: {listing(against)}.")
    return state, warnings + _imbalance(state)


def _noise_floor(network: Network, fluxes: Mapping[str, Amount]) -> float:
    """Return the flux below which all is noise. A closed network's tiny rates are real kinetics."""
    exchanges = any(not (reaction.reactants and reaction.products) for reaction in network.reactions)
    is_open = exchanges or any(molecule.external for molecule in network.molecules)
    return NOISE * max(map(magnitude, fluxes.values())) if is_open else 0


def build_state(
    network: Network,
    name: str,
    origin: Origin,
    fluxes: Mapping[str, Amount],
    objective: float | None = None,
) -> State:
    """Return the state of some non-zero fluxes, with the paper's column F and the molecules' orders."""
    made: dict[str, Amount] = defaultdict(int)
    used: dict[str, Amount] = defaultdict(int)
    for reaction in sorted(fluxes):
        for molecule, coefficient in network.reaction[reaction].net.items():
            change = coefficient * fluxes[reaction]
            (made if change > 0 else used)[molecule] += magnitude(change)
    floor = _noise_floor(network, fluxes)
    orders: dict[str, Amount] = {}
    external: dict[str, Amount] = {}
    for molecule in network.molecule:
        if turnover := max(made[molecule], used[molecule]):
            lack = used[molecule] - made[molecule]
            if magnitude(lack) > (max(BALANCE * turnover, floor) if isinstance(lack, float) else 0):
                external[molecule] = lack if isinstance(lack, float) else exact(lack)
            orders[molecule] = turnover if isinstance(turnover, float) else exact(turnover)
    unbalanced = [molecule for molecule in external if not network.molecule[molecule].external]
    unbalanced.sort(key=lambda molecule: (-magnitude(external[molecule]), molecule))
    return State(name, origin, fluxes, external, orders, tuple(unbalanced), objective)


def _imbalance(state: State) -> list[str]:
    if not state.unbalanced:
        return []
    changes = listing(
        f"{molecule} ({-float(state.external[molecule]):+.3g})" for molecule in state.unbalanced
    )
    return [
        f"The fluxes do not balance at {counted(len(state.unbalanced), 'molecule')}, whose net change is "
        f"taken to cross the boundary (the column F): {changes}."
    ]
