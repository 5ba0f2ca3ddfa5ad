"""An SBML model, rewritten for the solver: with the user's settings, and a counter for each reaction.

A counter is one more product, whose amount is how far its reaction has run. Means over time come from those.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from copy import deepcopy
from typing import Any

from lxml import etree

from explorer.model.errors import InputError, StateError
from explorer.model.network import Network
from explorer.model.wording import listing
from explorer.states.kinetics.quantities import known_name, quantity

Element = etree._Element

_TRUE = ("true", "1")
_VALUES = ("initialConcentration", "initialAmount", "value", "size", "volume")
_MATHML = "{http://www.w3.org/1998/Math/MathML}"


class SbmlModel:
    """The text of a `network`'s SBML, with the user's `settings` in it and the species in `held` fixed.

    `seconds` is the length of its unit of time, which before Level 3 is a second unless it `states_unit`.
    `lawless` has the reactions without a rate law, and `changed` the values that were set. It is `timed` if
    it reads the time, and `driven` if that, an event or a rate rule may disturb it. `notes` are warnings.
    """

    def __init__(self, network: Network, settings: Mapping[str, Any], held: Collection[str] = ()) -> None:
        assert network.document is not None
        parser = etree.XMLParser(
            resolve_entities=False, remove_comments=True, encoding="utf-8", huge_tree=True
        )
        self._root = etree.fromstring(network.document.text.lstrip("\ufeff \t\r\n").encode(), parser)
        self._model = next(self._root.iterchildren("{*}model"))
        self._level = int(self._root.get("level", "3"))
        self._key = "name" if self._level == 1 else "id"
        for part in list(self._root.iter("{*}notes", "{*}annotation")):
            parent = part.getparent()
            if parent is not None and etree.QName(parent).localname != "functionDefinition":
                parent.remove(part)
        self._species, self._reactions = self._members("Species"), self._members("Reactions")
        self.molecules = _our_ids(
            list(self._species), [m.id for m in network.molecules if not m.implicit], "M_"
        )
        self.reactions = _our_ids(list(self._reactions), list(network.reaction), "R_")
        self.lawless = [self.reactions[id] for id, entry in self._reactions.items() if not _has_law(entry)]
        self.seconds = self._time_unit()
        self.states_unit = self._level > 2 or "time" in self._members("UnitDefinitions")
        self.timed = any(map(_is_time, self._model.iter("{*}csymbol")))
        self.driven = self.timed or any(True for _ in self._model.iter("{*}event", "{*}rateRule"))
        self.notes = [f"With no rate law, and so taken not to run: {listing(self.lawless)}."] * bool(
            self.lawless
        )
        self.held = self._hold(held)
        self._widen_instants()
        self.changed = dict(self._set(str(name), value, network) for name, value in settings.items())
        self.counters = self._add_counters()
        self.text = '<?xml version="1.0" encoding="UTF-8"?>\n' + etree.tostring(
            self._root, encoding="unicode"
        )

    def _members(self, kind: str) -> dict[str, Element]:
        return {str(entry.get(self._key)): entry for entry in _listed(self._model, kind)}

    def _time_unit(self) -> float | None:
        name = self._model.get("timeUnits") if self._level > 2 else "time"
        definition = self._members("UnitDefinitions").get(name or "")
        if definition is None:
            return 1.0 if name in ("second", "time") else None
        units = list(_listed(definition, "Units"))
        if len(units) != 1 or units[0].get("kind") != "second" or float(units[0].get("exponent", "1")) != 1:
            return None
        return float(units[0].get("multiplier", "1")) * 10 ** float(units[0].get("scale", "0"))

    def check(self) -> None:
        """Raise a StateError if the model has a part that libroadrunner would pass over in silence."""
        if any(True for _ in self._model.iter("{*}algebraicRule")):
            raise StateError("libroadrunner cannot simulate the model: it has an algebraic rule.")
        if fast := [self.reactions[id] for id, r in self._reactions.items() if r.get("fast") in _TRUE]:
            raise StateError(
                f"libroadrunner cannot simulate reactions that are marked fast: {listing(fast)}."
            )

    def _hold(self, molecules: Collection[str]) -> list[str]:
        """Make boundary species of `molecules`, and return those that were none."""
        held = []
        for id, entry in self._species.items():
            if self.molecules[id] in molecules and entry.get("boundaryCondition") not in _TRUE:
                entry.set("boundaryCondition", "true")
                held.append(self.molecules[id])
        if held:
            self.notes.append(f"External, and so held at the starting amount: {listing(held)}.")
        return held

    def _widen_instants(self) -> None:
        """Write a trigger's `time == t` as `t <= time <= t (1 + 1e-9)`. No step lands on t itself."""
        clocks = {
            rule.get("variable")
            for rule in self._model.iter("{*}assignmentRule")
            if any(map(_is_time, rule.findall("{*}math/{*}csymbol")))
        }

        def is_clock(term: Element) -> bool:
            return _is_time(term) or (term.tag == f"{_MATHML}ci" and (term.text or "").strip() in clocks)

        def apply(operator: str, *terms: Element) -> Element:
            node = etree.Element(f"{_MATHML}apply")
            node.extend([etree.Element(f"{_MATHML}{operator}"), *map(deepcopy, terms)])
            return node

        margin = etree.Element(f"{_MATHML}cn")
        margin.text = "1.000000001"
        for relation in self._model.findall(".//{*}trigger//{*}eq/.."):
            terms = sorted(list(relation)[1:], key=is_clock)
            if len(terms) == 2 and is_clock(terms[1]) and not is_clock(terms[0]):
                instant, time = terms
                ends = apply("geq", time, instant), apply("leq", time, apply("times", instant, margin))
                relation[:] = list(apply("and", *ends))
            elif any(map(is_clock, relation.iter())):
                self.notes.append("An event waits for an equality in time, which the solver may step over.")

    def _set(self, text: str, value: Any, network: Network) -> tuple[str, float]:
        """Write a value in the place of the file's own. A local parameter is `reaction.name`, or its name."""
        known = self._members("Compartments") | self._members("Parameters") | self._species
        local = {
            f"{self.reactions[id]}.{entry.get(self._key)}": entry
            for id, reaction in self._reactions.items()
            for entry in reaction.iter("{*}parameter", "{*}localParameter")
        }
        aliases: dict[str, list[str]] = {}
        for name in local:
            aliases.setdefault(name.rpartition(".")[2], []).append(name)
        for id, ours in self.molecules.items():
            for alias in {ours, network.molecule[ours].name if ours in network.molecule else ours}:
                aliases.setdefault(alias, []).append(id)
        name = known_name(
            text, dict.fromkeys([*known, *local, *aliases]), "a parameter, species or compartment"
        )
        if name not in known and name not in local:
            if len(aliases[name]) > 1:
                raise InputError(f"--set {text} could be any of {listing(aliases[name])}. Choose one.")
            name = aliases[name][0]
        elif name in known and (hiding := [one for one in aliases.get(name, ()) if one in local]):
            self.notes.append(f"--set {text} leaves the local parameters of that name: {listing(hiding)}.")
        entry = (known | local)[name]
        kind = etree.QName(entry).localname
        number = quantity(text, value, least=-math.inf if kind.endswith("arameter") else 0)
        for rule in _listed(self._model, "Rules"):
            target = next(filter(None, map(rule.get, ("variable", "species", "compartment", "name"))), None)
            if target == name and etree.QName(rule).localname != "rateRule" and rule.get("type") != "rate":
                raise InputError(f"--set {text}: a rule of the model computes it at all times.")
        for assignments in self._model.iterchildren("{*}listOfInitialAssignments"):
            for assignment in [one for one in assignments if one.get("symbol") == name]:
                assignments.remove(assignment)
            if not len(assignments):
                self._model.remove(assignments)
        amount = entry.get("hasOnlySubstanceUnits") in _TRUE
        usual = {"species": _VALUES[amount], "compartment": "volume" if self._level == 1 else "size"}
        entry.set(
            next((key for key in _VALUES if key in entry.attrib), usual.get(kind, "value")), repr(number)
        )
        return name, number

    def _add_counters(self) -> list[str]:
        taken = {str(entry.get(self._key)) for entry in self._model.iter("{*}*")}
        prefix = "extent_"
        while any(id.startswith(prefix) for id in taken):
            prefix += "x"
        space = f"{{{etree.QName(self._model).namespace}}}"
        word = etree.QName(next(iter(self._species.values()))).localname  # Level 1 may say "specie"
        lists = {kind: self._model.find(f"{space}listOf{kind}") for kind in ("Species", "Compartments")}
        fixed = {"constant": "true"} if self._level > 2 else {}
        place = {self._key: f"{prefix}place", "volume" if self._level == 1 else "size": "1", **fixed}
        if lists["Compartments"] is None or lists["Species"] is None:
            raise StateError("The model has no compartments, which SBML needs.")
        etree.SubElement(lists["Compartments"], f"{space}compartment", place)
        fields = {"compartment": f"{prefix}place", "initialAmount": "0", "boundaryCondition": "false"}
        if self._level > 1:
            fields |= {"hasOnlySubstanceUnits": "true", "constant": "false"}
        if self._model.get("conversionFactor"):
            fields["conversionFactor"] = f"{prefix}one"
            for parameters in self._model.iterchildren("{*}listOfParameters"):
                etree.SubElement(
                    parameters, f"{space}parameter", {"id": f"{prefix}one", "value": "1", **fixed}
                )
        counters = [f"{prefix}{j}" for j in range(len(self._reactions))]
        for counter, reaction in zip(counters, self._reactions.values(), strict=True):
            etree.SubElement(lists["Species"], f"{space}{word}", {self._key: counter, **fields})
            products = reaction.find(f"{space}listOfProducts")
            if products is None:
                products = etree.Element(f"{space}listOfProducts")
                reaction.insert(int(reaction.find(f"{space}listOfReactants") is not None), products)
            etree.SubElement(
                products, f"{space}{word}Reference", {word: counter, "stoichiometry": "1", **fixed}
            )
        return counters


def _listed(parent: Element, kind: str) -> Iterator[Element]:
    for entries in parent.iterchildren(f"{{*}}listOf{kind}"):
        yield from entries.iterchildren("{*}*")


def _is_time(term: Element) -> bool:
    return term.tag == f"{_MATHML}csymbol" and term.get("definitionURL", "time").endswith("time")


def _has_law(reaction: Element) -> bool:
    law = reaction.find("{*}kineticLaw")
    return law is not None and (bool(law.get("formula")) or law.find("{*}math/{*}*") is not None)


def _our_ids(written: list[str], ours: list[str], prefix: str) -> dict[str, str]:
    """Pair the file's ids with the network's, which are in the same order but may lack prefix and escapes."""
    known = set(ours)
    if len(written) <= len(ours) and not known.issuperset(written):
        return dict(zip(written, ours, strict=False))
    return {id: id if id in known else id.removeprefix(prefix) for id in written}
