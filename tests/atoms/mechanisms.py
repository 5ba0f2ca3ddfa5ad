"""Reads mechanisms.txt, and compares each of its maps with the one that the structures give."""

import re
from collections import Counter
from pathlib import Path

import explorer
from explorer.atoms.skeleton import skeleton
from explorer.model.atoms import moves
from explorer.model.smiles import nodes

COA = "CCNC(=O)CCNC(=O)C(O)C(C)(C)COP(O)(=O)OP(O)(=O)OCC1OC(C(O)C1OP(O)(O)=O)n1cnc2c(N)ncnc12"
LINES = Path(__file__).with_name("mechanisms.txt").read_text(encoding="utf-8").splitlines()
MECHANISMS = dict(line.split(": ") for line in LINES if not line.startswith("#"))


def spelled(term):
    smiles, letters = term.split()
    return re.sub(r"P(?!\()", "P(O)(O)=O", smiles).replace("CoA", COA), letters.strip("-")


def compared(equation, folder):
    """Return what should move between carbons that look alike, and what does. CoA is left out."""
    sides = [[spelled(term) for term in side.split(" + ")] for side in equation.split(" > ")]
    path = folder / "reaction.rsmi"
    path.write_text("R\t" + ">>".join(".".join(smiles for smiles, _ in side) for side in sides) + "\n")
    found = explorer.decompose(explorer.read(path), atoms=True, fluxes=False)
    places = [{}, {}]
    for side, place in zip(sides, places, strict=True):
        for smiles, letters in side:
            shape = skeleton(smiles)
            carbons = [i for i, atom in enumerate(nodes(smiles)) if atom.symbol == "C"]
            for letter, i in zip(letters, carbons, strict=False):
                place[letter] = smiles, shape.classes[shape.written.index(i)]
    assert places[0].keys() == places[1].keys()
    moved = Counter()
    for pair, amount in moves(found.atoms.maps["R"].terms).items():
        source, target = ((m, skeleton(m).classes[position - 1]) for m, position in pair)
        if source in places[0].values():
            moved[source, target] += amount
    return Counter((places[0][x], places[1][x]) for x in places[0]), moved
