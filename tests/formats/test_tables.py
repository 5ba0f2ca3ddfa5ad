"""Tables of reactions and stoichiometric matrices, as text and as workbooks."""

from fractions import Fraction

import pytest

from explorer.formats.read import read
from tests.formats import samples
from tests.formats.files import chemistry, columns, equations, externals, load, refusal, write
from tests.formats.writers import xlsx

TWO = {"v1": "A + B -> C", "v2": "C <-> 0.5 D"}
MATRIX = {"v1": {"A": -1, "B": 1}, "v2": {"B": -2}, "v3": {"A": Fraction(1, 2)}}


def test_compartment_prefixes_bounds_and_objective(tmp_path):
    network = load(tmp_path, samples.TABLE)
    assert equations(network) == {
        "OX": "0.5 o2[c] + 2 h[c] <-> h2o[c]",
        "O2t": "o2[e] -> o2[c]",
        "EX_o2(e)": "o2[e] <->",
    }
    assert [r.bounds for r in network.reactions] == [(-12.5, 1000), (0, 1000), (-20, 0)]
    assert (network.objective, network.reactions[0].name) == ({"OX": 1}, "oxydase, côté c")


@pytest.mark.parametrize(
    "text",
    [
        "v1,A + B -> C\nv2,C <-> 0.5 D\n",
        "Table S1: A -> D, in full\n\n,,\n EQUATION ;Notes; Id \nA + B → C;a, b;v1\n;;\nC ⇌ 0,5 D;;v2\n",
        "Rxn name\tFormula\tGene-reaction association\nv1\tA + B  -> C \t\nv2\tC  <=> 0.5 D \tb1\n",
        "Reaction,Chemistry\nv1,A+B=>C\nv2,C=0.5 D\n",
        'sep=|\nid|notes|equation\nv1|"two\nlines"|A + B -> C\nv2|5" end|C <=> 0.5 D\n',
        'id,notes,equation\nv1,"open,A + B -> C\nv2,,C <=> 0.5 D\n',
        "id,reactants,products,reversible\nv1,A; B,C,no\nv2,C,0.5 D,TRUE\n",
        "id,substrates,arrow,products\nv1,A + B,->,C\nv2,C,<=>,0.5 D\n",
        "#\tID\tEQUATION\n\tv1\tA + B => C\n\tv2\tC <=> 0.5 D\n",
    ],
)
def test_layouts(tmp_path, text):
    network = load(tmp_path, text)
    assert (network.format, equations(network), network.warnings) == ("table", TWO, ())


def test_no_row_is_dropped_in_silence(tmp_path):
    network = load(tmp_path, "id,equation\nGlycolysis,\nv1,A -> B\n#v2,B -> C\n")
    assert list(network.reaction) == ["v1"]
    assert "line 4" in network.warnings[0] and "line 2 ('Glycolysis')" in network.warnings[1]
    assert "line 4" in load(tmp_path, samples.MATRIX + "#C,1,0,0\n").warnings[0]
    assert "line 1" in refusal(tmp_path, "v1,A + B\nv2,A -> B\nv3,B -> C\n")
    lines = refusal(
        tmp_path, "id,name,equation,lb\nv1,x,A -> B,low\nv2,y,,0\nv3,z,A -> 1,3-BPG,0\nv1,w,B -> C,0\n"
    )
    for message in (
        "line 3: v2: the row has no equation",
        "line 4: v3: the row has too many",
        "line 2: lb: 'low'",
    ):
        assert message in lines
    assert "line 5: the reaction id 'v1' is repeated" in lines


def test_two_columns_of_equations(tmp_path):
    text = "id;KEGG;Names\nv1;C1 + C2 <=> C3;NAD+ + citric acid <=> 2-oxo acid\n"
    text += "v2;C3 <=> C1;2-oxo acid <=> NAD+\n"
    network = load(tmp_path, text)
    assert {m.id: m.name for m in network.molecules} == {
        "C1": "NAD+",
        "C2": "citric acid",
        "C3": "2-oxo acid",
    }
    assert "'Names', name it with --part" in network.warnings[0]
    assert list(load(tmp_path, text, part="names").molecule) == ["NAD+", "citric acid", "2-oxo acid"]
    assert "(KEGG, Names)" in refusal(tmp_path, text, part="other")


def test_a_bound_that_can_be_read_in_two_ways(tmp_path):
    text = "id;equation;lb;ub\nv1;1.496 A + 0.5 B -> C;-2,5;1.000\n"
    assert "'1.000' can be 1.000 or 1000" in refusal(tmp_path, text)
    (reaction,) = load(tmp_path, text.replace("1.000", "1,125")).reactions
    assert (reaction.bounds, reaction.reactants["A"]) == ((-2.5, 1.125), Fraction(1496, 1000))


