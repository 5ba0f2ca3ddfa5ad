"""Chemkin mechanisms, with their thermo data inline or in a second file. The text is kept for its rates."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

from explorer.formats.decoding.numerals import looks_numeric, number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.equations.parser import ARROW, Equation
from explorer.formats.mechanisms.chemkin_thermo import Compositions, read_compositions
from explorer.model.errors import FormatError
from explorer.model.formula_names import ELECTRON, formula_from_name
from explorer.model.network import Document
from explorer.model.numbers import Number

_Lines = list[tuple[int, str]]
_Reading = tuple[list[tuple[str, Number]], list[tuple[str, Number]], bool]

_SECTION = re.compile(
    r"\s*(ELEM(?:ENTS?)?|SPEC(?:IES)?|THER(?:MO?)?|REAC(?:TIONS?)?|TRAN(?:SPORT)?)(?!\S)", re.I
)
_SURFACE = re.compile(r"\s*(?:SITE|BULK|MATERIAL)\b *(?:/|$)", re.IGNORECASE)
_END = re.compile(r"(?<!\S)END(?:OFDATA)?(?!\S)", re.IGNORECASE)
_COEFFICIENT = re.compile(r"\d*\.?\d*")
_BARE_KEYWORD = re.compile(r"(?:(?:DUP\w*|MOME|XSMI|STICK|MWON|MWOFF)\s*)+", re.IGNORECASE)
_AUXILIARY = re.compile(r"(?:\s*[^\s/]+\s*/[^/=]*/)+\s*")
_ARROW = re.compile(r"<=>|=>|=")
_NO_REVERSE = re.compile(r"\bREV\s*/\s*[0.]+(?:[eEdD][+-]?\d+)?[\s,]", re.IGNORECASE)
_THERMO_NAME = re.compile(r"therm|\.(?:thm|tdat|ckt)\b", re.IGNORECASE)
_NO_MOLECULES = ("M", "HV")
_MOST_TERMS = 100


def read(source: Source, draft: Draft, thermo: str | os.PathLike[str] | None = None) -> None:
    """Fill `draft` from a mechanism. `thermo` is the file with the compositions that it lacks."""
    sections = _sections(source, draft)
    if not sections["REAC"] and sections["THER"] and not sections["SPEC"]:
        message = (
            "this is thermo data, with no reactions: read the mechanism, and name this file with --thermo"
        )
        raise draft.problems.fatal(None, message)
    if not sections["SPEC"]:
        raise draft.problems.fatal(None, "it has no SPECIES section, which the reactions are read against")
    for line_number, line in sections["SPEC"]:
        for name in line.split():
            draft.add_molecule(name, line_number)
    _add_reactions(sections["REAC"], draft)
    draft.problems.check()
    draft.details["document"] = Document("chemkin", source.text)
    _add_formulas(source, draft, read_compositions(line for _, line in sections["THER"]), thermo)


def _sections(source: Source, draft: Draft) -> dict[str, _Lines]:
    """Sort the lines by the first four letters of their section's keyword. A section's END may be missing."""
    sections: dict[str, _Lines] = defaultdict(list)
    current = ""
    for line_number, whole in enumerate(source.lines, 1):
        line = whole.partition("!")[0].rstrip()
        if _SURFACE.match(line):
            raise draft.problems.fatal(
                line_number, "surface mechanisms are not read: convert it with ck2yaml"
            )
        if line.lstrip().startswith("#") and _is_comment(line.strip(), current, sections["SPEC"]):
            if current == "REAC" and "=" in line:
                draft.remark("Reactions that start with # were taken for comments", f"line {line_number}")
            continue
        while line.strip():
            if ("=" not in line or current != "REAC") and (keyword := _SECTION.match(line)):
                current = keyword[1][:4].upper()
                line = line[keyword.end() :] if current in ("ELEM", "SPEC") else ""
            end = _END.search(line) if current in ("ELEM", "SPEC") else _END.match(line.strip())
            kept = line if not end else line[: end.start()] if current in ("ELEM", "SPEC") else ""
            if kept.strip() and current:
                sections[current].append((line_number, kept))
            elif kept.strip():
                draft.remark("Lines outside every section were skipped", f"line {line_number}")
            line = line[end.end() :] if end and current in ("ELEM", "SPEC") else ""
            current = "" if end else current
    if current == "REAC":
        source.warn("the REACTIONS section has no END, so the file may be cut short.")
    return sections


def _is_comment(line: str, section: str, species: _Lines) -> bool:
    """Chemkin has no comments that start with #, but people write them. `#CN` is a name."""
    if section == "REAC":
        return not any(
            line.startswith(name) for _, names in species if "#" in names for name in names.split()
        )
    return section not in ("SPEC", "THER") or line[1:2] in ("", " ", "\t", "#", "-", "=", "*")


