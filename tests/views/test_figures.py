"""What the figures show, read back from their SVG."""

from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import InputError, NotFoundError, draw
from explorer.model.flow import Crossing, Flow, FlowGraph
from explorer.model.network import Molecule, Network, Reaction
from explorer.views.figures import svg
from explorer.views.figures.flow import FlowSubject, flow_figure
from explorer.views.figures.gathering import Gathering
from tests.views.samples import HOSTILE, SVG, core, example, hostile, marks, real, texts, tip


def flows(figure, kind):
    return {tip(mark).split("\n")[0]: float(mark.get("data-flow")) for mark in marks(figure, kind)}


def test_the_toy_is_the_papers_picture():
    figure = draw(example("toy"))
    assert figure.kind == "system"
    colours = defaultdict(set)
    for line in marks(figure, "linear", "cycle"):
        colours[line.get("data-path").split("-")[0]].add(line.findall(f"{SVG}path")[1].get("stroke"))
    assert sorted(map(len, colours.values())) == [1, 1, 1]
    assert len(set.union(*colours.values())) == 3
    assert len(marks(figure, "linear")) == 3
    assert ["autocatalytic" in tip(cycle) for cycle in marks(figure, "cycle")] == [True]
    dots = {tip(mark)[:2]: len(mark.findall(f"{SVG}circle")) for mark in marks(figure, "coupling")}
    assert dots == {"R1": 3, "R2": 4, "R3": 2}
    # The two CH2O that pass X2 are in two molecules, so nothing links them there.
    bars = {mark.get("data-molecule"): len(mark.findall(f"{SVG}path")) for mark in marks(figure, "molecule")}
    assert bars == {"X1": 1, "X2": 2, "X3": 1, "X4": 1, "X5": 1, "X6": 1}


def test_the_carbon_of_ecoli37_has_every_path():
    result = example("ecoli37")
    figure = draw(result, reacton="carbon")
    assert figure == draw(result)
    drawn = {mark.get("data-path") for mark in marks(figure, "linear", "cycle")}
    assert drawn == {path.id for path in result.paths_of("carbon")}
    assert sum(flows(figure, "linear").values()) == 6
    assert {"R1", "R12", "R15", "R16", "glucose", "CO2"} <= set(texts(figure))


def test_a_crowded_system_says_how_many_paths_it_leaves_out():
    figure = draw(core(), reacton="carbon", figure="system")
    drawn, every = len(marks(figure, "linear", "cycle")), len(core().paths_of("carbon"))
    assert f"Only {drawn} of the {every} paths" in figure.caption


@pytest.mark.parametrize("threshold", [None, 0, 0.02, 0.2, 1])
def test_the_exits_of_a_trace_add_up_at_any_threshold(threshold):
    figure = draw(core(), reacton="carbon", sources="glucose", threshold=threshold)
    assert sum(flows(figure, "entry").values()) == pytest.approx(60)
    assert sum(flows(figure, "exit").values()) == pytest.approx(60)
    assert [n for name, n in flows(figure, "exit").items() if "co2" in name] == [
        pytest.approx(22.81, abs=0.01)
    ]


def test_carriers_are_set_aside_and_a_pool_shows_its_cycles():
    assert not {"nad_c", "nadh_c", "coa_c"} & set(draw(core(), reacton="carbon", threshold=0.01).molecules)
    assert set(draw(example("ecoli37"), reacton="NADH", figure="flow").molecules) == {"NAD", "NADH"}


def test_traces_to_a_target_and_backwards_agree_with_the_trace():
    onward = draw(core(), reacton="carbon", sources="glucose", targets="co2")
    assert list(flows(onward, "exit").values()) == [
        pytest.approx(core().trace("C", "glucose", "co2").reached)
    ]
    back = draw(core(), reacton="nitrogen", sources="gln__L_c", backward=True)
    assert sum(flows(back, "entry").values()) == pytest.approx(
        core().trace("N", "gln__L_c", backward=True).flow
    )
    assert "to L-Glutamine" in back.title


walks = st.lists(
    st.tuples(
        st.lists(st.sampled_from("ABCDEFGHI"), min_size=2, max_size=6, unique=True),
        st.sampled_from([1, 2, 7, 30, 100]),
        st.booleans(),
    ),
    min_size=1,
    max_size=8,
)


@given(walks, st.sampled_from([0, 0.02, 0.1, 0.4, 1]))
def test_ribbons_are_in_proportion_and_what_arrives_at_a_height_leaves_it(walks, threshold):
    steps, entries, exits = [], [], []
    for way, flow, closed in walks:
        steps += [
            Flow(a, b, "R", flow, "forced") for a, b in zip(way, way[1:] + way[: int(closed)], strict=False)
        ]
        entries += [] if closed else [Crossing(way[0], None, flow)]
        exits += [] if closed else [Crossing(way[-1], None, flow)]
    graph = FlowGraph("C", tuple(steps), tuple(entries), tuple(exits))
    network = Network("n", tuple(Molecule(m, m) for m in "ABCDEFGHI"), (Reaction("R", "R", {}, {}),))
    figure = flow_figure(network, FlowSubject(graph, "", ""), Gathering(graph), threshold)

    gained, widths = Counter(), []
    for mark in marks(figure, "ribbon", "small"):
        flow, curve = float(mark.get("data-flow")), mark.find(f"{SVG}path")
        gained[float(curve.get("d").split()[1].split("V")[0])] -= flow
        gained[float(curve.get("d").split("V")[-1])] += flow
        widths.append((flow, float(curve.get("stroke-width"))))
    scale = max(widths)[1] / max(widths)[0] if widths else 0
    assert all(width == pytest.approx(max(flow * scale, 0.6), abs=0.01) for flow, width in widths)
    for mark in marks(figure, "entry", "exit"):
        bar = mark.find(f"{SVG}rect")
        height = min(gained, key=lambda y: abs(y - float(bar.get("y")) - 4))
        gained[height] += float(mark.get("data-flow")) * (1 if mark.get("data-kind") == "entry" else -1)
    assert list(gained.values()) == pytest.approx([0] * len(gained), abs=1e-6)
    for kind in ("entry", "exit"):
        assert sum(flows(figure, kind).values()) == pytest.approx(sum(way.flow for way in entries))


