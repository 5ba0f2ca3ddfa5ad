"""SBML's rate laws, rules and events, integrated by libroadrunner."""

import math
import re
from typing import Any

import numpy as np

from explorer.model.errors import StateError
from explorer.model.wording import listing
from explorer.states.kinetics.course import STALLED, STRETCH, IntegrationError, Rates, Steps, silenced
from explorer.states.kinetics.quantities import Clock
from explorer.states.kinetics.sbml_text import SbmlModel

_CODE_PLACE = re.compile(r",? at (?:[\w:*&]+ )*[\w:<>*&]+\(.*|\s*\[?In function.*|; In .*", re.DOTALL)

_LOOKS = 500
"""The fewest steps in a decade of a model that reads the time. At rest, a solver steps over a pulse."""


class SbmlCourse:
    """The Course of a `model`, at the relative `tolerance`. Its times are written by `clock`."""

    def __init__(self, model: SbmlModel, clock: Clock, tolerance: float) -> None:
        import roadrunner

        self.engine = f"libroadrunner {roadrunner.__version__}"
        self.clock, self.driven, self.time = clock, model.driven, 0.0
        self._timed = model.timed
        roadrunner.Logger.disableLogging()
        try:
            with silenced():
                self._runner = roadrunner.RoadRunner(model.text)
        except RuntimeError as error:
            raise StateError(f"libroadrunner cannot simulate the model: {_cause(error)}.") from None
        live: Any = self._runner.model
        self._live = live
        solver = self._runner.integrator
        counters = set(model.counters)
        state = [live.getStateVectorId(i) for i in range(len(solver.getAbsoluteToleranceVector()))]
        self._variables = [id for id in state if id not in counters]
        ruled = set(self._runner.getRateRuleIds())
        inner = [id for id in self._variables if id in model.molecules and id not in ruled]
        self.molecules = [model.molecules[id] for id in inner]
        self.reactions = list(model.reactions.values())
        self._runner.timeCourseSelections = ["time", *inner, *model.counters]
        self._tolerance = tolerance
        self._floors = {id: 1e-2 * tolerance * size for id, size in self._sizes(model, ruled).items()}
        self.floor = min((self._floors[id] for id in inner), default=0.0)
        # The species keep the counters accurate, unless a rate changes by itself.
        loose = 1e2 * max(self._floors.values(), default=1e-12) if self.driven else 1e100
        solver.relative_tolerance = tolerance
        solver.absolute_tolerance = [self._floors.get(id, loose) for id in state]
        solver.variable_step_size = True
        solver.max_output_rows = STRETCH
        solver.setValue("maximum_num_steps", 10 * STRETCH)
        self.rates()

    def _sizes(self, model: SbmlModel, ruled: set[str]) -> dict[str, float]:
        """Return the amount of each variable that counts as small, which follows the model's own scale."""
        amounts = {id: abs(self._live.getValue(id)) for id in model.molecules}
        levels = {id: abs(self._live.getValue(f"[{id}]")) for id in model.molecules}
        present = [level for level in levels.values() if 0 < level < math.inf] or [1.0]
        small = max(min(present), 1e-6 * max(present))
        volumes = [v for v in self._live.getCompartmentVolumes().tolist() if 0 < v < math.inf]
        sizes = {}
        for id in self._variables:
            if id not in amounts:
                sizes[id] = abs(self._live.getValue(id)) or 1e-3
            elif 0 < levels[id] < math.inf:
                sizes[id] = amounts[id] / levels[id] * min(small, max(levels[id], 1e-8 * small))
            else:
                sizes[id] = small * min(volumes)
        return sizes

    def advance(self, until: float) -> Steps:
        """Run on to `until`, or for one stretch."""
        if self._timed:
            until = min(until, 10 * self.time or 1e-3)
            self._runner.integrator.maximum_time_step = until / _LOOKS
        try:
            with silenced():
                rows = np.array(self._runner.simulate(self.time, until))
        except RuntimeError as error:
            raise IntegrationError(self.clock.show(self._live.getTime()), _cause(error)) from None
        if not (finite := np.isfinite(rows).all(axis=1)).all():
            raise IntegrationError(self.clock.show(rows[np.argmin(finite), 0]), "an amount is not finite")
        if not rows[-1, 0] > self.time:
            raise IntegrationError(self.clock.show(self.time), "the solver makes no progress")
        self.time = until if rows[-1, 0] >= until * (1 - 1e-14) else float(rows[-1, 0])
        split = 1 + len(self.molecules)
        return Steps(rows[:, 0], rows[:, 1:split], rows[:, split:])

    def rates(self) -> Rates:
        """Return the rates where it stands, and how they answer to each variable."""
        live = self._live
        net = np.array(live.getReactionRates())
        if not np.isfinite(net).all():
            broken = listing(self.reactions[j] for j in np.flatnonzero(~np.isfinite(net)))
            raise IntegrationError(self.clock.show(self.time), f"the rate of {broken} is not a finite number")
        noise, gross = np.zeros_like(net), np.zeros_like(net)
        for id in self._variables:
            value = live.getValue(id)
            error = self._tolerance * abs(value) + self._floors[id]
            changes = []
            for step in (error, -error):  # the smaller, so that a switch at this very value does not count
                live.setValue(id, value + step)
                changes.append(np.abs(live.getReactionRates() - net))
            live.setValue(id, value)
            change = np.fmin(*changes) if abs(value) > error else changes[0]
            noise += change
            gross += change * (abs(value) / error)
        return Rates(net, 10 * np.nan_to_num(noise), np.nan_to_num(gross))


def _cause(error: Exception) -> str:
    if code := re.search(r"CV_[A-Z_]+", str(error)):
        return f"{STALLED} ({code[0]})"
    return " ".join(_CODE_PLACE.sub("", str(error)).split())[:300].rstrip(". ")