def _joined(lines: _Lines) -> Iterator[tuple[int, str]]:
    """Join a line that ends with & to the next."""
    held: _Lines = []
    for entry in lines:
        held.append(entry)
        if not entry[1].endswith("&") or entry is lines[-1]:
            yield held[0][0], " ".join(line.rstrip("&") for _, line in held)
            held = []


def _add_reactions(lines: _Lines, draft: Draft) -> None:
    species = _Species(list(draft.molecules))
    count = 0
    for line_number, line in _joined(lines):
        if ("=" in line or ARROW.search(line)) and not ("/" in line and _AUXILIARY.fullmatch(line)):
            count += 1
            with draft.problems.at(line_number):
                left, right, reversible = species.parse(line)
                draft.add_reaction(f"R{count}", line_number, left, right, reversible=reversible)
        elif "/" not in line and not _BARE_KEYWORD.fullmatch(line.strip()):
            draft.problems.add(line_number, f"no arrow (=, => or <=>) in {quoted(' '.join(line.split()))}")
        elif _NO_REVERSE.search(line) and f"R{count}" in draft.reactions:
            draft.reactions[f"R{count}"] = replace(draft.reactions[f"R{count}"], reversible=False)


class _Species:
    """Reads equations, which need hold no spaces, against the declared names."""

    def __init__(self, names: list[str]) -> None:
        self._names = {name.upper(): name for name in names} | {name: name for name in names}
        self._longest = max(map(len, names)) + 20
        self._term = cache(self._read_term)

    def parse(self, line: str) -> _Reading:
        words = re.sub(r"(?<=\d[eE]) (?=\d)|(?<=\d[eE][+-]) ", "", line).split()
        for _ in range(3):  # the Arrhenius parameters
            if looks_numeric(words[-1].rstrip(",")) and len(words) > 1:
                words.pop()
        equation = "".join(words)
        arrows = list((_ARROW if "=" in equation else ARROW).finditer(equation))
        if len(arrows) == 1:
            return self._split(equation, arrows[0])
        readings = []
        for arrow in arrows[:_MOST_TERMS]:  # a name may hold =, as CH2=CHO does
            with suppress(EntryError):
                readings.append(self._split(equation, arrow))
        if len(readings) != 1:
            raise EntryError(f"{quoted(equation)} should have one arrow, between declared species")
        return readings[0]

    def _split(self, equation: str, arrow: re.Match[str]) -> _Reading:
        left, right = (
            self._side(side, equation) for side in (equation[: arrow.start()], equation[arrow.end() :])
        )
        shines = "HV" not in self._names and "HV" in equation[arrow.end() :].upper().split("+")
        return left, right, Equation((), (), arrow[0]).reversible and not shines

    def _without_collider(self, side: str) -> str:
        """Drop `(+M)`, or `(+NAME)` for any declared name, which may hold brackets itself."""
        start = side.find("(+")
        while start >= 0:
            for end in range(min(len(side) - 1, start + self._longest), start + 2, -1):
                if side[end] == ")" and self._term(side[start + 2 : end]):
                    return side[:start] + side[end + 1 :]
            start = side.find("(+", start + 1)
        return side

    def _side(self, side: str, equation: str) -> list[tuple[str, Number]]:
        side = self._without_collider(side)
        ends = [position for position, character in enumerate(side) if character == "+"] + [len(side)]
        if len(ends) > _MOST_TERMS:
            raise EntryError(f"{quoted(equation)} has more than {_MOST_TERMS} terms on a side")
        readings: dict[int, list[tuple[str, Number]]] = {0: []}  # by where the next term starts
        for end in ends:
            for start in [start for start in readings if 0 < end - start <= self._longest]:
                if term := self._term(side[start:end]):
                    readings.setdefault(end + 1, [*readings[start], term])
        if len(side) + 1 not in readings:
            unknown = re.split(r"\+(?!\+|$)", side[max(readings) :])[0]
            raise EntryError(f"{quoted(unknown)} is not a declared species, in {quoted(equation)}")
        return [(name, n) for name, n in readings[len(side) + 1] if name]

    def _read_term(self, text: str) -> tuple[str, Number] | None:
        """Read `2OH`. A third body or a photon comes back with no name."""
        digits = len(text) - len(text.lstrip("0123456789."))
        for cut in range(digits + 1):
            name = self._names.get(text[cut:]) or self._names.get(text[cut:].upper())
            if _COEFFICIENT.fullmatch(text[:cut]) and (name or text[cut:].upper() in _NO_MOLECULES):
                return name or "", number(text[:cut]) if cut else 1
        return None


