"""From a network with rate laws to its states: which engine runs it, and what the user is told."""

import re
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from explorer.model.errors import InputError, StateError
from explorer.model.flow import State
from explorer.model.network import Network
from explorer.model.options import Options
from explorer.model.wording import counted, listing, near
from explorer.states.balances import build_state

if TYPE_CHECKING:
    from explorer.states.kinetics.course import Course, Run
    from explorer.states.kinetics.quantities import Window

_OLDEST_ROADRUNNER = (2, 12)  # stepped as we step them, earlier ones disagree with COPASI

GAS_REACTORS = ("constant-volume", "constant-pressure", "stirred", "flame")

UNASKED_WORK = 12_000_000
"""The bound on a simulation that nobody asked for: its steps, times its molecules and reactions."""

MOST_UNASKED_STEPS = 300_000
MOST_UNASKED_SIZE = 2000

_TOLERANCES = (1e-10, 1e-8)
"""The second is for a model that the solver cannot integrate at the first."""

_NO_START = "Nothing can run from this start. Give amounts with `@initial A 1` or --set A=1."
_INSTALL = "pip install 'reacton-explorer[kinetics]'"


def simulated_states(network: Network, options: Options) -> tuple[list[State] | None, list[str]]:
    """Return the states of a `network`'s kinetics under `options`, and warnings.

    Unless `time`, `set` or `reactor` ask for it, the states are None where nothing can be simulated, and none
    where the simulation fails. If they do ask, those are an InputError and a StateError.
    """
    asked = options.time is not None or bool(options.set) or options.reactor is not None
    kind = _kind(network)
    if not asked and kind not in ("sbml", "mass action"):
        return None, [f"For a state from its rates, give --reactor {_HINTS[kind]}."] if kind else []
    try:
        _check(network, kind, options, asked)
    except InputError as error:
        if asked:
            raise
        return None, [str(error)]
    try:
        run = _run(network, kind, options, asked)
    except StateError as error:
        if asked:
            raise
        return [], [f"{error} The result is structural: it has no paths."]
    if run is None:
        return None, [f"The rate constants are not used. {_NO_START}"] if kind == "mass action" else []
    states = [
        replace(
            build_state(network, name, "kinetics", taken.fluxes),
            how=taken.how,
            conditions=run.conditions,
            window=taken.window,
        )
        for name, taken in zip(window_names(options.state, len(run.states)), run.states, strict=True)
    ]
    return states, [*run.notes, *_remarks(states)]


_HINTS = {"cloud": "cloud", "gas": f"with one of {', '.join(GAS_REACTORS)}, and --set T and X"}


def window_names(state: str, count: int) -> list[str]:
    """Name `count` windows of the `state` so that they sort by time.

    >>> window_names("default", 2), window_names("hot", 100)[0], window_names("hot", 1)
    (['t01', 't02'], 'hot-t001', ['hot'])
    """
    stem = "t" if state == "default" else f"{state}-t"
    return [f"{stem}{i:0{max(2, len(str(count)))}}" for i in range(1, count + 1)] if count > 1 else [state]


def _kind(network: Network) -> str | None:
    if network.document:
        return "sbml" if network.document.language == "sbml" else "gas"
    law = next((reaction.rates[0].law for reaction in network.reactions if reaction.rates), None)
    return law if law in (None, "mass action") else "cloud"


