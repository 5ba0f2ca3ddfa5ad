"""SBML, one habit at a time."""

import math
from fractions import Fraction

import pytest

from tests.formats import samples
from tests.formats.files import chemistry, equations, externals, load, refusal


def model(
    body="", species='<species id="A"/><species id="B"/>', product='<speciesReference species="B"/>', more=""
):
    return (
        '<sbml xmlns="http://www.sbml.org/sbml/level2" level="2">\n'
        f"<model><listOfSpecies>{species}</listOfSpecies>{body}\n"
        '<listOfReactions><reaction id="r">\n'
        '<listOfReactants><speciesReference species="A"/></listOfReactants>'
        f"<listOfProducts>{product}</listOfProducts>{more}</reaction></listOfReactions></model></sbml>"
    )


def math_of(content):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{content}</math>'


def computed(content, body=""):
    formula = f"<stoichiometryMath>{math_of(content)}</stoichiometryMath>"
    product = f'<speciesReference species="B">{formula}</speciesReference>'
    return model(
        '<listOfParameters><parameter id="p" value="0.1"/></listOfParameters>' + body, product=product
    )


def rule(kind, content):
    return f'<listOfRules><{kind} variable="p">{math_of(content)}</{kind}></listOfRules>'


def test_level_3_with_fbc(tmp_path):
    network = load(tmp_path, samples.SBML)
    assert equations(network) == {"burn": "ac[e] <-> 2 co2_c"}
    assert chemistry(network) == {"ac[e]": ("C2H3O2", -1), "co2_c": ("CO2", None)}
    assert [m.name for m in network.molecules] == ["acétate", "CO2"]
    assert (network.reactions[0].bounds, network.objective) == ((-math.inf, 10), {"burn": -2})
    assert (externals(network), network.warnings) == (["co2_c"], ())


@pytest.mark.parametrize(
    ("body", "more"),
    [
        (
            '<listOfFluxBounds><fluxBound reaction="r" operation="greaterEqual" value="1"/>'
            '<fluxBound reaction="r" operation="lessEqual" value="2"/></listOfFluxBounds>',
            "",
        ),
        (
            "",
            '<kineticLaw><listOfParameters><parameter id="LOWER_BOUND" value="1"/>'
            '<parameter id="UPPER_BOUND" value="2"/></listOfParameters></kineticLaw>',
        ),
        ("", "<notes><p>LOWER_BOUND: 1</p><p>UPPER_BOUND: 2</p></notes>"),
    ],
)
def test_older_places_for_bounds(tmp_path, body, more):
    (reaction,) = load(tmp_path, model(body, more=more)).reactions
    assert (reaction.bounds, reaction.reversible) == ((1, 2), False)


def test_formulas_in_notes_under_a_prefix_that_is_not_declared(tmp_path):
    species = (
        '<species id="A"><notes><html:p>FORMULA: C2H3O2FULLR2</html:p>'
        "<html:p>CHARGE: -1</html:p></notes></species>"
        '<species id="B"><notes><p>FORMULA: </p><p>CHARGE: </p><p>KEGG</p></notes></species>'
    )
    assert chemistry(load(tmp_path, model(species=species))) == {"A": ("C2H3O2R", -1), "B": (None, None)}


def test_formulas_at_the_end_of_names_only_where_that_is_the_habit(tmp_path):
    species = '<species id="A" name="glucose_C6H12O6"/><species id="B" name="{}"/>'
    network = load(tmp_path, model(species=species.format("fructose_C6H12O6")))
    assert [(m.name, str(m.formula)) for m in network.molecules] == [
        ("glucose", "C6H12O6"),
        ("fructose", "C6H12O6"),
    ]
    assert load(tmp_path, model(species=species.format("MAPK_P"))).molecule["B"].formula is None


def test_a_prefix_that_few_ids_have_is_part_of_the_name(tmp_path):
    text = model(species='<species id="A"/><species id="B"/><species id="M_P"/>')
    assert "M_P" in load(tmp_path, text).molecule


def test_unflagged_boundary_species_but_not_form_b_of_an_enzyme(tmp_path):
    def pair(first, second):
        text = model(species='<species id="A" name="acetate" chemicalFormula="C2H3O2"/><species id="B"/>')
        return load(tmp_path, text.replace('"A"', f'"{first}"').replace('"B"', f'"{second}"'))

    boundary = pair("ac_e", "ac_b").molecule["ac_b"]
    assert (boundary.external, boundary.name, str(boundary.formula)) == (True, "acetate", "C2H3O2")
    assert externals(pair("phosphorylase_a", "phosphorylase_b")) == []


