"""Equations as people type them, in reaction text and in tables."""

import random
from fractions import Fraction

import pytest

from explorer.formats.equations.text import parse_text
from explorer.model.errors import FormatError
from tests.formats.files import equations, load, refusal, sides


def read_as(text):
    return list(equations(parse_text(text)).values())


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("2H2 + O2 -> 2H2O\n2CO + O2 -> 2CO2", ["2 H2 + O2 -> 2 H2O", "2 CO + O2 -> 2 CO2"]),
        ("2H2+O2->2H2O", ["2 H2 + O2 -> 2 H2O"]),
        ("2NO + O2 -> 2NO2", ["2 NO + O2 -> 2 NO2"]),
        ("2C8H18 + 25O2 -> 16CO2 + 18H2O", ["2 C8H18 + 25 O2 -> 16 CO2 + 18 H2O"]),
        ("CO + ½O2 -> CO2\nSO2 + 1/2O2 -> SO3", ["CO + 0.5 O2 -> CO2", "SO2 + 0.5 O2 -> SO3"]),
        ("Sx + 1½ Ox -> 0,5Px", ["Sx + 1.5 Ox -> 0.5 Px"]),
        ("2X + Y -> 3X\nX -> Y\n2X -> Z", ["2 X + Y -> 3 X", "X -> Y", "2 X -> Z"]),
        ("Glc + 2ADP + 2Pi -> 2Lac + 2ATP", ["Glc + 2 ADP + 2 Pi -> 2 Lac + 2 ATP"]),
        (
            "13dpg + adp -> 3pg + atp\n3pg -> 2pg\npg -> x",
            ["13dpg + adp -> 3pg + atp", "3pg -> 2pg", "pg -> x"],
        ),
        ("3pg -> 2pg\n2pg -> pep\n2atp -> atp + x", ["3pg -> 2pg", "2pg -> pep", "2 atp -> atp + x"]),
        ("1CH2 + H2 -> CH3 + H\n3CH2 + H -> CH3", ["1CH2 + H2 -> CH3 + H", "3CH2 + H -> CH3"]),
        (
            "3pg + 2 h -> 2pg\n6pgc -> 4abut + amp\n3amp -> 5mta",
            ["3pg + 2 h -> 2pg", "6pgc -> 4abut + amp", "3amp -> 5mta"],
        ),
        ("prey -> 2prey\nprey + fox -> 2fox", ["prey -> 2 prey", "prey + fox -> 2 fox"]),
        ("2•CH3 -> C2H6\nCH4 -> •CH3 + H•", ["2 •CH3 -> C2H6", "CH4 -> •CH3 + H•"]),
        ("O2 + 2* -> 2O*\nCO* + O* -> CO2 + 2*", ["O2 + 2 * -> 2 O*", "CO* + O* -> CO2 + 2 *"]),
        ("O2 + hv -> 2O  J1\nNO2 + hv -> NO + O (j_NO2)", ["O2 + hv -> 2 O", "NO2 + hv -> NO + O"]),
        ("A + hv -> J1\nJ1 + hv -> B + J2, J2 = 1e-3", ["A + hv -> J1", "J1 + hv -> B + J2"]),
        ("CO + * -> *CO\n2*CO -> *OCCO + *", ["CO + * -> *CO", "2 *CO -> *OCCO + *"]),
        ("30S + 50S -> 70S", ["30S + 50S -> 70S"]),
        ("2mono -> di\n@formula mono CH2\n@formula di C2H4", ["2 mono -> di"]),
        ("2 H₂ + O₂ → 2 H₂O\nH2O + CO₂ ⇌ H₂CO₃", ["2 H2 + O2 -> 2 H2O", "H2O + CO2 <-> H2CO3"]),
        ("Fe³⁺ + e⁻ -> Fe²⁺\nHSO₄⁻ = H⁺ + SO₄²⁻", ["Fe3+ + e- -> Fe2+", "HSO4- <-> H+ + SO4^2-"]),
        ("A -> Cx;\nCx -> Dx,\nDx -> A.", ["A -> Cx", "Cx -> Dx", "Dx -> A"]),
        ("H2O2 -> 2 OH.\nOH. + H -> H2O", ["H2O2 -> 2 OH.", "OH. + H -> H2O"]),
        ("E + S <-> ES -> E + P", ["E + S <-> ES", "ES -> E + P"]),
        ("A->B->C", ["A -> B", "B -> C"]),
        ("A -> B; B -> C;", ["A -> B", "B -> C"]),
        ("A + B ->  C +\n  D\nA\n + D -> E", ["A + B -> C + D", "A + D -> E"]),
        ("Step one\n========\n- A -> B // fast\n% A -> C\nStep two:\n• B -> C", ["A -> B", "B -> C"]),
        ("(2) A -> B\n(3) B -> C", ["2 A -> B", "3 B -> C"]),
        ("2 A -> B\n3 B -> C", ["2 A -> B", "3 B -> C"]),
        ("(1) A + (2) B -> (1) C", ["A + 2 B -> C"]),
        ("R1 + L -> C1\nR2 + L -> C2", ["R1 + L -> C1", "R2 + L -> C2"]),
        ("K1 + S -> K2\nS -> P + K1\nP -> 2 K1", ["K1 + S -> K2", "S -> P + K1", "P -> 2 K1"]),
        ("2H2 (g) + O2 (g) -> 2H2O (l)", ["2 H2 (g) + O2 (g) -> 2 H2O (l)"]),
        ("Glc -> 2Pyr\n2Pyr + 2NADH -> 2Lac", ["Glc -> 2 Pyr", "2 Pyr + 2 NADH -> 2 Lac"]),
        ("(1) A -> B\nfoo: B -> C\n(3) C -> D", ["A -> B", "B -> C", "C -> D"]),
        ("1 A + B -> C\n2 C -> D", ["A + B -> C", "C -> D"]),
        ("1 A + 1 B -> 1 C\n2 C -> 1 D", ["A + B -> C", "2 C -> D"]),
        ("Conversion of A to B\na) A -> B\n(ii) B -> C", ["A -> B", "B -> C"]),
        ("Cu + 2Ag+ -> Cu2+ + 2Ag", ["Cu + 2 Ag+ -> Cu2+ + 2 Ag"]),
        ("glucose -> 2lactate\nX -> 2oxoglutarate", ["glucose -> 2 lactate", "X -> 2oxoglutarate"]),
        ("H2 + (1/2)O2 -> H2O!", ["H2 + 0.5 O2 -> H2O"]),
        ("CaCO3↓ -> CaO + CO2↑", ["CaCO3 -> CaO + CO2"]),
        ("`A -> B`\n'B -> C',", ["A -> B", "B -> C"]),
        ("A --E1--> B; k1\nk1=1;k2=2", ["A -> B"]),
        ("% rate: k = 2;\nA -> B", ["A -> B"]),
        ("step1 -> step2\nstep 2 -> X", ["step1 -> step2", "step 2 -> X"]),
        ("Model: upper part\n'a' -> 'b'", ["'a' -> 'b'"]),
        ("A -> β;→\n@external β;→", ["A -> β;→"]),
        (
            "O2 = 2 O-\nC8H18 = 2 n-C4H9\nk = 2 M-1 s-1\nA -> B",
            ["O2 <-> 2 O-", "C8H18 <-> 2 n-C4H9", "A -> B"],
        ),
        ("2 A -> B\nv1 + C -> 0.5 k1", ["2 A -> B", "v1 + C -> 0.5 k1"]),
        ("T = 300 K\nk1 = 0\nA -> B", ["A -> B"]),
    ],
)
def test_typed_equations(text, right):
    assert read_as(text) == right


