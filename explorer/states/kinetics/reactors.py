"""A gas mechanism in one of Cantera's adiabatic reactors, or in a flame."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from explorer.model import progress
from explorer.model.errors import InputError, StateError
from explorer.model.network import Network
from explorer.model.wording import listing
from explorer.states.kinetics.course import (
    AT_EQUILIBRIUM,
    MOST_STEPS,
    STALLED,
    Array,
    IntegrationError,
    Run,
    Taken,
    balanced,
    silenced,
)
from explorer.states.kinetics.mechanism import Mechanism, cause
from explorer.states.kinetics.quantities import (
    KELVINS,
    PASCALS,
    SECONDS,
    Clock,
    Window,
    known_name,
    quantity,
    read_time,
)

_CLOSED: dict[str, float | None] = {"T": None, "P": PASCALS["atm"], "X": None}
REACTORS: dict[str, dict[str, float | None]] = {
    "constant-volume": _CLOSED,
    "constant-pressure": _CLOSED,
    "stirred": {**_CLOSED, "T": 300.0, "tau": 1e-3},
    "flame": {**_CLOSED, "T": 300.0, "width": 0.03, "slope": 0.06, "curve": 0.12},
}
"""Each reactor's settings, with their defaults in SI units. None has to be given."""

_UNITS = {"T": KELVINS, "P": PASCALS, "tau": SECONDS, "width": {"m": 1.0, "cm": 1e-2, "mm": 1e-3}}
_TOLERANCE = 1e-9
_FLOOR = 1e-18  # of a mass fraction
_UNCHANGED = 1e-9
"""No mass fraction changes by more in a gas in which, for the solver, nothing happens."""

_GAUSS = 0.5 + 0.5 * np.sqrt(0.6) * np.array([-1.0, 0.0, 1.0]), np.array([5, 8, 5]) / 18


def run_reactor(network: Network, kind: str, time: str | float | None, settings: Mapping[str, Any]) -> Run:
    """Burn the mixture in `settings` by the mechanism of a `network`, in a reactor of this `kind`.

    With no `time`, a closed reactor gives its whole run, and a stirred one its steady state.
    """
    import cantera

    if kind == "flame" and time is not None:
        raise InputError(
            "A flame is steady, and its fluxes are sums over space, so --time would have no effect."
        )
    windows, clock = ([], None) if time is None else read_time(time, 1.0)
    values = _values(kind, settings)
    progress.report("Loading the mechanism")
    notes = (
        [f"P is {values['P']:g} Pa. For another unit, write it, as in P=10atm."] if values["P"] < 200 else []
    )
    with silenced():
        mechanism = Mechanism(network)
        values["X"] = _mixture(values["X"], mechanism.gas.species_names)
        try:
            mechanism.gas.TPX = values["T"], values["P"], values["X"]
            if kind == "flame":
                states = [_flame(mechanism, values)]
            else:
                states = _Vessel(mechanism, kind, values, clock or Clock("s")).states(windows, notes)
        except cantera.CanteraError as error:
            raise StateError(f"Cantera cannot solve the {kind} reactor: {cause(error)}.") from None
    units = {"time_unit": "s", "flux_unit": "kmol/m2/s" if kind == "flame" else "kmol/m3/s"}
    solver = {} if kind == "flame" else {"tolerance": _TOLERANCE}
    return Run(
        states,
        {"engine": f"Cantera {cantera.__version__}", "reactor": kind, **values, **solver, **units},
        notes,
    )


