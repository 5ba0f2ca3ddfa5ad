"""COMBINE archives, long and cut XML, and METATOOL's repeats."""

import zipfile
from io import BytesIO

import pytest

from tests.formats.files import equations, externals, load, refusal


def model(id, filler="", n="1"):
    return (
        '<sbml xmlns="http://www.sbml.org/sbml/level2" level="2" version="1"><model>\n'
        f'<listOfSpecies><species id="A" compartment="c"/></listOfSpecies>{filler}<listOfReactions>\n'
        f'<reaction id="{id}">\n<listOfProducts><speciesReference species="A" stoichiometry="{n}"/>'
        "</listOfProducts></reaction></listOfReactions></model></sbml>"
    )


def archive(*entries):
    formats = {"xml": "sbml.level-2", "sedml": "sed-ml", "cellml": "cellml"}
    listed = "".join(
        f'<content location="./{name}" format="urn:x/{formats[name.partition(".")[2]]}" master="{master}"/>'
        for name, master in entries
    )
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w") as packed:
        packed.writestr("manifest.xml", f'<omexManifest xmlns="urn:x">{listed}</omexManifest>')
        packed.writestr("m/a.xml", model("a"))
        packed.writestr("m/b c.xml", model("b"))
        packed.writestr(
            "s/run.sedml", '<sedML><listOfModels><model source="../m/a.xml"/></listOfModels></sedML>'
        )
    return stream.getvalue()


@pytest.mark.parametrize(
    ("entries", "reaction"),
    [
        ([("m/b%20c.xml", "false")], "b"),
        ([("m/a.xml", "false"), ("m/b c.xml", "true")], "b"),
        ([("m/b c.xml", "false"), ("m/a.xml", "false"), ("s/run.sedml", "true")], "a"),
    ],
)
def test_the_manifest_names_the_model(tmp_path, entries, reaction):
    network = load(tmp_path, archive(*entries))
    assert list(network.reaction) == [reaction]
    assert any("main model" in warning for warning in network.warnings) == (len(entries) > 1)


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([("m/a.xml", "false"), ("m/b c.xml", "false")], "names 2 models"),
        ([("gone.xml", "true")], "'gone.xml', which the archive does not hold"),
        ([("x.cellml", "true")], "no SBML model, only: cellml"),
    ],
)
def test_a_manifest_that_settles_nothing(tmp_path, entries, message):
    assert message in refusal(tmp_path, archive(*entries))


def test_lines_past_65535_are_counted(tmp_path):
    filler = "<annotation><layout><a/><b/></layout></annotation><!-- <c/> -->" + "\n" * 70_000
    assert "line 70003: reaction r" in refusal(tmp_path, model("r", filler, "many"))


def test_a_cut_file_is_refused_after_any_number_of_namespace_errors(tmp_path):
    whole = model("r", "<annotation>" + "<x:y/>" * 500 + "</annotation>")
    assert list(load(tmp_path, whole).reaction) == ["r"]
    assert "cut short" in refusal(tmp_path, whole.partition("</listOfReactions>")[0])


def test_what_metatool_lists_twice(tmp_path):
    network = load(
        tmp_path,
        "-ENZREV\ns\n-ENZIRREV\ns t\n-METINT\nP Q\n-METEXT\nQ\n-CAT\ns : P = Q .\nt : = P .\nt : Q = .\n",
    )
    assert equations(network) == {"s": "P <-> Q", "t": "-> P", "t_2": "Q ->"}
    assert (externals(network), len(network.warnings)) == (["Q"], 3)
