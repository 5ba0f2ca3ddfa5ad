"""What tables say beside their equations, and the tables that go with a network."""

from math import inf

import pytest

from explorer.formats.equations.text import parse_text
from explorer.formats.tables.fluxes import read_flux_file
from explorer.formats.tables.supplements import read_medium, read_molecule_table
from explorer.model.errors import FormatError
from tests.formats.files import chemistry, columns, equations, load, refusal, write
from tests.formats.writers import xlsx


@pytest.mark.parametrize("heading", ["direction", "Reversibility", "way"])
@pytest.mark.parametrize(
    "cells",
    [
        (">", "<", "="),
        ("=>", "<=", "<=>"),
        ("forward", "Reverse", "both"),
        ("LEFT-TO-RIGHT", "PHYSIOL-RIGHT-TO-LEFT", "REVERSIBLE"),
    ],
)
def test_a_direction_column(tmp_path, heading, cells):
    rows = "".join(f"r{n}\tA <=> B\t{cell}\t\n" for n, cell in enumerate(cells))
    network = load(tmp_path, f"id\tequation\t{heading}\tupper bound\n{rows}")
    assert [r.limits for r in network.reactions] == [(0, inf), (-inf, 0), (-inf, inf)]
    assert network.warnings == ()


@pytest.mark.parametrize(
    ("columns", "cells", "limits", "warning"),
    [
        ("direction;lb;ub", "<;-5;5", (-5, 0), "cut back"),
        ("direction;lb", "<;-5", (-5, 0), None),
        ("direction", "sideways", (-inf, inf), "cannot be read"),
        ("reversible;lb", "no;-5", (-5, inf), "which wins"),
        ("bounds", "[-10, 5]", (-10, 5), None),
        ("aerobic bound", "3", (-inf, inf), "'aerobic bound'"),
    ],
)
def test_limits_are_honoured_or_named(tmp_path, columns, cells, limits, warning):
    network = load(tmp_path, f"id;equation;{columns}\nr;A <=> B;{cells}\n")
    assert network.reactions[0].limits == limits
    assert warning in network.warnings[0] if warning else not network.warnings


def test_genes_subsystems_and_database_ids_of_a_raven_workbook(tmp_path):
    book = {
        "RXNS": [
            ["#", "ID", "EQUATION", "GENE ASSOCIATION", "MIRIAM", "SUBSYSTEM", "REPLACEMENT ID"],
            [None, "r1", "glucose[c] => 2 x[c]", "g1:g2;g3", "sbo/SBO:0000629", "Glycolysis; Other"],
            [None, "r2", "x[c] =>", "(g1 and g2) or g4"],
        ],
        "METS": [
            ["#", "ID", "NAME", "UNCONSTRAINED", "MIRIAM", "COMPOSITION", "COMPARTMENT"],
            [
                None,
                "glc",
                "glucose",
                None,
                "chebi/CHEBI:17234;kegg.compound/C00031;sbo/SBO:0000247",
                None,
                "c",
            ],
        ],
        "GENES": [["#", "NAME", "MIRIAM", "SHORT NAME"], [None, "g1", None, "HXK1"]],
    }
    network = load(tmp_path, xlsx(book))
    first, second = network.reactions
    assert (first.rule, first.subsystems, first.sbo) == ("(g1 and g2) or g3", ("Glycolysis", "Other"), 629)
    assert (second.rule, second.subsystems) == ("(g1 and g2) or g4", ())
    assert network.genes == {"g1": "HXK1", "g2": "g2", "g3": "g3", "g4": "g4"}
    assert network.molecule["glc"].xrefs == ("chebi:17234", "kegg.compound:C00031")


def test_those_of_a_cobra_workbook(tmp_path):
    book = {
        "Reaction List": [["Abbreviation", "Reaction", "GPR", "Genes"], ["r", "e[c] ->", "a and b", "a b"]],
        "Metabolite List": [
            ["Abbreviation", "Charged formula", "KEGG ID", "PubChem ID", "ChEBI ID", "SMILES"],
            ["e[c]", "C2H6O", "C00469", 702, "16236; 52092", "CCO"],
        ],
    }
    network = load(tmp_path, xlsx(book))
    (ethanol,) = network.molecules
    assert (network.reactions[0].rule, ethanol.smiles) == ("a and b", "CCO")
    assert ethanol.xrefs == ("kegg.compound:C00469", "chebi:16236", "chebi:52092", "pubchem.compound:702")


