"""Carbon against published atom maps, and the paper's network, which has no formulas."""

import pytest

from benchmarks.transfers import score
from explorer.formats.read import read
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from tests.support import ROOT, shared


@pytest.mark.parametrize(
    "name, reactions, share",
    [("e_coli_core", 34, 1), ("recon3d_curated", 219, 0.98), ("yeast_curated", 169, 0.98)],
)
def test_carbon_agrees_with_atom_maps(name, reactions, share):
    exact = score(shared(f"transfers/{name}"))
    assert len(exact) == reactions
    assert sum(exact.values()) >= share * reactions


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