def test_raven_workbook(tmp_path):
    network = load(tmp_path, samples.raven(), decimal="comma")
    assert equations(network) == {"r1": "2 s1 -> s2", "r2": "s3 <-> s1"}
    assert [r.bounds for r in network.reactions] == [(0, 500), (-500, 1.234)]
    assert chemistry(network) == {
        "s1": ("C15H22N2O17P2", -2),
        "s2": (None, None),
        "s3": ("C15H22N2O17P2", -2),
    }
    assert (externals(network), network.molecule["s2"].compartment, network.objective) == (
        ["s3"],
        "ce",
        {"r1": 1},
    )


def test_raven_text_in_several_files(tmp_path):
    write(
        tmp_path,
        "#\tID\tNAME\tCOMPOSITION\tCOMPARTMENT\tREPLACEMENT ID\n\tO2[c]\tO2\tO2\tc\tm1\n",
        "excelMets.txt",
    )
    network = read(write(tmp_path, "#\tRXNID\tEQUATION\n\tr\t => O2[c]\n", "excelRxns.txt"))
    assert (equations(network), chemistry(network)) == ({"r": "-> m1"}, {"m1": ("O2", None)})


def test_cobra_toolbox_workbook(tmp_path):
    reactions = [
        ["Abbreviation", "Description", "Reaction", "Reversible"],
        ["t", "uptake", "ac[e] -> ac[c] + h[c]", 1],
    ]
    molecules = [
        ["Abbreviation", "Neutral formula", "Charged formula", "Charge"],
        ["ac[c]", "C2H4O2", "C2H3O2", -1],
    ]
    analysis = [["id", "min", "max"], ["t", 3, 4]]
    network = load(
        tmp_path, xlsx({"Reaction List": reactions, "FVA": analysis, "Metabolite List": molecules})
    )
    assert chemistry(network) == {"ac[e]": ("C2H3O2", -1), "ac[c]": ("C2H3O2", -1), "h[c]": (None, None)}
    assert (network.reactions[0].reversible, network.reactions[0].bounds) == (True, None)
    assert network.warnings[0].endswith("have no formula: h[c].")


def test_several_sheets_of_reactions(tmp_path):
    book = xlsx({name: [["id", "equation"], [name, "A -> B"]] for name in ("old", "new")})
    assert "--part" in load(tmp_path, book).warnings[0]
    assert list(load(tmp_path, book, part="new").reaction) == ["new"]


def test_a_workbook_formula_is_not_run_and_not_taken_for_zero(tmp_path):
    book = xlsx({"S": [[None, "v1", "v2", "v3"], ["A", -1, "=1+1", 0], ["B", 1, 1, 0]]})
    assert "sheet S, cell C2: A in v2: '(a formula with no saved value)'" in refusal(tmp_path, book)


@pytest.mark.parametrize(
    "content",
    [
        samples.MATRIX,
        "My matrix\n\nspecies;v1;v2;v3\nA;\u22121;;0,5\nB;1;-2;\n",
        '"v1" "v2" "v3"\n"A" -1 0 0.5\n"B" 1 -2 0\n',
        "v1,v2,v3,molecule\n-1,0,1/2,A\n1,-2,0,B\n",
        ",v1,v2,v3,Remarks\nA,-1,0,0.5,\nB,1,-2,0,checked\nTotal,0,-2,0.5\n",
        xlsx({"about": [["A matrix"]], "S": [[None, "v1", "v2", "v3"], ["A", -1, None, 0.5], ["B", 1, -2]]}),
    ],
)
def test_labelled_matrices(tmp_path, content):
    assert columns(load(tmp_path, content)) == MATRIX


@pytest.mark.parametrize(
    "text", ["-1,0\r1,2\r", " -1.0e+00  0\n  1.0e+00  2\n", "-1\t0\n1\t2", "R1,R2\n-1,0\n1,2\n"]
)
def test_bare_matrices(tmp_path, text):
    assert columns(load(tmp_path, text)) == {"R1": {"X1": -1, "X2": 1}, "R2": {"X2": 2}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("-1,NaN,0\n1,1,0\n0,1,1\n", "line 1: X1 in R2: 'NaN' is not a number"),
        ("-1,0,1\n1,1,0\n0,1\n", "line 3: the row has 2 cells, and should have 3"),
        (samples.MATRIX + "A,1,1,1\n", "line 4: the molecule id 'A' is repeated"),
        (",fluxes\nPGI,1.5\nPFK,2\n", "list of fluxes"),
        (",fluxes,reduced_costs\nPGI,1.5,0\nPFK,2,0\n", "list of fluxes"),
    ],
)
def test_matrices_that_are_refused(tmp_path, text, message):
    assert message in refusal(tmp_path, text)
