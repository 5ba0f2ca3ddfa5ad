"""Turn what a person types into the parameters of a query: names into ids, and text into numbers."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from explorer.compounds.names import find_named
from explorer.flows.fates import oriented, supplies
from explorer.graph import catalog
from explorer.graph.columns import storable
from explorer.graph.connection import Transaction
from explorer.graph.library import NAMING, Parameter, Query, parameters_in
from explorer.graph.subject import StoredNetwork
from explorer.model.errors import InputError, NotFoundError, StateError
from explorer.model.lookup import find_reaction
from explorer.model.network import Network, Reaction
from explorer.model.reacton import Reacton
from explorer.model.wording import listing, near

_SYNONYMS = {"from": "source", "to": "target"}
_MOLECULES = ("molecule", "source", "target")
_KINDS = {int: "a whole number, not below 0", float: "a number", bool: "true or false", list: "a JSON list"}
_REACTIONS = "MATCH (r:Reaction {network: $network, reacton_explorer: true}) RETURN r.id, r.name"
_COMPOUND = "MATCH (m:Molecule {network: $network, id: $id, reacton_explorer: true}) RETURN m.compound"
_PATHS = "MATCH (p:Path {network: $network, state: $state, reacton_explorer: true}) RETURN p.id, p.reacton"
_TURNOVER = """
MATCH (:State {network: $network, id: $state, reacton_explorer: true})-[turns:TURNS_OVER]->(m:Molecule)
RETURN m.id, turns.order
"""


@dataclass(frozen=True)
class Arguments:
    """A value for each of a query's parameters. `remarks` say what was chosen for the user."""

    values: dict[str, Any]
    remarks: tuple[str, ...] = ()


def from_text(text: str) -> Any:
    """Read a value as JSON where it is that, and else as the text itself.

    >>> from_text("2.5"), from_text('["a", null]'), from_text("glc__D_e"), from_text("NaN")
    (2.5, ['a', None], 'glc__D_e', 'NaN')
    """
    try:
        return json.loads(text, parse_constant=int, parse_int=lambda digits: storable(int(digits)))
    except (ValueError, RecursionError):
        return text


def for_cypher(cypher: str, given: Mapping[str, str]) -> dict[str, Any]:
    """Return the parameters for a person's own Cypher, in which a name is always text."""
    if not cypher.strip():
        raise InputError("--cypher is empty.")
    values = {key: text if key in NAMING else from_text(text) for key, text in given.items()}
    if missing := [name for name in parameters_in(cypher) if name not in values]:
        raise InputError(f"The query needs {' '.join(f'-p {name}=...' for name in missing)}")
    return values


