"""SBML Levels 1 to 3, with the fbc package or with the older habits of COBRA models."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from lxml import etree

from explorer.formats.decoding.numerals import bound, number
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.source import Source
from explorer.formats.decoding.xml_documents import Element, attributes, line_of, load_xml, local_name
from explorer.formats.draft import Draft, flux_bounds
from explorer.formats.models import sbml_fbc
from explorer.formats.models.annotations import sbo_number, subsystems_of, written_rule
from explorer.formats.models.conventions import mark_boundary, short_ids
from explorer.formats.models.sbml_annotations import (
    Genes,
    Identities,
    grouped,
    lightened,
    noted_genes,
    noted_values,
    notes_text,
)
from explorer.formats.models.sbml_math import Values, VariesError, members
from explorer.model.network import Document
from explorer.model.numbers import Number, exact
from explorer.model.wording import listing

_TRUE = ("true", "1")
_STATED = {"lower_bound", "upper_bound", "objective_coefficient"}
_NAME_TAIL = re.compile(r"(.+?)_+((?:[A-Z][a-z]?\d*)*)")
_ORGANIC = re.compile(r"C\d+H\d+")
_UNREAD_PACKAGES = {
    "listOfSubmodels": "comp",
    "listOfDimensions": "arrays",
    "listOfSpeciesTypeInstances": "multi",
}
_PACKAGE = re.compile(r"/sbml/level3/version\d+/(\w+)/version\d+}required$")
_KNOWN_PACKAGES = ("fbc", "groups", "layout", "render", "comp")

_sbo_number = lru_cache(maxsize=64)(sbo_number)


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the SBML in `source`. For SBML in a string, make a `Source(name, text.encode())`."""
    root = load_xml(lightened(source), skip="layout")
    if local_name(root) != "sbml":
        raise draft.problems.fatal(
            line_of(root), f"this XML is not SBML: it starts with <{local_name(root)}>"
        )
    model = root.find("{*}model")
    if model is None:
        raise draft.problems.fatal(line_of(root), "the SBML holds no model")
    reader = _Reader(model, draft)
    for element in model.iter(*(f"{{*}}{tag}" for tag in _UNREAD_PACKAGES)):
        package = _UNREAD_PACKAGES[local_name(element)]
        message = f"the model is built with SBML's {package} package: flatten it first, as libSBML can"
        raise draft.problems.fatal(line_of(element), message)
    for key, value in root.items():
        if value in _TRUE and (found := _PACKAGE.search(str(key))) and found[1] not in _KNOWN_PACKAGES:
            draft.remark("The model needs SBML packages that are not read", found[1])
    reader.read()
    if reader.has_rate_laws:
        draft.details["document"] = Document("sbml", source.text)


