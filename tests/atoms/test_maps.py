"""Numbers and maps from structures, their round trip through a file, and their pictures."""

import json

import pytest
from lxml import etree

import explorer
from benchmarks.atoms import score
from explorer.atoms import search
from explorer.atoms.skeleton import skeleton
from explorer.model.atoms import moves
from explorer.model.smiles import nodes
from tests.atoms.mechanisms import MECHANISMS, compared
from tests.support import reactons_here, shared


@pytest.fixture(scope="module")
def central():
    return explorer.decompose(explorer.example("central"), atoms=True)


@pytest.mark.parametrize(
    "smiles",
    [
        "O=[CH:1][CH:2](O)[CH:3](O)[CH:4](O)[CH:5](O)[CH2:6]O",
        "O[CH2:6][CH:5]1O[CH:1](O)[CH:2](O)[CH:3](O)[CH:4]1O",
        "O[CH2:1][C:2]1(O)O[CH:5]([CH2:6]OP(O)(O)=O)[CH:4](O)[CH:3]1O",
        "O[CH2:1][C:2](=O)[CH2:3]OP(O)(O)=O",
        "[CH3:3][C:2](=O)[C:1](O)=O",
        "O[C:5](=O)[CH2:4][CH2:3][CH:2](N)[C:1](O)=O",
        "N[C:5](=O)[CH2:4][CH2:3][CH:2](N)[C:1](O)=O",
        "O[C:4](=O)[CH2:3][CH:2](O)[C:1](O)=O",
        "N[C:6](=N)N[CH2:5][CH2:4][CH2:3][CH:2](N)[C:1](O)=O",
        "[CH3:5][CH2:4][CH:3]([CH3:6])[CH:2](N)[C:1](O)=O",
        "[CH3:5]S[CH2:4][CH2:3][CH:2](N)[C:1](O)=O",
        "[CH2:5]1[CH2:4][CH2:3][CH:2](N1)[C:1](O)=O",
    ],
)
def test_numbers_are_the_textbooks(smiles):
    marks = [nodes(smiles)[i].mark for i in skeleton(smiles).written]
    assert marks == sorted(marks)


@pytest.mark.parametrize(
    ("smiles", "ways"),
    [
        ("OC(=O)/C=C/C(O)=O", 2),
        ("OC(=O)[C@@H](N)CCC[C@H](N)C(O)=O", 2),
        ("OC(=O)[C@@H](N)CCC[C@@H](N)C(O)=O", 1),
        ("OC(=O)CC(O)(CC(O)=O)C(O)=O", 1),
    ],
    ids=["fumarate", "LL-diaminopimelate", "meso-diaminopimelate", "citrate"],
)
def test_only_a_turn_makes_a_molecule_symmetric(smiles, ways):
    assert len(skeleton(smiles).symmetries) == ways


@pytest.mark.parametrize("enzyme", MECHANISMS)
def test_a_map_follows_the_mechanism(enzyme, tmp_path):
    expected, found = compared(MECHANISMS[enzyme], tmp_path)
    assert found == expected


def test_published_maps():
    pytest.importorskip("rdkit")
    scored = score(shared("atoms/maps"))
    for part, least in (
        (scored, 0.98),
        ([one for one in scored if one.changes_bond], 0.95),
        ([one for one in scored if one.held_out], 0.96),
    ):
        assert sum(one.exact for one in part) >= least * len(part) > 0


def test_transhydrogenase_moves_a_hydride_and_no_phosphate():
    core = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    moved = moves(explorer.decompose(core, atoms=True, fluxes=False).atoms.maps["NADTRHD"].terms)
    assert {(a, b) for (a, _), (b, _) in moved} == {("nad_c", "nadh_c"), ("nadph_c", "nadp_c")}


def test_a_cofactor_with_no_structure_leaves_the_rest_mapped(tmp_path):
    (tmp_path / "net.txt").write_text("R: A + Q -> B + QH2\n@formula Q C8H8O2\n@formula QH2 C8H10O2")
    (tmp_path / "molecules.csv").write_text("id,smiles\nA,CC(O)C(O)=O\nB,OC(=O)C(C)=O")
    network = explorer.read(tmp_path / "net.txt")
    found = explorer.decompose(network, molecules=tmp_path / "molecules.csv", fluxes={"R": 1})
    assert found.label("A=100", "B").molecules["B"] == ((1, 0, 0), (0, 1, 0, 0), 0)