def checked(query: Query, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the given values under their parameters' names, with the defaults. This needs no database."""
    known = {parameter.name: parameter for parameter in query.parameters}
    values = {parameter.name: parameter.example for parameter in query.parameters if not parameter.required}
    lone = [name for name in _MOLECULES if name in known]
    seen: dict[str, str] = {}
    for key, text in given.items():
        name = key.replace("-", "_")
        name = name if name in known else _SYNONYMS.get(name, name)
        if name not in known and name in _MOLECULES and len(lone) == 1:
            name = lone[0]
        if name not in known:
            raise InputError(f"{query.name} has no parameter {key}. It has: {listing(known) or 'none'}.")
        if name in seen:
            raise InputError(f"{query.name} takes one {name}, and {seen[name]} and {key} both give it.")
        seen[name] = key
        values[name] = (None if text is None else str(text)) if name in NAMING else _typed(known[name], text)
    by_path = ("reacton",) if values.get("path") else ()
    if missing := [known[name] for name in query.needs if name not in (*values, *by_path)]:
        needs = " and ".join(f"-p {p.name}=... ({p.meaning})" for p in missing)
        raise InputError(f"{query.name} needs {needs}.")
    return values


def _typed(parameter: Parameter, text: Any) -> Any:
    value, kind = from_text(text) if isinstance(text, str) else text, type(parameter.example)
    if kind is float and type(value) is int:
        return float(value)
    if type(value) is not kind or (kind is int and not 0 <= value < 2**31):
        raise InputError(f"{parameter.name} must be {_KINDS[kind]}, not {text!r}.")
    return value


def resolve(tx: Transaction, query: Query, given: Mapping[str, Any]) -> Arguments:
    """Find what the `checked` values name, as `reactons trace` does, and choose the network and state."""
    if "network" not in query.examples:
        return Arguments(dict(given))
    own = _resolve(tx, query, given)
    values, remarks = own.values, own.remarks
    if "other_state" in query.examples:  # the other side of a comparison
        same = given if "other_network" in given else values  # the ids hold only within one network
        theirs = {
            name: given.get(f"other_{name}", same.get(name)) for name in ("network", "reacton", "source")
        }
        theirs["state"] = given.get("other_state")
        try:
            other = _resolve(tx, query, theirs)
        except NotFoundError:  # another system of ids may know the source by its compound
            compound = tx.run(_COMPOUND, network=values["network"], id=values["source"]).value()
            if "other_source" in given or not any(compound):
                raise
            other = _resolve(tx, query, {**theirs, "source": compound[0]})
        values |= {f"other_{name}": value for name, value in other.values.items()}
        remarks += other.remarks
    return Arguments({name: values[name] for name in query.examples}, remarks)


def _resolve(tx: Transaction, query: Query, given: Mapping[str, Any]) -> Arguments:
    """Find the names that belong to one network."""
    choice = catalog.choose(tx, given.get("network"), given.get("state"), "state" in query.examples)
    if choice.state is None and query.needs_state:
        raise StateError(f"{choice.network} is stored without a state, and {query.name} needs one.")
    values = {**given, "network": choice.network, "state": choice.state}
    remarks = list(choice.remarks)
    named = [name for name in _MOLECULES if values.get(name) is not None]
    with choice.naming():
        stored, reacton = StoredNetwork(tx, choice), None
        if "reacton" in values:
            text = values["reacton"]
            reacton = stored.reacton(text) if named else catalog.reacton(tx, choice.network, text)
            values["reacton"] = reacton.id
        for name in named:
            values[name], *others = _molecules(stored, reacton, values[name], name == "target", remarks)
            if others:
                remarks.append(f"Using {values[name]} as the {name}. It is also in {listing(others)}.")
        if "reaction" in values:
            rows = tx.run(_REACTIONS, network=choice.network).values()
            known = Network("", (), tuple(Reaction(key, name, {}, {}) for key, name in rows))
            values["reaction"] = find_reaction(values["reaction"], known)
        if values.get("path") is not None:
            values["path"], values["reacton"] = _path(tx, choice, values["path"])
    if (
        reacton
        and ":FATE" in query.body
        and values.get("source") not in (None, *_ends(stored, reacton, backward=False))
    ):
        remarks.append(
            f"No {reacton.name} enters {choice.network} at {values['source']} in the state "
            f"{choice.state}, so it counts as 0 there. The query `fates` follows an inner molecule."
        )
    return Arguments(values, tuple(remarks))


def _path(tx: Transaction, choice: catalog.Choice, text: str) -> tuple[str, str]:
    """Find a path's id and its reacton's."""
    paths = dict(tx.run(_PATHS, network=choice.network, state=choice.state).values())
    for key in (text, f"{choice.state}:{text}"):
        if key in paths:
            return key, paths[key]
    raise NotFoundError(f"No path is called {text!r}.{near(text, paths)}")


def _molecules(
    stored: StoredNetwork, reacton: Reacton | None, text: str, backward: bool, remarks: list[str]
) -> list[str]:
    """Find a substance where the reacton enters or leaves, or else in each compartment, the busiest first."""
    turnover = dict(
        stored.tx.run(_TURNOVER, network=stored.choice.network, state=stored.choice.state).values()
    )
    prefer = (turnover,) if reacton is None else (_ends(stored, reacton, backward), turnover, reacton.counts)
    found, remark = find_named(text, stored.molecules, *prefer)
    if reacton and found[0].id not in reacton.counts:
        raise InputError(f"{found[0].name} ({found[0].id}) holds no {reacton.name}.")
    remarks += [remark] if remark else []
    return sorted((molecule.id for molecule in found), key=lambda key: -turnover.get(key, 0))


def _ends(stored: StoredNetwork, reacton: Reacton, backward: bool) -> Collection[str]:
    """The molecules at which a reacton enters or, backward, leaves."""
    graph = stored.flow_of(reacton)
    return () if graph is None else supplies(oriented(graph, backward), stored.molecules)