@pytest.mark.parametrize(
    "aside",
    [
        *("; k1*E*S", " (k1)", " [kcat]", " (k1, k-1)", ", k1", "   k1", " (k)", " ; fast", " : k_on"),
        *(
            " K = 3.2",
            " (k = 2e3 /s)",
            ", 0.1",
            " ΔG = -3 kJ/mol",
            " 1.2e-3",
            " 1.2e13 0 4500",
            " (slow)",
            " (0.5)",
            " v = k*E",
            " (Vmax, Km)",
            " k",
        ),
        *(
            " (k₁, k₋₁)",
            ", rate k1",
            " with rate 0.3",
            " (rate: k2)",
            " 2.0x10^-3",
            " 3×10⁴",
            " (irreversible)",
        ),
    ],
)
def test_what_stands_beside_an_equation_is_named_and_is_no_molecule(aside):
    network = parse_text(f"E + S -> ES{aside}")
    assert list(network.molecule) == ["E", "S", "ES"]
    assert "stands beside" in network.warnings[0]


@pytest.mark.parametrize("text", ["A -k1-> B", "A --(k1)--> B", "A ->[k1] B"])
def test_a_constant_on_the_arrow(text):
    assert read_as(text) == ["A -> B"]


@pytest.mark.parametrize(
    ("layout", "id"),
    [
        *(("({}) {}", "{}"), ("{}. {}", "{}"), ("{}) {}", "{}"), ("[{}] {}", "{}"), ("{} {}", "{}")),
        *(("(R{}) {}", "R{}"), ("v{}  {}", "v{}"), ("{1}    ({0})", "{}"), ("{1} (R{0})", "R{}")),
        *(("{} - {}", "{}"), ("Step {}. {}", "{}")),
    ],
)
def test_numbered_lines(layout, id):
    right = ["-> S", "E + S -> ES", "2 ES -> E + P"][layout.startswith("v") :]
    text = "\n".join(layout.format(n, line) for n, line in enumerate(right, 1))
    assert equations(parse_text(text)) == {id.format(n): line for n, line in enumerate(right, 1)}


@pytest.mark.parametrize(
    "labels",
    [("1.", "2."), ("1)", "2)"), ("(1)", "(2)"), ("①", "②"), ("I. ", "II. "), ("Reaction 1 ", "Reaction 2 ")],
)
def test_numbers_with_no_space_after_them(labels):
    assert read_as("{}A -> B\n{}B -> C".format(*labels)) == ["A -> B", "B -> C"]


