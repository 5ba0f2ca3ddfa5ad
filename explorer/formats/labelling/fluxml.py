"""FluxML, the language of 13CFLUX: pools, mapped reactions, constraints and the values of the free fluxes."""

import math
import re
from collections import defaultdict
from fractions import Fraction
from itertools import product

from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.decoding.xml_documents import Element, line_of, load_xml, local_name
from explorer.formats.draft import Draft
from explorer.formats.labelling.free_fluxes import Relation, Sum, relation, settle
from explorer.formats.labelling.mapped import OTHER_ELEMENTS, MappedReactions, Term
from explorer.model.numbers import Number, exact, show
from explorer.model.wording import listing

_ELEMENT = re.compile(r"([A-Z][a-z]?)(\d{0,3})")
_AGREE = 1e-6


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the FluxML file `source`, with the state of its first configuration or of `part`."""
    root = load_xml(source, skip="measurement")
    network = root.find("{*}reactionnetwork")
    if network is None:
        raise draft.problems.fatal(line_of(root), "it has no reactionnetwork")
    reader = _Reader(source, draft)
    for pool in network.iter("{*}pool"):
        with draft.problems.at(line_of(pool), f"pool {pool.get('id')}"):
            reader.add_pool(pool)
    for reaction in network.iter("{*}reaction"):
        with draft.problems.at(line_of(reaction), f"reaction {reaction.get('id')}"):
            reader.add_reaction(reaction)
    draft.problems.check()
    configuration = _configuration(root, source)
    reader.add_inputs(configuration)
    for holder in (root, *configuration):
        reader.add_constraints(holder)
    draft.problems.check()
    reader.add_state(configuration)


def _configuration(root: Element, source: Source) -> list[Element]:
    """The chosen configuration, if there is any."""
    found = root.findall("{*}configuration")
    names = [entry.get("name", "") for entry in found]
    if source.part is not None:
        return [found[source.choose(names, "configurations")]]
    if len(found) > 1:
        source.warn(f"the configuration {names[0]} was read, of {listing(names)}. Choose with --part.")
    return found[:1]


def _notes(element: Element, name: str) -> list[str]:
    notes = element.iterchildren("{*}annotation")
    return [
        text for note in notes if note.get("name", "").lower() == name and (text := (note.text or "").strip())
    ]


class _Reader:
    def __init__(self, source: Source, draft: Draft) -> None:
        self.source = source
        self.draft = draft
        self.reactions = MappedReactions(draft)
        self.elements: dict[str, list[str]] = {}  # of each atom of each pool
        self.relations: dict[str, list[Relation]] = {"net": [], "xch": []}

    def add_pool(self, pool: Element) -> None:
        id, size = pool.get("id", ""), pool.get("atoms", "0").strip()
        if not re.fullmatch(r"[0-9]{1,4}", size):
            raise EntryError(f"{quoted(size)} is not a number of atoms")
        stated = [
            symbol for symbol, n in _ELEMENT.findall(pool.get("cfg", "")[:100]) for _ in range(int(n or 1))
        ]
        self.elements[id] = stated or ["C"] * int(size)
        if set(stated) - {"C"}:
            self.draft.remark(OTHER_ELEMENTS, id)
        if _notes(pool, "inchi") and int(size) > 1:
            message = "Positions and patterns keep the file's order, which may be InChI's, not from C1, in"
            self.draft.remark(message, id)
        self.draft.add_molecule(id, line_of(pool), name=next(iter(_notes(pool, "name")), None))

    def add_reaction(self, entry: Element) -> None:
        """Add a reaction for each id. Those of one entry are its variants, in fixed proportions."""
        ids = entry.get("id", "").replace(",", " ").split()
        left, right = (
            [self.ways(part) for part in entry.iterchildren(f"{{*}}{tag}")] for tag in ("reduct", "rproduct")
        )
        details = {
            "reversible": entry.get("bidirectional", "true").strip().lower() not in ("false", "0")
            and bool(right),
            "subsystems": tuple(_notes(entry, "pathway")),
        }
        if len(ids) == 1:
            reactants, products = ([term for ways in side for term in ways] for side in (left, right))
            self.reactions.add(ids[0], line_of(entry), reactants, products, **details)
            return
        if len(ids) != (variants := math.prod(map(len, left + right))):
            raise EntryError(f"it has {len(ids)} ids for {variants} variants")
        for id, terms in zip(ids, product(*left, *right), strict=True):
            whole = [term._replace(coefficient=1) for term in terms]
            self.reactions.add(id, line_of(entry), whole[: len(left)], whole[len(left) :], **details)
            share = math.prod(term.coefficient for term in terms)
            tie = Relation(f"share of {id}", {other: (other == id) - share for other in ids}, "=")
            for relations in self.relations.values():
                relations.append(tie)

    def ways(self, part: Element) -> list[Term]:
        """A reactant or product in each of its variants, whose coefficients are their shares."""
        id = part.get("id", "")
        if id not in self.elements:
            raise EntryError(f"{quoted(id)} is not one of the pools")
        variants = part.findall("{*}variant") or [part]
        ratios = [number(variant.get("ratio", "1")) for variant in variants]
        if min(ratios) <= 0:
            raise EntryError(f"a ratio of {id} is not positive")
        return [
            Term(id, exact(Fraction(ratio, sum(ratios))), self.carbons(id, variant.get("cfg", "").strip()))
            for variant, ratio in zip(variants, ratios, strict=True)
        ]

    def carbons(self, id: str, cfg: str) -> list[str]:
        """Read `abc`, or `C#1@2 N#2@2` for the first two atoms of the second reactant."""
        marks, elements = cfg.split() if "#" in cfg else list(cfg), self.elements[id]
        if len(marks) != len(elements):
            raise EntryError(f"{id} has {len(elements)} atoms, and {len(marks)} in {quoted(cfg)}")
        if "#" in cfg:
            elements = [mark.partition("#")[0] for mark in marks]
        return [mark for mark, element in zip(marks, elements, strict=True) if element == "C"]

    def add_inputs(self, configuration: list[Element]) -> None:
        tracers = []
        self.reactions.mark_ends(dead_ends=bool(configuration))
        for entry in (entry for holder in configuration for entry in holder.iterchildren("{*}input")):
            if (pool := entry.get("pool", "")) not in self.elements:
                self.draft.problems.add(line_of(entry), f"the input {quoted(pool)} is not one of the pools")
                continue
            self.reactions.make_external(pool)
            for label in entry.iterchildren("{*}label"):
                pattern = "".join(
                    x for x, e in zip(label.get("cfg", ""), self.elements[pool], strict=False) if e == "C"
                )
                if "1" in pattern:
                    tracers.append(f"{pool}={pattern}:{(label.text or '1').strip()}")
        if tracers:
            self.source.warn(
                f"its tracers are used only if given with --tracer, and then as pure: {listing(tracers)}."
            )
        if any(holder.get("stationary") == "false" for holder in configuration):
            self.source.warn(
                "its experiment is not stationary, and labelling is computed at the steady state."
            )

    def add_constraints(self, holder: Element) -> None:
        for kind, relations in self.relations.items():
            for entry in holder.iterfind(f"{{*}}constraints/{{*}}{kind}/*"):
                if local_name(entry) != "textual":
                    self.draft.remark(
                        "Constraints that are not textual were skipped", quoted(local_name(entry))
                    )
                    continue
                start, passed = line_of(entry), 0
                for text in (entry.text or "").split(";"):
                    if text.strip():
                        below = passed + text[: -len(text.lstrip())].count("\n")
                        with self.draft.problems.at(start + below if isinstance(start, int) else start):
                            relations.append(relation(text, self.draft.reactions))
                    passed += text.count("\n")

    def add_state(self, configuration: list[Element]) -> None:
        draft = self.draft
        limits = {found.text: found.constraint for found in self.relations["net"]}
        draft.details["constraints"] = tuple(limits.values())
        given: dict[str, dict[str, Number]] = {"net": {}, "xch": {}}
        for entry in (entry for holder in configuration for entry in holder.iter("{*}fluxvalue")):
            with draft.problems.at(line_of(entry), f"the value of {(id := entry.get('flux', ''))}"):
                if id not in draft.reactions or entry.get("type") not in given:
                    raise EntryError("it should name a reaction, and have the type net or xch")
                given[entry.get("type", "")][id] = number(entry.text or "")
        balances: dict[str, dict[str, Number]] = defaultdict(dict)
        for reaction in draft.reactions.values():
            for molecule, n in reaction.net.items():
                if not draft.molecules[molecule].external:
                    balances[molecule][reaction.id] = n
        net = self.solve("net", list(balances.values()), given["net"])
        if loose := [id for id in draft.reactions if id not in net]:
            if given["net"]:
                self.source.warn(f"its values give no state, since they leave free: {listing(loose)}.")
            return
        if not any(net.values()):
            return
        one_way: list[Sum] = [{id: 1} for id, reaction in draft.reactions.items() if not reaction.reversible]
        exchange = self.solve("xch", one_way, given["xch"])
        for id, reaction in draft.reactions.items():
            if id not in exchange and not any(draft.molecules[m].external for m in reaction.net):
                draft.remark("Exchange fluxes that the file leaves free were taken as 0", id)
        for text, (_, terms, low, high) in limits.items():
            parts = [float(n * net[id]) for id, n in terms.items()]
            if not low - (slack := _AGREE * sum(map(abs, parts))) <= sum(parts) <= high + slack:
                draft.remark("The file's fluxes break its own constraints", text)
        if min(exchange.values(), default=0) < 0:
            draft.problems.add(
                None, f"the exchange flux of {min(exchange, key=exchange.__getitem__)} is negative"
            )
        draft.details["fluxes"] = net
        draft.details["exchange"] = {id: flux for id, flux in exchange.items() if flux}

    def solve(self, kind: str, equations: list[Sum], given: Sum) -> dict[str, Number]:
        stated = [found.terms for found in self.relations[kind] if found.sense == "="]
        solved = settle(equations + stated, given, list(self.draft.reactions))
        if solved is None:
            raise self.draft.problems.fatal(None, f"no fluxes meet its {kind} constraints and its balances")
        for id, value in given.items():
            if not math.isclose(solved[id], value, rel_tol=_AGREE):
                message = "Values that the balances, the constraints and the other values overrule"
                self.draft.remark(message, f"{id} ({kind} {show(value)}, now {show(solved[id])})")
        return solved
