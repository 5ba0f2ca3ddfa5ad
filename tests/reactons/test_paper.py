"""The paper's two examples."""

from explorer.reactons.find import find_reactons
from tests.reactons.helpers import assert_formulas_add_up, example, total


def table(basis):
    return [[reacton.counts.get(f"X{i}", 0) for i in range(1, 7)] for reacton in basis.reactons]


def test_the_toy_has_the_three_reactons_of_the_paper_in_its_order():
    basis = find_reactons(example("toy"))
    assert basis.kind == "chemical"
    assert table(basis) == [[0, 0, 0, 1, 1, 0], [1, 0, 1, 0, 1, 0], [1, 1, 2, 0, 0, 2]]
    assert [(r.id, str(r.formula), r.name) for r in basis.reactons] == [
        ("S1", "O2", "O2"),
        ("S2", "H2", "H2"),
        ("S3", "CH2O", "CH2O"),
    ]
    assert not any(reacton.closed for reacton in basis.reactons)
    assert not basis.warnings
    assert_formulas_add_up(basis)


def test_the_toy_traces_the_atoms_of_the_paper():
    elements = find_reactons(example("toy")).elements
    assert {e.name: [e.counts.get(f"X{i}", 0) for i in range(1, 7)] for e in elements} == {
        "carbon": [1, 1, 2, 0, 0, 2],
        "hydrogen": [4, 2, 6, 0, 2, 4],
        "oxygen": [1, 1, 2, 2, 2, 2],
    }


def test_the_toys_minimal_basis_is_lighter_and_has_a_reacton_with_no_formula():
    basis = find_reactons(example("toy"), "minimal")
    assert (total(basis), basis.status) == (10, "optimal")
    assert table(basis)[2] == [0, 1, 1, 1, 0, 2]
    assert basis.reactons[0].formula is None
    assert "S1: in this basis it would have a negative count" in basis.warnings[-1]


def test_ecoli37_has_the_eleven_reactons_of_the_paper():
    basis = find_reactons(example("ecoli37"))
    assert (basis.kind, basis.status, total(basis)) == ("minimal", "optimal", 114)
    assert {r.name: (len(r.counts), sum(r.counts.values())) for r in basis.reactons} == {
        **dict.fromkeys(["NADH", "NADPH", "FADH", "QH2", "proton"], (2, 2)),
        **dict.fromkeys(["COA", "AMP"], (3, 3)),
        "SUCC": (8, 8),
        "PI": (12, 15),
        "oxygen": (17, 22),
        "carbon": (16, 53),
    }
    assert {r.name: r.counts["GLC"] for r in basis.reactons if "GLC" in r.counts} == {"carbon": 6}
    assert [r.name for r in basis.reactons if not r.closed] == ["oxygen", "carbon"]
    assert not basis.elements
