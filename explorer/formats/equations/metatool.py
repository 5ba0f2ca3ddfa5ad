"""METATOOL's input: lists of enzymes and metabolites, then one equation for each enzyme."""

import re
from itertools import count

from explorer.formats.decoding.numerals import looks_numeric, number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.equations.parser import ARROW, Equation
from explorer.model.numbers import Number

_LISTS = ("-ENZREV", "-ENZIRREV", "-METINT", "-METEXT")
_GLUED = re.compile(r"(\d+(?:\.\d+)?)(\D.*)")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a METATOOL file. Names are split at white space only, so NAD+ is one."""
    listed: dict[str, dict[str, int]] = {section: {} for section in _LISTS}
    equations: list[tuple[int, list[str]]] = []
    section = ""
    for line_number, line in enumerate(source.lines, 1):
        words = re.sub(r"(?<!\S)[#%].*", "", line).split()
        if words and words[0].upper() in (*_LISTS, "-CAT"):
            section = words.pop(0).upper()
        elif words and re.fullmatch("-[A-Z]{3,}", words[0]):
            draft.problems.add(line_number, f"{words[0]} is none of {', '.join(_LISTS)} and -CAT")
        if not words:
            continue
        if not section:
            draft.remark("Lines above the first section were taken for a title", f"line {line_number}")
        elif section != "-CAT":
            listed[section] |= dict.fromkeys(words, line_number)
        elif equations and _continues(equations[-1][1], words):
            equations[-1][1].extend(words)
        else:
            equations.append((line_number, words))
    for name in listed["-METEXT"]:
        if listed["-METINT"].pop(name, None):
            draft.remark("Metabolites in both -METINT and -METEXT are external", name)
    for section in ("-METINT", "-METEXT"):
        for name, line_number in listed[section].items():
            draft.add_molecule(name, line_number, external=section == "-METEXT")
    taken = {words[0].partition(":")[0] for _, words in equations}
    for line_number, words in equations:
        with draft.problems.at(line_number):
            _add_reaction(line_number, words, listed, taken, draft)
    for name in (*listed["-ENZREV"], *listed["-ENZIRREV"]):
        if name not in draft.reactions:
            draft.remark("Enzymes have no equation", name)


def _continues(before: list[str], words: list[str]) -> bool:
    has_id = words[0].endswith(":") or words[1:2] == [":"]
    return not has_id and (before[-1] in ("+", "=") or (before[-1] != "." and words[0] in ("+", "=", ".")))


def _add_reaction(
    line_number: int, words: list[str], listed: dict[str, dict[str, int]], taken: set[str], draft: Draft
) -> None:
    text = " ".join(words)
    found = re.fullmatch(r"(\S+) :(.*)|(\S+?):(.*)", text)
    if not found:
        raise EntryError(f"{quoted(text)} should start with its enzyme and a colon")
    id, words = found[1] or found[3], (found[2] or found[4] or "").split()
    if words and words[-1].endswith(".") and words[-1] not in draft.molecules:
        words = [*words[:-1], *words[-1][:-1].split()]
    arrows = [position for position, word in enumerate(words) if word == "=" or ARROW.fullmatch(word)]
    if len(arrows) != 1:
        raise EntryError(f"{quoted(text)} should have one = between spaces")
    (at,) = arrows
    reversible = id in listed["-ENZREV"]
    if reversible and id in listed["-ENZIRREV"]:
        draft.remark("Enzymes in both -ENZREV and -ENZIRREV are reversible", id)
    if not reversible and id not in listed["-ENZIRREV"]:
        draft.remark("Enzymes in neither -ENZREV nor -ENZIRREV follow their arrow", id)
        reversible = Equation((), (), words[at]).reversible
    left, right = _side(words[:at], draft), _side(words[at + 1 :], draft)
    if id in draft.reactions:
        own = next(f"{id}_{n}" for n in count(2) if f"{id}_{n}" not in taken)
        draft.remark("Enzymes with several equations have a reaction for each", f"{id} ({own})")
        taken.add(id := own)
    draft.add_reaction(id, line_number, left, right, name=found[1] or found[3], reversible=reversible)


def _side(words: list[str], draft: Draft) -> list[tuple[str, Number]]:
    terms = []
    for term in " ".join(words).split(" + ") if words else ():
        *coefficient, name = term.split()
        if coefficient[1:] or not all(map(looks_numeric, coefficient)) or name == "+":
            raise EntryError(f"{quoted(term)} is not a metabolite with its coefficient")
        glued = _GLUED.fullmatch(name)
        if glued and not coefficient and name not in draft.molecules and glued[2] in draft.molecules:
            coefficient, name = [glued[1]], glued[2]
        terms.append((name, number(coefficient[0]) if coefficient else 1))
    return terms
