"""A dark interstellar cloud: the rates of a UMIST or KIDA network at one temperature and density.

docs/kinetics.md gives each formula, and what is known of the source of the defaults.
"""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from explorer.model.errors import InputError
from explorer.model.network import Network, Rate, Reaction
from explorer.model.wording import counted, listing
from explorer.states.kinetics.course import Run, Taken, take_windows
from explorer.states.kinetics.mass_action import MassActionCourse, Step
from explorer.states.kinetics.quantities import KELVINS, YEAR, Clock, known_name, quantity, read_time

START = {"H2": 0.5, "H": 5e-5, "He": 0.09, "C": 1.4e-4, "N": 7.5e-5, "O": 3.2e-4, "F": 2e-8, "Na": 2e-9}
START |= {"Mg": 7e-9, "Si": 8e-9, "P": 3e-9, "S": 8e-8, "Cl": 4e-9, "Fe": 3e-9}
"""Each species over nH."""

UMIST_ZETA = 1.36e-17
"""The rate at which cosmic rays destroy H2 in UMIST's own coefficients, per second."""

_GRAIN_AREA = math.pi * 1e-5**2  # cm²
_STICKING = 0.3
_TOLERANCE = 1e-6
_TWO_BODY = {"AD", "CD", "CE", "DR", "IN", "MN", "NN", "RA", "REA", "RR", "IA", "EA"}
_KIDA = {"0", "1", "2", "3", "4", "5", "10", "11"}


@dataclass(frozen=True)
class Cloud:
    """The conditions, by the names of their settings. `uv` scales the file's field; `grains` is over nH."""

    T: float = 10.0
    nH: float = 2e4
    Av: float = 10.0
    zeta: float = UMIST_ZETA
    uv: float = 1.0
    albedo: float = 0.6
    grains: float = 1.5e-12

    def coefficient(self, rate: Rate) -> float:
        """Return the coefficient that a `rate` has here, in cm³/s for two reactants and 1/s for one."""
        alpha, beta, gamma = rate.constants
        T, grains = self.T, self.grains * self.nH
        if rate.law.startswith("kida") and rate.temperatures:
            T = min(max(T, rate.temperatures[0]), rate.temperatures[1])
        match rate.law:
            case "umist CP":
                return alpha * self.zeta / UMIST_ZETA
            case "umist CR":
                return alpha * math.pow(T / 300, beta) * gamma / (1 - self.albedo) * self.zeta / UMIST_ZETA
            case "umist PH" | "kida 2":
                return alpha * self.uv * math.exp(-gamma * self.Av)
            case "kida 1":
                return alpha * self.zeta
            case "kida 4":
                return alpha * beta * (0.62 + 0.4767 * gamma * math.sqrt(300 / T))
            case "kida 5":
                return (
                    alpha * beta * (1 + 0.0967 * gamma * math.sqrt(300 / T) + gamma**2 * 300 / (10.526 * T))
                )
            case "kida 10":
                return alpha * 1.186e7 * math.exp(-225 / T) / grains if grains else 0.0
            case "kida 11":
                return alpha * math.pow(T / 300, beta) * grains
        return alpha * math.pow(T / 300, beta) * math.exp(-gamma / T)

    def distance(self, rate: Rate) -> float:
        """Return how far the temperature is from the range in which a `rate` holds."""
        low, high = rate.temperatures or (self.T, self.T)
        return max(low - self.T, self.T - high, 0.0)

    @property
    def uptake(self) -> float:
        """The rate at which grains take up an H atom, per second."""
        speed = math.sqrt(8 * 1.380649e-16 * self.T / (math.pi * 1.66054e-24))
        return _STICKING * _GRAIN_AREA * speed * self.grains * self.nH


def run_cloud(network: Network, time: str | float | None, settings: Mapping[str, Any]) -> Run:
    """Run a `network` as a cloud to a `time`, or 1e5 years. `settings` are conditions or abundances."""
    windows, clock = read_time("1e5yr" if time is None else time, 1.0)
    cloud, start = _conditions(network, settings)
    notes = []
    if clock is None and 0 < windows[-1][1] < 100 * YEAR:
        notes.append(f"--time {time} is in seconds. For years, write a unit, as in 1e5yr.")
    steps = _steps(network, cloud, notes)
    if "H" in start and "H2" in start and not _makes_hydrogen(network):
        steps.append(Step(None, 1, cloud.uptake / 2, {"H": 1}, {"H2": 1}))
        steps.append(Step(None, 1, cloud.uptake / 2, {"H": 1}, {}))
        notes.append(
            "The file has no step that makes H2 on grains. The cloud has one: there H leaves, and H2 enters."
        )
    course = MassActionCourse(
        steps,
        {id: share * cloud.nH for id, share in start.items()},
        (),
        clock or Clock("s"),
        tolerance=_TOLERANCE,
        floor=1e-22 * cloud.nH,
        horizon=windows[-1][1],
        counting=windows[0][0] < windows[0][1],
    )
    where = f"a cloud at {cloud.T:g} K, nH {cloud.nH:g}, Av {cloud.Av:g}"
    states = [Taken(t.fluxes, f"{where}, {t.how}", t.window) for t in take_windows(course, windows, notes)]
    conditions = {"engine": course.engine, "reactor": "cloud", **asdict(cloud), "tolerance": _TOLERANCE}
    shares = {id: share for id, share in start.items() if share}
    return Run(states, {**conditions, "start": shares, "time_unit": "s", "flux_unit": "1/cm3/s"}, notes)


