"""Ties among equally good states, against cobrapy's flux variability analysis."""

import pytest

import explorer
from explorer.api.pipeline import decompositions
from explorer.model.options import Options
from tests.formats.files import load
from tests.states.models import random_model, solved
from tests.support import shared

pytestmark = pytest.mark.filterwarnings("ignore")


def test_ranges_agree_with_cobrapy():
    from cobra.flux_analysis import flux_variability_analysis

    tied = 0
    for seed in range(25):
        model = random_model(seed)
        spans = flux_variability_analysis(model, model.boundary, pfba_factor=1, processes=1)
        expected = {id: (low, high) for id, (low, high) in spans.iterrows() if high - low > 1e-5}
        (state, *others), _ = solved(explorer.from_cobra(model), alternatives=3)
        assert {tie.reaction: tie[1:] for tie in state.ties} == {
            id: pytest.approx(span, abs=1e-6) for id, span in expected.items()
        }
        assert bool(others) == bool(expected)
        for other in others:
            assert sum(map(abs, other.fluxes.values())) == pytest.approx(sum(map(abs, state.fluxes.values())))
            assert other.fluxes["growth"] == pytest.approx(state.objective)
            assert other.unbalanced == () and other.fluxes != state.fluxes
        tied += bool(expected)
    assert 5 < tied < 25


def test_the_user_is_told_and_the_extremes_are_states():
    options = Options(maximize="OBJ", bounds={"EX_glc": (0, 10)})
    found = decompositions(explorer.read(shared("cases/traces/tie.txt")), options, 5)
    assert [one.state.name for one in found] == ["default", "alt1"]
    assert {one.trace("C", "glc").fates[0].molecule for one in found} == {"lac", "hp"}
    assert any("EX_lac from 0 to 20" in warning for warning in found[0].warnings)


@pytest.mark.parametrize(("second", "ties"), [("Y", ["x", "y"]), ("X", [])])
def test_an_external_molecule_ties_only_if_its_exchange_changes(tmp_path, second, ties):
    network = load(tmp_path, f"feed: -> A\nx: A -> X\ny: A -> {second}\n@external X {second}")
    (state, *_), warnings = solved(network, 1, maximize="feed", bounds={"feed": (0, 1)})
    assert [tie.reaction for tie in state.ties] == ties
    assert ("no alternatives" in warnings[-1]) == (not ties)
