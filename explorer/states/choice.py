"""Choosing the state: the user's fluxes, else the objective's, else a simulation's, else the only one."""

import math
import os
from collections.abc import Mapping
from dataclasses import replace

from explorer.model.errors import InputError, StateError
from explorer.model.flow import State
from explorer.model.lookup import find_reaction
from explorer.model.network import Network
from explorer.model.numbers import Amount, show
from explorer.model.options import Options
from explorer.model.wording import listing
from explorer.states.balances import build_state, given_state, imbalance
from explorer.states.knock_outs import stopped_reactions
from explorer.states.media import in_medium
from explorer.states.system import Limits, StandstillError, steady_system
from explorer.states.unique import unique_fluxes

Chosen = tuple[list[State], list[str]]
"""The states, of which there may be none, and the warnings."""


def choose_states(
    network: Network, options: Options, given: Mapping[str, Amount] | None = None, alternatives: int = 0
) -> Chosen:
    """Return the states of a closed `network` that the `options` ask for, and the warnings.

    Args:
        network: With its open reactions and implicit molecules settled.
        options: Their `medium`, if it was a file, has been read into a mapping.
        given: The user's fluxes.
        alternatives: How many equally good states to add, where the exchanges have ties.

    Where the network as saved has no single state there is none, with a warning that says why. Where the
    user's options leave none, that is a StateError.
    """
    solving = _flags(
        maximize=options.maximize,
        bound=options.bounds,
        medium=options.medium is not None,
        knock_out=options.knock_out,
    )
    simulating = _flags(time=options.time is not None, set=options.set, reactor=options.reactor)
    if given is not None and (idle := solving + simulating):
        raise InputError(
            f"The fluxes are given, so {' and '.join(idle)} would have no effect. Leave one out."
        )
    if solving and simulating:
        raise InputError(
            f"{simulating[0]} simulates the rate laws, so {' and '.join(solving)} would have no effect. "
            "Leave one out."
        )
    if given is None and not solving and not simulating:
        given = network.fluxes
    states, warnings = (
        given_state(network, options.state, given)
        if given is not None
        else _found(network, options, alternatives, bool(solving), bool(simulating))
    )
    if alternatives and states and not states[0].ties:
        cause = (
            "no equally good state has other exchanges"
            if states[0].origin == "objective"
            else "the state does not come from an objective"
        )
        warnings.append(f"There are no alternatives, since {cause}.")
    return states, warnings


def _flags(**values: object) -> list[str]:
    return [f"--{name.replace('_', '-')}" for name, value in values.items() if value]


def _found(network: Network, options: Options, alternatives: int, solving: bool, simulating: bool) -> Chosen:
    warnings: list[str] = []
    if simulating or not (solving or any(network.objective.values())):
        from explorer.states.kinetics.simulate import simulated_states

        simulated, warnings = simulated_states(network, options)
        if simulated is not None:
            return simulated, warnings

    limits = {reaction.id: reaction.limits for reaction in network.reactions}
    if isinstance(options.medium, (str, os.PathLike)):
        raise TypeError("The medium's file must be read first.")
    if options.medium is not None:
        network, uptakes, notes = in_medium(network, options.medium)
        limits |= uptakes
        warnings += notes
    changed = _changed_bounds(network, options.bounds or {})
    limits |= changed
    stopped, notes = stopped_reactions(network, options.knock_out)
    warnings += notes
    if options.maximize:
        network = replace(network, objective={find_reaction(options.maximize, network): 1.0}, minimize=False)
    try:
        states, notes = _solved(
            network, options.state, limits | dict.fromkeys(stopped, (0.0, 0.0)), alternatives
        )
    except StateError as error:
        if not solving:
            return [], [*warnings, f"{error.args[0]} The result is structural: it has no paths."]
        asked = [f"--bound {r}={show(low)}:{show(high)}" for r, (low, high) in changed.items()]
        asked += [f"--maximize {options.maximize}"] if options.maximize else []
        asked += ["this --medium"] if options.medium is not None else []
        asked += [f"--knock-out {','.join(options.knock_out)}"] if options.knock_out else []
        lethal = _lethal(network, limits, stopped) if isinstance(error, StandstillError) else ""
        raise StateError(
            f"With {listing(asked)}: "
            f"{f'{lethal} No steady state is left to follow.' if lethal else error.args[0]}"
        ) from None
    if states[0].objective == 0 and not network.minimize:
        notes.insert(
            0,
            _lethal(network, limits, stopped)
            or f"The objective ({listing(network.objective)}) cannot rise above 0.",
        )
    if options.knock_out and states[0].origin == "objective":
        how = f"parsimonious FBA without {listing(options.knock_out)}"
        how += (
            f" (which stops {listing(stopped, 5)})"
            if stopped and set(stopped) != set(options.knock_out)
            else ""
        )
        states = [replace(state, how=how) for state in states]
    return states, warnings + notes


def _lethal(network: Network, limits: Limits, stopped: list[str]) -> str:
    """Say so if it is the knock-out that leaves no growth: within the same `limits`, the wild type grows."""
    if not stopped or not any(network.objective.values()):
        return ""
    from explorer.states.optimal import parsimonious

    try:
        best = parsimonious(steady_system(network, limits), network.objective).value
    except StateError:
        return ""
    if not best and not network.minimize:
        return ""
    return (
        f"The knock-out is lethal: it stops {listing(stopped)}, and the objective "
        f"({listing(network.objective)}), "
        f"which is {show(-best if network.minimize else best, 4)} in the wild type, is lost."
    )


def _solved(network: Network, name: str, limits: Limits, alternatives: int) -> Chosen:
    if crossed := [reaction for reaction, (low, high) in limits.items() if low > high]:
        raise StateError(
            f"The model is infeasible: the lower bound of {listing(crossed)} is above its upper."
        )
    system = steady_system(network, limits)
    if not any(network.objective.values()):
        fluxes, warnings = unique_fluxes(system)
        state = build_state(network, name, "unique", fluxes)
        return [state], warnings + imbalance(state, network.changes)
    from explorer.states.optimal import parsimonious
    from explorer.states.ties import find_ties, tie_warning

    best = parsimonious(system, network.objective, network.minimize)
    if not best.fluxes:
        how = "is least when" if network.minimize else "cannot rise above 0, and"
        raise StandstillError(f"The objective ({listing(network.objective)}) {how} nothing runs.")
    ties, extremes, warnings = find_ties(network, best)
    value = 0.0 - best.value if network.minimize else best.value
    named = {name: best.fluxes}
    names = (f"alt{n}" for n in range(1, alternatives + 2) if f"alt{n}" != name)
    named |= zip(names, extremes[:alternatives], strict=False)
    states = [
        replace(build_state(network, key, "objective", fluxes, value), ties=ties)
        for key, fluxes in named.items()
    ]
    warnings += [tie_warning(ties)] if ties else []
    return states, warnings + imbalance(states[0], network.changes)


def _changed_bounds(
    network: Network, bounds: Mapping[str, tuple[float, float]]
) -> dict[str, tuple[float, float]]:
    changed = {}
    for text, (low, high) in bounds.items():
        if not low <= high or low == math.inf or high == -math.inf:
            raise InputError(f"No flux of {text} lies within the bounds {low:g}:{high:g}.")
        changed[find_reaction(text, network)] = (float(low), float(high))
    return changed
