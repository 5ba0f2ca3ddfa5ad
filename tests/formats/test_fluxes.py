"""Flux files."""

from fractions import Fraction

import pytest

from explorer.formats.equations.text import parse_text
from explorer.formats.read import read
from explorer.formats.tables.fluxes import read_fluxes
from explorer.model.errors import FormatError
from tests.formats.files import write
from tests.formats.writers import xlsx
from tests.support import shared

NETWORK = parse_text("PGI: A -> B\nEX_a(e): A <->")
FLUXES = {"PGI": Fraction(3, 2), "EX_a(e)": -2}


def fluxes(folder, content, network=NETWORK, **options):
    return read_fluxes(write(folder, content, "flux.dat"), network, **options)


@pytest.mark.parametrize(
    "content",
    [
        "reaction,flux\nPGI,1.5\nEX_a(e),-2\n",
        ",fluxes,reduced_costs\nPGI,1.5,0.0\nEX_a(e),-2.0,-0.1\n",
        ",0\nPGI,1.5\nEX_a(e),-2\n",
        ",id,v\n0,PGI,1.5\n1,EX_a(e),-2\n",
        "PGI 1.5\nEX_a(e)   -2\n",
        "PGI;1,5\nEX_a(e);-2\n",
        '"x"\n"PGI" 1.5\n"EX_a(e)" -2\n',
        "Run 3, aerobic,2024\n\n Flux (mmol/h) ;REACTION;Note\n1,500;PGI;a, b\n;;\n\u22122;\u00a0EX_a(e)\n",
        'reaction,flux\nPGI,"1,5"\n# checked\nEX_a(e),-2\n',
        "# reaction,flux\nR_PGI,3/2\nR_EX_a__40__e__41__,-2\n",
        "PGI,EX_a(e)\n1.5,-2\n",
        "id\tflux\rPGI\t1.5\rEX_a(e)\t-2".encode("utf-16"),
        '{"PGI": 1.5, "EX_a(e)": "-2"}',
        '[{"PGI": 1.5, "EX_a(e)": -2}, null]',
        '{"fluxes": {"PGI": 1.5, "EX_a(e)": -2}, "reduced_costs": {"PGI": 0}}',
        xlsx({"about": [["FBA"]], "result": [["ID", "Flux"], ["PGI", 1.5], ["EX_a(e)", -2]]}),
    ],
)
def test_layouts(tmp_path, content):
    assert fluxes(tmp_path, content) == (FLUXES, ())


def test_ids_that_are_numbers(tmp_path):
    network = parse_text("1: A -> B\n2: B -> C\n3: C -> D")
    assert fluxes(tmp_path, "flux,reaction\n3,1\n1,2\n2,3\n", network)[0] == {"1": 3, "2": 1, "3": 2}
    assert fluxes(tmp_path, "1,2\n2,2\n3,1\n", network)[0] == {"1": 2, "2": 2, "3": 1}


@pytest.mark.parametrize(
    "content", ["id,wild,mutant\nPGI,1,1.5\nEX_a(e),0,-2\n", '[{}, {"PGI": 1.5, "EX_a(e)": -2}]']
)
def test_one_of_several_sets_is_chosen_by_the_user(tmp_path, content):
    with pytest.raises(FormatError, match="choose one with"):
        fluxes(tmp_path, content)
    assert fluxes(tmp_path, content, column="2")[0] == FLUXES
    with pytest.raises(FormatError, match="is not one of"):
        fluxes(tmp_path, content, column="third")


def test_the_decimal_mark_is_settled_by_the_file_or_the_user(tmp_path):
    assert fluxes(tmp_path, "PGI\t1,234\nEX_a(e)\t0.5\n")[0]["PGI"] == 1234
    assert fluxes(tmp_path, "PGI\t1,234\nEX_a(e)\t0,5\n")[0]["PGI"] == Fraction(1234, 1000)
    assert fluxes(tmp_path, "PGI\t1.234,5\nEX_a(e)\t1\n")[0]["PGI"] == Fraction(2469, 2)
    assert fluxes(tmp_path, "PGI\t1,234\n", decimal="point")[0]["PGI"] == 1234
    assert "--decimal comma" in fluxes(tmp_path, "PGI;1.234\nEX_a(e);1\n")[1][0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("pgi,1\nEX_a_e,2\n", "pgi as PGI, EX_a_e as EX_a(e)"),
        ("PGI,1\n", "have no flux: EX_a(e)"),
        ('{"PGI": 1, "growth": 2}', "no reaction matches 1 key, whose flux is left out: growth"),
        ('{"PGI": 1, "EX_a(e)": null}', "null"),
    ],
)
def test_what_is_left_out_or_respelled_is_named(tmp_path, content, warning):
    (found,) = fluxes(tmp_path, content)[1]
    assert warning in found


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("reaction,flux\nPGI,1\nPGJ,2\n", "line 3: 'PGJ' is not a reaction of network. Near names: PGI."),
        ("PFK,2\nPGI,1\n", "line 1: 'PFK' is not a reaction"),
        ("id,flux\nPFK,\nPGI,1\n", "line 2: 'PFK' is not a reaction"),
        ("id,flux\nPGI,nan\nEX_a(e),\n", "line 2: the flux of PGI: 'nan' is not a number\nflux.dat, line 3"),
        ("PGI,1\nPGI,2\n", "line 2: the flux of PGI: it is repeated"),
        ("id,flux\nPGI,1,5\nEX_a(e),2,5\n", "line 2: 'PGI,1,5' has too many cells"),
        ("PGI\t1,234\n", "'1,234' can be 1.234 or 1234: name the decimal mark with"),
        ("id,flux\nv1,1\n", "none of its ids ('v1') is a reaction of network"),
        ('{"v1": 1}', "none of its ids"),
        ("id,flux\n", "it holds no fluxes"),
    ],
)
def test_refusals(tmp_path, content, message):
    with pytest.raises(FormatError) as caught:
        fluxes(tmp_path, content)
    assert message in str(caught.value)


def test_cobrapy_csv_balances_its_model():
    network = read(shared("networks/metabolic/iMM904_progesterone.json.gz"))
    found, warnings = read_fluxes(shared("networks/metabolic/iMM904_progesterone_fluxes.csv"), network)
    change = dict.fromkeys(network.molecule, 0)
    for id, flux in found.items():
        for molecule, n in network.reaction[id].net.items():
            change[molecule] += n * flux
    assert (len(found), warnings) == (1587, ())
    assert max(map(abs, change.values())) < 1e-13


def test_escher_json_names_the_keys_that_are_not_ids():
    network = read(shared("networks/metabolic/iJO1366.json.gz"))
    found, warnings = read_fluxes(shared("networks/metabolic/iJO1366_anaerobic_FBA_flux.json"), network)
    assert (len(found), found["D__LACt2pp"]) == (477, Fraction("6.33e-26"))
    assert all(key in " ".join(warnings) for key in ("Eciomass_iJO1366_core_53p95M", "netFlux", "D-LACtex"))
