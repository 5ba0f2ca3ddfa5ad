"""BioNetGen's .net files: the network that its rules generate. Rates are skipped."""

import re
from collections import defaultdict

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.model.numbers import Number

_FIXED = re.compile(r"^(@\w+::?)?\$")
_COMPARTMENT = re.compile(r"@(\w+):")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a .net file. A species' id is its pattern, and one marked $ is external."""
    blocks = _blocks(source)
    if not blocks["reactions"] and (blocks["reaction rules"] or blocks["reaction_rules"]):
        message = (
            "it holds rules, not their network: run generate_network() in BioNetGen, and read the .net file"
        )
        raise draft.problems.fatal(None, message)
    species: dict[str, str] = {}
    for line_number, words, _ in blocks["species"]:
        if len(words) < 2 or not words[0].isdigit() or words[0] in species:
            draft.problems.add(line_number, f"{quoted(' '.join(words))} should be a new number and a species")
            continue
        id = species[words[0]] = _FIXED.sub(r"\1", words[1])
        compartment = _COMPARTMENT.match(id)
        draft.add_molecule(
            id, line_number, compartment=compartment and compartment[1], external=id != words[1]
        )
    for line_number, words, rule in blocks["reactions"]:
        with draft.problems.at(line_number):
            if len(words) < 4 or not words[0].isdigit():
                raise EntryError(
                    f"{quoted(' '.join(words))} should be a number, reactants, products and a rate"
                )
            left, right = (_side(indices, species) for indices in words[1:3])
            name = f"R{words[0]} ({rule.split()[0]})" if rule.strip() else None
            draft.add_reaction(f"R{words[0]}", line_number, left, right, name=name)


def _blocks(source: Source) -> dict[str, list[tuple[int, list[str], str]]]:
    """The lines of each block: their number, their words and their comment."""
    blocks = defaultdict(list)
    current = ""
    for line_number, line in enumerate(source.lines, 1):
        text, _, comment = line.partition("#")
        words = text.split()
        if words[:1] == ["begin"]:
            current = " ".join(words[1:]) if words[1:] != ["model"] else ""
        elif words[:1] == ["end"]:
            current = ""
        elif words:
            blocks[current].append((line_number, words, comment))
    if current:
        raise source.problems.fatal(None, f"it is cut short: the block {quoted(current)} has no end")
    return blocks


def _side(indices: str, species: dict[str, str]) -> list[tuple[str, Number]]:
    """A repeated index is the coefficient, and 0 is nothing."""
    for index in indices.split(","):
        if index != "0" and index not in species:
            raise EntryError(f"there is no species {quoted(index)}")
    return [(species[index], 1) for index in indices.split(",") if index != "0"]
