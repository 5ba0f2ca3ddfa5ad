"""Formulas from the user's table, from annotations and from the reactions' balance."""

import random
from dataclasses import replace

import pytest

import explorer
from explorer import InputError, NotFoundError
from explorer.compounds.balance import settled
from explorer.formats.equations.text import parse_text
from tests.compounds.cases import case
from tests.support import shared

KEGG = {
    "glc": "C00031", "pyr": "C00022", "ald": "C00084", "eth": "C00469", "suc": "C00089", "fru": "C00095",
    "gly": "C00182", "camp": "C00575",
}  # fmt: skip


def annotated(text):
    network = parse_text(text)
    molecules = (
        replace(m, xrefs=(f"kegg.compound:{KEGG[m.id]}",)) if m.id in KEGG else m for m in network.molecules
    )
    return replace(network, molecules=tuple(molecules))


def fates(result, source):
    return {fate.molecule: fate.share for fate in result.trace("carbon", source).fates}


def formulas(result):
    return {m.id: (str(m.formula), m.formula_origin) for m in result.network.molecules if m.formula}


def with_table(folder, network, text, **options):
    (folder / "table.csv").write_text(text)
    return explorer.decompose(network, molecules=folder / "table.csv", **options)


def test_teusinks_glycolysis_has_its_known_fates():
    network = explorer.read(shared("networks/kinetic/BIOMD0000000064_Teusink2000_glycolysis.xml"))
    result = explorer.decompose(network, fluxes=shared("states/BIOMD64_steady.csv"))
    known = {
        "ETOH": 0.48862,
        "CO2": 0.25808,
        "GLY": 0.10325,
        "Glyc": 0.06807,
        "Trh": 0.05445,
        "SUCC": 0.02753,
    }
    assert fates(result, "glucose") == pytest.approx(known, abs=1e-5)
    found = formulas(result)
    assert (found["P"], found["Glyc"]) == (("HO3P", "balance"), ("C6H10O5", "balance"))
    assert (found["TRIO"], found["ETOH"]) == (("C3H7O6P", "balance"), ("C2H6O", "annotation"))
    assert any("Glyc is taken as" in warning for warning in result.warnings)


def test_poolmans_calvin_cycle_has_its_known_fates():
    network = explorer.read(shared("networks/kinetic/BIOMD0000000013_Poolman2004_Calvin.xml"))
    result = explorer.decompose(network, fluxes=shared("states/BIOMD13_steady.csv"))
    known = {"x_PGA_cyt": 0.51277, "x_DHAP_cyt": 0.46551, "x_GAP_cyt": 0.02172}
    assert fates(result, ["CO2", "starch"]) == pytest.approx(known, abs=1e-5)
    assert result.trace("carbon", "starch").flow == pytest.approx(92.744, abs=1e-3)


def test_annotations_alone_give_carbon_to_trace():
    result = explorer.decompose(case("chebi_only.xml"), fluxes={"split": 1, "ferment": 2})
    assert fates(result, "glucose") == pytest.approx({"ethanol": 2 / 3, "gas": 1 / 3})


def test_what_a_reaction_loses_is_an_unlisted_product():
    result = explorer.decompose(annotated("-> glc\nglc -> 2 pyr\npdc: pyr -> ald\nald -> eth\neth ->"))
    assert fates(result, "glc") == pytest.approx({"eth": 2 / 3, "pdc_unlisted_product": 1 / 3})
    assert result.molecules["pdc_unlisted_product"].name == "unlisted product of pdc"
    assert any("pdc loses CO2" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("text", "key", "carbons"),
    [
        ("glc -> gly\nglc -> 2 pyr", "gly", 6),
        ("glc -> gly\ngly -> suc\nsuc -> 2 glc\nglc -> 2 pyr", "gly", 24),  # its reactions disagree
        ("suc -> fru\nfru -> 2 pyr", "suc", 12),
        ("glc -> pyr", "glc", 6),
    ],
)
def test_an_annotation_is_overruled_only_for_a_unit(text, key, carbons):
    assert explorer.decompose(annotated(text), fluxes=False).molecules[key].formula.count("C") == carbons


def test_a_count_that_the_reactions_dispute_stays_unknown():
    result = explorer.decompose(annotated("glc -> x\nx -> eth\nglc -> 2 pyr\nald -> eth"), fluxes=False)
    assert result.molecules["x"].formula is None
    assert any("still missing for x" in warning for warning in result.warnings)


def test_one_messenger_gives_no_formula_to_proteins():
    assert not formulas(explorer.decompose(annotated("Gs -> camp\ncamp -> PKA\nPKA -> MEK"), fluxes=False))


