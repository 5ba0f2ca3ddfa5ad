"""The state that a model reaches by itself: steady, periodic, run down, or at equilibrium.

The model is integrated decade by decade. Newton's method is not used: it finds unstable states, and misses
others. The work is bounded by a count of steps, so the result is repeatable.
"""

from typing import NamedTuple

import numpy as np

from explorer.model import progress
from explorer.model.errors import StateError
from explorer.model.network import Network
from explorer.states.kinetics.course import (
    AT_EQUILIBRIUM,
    Array,
    Course,
    IntegrationError,
    Rates,
    Steps,
    Taken,
    balanced,
    by_reaction,
    evened,
)

FIRST, LAST = -3, 15
"""The powers of ten of the times between which a state is looked for."""

WATCHED_UNTIL = 1e8
"""A model with events, rules in time or an amount that keeps growing is watched so long for a change."""

_PILING = "simulated, the steady rates that it reaches"

_UNCHANGED = 1e-6
_MOST_PEAKS = 12


class _Mark(NamedTuple):
    """Where the model stands at the end of a decade."""

    time: float
    amounts: Array
    extents: Array
    rates: Rates


def settle(course: Course, network: Network, most_steps: int) -> Taken:
    """Run the `course` of a `network` until it is clear what it comes to. StateError after `most_steps`."""
    matrix = stoichiometry(course, network)
    marks: list[_Mark] = []
    found: Taken | None = None
    spent = 0
    for power in range(FIRST, LAST + 1):
        until = 10.0**power
        stretches: list[Steps] = []
        while course.time < until:
            progress.report(f"Simulating: t = {course.clock.show(course.time)}")
            try:
                stretches = [*stretches[-9:], course.advance(until)]
            except IntegrationError:
                if found and found.window is None and not stretches and len(marks) > 8:
                    return found  # it had long been steady, and only the watch for a late event failed
                raise
            spent += len(stretches[-1].times)
            if spent > 1000 and (periodic := _periodic(course, matrix, _joined(stretches))):
                return periodic
            if spent > most_steps:
                raise StateError(
                    f"The model neither settles nor repeats itself in {most_steps:,} steps, "
                    f"by t = {course.clock.show(course.time)}. Choose a window with --time A:B."
                )
        marks.append(_Mark(until, stretches[-1].amounts[-1], stretches[-1].extents[-1], course.rates()))
        before, found = found, _settled(course, matrix, marks) if len(marks) > 1 else None
        watched = until < WATCHED_UNTIL and (course.driven or (found and found.how == _PILING))
        if found and before and found.how == before.how and not watched:
            return found
    raise StateError(
        f"The model is still changing at t = {course.clock.show(course.time)}. "
        "Choose a window with --time A:B."
    )


def stoichiometry(course: Course, network: Network) -> Array:
    """Return the matrix of a `network`, for the inner molecules and the reactions of its `course`."""
    rows = {id: i for i, id in enumerate(course.molecules)}
    matrix = np.zeros((len(rows), len(course.reactions)))
    for j, id in enumerate(course.reactions):
        for molecule, n in network.reaction[id].net.items():
            if molecule in rows:
                matrix[rows[molecule], j] = n
    return matrix


def _settled(course: Course, matrix: Array, marks: list[_Mark]) -> Taken | None:
    """Return what the model has come to, if no rate has changed in the last decade but to die away."""
    old, new = marks[-2:]
    size, noise = np.abs(new.rates.net), new.rates.noise
    carried = np.max([np.abs(mark.extents) for mark in marks], axis=0)
    dying = (5 * size < np.abs(old.rates.net)) & (size * new.time < _UNCHANGED * carried)
    quiet = dying | (size <= noise)
    if (~quiet & (np.abs(new.rates.net - old.rates.net) > _UNCHANGED * size + noise)).any():
        return None
    if quiet.all():
        if (np.abs(new.amounts - old.amounts) > 1e-4 * np.max([np.abs(m.amounts) for m in marks], 0)).any():
            return None
        return _at_rest(course, matrix, marks)
    rates = np.where(quiet, 0, new.rates.net)
    # What is made at a steady rate for ever need not balance.
    piling = (np.abs(new.amounts) > 5 * np.abs(old.amounts)) & (
        np.abs(matrix @ rates) > 1e-5 * (np.abs(matrix) @ np.abs(rates))
    )
    fluxes = _without_noise(matrix[~piling], rates, np.where(dying, 0, noise))
    if fluxes is None:
        return None
    how = _PILING if piling.any() else "simulated, the steady state that it reaches"
    return Taken(by_reaction(course.reactions, fluxes), how)


def _without_noise(matrix: Array, rates: Array, noise: Array) -> Array | None:
    """Balance steady rates, unless that takes more than their noise. Those that are 0 stay so if they can."""
    slack = 1e-8 * np.abs(rates) + noise
    for free in (rates != 0, slack > 0):
        moved = balanced(matrix, rates, np.where(free, slack, 0))
        if (np.abs(moved - rates) <= 1e-5 * np.abs(rates) + 10 * noise).all():
            beside = ((matrix != 0) * (np.abs(matrix) @ np.abs(rates))[:, None]).max(axis=0, initial=0)
            moved[(rates == 0) & (np.abs(moved) <= 1e-9 * beside + 1e-9 * noise)] = 0
            moved[np.abs(moved) < 1e-3 * np.abs(rates)] = 0
            if moved.any():
                return moved
    return None


