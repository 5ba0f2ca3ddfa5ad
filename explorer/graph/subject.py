"""A stored network as the subject of a question. Each part is read when it is first used."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from explorer.compounds.names import Aliased
from explorer.graph import catalog, library
from explorer.graph.connection import Transaction
from explorer.model.atoms import Atoms
from explorer.model.decomposition import not_followed
from explorer.model.flow import Crossing, Flow, FlowGraph, State, Tie, Trace
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number
from explorer.model.reacton import Reacton, Transfer

_DRAWN = 40  # steps; with more, Browser draws the names too small to read
_OURS = "{network: $network, reacton_explorer: true}"
_HEAD = f"MATCH (n:Network {_OURS}) RETURN properties(n)"
_ABOUT = "MATCH (s:State {network: $network, id: $state, reacton_explorer: true}) RETURN properties(s)"
_MOLECULES = f"""
MATCH (m:Molecule {_OURS}) WITH m ORDER BY m.index
RETURN collect([m.id, m.charge, m.implicit, m.xrefs, m.compound, m.smiles, m.formula_origin])
"""
_CALLED = f"""
MATCH (m:Molecule {_OURS}) WHERE $text IN m.aliases OR $text IN m.shared_aliases WITH m ORDER BY m.index
RETURN collect(m.id)
"""
_REACTIONS = f"""
MATCH (r:Reaction {_OURS}) WITH r ORDER BY r.index
RETURN collect([r.id, r.name, r.reversible, r.lower, r.upper, r.rule, r.why_open,
  COLLECT {{ MATCH (m:Molecule)-[e:REACTANT_OF]->(r) RETURN [m.id, e.coefficient] ORDER BY m.index }},
  COLLECT {{ MATCH (r)-[e:PRODUCES]->(m:Molecule) RETURN [m.id, e.coefficient] ORDER BY m.index }}])
"""
_REACTONS = f"""
MATCH (r:Reacton {_OURS}) WITH r ORDER BY r.index
RETURN collect([r.id, r.name, r.kind, r.formula, r.charge, r.closed,
  COLLECT {{ MATCH (m:Molecule)-[e:CONTAINS]->(r) RETURN [m.id, e.count] ORDER BY m.index }}])
"""
_TRANSFERS = f"""
MATCH (a:Molecule {_OURS})-[t:TRANSFER]->(b:Molecule {_OURS}) WHERE $reacton IS NULL OR t.reacton = $reacton
RETURN collect([t.reacton, t.reaction, a.id, b.id, t.count, t.evidence])
"""
_STATE = """
MATCH (s:State {network: $network, id: $state, reacton_explorer: true})
RETURN [COLLECT { MATCH (s)-[e:RUNS]->(r:Reaction) RETURN [r.id, e.flux, e.exchange] ORDER BY r.index },
        COLLECT { MATCH (s)-[e:TURNS_OVER]->(m) RETURN [m.id, e.order, e.external] ORDER BY m.index }]
