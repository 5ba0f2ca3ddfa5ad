"""SBML Levels 1 to 3, with the fbc package or with the older habits of COBRA models."""

import re
from collections.abc import Iterable
from fractions import Fraction

from explorer.formats.decoding.numerals import bound, number
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.source import Source
from explorer.formats.decoding.xml_documents import Element, attributes, line_of, load_xml, local_name
from explorer.formats.draft import Draft, flux_bounds
from explorer.formats.models.conventions import mark_boundary, unescape
from explorer.formats.models.sbml_math import Values, VariesError, members
from explorer.model.numbers import Number, exact

_TRUE = ("true", "1")
_NOTE = re.compile(
    r"^[ \t]*(?:chemical[ _])?(formula|charge|(?:lower|upper)[ _]bound)[ \t]*:\s*([^\s:]+)[ \t]*$",
    re.I | re.M,
)
_NAME_TAIL = re.compile(r"(.+?)_+((?:[A-Z][a-z]?\d*)*)")
_ORGANIC = re.compile(r"C\d+H\d+")
_UNREAD_PACKAGES = {
    "listOfSubmodels": "comp",
    "listOfDimensions": "arrays",
    "listOfSpeciesTypeInstances": "multi",
}


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from SBML."""
    root = load_xml(source, skip="annotation")
    if local_name(root) != "sbml":
        raise draft.problems.fatal(
            line_of(root), f"this XML is not SBML: it starts with <{local_name(root)}>"
        )
    model = root.find("{*}model")
    if model is None:
        raise draft.problems.fatal(line_of(root), "the SBML holds no model")
    for element in model.iter(*(f"{{*}}{tag}" for tag in _UNREAD_PACKAGES)):
        package = _UNREAD_PACKAGES[local_name(element)]
        message = f"the model is built with SBML's {package} package: flatten it first, as libSBML can"
        raise draft.problems.fatal(line_of(element), message)
    _Reader(model, draft).read()


class _Reader:
    def __init__(self, model: Element, draft: Draft) -> None:
        self.model = model
        self.draft = draft
        self.values = Values(model)
        self.species = [(entry, attributes(entry)) for entry in members(model, "listOfSpecies")]
        self.reactions = [(entry, attributes(entry)) for entry in members(model, "listOfReactions")]
        self.molecule_ids = _short_ids((_id(fields) for _, fields in self.species), "M_")
        self.reaction_ids = _short_ids((_id(fields) for _, fields in self.reactions), "R_")
        self.factors: dict[str, str] = {}
        self.bounds: dict[str, float] = {}
        self.listed_bounds: dict[tuple[str, str], float] = {}

    def read(self) -> None:
        self.add_species()
        self.read_listed_bounds()
        for entry, fields in self.reactions:
            try:
                self.add_reaction(entry, fields)
            except EntryError as error:
                self.draft.problems.add(line_of(entry), f"reaction {_id(fields)}: {error}")
        self.read_objective()
        mark_boundary(self.draft)

    def add_species(self) -> None:
        tails = [_NAME_TAIL.fullmatch(fields.get("name", "")[:500]) for _, fields in self.species]
        formulas_in_names = 2 * sum(bool(tail and _ORGANIC.match(tail[2])) for tail in tails) > len(tails)
        for (entry, fields), tail in zip(self.species, tails, strict=True):
            formula, charge = fields.get("chemicalFormula"), fields.get("charge")
            if not formula or charge is None:
                notes = _notes(entry)
                formula = formula or notes.get("formula")
                charge = notes.get("charge", charge) if charge in (None, "0") else charge
            name = fields.get("name", "") if "id" in fields else ""
            if formulas_in_names and tail:
                name, formula = tail[1], formula or tail[2]
            self.draft.add_molecule(
                self.molecule_ids[_id(fields)],
                line_of(entry),
                name=_readable(name, "M_", _id(fields)),
                formula=formula,
                charge=charge,
                compartment=fields.get("compartment"),
                external=fields.get("boundaryCondition", "").lower() in _TRUE,
            )
            if factor := fields.get("conversionFactor") or self.model.get("conversionFactor"):
                self.factors[_id(fields)] = factor

    def add_reaction(self, entry: Element, fields: dict[str, str]) -> None:
        id = _id(fields)
        sides: dict[str, list[tuple[str, Number]]] = {"listOfReactants": [], "listOfProducts": []}
        stated: dict[str, str] = {}
        for child in entry:
            tag = local_name(child)
            if tag in sides:
                references = child.iterchildren("{*}speciesReference", "{*}specieReference")
                sides[tag] += [self.term(reference) for reference in references]
            elif tag == "kineticLaw":
                for parameter in map(attributes, child.iter("{*}parameter", "{*}localParameter")):
                    stated[_id(parameter).lower()] = parameter.get("value", "")
            elif tag == "notes" and "lowerFluxBound" not in fields:
                stated = _notes(entry) | stated
        lower, upper = (self.flux_bound(id, side, fields, stated) for side in ("lower", "upper"))
        reversible = fields.get("reversible", "true").lower() in _TRUE
        self.draft.add_reaction(
            self.reaction_ids[id],
            line_of(entry),
            *sides.values(),
            name=_readable(fields.get("name", ""), "R_", id),
            reversible=reversible,
            bounds=flux_bounds(lower, upper, reversible),
            objective=bound(stated.get("objective_coefficient") or "0"),
        )

    def term(self, reference: Element) -> tuple[str, Number]:
        species = (reference.get("species") or reference.get("specie") or "").strip()
        if not species:
            raise EntryError("a reactant or product names no species")
        try:
            n = self.coefficient(reference)
            if species in self.factors:
                n = exact(n * self.values.of(self.factors[species]))
        except VariesError as error:
            message = f"the coefficient of {species} varies in time ({error}), so the model has no constant"
            raise EntryError(f"{message} stoichiometric matrix") from None
        except EntryError as error:
            raise EntryError(f"the coefficient of {species}: {error}") from None
        return self.molecule_ids.get(species, species), n

    def coefficient(self, reference: Element) -> Number:
        if len(reference) and (formula := reference.find("{*}stoichiometryMath")) is not None:
            return self.values.evaluate(formula)
        if (id := reference.get("id")) and self.values.is_computed(id):
            return self.values.of(id)
        n = number(reference.get("stoichiometry", "1"))
        if (denominator := reference.get("denominator")) is None:
            return n
        if not number(denominator):
            raise EntryError("its denominator is 0")
        return exact(Fraction(n) / number(denominator))

    def flux_bound(self, id: str, side: str, fields: dict[str, str], stated: dict[str, str]) -> float | None:
        """Find a bound in fbc version 2 or 3, in fbc version 1, or in the kinetic law or the notes."""
        if parameter := fields.get(f"{side}FluxBound"):
            if parameter not in self.bounds:
                written = self.values.written(parameter)
                try:
                    value = bound(written) if written else float(self.values.of(parameter, at_start=True))
                except EntryError as error:
                    raise EntryError(f"its {side} bound: {error}") from None
                self.bounds[parameter] = value
            return self.bounds[parameter]
        if (id, side) in self.listed_bounds:
            return self.listed_bounds[id, side]
        return bound(text) if (text := stated.get(f"{side}_bound")) else None

    def read_listed_bounds(self) -> None:
        for entry in members(self.model, "listOfFluxBounds"):
            fields = attributes(entry)
            operation = fields.get("operation", "")
            with self.draft.problems.at(line_of(entry), "flux bound"):
                for side, other in (("lower", "less"), ("upper", "greater")):
                    if not operation.startswith(other):
                        self.listed_bounds[fields.get("reaction", ""), side] = bound(fields.get("value", ""))

    def read_objective(self) -> None:
        objectives = list(members(self.model, "listOfObjectives"))
        if not objectives:
            return
        active = attributes(next(self.model.iterchildren("{*}listOfObjectives"))).get("activeObjective")
        objective = next(
            (entry for entry in objectives if attributes(entry).get("id") == active), objectives[0]
        )
        sign = -1 if attributes(objective).get("type", "").startswith("min") else 1
        weights: dict[str, float] = {}
        for entry in objective.iter("{*}fluxObjective"):
            fields = attributes(entry)
            id = self.reaction_ids.get(fields.get("reaction", ""))
            if id is None or fields.get("variableType") == "quadratic":
                message = "The objective was left out, since it is not linear in the model's reactions"
                self.draft.remark(message, fields.get("reaction", ""))
                return
            with self.draft.problems.at(line_of(entry), "objective"):
                weights[id] = weights.get(id, 0) + sign * float(number(fields.get("coefficient", "1")))
        self.draft.objective = {
            id: weight for id, weight in weights.items() if weight
        } or self.draft.objective


def _id(fields: dict[str, str]) -> str:
    return fields.get("id") or fields.get("name", "")  # Level 1 has only names


def _short_ids(ids: Iterable[str], prefix: str) -> dict[str, str]:
    """Drop a prefix that most ids have, and undo escapes, wherever that leaves the ids distinct."""
    short = {id: id for id in ids}
    if 2 * sum(id.startswith(prefix) for id in short) <= len(short):
        prefix = ""
    taken = set(short)
    for id in short:
        wanted = unescape(id.removeprefix(prefix))
        if wanted and wanted not in taken:
            short[id] = wanted
            taken.add(wanted)
    return short


def _readable(name: str, prefix: str, id: str) -> str:
    """Turn a name that was written like an id, M_D_Glucose, back into words."""
    if name == id:
        return ""
    if name.startswith(prefix) and id.startswith(prefix):
        return " ".join(name.removeprefix(prefix).replace("_", " ").split())
    return name


def _notes(entry: Element) -> dict[str, str]:
    """The `FORMULA: C6H12O6` lines of an element's notes, by their keys in lower case."""
    notes = entry.find("{*}notes")
    if notes is None:
        return {}
    text = "\n".join(map(str, notes.itertext()))
    return {key.lower().replace(" ", "_"): value for key, value in _NOTE.findall(text)}