def test_a_search_says_when_its_budget_ran_out(monkeypatch):
    sides = [skeleton("CC(C)=CCCC(C)=CCCC(C)=CCO")], [skeleton("CC1=CCC2C(C1)C(C)(C)CCC2(C)CO")]
    monkeypatch.setattr(search, "WIDTHS", (1,))
    found = search.best_map(*sides)
    assert found.stopped and sorted(found.image) == list(range(15))


def test_a_source_that_is_idle_is_not_said_to_lack_a_structure():
    core = explorer.decompose(explorer.read(shared("networks/metabolic/e_coli_core.xml.gz")))
    with pytest.raises(explorer.InputError, match="fru_e is not taken up"):
        core.label("fructose=100000")
    assert core.trace("C", "fructose", position=1).flow == 0


@pytest.mark.parametrize("suffix", [".txt", ".rsmi"])
def test_a_round_trip_changes_nothing(suffix, central, tmp_path):
    first, second = tmp_path / f"first{suffix}", tmp_path / f"second{suffix}"
    written = json.loads(reactons_here("export", "example:central", "--atoms", "-o", first, "--json").stdout)
    assert (written["maps"]["CS"]["evidence"], written["maps"]["PDH"]["evidence"]) == ("rule", "structure")
    reactons_here("export", "example:central", "--atoms", "--transfers", first, "-o", second)
    assert second.read_text(encoding="utf-8") == first.read_text(encoding="utf-8")
    again = explorer.decompose(explorer.example("central"), atoms=True, transfers=[first])
    assert {again.atoms.maps[key].evidence for key in written["maps"]} == {"given"}
    assert {key: moves(one.terms) for key, one in again.atoms.maps.items()} == {
        key: moves(one.terms) for key, one in central.atoms.maps.items()
    }
    assert {t[:5] for t in again.transfers} == {t[:5] for t in central.transfers}


def test_a_corrected_map_wins(central, tmp_path):
    path = tmp_path / "mine.txt"
    path.write_text("GND: 6pgc_c (abcdef) -> co2_c (f) + ru5p__D_c (abcde)\n")
    wrong = explorer.decompose(explorer.example("central"), transfers=[path])
    for network, position in ((central, 1), (wrong, 6)):
        assert network.trace("C", "6pgc_c", position=position).released[0].reaction == "GND"


def drawn_shares(path):
    return [float(share) for share in etree.parse(path).xpath("//@data-share")]


def test_the_bars_are_the_masses(central, tmp_path):
    path = tmp_path / "masses.svg"
    reactons_here(
        "label", "--file", "example:central", "--tracer", "glucose=110000", "--of", "akg", "--plot", path
    )
    expected = central.label("glucose=110000", "akg").molecules["akg_c"].masses
    assert drawn_shares(path) == pytest.approx(expected, rel=1e-5)


def test_the_picture_of_origins_is_a_backward_trace_of_each_carbon(central, tmp_path):
    path = tmp_path / "origins.svg"
    reactons_here("trace", "C", "--file", "example:central", "--from", "pyr_c", "--backward", "--plot", path)
    traces = (central.trace("C", "pyr_c", backward=True, position=p) for p in (1, 2, 3))
    expected = [share for trace in traces for _, _, share in sorted(trace.atoms) if share >= 0.0005]
    assert drawn_shares(path) == pytest.approx(expected, rel=1e-5)
    assert {"COO", "CO", "CH₃", "D-Glucose C6"} <= set(etree.parse(path).getroot().itertext())


def test_names_stay_text_in_the_pictures(tmp_path):
    (tmp_path / "net.txt").write_text('A (abc) -> B (bc) + C (a)\n@external A B C\n@name A "<b>&"\n')
    for command in ("trace C --from B --backward", "label --tracer A=100"):
        done = reactons_here(*command.split(), "--file", tmp_path / "net.txt", "--plot", tmp_path / "out.svg")
        assert done.returncode == 0 and not etree.parse(tmp_path / "out.svg").xpath("//*[local-name()='b']")


@pytest.mark.parametrize(
    ("products", "tied"), [("CCO.CCO.O=C=O.O=C=O", False), ("CCO.CC(O)=O.OC=O.OC=O", True)]
)
def test_a_lumped_pathway_is_tied_where_either_half_may_make_either_product(products, tied, tmp_path):
    (tmp_path / "lump.rsmi").write_text(f"R\tOC1OC(CO)C(O)C(O)C1O>>{products}\n")
    found = explorer.decompose(explorer.read(tmp_path / "lump.rsmi"), atoms=True, fluxes=False).atoms.maps[
        "R"
    ]
    assert (found.evidence, found.tied) == ("rule", tied)