def _at_rest(course: Course, matrix: Array, marks: list[_Mark]) -> Taken:
    """Return the whole run of a model that has run down, or no flux for one that is at equilibrium."""
    last = marks[-1]
    carried = np.max([np.abs(mark.extents) for mark in marks], axis=0)
    both_ways = last.rates.gross > 1e3 * (last.rates.noise + np.abs(last.rates.net))
    one_way = (carried > 0) & ~both_ways
    if not (carried[one_way] > course.floor).any():
        return Taken({}, f"simulated, {AT_EQUILIBRIUM}" if both_ways.any() else "simulated, and nothing runs")
    reach = np.where(one_way, 1e-5 * carried, 1e-5 * carried.max())
    end = next(mark for mark in marks if (np.abs(mark.extents - last.extents) <= reach).all())
    extents = np.where(one_way | (np.abs(end.extents) > 1e-9 * carried), end.extents, 0)
    how = f"simulated, the whole run until it has run down: {course.clock.phrase((0, end.time))}"
    return Taken(
        by_reaction(course.reactions, evened(matrix, extents / end.time, 1e-6)), how, (0.0, end.time)
    )


def _joined(stretches: list[Steps]) -> Steps:
    """Join stretches, each of which starts with the last row of the one before."""
    columns = zip(*stretches, strict=True)
    return Steps(*(np.concatenate([parts[0], *(part[1:] for part in parts[1:])]) for parts in columns))


def _periodic(course: Course, matrix: Array, steps: Steps) -> Taken | None:
    """Return the mean over the last period, if some amount swings and the reactions repeat with it."""
    late = steps.amounts[len(steps.times) // 3 :]
    low, high = late.min(axis=0), late.max(axis=0)
    swing = (high - low) / np.maximum(np.maximum(np.abs(high), np.abs(low)), 1e-300)
    # A level off the middle is not met by a symmetric or a stepped signal at one of its own rows.
    level = low + 0.55 * (high - low)
    crossings = ((late[:-1] < level) & (late[1:] >= level)).sum(axis=0)
    candidates = np.flatnonzero((crossings >= 2) & (swing > 1e-5))
    for i in sorted(candidates, key=lambda i: (-round(swing[i], 1), i))[:4]:
        signal = steps.amounts[:, i] - level[i]
        rows = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
        table = np.column_stack([steps.times, steps.extents]) if len(rows) > 3 else None
        for peaks in range(1, min(_MOST_PEAKS, (len(rows) - 1) // 3) + 1):
            assert table is not None
            ends = rows[::-1][::peaks][::-1]
            if found := _repeating(course, matrix, steps, table, signal, ends):
                return found
    return None


def _repeating(
    course: Course, matrix: Array, steps: Steps, table: Array, signal: Array, ends: np.ndarray
) -> Taken | None:
    """Compare the last of the periods that `ends` mark off with the one before, and with one further back."""
    last = len(ends) - 2
    start, end = (_crossing(table, signal, row) for row in ends[last:])
    period, carried = end[0] - start[0], end[1:] - start[1:]
    moved = np.abs(np.diff(steps.extents[ends[last] : ends[-1] + 2], axis=0)).sum(axis=0)
    real = moved > course.rates().noise * period
    height = np.ptp(signal[ends[last] : ends[-1] + 1])
    for k in sorted({last - 1, last // 2 - 1} - {-1}):
        other = _crossing(table, signal, ends[k + 1]) - _crossing(table, signal, ends[k])
        gaps = np.abs(other[1:] - carried)
        if (
            abs(other[0] - period) > 1e-5 * period
            or (real & (gaps > 1e-5 * moved + 1e-10 * moved.max())).any()
            or abs(np.ptp(signal[ends[k] : ends[k + 1] + 1]) - height) > 1e-3 * height
        ):
            return None
    if not real.any():
        return None
    rates = np.where(real & (np.abs(carried) > 1e-6 * moved), carried, 0) / period
    returning = np.abs(matrix @ rates) <= 1e-4 * (np.abs(matrix) @ moved) / period
    fluxes = balanced(matrix[returning], rates, np.where(rates != 0, moved, 0))
    fluxes[np.abs(fluxes) < 1e-6 * np.abs(rates)] = 0
    how = f"simulated, oscillating: the mean over one period of {course.clock.show(period)}"
    return Taken(by_reaction(course.reactions, fluxes), how, (float(start[0]), float(end[0])))


def _crossing(table: Array, signal: Array, row: int) -> Array:
    """Return the row of `table` at which `signal` is 0, just after `row`. Its first column is the time."""
    near = slice(max(row - 2, 0), row + 4)
    gaps = np.diff(table[near, 0])
    if gaps.min() < 1e-3 * gaps.max():  # an event is near, across which nothing is smooth
        near = slice(row, row + 2)
    span = table[row + 1, 0] - table[row, 0]
    if span <= 0:
        return np.array(table[row])
    times = (table[near, 0] - table[row, 0]) / span
    fit = np.linalg.solve(np.vander(times), np.column_stack([signal[near], table[near] - table[row]]))
    roots = np.roots(fit[:, 0])
    at = min(max(roots[np.argmin(np.abs(roots - 0.5))].real, 0.0), 1.0)
    return np.array(table[row] + at ** np.arange(len(times))[::-1] @ fit[:, 1:])
