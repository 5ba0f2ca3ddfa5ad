"""Formulas."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import Formula

COUNTS = st.dictionaries(
    st.sampled_from(["C", "H", "Ca", "Cl", "N", "R", "X"]),
    st.integers(1, 10**12) | st.integers(1, 10**6).map(lambda n: Fraction(n, 10**5)),
    min_size=1,
)


@given(COUNTS)
def test_written_and_read_back(counts):
    assert dict(Formula.parse(str(Formula.of(counts))).atoms) == counts


@pytest.mark.parametrize(
    ("text", "hill"),
    [("HCl", "ClH"), ("ClCH3", "CH3Cl"), ("Ca3(PO4)2", "Ca3O8P2"), ("[(CH3)2N]2", "C4H12N2")],
)
def test_hill_order(text, hill):
    assert str(Formula.parse(text)) == hill


@pytest.mark.parametrize("text", ["", "c6", "C(H", "CH)", "(CH]", "C-3", "(C6H10O5)n"])
def test_no_formula(text):
    with pytest.raises(ValueError, match="not a formula"):
        Formula.parse(text)
