"""Routes with no state."""

import explorer
from tests.flows.networks import decomposed, model

WEB = "a: A -> B\nb: B -> D\nc: A -> C\nd: C -> E\ne: D <-> E\nf: F -> A\ng: A -> B\n@external D"


def test_routes_are_the_shortest_and_follow_the_arrows():
    web = decomposed(WEB, fluxes=False)
    trace = web.trace("S1", "A", "D")
    assert sorted(route.reactions for route in trace.routes[:2]) == [("a", "b"), ("g", "b")]
    assert trace.routes[2] == (None, None, ("A", "C", "E", "D"), ("c", "d", "e"))
    assert (trace.flow, trace.fates) == (None, ())
    assert "carry no flux" in trace.notes[0]
    assert "no structural route" in web.trace("S1", "A", "F").notes[0]
    assert web.trace("S1", "B", "F", backward=True, routes=1).routes[0].molecules == ("F", "A", "B")
    assert [route.molecules[-1] for route in web.trace("S1", "A").routes] == ["D"]


def test_routes_keep_out_of_cofactors():
    trace = model("e_coli_core.xml.gz", fluxes=False).trace("carbon", "accoa_c", "succ_c", routes=5)
    assert len(trace.routes) == 5
    assert not any("coa_c" in route.molecules for route in trace.routes)


def test_ecoli37_without_a_state():
    trace = explorer.decompose(explorer.example("ecoli37"), fluxes=False).trace("carbon", "glucose")
    assert (trace.routes[0].molecules[0], trace.routes[0].reactions[-1]) == ("GLC", "R12")
    assert "inferred from likeness in R1" in trace.notes[1]
