"""Optima hold in the model as it is written, whatever its units and constraints."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

import explorer
from explorer.algebra.solver import Program
from explorer.model.network import Constraint
from tests.formats.files import load
from tests.states.models import random_model, solved
from tests.support import shared

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize(
    ("file", "objective", "warning"),
    [
        ("solver/large.json", 10, None),
        ("solver/small.json", 4, None),
        ("solver/forced.json", 1e21, None),
        ("files/rhs.mat", 12, "build up or run down"),
        ("files/csense.mat", 1000, "build up or run down"),
        ("files/coupling.mat", 6, None),
        ("files/fbc3_constraint.xml", 6, None),
        ("files/v1_two_bounds.xml", 8, None),
        ("files/boundary_with_exchange.xml", 20, "glc_e"),
        ("files/minimise.xml", 3, None),
        ("files/min0.xml", 0, None),
        ("files/tiny.json", 2e-14, None),
    ],
)
def test_known_objectives(file, objective, warning):
    network = explorer.read(shared(f"cases/{file}"))
    (state,), warnings = solved(network)
    assert state.objective == pytest.approx(objective, rel=1e-9, abs=0)
    assert [warning in text for text in (*network.warnings, *warnings)] == ([True] if warning else [])


def test_an_enzyme_constrained_model_solves():
    (state,), warnings = solved(explorer.read(shared("networks/metabolic/ecYeastGEM_batch.mat")))
    assert (round(state.objective, 4), state.unbalanced, warnings) == (0.3768, (), [])


@pytest.mark.parametrize("seed", range(30))
def test_units_do_not_change_the_optimum(seed):
    """Each molecule, each reaction and the flux as a whole get a unit of their own."""
    model, rng = random_model(seed), random.Random(seed)
    network = explorer.from_cobra(model)
    whole = 10.0 ** rng.choice([-14, -7, 0, 9, 22])
    rows = {m.id: Fraction(10) ** rng.choice([-13, -10, 0, 0, 15]) for m in network.molecules}
    units = {r.id: Fraction(10) ** rng.choice([0, 0, 0, 3, -3]) for r in network.reactions}
    reactions = tuple(
        replace(
            r,
            reactants={m: n * rows[m] * units[r.id] for m, n in r.reactants.items()},
            products={m: n * rows[m] * units[r.id] for m, n in r.products.items()},
            bounds=tuple(bound * whole / float(units[r.id]) for bound in r.bounds),
        )
        for r in network.reactions
    )
    (state,), _ = solved(replace(network, reactions=reactions))
    assert state.objective * float(units["growth"]) / whole == pytest.approx(model.slim_optimize(), rel=1e-7)
    assert state.unbalanced == ()


def test_numbers_that_no_unit_suits_are_named(tmp_path):
    text = "feed: -> A + B\nr: A + 1e-40 B -> C\ns: 1e-40 A + B -> C\nout: C ->"
    with pytest.raises(explorer.StateError, match=r"coefficient of . in the balance of ., -1e-40"):
        solved(load(tmp_path, text), maximize="out", bounds={"feed": (0, 1)})


@pytest.mark.parametrize("seed", range(8))
def test_constraints_of_a_cobrapy_model_hold(seed):
    model = random_model(seed)
    r, spare = model.reactions, model.problem.Variable("spare", lb=-1, ub=2)
    cap = r.growth.flux_expression + 2 * r.r1.flux_expression - spare
    model.add_cons_vars([spare, model.problem.Constraint(cap, ub=5, name="cap")])
    model.constraints.m6.ub, model.constraints.m6.lb = 1, 1
    model.objective_direction = "max" if seed % 4 else "min"
    r.growth.lower_bound = 0.5
    network = explorer.from_cobra(model)
    assert network.warnings == ()
    assert solved(network)[0][0].objective == pytest.approx(model.slim_optimize())


def test_a_constraint_can_leave_one_steady_state(tmp_path):
    fork = load(tmp_path, "feed: -> A\nx: A -> X\ny: A -> Y\n@external X Y")
    ratio = Constraint("ratio", {"x": 1, "y": -2}, 0, 0)
    assert solved(replace(fork, constraints=(ratio,)))[0][0].fluxes == {"feed": 3, "x": 2, "y": 1}
    capped = replace(fork, constraints=(ratio, Constraint("cap", {"x": 1, "y": 1}, -math.inf, 1.5)))
    assert solved(capped)[0][0].fluxes == {"feed": 1.5, "x": 1, "y": 0.5}


def test_the_solver_runs_between_other_uses_of_highs():
    def theirs():
        other = highspy.Highs()
        other.setOptionValue("output_flag", False)
        other.setOptionValue("threads", 2)
        other.addVar(0, 1)
        return other.run().name

    def ours():
        return Program([-1], [(0, 5)], [({0: 1}, 0, 3)]).solve()

    try:
        assert (ours().values, theirs(), ours().values, theirs()) == ([3], "kOk", [3], "kOk")
    finally:
        highspy.Highs.resetGlobalScheduler(True)
