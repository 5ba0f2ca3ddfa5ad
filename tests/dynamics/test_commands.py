"""`reactons pathways` and `reactons cores` on files."""

import json

import pytest
from lxml import etree

from tests.dynamics.cases import on_file
from tests.support import reactons_here


def answer(*arguments):
    run = reactons_here(*arguments, "--json")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def test_the_json_of_pathways():
    found = answer("pathways", *on_file("ozone_coupled"), "--loss", "O3,O", "--inner", "Cl,ClO,NO,NO2")
    assert (found["total"], found["unexplained"]) == (pytest.approx(100), 0)
    assert found["inner"] == ["Cl", "ClO", "NO", "NO2"]
    last = found["pathways"][-1]
    assert (last["reactions"], last["net"]) == (
        {"cl1": 1, "cross": 1, "no2": 1},
        {"O": -1, "O3": -1, "O2": 2},
    )
    assert (last["rate"], last["share"]) == pytest.approx((4, 0.08))


def test_the_json_of_cores():
    found = answer("cores", *on_file("frank"), "--no-flux")
    first = {"id": "core1", "molecules": ["D"], "reactions": ["right"], "net": {"A": -1, "D": 1}}
    assert (first | {"rate": None, "gain": None}).items() <= found["cores"][0].items()
    assert found["complete"] is True
    assert found["relations"][1] == {"a": "core1", "b": "core2", "kind": "destroy", "through": ["both"]}


@pytest.mark.parametrize(
    ("command", "name", "options", "cause"),
    [
        ("cores", "frank", ["--food", "A,sugar"], "No molecule is called 'sugar'"),
        ("cores", "frank", ["--size", "0"], "--size"),
        ("cores", "frank", ["--plot", "cores.png"], "as SVG"),
        ("pathways", "ozone", ["--loss", "O3", "--inner", "Cl,BrO"], "No molecule is called 'BrO'"),
        ("pathways", "ozone", ["--loss", "O3", "--inner", "O3,O"], "O3 cannot be --inner too"),
        ("pathways", "ozone", ["--loss", "O3", "--production", "O"], "and not both"),
        ("pathways", "ozone", [], "Give either --loss or --production"),
        ("pathways", "formose", ["--loss", "C1"], "Pathways need a state"),
    ],
)
def test_bad_input_is_told_its_cause(command, name, options, cause):
    run = reactons_here(command, *on_file(name), *options)
    assert (run.returncode, run.stdout) == (2, "")
    assert cause in run.stderr


def test_a_molecule_that_has_no_loss_gets_a_sentence():
    run = reactons_here("pathways", *on_file("water_cloud"), "--loss", "H2O")
    assert (run.returncode, run.stdout) == (0, "H2O has no loss in this state.\n")


def test_the_summary_gives_a_proof_once_however_many_reactons_go_round():
    out = reactons_here("decompose", "example:toy").stdout
    assert out.count("Net reaction of") == 1
    assert "Net reaction of S3-cycle1: 5 X1 + 4 X4 -> X2 + X3 + 4 X5 + X6" in out


def test_catalysts_that_are_in_no_equation_are_said_to_be_left_out(tmp_path):
    (tmp_path / "raf.crs").write_text("r1: a + b [ab] -> ab\nFood: a, b\n")
    found = answer("cores", "--file", tmp_path / "raf.crs")
    assert found["cores"] == []
    assert "not the file's catalysts" in found["notes"][0]


def test_states_stand_side_by_side(tmp_path):
    (tmp_path / "grow.txt").write_text(
        "grow: A + X -> 2 X ; k=1\ndie: X -> B ; k=1\n@initial A 3\n@initial X 0.1"
    )
    asked = ["--file", tmp_path / "grow.txt", "--time", "0:6:3", "--states", "*"]
    gains = [one["cores"][0]["gain"] for one in answer("cores", *asked)]
    assert gains[0] > 1 > gains[1] > gains[2]
    assert "Gains" in reactons_here("cores", *asked).stdout
    assert "Shares of the pathways" in reactons_here("pathways", *asked, "--loss", "A").stdout


@pytest.mark.parametrize(
    ("command", "options", "kind"), [("cores", [], "core"), ("pathways", ["--loss", "A"], "pathway")]
)
def test_a_picture_keeps_a_name_as_text(tmp_path, command, options, kind):
    (tmp_path / "odd.txt").write_text("one: A + <b>&x -> 2 <b>&x\ntwo: A + Y -> 2 Y")
    (tmp_path / "odd.csv").write_text("reaction,flux\none,2\ntwo,1")
    file = ["--file", tmp_path / "odd.txt", "--flux", tmp_path / "odd.csv"]
    assert reactons_here(command, *file, *options, "--plot", tmp_path / "out.svg").returncode == 0
    picture = etree.parse(tmp_path / "out.svg")
    assert len(picture.xpath(f"//*[@data-kind='{kind}']")) == 2
    assert "<b>&x" in "".join(picture.getroot().itertext())
