"""Cantera's YAML and CTI: the species and reactions of its phases. The text is kept for its rates."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from explorer.formats.chemistry import element_counts
from explorer.formats.decoding.json_documents import Record, text_of
from explorer.formats.decoding.numerals import looks_numeric, number
from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.decoding.yaml_documents import load_yaml
from explorer.formats.draft import Draft, fill_ids
from explorer.formats.mechanisms.cti import translate
from explorer.model.network import Document
from explorer.model.numbers import Number
from explorer.model.wording import listing

_ARROWS = {"<=>": True, "=": True, "=>": False}
_COLLIDER = re.compile(r"(?<!\S)\(\+ ?\S+\)(?!\S)")
_BULK = ("gas", "bulk")
_RULES = ("all", "declared-species", "none")


class _UndeclaredError(EntryError):
    """A reaction names a species that no phase has."""


@dataclass(frozen=True)
class _Entry:
    """A species or a reaction, in this file or in the one called `file`."""

    fields: Record
    file: str

    @property
    def place(self) -> Place:
        return f"line {self.fields.line} of {self.file}" if self.file else self.fields.line


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a mechanism: its first reacting phase, or all of them where there is an interface."""
    _Reader(source, draft, _document(source)).read(source.text)


def read_cti(source: Source, draft: Draft) -> None:
    """Fill `draft` from the CTI file `source`, as from the YAML that says the same."""
    document, complete = translate(source)
    _Reader(source, draft, document).read(
        json.dumps(document, default=str, ensure_ascii=False) if complete else None
    )