def test_the_chart_gives_the_counts_of_each_molecule():
    figure = draw(example("toy"), figure="composition")
    rows = {mark.get("data-molecule"): tip(mark).split("\n")[1] for mark in marks(figure, "molecule")}
    name = {str(reacton.formula): reacton.name for reacton in example("toy").reactons}
    assert len(rows) == 6
    assert set(rows["X3"].split(" + ")) == {f"2 × {name['CH2O']}", f"1 × {name['H2']}"}
    holders = draw(example("ecoli37"), reacton="carbon", figure="composition").molecules
    assert len(holders) == 16
    assert set(draw(example("toy", fluxes=False, only="C")).molecules) == {"X1", "X2", "X3", "X6"}


def test_a_large_chart_groups_molecules_by_the_reactons_that_they_hold():
    result = real("astrochemistry/rate22_final.rates.gz")
    figure = draw(result)
    assert figure.kind == "composition"
    held = {m: frozenset(r.id for r in result.reactons if m in r.counts) for m in result.network.molecule}
    sizes = Counter(held.values())
    rows = marks(figure, "molecule")
    assert 20 < len(rows) <= 60
    for row in rows:
        assert int(row.findall(f"{SVG}text")[-1].text) == sizes[held[row.get("data-molecule")]]
    assert f"cover {len(figure.molecules):,} of" in figure.caption


def test_with_no_state_arrows_follow_the_directions_that_reactions_allow():
    result = example("ecoli37", fluxes=False)
    figure = draw(result, reacton="carbon")
    lines = {line for mark in marks(figure, "arrow") for line in tip(mark).split("\n")}
    assert {"glucose → G6P", "G6P → F6P", "F6P → G6P"} <= lines
    assert "G6P → glucose" not in lines
    assert "no flux" in figure.caption
    assert {"GLC", "CO2"} <= set(draw(result, reacton="carbon", sources="glucose", targets="CO2").molecules)


def test_a_large_structure_says_that_it_shows_a_part():
    figure = draw(real("combustion/gri30.yaml"), reacton="carbon")
    assert {"CH4", "CH3", "CO", "CO2"} <= set(figure.molecules)
    assert f"these are the {len(figure.molecules)} " in figure.caption


@pytest.mark.parametrize("kind", ["system", "flow", "structure", "composition"])
def test_names_stay_text(kind):
    figure = draw(hostile(), reacton="carbon", figure=kind)
    assert {mark.get("data-molecule") for mark in marks(figure, "molecule")} == set(HOSTILE)
    assert all(any(text.startswith(name) for text in texts(figure)) for name in HOSTILE[:4])
    assert not any(tag in figure.svg for tag in ("<b>", "<i>", "<img", "</script", "<!--"))
    unwritable = draw(hostile(("a\x01b", "c\ufffed", "e\u202ef")), reacton="carbon", figure=kind)
    assert any(text.startswith(r"a\x01b") for text in texts(unwritable))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"figure": "pie"}, "no figure 'pie'"),
        ({"threshold": 5}, "share from 0 to 1"),
        ({"threshold": float("nan")}, "share from 0 to 1"),
        ({"threshold": 0.1, "figure": "system"}, "has no threshold"),
        ({"targets": "CO2"}, "molecule to trace from"),
        ({"sources": "GLC", "figure": "composition"}, "not a trace"),
        ({"reacton": ["carbon", "oxygen"], "figure": "flow"}, "one reacton"),
        ({"reacton": "carbon", "sources": "CO2", "targets": "GLC"}, "No carbon flows between"),
    ],
)
def test_a_request_that_cannot_be_met_names_the_cause(options, message):
    with pytest.raises(InputError, match=message):
        draw(example("ecoli37"), **options)


def test_a_miss_and_a_missing_state_name_the_way_out():
    with pytest.raises(NotFoundError, match="Near names: carbon"):
        draw(example("ecoli37"), reacton="carbin")
    with pytest.raises(InputError, match=r"needs a steady state.*`fluxes`"):
        draw(example("ecoli37", fluxes=False), figure="flow")


@pytest.mark.parametrize(
    "sight",
    [  # Machado, Oliveira and Fernandes, IEEE Trans. Vis. Comput. Graph. 15:1291 (2009), at full severity
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ],
    ids=["protanopia", "deuteranopia", "tritanopia"],
)
def test_colours_stay_apart_for_colour_blind_readers(sight):
    def lab(colour):
        rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
        seen = np.clip(sight @ np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92), 0, 1)
        to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
        x, y, z = np.cbrt(to_xyz @ seen / to_xyz.sum(axis=1))
        return np.array([116 * y, 500 * (x - y), 200 * (y - z)])

    assert min(np.linalg.norm(lab(a) - lab(b)) for a, b in combinations((*svg.COLOURS, svg.WHITE), 2)) > 15
