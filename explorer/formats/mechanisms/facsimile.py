"""FACSIMILE, as the Master Chemical Mechanism exports it: `% rate : A + B = C ;`. Rates are skipped."""

import re
from collections.abc import Iterator

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.mechanisms.atmospheric import FROM_NAME, terms, usual_formula

# A comment ends at a semicolon, but the MCM's own hold some, so it takes the rest of that line too.
_STATEMENT = re.compile(r"\*(?:[^;\n]|\n(?![ \t]*%))*+(?:;(?![ \t]*%)[^;\n]*)*+|[^;\s][^;]*;?")
_REACTION = re.compile(r"[%=]([^:]*):([^=:]*)=([^=:%]*)")
_DECLARATION = re.compile(r"(VARIABLE|PARAMETER|CONSTANT)S?\s", re.IGNORECASE)
_NAME = re.compile(r"(?<![\w.])[A-Za-z]\w*")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the FACSIMILE file `source`. A parameter that reacts is constant, and so external."""
    ids: dict[str, str] = {}
    constants: set[str] = set()
    reactions = []

    def molecule(name: str) -> str:
        if name.upper() not in ids:
            ids[name.upper()] = name
            formula = usual_formula(name)
            origin = FROM_NAME if formula else None
            draft.add_molecule(
                name, formula=formula, external=name.upper() in constants, formula_origin=origin
            )
        return ids[name.upper()]

    for line, text in _statements(source):
        if text[0] in "%=" or (":" in text and "=" in text.partition(":")[2]):
            reactions.append((line, text))
        elif declaration := _DECLARATION.match(text):
            names = _NAME.findall(text, declaration.end())
            if declaration[1].upper() == "VARIABLE":
                list(map(molecule, names))
            else:
                constants.update(map(str.upper, names))
        elif text[0] == "'":
            draft.remark("Derivatives that are set outside the reactions were skipped", f"line {line}")
    declared = set(ids) | constants if ids else None
    for position, (line, text) in enumerate(reactions, 1):
        with draft.problems.at(line):
            if not (reaction := _REACTION.fullmatch(text)):
                shown = quoted(" ".join(text.split()))
                raise EntryError(f"{shown} should be % rate : reactants = products, between semicolons")
            left, right = ([(molecule(name), n) for name, n in terms(reaction[i], ("HV",))] for i in (2, 3))
            draft.add_reaction(f"R{position}", line, left, right, reversible="%" in reaction[1])
    for key in ids if declared else ():
        if declared and key not in declared:
            draft.remark("Molecules that reactions use but the file does not declare were added", ids[key])


def _statements(source: Source) -> Iterator[tuple[int, str]]:
    """Yield each statement that is no comment, with the number of its first line."""
    text = "\n".join(source.lines)
    line, counted = 1, 0
    for statement in _STATEMENT.finditer(text):
        line += text.count("\n", counted, statement.start())
        counted = statement.start()
        if statement[0][0] == "*":
            continue
        if statement[0].endswith(";"):
            yield line, statement[0][:-1].rstrip()
        else:
            source.problems.add(line, f"{quoted(statement[0].strip())} has no semicolon at its end")