def _conditions(network: Network, settings: Mapping[str, Any]) -> tuple[Cloud, dict[str, float]]:
    start = {m.id: 0.0 for m in network.molecules if not m.implicit}
    values = asdict(Cloud())
    given: dict[str, float] = {}
    for text, value in settings.items():
        name = known_name(str(text), [*values, *start], f"{listing(values)} or a species")
        least = {"T": 1.0, "nH": 1e-100}.get(name, 0.0)
        number = quantity(str(text), value, KELVINS if name == "T" else None, least)
        (values if name in values else given)[name] = number
    cloud = Cloud(**values)
    if cloud.albedo >= 1:
        raise InputError("--set albedo: it must be under 1.")
    if cloud.zeta > 1e-6:
        raise InputError(f"--set zeta: it is a rate per second, such as {UMIST_ZETA:g}, and not a factor.")
    if large := [id for id, share in given.items() if share > 1]:
        raise InputError(f"--set {large[0]}: an abundance is a share of nH, so it is at most 1.")
    for name, share in {**START, "GRAIN0": cloud.grains}.items():
        for id in [id for id in (name, name.upper()) if id in start][:1]:
            start[id] = share
    start |= given
    electron = next((id for id in ("e-", "E-", "e", "E") if id in start), None)
    if electron and electron not in given:
        charge = sum(float(network.molecule[id].charge or 0) * share for id, share in start.items())
        start[electron] = max(charge, 0.0)
    return cloud, start


def _steps(network: Network, cloud: Cloud, notes: list[str]) -> list[Step]:
    """Return a step for each reaction. Of KIDA's lines for several ranges of temperature, one runs."""
    if lacking := [r.id for r in network.reactions if not r.rates]:
        raise InputError(f"A cloud needs every rate, and the file gives none for {listing(lacking)}.")
    chosen: dict[Any, tuple[Reaction, Rate]] = {}
    for reaction in network.reactions:
        sides = frozenset(reaction.reactants.items()), frozenset(reaction.products.items())
        for rate in reaction.rates:
            key = (reaction.id.partition("_")[0], sides)
            if key not in chosen or cloud.distance(rate) < cloud.distance(chosen[key][1]):
                chosen[key] = (reaction, rate)
    steps, negative, unknown = [], [], {}
    for reaction, rate in chosen.values():
        left, right = (
            {id: n for id, n in side.items() if not network.molecule[id].implicit}
            for side in (reaction.reactants, reaction.products)
        )
        family, _, kind = rate.law.partition(" ")
        two_body = kind in _TWO_BODY and sum(left.values()) >= 2
        if not (
            kind in _KIDA
            if family == "kida"
            else family == "umist" and (two_body or kind in ("CP", "CR", "PH"))
        ):
            unknown[reaction.id] = rate.law
            continue
        try:
            constant = cloud.coefficient(rate)
        except (OverflowError, ValueError, ZeroDivisionError):
            constant = math.inf
        if not abs(constant) < math.inf:
            raise InputError(
                f"At {cloud.T:g} K the rate coefficient of reaction {reaction.id} is {constant:g}."
            )
        if constant < 0:
            negative.append(reaction.id)
        steps.append(Step(reaction.id, 1, max(constant, 0.0), left, right))
    if negative:
        notes.append(f"At {cloud.T:g} K the fit gives a negative rate, taken as 0, for {listing(negative)}.")
    if unknown:
        raise InputError(
            "A cloud has only gas-phase rates, and no formula for "
            f"{listing(dict.fromkeys(unknown.values()))} "
            f"({counted(len(unknown), 'reaction')}: {listing(unknown, 4)}). Take those out of the file."
        )
    if outside := [reaction.id for reaction, rate in chosen.values() if cloud.distance(rate)]:
        notes.append(
            f"{cloud.T:g} K is outside the range of {counted(len(outside), 'rate')}, whose nearest range is "
            f"used: {listing(outside, 4)}."
        )
    return steps


def _makes_hydrogen(network: Network) -> bool:
    return any(rate.law == "kida 10" for r in network.reactions for rate in r.rates) or any(
        r.reactants == {"H": 2} and r.products == {"H2": 1} for r in network.reactions
    )