def _values(kind: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = dict(REACTORS[kind])
    for text, value in settings.items():
        name = known_name(str(text), values, f"a setting of the {kind} reactor")
        values[name] = value if name == "X" else quantity(str(text), value, _UNITS.get(name), 1e-100)
    examples = {"T": "--set T=1400", "X": "--set X=CH4:1,O2:2,N2:7.52"}
    if lacking := [name for name in examples if values[name] is None]:
        raise InputError(
            f"The {kind} reactor needs {' and '.join(lacking)}, as in "
            f"{' '.join(map(examples.__getitem__, lacking))}."
        )
    return values


def _mixture(given: Any, species: Sequence[str]) -> dict[str, float]:
    """Read moles by species, such as `CH4:1, O2:2`. A name may hold commas, and a lone name is all of it."""
    text = str(given).strip()
    if hasattr(given, "items"):
        pairs = list(given.items())
    elif ":" not in text:
        pairs = [(text, 1)]
    else:
        term = r"([^\s:,][^\s:]*)\s*:\s*([^\s,:]+)[\s,]*"
        pairs = re.findall(term, text)
        if re.sub(term, "", text):
            raise InputError(f"--set X={text}: write each species with its moles, as in CH4:1,O2:2,N2:7.52.")
    moles: dict[str, float] = {}
    for name, amount in pairs:
        found = known_name(str(name), species, "a species of the mechanism")
        if found in moles:
            raise InputError(f"--set X names {found} twice.")
        moles[found] = quantity(f"X: {name}", amount)
    if not any(moles.values()):
        raise InputError("--set X: the mixture is empty.")
    return moles


class _Vessel:
    """A reactor whose rates are integrated at three Gauss points in each step of its solver.

    An even grid would miss the ignition. The rates of a gas that expands are for a cubic metre of its start.
    """

    def __init__(self, mechanism: Mechanism, kind: str, values: Mapping[str, Any], clock: Clock) -> None:
        import cantera

        self._mechanism, self._kind, self._values, self._clock = mechanism, kind, values, clock
        self._gas = gas = mechanism.gas
        self._density, self._fed = gas.density, gas.Y
        shared: dict[str, Any] = {} if cantera.__version__.startswith("3.1.") else {"clone": False}
        self._expands = kind == "constant-pressure"
        if kind == "stirred":
            apart: dict[str, Any] = {"clone": True} if shared else {}
            inlet, outlet = cantera.Reservoir(gas, **apart), cantera.Reservoir(gas, **apart)
            gas.equilibrate("HP")  # it starts alight
        make = cantera.IdealGasConstPressureReactor if self._expands else cantera.IdealGasReactor
        self._reactor = reactor = make(gas, **shared)
        if kind == "stirred":
            feed = cantera.MassFlowController(inlet, reactor, mdot=lambda _: reactor.mass / values["tau"])
            cantera.PressureController(reactor, outlet, primary=feed, K=0.01)
        self._net: Any = cantera.ReactorNet([reactor])
        self._net.rtol, self._net.atol = _TOLERANCE, _FLOOR
        self._net.initialize()
        self._time, self._steps = 0.0, 0
        self._series: Array | None = np.array([self._net.get_state()])
        self._extents = np.zeros(gas.n_reactions)

    def _look(self, time: float) -> None:
        """Put the gas in its state at a time within the last step, from the solver's own polynomial."""
        if self._series is None:
            orders = range(self._net.solver_stats["last_order"] + 1)
            self._series = np.array([self._net.get_derivative(k) for k in orders])
        ago = time - self._net.time
        state = np.dot([ago**k / math.factorial(k) for k in range(len(self._series))], self._series)
        if self._expands:
            self._gas.set_unnormalized_mass_fractions(state[2:])
            self._gas.TP = state[1], self._values["P"]
        else:
            self._gas.set_unnormalized_mass_fractions(state[3:])
            self._gas.TD = state[2], state[0] / state[1]

    def _reach(self, until: float, counting: bool) -> None:
        import cantera

        while self._time < until:
            if self._net.time <= self._time:
                if self._steps % 20 == 0:
                    progress.report(f"Simulating: t = {self._clock.show(self._time)}")
                self._steps, self._series = self._steps + 1, None
                try:
                    self._net.step()
                except cantera.CanteraError as error:
                    why = "a rate is not a finite number" if "non-finite" in str(error) else STALLED
                    raise IntegrationError(self._clock.show(self._time), why) from None
                if self._steps > MOST_STEPS // 10:
                    raise IntegrationError(
                        self._clock.show(self._time), f"it has taken {self._steps:,} steps"
                    )
            start, self._time = self._time, min(self._net.time, until)
            for place, weight in zip(*_GAUSS, strict=True) if counting else ():
                self._look(start + place * (self._time - start))
                volume = self._density / self._gas.density if self._expands else 1.0
                self._extents += weight * (self._time - start) * volume * self._gas.net_rates_of_progress
        self._look(until)

    def states(self, windows: Sequence[Window], notes: list[str]) -> list[Taken]:
        """Return the mean rates in `windows` or, with none, what the reactor comes to."""
        stirred = self._kind == "stirred"
        found = [self._window(*window) for window in windows] or [
            self._steady() if stirred else self._whole()
        ]
        gas, heat = self._gas, self._gas.T - self._values["T"]
        when = f"by t = {self._clock.show(self._time)}"
        if np.abs(gas.Y - self._fed).max() < (1e-6 if stirred else _UNCHANGED) and self._time > 0:
            if stirred:
                raise StateError(
                    f"The mixture does not ignite, or blows out: with tau = {self._values['tau']:g} s it "
                    "leaves the reactor as it came in. Raise tau or T."
                )
            raise StateError(
                f"The mixture does not ignite, and nothing in it reacts {when}: it is too cold, or at "
                "equilibrium. Raise T, or give a longer --time."
            )
        used = (self._fed - gas.Y) / np.where(self._fed > 0, self._fed, np.inf)
        gas.TPY = self._values["T"], self._values["P"], self._fed
        gas.equilibrate("UV" if self._kind == "constant-volume" else "HP")
        if (full := gas.T - self._values["T"]) > 20 and heat < full / 4 and self._time > 0:
            i = int(np.argmax(used))
            notes.append(
                f"The mixture does not ignite {when}: it has warmed by {max(heat, 0):.1f} K of a possible "
                f"{full:.0f} K, and {100 * used[i]:.2g}% of its {gas.species_name(i)} has reacted."
            )
        where = f"a {self._kind} reactor {'fed at' if stirred else 'from'} {self._values['T']:g} K"
        where += f", tau {self._values['tau']:g} s" if stirred else ""
        return [Taken(one.fluxes, f"{where}, {one.how}", one.window) for one in found]

    def _window(self, start: float, end: float) -> Taken:
        self._reach(start, counting=False)
        before = self._gas.Y
        self._extents[:] = 0
        self._reach(end, counting=True)
        gas = self._gas
        rates = self._extents / (end - start) if end > start else gas.net_rates_of_progress
        how = self._clock.phrase((start, end))
        if self._kind != "stirred" and np.abs(gas.Y - self._fed).max() > _UNCHANGED:
            gross = gas.forward_rates_of_progress + gas.reverse_rates_of_progress
            still = np.abs(gas.Y - before).max() < 10 * _UNCHANGED
            if still and np.abs(rates).max() < 1e-7 * gross.max():
                return Taken({}, f"{how}, {AT_EQUILIBRIUM}", (start, end))
        least = 10 * _FLOOR * self._density / (end - start or end or math.inf)
        rates = np.where(np.abs(rates) > self._noise() + least, rates, 0)
        return Taken(self._mechanism.fluxes(rates), how, (start, end))

    def _noise(self) -> Array:
        """Return how far off each rate may be through species too rare to resolve, such as spent fuel."""
        gas = self._gas
        forward, reverse = gas.forward_rates_of_progress, gas.reverse_rates_of_progress
        gas.set_unnormalized_mass_fractions(gas.Y + 10 * _FLOOR)
        changes = gas.forward_rates_of_progress - forward, gas.reverse_rates_of_progress - reverse
        self._look(self._time)
        return np.array(np.abs(changes).sum(axis=0))

    def _whole(self) -> Taken:
        """Run by decades until the gas has all but stopped changing."""
        self._reach(0, counting=False)
        last = Taken({}, "")
        for end in (10.0**power for power in range(-9, 5)):
            before = self._gas.Y
            self._reach(end, counting=True)
            change = np.abs(self._gas.Y - self._fed).max()
            if change > _UNCHANGED and np.abs(self._gas.Y - before).max() < 1e-5 * change:
                break
            how = f"the whole run: {self._clock.phrase((0, end))}"
            last = Taken(self._mechanism.fluxes(self._extents / end), how, (0.0, end))
        return last

    def _steady(self) -> Taken:
        gas = self._gas
        for turnovers in (50, 100, 300, 1000):
            before = gas.Y
            self._reach(turnovers * self._values["tau"], counting=False)
            if np.abs(gas.Y - before).max() < 1e-7 and turnovers > 50:
                return Taken(self._mechanism.fluxes(gas.net_rates_of_progress), f"steady at {gas.T:.0f} K")
        raise StateError(
            "The stirred reactor does not settle, and may oscillate. Choose a window with --time A:B."
        )


def _flame(mechanism: Mechanism, values: Mapping[str, Any]) -> Taken:
    """Sum the rates of a free flame over space."""
    import cantera

    gas, fed = mechanism.gas, mechanism.gas.TPY
    if lacking := [species.name for species in gas.species() if species.transport is None]:
        raise InputError(
            f"A flame needs transport data, and the file has none for {listing(lacking)}. Add a TRANSPORT "
            "section to a Chemkin file, or convert it with Cantera's `ck2yaml --transport`."
        )
    gas.equilibrate("HP")
    if values["T"] + 200 > gas.T:
        raise StateError(
            f"The mixture does not ignite: burnt, it is only at {gas.T:.0f} K, so it has no flame."
        )
    gas.TPY = fed
    gas.transport_model = "mixture-averaged"
    flame: Any = cantera.FreeFlame(gas, width=values["width"])
    flame.set_refine_criteria(ratio=3, slope=values["slope"], curve=values["curve"])

    def report(_: float) -> float:
        progress.report(f"Solving the flame on {len(flame.grid)} points")
        return 0.0

    flame.set_steady_callback(report)
    flame.set_time_step_callback(report)
    flame.solve(loglevel=0, auto=True)
    if flame.T[-1] < values["T"] + 100 or flame.velocity[0] <= 0:
        raise StateError("The mixture does not ignite: Cantera finds no flame that travels through it.")
    profile = flame.net_rates_of_progress
    rates = (profile[:, 1:] + profile[:, :-1]) @ np.diff(flame.grid) / 2
    # On a finite grid the sums miss what flows in and out, and radicals would seem to leave the flame.
    made = flame.density[0] * flame.velocity[0] * (flame.Y[:, -1] - fed[2]) / gas.molecular_weights
    matrix = np.asarray(gas.product_stoich_coeffs - gas.reactant_stoich_coeffs)
    rates = balanced(matrix, rates, np.sqrt(np.abs(rates)), made)
    how = f"a free flame from {values['T']:g} K at {flame.velocity[0]:.3g} m/s"
    how += f", summed over {len(flame.grid)} points"
    return Taken(mechanism.fluxes(rates), how)
