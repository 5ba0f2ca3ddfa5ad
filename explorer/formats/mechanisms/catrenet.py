"""CatReNet's catalytic reaction systems: `r1: a + b [catalysts] {inhibitors} -> ab`, and a food set."""

import math
import re
from dataclasses import replace

from explorer.formats.decoding.numerals import looks_numeric, number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.model.numbers import Number

_FOOD = re.compile(r"(?:Food(?:Set)?|F)\s*(?::|\t)", re.IGNORECASE)
_ARROW = re.compile(r"(<[-=]>|[-=]>|<[-=])")
_LEFT = re.compile(r"([^\[\]{}]*)(?:\[([^\[\]]*)\])?\s*(?:\{([^{}]*)\})?\s*")
_OLD_INHIBITORS = re.compile(r"\]\s*\(([^()]*)\)$")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the .crs file `source`. The food is external, and catalysts go into the names."""
    food: list[str] = []
    for line_number, whole in enumerate(source.lines, 1):
        line = whole.strip()
        if line[:1] in ("", "#"):
            continue
        if (heading := _FOOD.match(line)) and not _ARROW.search(line):
            food += line[heading.end() :].replace(",", " ").split()
            continue
        with draft.problems.at(line_number):
            _add_reaction(_untabbed(line), line_number, draft)
    for name in food:
        draft.mention(name)
        draft.molecules[name] = replace(draft.molecules[name], external=True)


def _untabbed(line: str) -> str:
    """Rewrite the notation with tabs: name, equation, catalysts and inhibitors."""
    name, *cells = line.split("\t")
    if ":" in name or not cells or "[" in line or len(parts := _ARROW.split(cells[0])) != 3:
        return line
    catalysts, inhibitors = [*cells[1:], "", ""][:2]
    return f"{name}: {parts[0]} [{catalysts}] {{{inhibitors}}} {parts[1]} {parts[2]}"


def _add_reaction(line: str, line_number: int, draft: Draft) -> None:
    id, _, equation = (part.strip() for part in line.partition(":"))
    parts = _ARROW.split(equation)
    left = _LEFT.fullmatch(_OLD_INHIBITORS.sub(r"] {\1}", parts[0].strip()))
    if len(parts) != 3 or not left or re.search(r"[\[\]{}]", parts[2]):
        raise EntryError(f"{quoted(line)} should be name: reactants [catalysts] -> products")
    reactants, products = _side(left[1]), _side(parts[2])
    for name, _ in reactants + products:
        draft.mention(name)
    helpers = {"catalysed": left[2], "inhibited": left[3]}
    notes = [f"{verb} by {names.strip()}" for verb, names in helpers.items() if names and names.strip()]
    if notes:
        draft.remark("Catalysts and inhibitors move no matter, and are kept only in the reactions' names", id)
    draft.add_reaction(
        id,
        line_number,
        reactants,
        products,
        name=f"{id} ({'; '.join(notes)})" if notes else None,
        reversible=len(parts[1]) == 3,
        bounds=(-math.inf, 0.0) if parts[1] in ("<-", "<=") else None,
    )


def _side(text: str) -> list[tuple[str, Number]]:
    """Terms stand between pluses or spaces. Where all are numbers, as binary polymers are, they are names."""
    words = text.replace("+", " ").split()
    if all(map(looks_numeric, words)):
        return [(word, 1) for word in words]
    terms: list[tuple[str, Number]] = []
    for term in text.split("+"):
        count: Number | None = None
        for word in term.split():
            if not looks_numeric(word):
                terms.append((word, 1 if count is None else count))
                count = None
            elif count is None:
                count = number(word)
            else:
                break
        if count is not None:
            raise EntryError(f"coefficients cannot be told from names in {quoted(text.strip())}")
    return terms