@pytest.mark.parametrize("title", [None, "Table 1"])
def test_a_table_away_from_the_corner(tmp_path, title):
    rows = [[title], [None, "species", "up", "use"], [None, "Ax", 1, -1], [None, "Bx", 0, 1]]
    assert columns(load(tmp_path, xlsx({"S": rows}))) == {"up": {"Ax": 1}, "use": {"Ax": -1, "Bx": 1}}
    assert "cell D5" in refusal(tmp_path, xlsx({"S": [*rows, [None, "Cx", 1, "x"]]}))


def test_a_matrix_with_bounds_and_formulas(tmp_path):
    network = load(tmp_path, "id,formula,charge,a,b\nA,CH4,0,1,-1\nB,CH4,-1,0,1\nlb,,,-3,0\nub,,,5,9\n")
    assert columns(network) == {"a": {"A": 1}, "b": {"A": -1, "B": 1}}
    assert chemistry(network) == {"A": ("CH4", 0), "B": ("CH4", -1)}
    assert [r.bounds for r in network.reactions] == [(-3, 5), (0, 9)]


def test_an_escaped_carriage_return_is_no_part_of_a_name(tmp_path):
    book = {"S": [["id", "equation"], ["a_x000D_", "A -> B_x000D_\n"], ["b", "B_x000d_\n-> C"]]}
    assert equations(load(tmp_path, xlsx(book))) == {"a": "A -> B", "b": "B -> C"}


NETWORK = parse_text("up: -> A\niso: A <=> B\nout: B ->\nout_b: B -> C")


@pytest.mark.parametrize(
    "content",
    [
        "id,flux\nup,7\niso_f,9\niso_b,2\nout_b,7\n",
        "id,flux\nup,7\niso,9\niso_REV,2\nout_b,7\n",
        '{"up": 7, "iso": 9, "iso_reverse_5a1c2": 2, "out_b": 7}',
        "reaction;flux;exchange\nup;7;\niso;7,0;2\nout_b;7;0\n",
        "id,value\nup,7\niso net,7\niso exch,2\nout_b,7\n",
        "id,forward,backward\nup,7,0\niso,9,2\nout_b,7,\n",
        "up       7.0\niso_f    9.0\niso_r    2.0\nout_b    7.0\nName: fluxes, dtype: float64\n",
    ],
)
def test_halves_are_netted_and_real_ids_win(tmp_path, content):
    found = read_flux_file(write(tmp_path, content), NETWORK)
    assert (found.fluxes, found.exchange) == ({"up": 7, "iso": 7, "out_b": 7}, {"iso": 2})
    assert any("netted" in warning for warning in found.warnings) == ("exch" not in content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("iso,1\niso_f,9\niso_b,2\n", "not that of its forward half"),
        ("iso_f,9\niso_b,-2\n", "line 2: the flux of iso_b: it is negative"),
        ("id,flux,exchange\niso,1,-1\n", "exchange flux is negative"),
        ("up    7.0\n     ... \nout   7.0\nName: fluxes, Length: 95, dtype: float64\n", "leaves rows out"),
    ],
)
def test_flux_refusals(tmp_path, content, message):
    with pytest.raises(FormatError, match=message):
        read_flux_file(write(tmp_path, content), NETWORK)


