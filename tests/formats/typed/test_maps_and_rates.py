"""Letter maps and mass action, in reaction text and in tables."""

from fractions import Fraction

import pytest

from explorer.formats.equations.text import parse_text
from explorer.formats.equations.writing import write_text
from explorer.model.errors import FormatError
from tests.formats.files import equations, load

HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    "text",
    [
        "A (abc) + NAD -> B (bc) + CO2 (a)",
        "A(abc)+NAD->B(bc)+CO2(a)",
        "id,equation\nR1,A (abc) + NAD -> B (bc) + CO2 (a)",
    ],
)
def test_a_map(tmp_path, text):
    network = load(tmp_path, text)
    assert equations(network) == {"R1": "A + NAD -> B + CO2"}
    assert network.reactions[0].letters == (("A", -1, "abc"), ("B", 1, "bc"), ("CO2", 1, "a"))


@pytest.mark.parametrize("product", ["0.5 Suc (abcd) + 0.5 Suc (dcba)", "Suc (abcd,dcba)", "Suc (abcd;dcba)"])
def test_a_symmetric_molecule(product):
    (reaction,) = parse_text(f"A (abcd) -> {product}").reactions
    assert reaction.products == {"Suc": 1}
    assert reaction.letters[1:] == (("Suc", HALF, "abcd"), ("Suc", HALF, "dcba"))


@pytest.mark.parametrize(
    "text",
    [
        "H2O (g) -> H2O (l)",
        "CO2 (aq) -> HCO3 (aq)",
        "CH2(S) + H -> CH2(T) + H",
        "glc (c) -> g6p (c)",
        "glc(cyt) -> g6p(cyt)",
        "Fe(III) + NAD(P)H -> Fe(II) + NAD(P)",
        "X(ab) -> Y(ab)\n@maps off",
    ],
)
def test_states_and_compartments_are_no_maps(text):
    network = parse_text(text)
    assert network.reactions[0].letters == ()
    assert network.reactions[0].equation == text.partition("\n")[0]


def test_names_keep_their_brackets_beside_maps():
    network = parse_text("A (ab) + H2O (l) + atp(c) -> B(e) (ba)\nB(e) (ab) -> Biomass")
    assert list(network.molecule) == ["A", "H2O (l)", "atp(c)", "B(e)", "Biomass"]
    assert network.reactions[1].letters == ()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("B (abc) -> C (bc)", "the letters do not balance (a: 1 on the left and 0 on the right)"),
        ("B (abc) -> 2 C (abc)", "a: 1 on the left and 2 on the right"),
        ("B (abc) -> A", "do not balance"),
        ("B (ab) -> C (ab)", "has 2 letters here, and 3 before"),
        ("B (aab) -> C (aab)", "a letter stands twice"),
        ("A (abc) + B (abc) -> C (abc) + D (abc)", "give each atom its own"),
        ("A -> C; k=2,1", "the arrow points one way"),
        ("A -> C; k=-2", "is negative"),
        ("A -> C; k=", "should read k=2"),
        ("A -> C -> D; k=1", "several arrows"),
        ("@initial A -1", "is negative"),
        ("@initial A much", "not a number"),
        ("@initial Z 1", "is in no reaction"),
    ],
)
def test_refusals(line, message):
    with pytest.raises(FormatError, match="line 2") as caught:
        parse_text(f"A (abc) -> B (abc)\n{line}")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("line", "constants"),
    [
        ("A + B -> C ; k=2", (2,)),
        ("A -> C; k = 1.5e-3;", (0.0015,)),
        ("A <-> C ; k=2,1", (2, 1)),
        ("A <-> C ; kf = 2, kr = 0.5", (2, 0.5)),
        ("A <- C ; k=2", (0, 2)),
        ("A -> (k1=3)", (3,)),
    ],
)
def test_mass_action(line, constants):
    network = parse_text(f"{line}\n@initial A 1/2")
    assert network.reactions[0].rates == (("mass action", constants, None),)
    assert (network.initial, network.warnings) == ({"A": 0.5}, ())


def test_one_constant_is_too_few_for_both_ways_and_a_comma_may_be_decimal(tmp_path):
    network = parse_text("A <-> B; k=2")
    assert network.reactions[0].rates == () and "k=2" in network.warnings[0]
    assert load(tmp_path, "A -> B; k=2,5", decimal="comma").reactions[0].rates[0].constants == (2.5,)


@pytest.mark.parametrize(
    "text",
    [
        'A (abcd) + "X(c)" <-> 0.5 S (abcd) + 0.5 S (dcba) + Q; k=2,1e-9\nS <- A; k=3\n@initial A 0.1',
        "CO2 (a) -> For (a)\n@maps on",
        '"X(ab)" -> "Y(ba)" + "2A" + "B." + "k1"',
    ],
)
def test_what_is_written_reads_back(text):
    network = parse_text(text)
    again = parse_text(write_text(network))
    assert (again.reactions, again.initial, again.warnings) == (network.reactions, network.initial, ())
