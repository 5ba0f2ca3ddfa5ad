"""Genes and subsystems in the graph. Their queries walk the flow, and are checked by solving for it."""

from collections import Counter

import numpy as np
import pytest

import explorer
from tests.graph.stored import ask


@pytest.fixture(scope="module")
def central(examples):
    return explorer.decompose(explorer.example("central"))


def carried(graph, source, target):
    """The flow through each reaction on the way from source to target, for one unit of the source."""
    leaving = Counter()
    for molecule, flow in [
        *((f.source, f.flow) for f in graph.flows),
        *((c.molecule, c.flow) for c in graph.exits),
    ]:
        leaving[molecule] += flow
    place = {molecule: i for i, molecule in enumerate(leaving)}
    flows = [
        (f.reaction, place[f.source], place[f.target], f.flow / leaving[f.source])
        for f in graph.flows
        if f.source != target
    ]
    steps = np.zeros((len(place), len(place)))
    for _, i, j, share in flows:
        steps[i, j] += share
    visits = np.linalg.inv(np.eye(len(place)) - steps)
    through = Counter()
    for reaction, i, j, share in flows:
        through[reaction] += visits[place[source], i] * share * visits[j, place[target]]
    return through


@pytest.mark.parametrize(
    ("source", "target"), [("glc__D_e", "ac_e"), ("glc__D_e", "akg_c"), ("pyr_c", "co2_e")]
)
def test_the_genes_that_carry_carbon(db, central, source, target):
    rows = ask(db, "genes", network="central", reacton="C", source=source, target=target, limit=1000)
    trace = central.trace("C", source, target)
    expected = {r: n * trace.flow for r, n in carried(central.flows["C"], source, target).items() if n > 1e-9}
    assert {row["reaction"]: row["flow"] for row in rows} == pytest.approx(expected, rel=1e-5)
    assert rows[0]["flow"] / rows[0]["share"] == pytest.approx(trace.reached)
    needed = {row["gene"]: row["needed"] for row in rows}
    assert source == "pyr_c" or (needed["gapA"], needed["pfkA"]) == (True, False)


@pytest.mark.parametrize(
    ("reacton", "source", "target"),
    [("C", "glucose", None), ("C", "glucose", "acetate"), ("O", "water", "co2"), ("O", "o2_e", "water")],
)
def test_each_subsystem_hands_on_what_it_gets(db, central, reacton, source, target):
    rows = ask(db, "subsystems", network="central", reacton=reacton, source=source, target=target, limit=1000)
    gained = Counter()
    for row in rows:
        gained[row["to"]] += row["flow"]
        gained[row["from"]] -= row["flow"]
    reached = central.trace(reacton, source, target or ()).reached
    ends = {"(source)": -reached, "(target)" if target else "(leaves)": reached}
    assert {name: flow for name, flow in gained.items() if abs(flow) > 1e-5} == pytest.approx(ends)