def _add_formulas(
    source: Source, draft: Draft, inline: Compositions, thermo: str | os.PathLike[str] | None
) -> None:
    names = list(draft.molecules)
    found = _matching(names, inline)
    if thermo is not None:
        second = Source.open(thermo, encoding=source.encoding)
        if not (given := _matching(names, read_compositions(second.lines))):
            raise second.problems.fatal(None, f"it has thermo data for none of the species of {source.name}")
        found = given | found
        draft.details["document"] = Document("chemkin", source.text, second.text)
    elif len(found) < len(names):
        found = _from_neighbour(source, draft, found) or _from_names(source, draft, found) or found
    for name in names:
        if name in found:
            draft.molecules[name] = replace(
                draft.molecules[name], formula=found[name][0], charge=found[name][1]
            )
        else:
            draft.remark("Species with no thermo data that can be read have no formula (see --thermo)", name)


def _matching(names: list[str], compositions: Compositions) -> Compositions:
    known = {name.upper(): value for name, value in reversed(compositions.items())} | compositions
    return {name: value for name in names if (value := known.get(name) or known.get(name.upper()))}


def _from_neighbour(source: Source, draft: Draft, found: Compositions) -> Compositions | None:
    """Use a thermo file in the mechanism's folder, if it has every species and balances every reaction."""
    try:
        paths = sorted(source.path.parent.iterdir()) if source.path else []
    except OSError:
        return None
    for path in [path for path in paths if _THERMO_NAME.search(path.name) and path.is_file()][:20]:
        try:
            second = Source.open(path)
            candidate = _matching(list(draft.molecules), read_compositions(second.lines)) | found
        except FormatError:
            continue
        if _balances(draft, candidate):
            source.warn(f"formulas were read from {path.name}, beside it. Name another file with --thermo.")
            draft.details["document"] = Document("chemkin", source.text, second.text)
            return candidate
    return None


def _from_names(source: Source, draft: Draft, found: Compositions) -> Compositions | None:
    """Read the names as formulas, if they all are and they balance every reaction."""
    named = {
        name: ELECTRON if name == "E" else formula_from_name(name, upper_cased=True)
        for name in draft.molecules
    }
    candidate: Compositions = {name: value for name, value in named.items() if value}
    if not _balances(draft, candidate | found):
        return None
    source.warn("formulas with no thermo data were read from the species' names. Name a file with --thermo.")
    return candidate | found


def _balances(draft: Draft, compositions: Compositions) -> bool:
    if len(compositions) < len(draft.molecules):
        return False
    for reaction in draft.reactions.values():
        change: dict[str, float] = defaultdict(float)
        for name, n in reaction.net.items():
            for symbol, count in compositions[name][0].atoms:
                change[symbol] += float(n) * float(count)
        if any(abs(total) > 1e-3 for total in change.values()):  # lumped reactions are rounded
            return False
    return True