@pytest.mark.parametrize(
    "content",
    [
        "exchange,uptake\nEX_glc,10.5\ncitric acid,inf\n",
        "EX_glc 10.5\ncitric acid inf\n",
        "EX_glc: 10.5\ncitric acid: inf\n",
        "My medium\n\nMolecule;Note;Max uptake (mmol/gDW/h)\nEX_glc;a, b;10,5\n;;\ncitric acid;;Inf\n",
        ",reaction,lb,ub\n0,EX_glc,-10.5,1000\n1,citric acid,-inf,1000\n",
        "EX_glc         10.5\ncitric acid     inf\ndtype: float64\n",
        ",0\nEX_glc,10.5\ncitric acid,inf\n",
        "EX_glc,citric acid\n10.5,inf\n",
        '{"EX_glc": 10.5, "citric acid": Infinity}',
        "EX_glc\t10.5\r\ncitric acid\tinf\r\n".encode("utf-16"),
        xlsx(
            {
                "Notes": [["none"]],
                "M": [[None, "id", "limit"], [None, "EX_glc", 10.5], [None, "citric acid", "inf"]],
            }
        ),
    ],
    ids=range(11),
)
def test_a_medium(tmp_path, content):
    assert read_medium(write(tmp_path, content)).uptake == {"EX_glc": 10.5, "citric acid": inf}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,1\nb,-1\n", "give all one sign"),
        ("a,1\na,2\n", "line 2: the uptake of a: it is repeated"),
        ("a,1\nb,lots\n", "line 2: the uptake of b: 'lots' is not a number"),
        ("id,uptake\na,\nb,1\n", "line 2: the uptake of a: a number is missing"),
        ("id,uptake\na,0,5\n", "too many cells"),
        ("id,x,y\na,1,2\nb,1,2\n", "one column of numbers"),
        ("a\nb\n", "each with its most uptake"),
    ],
)
def test_medium_refusals(tmp_path, content, message):
    with pytest.raises(FormatError, match=message):
        read_medium(write(tmp_path, content))


@pytest.mark.parametrize(
    "content",
    [
        "id,formula,charge\nac,C2H3O2,-1\n",
        "Table 2\n\n Charge ;Chemical formula;Metabolite\n1-;C₂H₃O₂;ac\n",
        ",formula\nac,CH3COO-\n",
        "name formula charge\nac C2H3O2 -1\n",
        "ac,CH3COO-\n",
        '{"ac": "CH3COO-"}',
        '[{"id": "ac", "formula": "C2H3O2", "charge": -1}]',
    ],
)
def test_a_table_of_molecules(tmp_path, content):
    (row,), _ = read_molecule_table(write(tmp_path, content))
    assert (row.id, str(row.formula), row.charge, row.name, row.smiles) == ("ac", "C2H3O2", -1, None, None)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,formula\na,(CH2)n\n", r"line 2: a: '\(CH2\)n' is not a formula"),
        ("id,smiles\na,C(C\n", "not valid SMILES"),
        ("id,name\na,1,3-BPG\n", "too many cells"),
        ("id,name\na,b\na,c\n", "line 3: a: it is repeated"),
        ("id,mass\na,1\n", "any of name, formula"),
    ],
)
def test_refusals_of_molecules(tmp_path, content, message):
    with pytest.raises(FormatError, match=message):
        read_molecule_table(write(tmp_path, content))


def test_units_totals_and_fences_are_no_data(tmp_path):
    def dressed(header, rows):
        return write(tmp_path, f"```csv\n{header}\n,mmol/h\n{rows}Total,3\n```\n")

    assert read_flux_file(dressed("id,flux", "up,1\niso,2\n"), NETWORK).fluxes == {"up": 1, "iso": 2}
    medium = read_medium(dressed("id,uptake", "e\u0301,1\nb,2\n"))
    assert (medium.uptake, len(medium.warnings)) == ({"é": 1, "b": 2}, 2)
    summing = parse_text("a: -> A\nSUM: A ->")
    assert read_flux_file(write(tmp_path, "id,flux\n,1/h\na,1\nSUM,1\n"), summing).fluxes == {
        "a": 1,
        "SUM": 1,
    }


def test_tabs_at_the_ends_of_lines_are_no_delimiter(tmp_path):
    network = load(tmp_path, "id,equation\t\nv1,A -> B\t\nv2,B -> C\t\n")
    assert equations(network) == {"v1": "A -> B", "v2": "B -> C"}