FUNCTION = math_of("<lambda><bvar><ci>x</ci></bvar><apply><times/><ci>x</ci><cn>3</cn></apply></lambda>")


@pytest.mark.parametrize(
    ("content", "body", "value"),
    [
        ('<cn type="rational">1<sep/>3</cn>', "", Fraction(1, 3)),
        ("<apply><plus/><ci>p</ci><ci>p</ci><ci>p</ci></apply>", "", Fraction(3, 10)),
        ("<apply><power/><ci>p</ci><cn>-2</cn></apply>", "", 100),
        ("<apply><root/><degree><cn>2</cn></degree><cn>9</cn></apply>", "", 3),
        ("<apply><minus/><cn>2</cn></apply>", "", -2),
        ("<ci>p</ci>", rule("assignmentRule", "<cn>7</cn>"), 7),
        (
            "<piecewise><piece><cn>1</cn><apply><gt/><ci>p</ci><cn>1</cn></apply></piece>"
            "<otherwise><cn>4</cn></otherwise></piecewise>",
            "",
            4,
        ),
        (
            "<apply><ci>f</ci><cn>2</cn></apply>",
            f'<listOfFunctionDefinitions><functionDefinition id="f">{FUNCTION}</functionDefinition>'
            "</listOfFunctionDefinitions>",
            6,
        ),
    ],
)
def test_computed_coefficients(tmp_path, content, body, value):
    assert load(tmp_path, computed(content, body)).reactions[0].net == {"A": -1, "B": value}


def test_conversion_factors_scale_a_species(tmp_path):
    text = model(
        '<listOfParameters><parameter id="k" value="2"/><parameter id="n" value="5"/></listOfParameters>',
        species='<species id="A"/><species id="B" conversionFactor="n"/>',
    )
    assert equations(load(tmp_path, text.replace("<model>", '<model conversionFactor="k">'))) == {
        "r": "2 A <-> 5 B"
    }


EVENT = (
    '<listOfEvents><event><listOfEventAssignments><eventAssignment variable="p"/>'
    "</listOfEventAssignments></event></listOfEvents>"
)


@pytest.mark.parametrize(
    ("content", "body", "message"),
    [
        ("<ci>p</ci>", rule("rateRule", "<cn>1</cn>"), "varies in time (it follows p)"),
        ("<ci>p</ci>", EVENT, "varies in time (it follows p)"),
        ("<ci>A</ci>", "", "no constant stoichiometric matrix"),
        ('<csymbol definitionURL="symbols/time">t</csymbol>', "", "it follows the time"),
        ("<ci>p</ci>", rule("assignmentRule", "<ci>p</ci>"), "circular"),
        ("<ci>q</ci>", "", "'q', which is not a parameter"),
        ("<apply><divide/><cn>1</cn><cn>0</cn></apply>", "", "no finite value"),
        ("<apply><power/><cn>9</cn><cn>999999999</cn></apply>", "", "no finite value"),
        ("<apply><power/><cn>1e99</cn><cn>700</cn></apply>", "", "limit on the size of a number"),
    ],
)
def test_a_coefficient_with_no_constant_value_is_refused(tmp_path, content, body, message):
    found = refusal(tmp_path, computed(content, body))
    assert found.startswith("network.dat, line 3: reaction r: the coefficient of B") and message in found


def test_modifiers_take_no_part_and_undeclared_species_are_named(tmp_path):
    more = '<listOfModifiers><modifierSpeciesReference species="B"/></listOfModifiers>'
    network = load(tmp_path, model(product='<speciesReference species="C"/>' * 2, more=more))
    assert equations(network) == {"r": "A <-> 2 C"}
    assert network.warnings[0].endswith("does not declare were added: C.")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (samples.SBML[:700], "the XML is cut short"),
        (samples.SBML.replace("</listOfSpecies>", ""), "not well-formed XML"),
        (samples.SBML + "<more/>", "line 27: this is not well-formed"),
        ("<svg/>", "not SBML: it starts with <svg>"),
        ("<!DOCTYPE html><html>", "web page"),
        (model("<listOfDimensions/>"), "arrays package"),
        (model(species='<species id="A"/><species id="A" compartment="e"/>'), "molecule id 'A' is repeated"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)
