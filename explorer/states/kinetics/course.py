"""What the engines have in common: a time course that is run in stretches, and the rates taken from it."""

import contextlib
import ctypes
import io
import os
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from explorer.model import progress
from explorer.model.errors import StateError
from explorer.model.wording import listing
from explorer.states.kinetics.quantities import Clock, Window

Array = NDArray[np.float64]

STRETCH = 5000
"""The most steps that an engine takes in one call, between which progress shows and Ctrl-C works."""

MOST_STEPS = 5_000_000
"""The bound on a run to a time that the user gave."""

AT_EQUILIBRIUM = "at equilibrium"
STALLED = "the solver cannot take another step, as when an amount or a rate grows without limit"


class IntegrationError(StateError):
    """The solver gave up."""

    def __init__(self, time: str, cause: str) -> None:
        super().__init__(f"The integration failed at t = {time}: {cause.rstrip('. ')}.")

    def __reduce__(self) -> tuple[Any, ...]:
        return StateError, self.args


@dataclass(frozen=True)
class Taken:
    """The `fluxes` of one state by reaction, `how` they were taken, and the `window` that they cover."""

    fluxes: Mapping[str, float]
    how: str
    window: Window | None = None


@dataclass(frozen=True)
class Run:
    """A simulation's `states`, the `conditions` that repeat it, and `notes` for the user."""

    states: Sequence[Taken]
    conditions: Mapping[str, Any]
    notes: Sequence[str] = field(default_factory=list)


class Steps(NamedTuple):
    """A row for each step of the solver: its time, the inner amounts, and how far each reaction has run."""

    times: Array
    amounts: Array
    extents: Array


class Rates(NamedTuple):
    """Each reaction's `net` rate, the `noise` that the solver's tolerance allows it, and its `gross` rate.

    The gross rate is the sum of x |dv/dx| over the amounts x. It stays up at equilibrium.
    """

    net: Array
    noise: Array
    gross: Array


class Course(Protocol):
    """A model on its way through time, with the ids of its `reactions` and its inner `molecules`.

    It is `driven` if events, rate rules or the time itself may change a state that looks steady. The solver
    resolves no amount under its `floor`.
    """

    reactions: list[str]
    molecules: list[str]
    driven: bool
    floor: float
    time: float
    clock: Clock

    def advance(self, until: float) -> Steps:
        """Run on to `until`, or for one stretch. The first row is where it stood."""

    def rates(self) -> Rates:
        """Return the rates where it stands."""


def take_windows(
    course: Course, windows: Sequence[Window], notes: list[str], matrix: Array | None = None
) -> list[Taken]:
    """Run a `course` through `windows`, and return the mean rates in each. Warnings are added to `notes`.

    With the stoichiometric `matrix`, molecules that all but balance are made to.
    """
    taken, spent = [], 0
    extents = np.zeros(len(course.reactions))

    def reach(time: float) -> Array:
        nonlocal extents, spent
        while course.time < time:
            progress.report(f"Simulating: t = {course.clock.show(course.time)}")
            steps = course.advance(time)
            extents, spent = steps.extents[-1], spent + len(steps.times)
            if spent > MOST_STEPS:
                raise IntegrationError(course.clock.show(course.time), f"it has taken {MOST_STEPS:,} steps")
        return extents

    doubtful: dict[str, None] = {}
    for start, end in windows:
        before, after = reach(start), reach(end)
        rates = course.rates()
        mean = rates.net if start == end else (after - before) / (end - start)
        real = np.abs(mean) > rates.noise
        how = course.clock.phrase((start, end))
        if real.any():
            # A fast step on a busy route may carry a true flux that is within its own noise.
            kept = ~real & (np.abs(mean) > 1e-4 * np.abs(mean[real]).max())
            doubtful |= dict.fromkeys(course.reactions[j] for j in np.flatnonzero(kept).tolist())
            real |= kept
        else:
            how += f", {AT_EQUILIBRIUM}" if (rates.gross > 1e3 * rates.noise).any() else ", when nothing runs"
        mean = np.where(real, mean, 0)
        if matrix is not None:
            mean = evened(matrix, mean, 1e-7)
        taken.append(Taken(by_reaction(course.reactions, mean), how, (start, end)))
    if doubtful:
        notes.append(
            f"So near to equilibrium that the solver may not resolve the net rate: {listing(doubtful)}."
        )
    return taken


def by_reaction(reactions: Sequence[str], rates: Array) -> dict[str, float]:
    """Return the `rates` that are not 0, by the ids of their `reactions`."""
    return {id: rate for id, rate in zip(reactions, rates.tolist(), strict=True) if abs(rate) > 1e-200}


def balanced(matrix: Array, rates: Array, slack: Array, changes: Array | float = 0.0) -> Array:
    """Move `rates` the least, each in units of its `slack`, so that `matrix @ rates` is `changes`."""
    weighted = matrix * slack
    sizes = np.abs(weighted).max(axis=1, initial=0)
    rows = sizes > 0
    if rows.any():
        inverse = np.linalg.pinv(weighted[rows] / sizes[rows, None], 1e-12)
        for _ in range(2):
            rates = rates + slack * (inverse @ ((changes - matrix @ rates)[rows] / sizes[rows]))
    return rates


def evened(matrix: Array, rates: Array, share: float) -> Array:
    """Balance the molecules that are off by under this `share` of their turnover, if no rate moves by more.

    Otherwise a steady pool would seem to leak the solver's error.
    """
    gaps, turnover = np.abs(matrix @ rates), np.abs(matrix) @ np.abs(rates)
    near = gaps <= share * turnover
    if not (near & (gaps > 1e-10 * turnover)).any():
        return rates
    moved = balanced(matrix[near], rates, np.abs(rates))
    return moved if (np.abs(moved - rates) <= 10 * share * np.abs(rates)).all() else rates


@contextlib.contextmanager
def silenced() -> Iterator[None]:
    """Keep an engine's warnings, and what it prints from Python or from C, away from standard output."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(AttributeError, OSError, ValueError):  # there may be no standard output
            sys.stdout.flush()
            kept = os.dup(1)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, 1)
            if os.name == "posix":
                stack.callback(ctypes.CDLL(None).fflush, None)
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), 1)
        stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.errstate(all="ignore"))
        yield
