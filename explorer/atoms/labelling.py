"""A labelling experiment: the user's tracers, and the 13C that they leave in each molecule."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from explorer.atoms.resolve import atoms_of
from explorer.atoms.steps import caveats, has_exchange, need_positions, running, steps_of
from explorer.compounds.names import find_named, fitting_named, taken_to_mean
from explorer.model.atoms import Atoms, Labelled, Labelling
from explorer.model.errors import InputError, StateError
from explorer.model.flow import State
from explorer.model.lookup import short_name
from explorer.model.network import Molecule
from explorer.model.numbers import percent, show
from explorer.model.subject import Subject
from explorer.model.wording import counted, listing

NATURAL = 0.0107
"""The share of 13C in natural carbon."""

Feed = Mapping[str, str | Mapping[str, float]] | str | Iterable[str]
"""Each molecule's pattern, or its patterns with their fractions; or texts such as `glc=110000:0.2`."""

_DIGITS = 12
_EXAMPLE = "as in glucose=100000 or glucose=111111:0.2"


def label(subject: Subject, tracers: Feed, of: Sequence[str] = (), natural: bool = False) -> Labelling:
    """Return the steady labelling of the molecules `of`, or by default of all that the feed reaches.

    `tracers` says what is fed, and `natural` gives every other carbon its natural share of 13C.
    """
    from explorer.atoms.isotopes import Isotopes

    listed, state, molecules = _listed(tracers), subject.state, subject.molecules
    if state is None:
        raise StateError("Labelling needs a state, and there is none. Give the fluxes with --flux FILE.")
    atoms = atoms_of(subject, running(state))
    steps = steps_of(subject.network, state, atoms)
    notes: list[str] = []
    fed = _fed(molecules, state, listed, steps.fed, atoms, notes)
    isotopes = Isotopes(steps, fed, NATURAL if natural else 0.0)

    made = {part.molecule for step in steps.steps for part in step.made}
    if of:
        wanted = _wanted(of, molecules, (made, state.orders), atoms, notes)
    else:
        wanted = [m for m in molecules if m in isotopes.supplied and m not in atoms.derived]
    labelled = {}
    for molecule, masses in isotopes.masses({m: atoms.carbons[m] for m in wanted}).items():
        own = [(molecule, position) for position in range(1, len(masses))]
        labelled[molecule] = Labelled(
            tuple(_rounded(isotopes.enrichment(atom)) for atom in own),
            tuple(map(_rounded, masses)),
            _rounded(sum(map(isotopes.lost, own)) / len(own)),
        )
    if closed := [m for m in labelled if m not in isotopes.supplied]:
        notes.append(f"No carbon enters {listing(closed)} in this state, so no label does.")
    if unnumbered := [m for m in labelled if m in atoms.derived]:
        notes.append(f"No structure is known for {listing(unnumbered)}: the positions follow no convention.")
    drawn = {part.molecule for step in steps.steps if step.reaction for part in step.used}
    if diluting := sorted(drawn & steps.reservoirs - steps.fed.keys()):
        notes.append(f"Exchange fluxes take {listing(diluting)} back from outside, unlabelled.")
    supplied = sum(steps.fed[m] * n * pattern.count("1") for m in fed for pattern, n in fed[m].items())
    taken = {key: flow / supplied for key, flow in isotopes.taken(labelled).items() if supplied}
    ties, remarks = caveats(taken, atoms, state)
    structures = {m: atoms.structures[m] for m in labelled if m in atoms.structures}
    notes = [*notes, _losses(labelled), *remarks]
    return Labelling(fed, labelled, natural, ties, has_exchange(state), tuple(notes), structures)


