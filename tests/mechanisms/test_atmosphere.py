"""KPP and FACSIMILE, and mechanisms that do not balance."""

import pytest

import explorer
from explorer.model.errors import FormatError
from tests.formats.files import chemistry, equations, externals, load, refusal, write
from tests.mechanisms.small_files import FACSIMILE, KPP
from tests.support import shared


def test_kpp(tmp_path):
    network = load(tmp_path, KPP)
    assert equations(network) == {
        "J1": "O2 -> 2 O",
        "K2": "O + O2 + M -> O3 + M",
        "R3": "O3 -> 0.9 O1D + 0.1 O + O2",
        "K2_2": "NO2 + 1.11 PAR -> ONIT",
        "D": "O3 ->",
    }
    assert externals(network) == ["O2", "M"]
    assert (chemistry(network)["NO2"], chemistry(network)["ONIT"]) == (("NO2", None), (None, None))
    assert "ONIT" in network.warnings[0]


def test_kpp_moves_species_between_kinds_and_names_what_it_skips(tmp_path):
    network = load(tmp_path, KPP + "#SETVAR FIX_SPEC;\n#SETFIX no;\n#LUMP NO + NO2 : NO;\n")
    assert externals(network) == ["NO"] and "#LUMP" in network.warnings[0]


def test_includes(tmp_path):
    (tmp_path / "parts").mkdir()
    write(tmp_path, "#DEFVAR\nA = C;\n#INCLUDE more.spc\n", "parts/a.spc")
    write(tmp_path, "B = C + Pls;\n", "parts/more.spc")
    write(tmp_path, "#INCLUDE parts/a.spc\n#EQUATIONS\nA = B : 1;\n", "small.def")
    network = load(tmp_path, "#MODEL small\n#LANGUAGE Fortran90\n")
    assert (equations(network), chemistry(network)["B"]) == ({"R1": "A -> B"}, ("C", 1))


def test_includes_stay_in_the_folder_and_do_not_loop(tmp_path):
    inner = tmp_path / "inner"
    inner.mkdir()
    outside = write(tmp_path, KPP, "outside.eqn")
    (inner / "link.eqn").symlink_to(outside)
    for name in ("../outside.eqn", outside, "link.eqn"):
        assert "lies outside the folder" in refusal(inner, f"#INCLUDE {name}\n")
    assert "line 1: it draws on 'no.eqn', which was not found" in refusal(inner, "#INCLUDE no.eqn\n")
    write(inner, "\n#INCLUDE network.dat\n", "b.eqn")
    message = "line 2 of b.eqn: the files include each other in a loop: network.dat > b.eqn > network.dat"
    assert message in refusal(inner, "#INCLUDE b.eqn\n")
    for level in range(12):
        write(inner, f"#INCLUDE {level + 1}.eqn\n" * 2 * (level < 11) + "//", f"{level}.eqn")
    with pytest.raises(FormatError, match="limit of 1,000 files"):
        explorer.read(inner / "0.eqn")


def test_facsimile(tmp_path):
    network = load(tmp_path, FACSIMILE)
    expected = ["O + O2 -> O3", "NO + O3 <-> NO2", "NO2 -> 0.5 NO + 0.5 NA + O", "O + O3 ->"]
    assert list(equations(network).values()) == expected
    assert (externals(network), chemistry(network)["NA"], network.warnings) == (["O2"], (None, None), ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (KPP.replace("*SUN ;", "*SUN", 1), "line 13: '<J1> O2 + hv = 2O : 1.0e-11*SUN <K2>"),
        (KPP.replace("v_d ;", "v_d"), "line 18: '<D> O3 = PROD : v_d' has no semicolon"),
        (KPP.replace("O + o2", "O o2"), "line 14: 'o2 + M' is not a species with its sign"),
        (KPP.replace("#ENDINLINE", ""), "line 9:"),
        (KPP.replace("O1D = O;", "O1D = O"), "line 5: 'O1D = O O3 = 3O' should be one species"),
        (FACSIMILE.replace("= O3 ;", "= O3"), "line 7:"),
        (FACSIMILE.replace("*2 ;", "*2"), "line 5:"),
        (FACSIMILE[:-3], "line 11:"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


@pytest.mark.parametrize(
    ("file", "size"),
    [
        ("Hg.eqn", (38, 94)),
        ("saprcnov.def", (94, 235)),
        ("saprcnov.eqn", (94, 235)),
        ("mechanism.fac", (29, 71)),
    ],
)
def test_published_mechanisms(file, size):
    network = explorer.read(shared(f"networks/atmosphere/{file}"))
    assert (len(network.molecules), len(network.reactions)) == size


def test_what_is_left_out_is_implicit_and_cuts_no_trace(tmp_path):
    text = "#EQUATIONS\n<a> NO + O3 = NO2 : 1;\n<b> NO2 + CH3O2 = RNO3 : 1;\n"
    text += "<c> RNO3 = NO2 : 1;\n<d> CO + OH = HO2 : 1;\n"
    found = explorer.check(load(tmp_path, text))
    assert not found.opened
    assert found.balances["a"].implicit == {"O2_implicit": 1}
    assert found.balances["d"].implicit == {"CO2_implicit": 1, "O2_implicit": -1}


def test_nitrogen_through_the_isoprene_mechanism():
    network = explorer.read(shared("networks/atmosphere/mcm_isoprene.eqn"))
    result = explorer.decompose(network, fluxes=False)
    counts = result.traced["N"].counts
    # By the MCM's rules for names: a nitrate, a PAN of a nitrate, a PAN of a dinitrate, and a peroxy radical.
    assert [counts.get(name) for name in ("ISOPBNO3", "NO3CH2PAN", "INANPAN", "ISOPBO2")] == [1, 2, 3, None]
    assert any("N does not balance in 3 reactions: 927, 1122, 1382" in text for text in result.warnings)
    assert result.trace("N", "NO", to="PAN").routes[0].molecules == ("NO", "NO2", "PAN")


def test_a_lumped_nitrate_keeps_its_nitrogen(tmp_path):
    text = "#EQUATIONS\n<e> = NO : 1;\n<a> NO + O3 = NO2 + O2 : 1;\n<b> OH + NO2 = HNO3 : 1;\n"
    text += "<c> RO2 + NO = 0.9 NO2 + 0.1 RONO2 : 1;\n<d> RONO2 = : 1;\n<f> HNO3 = : 1;\n"
    counts = explorer.decompose(load(tmp_path, text), fluxes=False).reacton("nitrogen").counts
    assert counts == {"NO": 1, "NO2": 1, "HNO3": 1, "RONO2": 1}


def test_a_few_given_formulas_invent_no_others(tmp_path):
    text = "#EQUATIONS\n<a> ETH + OH = ETO2 : 1;\n<b> ETO2 + NO = ALD + NO2 + HO2 : 1;\n"
    given = write(tmp_path, "id,formula\nETH,C2H6\n", "given.csv")
    network = explorer.decompose(load(tmp_path, text), molecules=given, fluxes=False).network
    assert [chemistry(network)[id][0] for id in ("ETH", "ETO2", "ALD")] == ["C2H6", None, None]
