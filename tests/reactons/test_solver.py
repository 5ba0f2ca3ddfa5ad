"""The wrapper round HiGHS."""

import _thread
import math
import random
import threading

import pytest

from explorer.algebra.solver import Program


def test_a_program_can_be_changed_and_solved_again():
    program = Program([1], [(0, math.inf)], [({0: 2}, 3, math.inf)], integers=[0])
    assert program.solve().values == [2]
    program.add_rows([({0: 1}, -math.inf, 1)])
    assert program.solve().status == "infeasible"
    program.drop_last_row()
    program.set_costs({0: -1})
    assert program.solve().status == "unbounded"
    program.set_bounds([0], 0, 5.5)
    assert program.solve().objective == -5


def test_ctrl_c_stops_a_solver_and_reaches_the_caller(capfd):
    rng = random.Random(0)
    weights = [{i: rng.randrange(100) for i in range(70)} for _ in range(8)]
    halves = [(row, sum(row.values()) // 2, sum(row.values()) // 2) for row in weights]
    market_split = Program([0] * 70, [(0, 1)] * 70, halves, range(70))  # would run for days
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        market_split.solve()
    assert capfd.readouterr().out == ""
    assert Program([1], [(2, 3)], []).solve().values == [2]


@pytest.mark.parametrize("size", [1e-13, 1e-30, 1e15, 1e40])
def test_a_row_that_highs_would_drop_or_reject_holds(size):
    assert Program([-1], [(0, 10)], [({0: size}, -math.inf, 4 * size)]).solve().values == pytest.approx([4])


def test_a_program_is_never_solved_in_part():
    program = Program([-1, 0], [(0, 10), (0, 1)], [({0: 1e-20, 1: 1e20}, -math.inf, 0)])
    assert program.solve().status == "stopped"
    program.drop_last_row()
    assert program.solve().objective == -10
    assert Program([1], [(1e21, 1e21)], []).solve().status == "stopped"
    assert Program([1e21], [(0, 1)], []).solve().status == "stopped"
    assert Program([1], [(0, 1)], [({0: 10**400}, 0, 1)]).solve().status == "stopped"
    with pytest.raises(ValueError, match="presolv"):
        Program([1], [(0, 1)], [], presolv="off")


def test_infeasible_is_told_from_unbounded():
    rows = [({0: 2, 1: -2}, 1, 1)]
    assert Program([0, 0, -1], [(0, 9), (0, 9), (0, math.inf)], rows, [0, 1]).solve().status == "infeasible"
    assert Program([], [], [({}, 1, 2)]).solve().status == "infeasible"
