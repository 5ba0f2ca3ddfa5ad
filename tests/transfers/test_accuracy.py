"""Carbon against published atom maps, and the paper's network, which has no formulas."""

import pytest

from benchmarks.transfers import SETS, distinct, score
from explorer.formats.read import read
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from tests.support import ROOT, shared


@pytest.mark.parametrize("name, reactions", [*zip(SETS, (34, 219, 169), strict=True)])
def test_carbon_agrees_with_atom_maps(name, reactions):
    exact = score(shared(f"transfers/{name}"))
    assert len(exact) == reactions
    assert [reaction for reaction, right in exact.items() if not right] == []


def test_the_docs_give_the_distinct_reactions_and_those_held_out():
    found = distinct(shared(f"transfers/{name}") for name in SETS)
    assert all(exact for exact, _ in found)
    held = sum(unseen for _, unseen in found)
    page = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"all {len(found)} distinct reactions that are scored, {held} of them held out" in page
    row = f"| Distinct reactions | | {len(found)} of {len(found)} | {held} of {held} |"
    assert row in (ROOT / "docs/benchmarks.md").read_text(encoding="utf-8")


def test_without_formulas_reacton_counts_keep_glucose_out_of_pyruvate():
    basis = find_reactons(read(ROOT / "explorer/examples/ecoli37.txt"))
    names = {reacton.id: reacton.name for reacton in basis.reactons}
    moved = {(names[t.reacton], *t[1:5]) for t in find_transfers(basis)[0]}
    assert {move[2:] for move in moved if move[:2] == ("carbon", "R1")} == {
        ("GLC", "G6P", 6),
        ("PEP", "PYR", 3),
    }
    assert {move[2:] for move in moved if move[:2] == ("PI", "R3")} == {
        ("ATP", "ADP", 1),
        ("ATP", "FDP", 1),
        ("F6P", "FDP", 1),
    }