def _wanted(
    of: Sequence[str],
    molecules: Mapping[str, Molecule],
    active: Sequence[Collection[str]],
    atoms: Atoms,
    notes: list[str],
) -> list[str]:
    """Return the molecules that the texts `of` fit, from the first of the sets `active` that holds any.

    Each gets a row of its own, so a text may fit several substances, as `ala` does L- and D-alanine.
    """
    wanted, idle = [], []
    for text in of:
        fitting, by_synonym = fitting_named(text, molecules)
        found = next(filter(None, ([m for m in fitting if m.id in ids] for ids in active)), [])
        if not found:
            idle.append(short_name(fitting[0]))
            continue
        if by_synonym or not all(map(found[0].same_substance, found)):
            notes.append(taken_to_mean(text, found))
        if found[0].id not in atoms.derived:
            need_positions(found[0], atoms)
        wanted += [m.id for m in found if m.id in atoms.carbons]
    if idle:
        notes.append(
            f"Nothing makes or uses {listing(idle)} in this state, so there is no labelling to give."
        )
        if not wanted:
            raise InputError(notes[-1])
    return wanted


def _rounded(share: float) -> float:
    return abs(round(float(share), _DIGITS))  # a solve leaves negative zeros


def _losses(labelled: Mapping[str, Labelled]) -> str:
    lost = sorted((m for m in labelled if labelled[m].lost > 1e-9), key=lambda m: (-labelled[m].lost, m))
    if not lost:
        return "No carbon lost its position."
    shares = listing((f"{percent(labelled[m].lost)} of {m}" for m in lost), 4)
    return f"Carbon that lost its position in a step with no map counts as unlabelled: {shares}."


def _listed(tracers: Feed) -> list[tuple[str, str, float]]:
    """Return each tracer's molecule, pattern and fraction, in whichever way they were given."""
    listed = []
    if isinstance(tracers, Mapping):
        for name, given in tracers.items():
            mixed = given if isinstance(given, Mapping) else {given: 1.0}
            listed += [(name, pattern, fraction) for pattern, fraction in mixed.items()]
    else:
        for text in [tracers] if isinstance(tracers, str) else tracers:
            name, _, value = text.rpartition("=")
            pattern, colon, share = (part.strip() for part in value.partition(":"))
            if not name.strip():
                raise InputError(f"The tracer {text!r} should be a molecule and a pattern, {_EXAMPLE}.")
            try:
                listed.append((name.strip(), pattern, float(share) if colon else 1.0))
            except ValueError:
                raise InputError(f"The fraction of the tracer {text!r} is no number, {_EXAMPLE}.") from None
    if not listed:
        raise InputError(f"Give a tracer with --tracer, {_EXAMPLE}.")
    for name, pattern, fraction in listed:
        if not isinstance(pattern, str) or not re.fullmatch("[01]+", pattern):
            raise InputError(
                f"The pattern {pattern!r} of {name} should have a 0 or a 1 for each carbon from C1."
            )
        if not isinstance(fraction, (int, float)) or not 0 <= fraction <= 1:
            raise InputError(f"The fraction of {name}={pattern} is {fraction}, and should be from 0 to 1.")
    return listed


def _fed(
    molecules: Mapping[str, Molecule],
    state: State,
    listed: Iterable[tuple[str, str, float]],
    uptake: Mapping[str, float],
    atoms: Atoms,
    notes: list[str],
) -> dict[str, dict[str, float]]:
    fed: dict[str, dict[str, float]] = {}
    where = "this state" if state.name == "default" else f"the state {state.name}"
    for name, pattern, fraction in listed:
        found, remark = find_named(name, molecules, uptake)
        notes += [remark] if remark and remark not in notes else []
        for molecule in found:
            idle = molecule.id not in state.orders and molecule.formula and molecule.formula.count("C")
            size = 0 if idle else need_positions(molecule, atoms)
            if molecule.id not in uptake:
                taken = listing(sorted(uptake, key=lambda m: -uptake[m] * atoms.carbons[m]), 5) or "nothing"
                raise InputError(
                    f"The tracer {molecule.id} is not taken up in {where}. Carbon enters as {taken}."
                )
            if len(pattern) != size:
                raise InputError(
                    f"The pattern {pattern} has {counted(len(pattern), 'digit')}, "
                    f"but {molecule.id} has {counted(size, 'carbon')}."
                )
            mixed = fed.setdefault(molecule.id, {})
            mixed[pattern] = mixed.get(pattern, 0.0) + fraction
    for key, mixed in fed.items():
        if (whole := math.fsum(mixed.values())) > 1 + 1e-9:
            raise InputError(
                f"The fractions of the tracers of {key} add up to {show(whole)}, which is over 1."
            )
    return fed
