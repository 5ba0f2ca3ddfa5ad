"""The language of the Kinetic PreProcessor, KPP: species, equations and includes. Rates are skipped."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids
from explorer.formats.mechanisms.atmospheric import FROM_NAME, terms, usual_formula
from explorer.formats.mechanisms.included import Included
from explorer.model.formula import Formula
from explorer.model.numbers import Number

_SKIPPED = re.compile(r"\{[^}]*\}?|//.*|#INLINE\b(?s:.*?)(?:#ENDINLINE|\Z)", re.IGNORECASE)
_TOKEN = re.compile(r"#(\w*)|[^#;\s][^#;]*;?")
_WORD = re.compile(r"[ \t]*(\S*)")
_EQUATION = re.compile(r"(?:<([^<>]*)>)?([^=:]*)=([^=:]*):")
_NAME = re.compile(r"[A-Za-z_]\w*")
_DEFINING = ("DEFVAR", "DEFRAD", "DEFFIX")
_SETTING = ("SETVAR", "SETRAD", "SETFIX")
_FOR_THE_SOLVER = """
    ATOMS AUTOREDUCE CHECK CHECKALL DECLARE DOUBLE DRIVER DUMMYINDEX EQNTAGS FAMILIES FLUX FUNCTION GRAPH
    HESSIAN INITVALUES INTEGRATOR INTFILE JACOBIAN LANGUAGE LOOKAT LOOKATALL MEX MINVERSION MONITOR REORDER
    SPARSEDATA STOCHASTIC STOICMAT TRANSPORT TRANSPORTALL UPPERCASEF90 USE USES WRITE_ATM WRITE_MAT WRITE_OPT
    WRITE_SPC XGRID YGRID ZGRID
"""
_QUIET = frozenset(_FOR_THE_SOLVER.split())
_KPPS_OWN = ("atoms", "atoms.kpp")
_DUMMIES = ("HV", "PROD")
_THIRD_BODIES = ("M", "AIR")


class _Item(NamedTuple):
    """What stands before a semicolon, in the `section` that is named in upper case."""

    section: str
    place: Place
    text: str


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the KPP file `source` and those that it includes. Fixed species are external."""
    scanner = _Scanner(source, draft)
    items = list(scanner.items([source]))
    if not any(item.section in _DEFINING for item in items):
        items = [*scanner.species_beside(), *items]
    draft.problems.check()
    species = _Species(draft)
    for section, place, text in items:
        if section != "EQUATIONS":
            with draft.problems.at(place):
                (species.define if section in _DEFINING else species.set)(text, section.endswith("FIX"))
    _add_reactions([item for item in items if item.section == "EQUATIONS"], species, draft)
    if draft.molecules and not draft.reactions:
        draft.problems.add(None, "it has species and no #EQUATIONS: read the file that includes it")


class _Scanner:
    """Cuts files into items. An included file goes on in the section that is open, as in KPP."""

    def __init__(self, top: Source, draft: Draft) -> None:
        self._top = top
        self._draft = draft
        self._included = Included(top)
        self._section = "EQUATIONS"

    def items(self, chain: list[Source]) -> Iterator[_Item]:
        source = chain[-1]
        text = _without_comments(source)
        position, counted, line = 0, 0, 1
        while token := _TOKEN.search(text, position):
            line += text.count("\n", counted, token.start())
            counted, position = token.span()
            place = line if source is self._top else f"line {line} of {source.name}"
            command = None if token[1] is None else token[1].upper()
            if command in ("INCLUDE", "MODEL") and (word := _WORD.match(text, position)):
                position = word.end()
                name = word[1].strip('"') + (".def" if command == "MODEL" else "")
                with self._draft.problems.at(place):
                    if name not in _KPPS_OWN:
                        yield from self.items([*chain, self._included.open(name, chain)])
            elif command is not None:
                self._section = command
                if command not in _QUIET and command not in ("EQUATIONS", *_DEFINING, *_SETTING):
                    self._draft.remark("These KPP commands were skipped, with their items", f"#{command}")
            elif self._section in ("EQUATIONS", *_DEFINING, *_SETTING):
                if token[0].endswith(";"):
                    yield _Item(self._section, place, token[0][:-1].strip())
                else:
                    self._draft.problems.add(place, f"{quoted(token[0].strip())} has no semicolon at its end")

    def species_beside(self) -> list[_Item]:
        """The definitions in the .spc file of the same name, which models keep beside their equations."""
        name = self._top.name.partition(".")[0] + ".spc"
        if name == self._top.name or not self._included.find(name, self._top):
            return []
        self._top.warn(f"the species were read from {name}, beside it.")
        return list(self.items([self._top, self._included.open(name, [self._top])]))


