"""A state as steps that run one way, each with the marks of its carbons. Traces and labelling read it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from explorer.model.atoms import Atom, Atoms, Term
from explorer.model.errors import InputError
from explorer.model.flow import State
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import percent
from explorer.model.wording import listing

Node = TypeVar("Node")

_ROUNDING = 2e-3


class Part(NamedTuple):
    """So much of a molecule that a step uses or makes in a unit of time, with the marks of its carbons."""

    molecule: str
    flow: float
    marks: tuple[int, ...]


class Step(NamedTuple):
    """One direction of a reaction or, with none, the column F. What a `feed` makes comes from outside."""

    reaction: str | None
    used: tuple[Part, ...]
    made: tuple[Part, ...]
    feed: bool = False


@dataclass(frozen=True)
class Steps:
    """The steps of a state, and the `reservoirs`: outside molecules that an exchange flux does not change."""

    steps: tuple[Step, ...]
    reservoirs: frozenset[str]

    @property
    def fed(self) -> dict[str, float]:
        """How much of each molecule with positions is taken up."""
        fed: dict[str, float] = defaultdict(float)
        for step in self.steps:
            for part in step.made if step.feed else ():
                fed[part.molecule] += part.flow
        return dict(fed)


def links(step: Step) -> Iterator[tuple[Atom | None, Atom | None, float]]:
    """Yield the flow from each atom to each other in a step. None stands for a partner that is unknown."""
    givers: dict[int, list[tuple[Atom, float]]] = defaultdict(list)
    taken = {mark for part in step.made for mark in part.marks if mark}
    for molecule, flow, marks in step.used:
        for position, mark in enumerate(marks, 1):
            if mark in taken:
                givers[mark].append(((molecule, position), flow))
            else:
                yield (molecule, position), None, flow
    for molecule, flow, marks in step.made:
        for position, mark in enumerate(marks, 1):
            if mark not in givers:
                yield None, (molecule, position), flow
                continue
            whole = sum(given for _, given in givers[mark])
            for atom, given in givers[mark]:
                yield atom, (molecule, position), flow * given / whole


def running(state: State) -> list[str]:
    """Return the reactions that have a net flux or an exchange flux in `state`."""
    return list(dict.fromkeys([*state.fluxes, *(key for key, both in state.exchange.items() if both)]))


def steps_of(network: Network, state: State, atoms: Atoms) -> Steps:
    """Split each running reaction into its two directions. Molecules with no positions are left out."""
    steps = []
    signs: dict[str, set[bool]] = defaultdict(set)
    for key in running(state):
        reaction, net = network.reaction[key], float(state.fluxes.get(key, 0))
        both = float(state.exchange.get(key, 0))
        terms = _covered(reaction, atoms)
        for sign, rate in ((1, both + max(net, 0)), (-1, both + max(-net, 0))):
            if rate > 0 and terms:
                parts = [Part(m, float(n) * sign * rate, marks) for m, n, marks in terms]
                used = tuple(part._replace(flow=-part.flow) for part in parts if part.flow < 0)
                feed = not any(_may_hold_carbon(network.molecule[m]) for m in reaction.sides(sign)[0])
                steps.append(Step(key, used, tuple(part for part in parts if part.flow > 0), feed))
        for molecule, n in reaction.net.items() if net else ():
            signs[molecule].add(n * net > 0)
    for molecule, amount in state.external.items():
        if molecule in atoms.carbons:
            part = (Part(molecule, abs(float(amount)), (0,) * atoms.carbons[molecule]),)
            steps.append(Step(None, (), part, True) if amount > 0 else Step(None, part, ()))
    # What is only made, as CO2 may be, is a pool that overflows, unless it is declared to lie outside.
    outside = (m for m in state.external if signs[m] == {False} or network.molecule[m].external)
    return Steps(tuple(steps), frozenset(m for m in outside if len(signs[m]) == 1))


def _may_hold_carbon(molecule: Molecule) -> bool:
    return molecule.formula is None or molecule.formula.count("C") > 0


def _covered(reaction: Reaction, atoms: Atoms) -> list[Term]:
    """Return a reaction's mapped terms, and unmarked ones for whatever else it uses and makes."""
    terms = list(atoms.maps[reaction.id].terms) if reaction.id in atoms.maps else []
    left = reaction.net
    for molecule, coefficient, _ in terms:
        left[molecule] = left.get(molecule, 0) - coefficient
    mapped = {term.molecule for term in terms}
    return terms + [
        Term(molecule, n, (0,) * atoms.carbons[molecule])
        for molecule, n in left.items()
        if molecule in atoms.carbons and abs(float(n)) > (_ROUNDING if molecule in mapped else 0)
    ]


def need_positions(molecule: Molecule, atoms: Atoms) -> int:
    """Return how many numbered carbons a molecule has, or raise InputError if it has none."""
    if molecule.id in atoms.carbons and molecule.id not in atoms.derived:
        return atoms.carbons[molecule.id]
    name = molecule.id if molecule.name in ("", molecule.id) else f"{molecule.name} ({molecule.id})"
    if not _may_hold_carbon(molecule):
        raise InputError(f"{name} holds no carbon.")
    raise InputError(
        f"No structure is known for {name}, so its carbons have no numbers. Give its SMILES in a table with "
        f"the columns id and smiles (--molecules FILE), or write letter maps such as {molecule.id} (abc)."
    )


def caveats(shares: Mapping[str, float], atoms: Atoms, state: State) -> tuple[tuple[str, ...], list[str]]:
    """Return the tied reactions among those that a label takes, and what to say of them and of exchange.

    `shares` has the share of the label that takes each reaction, counting every pass.
    """
    taken = [key for key in sorted(shares, key=lambda key: (-shares[key], key)) if key in atoms.maps]
    ties = tuple(key for key in taken if atoms.maps[key].tied)
    named = listing((f"{key} ({percent(min(1.0, shares[key]))} of the label)" for key in ties), 4)
    notes = [
        f"One of several maps that fit equally well was taken in {named}. Correct them with "
        "`reactons export --atoms` and --transfers FILE."
        if ties
        else "No map on the way was left tied."
    ]
    if stopped := [key for key in taken if atoms.maps[key].stopped]:
        notes.append(f"The search for a map ran out of its budget in {listing(stopped)}.")
    notes.append(
        "Exchange fluxes were given, and are included."
        if has_exchange(state)
        else "No exchange fluxes were given, so each reaction runs one way only. Reversible steps scramble "
        "more than this: give them in a column `exchange` of the flux file."
    )
    return ties, notes


def has_exchange(state: State) -> bool:
    """Whether any reaction runs both ways in `state`."""
    return any(state.exchange.values())


def reached(starts: Iterable[Node], onward: Mapping[Node, Iterable[Node]]) -> set[Node]:
    """Return `starts` and all that `onward` leads to from them."""
    seen = set(starts)
    queue = list(seen)
    for node in queue:
        for other in onward.get(node, ()):
            if other not in seen:
                seen.add(other)
                queue.append(other)
    return seen