def _check(network: Network, kind: str | None, options: Options, asked: bool) -> None:
    """Raise an InputError if the network cannot be simulated in this way."""
    reactor, every = options.reactor, (*GAS_REACTORS, "cloud")
    if reactor is not None and reactor not in every:
        raise InputError(
            f"--reactor is one of {', '.join(every)}; not {reactor!r}.{near(str(reactor), every)}"
        )
    if options.set is not None and not hasattr(options.set, "items"):
        raise InputError("--set takes names with their values.")
    if kind is None:
        raise InputError(
            f"{network.source or network.name} has no rates that can be simulated. They are read from SBML, "
            "Antimony, Cantera, Chemkin, UMIST and KIDA files, and from reaction text such as `A -> B ; k=2`."
        )
    if kind == "gas" and reactor not in GAS_REACTORS:
        raise InputError(f"A gas mechanism needs --reactor with one of {', '.join(GAS_REACTORS)}.")
    if kind == "cloud" and reactor in GAS_REACTORS:
        raise InputError(
            f"The {reactor} reactor needs thermo data, which this file lacks. Use --reactor cloud."
        )
    if kind in ("sbml", "mass action") and reactor:
        needs = "UMIST's or KIDA's rates" if reactor == "cloud" else "a gas mechanism with thermo data"
        raise InputError(
            f"--reactor {reactor} needs {needs}. This model has its own rate laws: leave it out."
        )
    if kind == "mass action" and (lacking := [r.id for r in network.reactions if not r.rates]):
        raise InputError(
            f"Mass action cannot be simulated: there is no rate constant for {listing(lacking)}."
        )
    if not asked and _size(network) > MOST_UNASKED_SIZE:
        raise InputError("The model has rate laws, but is too large to simulate unasked. Give --time.")
    if engine := {"sbml": "roadrunner", "gas": "cantera"}.get(kind):
        try:
            version = import_module(engine).__version__
        except ImportError as error:
            broken = "" if error.name == engine else f" ({engine} does not load: {error})"
            raise InputError(
                f"The model has rate laws. To simulate it, install the kinetics extra: {_INSTALL}{broken}"
            ) from None
        if engine == "roadrunner" and tuple(map(int, re.findall(r"\d+", version)[:2])) < _OLDEST_ROADRUNNER:
            raise InputError(
                f"The model has rate laws, but libroadrunner {version} would give wrong rates. To simulate "
                f"it, install the kinetics extra: {_INSTALL}"
            )


def _size(network: Network) -> int:
    return len(network.molecules) + len(network.reactions)


def _run(network: Network, kind: str | None, options: Options, asked: bool) -> "Run | None":
    settings = options.set or {}
    if kind == "gas":
        from explorer.states.kinetics.reactors import run_reactor

        return run_reactor(network, str(options.reactor), options.time, settings)
    if kind == "cloud":
        from explorer.states.kinetics.cloud import run_cloud

        return run_cloud(network, options.time, settings)
    from explorer.states.kinetics.course import IntegrationError

    run = _run_sbml if kind == "sbml" else _run_mass_action
    try:
        return run(network, options, asked, _TOLERANCES[0])
    except IntegrationError:
        return run(network, options, asked, _TOLERANCES[1])


def _run_sbml(network: Network, options: Options, asked: bool, tolerance: float) -> "Run | None":
    from explorer.compounds.names import find_named
    from explorer.states.kinetics.quantities import Clock, read_time
    from explorer.states.kinetics.sbml import SbmlCourse
    from explorer.states.kinetics.sbml_text import SbmlModel

    held = [find_named(name, network.molecule).molecules[0].id for name in options.external]
    model = SbmlModel(network, options.set or {}, held)
    if len(model.lawless) == len(model.reactions):
        if not asked:
            return None
        raise InputError(f"{network.source or network.name} has no rate laws, so it cannot be simulated.")
    model.check()
    notes = list(dict.fromkeys(model.notes))
    seconds = model.seconds if model.states_unit else None
    windows: list[Window] = []
    clock = Clock.of(seconds)
    if options.time is not None:
        windows, written = read_time(options.time, model.seconds)
        clock = written or clock
        if written and not seconds:
            notes.append("The model does not state its unit of time, so it is SBML's default, the second.")
    course = SbmlCourse(model, clock, tolerance)
    conditions = {"engine": course.engine, "tolerance": tolerance, "set": model.changed}
    if model.held:
        conditions["held"] = model.held
    if seconds:
        conditions["time_unit"] = Clock.of(seconds).unit or f"{seconds:g} s"
    return _follow(course, network, windows, asked, conditions, notes)