@pytest.mark.parametrize(("label", "id"), [("{}. ", "2"), ("({}) ", "2"), ("v{}: ", "v2"), ("", "R2")])
def test_a_table_of_one_column_with_numbered_cells(tmp_path, label, id):
    network = load(tmp_path, f"Reaction\n{label.format(1)}A -> B\n{label.format(2)}B -> 2 C\n")
    assert (list(network.molecule), equations(network)[id]) == (["A", "B", "C"], "B -> 2 C")


@pytest.mark.parametrize(
    "line",
    [
        "A ? B",
        "A > B",
        "A B",
        "B C",
        "A to B",
        "r2: A - B",
        "R2: B C",
        "R2: X Y",
        "bind: B C",
        "A + C",
        "A+C",
    ],
)
def test_an_equation_that_lost_its_arrow_is_no_title(line):
    with pytest.raises(FormatError, match="line 2: no arrow"):
        parse_text(f"A -> B\n{line}")


def test_a_doubtful_number_is_named_and_the_option_settles_it(tmp_path):
    text = "Glc -> 2Tri\n2Tri -> 2Lac\n"
    assert "coefficients): 2Tri, 2Lac" in load(tmp_path, text).warnings[0]
    chosen = load(tmp_path, text, glued="coefficients")
    assert (equations(chosen)["R2"], chosen.warnings) == ("2 Tri -> 2 Lac", ())
    assert list(load(tmp_path, "2H2 -> 2H", glued="names").molecule) == ["2H2", "2H"]


def test_tables_take_the_same(tmp_path):
    network = load(tmp_path, "id\tequation\nmm\tE + 2S <-> ES -> E + P (k2)\nv\t2H₂ + O2 -> 2H2O;\n")
    assert equations(network) == {"mm_1": "E + 2 S <-> ES", "mm_2": "ES -> E + P", "v": "2 H2 + O2 -> 2 H2O"}
    lipid = load(tmp_path, "id\tequation\nv\tA -> Cer 18:1;O2\nw\tA -> PE(16:0; 18:1)\n")
    assert list(lipid.molecule) == ["A", "Cer 18:1;O2", "PE(16:0; 18:1)"]
    noted = load(tmp_path, "id,equation\nv,Glc -> G6P (hexokinase)\nw,G6P -> F6P\n")
    assert "another name: 'G6P (hexokinase)'" in noted.warnings[0]
    assert "one arrow" in refusal(tmp_path, "id,equation,objective\nv,A -> B -> C,1\n")


MOLECULES = ["H2O", "CO2", "NH4+", "C6H12O6", "ATP", "X", "Y1", "OH-"]
SUBSCRIPTS = str.maketrans("0123456789+-", "₀₁₂₃₄₅₆₇₈₉⁺⁻")


def spelled(reactions, chance):
    """Write reactions in one random habit of typing."""
    gap = chance.choice(["", " ", "*", " × "])
    half = chance.choice(["0.5", "1/2", "½"])
    forward, both = chance.choice([("->", "<->"), ("→", "⇌"), ("=>", "<=>"), ("-->", "<==>")])
    start = chance.choice(["", "r{}: ", "{}. ", "({}) ", "[{}] ", "- "])
    end = chance.choice(["", ";", ".", ",", " (k{})", "; k{}*X", " # note", "  k{} = 0.3 /s"])

    def side(terms):
        names = {name: name.translate(SUBSCRIPTS) if chance.random() < 0.3 else name for name in terms}
        counts = {name: "" if n == 1 else f"{half if n < 1 else n}{gap}" for name, n in terms.items()}
        return " + ".join(counts[name] + names[name] for name in terms)

    return [
        f"{start.format(n)}{side(left)} {both if reversible else forward} {side(right)}{end.format(n)}"
        for n, (left, right, reversible) in enumerate(reactions, 1)
    ], bool(start)


@pytest.mark.parametrize("seed", range(6))
def test_a_random_network_reads_the_same_in_every_spelling(tmp_path, seed):
    chance = random.Random(seed)
    for _ in range(40):
        reactions = []
        for _ in range(chance.randint(3, 6)):
            names = chance.sample(MOLECULES, chance.randint(3, 5))
            terms = [(name, chance.choice([1, 1, 2, 3, Fraction(1, 2)])) for name in names]
            reactions.append((dict(terms[:2]), dict(terms[2:]), chance.random() < 0.3))
        lines, labelled = spelled(reactions, chance)
        if not labelled and "#" not in lines[0] and chance.random() < 0.6:
            mark = chance.choice("\t;,")
            lines = [f"id{mark}equation", *(f'v{n}{mark}"{line}"' for n, line in enumerate(lines))]
        text = chance.choice(["\n", "\r\n", "\r", "\n\n"]).join(chance.choice([[], ["My network"]]) + lines)
        content = text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
        assert sides(load(tmp_path, content)) == reactions, text
