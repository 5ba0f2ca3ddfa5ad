"""Tables of transfers, MDL reaction files and mapped reaction SMILES."""

import csv
import random
from fractions import Fraction

import pytest

from explorer.formats.atom_maps.read import read_positions
from explorer.formats.equations.text import parse_text
from explorer.formats.read import read
from explorer.model.errors import FormatError
from tests.support import shared

NETWORK = parse_text("""
AGT: ala_c + glx_c -> pyr_c + gly_c
SWAP: ala_c + bala_c -> gly_c + aba_c
OX: etoh_c + 0.5 o2_c -> acald_c + h2o_c
@formula ala_c C3H7NO2
@formula bala_c C3H7NO2
@formula aba_c C4H9NO2
@formula glx_c C2HO3
@formula pyr_c C3H3O3
@formula gly_c C2H5NO2
@formula etoh_c C2H6O
@formula acald_c C2H4O
@formula o2_c O2
@formula h2o_c H2O
""")
CARBON = {("ala_c", "pyr_c"): 3, ("glx_c", "gly_c"): 2}
NITROGEN = {("ala_c", "gly_c"): 1}
HEADER = "reaction\treactant\tproduct\tcarbons\n"
TABLE = HEADER + "AGT\tala_c\tpyr_c\t3\nAGT\tglx_c\tgly_c\t2\n"
LEFT = "[CH3:1][CH:2]([NH2:6])[C:3](=O)O.O=[CH:4][C:5](=O)O"
RIGHT = "[CH3:1][C:2](=O)[C:3](=O)O.[NH2:6][CH2:4][C:5](=O)O"
DRAWN = (
    [("ala[c]", "C1 C2 C3 N6 O0 O0"), ("glx[c]", "C4 C5 O0 O0 O0")],
    [("pyr[c]", "C1 C2 C3 O0 O0 O0"), ("gly[c]", "C4 C5 N6 O0 O0")],
)


def v2000(name, left, right):
    lines = ["$RXN", name, "", "", f"{len(left):3}{len(right):3}"]
    for title, atoms in left + right:
        lines += ["$MOL", title, "", "", f"{len(atoms.split()):3}  0  0  0  0  0            999 V2000"]
        lines += [f"{0:10.4f}" * 3 + f" {a[0]:3} 0{'  0' * 8}{int(a[1:]):3}  0  0" for a in atoms.split()]
        lines.append("M  END")
    return "\n".join(lines) + "\n"


def v3000(name, left, right):
    lines = [f"COUNTS {len(left)} {len(right)}"]
    for role, side in (("REACTANT", left), ("PRODUCT", right)):
        lines.append(f"BEGIN {role}")
        for _, atoms in side:
            rows = [f"{n} {a[0]} 0.0 -1.5 -\nM  V30 0 {a[1:]} CHG=0" for n, a in enumerate(atoms.split(), 1)]
            lines += [
                "BEGIN CTAB",
                f"COUNTS {len(rows)} 0 0 0 0",
                "BEGIN ATOM",
                *rows,
                "END ATOM",
                "END CTAB",
            ]
        lines.append(f"END {role}")
    return f"$RXN V3000\n{name}\n\n\n" + "".join(f"M  V30 {line}\n" for line in lines) + "M  END\n"


@pytest.fixture
def maps(tmp_path):
    def read_text(text, name="maps.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_positions([tmp_path / name], NETWORK)[::2]

    return read_text


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace("\n", "\r\n"),
        "My table\n\nCarbons;To;From;Reaction\n3,0;pyr_c;ala_c;AGT\n;;;\n2,0;gly_c;glx_c;AGT\n",
        "reaction,reactant,product,element,count\nR_AGT,M_ala_c,pyr[c],carbon,3\nR_AGT,glx,gly_c,C,2\n",
        HEADER + "AGT\tpyr_c\tala_c\t3\nAGT\tgly_c\tglx_c\t2\n",
        HEADER + "AGT\tala_c\tpyr_c\t1\nAGT\tglx_c\tgly_c\t2\nAGT\tala_c\tpyr_c\t2\nAGT\tala_c\tgly_c\t0\n",
    ],
    ids=["plain", "CRLF", "spreadsheet", "other spellings", "backwards", "split rows"],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_table(maps, text, encoding):
    assert maps(text, encoding=encoding) == ({"AGT": {"C": CARBON}}, ())


def test_table_with_several_elements(maps):
    text = "reaction,from,to,C,N\nAGT,ala_c,pyr_c,3\nAGT,glx_c,gly_c,2,\nAGT,ala_c,gly_c,,1\n"
    assert maps(text)[0] == {"AGT": {"C": CARBON, "N": NITROGEN}}