def test_where_most_formulas_are_stated_an_annotation_must_balance():
    stated = "@formula a C6H12O6\n@formula b C3H6O3\n@formula c C3H6O3\nb -> c\n"
    result = explorer.decompose(annotated(stated + "a -> glc\nb -> eth"), fluxes=False)
    assert formulas(result)["glc"] == ("C6H12O6", "annotation") and "eth" not in formulas(result)
    assert any("do not bear out" in warning and "eth" in warning for warning in result.warnings)


def test_database_ids_give_formulas_only_when_those_are_asked_for():
    network = parse_text("-> C00031\nC00031 -> 2 C00186\nC00186 ->")
    with pytest.raises(NotFoundError, match="from the ids"):
        explorer.decompose(network).reacton("carbon")
    assert explorer.decompose(network, only="C").trace("C", "glucose", "lactate").reached == pytest.approx(6)


@pytest.mark.parametrize("seed", range(20))
def test_the_balance_finds_hidden_formulas_and_invents_none(seed):
    draw = random.Random(seed)
    atoms = {f"m{i}": {"C": draw.randint(1, 5), "N": draw.randint(1, 2)} for i in range(3)}
    nets = []
    for i in range(3, 12):
        a, b = draw.sample(sorted(atoms), 2)
        atoms[f"m{i}"] = {symbol: atoms[a][symbol] + 2 * atoms[b][symbol] for symbol in "CN"}
        nets.append({a: -1, b: -2, f"m{i}": 1})
    known = {key: atoms[key] for key in draw.sample(sorted(atoms), 3)}
    sympy = pytest.importorskip("sympy")
    hidden = sorted(atoms.keys() - known.keys())
    free = sympy.Matrix([[net.get(key, 0) for key in hidden] for net in nets]).nullspace()
    assert settled(nets, known) == {k: atoms[k] for i, k in enumerate(hidden) if not any(v[i] for v in free)}


def test_missing_formulas_are_said_to_be_missing_and_a_table_gives_them(tmp_path):
    with pytest.raises(NotFoundError, match=r"missing\. Give them with .*molecules"):
        explorer.decompose(case("noformula.txt"), only="C")
    result = with_table(tmp_path, case("noformula.txt"), "id,name,formula\na,sugar,C6H12O6\n", only="C")
    assert formulas(result) == {"a": ("C6H12O6", "user"), "b": ("C3H6O3", "balance")}
    assert result.trace("C", "sugar").flow == 6


def test_the_file_wins_then_the_user_then_an_annotation(tmp_path):
    network = annotated("@formula glc C6H12O6\nglc -> 2 pyr\npyr -> x")
    rows = "id,formula,smiles\nglc,C5H10O5,\npyr,C3H6O3,CO\nx,,OCC(O)C=O\nglk,C,\n"
    result = with_table(tmp_path, network, rows, fluxes=False)
    assert formulas(result) == {"glc": ("C6H12O6", None), "pyr": ("C3H6O3", "user"), "x": ("C3H6O3", "user")}
    said = " ".join(result.warnings)
    assert "line 2 gives glc the formula C5H10O5" in said and "line 3 gives pyr a SMILES" in said
    assert "skipped: glk. Near names: glc" in said


def test_a_row_serves_all_compartments_unless_one_has_its_own(tmp_path):
    network = parse_text("s_e -> s_c\ns_c -> s_p")
    result = with_table(tmp_path, network, "id,name\ns_p,inner\ns,sugar\n", fluxes=False)
    assert [m.name for m in result.network.molecules] == ["sugar", "sugar", "inner"]
    with pytest.raises(InputError, match="No row"):
        with_table(tmp_path, network, "id,name\nz,sugar\n")


def test_a_row_may_punctuate_a_compartment_otherwise_but_not_a_formula(tmp_path):
    network = parse_text("lac__D_e -> OH + CO")
    result = with_table(
        tmp_path, network, "id,name\nlac-D[e],lactate\nOH-,hydroxide\nCo,cobalt\n", fluxes=False
    )
    assert [m.name for m in result.network.molecules[:3]] == ["lactate", "OH", "CO"]
    assert "lac-D[e] as lac__D_e" in result.warnings[0] and "skipped: OH-, Co." in result.warnings[1]


def test_an_atmospheric_mechanism_gets_no_formula_from_its_balance(tmp_path):
    network = replace(parse_text("MeO2 + NO -> MeO + NO2x\nMeO -> form"), format="kpp")
    result = with_table(tmp_path, network, "id,formula\nMeO,CH3O\n", fluxes=False)
    assert [m.id for m in result.network.molecules if m.formula_origin] == ["MeO"]