"""


class StoredNetwork:
    """The Subject that is the network and state of a `choice`, for as long as the transaction `tx` lasts."""

    def __init__(self, tx: Transaction, choice: catalog.Choice) -> None:
        self.tx, self.choice = tx, choice
        self._flows: dict[str, dict[str, Any]] = {}

    def value(self, cypher: str, **parameters: Any) -> Any:
        """Return the one value of a query, which may use `$network` and `$state`."""
        values = {"network": self.choice.network, "state": self.choice.state, **parameters}
        return self.tx.run(cypher, values).single(strict=True)[0]

    @cached_property
    def about(self) -> Mapping[str, Any]:
        """The properties of the State node or, with no state, of the Network node."""
        return dict(self.value(_HEAD if self.choice.state is None else _ABOUT))

    @cached_property
    def molecules(self) -> Mapping[str, Molecule]:
        """The molecules by id, with what finding and naming them needs."""
        molecules = catalog.molecules(self.tx, self.choice.network)
        if self.choice.state is not None:  # another state may have more external molecules than this one
            inner = {m.id for m in molecules.values() if m.external} - set(self.about["external"])
            molecules |= {key: replace(molecules[key], external=False) for key in inner}
        return Aliased(molecules, lambda text: self.value(_CALLED, text=text))

    @cached_property
    def _reactions(self) -> list[list[Any]]:
        return list(self.value(_REACTIONS))

    @cached_property
    def network(self) -> Network:
        """The molecules, implicit ones included, and the reactions."""
        molecules = tuple(
            replace(
                self.molecules[key], charge=None if charge is None else as_exact(charge), implicit=implicit,
                xrefs=tuple(xrefs or ()), compound=compound, smiles=smiles, formula_origin=origin,
            )
            for key, charge, implicit, xrefs, compound, smiles, origin in self.value(_MOLECULES)
        )  # fmt: skip
        reactions = tuple(
            Reaction(
                key, name, _counts(used), _counts(made), reversible,
                (-math.inf if lower is None else lower, math.inf if upper is None else upper), rule,
            )
            for key, name, reversible, lower, upper, rule, _, used, made in self._reactions
        )  # fmt: skip
        format = self.value(_HEAD).get("source_format") or ""
        return Network(self.choice.network, molecules, reactions, format=format)

    @cached_property
    def opened(self) -> Mapping[str, str]:
        """The reason for each open reaction, by id."""
        return {row[0]: row[6] for row in self._reactions if row[6] is not None}

    @cached_property
    def state(self) -> State | None:
        """The state, if there is one. Fluxes that were short fractions are so again."""
        if self.choice.state is None:
            return None
        about, (runs, turns) = self.about, self.value(_STATE)
        fluxes = {key: flux for key, flux, _ in runs if flux}
        if about["origin"] in ("given", "unique") and all(
            _short(flux) is not None for flux in fluxes.values()
        ):
            fluxes = {key: as_exact(flux) for key, flux in fluxes.items()}
        return State(
            self.choice.state,
            about["origin"],
            fluxes,
            external={key: external for key, _, external in turns if external},
            orders={key: order for key, order, _ in turns if order},
            unbalanced=tuple(about["unbalanced"]),
            objective=about.get("objective"),
            ties=tuple(Tie(**tie) for tie in json.loads(about.get("ties", "[]"))),
            exchange={key: both for key, _, both in runs if both},
            how=about.get("how"),
            conditions=json.loads(about.get("conditions", "{}")),
            window=(about["start"], about["end"]) if "start" in about else None,
        )

    @cached_property
    def traced(self) -> Mapping[str, Reacton]:
        """The reactons and the elements, by id."""
        return {
            key: Reacton(key, name, kind, _counts(counts), catalog.formula_of(formula), charge, closed)
            for key, name, kind, formula, charge, closed, counts in self.value(_REACTONS)
        }

    @cached_property
    def atoms(self) -> Atoms | None:
        """The carbon maps, where they are stored."""
        from explorer.graph.kinds.atoms import stored_atoms

        return stored_atoms(self.value)

    def reacton(self, name: str | Reacton) -> Reacton:
        """Find a reacton or an element by id, name or formula."""
        if isinstance(name, Reacton):
            return name
        found = catalog.reacton(self.tx, self.choice.network, name)
        return replace(found, counts=_counts(self._flow(found.id)["counts"]))

    def _flow(self, reacton: str) -> dict[str, Any]:
        if reacton not in self._flows:
            where = {"network": self.choice.network, "state": self.choice.state}
            (self._flows[reacton],) = catalog.ask(self.tx, "flow-graph", reacton=reacton, **where)
        return self._flows[reacton]

    def flow_of(self, reacton: Reacton) -> FlowGraph | None:
        """Return a reacton's flow with its carriers set aside, or None if there is no state."""
        if self.choice.state is None:
            return None
        row = self._flow(reacton.id)
        if not row["followed"]:
            raise not_followed(reacton)
        solvents = zip(self.about.get("solvents", ()), self.about.get("solvent_of", ()), strict=True)
        return FlowGraph(
            reacton.id,
            tuple(Flow(*flow) for flow in row["flows"]),
            tuple(Crossing(*way) for way in row["entries"]),
            tuple(Crossing(*way) for way in row["exits"]),
            {key: face for key, face in solvents if key in reacton.counts},
        )

    def transfers_of(self, reacton: Reacton | None) -> Sequence[Transfer]:
        """Return a reacton's transfers, in all reactions; or with None, those of all reactons."""
        rows = sorted(self.value(_TRANSFERS, reacton=reacton and reacton.id))
        return [
            Transfer(key, reaction, a, b, as_exact(n), evidence) for key, reaction, a, b, n, evidence in rows
        ]


def as_exact(value: int | float) -> Number:
    """Return the number that was most likely stored as `value`: a short fraction, or else its decimal digits.

    >>> as_exact(1 / 3), as_exact(0.1234567891)
    (Fraction(1, 3), Fraction(1234567891, 10000000000))
    """
    short = _short(value)
    return Fraction(repr(value)) if short is None else short


def _short(value: int | float) -> Number | None:
    if isinstance(value, int):
        return value
    near = Fraction(value).limit_denominator(10**6)
    return (near.numerator if near.denominator == 1 else near) if float(near) == value else None


def _counts(pairs: Sequence[Sequence[Any]]) -> dict[str, Number]:
    return {key: n if isinstance(n, int) or math.isinf(n) else as_exact(n) for key, n in pairs}


def drawing(network: str, state: str | None, trace: Trace) -> str:
    """Return Cypher that draws a trace's likeliest routes, or with no state its shortest."""
    steps: dict[tuple[str, str, str], None] = {}
    for route in trace.likeliest or trace.routes:
        more = dict.fromkeys(zip(route.molecules, route.reactions, route.molecules[1:], strict=False))
        if steps and len(steps | more) > _DRAWN:
            break
        steps |= more
    values = {"network": network, "state": state, "reacton": trace.reacton}
    return library.query("draw-steps").pasteable({**values, "steps": list(steps)})
