"""Reaction SMILES, one a line: `reactants>>products`, with dots between molecules and an optional id."""

import re
from collections import defaultdict

from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids
from explorer.model.network import Lettered
from explorer.model.numbers import Number
from explorer.model.smiles import formula_from_smiles, same_structure, structure_key

_MAP_NUMBER = re.compile(r":\d+\]")
_EXTENSION = re.compile(r"\s\|[^|]*\|")


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from reaction SMILES. A molecule's id is its SMILES, less any atom map."""
    entries: list[tuple[int, str, str]] = []
    for line_number, line in enumerate(source.lines, 1):
        if "f:" in line and re.search(r"\s\|[^|]*\bf:", line):
            draft.remark("Fragments that |f:...| groups were each read as a molecule", f"line {line_number}")
        line = re.sub(r"(?<!\S)#.*", "", _EXTENSION.sub(" ", line))
        words = re.findall(r'[^\s,;"]+', re.sub(r" ?>> ?", ">>", line) if " >> " in line else line)
        reactions = [word for word in words if word.count(">") == 2]
        others = [word for word in words if word not in reactions]
        if len(reactions) == 1:
            named = others and (words[0] == others[0] or len(others) == 1)
            entries.append((line_number, others[0].rstrip(":") if named else "", reactions[0]))
        elif words and not entries and ">" not in line and not formula_from_smiles(words[0]):
            draft.remark("Lines above the first reaction were taken for a header", f"line {line_number}")
        elif words:
            draft.problems.add(line_number, f"{quoted(line.strip())} should hold one reactants>>products")
    labels = [label for _, label, _ in entries]
    distinct = len(set(filter(None, labels))) == sum(map(bool, labels))  # else they name kinds of reaction
    molecules = _Molecules(draft)
    for (line_number, label, smiles), id in zip(
        entries, fill_ids([x * distinct for x in labels]), strict=True
    ):
        left, agents, right = smiles.split(">")
        if agents:
            draft.remark("Agents, which stand between the two >, take no part in the reactions", id)
        with draft.problems.at(line_number):
            sides = molecules.side(left), molecules.side(right)
            drawn = (
                tuple(
                    Lettered(molecule, sign, written)
                    for sign, text, side in zip((-1, 1), (left, right), sides, strict=True)
                    for (molecule, _), written in zip(side, text.split("."), strict=False)
                )
                if ":" in smiles and _MAP_NUMBER.search(smiles)
                else ()
            )
            draft.add_reaction(id, line_number, *sides, name=label, drawn=drawn)


class _Molecules:
    """Gives one id to all the spellings of a structure, such as CCO and OCC."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._ids: dict[str, str] = {}
        self._alike: dict[object, list[str]] = defaultdict(list)

    def side(self, text: str) -> list[tuple[str, Number]]:
        return [(self._id(_MAP_NUMBER.sub("]", smiles)), 1) for smiles in text.split(".")] if text else []

    def _id(self, smiles: str) -> str:
        if smiles not in self._ids:
            composition = formula_from_smiles(smiles)
            if composition is None:
                raise EntryError(f"{quoted(smiles)} is not valid SMILES")
            alike = self._alike[structure_key(smiles)]
            self._ids[smiles] = id = next((other for other in alike if same_structure(smiles, other)), smiles)
            if id == smiles:
                alike.append(id)
                self._draft.add_molecule(id, formula=composition[0], charge=composition[1], smiles=smiles)
            else:
                self._draft.remark(
                    "SMILES of the same structure were read as one molecule", f"{smiles} as {id}"
                )
        return self._ids[smiles]