def _run_mass_action(network: Network, options: Options, asked: bool, tolerance: float) -> "Run | None":
    from explorer.states.kinetics.mass_action import MassActionCourse, typed_steps
    from explorer.states.kinetics.quantities import Clock, read_time
    from explorer.states.kinetics.settling import LAST

    steps, start, changed = typed_steps(network, options.set or {})
    if not any(step.constant and all(start[id] for id in step.reactants) for step in steps):
        if not asked and not network.initial:
            return None
        raise StateError(_NO_START)
    # A typed constant has no unit. Where the time is given one, it is per second.
    windows, clock = ([], None) if options.time is None else read_time(options.time, 1.0)
    present = [amount for amount in start.values() if amount] or [1.0]
    held = [id for id in start if network.molecule[id].external]
    course = MassActionCourse(
        steps,
        start,
        held,
        clock or Clock(),
        tolerance=tolerance,
        floor=1e-4 * tolerance * max(min(present), 1e-16 * max(present)),
        horizon=windows[-1][1] if windows else 10.0**LAST,
    )
    empty = [id for id in held if not start[id] and id not in {*network.initial, *changed}]
    needed = [id for id in empty if any(id in step.reactants for step in steps)]
    notes = [f"External, and held at 0 for want of a starting amount: {listing(needed)}."] if needed else []
    conditions = {"engine": course.engine, "tolerance": tolerance, "set": changed}
    return _follow(course, network, windows, asked, conditions, notes)


def _follow(
    course: "Course",
    network: Network,
    windows: Sequence["Window"],
    asked: bool,
    conditions: dict[str, Any],
    notes: list[str],
) -> "Run":
    """Take the `windows` of a course or, with none, the state that it comes to."""
    from explorer.states.kinetics.course import Run, take_windows
    from explorer.states.kinetics.settling import settle, stoichiometry

    if windows:
        taken = take_windows(course, windows, notes, stoichiometry(course, network))
        return Run([replace(one, how=f"simulated, {one.how}") for one in taken], conditions, notes)
    most = min(MOST_UNASKED_STEPS, max(10_000, UNASKED_WORK // _size(network)))
    return Run([settle(course, network, 10 * most if asked else most)], conditions, notes)


def _remarks(states: Sequence[State]) -> list[str]:
    """Say where there is nothing to trace, and what becomes of molecules that do not balance."""
    remarks = []
    if idle := [state for state in states if not state.fluxes]:
        level = any("equilibrium" in str(state.how) for state in idle)
        where = f" in {listing(state.name for state in idle)}" if len(states) > 1 else ""
        if "oscillating" in str(idle[0].how):
            cause, advice = "Each reaction undoes itself within a period", "Give --time a part of one."
        else:
            cause = "The model is at equilibrium" if level else "Nothing runs"
            advice = "An earlier window, --time 0:T, shows how it got there."
        remarks.append(f"{cause}{where}: every net flux is 0, so there is nothing to trace. {advice}")
    if uneven := [state for state in states if state.unbalanced]:
        state = uneven[0]
        least = 1e-6 * abs(float(state.external[state.unbalanced[0]]))
        piling = [id for id in state.unbalanced if state.external[id] < -least]
        drawn = [id for id in state.unbalanced if state.external[id] > least]
        if state.conditions.get("reactor") not in ("stirred", "flame"):
            parts = [f"{listing(piling, 4)} pile{'s' * (len(piling) == 1)} up"] if piling else []
            parts += [f"{listing(drawn, 4)} {'is' if len(drawn) == 1 else 'are'} drawn down"] if drawn else []
            count = f" in {counted(len(uneven), 'window')}. In {state.name}" if len(states) > 1 else ""
            remarks.append(
                f"The amounts are not steady{count}: {'; '.join(parts)}. A trace ends at what piles up, "
                "though it may react later, and starts at what is drawn down, wherever that came from."
            )
    return remarks