@pytest.mark.parametrize(
    "text, message",
    [
        (TABLE.replace("\t3", "\t2"), "line 2: the carbon of AGT does not add up: ala_c gives 2 but holds 3"),
        (HEADER + "AGT\tala_c\tpyr_c\t3\n", "glx_c gives 0 but holds 2"),
        (HEADER + "AGT\tala_c\tpyr_c\t0\n", "ala_c gives 0 but holds 3"),
        (TABLE + "AGT\tglx_c\tgly_c\t2\n", "glx_c gives 4 but holds 2"),
        (TABLE + "AGX\tala_c\tpyr_c\t3\n", "line 4: 'AGX' is not a reaction.*Near names: AGT"),
        (TABLE.replace("glx_c", "etoh_c"), "line 3: 'etoh_c' is no reactant of AGT"),
        (TABLE.replace("\t3", "\tthree"), "line 2: AGT: 'three' is not a number"),
        (TABLE.replace("\t3", "\t-3"), "negative"),
        (TABLE.replace("\t3", ""), "a number is missing"),
        (TABLE.replace("carbons", "weight"), "column of counts is missing"),
        ("reaction,from,to,element,count\nAGT,ala_c,pyr_c,Q,3\n", "'Q' is not an element"),
        (HEADER, "holds no transfers"),
        ("AGT ala_c pyr_c 3\n", "needs the columns reaction, reactant, product and carbons"),
    ],
)
def test_bad_table(maps, text, message):
    with pytest.raises(FormatError, match=message):
        maps(text)


def test_each_reaction_that_does_not_add_up_is_named(maps):
    with pytest.raises(FormatError) as error:
        maps(TABLE.replace("\t3", "\t2") + "OX\tetoh_c\tacald_c\t1\n")
    first, second = str(error.value).splitlines()
    assert "of AGT" in first and "of OX" in second


