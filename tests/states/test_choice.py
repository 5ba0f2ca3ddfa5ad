"""Choosing a state."""

import math
from fractions import Fraction

import pytest

import explorer
from explorer import examples
from explorer.model.options import Options
from explorer.states.choice import choose_states
from tests.flows.networks import assert_paths_add_up, decomposed, model
from tests.support import shared

LINE = "a: A -> B\nb: B <-> 2 C\n@external A C"
FORK = "feed: -> A\nx: A -> X\ny: A -> Y\n@external X Y"


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "bounds"),
    [("e_coli_core.xml.gz", {}), ("e_coli_core.xml.gz", {"EX_o2_e": (0, 1000)}), ("iML1515.xml.gz", {})],
)
def test_pfba_agrees_with_cobrapy(name, bounds):
    import cobra

    path = shared(f"networks/metabolic/{name}")
    reference = cobra.io.read_sbml_model(str(path))
    for reaction, limits in bounds.items():
        reference.reactions.get_by_id(reaction).bounds = limits
    (state,), warnings = choose_states(explorer.read(path), Options(bounds=bounds))
    assert state.objective == pytest.approx(reference.slim_optimize(), rel=1e-7)
    total = cobra.flux_analysis.pfba(reference).objective_value
    assert sum(map(abs, state.fluxes.values())) == pytest.approx(total, rel=1e-6)
    assert (state.unbalanced, warnings) == ((), [])


def test_the_solver_for_very_large_models_finds_the_same_state(monkeypatch):
    simplex = model("e_coli_core.xml.gz")
    monkeypatch.setattr("explorer.algebra.solver._INTERIOR_POINT_FROM", 0)
    assert choose_states(simplex.network, Options())[0][0].fluxes == pytest.approx(simplex.state.fluxes)


def test_a_model_that_is_infeasible_as_saved_is_structural():
    states, (warning,) = choose_states(explorer.read(shared("networks/metabolic/iJO1366.json.gz")), Options())
    assert states == []
    assert "infeasible" in warning


def test_a_bound_that_makes_the_model_infeasible_is_named():
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    with pytest.raises(explorer.StateError, match=r"EX_glc__D_e=0:0.*infeasible"):
        explorer.decompose(network, bounds={"R_EX_glc__D_e": (0, 0)})


def test_maximize_needs_a_limit():
    with pytest.raises(explorer.StateError, match="no upper limit"):
        decomposed(FORK, maximize="x")
    state = decomposed(FORK, maximize="x", bounds={"feed": (0, 2)}).state
    assert (state.origin, state.objective, state.fluxes) == ("objective", 2, {"feed": 2, "x": 2})


def test_the_only_state_is_scaled_into_its_bounds():
    assert decomposed(LINE).state.external == {"A": 1, "C": -2}
    assert decomposed(LINE, bounds={"b": (2.5, 9)}).state.fluxes == {"a": Fraction(5, 2), "b": Fraction(5, 2)}
    with pytest.raises(explorer.StateError, match="infeasible"):
        decomposed(LINE, bounds={"a": (0, 1), "b": (2, 3)})


def test_fixed_fluxes_can_leave_one_state():
    state = decomposed(FORK, bounds={"feed": (3, 3), "y": (0.1, 0.1)}).state
    assert state.fluxes == {"feed": 3, "x": Fraction(29, 10), "y": Fraction(1, 10)}
    with pytest.raises(explorer.StateError, match="No steady state has these fixed"):
        decomposed(FORK, bounds={"feed": (1, 1), "y": (2, 2)})


def test_arrows_rule_states_out():
    blocked = decomposed("a: A -> B\nb: B -> C\nc: D -> E\nd: D -> E\n@external A C")
    assert blocked.state.fluxes == {"a": 1, "b": 1}
    backwards = decomposed("a: B <-> A\nb: B -> C\n@external A C")
    assert backwards.state.fluxes == {"a": -1, "b": 1}
    assert [path.molecules for path in backwards.paths] == [("A", "B", "C")]


@pytest.mark.parametrize(("text", "cause"), [(FORK, "2-dimensional"), ("A -> B", "--external")])
def test_without_one_state_the_result_is_structural(text, cause):
    result = decomposed(text)
    assert (result.state, result.paths) == (None, ())
    assert any(cause in warning for warning in result.warnings)


def test_external_molecules_by_option():
    assert decomposed("a: A -> B\nb: B -> C", external=["a", "C"]).state.fluxes == {"a": 1, "b": 1}


def test_imbalance_noise_and_wrong_directions_are_reported():
    result = decomposed(FORK, fluxes={"feed": 2.0, "x": -1.0, "y": 6e-26})
    assert result.state.fluxes == {"feed": 2, "x": -1}
    assert (result.state.unbalanced, result.state.external["A"]) == (("A",), -3)
    noise, backwards, imbalance = result.warnings[-3:]
    assert "noise" in noise and "flux of y" in noise
    assert backwards.endswith("irreversible: x.")
    assert "A (+3)" in imbalance
    assert_paths_add_up(result, 1e-12)


def test_a_tiny_rate_is_real_in_a_closed_network():
    assert len(decomposed("a: A -> B\nb: C -> D", fluxes={"a": 1.0, "b": 1e-20}).paths) == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fluxes": {"z": 1}}, "No reaction is called 'z'"),
        ({"fluxes": {"x": math.nan}}, "not a finite number"),
        ({"fluxes": {"x": "1"}}, "not a finite number"),
        ({"fluxes": {"x": 1, "X": 2}}, "given twice"),
        ({"fluxes": {"x": 0}}, "Every flux"),
        ({"fluxes": {"x": 1}, "maximize": "x"}, "no effect"),
        ({"fluxes": False, "maximize": "x"}, "no effect"),
        ({"fluxes": {"x": 1}, "knock_out": "x"}, "no effect"),
        ({"time": 1, "medium": {"A": 1}}, "no effect"),
        ({"bounds": {"x": (2, 1)}}, "No flux of x"),
        ({"basis": "lightest"}, "chemical or minimal"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(explorer.InputError, match=message):
        decomposed(FORK, **options)


def test_exact_fluxes_give_exact_paths():
    assert_paths_add_up(explorer.decompose(explorer.read(examples.ECOLI37), fluxes=examples.ECOLI37_FLUX))


def test_a_cobrapy_flux_file_balances():
    result = model(
        "iMM904_progesterone.json.gz", fluxes=shared("networks/metabolic/iMM904_progesterone_fluxes.csv")
    )
    assert (result.state.origin, result.state.unbalanced) == ("given", ())
    assert_paths_add_up(result, 1e-8)


def test_an_escher_flux_file_says_what_it_lacks():
    result = model("iJO1366.json.gz", fluxes=shared("networks/metabolic/iJO1366_anaerobic_FBA_flux.json"))
    warnings = "\n".join(result.warnings)
    assert all(word in warnings for word in ("Eciomass", "noise", "do not balance"))
    assert_paths_add_up(result, 1e-8)


def test_fluxes_beyond_floats_are_refused():
    with pytest.raises(explorer.InputError, match="beyond 1e-300 to 1e300"):
        explorer.decompose(explorer.read(shared("cases/files/overflow.txt")))
