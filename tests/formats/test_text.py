"""The reaction text format."""

from fractions import Fraction

import pytest

from explorer.formats.equations.text import parse_text
from explorer.model.errors import FormatError
from tests.formats.files import chemistry, equations, externals, load, sides

HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    ("line", "reactants", "products"),
    [
        ("2 A + B -> C", {"A": 2, "B": 1}, {"C": 1}),
        (
            "0.5 A + 1/2 B + (0.5) C + 0,5 D -> 2e-06 E",
            dict.fromkeys("ABCD", HALF),
            {"E": Fraction(2, 10**6)},
        ),
        ("13PDG -> 3PG", {"13PDG": 1}, {"3PG": 1}),
        ("H+ + OH- -> H2O", {"H+": 1, "OH-": 1}, {"H2O": 1}),
        ("A+B->2 C+D", {"A": 1, "B": 1}, {"C": 2, "D": 1}),
        ("HCO++E-=>CO+H", {"HCO+": 1, "E-": 1}, {"CO": 1, "H": 1}),
        ("Fe+3 + H+[c] -> Ca++ + (+)-pinene", {"Fe+3": 1, "H+[c]": 1}, {"Ca++": 1, "(+)-pinene": 1}),
        ("A + A + 2 N -> N", {"A": 2, "N": 2}, {"N": 1}),
        ("-> A # uptake", {}, {"A": 1}),
        ("A -> 0", {"A": 1}, {}),
        ("C=O -> (1->3)-glucan", {"C=O": 1}, {"(1->3)-glucan": 1}),
        ("C16:0 + A -> B", {"C16:0": 1, "A": 1}, {"B": 1}),
        ('"A + B" + 2 "C#N" -> "2"', {"A + B": 1, "C#N": 2}, {"2": 1}),
        ("2*A\t+\u00a0OH\u2212 \u2013> B", {"A": 2, "OH-": 1}, {"B": 1}),
    ],
)
def test_terms(line, reactants, products):
    network = parse_text(line)
    assert sides(network) == [(reactants, products, False)]
    assert network.warnings == ()


@pytest.mark.parametrize("arrow", ["->", "-->", "=>", "→", "⟶", "<->", "<=>", "<==>", "=", "⇌", "↔"])
@pytest.mark.parametrize("space", ["", " "])
def test_arrows(arrow, space):
    reversible = arrow[0] in "<=⇌↔" and arrow != "=>"
    assert sides(parse_text(f"A{space}{arrow}{space}B")) == [({"A": 1}, {"B": 1}, reversible)]


def test_a_backward_arrow_keeps_its_sides_and_runs_backwards():
    (reaction,) = parse_text("A <-- B").reactions
    assert (reaction.reactants, reaction.limits) == ({"A": 1}, (float("-inf"), 0))


def test_ids_are_given_or_numbered():
    network = parse_text("R2: E + S -> E:S\nE:S -> P\nstep 3 : P ->\nlast:2 P -> S")
    assert equations(network) == {
        "R2": "E + S -> E:S",
        "R2_2": "E:S -> P",
        "step 3": "P ->",
        "last": "2 P -> S",
    }


def test_a_number_against_a_name_is_a_coefficient_with_a_warning():
    once = parse_text("2A -> B\nB -> A")
    assert once.reactions[0].reactants == {"A": 2}
    assert "2A as 2 A" in once.warnings[0]
    assert parse_text("2A -> B\nA -> 2A").reactions[0].reactants == {"A": 2}
    assert parse_text("2A -> A\n@name 2A dimer").reactions[0].reactants == {"2A": 1}


def test_directives():
    network = parse_text(
        '@external A, B\nA -> B + e-\n@formula A C6H12O6\n@formula B C₆H₁₂O₆ 1+\n@formula e- "" -1\n'
        "@name A D-glucose, open form\n@reacton carbon A"
    )
    assert chemistry(network) == {"A": ("C6H12O6", None), "B": ("C6H12O6", 1), "e-": ("", -1)}
    assert externals(network) == ["A", "B"]
    assert (network.molecule["A"].name, network.reacton_names) == ("D-glucose, open form", {"carbon": "A"})


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("A -> B\n@formula A (CH2)n", "A ('(CH2)n')"),
        ("A -> C#N", "line 1"),
        ("citric acid -> B", "'citric acid'"),
        ("(1) A -> B\n(2) B -> C\n(3) C -> D", "read as ids"),
        ("(2) A -> B", "read as coefficients"),
        ("0 A -> B", "coefficient of 0"),
    ],
)
def test_a_doubtful_reading_is_named(text, warning):
    (found,) = parse_text(text).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A -> B\nA + B", "line 2: no arrow (such as -> or <->) in 'A + B'"),
        ("A -> -> C", "more than one arrow"),
        ("A + -> B", "a + has no molecule"),
        ("r: A -> B\nr: B -> C", "line 2: the reaction id 'r' is repeated (first on line 1)"),
        ("A -> B\nA B -> C", "'A B' is not one molecule"),
        ("A -> B; A", "stands beside the equation"),
        ("n A -> B", "not one positive number"),
        ("-1 A -> B", "not one positive number"),
        ("B + 2. A -> B", "item of a list"),
        ("A -> 2(B + C)", "opens a bracket"),
        ("A ->> B", "is not the name"),
        ("A -> 2", "'2' is not the name"),
        ("1/0 A -> B", "'1/0' is not a number"),
        ("1,000 A -> B", "decimal mark"),
        ("X + A+B -> C", "can be a sum or one name"),
        ("H+ -> X\nH+ OH -> Y", "can be a charge or a plus"),
        ("X -> OH-\nOH-->Y", "put a space before the arrow"),
        ("glucose -> B\n@external glucoze", "line 2: 'glucoze' is in no reaction. Near names: glucose."),
        ("A -> B\n@formula A C\n@formula A N", "given twice"),
        ("A -> B\n@extern A", "is none of @external"),
        ("A -> B\n@name A", "should read @name A glucose"),
        ("# nothing", "it holds no reactions"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(FormatError) as caught:
        parse_text(text)
    assert message in str(caught.value)


def test_one_run_reports_several_problems_and_stops_at_too_many():
    with pytest.raises(FormatError) as caught:
        parse_text("A\nA -> B\nB +\n")
    assert [line.split(":")[0] for line in str(caught.value).splitlines()] == [
        "network, line 1",
        "network, line 3",
    ]
    with pytest.raises(FormatError, match="stopped after 20 problems"):
        parse_text("A\n" * 1000)


@pytest.mark.parametrize(
    "text",
    [
        "A\t-> B\nB\t-> C\nC\t-> D\n",
        "A\t+ X\t->\tB\nB\t+ X\t->\tC\n",
        "R1:\tA -> B\nR2:\tB -> C\n",
        "1,3-BPG -> 2,3-BPG\n2,3-BPG -> 3PG\n",
        "# id, equation\nA -> B\nB -> C\n",
        "SPEC + A -> B\nTHERM -> END\n",
        "[A] -> [B]\n",
    ],
)
def test_text_is_not_taken_for_another_format(tmp_path, text):
    network = load(tmp_path, text)
    assert (network.format, network.reactions) == ("text", parse_text(text).reactions)
