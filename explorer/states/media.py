"""Media: the most that may be taken up of some molecules, with every other uptake closed."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import NamedTuple

from explorer.compounds.names import find_named
from explorer.model.errors import InputError, NotFoundError
from explorer.model.lookup import find_reaction, loose_id
from explorer.model.network import Constraint, Molecule, Network, Reaction
from explorer.model.numbers import Number
from explorer.model.wording import listing, near
from explorer.states.system import Limits

_EXCHANGE, _OTHER_BOUNDARIES = 627, (628, 629, 631, 632)  # SBO: demand, biomass, pseudo-reaction, sink
_OUTSIDE = re.compile(r"(?:c_)?(?:e0?|extra[ -_]?(?:cellular|organism).*|external|medium|out)", re.I)
_NO_EXCHANGE = re.compile(r"demand|DM_|biosynthesis|transcription|replication|S[NK]_|sink")


class Gate(NamedTuple):
    """A reaction that does nothing but supply or remove one `molecule`; `inward` is the sign of uptake."""

    molecule: Molecule
    inward: int


def in_medium(network: Network, medium: Mapping[str, float]) -> tuple[Network, Limits, list[str]]:
    """Return a `network` in a `medium`, the new bounds of its exchanges, and warnings.

    The medium gives the most that may be taken up, by exchange or by molecule. Sinks and demands stay as they
    are, as in cobrapy. An external molecule that reactions use directly is limited by a constraint.
    """
    gates = {reaction.id: gate for reaction in network.reactions if (gate := _gate(reaction, network))}
    exchanges = _exchanges(network, gates)
    direct = {
        id: network.molecule[id]
        for reaction in network.reactions
        if reaction.id not in gates
        for id in (*reaction.reactants, *reaction.products)
        if network.molecule[id].external and not network.molecule[id].implicit
    }
    if not gates and not direct:
        raise InputError(f"{network.name} has no exchanges and no external molecules, so it takes no medium.")
    amounts, warnings = _amounts(medium)
    uptakes: dict[str, float] = {}
    supplies: dict[str, float] = {}
    for text, amount in amounts.items():
        reaction = _named_gate(text, network, gates)
        id = reaction or _molecule(text, network, exchanges, direct, warnings)
        key, given = (
            (reaction or _gate_of(id, exchanges), uptakes) if reaction or id not in direct else (id, supplies)
        )
        if key in given:
            raise InputError(f"The medium gives {key} twice, the second time as {text}.")
        given[key] = amount

    limits = {}
    for id in exchanges | uptakes:
        (low, high), most = network.reaction[id].limits, uptakes.get(id, 0.0)
        if gates[id].inward < 0:
            limits[id] = (-most if id in uptakes else max(low, 0.0), max(high, -most))
        else:
            limits[id] = (min(low, most), most if id in uptakes else min(high, 0.0))
    changes: dict[str, dict[str, Number]] = {id: {} for id in direct}
    for one in network.reactions if direct else ():
        for id, n in one.net.items():
            if id in changes:
                changes[id][one.id] = n
    added = (
        Constraint(f"medium {id}", terms, -supplies.get(id, 0.0), math.inf) for id, terms in changes.items()
    )
    return replace(network, constraints=(*network.constraints, *added)), limits, warnings


def _amounts(medium: Mapping[str, float]) -> tuple[dict[str, float], list[str]]:
    amounts: dict[str, float] = {}
    for text, amount in medium.items():
        if not isinstance(amount, Real) or math.isnan(amount):
            raise InputError(f"The medium's uptake of {text} is {amount!r}, which is not a number.")
        amounts[str(text).strip()] = float(amount)
    negative = [text for text, amount in amounts.items() if amount < 0]
    if negative and any(amount > 0 for amount in amounts.values()):
        raise InputError(
            f"The medium has uptakes of both signs (negative: {listing(negative)}). Give each as the most "
            "that "
            "may be taken up, and force a secretion with --bound."
        )
    warnings = (
        ["The medium's numbers are negative, and were read as the lower bounds of uptakes."]
        if negative
        else []
    )
    return {text: abs(amount) for text, amount in amounts.items()}, warnings


def _gate(reaction: Reaction, network: Network) -> Gate | None:
    net = {id: n for id, n in reaction.net.items() if not network.molecule[id].implicit}
    inner = [id for id in net if not network.molecule[id].external]
    if len(inner) != 1 or len(net) > 2:
        return None
    molecule, others = network.molecule[inner[0]], [network.molecule[id] for id in net if id != inner[0]]
    if others and (sum(net.values()) or not _alike(molecule, others[0])):
        return None
    return Gate(molecule, 1 if net[molecule.id] > 0 else -1)


def _alike(inner: Molecule, outer: Molecule) -> bool:
    return inner.formula is None or outer.formula is None or inner.formula == outer.formula


def _exchanges(network: Network, gates: Mapping[str, Gate]) -> dict[str, Gate]:
    """The gates that are exchanges: by their SBO term, or else by lying in the outer compartment."""
    counts = Counter(gate.molecule.compartment or "" for gate in gates.values())
    outer = max(sorted(counts), key=lambda name: (bool(_OUTSIDE.fullmatch(name)), counts[name]), default="")
    return {
        id: gate
        for id, gate in gates.items()
        if (sbo := network.reaction[id].sbo) == _EXCHANGE
        or (
            sbo not in _OTHER_BOUNDARIES
            and (gate.molecule.compartment or "") == outer
            and not _NO_EXCHANGE.search(id)
        )
    }


def _named_gate(text: str, network: Network, gates: Mapping[str, Gate]) -> str | None:
    if text in gates:
        return text
    if text not in network.molecule:
        with suppress(NotFoundError):
            if (reaction := find_reaction(text, network)) in gates:
                return reaction
            if reaction == text:
                raise InputError(
                    f"{text} in the medium is no exchange: {network.reaction[text].equation}. Limit it "
                    "with --bound."
                )
    return None


def _molecule(
    text: str,
    network: Network,
    exchanges: Mapping[str, Gate],
    direct: Mapping[str, Molecule],
    warnings: list[str],
) -> str:
    """The id of the molecule that `text` names, among those that can be taken up."""
    known = {gate.molecule.id: gate.molecule for gate in exchanges.values()} | dict(direct)
    for id, gate in exchanges.items():  # a boundary species stands for its partner
        if text not in known and text in network.reaction[id].net:
            return gate.molecule.id
    loose = loose_id(text.removeprefix("M_"))
    found = (
        [id for id in known if id == text]
        or [id for id, molecule in known.items() if molecule.stem == text]
        or [id for id, molecule in known.items() if id != molecule.stem and loose_id(id) == loose]
    )
    if not found:
        try:
            named = find_named(text, known)
        except NotFoundError as error:
            if "could be" in str(error):
                raise
            names = [*exchanges, *known, *(molecule.name for molecule in known.values())]
            raise NotFoundError(
                f"No exchange, and no molecule that has one, is called {text!r}.{near(text, names)}"
            ) from None
        found = [molecule.id for molecule in named.molecules]
        warnings += [named.remark] if named.remark else []
    if len(found) > 1:
        raise NotFoundError(f"{text!r} in the medium could be {listing(found)}. Give the id.")
    return found[0]


def _gate_of(molecule: str, exchanges: Mapping[str, Gate]) -> str:
    """Where an exchange is split into two directions, the one that is written as an uptake."""
    found = [id for id, gate in exchanges.items() if gate.molecule.id == molecule]
    found = [id for id in found if exchanges[id].inward > 0] or found
    if len(found) > 1:
        raise NotFoundError(f"{molecule} in the medium has several exchanges: {listing(found)}. Name one.")
    return found[0]
