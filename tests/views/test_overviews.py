"""A trace's shares in its figure, the Sankey overview, and Escher's maps and reaction data."""

import json
from functools import cache

import pytest

import explorer
from explorer import InputError, draw
from tests.support import reactons, shared
from tests.views.samples import HOSTILE, SVG, core, example, hostile, marks, texts, tip

MAP = "networks/metabolic/iJO1366_central.escher.json"


@cache
def central():
    return example("central", only=("C", "O"))


def amounts(figure, kind):
    return [float(mark.get("data-flow")) for mark in marks(figure, kind)]


def small_map(folder, reaction, used, made):
    def molecule(key, y):
        return {"node_type": "metabolite", "bigg_id": key, "x": 0, "y": y, "label_x": 20, "label_y": y}

    nodes = {
        "1": molecule(used, 0),
        "2": {"node_type": "midmarker", "x": 0, "y": 99},
        "3": molecule(made, 200),
    }
    segments = {key: {"from_node_id": key, "to_node_id": "2", "b1": None, "b2": None} for key in "13"}
    line = {"bigg_id": reaction, "label_x": 20, "label_y": 99, "segments": segments}
    (folder / "map.json").write_text(json.dumps([{}, {"nodes": nodes, "reactions": {"9": line}}]))
    return folder / "map.json"


def test_a_branch_that_the_split_hides_is_drawn_with_its_share(tmp_path):
    (tmp_path / "n.txt").write_text(
        "i: -> F\na: F -> P\nb: F -> M\nc: M -> P\nx: P -> X\ny: P -> Y\nX ->\nY ->"
    )
    fluxes = {"i": 10, "a": 6, "b": 4, "c": 4, "x": 6, "y": 4, "R7": 6, "R8": 4}
    figure = draw(
        explorer.decompose(explorer.read(tmp_path / "n.txt"), fluxes=fluxes), sources="F", targets="X"
    )
    passed = {mark.get("data-molecule"): float(mark.get("data-passed")) for mark in marks(figure, "molecule")}
    assert passed == pytest.approx({"F": 1, "M": 0.4, "P": 1, "X": 1})
    assert texts(figure)[-4:] == ["60.0%", "F → P → X", "40.0%", "F → M → P → X"]


def test_what_enters_a_solvent_does_not_leave_it_again():
    figure, trace = draw(central(), None, "O", sources="water", threshold=0), central().trace("O", "water")
    water = [
        float(m.get("data-flow")) for m in marks(figure, "molecule") if m.get("data-molecule") == "h2o_e"
    ]
    returned = sum(fate.flow for fate in trace.fates if fate.molecule == "h2o_e")
    assert sorted(water) == pytest.approx([returned, trace.flow])
    assert any("a solvent" in text for text in texts(figure))


@pytest.mark.parametrize(
    "ask",
    [
        {"reacton": "C", "sources": "glucose"},
        {"reacton": "C", "sources": "glucose", "targets": "acetate"},
        {"reacton": "C", "sources": "co2_e", "backward": True},
        {"reacton": "O", "sources": "water"},
    ],
)
@pytest.mark.parametrize("result", [central, lambda: example("central", only=("C", "O"), maximize="ATPM")])
def test_an_overview_loses_nothing(result, ask):
    trace = result().trace(ask["reacton"], ask["sources"], ask.get("targets", ()), backward="backward" in ask)
    figure = draw(result(), figure="sankey", **ask)
    assert sum(amounts(figure, "entry")) == pytest.approx(trace.reached)
    assert sum(amounts(figure, "exit")) == pytest.approx(trace.reached)


def test_an_overview_goes_by_subsystem_or_else_by_branch_point():
    figure = draw(central(), sources="glucose", figure="sankey", threshold=0)
    ribbons = {tip(m).partition(":")[0]: float(m.get("data-flow")) for m in marks(figure, "ribbon")}
    flux = central().state.fluxes
    assert ribbons["Fermentation → Acetate out"] == pytest.approx(2 * flux["EX_ac_e"])
    assert not any("Transport" in name for name in ribbons)
    plain = draw(example("ecoli37"), None, "C", sources="glucose", figure="sankey")
    assert {"PYR", "ICIT"} <= set(plain.molecules) and "2PG" not in plain.molecules


def test_reaction_data_is_carbon_times_flux_with_its_sign(tmp_path):
    draw(core(), tmp_path / "data.json", "C", sources="glucose")
    data, flux = json.loads((tmp_path / "data.json").read_text()), core().state.fluxes
    for key, carbons in {"EX_glc__D_e": 6, "PGI": 6, "PGK": 3, "PDH": 3, "EX_co2_e": 1}.items():
        assert data[key] == pytest.approx(carbons * flux[key])
    assert data["PGK"] < 0 and "ATPS4r" not in data


def test_a_map_says_what_share_it_lacks(tmp_path):
    draw(core(), tmp_path / "data.json", "C", sources="glucose")
    data = {key: abs(n) for key, n in json.loads((tmp_path / "data.json").read_text()).items()}
    held = {line["bigg_id"] for line in json.loads(shared(MAP).read_text())[1]["reactions"].values()}
    figure = draw(core(), None, "C", sources="glucose", map=shared(MAP))
    assert figure.unmapped == pytest.approx(sum(data[key] for key in data.keys() - held) / sum(data.values()))
    assert f"does not hold {figure.unmapped:.1%}" in figure.caption
    drawn = {mark.get("data-reaction"): float(mark.get("data-flow")) for mark in marks(figure, "reaction")}
    assert drawn == pytest.approx({key: data[key] for key in data.keys() & held})
    assert "nad_c" not in figure.molecules and "pyr_c" in figure.molecules


def test_the_command_draws_on_a_map_and_spares_it(tmp_path):
    chart = small_map(tmp_path, "R_R2", "G6P", "F6P")
    asked = ("draw", "example:ecoli37", "--from", "glucose", "--map", chart, "--json", "-o")
    assert 0.9 < json.loads(reactons(*asked, tmp_path / "a.svg").stdout)["unmapped"] < 1
    refused = reactons(*asked, chart)
    assert refused.returncode == 2 and "one of the files to read" in refused.stderr


def test_text_on_a_map_stays_text(tmp_path):
    reaction = hostile().network.reactions[1]
    figure = draw(hostile(), None, "C", map=small_map(tmp_path, reaction.id, *HOSTILE[:2]))
    (line,) = marks(figure, "reaction")
    assert line.get("data-reaction") == reaction.id and len(line.findall(f"{SVG}path")) == 2
    assert HOSTILE[0] in texts(figure)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<svg/>", "not JSON"),
        ('{"PGI": 1}', "no nodes and reactions"),
        ('[{}, {"nodes": {"4": {"x": 1}}, "reactions": {}}]', "node 4: 'y' is missing"),
        ('[{}, {"nodes": {"4": {"x": NaN, "y": 1}}, "reactions": {}}]', "node 4: a value"),
        ('[{}, {"nodes": {}, "reactions": {"7": []}}]', "reaction 7: a value"),
        ('[{}, {"nodes": {}, "reactions": {}}]', "has no reaction of ecoli37"),
    ],
)
def test_a_wrong_map_is_refused_with_the_place(tmp_path, text, message):
    (tmp_path / "map.json").write_text(text)
    with pytest.raises(InputError, match=message):
        draw(example("ecoli37"), map=tmp_path / "map.json")
