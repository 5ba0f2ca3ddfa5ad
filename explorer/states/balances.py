"""A state from its fluxes: what each molecule turns over, and what the outside must supply or remove."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from numbers import Rational, Real

from explorer.model.errors import InputError, StateError
from explorer.model.flow import Origin, State
from explorer.model.lookup import find_reaction
from explorer.model.network import Network
from explorer.model.numbers import Amount, exact, magnitude
from explorer.model.wording import counted, listing

NOISE = 1e-12
"""A flux below this share of the largest is a solver's noise, in a network that is open to the outside."""

BALANCE = 1e-9
"""A molecule is in balance when its net change is below this share of its turnover."""

_EXACT_DENOMINATOR = 10**6


def given_state(network: Network, name: str, given: Mapping[str, Amount]) -> tuple[list[State], list[str]]:
    """Return the one state, called `name`, of a `network`'s `given` fluxes; and the warnings."""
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
    exchange = {find_reaction(str(text), network): flux for text, flux in network.exchange.items() if flux}
    state = replace(build_state(network, name, "given", running), exchange=exchange)

    warnings = []
    if noise:
        warnings.append(
            f"Taken as solver noise, and set to 0: the flux of {listing(noise)} (under {floor:.0e})."
        )
    if against := [r for r, flux in running.items() if flux < 0 <= network.reaction[r].limits[0]]:
        warnings.append(f"Running backwards, though written as irreversible: {listing(against)}.")
    return [state], warnings + imbalance(state, network.changes)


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
    """Return the state of some non-zero `fluxes` of a `network`, with the column F and the orders.

    `name`, `origin` and the `objective`'s value are kept as they are. A simulation's rates are never noise.
    """
    if beyond := [
        r
        for r, flux in fluxes.items()
        if not isinstance(flux, float) and flux and not 1e-300 < max(flux, -flux) < 1e300
    ]:
        raise InputError(
            f"The fluxes of {listing(beyond)} lie beyond 1e-300 to 1e300. Check the coefficients that lead "
            "there, or use --no-flux."
        )
    made: dict[str, Amount] = defaultdict(int)
    used: dict[str, Amount] = defaultdict(int)
    for reaction in sorted(fluxes):
        for molecule, coefficient in network.reaction[reaction].net.items():
            change = coefficient * fluxes[reaction]
            (made if change > 0 else used)[molecule] += magnitude(change)
    floor = _noise_floor(network, fluxes) if fluxes and origin != "kinetics" else 0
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


def imbalance(state: State, allowed: Mapping[str, tuple[float, float]]) -> list[str]:
    """Name the inner molecules that change, apart from those whose change the model has `allowed`."""
    declared: list[str] = []
    others: list[str] = []
    for molecule in state.unbalanced:
        change = -float(state.external[molecule])
        low, high = allowed.get(molecule, (0.0, 0.0))
        fits = low - 1e-6 * abs(low) <= change <= high + 1e-6 * abs(high)
        (declared if fits else others).append(f"{molecule} ({change:+.3g})")
    crossing = "net change is taken to cross the boundary (the column F)"
    warnings = (
        [f"The model lets molecules build up or run down, and their {crossing}: {listing(declared)}."]
        if declared
        else []
    )
    if others:
        warnings.append(
            f"The fluxes do not balance at {counted(len(others), 'molecule')}, whose {crossing}: "
            f"{listing(others)}."
        )
    return warnings