def _without_comments(source: Source) -> str:
    text = "\n".join(source.lines)

    def blank(found: re.Match[str]) -> str:
        end = {"{": "}", "#": "#ENDINLINE"}.get(found[0][0], "")
        if not found[0].upper().endswith(end):
            line = text.count("\n", 0, found.start()) + 1
            raise source.problems.fatal(line, f"{quoted(found[0], 30)} is never closed by {end}")
        return "\n" * found[0].count("\n") or " "

    return _SKIPPED.sub(blank, text)


class _Species:
    """The molecules, whose names KPP takes in any case."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._ids: dict[str, str] = {}
        self._declared = False

    def define(self, text: str, fixed: bool) -> None:
        name, _, composition = (part.strip() for part in text.partition("="))
        if not _NAME.fullmatch(name) or "=" in composition:
            raise EntryError(f"{quoted(' '.join(text.split()))} should be one species and its atoms")
        self._declared = True
        if name.upper() in _DUMMIES:
            return
        atoms: dict[str, Number] = defaultdict(int)
        for symbol, n in terms(composition or "IGNORE"):
            atoms[symbol.capitalize()] += n
        if min(atoms.values()) < 0:
            raise EntryError(f"a count of atoms of {name} is negative")
        charge = atoms.pop("Pls", 0) - atoms.pop("Min", 0)
        if not atoms.pop("Ignore", 0):
            self._add(name, fixed, Formula.of(atoms), charge or None)
            return
        if atoms:
            self._draft.remark("Compositions that hold IGNORE are incomplete, and were not used", name)
        self._add(name, fixed)

    def set(self, name: str, fixed: bool) -> None:
        molecules = self._draft.molecules
        generic = {"ALL_SPEC": (False, True), "VAR_SPEC": (False,), "FIX_SPEC": (True,)}.get(name.upper())
        if not generic and name.upper() not in self._ids:
            raise EntryError(f"{quoted(name)} is not a declared species")
        ids = [id for id, m in molecules.items() if m.external in generic] if generic else [self.id(name)]
        for id in ids:
            molecules[id] = replace(molecules[id], external=fixed)

    def id(self, name: str) -> str:
        if name.upper() not in self._ids:
            if self._declared:
                self._draft.remark(
                    "Molecules that reactions use but the file does not declare were added", name
                )
            self._add(name, name.upper() in _THIRD_BODIES)
        return self._ids[name.upper()]

    def _add(
        self, name: str, fixed: bool, stated: Formula | None = None, charge: Number | None = None
    ) -> None:
        id = self._ids.setdefault(name.upper(), name)
        usual = usual_formula(name) if stated is None else None
        origin = FROM_NAME if usual else None
        self._draft.add_molecule(
            id, formula=usual or stated, charge=charge, external=fixed, formula_origin=origin
        )


def _add_reactions(items: list[_Item], species: _Species, draft: Draft) -> None:
    parsed = []
    uses: Counter[str] = Counter()
    for _, place, text in items:
        with draft.problems.at(place):
            tag, left, right = _equation(text)
            uses[tag] += 1
            if tag and uses[tag] > 1:
                draft.remark("Tags that recur were numbered _2, _3, ...", tag)
                tag = f"{tag}_{uses[tag]}"
            reactants, products = ([(species.id(name), n) for name, n in side] for side in (left, right))
            for id, n in reactants:  # a third body is often written on one side only
                collides = id.upper() in _THIRD_BODIES and draft.molecules[id].external
                if collides and all(id != other for other, _ in products):
                    products.append((id, n))
            parsed.append((tag, place, reactants, products))
    for id, (_, place, reactants, products) in zip(
        fill_ids([tag for tag, *_ in parsed]), parsed, strict=True
    ):
        draft.add_reaction(id, place, reactants, products)


def _equation(text: str) -> tuple[str, list[tuple[str, Number]], list[tuple[str, Number]]]:
    head, colon, rate = text.partition(":")
    equation = _EQUATION.fullmatch(head + colon)
    shown = quoted(" ".join(text.split()))
    if not equation:
        raise EntryError(f"{shown} should be reactants = products : rate")
    if ":" in rate and re.search(r"(?<![=<>/!])=(?!=)", rate):
        raise EntryError(f"{shown} runs into the next equation: a semicolon is missing")
    return (equation[1] or "").strip(), terms(equation[2], _DUMMIES), terms(equation[3], _DUMMIES)
