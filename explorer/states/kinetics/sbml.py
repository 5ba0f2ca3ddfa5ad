"""SBML's rate laws, rules and events, integrated by libroadrunner.

Each reaction is given one more product, which counts how far it has run. Means over time come from those.
"""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from lxml import etree

from explorer.model.errors import InputError, StateError
from explorer.model.network import Network
from explorer.model.wording import listing
from explorer.states.kinetics.course import STRETCH, IntegrationError, Rates, Steps, silenced
from explorer.states.kinetics.quantities import Clock, known_name, quantity

Element = etree._Element

_VALUES = ("initialConcentration", "initialAmount", "value", "size", "volume")
_CODE_PLACE = re.compile(r",? at (?:\w+ )*[\w:<>*&]+\(.*|\s*\[?In function.*|; In .*", re.DOTALL)


class SbmlModel:
    """The text of a `network`'s SBML, with the user's `settings` written into it.

    `seconds` is the length of its unit of time, which before Level 3 is a second unless it `states_unit`.
    `lawless` has the reactions without a rate law, and `changed` the values that were set.
    """

    def __init__(self, network: Network, settings: Mapping[str, Any]) -> None:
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
        self.driven = any(
            "time" in str(entry.get("definitionURL", "time")) for entry in self._model.iter("{*}csymbol")
        ) or any(True for _ in self._model.iter("{*}event", "{*}rateRule"))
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
        amount = entry.get("hasOnlySubstanceUnits") in ("true", "1")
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


def _has_law(reaction: Element) -> bool:
    law = reaction.find("{*}kineticLaw")
    return law is not None and (bool(law.get("formula")) or law.find("{*}math/{*}*") is not None)


def _our_ids(written: list[str], ours: list[str], prefix: str) -> dict[str, str]:
    """Pair the file's ids with the network's, which are in the same order but may lack prefix and escapes."""
    known = set(ours)
    if len(written) <= len(ours) and not known.issuperset(written):
        return dict(zip(written, ours, strict=False))
    return {id: id if id in known else id.removeprefix(prefix) for id in written}


class SbmlCourse:
    """The Course of a `model`, at the relative `tolerance`. Its times are written by `clock`."""

    def __init__(self, model: SbmlModel, clock: Clock, tolerance: float) -> None:
        import roadrunner

        self.engine = f"libroadrunner {roadrunner.__version__}"
        self.clock, self.driven, self.time = clock, model.driven, 0.0
        roadrunner.Logger.disableLogging()
        try:
            with silenced():
                self._runner = roadrunner.RoadRunner(model.text)
        except RuntimeError as error:
            raise StateError(f"libroadrunner cannot simulate the model: {_cause(error)}.") from None
        self._live = live = self._runner.model
        solver = self._runner.integrator
        counters = set(model.counters)
        state = [live.getStateVectorId(i) for i in range(len(solver.getAbsoluteToleranceVector()))]
        self._variables = [id for id in state if id not in counters]
        ruled = set(self._runner.getRateRuleIds())
        inner = [id for id in self._variables if id in model.molecules and id not in ruled]
        self.molecules = [model.molecules[id] for id in inner]
        self.reactions = list(model.reactions.values())
        self._runner.timeCourseSelections = ["time", *inner, *model.counters]
        self._tolerance = tolerance
        self._floors = {id: 1e-2 * tolerance * size for id, size in self._sizes(model, ruled).items()}
        # The species keep the counters accurate, unless a rate changes by itself.
        loose = 1e2 * max(self._floors.values(), default=1e-12) if self.driven else 1e100
        solver.relative_tolerance = tolerance
        solver.absolute_tolerance = [self._floors.get(id, loose) for id in state]
        solver.variable_step_size = True
        solver.max_output_rows = STRETCH
        solver.setValue("maximum_num_steps", 10 * STRETCH)
        self.rates()

    def _sizes(self, model: SbmlModel, ruled: set[str]) -> dict[str, float]:
        """Return the amount of each variable that counts as small, which follows the model's own scale."""
        amounts = {id: abs(self._live.getValue(id)) for id in model.molecules}
        levels = {id: abs(self._live.getValue(f"[{id}]")) for id in model.molecules}
        present = [level for level in levels.values() if 0 < level < math.inf] or [1.0]
        small = max(min(present), 1e-6 * max(present))
        volumes = [v for v in self._live.getCompartmentVolumes().tolist() if 0 < v < math.inf]
        sizes = {}
        for id in self._variables:
            if id not in amounts:
                sizes[id] = abs(self._live.getValue(id)) or 1e-3
            elif 0 < levels[id] < math.inf:
                sizes[id] = amounts[id] / levels[id] * min(small, max(levels[id], 1e-8 * small))
            else:
                sizes[id] = small * min(volumes)
        return sizes

    def advance(self, until: float) -> Steps:
        """Run on to `until`, or for one stretch."""
        try:
            with silenced():
                rows = np.array(self._runner.simulate(self.time, until))
        except RuntimeError as error:
            raise IntegrationError(self.clock.show(self._live.getTime()), _cause(error)) from None
        if not (finite := np.isfinite(rows).all(axis=1)).all():
            raise IntegrationError(self.clock.show(rows[np.argmin(finite), 0]), "an amount is not finite")
        if not rows[-1, 0] > self.time:
            raise IntegrationError(self.clock.show(self.time), "the solver makes no progress")
        self.time = until if rows[-1, 0] >= until * (1 - 1e-14) else float(rows[-1, 0])
        split = 1 + len(self.molecules)
        return Steps(rows[:, 0], rows[:, 1:split], rows[:, split:])

    def rates(self) -> Rates:
        """Return the rates where it stands, and how they answer to each variable."""
        live = self._live
        net = np.array(live.getReactionRates())
        if not np.isfinite(net).all():
            broken = listing(self.reactions[j] for j in np.flatnonzero(~np.isfinite(net)))
            raise IntegrationError(self.clock.show(self.time), f"the rate of {broken} is not a finite number")
        noise, gross = np.zeros_like(net), np.zeros_like(net)
        for id in self._variables:
            value = live.getValue(id)
            error = self._tolerance * abs(value) + self._floors[id]
            changes = []
            for step in (error, -error):  # the smaller, so that a switch at this very value does not count
                live.setValue(id, value + step)
                changes.append(np.abs(live.getReactionRates() - net))
            live.setValue(id, value)
            change = np.fmin(*changes) if abs(value) > error else changes[0]
            noise += change
            gross += change * (abs(value) / error)
        return Rates(net, 10 * np.nan_to_num(noise), np.nan_to_num(gross))


def _cause(error: Exception) -> str:
    return " ".join(_CODE_PLACE.sub("", str(error)).split())[:300].rstrip(". ")