class _Reader:
    def __init__(self, source: Source, draft: Draft, document: Record) -> None:
        self.source = source
        self.draft = draft
        self.files = {"": document}
        self.paths: dict[str, Path] = {}
        self.in_any_case: dict[str, str] = {}

    def read(self, text: str | None) -> None:
        phases = self.phases()
        chosen: dict[int, tuple[_Entry, bool]] = {}
        kinetic = {}
        for phase in phases:
            with self.draft.problems.at(phase.line, "phase"):
                self.add_species(phase)
                entries = {id(entry.fields): (entry, skip) for entry, skip in self.reactions(phase)}
                chosen |= entries
                if entries:
                    kinetic[text_of(phase, "name")] = frozenset(entries)
        self.draft.problems.check()
        if len(set(kinetic.values())) > 1:
            self.source.warn(
                f"the phases {listing(kinetic)} were read as one network. Choose one with --part."
            )
        self.in_any_case = {name.casefold(): name for name in self.draft.molecules}
        self.add_reactions(list(chosen.values()))
        main = next(iter(kinetic), "") if self.source.part is None else text_of(phases[0], "name")
        if any("extensions" in document for document in self.files.values()):
            self.source.warn("its extensions are code, which is never run, so it cannot be simulated.")
        elif text is not None:
            for file, path in self.paths.items():  # the text is simulated away from its folder
                text = f"{path.resolve().as_posix()}/".join(
                    re.split(rf"(?<![\w./-]){re.escape(file)}/", text)
                )
            self.draft.details["document"] = Document("cantera", text, part=main or None)

    def phases(self) -> list[Record]:
        if "phases" not in self.files[""]:
            return [Record(kinetics="gas")]
        phases = [entry.fields for entry in self.section("phases")]
        names = [str(phase.get("name")) for phase in phases]
        kinetic = [phase for phase in phases if "kinetics" in phase]
        if self.source.part is not None:
            phase = phases[self.source.choose(names, "phases")]
        elif not kinetic or any(phase["kinetics"] not in _BULK for phase in kinetic):
            return phases  # an interface joins the others
        else:
            phase = kinetic[0]
            if any(other.get(key) != phase.get(key) for other in kinetic for key in ("species", "reactions")):
                self.source.warn(
                    f"phase {phase.get('name')} was read, of {listing(names)}. Choose with --part."
                )
        beside = phase.get("adjacent-phases")
        others = [
            p for p in phases if p is not phase and isinstance(beside, list) and p.get("name") in beside
        ]
        return [phase, *(Record({**other, "reactions": "none"}) for other in others)]

    def section(self, address: str) -> list[_Entry]:
        """The entries of `species` in this file, or of `gri30.yaml/species` in another."""
        file, _, name = address.rpartition("/")
        if file not in self.files:
            other = Source.open(path := self.locate(file))
            self.files[file] = translate(other)[0] if file.endswith(".cti") else _document(other)
            if self.source.path and path == self.source.path.parent / file:
                self.paths[file] = path
        entries = self.files[file].get(name) or []
        if name not in self.files[file] and address != "reactions":
            raise self.draft.problems.fatal(None, f"there is no section {quoted(address)}")
        if not isinstance(entries, list) or not all(isinstance(entry, Record) for entry in entries):
            raise self.draft.problems.fatal(None, f"{quoted(address)} should be a list of mappings")
        return [_Entry(entry, file) for entry in entries]

    def locate(self, file: str) -> Path:
        """Find a file in this one's folder, or else among those that come with Cantera."""
        folders = [self.source.path.parent] if self.source.path else []
        if (cantera := find_spec("cantera")) and cantera.origin:
            folders.append(Path(cantera.origin).parent / "data")
        if re.fullmatch(r"[\w+ -][\w.+ -]{0,99}(?:/[\w+ -][\w.+ -]{0,99}){0,5}", file):
            for folder in folders:
                if (folder / file).is_file():
                    return folder / file
        advice = "put it in this file's folder, or pip install cantera if it is one of Cantera's own"
        raise self.draft.problems.fatal(None, f"it draws on {quoted(file)}, which was not found: {advice}")

    def add_species(self, phase: Record) -> None:
        listed = phase.get("species", "all")
        if listed == "all" or (isinstance(listed, list) and all(isinstance(name, str) for name in listed)):
            listed = [Record(species=listed)]
        for address, names in _pairs(listed, "species"):
            entries: dict[str, _Entry] = {}
            for entry in self.section(address):
                first = entries.setdefault(name := text_of(entry.fields, "name"), entry)
                if first.fields.get("composition") != entry.fields.get("composition"):
                    self.draft.problems.add(entry.place, f"{quoted(name)} is defined twice, with other atoms")
            if names != "all" and not isinstance(names, list):
                raise EntryError(f"{address} should be 'all' or a list of names")
            for name in entries if names == "all" else map(str, names):
                if name not in entries:
                    self.draft.problems.add(
                        phase.line, f"the species {quoted(name)} is not defined in {address}"
                    )
                elif name not in self.draft.molecules:
                    with self.draft.problems.at(entries[name].place, f"species {name}"):
                        self.add_molecule(name, entries[name], phase)

    def add_molecule(self, name: str, entry: _Entry, phase: Record) -> None:
        composition = entry.fields.get("composition")
        if not isinstance(composition, Record):
            self.draft.remark("Species with no composition have no formula", name)
            self.draft.add_molecule(name, entry.place)
            return
        elements = phase.get("elements")
        skip = text_of(phase, "skip-undeclared-elements").lower() == "true" and isinstance(elements, list)
        if (
            skip
            and all(isinstance(e, str) for e in elements or ())
            and set(composition) - set(elements or ())
        ):
            self.draft.remark("Species of undeclared elements were left out, as their phase asks", name)
            return
        formula, charge = element_counts([(symbol, number(str(n))) for symbol, n in composition.items()])
        self.draft.add_molecule(name, entry.place, formula=formula, charge=charge)

    def reactions(self, phase: Record) -> Iterator[tuple[_Entry, bool]]:
        """Yield a phase's reactions, each with whether it is skipped if a species is undeclared."""
        listed = phase.get("reactions", "all" if "kinetics" in phase else "none")
        if isinstance(listed, str):
            listed = [Record(reactions=listed) if listed in _RULES else listed]
        if isinstance(listed, list):
            listed = [Record({item: "all"}) if isinstance(item, str) else item for item in listed]
        for address, rule in _pairs(listed, "reactions"):
            if rule not in _RULES:
                raise EntryError(f"the rule for {address} should be one of {', '.join(_RULES)}")
            if rule != "none":
                yield from ((entry, rule == "declared-species") for entry in self.section(address))

    def add_reactions(self, entries: list[tuple[_Entry, bool]]) -> None:
        parsed = []
        for entry, skip in entries:
            with self.draft.problems.at(entry.place):
                equation = " ".join(text_of(entry.fields, "equation").split())
                try:
                    parsed.append((text_of(entry.fields, "id"), entry.place, equation, self.parse(equation)))
                except _UndeclaredError:
                    if not skip:
                        raise
                    self.draft.remark(
                        "Reactions of undeclared species were left out, as their phase asks", equation
                    )
        ids = fill_ids([given for given, *_ in parsed])
        for id, (_, place, _, (left, right, reversible)) in zip(ids, parsed, strict=True):
            self.draft.add_reaction(id, place, left, right, reversible=reversible)

    def parse(self, equation: str) -> tuple[list[tuple[str, Number]], list[tuple[str, Number]], bool]:
        words = _COLLIDER.sub(" ", equation).split()
        arrows = [position for position, word in enumerate(words) if word in _ARROWS]
        if len(arrows) != 1:
            raise EntryError(f"{quoted(equation)} should have one arrow (<=> or =>) between spaces")
        (at,) = arrows
        return self.side(words[:at], equation), self.side(words[at + 1 :], equation), _ARROWS[words[at]]

    def side(self, words: list[str], equation: str) -> list[tuple[str, Number]]:
        terms = []
        for term in " ".join(words).split(" + ") if words else ():
            *coefficient, name = term.split()
            if coefficient[1:] or not all(map(looks_numeric, coefficient)):
                raise EntryError(
                    f"{quoted(term)} is not a species with its coefficient, in {quoted(equation)}"
                )
            if name not in self.draft.molecules:
                if name in ("M", "m"):
                    continue
                if name.casefold() not in self.in_any_case:
                    raise _UndeclaredError(
                        f"the species {quoted(name)} is not declared, in {quoted(equation)}"
                    )
                name = self.in_any_case[name.casefold()]
            terms.append((name, number(coefficient[0]) if coefficient else 1))
        return terms


def _document(source: Source) -> Record:
    document = load_yaml(source)
    if not isinstance(document, Record) or not document.keys() & {"phases", "species", "reactions"}:
        raise source.problems.fatal(None, "this is not a Cantera mechanism: it has no phases or species")
    for key, _ in document.repeats:
        raise source.problems.fatal(None, f"the section {quoted(key)} comes twice")
    return document


def _pairs(listed: Any, field: str) -> list[tuple[str, Any]]:
    if not isinstance(listed, list) or not all(isinstance(item, Record) for item in listed):
        raise EntryError(f"its {field} field cannot be read")
    return [pair for item in listed for pair in item.pairs()]
