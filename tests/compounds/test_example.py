"""The demo's central metabolism, against cobrapy."""

import cobra
import pytest

import explorer
from explorer import examples
from explorer.api.demo import demo_states


def test_every_reaction_balances_and_both_states_are_cobrapys():
    model = cobra.io.load_yaml_model(examples.CENTRAL)
    assert [r.id for r in model.reactions if not r.boundary and r.check_mass_balance()] == ["BIOMASS"]
    for result, oxygen in zip(demo_states("central"), (-15, 0), strict=True):
        model.reactions.EX_o2_e.lower_bound = oxygen
        theirs = cobra.flux_analysis.pfba(model).fluxes
        assert {key: result.state.fluxes.get(key, 0) for key in theirs.index} == pytest.approx(
            dict(theirs), abs=1e-6
        )
        assert not result.warnings
        assert (theirs["EX_etoh_e"] > 1) == (result.state.name == "anaerobic")


def test_an_example_stands_for_a_file():
    assert explorer.read("example:ecoli37").fluxes["R1"] == 1
    with pytest.raises(explorer.NotFoundError, match="There are: toy, ecoli37, central"):
        explorer.read("example:centre")