class _Reader:
    def __init__(self, model: Element, draft: Draft) -> None:
        self.model = model
        self.draft = draft
        self.species = [(entry, attributes(entry)) for entry in members(model, "listOfSpecies")]
        self.notes = [notes_text(entry) for entry, _ in self.species]
        identities = Identities()
        self.identities = [
            identities.of(e, text) for (e, _), text in zip(self.species, self.notes, strict=True)
        ]
        self.genes = Genes(model, draft)
        etree.strip_elements(model, "{*}annotation")  # editors keep elements there that are named like SBML's
        self.values = Values(model)
        self.reactions = [(entry, attributes(entry)) for entry in members(model, "listOfReactions")]
        self.molecule_ids = short_ids((_id(fields) for _, fields in self.species), "M_")
        self.reaction_ids = short_ids((_id(fields) for _, fields in self.reactions), "R_")
        self.factors: dict[str, str] = {}
        self.terms: dict[tuple[object, ...], tuple[str, Number]] = {}
        self.bounds: dict[str, float] = {}
        self.listed_bounds = sbml_fbc.listed_bounds(model, self.reaction_ids, draft)
        self.groups = grouped(model, {f["metaid"]: _id(f) for _, f in self.reactions if "metaid" in f})
        self.has_rate_laws = False

    def read(self) -> None:
        self.add_species()
        for entry, fields in self.reactions:
            try:
                self.add_reaction(entry, fields)
            except EntryError as error:
                self.draft.problems.add(line_of(entry), f"reaction {_id(fields)}: {error}")
        sbml_fbc.read_objective(self.model, self.reaction_ids, self.draft)
        sbml_fbc.read_constraints(self.model, self.reaction_ids, self.values, self.draft)
        mark_boundary(self.draft)
        self.read_rules()
        self.read_events()

    def read_rules(self) -> None:
        """A rule changes a species with no reaction, so nothing says where its matter comes from."""
        rates = []
        used = (
            {id for r in self.draft.reactions.values() for id in (*r.reactants, *r.products)}
            if self.values.has_rules
            else set()
        )
        for rule in members(self.model, "listOfRules"):
            fields = attributes(rule)
            name = fields.get("variable") or fields.get("species") or fields.get("specie") or ""
            id = self.molecule_ids.get(name)
            if local_name(rule) == "rateRule" or fields.get("type") == "rate":
                rates.append(id or name)
                if id and id not in used:
                    self.draft.remark("Rate rules are no reactions, so what they move is not followed", id)
            if id in used and id and self.make_external(id):
                self.draft.remark("Species that a rule sets were made external", id)
        if rates and not self.reactions:
            cause = f"the model has only rate rules ({listing(rates)}) and no reactions"
            raise self.draft.problems.fatal(None, f"{cause}, so it does not say what is made from what")

    def read_events(self) -> None:
        for position, event in enumerate(members(self.model, "listOfEvents"), 1):
            name = _id(attributes(event)) or f"event {position}"
            for assignment in map(attributes, members(event, "listOfEventAssignments")):
                if id := self.molecule_ids.get(assignment.get("variable", "")):
                    self.make_external(id)
                    self.draft.remark(
                        "Events add or remove species, which count as external", f"{name} sets {id}"
                    )

    def make_external(self, id: str) -> bool:
        """Mark a molecule, and return whether that is a change."""
        molecule = self.draft.molecules[id]
        self.draft.molecules[id] = replace(molecule, external=True)
        return not molecule.external

    def add_species(self) -> None:
        tails = [_NAME_TAIL.fullmatch(fields.get("name", "")[:500]) for _, fields in self.species]
        formulas_in_names = 2 * sum(bool(tail and _ORGANIC.match(tail[2])) for tail in tails) > len(tails)
        for (entry, fields), tail, text, identity in zip(
            self.species, tails, self.notes, self.identities, strict=True
        ):
            notes = noted_values(text) if text else {}
            formula, charge = fields.get("chemicalFormula"), fields.get("charge")
            if not formula or charge is None:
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
                smiles=notes.get("smiles"),
                **identity,
            )
            if factor := fields.get("conversionFactor") or self.model.get("conversionFactor"):
                self.factors[_id(fields)] = factor

    def add_reaction(self, entry: Element, fields: dict[str, str]) -> None:
        id = _id(fields)
        sides: dict[str, list[tuple[str, Number]]] = {"listOfReactants": [], "listOfProducts": []}
        stated: dict[str, str] = {}
        rule, notes = self.genes.listed.get(id), ""
        for child in entry:
            tag = local_name(child)
            if tag in sides:
                for reference in child.iterchildren("{*}speciesReference", "{*}specieReference"):
                    key = (reference,) if len(reference) else tuple(reference.items())  # most terms recur
                    sides[tag].append(self.terms.get(key) or self.terms.setdefault(key, self.term(reference)))
            elif tag == "kineticLaw":
                for parameter in child.iter("{*}parameter", "{*}localParameter"):
                    name = parameter.get("id") or parameter.get("name", "")
                    stated[name.strip().lower()] = parameter.get("value", "").strip()
                self.has_rate_laws = self.has_rate_laws or _is_rate_law(child, stated)
            elif tag == "geneProductAssociation":
                rule = self.genes.rule(child)
            elif tag == "notes":
                notes = notes_text(entry)
        if notes and "lowerFluxBound" not in fields and not stated.keys() >= _STATED:
            stated = noted_values(notes) | stated
        noted_rule, subsystems = noted_genes(notes) if notes else ("", [])
        if noted_rule and not rule:
            rule = written_rule(noted_rule, self.reaction_ids[id], self.draft)
        subsystems = self.groups.get(id, subsystems)
        lower = self.flux_bound(id, "lower", fields, stated)
        upper = self.flux_bound(id, "upper", fields, stated)
        reversible = fields.get("reversible", "true").lower() in _TRUE
        self.draft.add_reaction(
            self.reaction_ids[id],
            line_of(entry),
            *sides.values(),
            name=_readable(fields.get("name", ""), "R_", id),
            reversible=reversible,
            bounds=flux_bounds(lower, upper, reversible),
            objective=bound(stated.get("objective_coefficient") or "0"),
            rule=rule or None,
            subsystems=subsystems_of(subsystems) if subsystems else (),
            sbo=_sbo_number(fields.get("sboTerm")),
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
                try:
                    self.bounds[parameter] = sbml_fbc.limit(parameter, self.values, self.draft)
                except EntryError as error:
                    raise EntryError(f"its {side} bound: {error}") from None
            return self.bounds[parameter]
        if (id, side) in self.listed_bounds:
            return self.listed_bounds[id, side]
        return bound(text) if (text := stated.get(f"{side}_bound")) else None


def _is_rate_law(law: Element, parameters: dict[str, str]) -> bool:
    """COBRA models use a kinetic law to hold their bounds, with FLUX_VALUE or nothing as its formula."""
    if "flux_value" in parameters:
        return False
    math = law.find("{*}math")
    formula = law.get("formula", "") if math is None else "".join(map(str, math.itertext()))
    return formula.strip().upper() not in ("", "FLUX_VALUE", "LOWER_BOUND", "UPPER_BOUND")


def _id(fields: dict[str, str]) -> str:
    return fields.get("id") or fields.get("name", "")  # Level 1 has only names


def _readable(name: str, prefix: str, id: str) -> str:
    """Turn a name that was written like an id, M_D_Glucose, back into words."""
    if name == id:
        return ""
    if name.startswith(prefix) and id.startswith(prefix):
        return " ".join(name.removeprefix(prefix).replace("_", " ").split())
    return name
