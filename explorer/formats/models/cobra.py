"""COBRA JSON, and the YAML of cobrapy and RAVEN, which has the same fields."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from explorer.formats.decoding.json_documents import Record, load_json, printable, text_of
from explorer.formats.decoding.numerals import bound, number
from explorer.formats.decoding.problems import EntryError, Place
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, flux_bounds
from explorer.formats.models.annotations import (
    add_gene,
    identity,
    pairs_of,
    sbo_number,
    subsystems_of,
    texts,
    written_rule,
)
from explorer.formats.models.conventions import (
    allow_change,
    compartment_of,
    mark_boundary,
    sense_range,
    set_objective,
)
from explorer.model.numbers import Number

_IDENTITY = ("smiles", "inchi", "inchis")
_UNREAD = ("constraints", "user_defined_constraints", "user_defined_const", "additional_constraints")


def read_json(source: Source, draft: Draft) -> None:
    """Fill `draft` from COBRA JSON."""
    _read_model(load_json(source), draft)


def read_yaml(source: Source, draft: Draft) -> None:
    """Fill `draft` from cobrapy's or RAVEN's YAML."""
    from explorer.formats.decoding.yaml_documents import load_yaml

    _read_model(load_yaml(source), draft)


def _read_model(model: Any, draft: Draft) -> None:
    if isinstance(model, list) and model and isinstance(model[0], Record) and "map_name" in model[0]:
        raise draft.problems.fatal(None, "this is an Escher map, not a model")
    if not isinstance(model, Record) or "reactions" not in model:
        hint = (
            " If it holds fluxes, give it with --flux, beside its model." if isinstance(model, Record) else ""
        )
        raise draft.problems.fatal(None, f"this is not a COBRA model: it has no list of reactions.{hint}")
    for place, entry in _entries(model, "metabolites", draft):
        try:  # `problems.at` would take a twentieth of the time
            _add_molecule(entry, place, draft)
        except EntryError as error:
            draft.problems.add(place, str(error))
    for gene in model["genes"] if isinstance(model.get("genes"), list) else ():
        if isinstance(gene, Record):
            add_gene(printable(_joined(gene.get("id"))), printable(_joined(gene.get("name"))), draft)
    for place, entry in _entries(model, "reactions", draft):
        try:
            _add_reaction(entry, place, draft)
        except EntryError as error:
            id = printable(entry["id"]) if isinstance(entry.get("id"), str) else ""
            draft.problems.add(place, f"{id}: {error}" if id else str(error))
    set_objective(draft.objective, str(model.get("objective_direction", "")).lower().startswith("min"), draft)
    for key in filter(model.get, _UNREAD):
        draft.remark("Constraints that are no part of the COBRA format were left out", key)
    for group in model["groups"] if isinstance(model.get("groups"), list) else ():
        _add_group(group, draft)
    mark_boundary(draft)


def _add_group(group: Any, draft: Draft) -> None:
    if not isinstance(group, Record) or not isinstance(group.get("members"), list):
        return
    names = subsystems_of(group.get("name") or group.get("id"))
    for member in group["members"]:
        for id in texts(member.get("idRef") if isinstance(member, Record) else member):
            if reaction := draft.reactions.get(id):
                draft.reactions[id] = replace(
                    reaction, subsystems=subsystems_of([reaction.subsystems, names])
                )


def _entries(model: Record, key: str, draft: Draft) -> Iterator[tuple[Place, Record]]:
    sections = [section for name, section in model.pairs() if name == key and section]
    for section in sections:
        if not isinstance(section, list):
            raise draft.problems.fatal(None, f"{key} should be a list")
        for position, entry in enumerate(section, 1):
            place = f"entry {position} of {key}"
            if not isinstance(entry, Record):
                draft.problems.add(place, "it should be a mapping, with an id")
            elif entry.repeats and any(name == "id" for name, _ in entry.repeats):
                draft.problems.add(entry.line or place, "two entries run together: there are two ids")
            else:
                yield entry.line or place, entry


def _add_molecule(entry: Record, place: Place, draft: Draft) -> None:
    id = text_of(entry, "id")
    pairs = pairs_of(entry.get("annotation")) + [(key, entry[key]) for key in _IDENTITY if key in entry]
    draft.add_molecule(
        id,
        place,
        name=text_of(entry, "name"),
        formula=text_of(entry, "formula"),
        charge=text_of(entry, "charge"),
        compartment=text_of(entry, "compartment") or compartment_of(id),
        **(identity(pairs) if pairs else {}),
    )
    if "_bound" in entry or "_constraint_sense" in entry:  # as cobrapy wrote them before 0.6
        change = _bound(text_of(entry, "_bound")) or 0.0
        allow_change(id, *sense_range(text_of(entry, "_constraint_sense"), change), draft)


def _add_reaction(entry: Record, place: Place, draft: Draft) -> None:
    if "metabolites" not in entry:
        raise EntryError("the reaction has no metabolites field")
    lower, upper = text_of(entry, "lower_bound"), text_of(entry, "upper_bound")
    reversible = text_of(entry, "reversibility", "reversible").lower() in ("true", "1")
    id = text_of(entry, "id")
    if entry.get("variable_kind", "continuous") != "continuous":
        draft.remark("Fluxes that should be whole numbers may take any value", id)
    terms = [value for key, value in pairs_of(entry.get("annotation")) if key in ("sbo", "SBO")]
    draft.add_column(
        id,
        place,
        _column(entry["metabolites"] or Record()),
        name=text_of(entry, "name"),
        reversible=reversible,
        bounds=flux_bounds(_bound(lower), _bound(upper), reversible),
        objective=_bound(text_of(entry, "objective_coefficient")) or 0,
        rule=written_rule(printable(_joined(entry.get("gene_reaction_rule"))), id, draft),
        subsystems=tuple(map(printable, subsystems_of(entry.get("subsystem")))),
        sbo=sbo_number(terms) if terms else None,
    )


def _joined(value: Any) -> str:
    return value.strip() if type(value) is str else " ".join(texts(value))


@lru_cache(maxsize=1024)
def _bound(text: str) -> float | None:
    return bound(text.lower().replace(".inf", "inf")) if text else None


def _column(metabolites: Any) -> list[tuple[str, Number]]:
    column = []
    for part in metabolites if isinstance(metabolites, list) else [metabolites]:
        if not isinstance(part, Record):
            raise EntryError("metabolites should map each id to its coefficient")
        for id, coefficient in part.pairs():
            if type(coefficient) is not str or not (id := id.strip()):
                raise EntryError(f"the coefficient of {id!r} is not a number")
            column.append((id if id.isascii() else printable(id), number(coefficient)))
    return column