@pytest.mark.parametrize(
    "text, name",
    [
        (v2000("AGT", *DRAWN), "1.rxn"),
        (v2000("", *DRAWN), "AGT.rxn"),
        (v2000("AGT", *DRAWN[::-1]), "backwards.rxn"),
        (v2000("AGT", *([("", atoms) for _, atoms in side] for side in DRAWN)), "untitled.rxn"),
        (v3000("AGT", *DRAWN), "v3000.rxn"),
        ("$RDFILE 1\n$DATM\n$RFMT\n" + v2000("AGT", *DRAWN), "many.rdf"),
        (f"AGT\t{LEFT}>>{RIGHT}\n", "id first.tsv"),
        (f"# a comment\n{RIGHT}>O>{LEFT} AGT\n", "backwards.smi"),
        (f'id,mapped_rxn,confidence\nAGT,"{LEFT}.O>>{RIGHT}.O",0.9\n', "table.csv"),
        (f"{LEFT}>>{RIGHT}\n", "no id.smi"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_atom_map(maps, text, name):
    assert maps(text, name) == ({"AGT": {"C": CARBON, "N": NITROGEN}}, ())


def test_a_doubled_reaction_is_scaled(maps):
    smiles = "[CH3:1][CH2:2][OH:3].[CH3:4][CH2:5][OH:6].[O:7]=[O:8]>>[CH3:1][CH:2]=[O:3].[CH3:4][CH:5]=[O:6]"
    found, _ = maps(f"OX {smiles}.[OH2:7].[OH2:8]")
    assert found["OX"] == {
        "C": {("etoh_c", "acald_c"): 2},
        "O": {("etoh_c", "acald_c"): 1, ("o2_c", "h2o_c"): 1},
    }
    assert not any(isinstance(count, Fraction) for count in found["OX"]["O"].values())


def test_isomers_are_told_apart_by_title_and_never_by_guess(maps):
    left = [("bala[c]", "C1 C2 C3 N7 O0 O0"), ("ala[c]", "C4 C5 C6 N8 O0 O0")]
    right = [("gly[c]", "C1 C2 N7 O0 O0"), ("aba[c]", "C3 C4 C5 C6 N8 O0 O0")]
    assert maps(v2000("SWAP", left, right))[0]["SWAP"]["N"] == {("bala_c", "gly_c"): 1, ("ala_c", "aba_c"): 1}
    found, (warning,) = maps(v3000("SWAP", left, right))
    assert found == {}
    assert "SWAP was left out: its C3NO2 could be ala_c or bala_c" in warning


def test_maps_of_other_reactions_are_named(maps):
    found, (warning,) = maps(f"AGT {LEFT}>>{RIGHT}\nPGI [CH4:1]>>[CH4:1]\n")
    assert list(found) == ["AGT"]
    assert "no reaction matches 1 map: PGI" in warning


@pytest.mark.parametrize(
    "text, message",
    [
        (f"AGT {LEFT}>>{RIGHT.replace(':5', '')}", "line 1: AGT: its carbon does not add up"),
        (f"AGT {LEFT}>>{RIGHT.replace(':5', ':4')}", "map number 4 is used twice"),
        (
            f"AGT {LEFT.replace('NH2:6', 'NH2:1').replace('CH3:1', 'CH3:6')}>>{RIGHT}",
            "atom 1 is N on one side",
        ),
        (f"AGT {LEFT}.[CH4:9]>>{RIGHT}.[CH4:9]", r"\(C\) is not in ala_c \+ glx_c"),
        (f"AGT {LEFT}(>>{RIGHT}", "is not SMILES"),
        (f"AGT {LEFT}>>{RIGHT}\nOX CCO>>CC=O", "line 2: .* holds no reaction SMILES with map numbers"),
        (f"PGI {LEFT}>>{RIGHT}", "no reaction that matches PGI"),
        (v2000("AGT", *DRAWN)[:600], "announces 4 molecules but holds 2"),
        (v2000("AGT", *DRAWN)[:-100], "cut short"),
        (v3000("AGT", *DRAWN)[:-100], "END PRODUCT is missing"),
        ("$RXN\n", "counts of reactants and products"),
    ],
    ids=lambda value: value if len(value) < 50 and "\n" not in value else "",
)
def test_bad_atom_map(maps, text, message):
    with pytest.raises(FormatError, match=message):
        maps(text)


def test_a_folder_leaves_out_what_does_not_fit(tmp_path):
    with pytest.raises(FormatError, match=r"holds no \.rxn files"):
        read_positions([tmp_path], NETWORK)
    (tmp_path / "AGT.rxn").write_text(v2000("AGT", *DRAWN))
    (tmp_path / "OX.rxn").write_text(v2000("OX", *DRAWN))
    (tmp_path / "notes.txt").write_text("not a map")
    found, (warning,) = read_positions([tmp_path], NETWORK)[::2]
    assert list(found) == ["AGT"]
    assert "Left out 1 file" in warning and "OX.rxn" in warning


def test_files_that_disagree_are_refused(tmp_path):
    (tmp_path / "a.rxn").write_text(v2000("AGT", *DRAWN))
    (tmp_path / "b.tsv").write_text(
        HEADER + "AGT\tala_c\tpyr_c\t1\nAGT\tala_c\tgly_c\t2\nAGT\tglx_c\tpyr_c\t2\n"
    )
    with pytest.raises(FormatError, match=r"b\.tsv: AGT: its carbon goes another way in a\.rxn"):
        read_positions([tmp_path / "a.rxn", tmp_path / "b.tsv"], NETWORK)


@pytest.mark.parametrize(
    "text", [TABLE, v2000("AGT", *DRAWN), v3000("AGT", *DRAWN), f"AGT {LEFT}>>{RIGHT}"], ids=range(4)
)
def test_a_damaged_file_gives_maps_that_add_up_or_our_error(maps, text):
    generator = random.Random(0)
    refused = 0
    for _ in range(150):
        at = generator.randrange(len(text))
        damaged = (
            text[:at]
            + generator.choice(["", "\n", "9", "]", " ", "."])
            + text[at + generator.choice([0, 1, 9, 500]) :]
        )
        try:
            found, _ = maps(damaged)
        except FormatError:
            refused += 1
        else:
            assert all(sum(elements["C"].values()) == 5 for elements in found.values())
    assert 0 < refused < 150


def test_published_maps_agree_with_the_published_table():
    network = read(shared("networks/metabolic/e_coli_core.xml.gz"))
    found, warnings = read_positions([shared("transfers/mapped")], network)[::2]
    with shared("transfers/e_coli_core/carbon_transfers.tsv").open() as stream:
        rows = list(csv.reader(stream, delimiter="\t"))
    assert (sorted(found), warnings) == (["CS", "PYK", "TKT1"], ())
    for reaction, elements in found.items():
        ours = {(a.replace("__", "_"), b): n for (a, b), n in elements["C"].items()}
        assert ours == {(a.replace("__", "_"), b): int(n) for id, a, b, n in rows if id == reaction}
