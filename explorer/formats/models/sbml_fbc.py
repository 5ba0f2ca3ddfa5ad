"""The lists of SBML's fbc package: bounds (version 1), objectives, and constraints (version 3)."""

import math
from collections.abc import Mapping

from explorer.formats.decoding.numerals import bound, number
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.xml_documents import Element, attributes, line_of
from explorer.formats.draft import Draft
from explorer.formats.models.conventions import add_constraint, set_objective, variable
from explorer.formats.models.sbml_math import Values, VariesError, members
from explorer.model.numbers import Number

_SIDES = {
    "lessequal": ["upper"],
    "less": ["upper"],
    "greaterequal": ["lower"],
    "greater": ["lower"],
    "equal": ["lower", "upper"],
}


def limit(parameter: str, values: Values, draft: Draft) -> float:
    """Return the value of a `parameter` that is a bound. One that varies is named in `draft`'s warnings."""
    if written := values.written(parameter):
        return bound(written)
    try:
        return float(values.of(parameter))
    except VariesError:
        draft.remark("Bounds that change in time are taken at their start", parameter)
        return float(values.of(parameter, at_start=True))


def listed_bounds(model: Element, ids: Mapping[str, str], draft: Draft) -> dict[tuple[str, str], float]:
    """Return the `model`'s bounds by reaction and side. Every bound holds, so of several the tightest counts.

    `ids` has the reactions, and `draft` takes the problems.
    """
    bounds: dict[tuple[str, str], float] = {}
    for entry in members(model, "listOfFluxBounds"):
        fields = attributes(entry)
        reaction, operation = fields.get("reaction", ""), fields.get("operation", "equal")
        with draft.problems.at(line_of(entry), "flux bound"):
            if operation.lower() not in _SIDES:
                raise EntryError(f"its operation {operation!r} is not lessEqual, greaterEqual or equal")
            if reaction not in ids:
                draft.remark("Bounds of reactions that the model lacks were left out", reaction)
            value = bound(fields.get("value", ""))
            for side in _SIDES[operation.lower()]:
                tightest = max if side == "lower" else min
                bounds[reaction, side] = tightest(value, bounds.get((reaction, side), value))
    return bounds


def read_objective(model: Element, ids: Mapping[str, str], draft: Draft) -> None:
    """Give `draft` the `model`'s active objective. `ids` maps each reaction's id in the file to ours."""
    objectives = list(members(model, "listOfObjectives"))
    if not objectives:
        return
    active = attributes(next(model.iterchildren("{*}listOfObjectives"))).get("activeObjective")
    objective = next((entry for entry in objectives if attributes(entry).get("id") == active), None)
    if objective is None:
        objective = objectives[0]
        if len(objectives) > 1:
            draft.remark(
                "No objective is marked active, so the first counts", attributes(objective).get("id", "")
            )
    weights: dict[str, float] = {}
    for entry in objective.iter("{*}fluxObjective"):
        fields = attributes(entry)
        id = ids.get(fields.get("reaction", ""))
        if id is None or fields.get("variableType") == "quadratic" or "reaction2" in fields:
            message = "The objective was left out, since it is not linear in the model's reactions"
            draft.remark(message, fields.get("reaction", ""))
            return
        with draft.problems.at(line_of(entry), "objective"):
            weights[id] = weights.get(id, 0) + float(number(fields.get("coefficient", "1")))
    if any(weights.values()):
        set_objective(weights, attributes(objective).get("type", "").lower().startswith("min"), draft)


def read_constraints(model: Element, ids: Mapping[str, str], values: Values, draft: Draft) -> None:
    """Give `draft` the `model`'s user-defined constraints, whose numbers are among `values`.

    `ids` maps each reaction's id in the file to ours. A parameter that is not constant is a free variable.
    """
    parameters = {fields.get("id"): fields for fields in map(attributes, members(model, "listOfParameters"))}

    def value(text: str) -> Number:
        return values.of(text, at_start=True) if text in parameters else number(text)

    for position, entry in enumerate(members(model, "listOfUserDefinedConstraints"), 1):
        fields = attributes(entry)
        id = fields.get("id") or f"constraint {position}"
        parts = [attributes(part) for part in entry.iter("{*}userDefinedConstraintComponent")]
        if any(part.get("variableType") == "quadratic" or "variable2" in part for part in parts):
            draft.remark("Constraints that are not linear were left out", id)
            continue
        with draft.problems.at(line_of(entry), f"constraint {id}"):
            low, high = (
                (limit(text, values, draft) if text in parameters else bound(text)) if text else default
                for text, default in (
                    (fields.get("lowerBound"), -math.inf),
                    (fields.get("upperBound"), math.inf),
                )
            )
            terms = []
            for part in parts:
                name, n = part.get("variable", ""), value(part.get("coefficient", "1"))
                if name in ids:
                    terms.append((ids[name], n))
                elif name not in parameters:
                    raise EntryError(f"{name!r} is no reaction or parameter of the model")
                elif parameters[name].get("constant") in ("false", "0") and not values.is_computed(name):
                    terms.append((variable(name), n))
                else:
                    low, high = low - float(n * value(name)), high - float(n * value(name))
            add_constraint(id, terms, low, high, draft)
