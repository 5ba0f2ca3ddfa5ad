"""A decomposition as JSON."""

from collections.abc import Mapping
from typing import Any

from explorer.model.decomposition import Decomposed
from explorer.model.flow import Path, State
from explorer.model.formula import Formula
from explorer.model.numbers import Amount, plain
from explorer.model.reacton import Reacton

FORMAT = 1


def to_json(decomposition: Decomposed) -> dict[str, Any]:
    """Return the values that `reactons decompose --json` prints."""
    network, state = decomposition.network, decomposition.state
    return {
        "format": FORMAT,
        "network": network.name,
        "basis": decomposition.basis,
        "status": decomposition.status,
        "molecules": [
            {
                "id": molecule.id,
                "name": molecule.name,
                "formula": _formula(molecule.formula),
                "charge": _optional(molecule.charge),
                "compartment": molecule.compartment,
                "external": molecule.external,
                "implicit": molecule.implicit,
                "formula_origin": molecule.formula_origin,
            }
            for molecule in network.molecules
        ],
        "reactions": [
            {
                "id": reaction.id,
                "name": reaction.name,
                "reactants": _numbers(reaction.reactants),
                "products": _numbers(reaction.products),
                "open": reaction.id in decomposition.opened,
                "flux": plain(state.fluxes.get(reaction.id, 0)) if state else None,
            }
            for reaction in network.reactions
        ],
        "kinds": dict(decomposition.kinds),
        "opened": dict(decomposition.opened),
        "reactons": [_reacton(reacton) for reacton in decomposition.reactons],
        "elements": [_reacton(element) for element in decomposition.elements],
        "signed_laws": [dict(law) for law in decomposition.signed_laws],
        "partial_reactions": [
            {"reacton": partial.reacton, "reaction": partial.reaction, "order": plain(partial.order)}
            for partial in decomposition.partial_reactions
        ],
        "transfers": [
            {
                "reacton": reacton,
                "reaction": reaction,
                "from": source,
                "to": target,
                "count": count if type(count) is int else plain(count),
                "evidence": evidence,
            }
            for reacton, reaction, source, target, count, evidence in decomposition.transfers
        ],
        "state": _state(state) if state else None,
        "paths": [_path(path) for path in decomposition.paths],
        "warnings": list(decomposition.warnings),
    }


def _reacton(reacton: Reacton) -> dict[str, Any]:
    return {
        "id": reacton.id,
        "name": reacton.name,
        "kind": reacton.kind,
        "formula": _formula(reacton.formula),
        "charge": _optional(reacton.charge),
        "closed": reacton.closed,
        "counts": _numbers(reacton.counts),
    }


def _state(state: State) -> dict[str, Any]:
    return {
        "name": state.name,
        "origin": state.origin,
        "objective": state.objective,
        "external": _numbers(state.external),
        "orders": _numbers(state.orders),
        "unbalanced": list(state.unbalanced),
        "ties": [tie._asdict() for tie in state.ties],
        "how": state.how,
        "conditions": dict(state.conditions),
        "window": state.window and list(state.window),
    }


def _path(path: Path) -> dict[str, Any]:
    return {
        "id": path.id,
        "reacton": path.reacton,
        "kind": path.kind,
        "flow": plain(path.flow),
        "molecules": list(path.molecules),
        "reactions": list(path.reactions),
        "entry": path.entry,
        "exit": path.exit,
        "carrier": path.carrier,
        "autocatalytic": path.autocatalytic,
        "proof": {"rates": _numbers(path.proof.rates), "net": _numbers(path.proof.net)}
        if path.proof
        else None,
    }


def _numbers(values: Mapping[str, Amount]) -> dict[str, int | float]:
    return {key: plain(value) for key, value in values.items()}


def _optional(value: Amount | None) -> int | float | None:
    return None if value is None else plain(value)


def _formula(formula: Formula | None) -> str | None:
    return None if formula is None else str(formula)
