"""CTI, Antimony and SBML's comp package, which are read as the YAML or the flat SBML that says the same."""

import sys

import cantera
import numpy
import pytest
from cantera import cti2yaml

from explorer.formats.read import read
from tests.formats import samples
from tests.formats.files import chemistry, columns, equations, externals, load, refusal, write
from tests.mechanisms.small_files import ANTIMONY, COMP, CTI
from tests.support import shared


def rates(text):
    gas = cantera.Solution(yaml=text, transport_model=None)
    gas.TPX = 1200, 2e5, numpy.arange(1, gas.n_species + 1)
    return [*gas.forward_rates_of_progress, *gas.reverse_rates_of_progress]


@pytest.mark.filterwarnings("ignore")
def test_cti_has_the_rates_that_canteras_converter_gives(tmp_path):
    cti2yaml.convert(text=CTI, output_name=tmp_path / "theirs.yaml")
    ours, theirs = load(tmp_path, CTI), read(tmp_path / "theirs.yaml")
    assert (equations(ours), chemistry(ours)) == (equations(theirs), chemistry(theirs))
    assert rates(ours.document.text) == pytest.approx(rates(theirs.document.text), rel=1e-12)


@pytest.mark.filterwarnings("ignore")
def test_a_published_cti_file_is_its_yaml():
    ours, theirs = (read(shared(f"networks/combustion/A2skeletal.{kind}")) for kind in ("cti", "yaml"))
    assert (columns(ours), chemistry(ours)) == (columns(theirs), chemistry(theirs))
    assert rates(ours.document.text) == pytest.approx(rates(theirs.document.text), rel=1e-6)


def test_cti_takes_a_dictionary_of_atoms(tmp_path):
    text = "ideal_gas(name='g', species='A B', reactions='all')\nreaction('2 A => B', [1, 0, 0])\n"
    text += "species('A', atoms={'N': 1, 'O': 2})\nspecies('B', atoms='N:2 O:4')\n"
    assert [str(m.formula) for m in load(tmp_path, text).molecules] == ["NO2", "N2O4"]


def test_cti_picks_reactions_and_draws_on_other_files(tmp_path):
    assert list(load(tmp_path, CTI.replace("'all'", "'la*'")).reaction) == ["last"]
    phase = "ideal_gas(name='h', species='gri30: H H2', reactions='gri30: all',"
    phase += " options='skip_undeclared_species')"
    assert {r.net["H2"] for r in load(tmp_path, phase).reactions} == {1}


def test_cantera_is_simulated_away_from_its_folder_and_never_with_extensions(tmp_path):
    base = write(tmp_path, samples.CANTERA, "base.yaml")
    text = "phases:\n- {name: g, kinetics: gas, species: [{base.yaml/species: all}],"
    text += " reactions: [base.yaml/reactions]}\n"
    assert f"{base.resolve().as_posix()}/species" in load(tmp_path, text).document.text
    assert load(tmp_path, text + "extensions: [{type: python, name: mine}]\n").document is None


@pytest.mark.parametrize(
    "code", ["open('ran', 'w')", "import os", "species(name=open('ran', 'w').name)", "for x in 'ab': pass"]
)
def test_cti_is_never_run(tmp_path, monkeypatch, code):
    monkeypatch.chdir(tmp_path)
    message = refusal(tmp_path, f"{CTI}{code}\n")
    assert "line 16" in message and "never run" in message and not (tmp_path / "ran").exists()


def test_antimony(tmp_path):
    network = load(tmp_path, ANTIMONY)
    assert equations(network) == {"feed": "X <-> A", "first_J": "A -> 2 B"}
    assert (externals(network), network.document.language, network.warnings) == (["X"], "sbml", ())


def test_antimony_is_the_sbml_that_it_was_made_from():
    ours = read(shared("networks/kinetic/antimony_BIOMD0000000009.txt"))
    assert columns(ours) == columns(read(shared("networks/kinetic/BIOMD0000000009_Huang1996_MAPK.xml")))


def test_antimony_imports(tmp_path):
    part, _, rest = ANTIMONY.partition("model *")
    write(tmp_path, part, "part.ant")
    assert len(load(tmp_path, f'import "part.ant"\nmodel *{rest}').reactions) == 2
    assert "line 1: '../x' lies outside" in refusal(tmp_path, f'import "../x"\n{ANTIMONY}')
    assert "in a loop" in refusal(tmp_path, f'import "network.dat"\n{ANTIMONY}')


def external(source):
    definition = f'<comp:externalModelDefinition comp:id="part" comp:source="{source}"/>'
    head = COMP.partition("<comp:listOfModelDefinitions>")[0]
    tag = "comp:listOfExternalModelDefinitions"
    return f"{head}<{tag}>{definition}</{tag}></sbml>"


def test_comp(tmp_path):
    network = load(tmp_path, COMP)
    assert equations(network) == {"one__cut": "one__A -> 2 one__B"}
    assert chemistry(network)["one__A"][0] == "N2O4"
    write(tmp_path, COMP.replace('"part"', '"inner"'), "part.xml")
    assert list(load(tmp_path, external("part.xml")).reaction) == ["one__one__cut"]
    replaced = read(shared("networks/kinetic/suite_01166-sbml-l3v1.xml"))
    assert equations(replaced) == {"J0": "S + E <-> ES", "J1": "ES <-> E + D"}


DOUBLING = "model m0()\na -> b; 1\nend\n" + "".join(
    f"model m{i + 1}()\nx: m{i}(); y: m{i}()\nend\n" for i in range(30)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ANTIMONY.replace("2 p;", "2 p + ;"), "network.dat, line 3: "),
        (ANTIMONY.replace("k*s", "(" * 500 + "k" + ")" * 500), "nested deeper"),
        (DOUBLING, "more than the limit"),
        (external("../part.xml"), "lies outside"),
        (external("https://example.org/part.xml"), "lies outside"),
        (external("network.dat"), "in a loop"),
        (COMP.replace('modelRef="part"', 'modelRef="whole"'), "'whole' is its own submodel"),
        (COMP.replace('modelRef="part"', 'modelRef="absent"'), "absent"),
        (CTI.replace("species('H2',", "species('H2',,"), "line 6"),
    ],
    ids=range(9),
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


@pytest.mark.parametrize(("library", "text"), [("antimony", ANTIMONY), ("libsbml", COMP)], ids="ab")
def test_without_the_extra(tmp_path, monkeypatch, library, text):
    monkeypatch.setitem(sys.modules, library, None)
    assert "pip install 'reacton-explorer[kinetics]'" in refusal(tmp_path, text)
