"""What models say beside their matrix: identities, genes, subsystems, constraints, rules and events."""

import io
import math

import numpy as np
import pytest

import explorer
from explorer.model.gene_rules import genes_of
from tests.formats.files import externals, load, refusal
from tests.formats.test_sbml import math_of, model
from tests.support import shared

pytestmark = pytest.mark.filterwarnings("ignore")


def described(qualifier, *addresses):
    items = "".join(f'<rdf:li rdf:resource="{address}"/>' for address in addresses)
    return f"<b:{qualifier}><rdf:Bag>{items}</rdf:Bag></b:{qualifier}>"


def test_only_what_a_species_is_counts(tmp_path):
    said = described(
        "is",
        "urn:miriam:obo.chebi:CHEBI%3A17234",
        "https://identifiers.org/kegg.compound:C00031",
        "http://identifiers.org/CHEBI:17234",
    )
    said += described("hasPart", "http://identifiers.org/chebi/CHEBI:15422")
    species = (
        '<species id="A"><annotation><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
        f'xmlns:b="http://biomodels.net/biology-qualifiers/"><rdf:Description>{said}</rdf:Description>'
        '</rdf:RDF></annotation></species><species id="B"><notes><p>KEGG ID: C00469</p><p>SMILES: CCO</p>'
        "</notes></species>"
    )
    a, b = load(tmp_path, model(species=species)).molecules
    assert a.xrefs == ("chebi:17234", "kegg.compound:C00031")
    assert (b.xrefs, b.smiles) == (("kegg.compound:C00469",), "CCO")


@pytest.mark.parametrize("kind", ["sbml", "json", "yaml", "mat", "object"])
def test_what_cobrapy_writes_is_read(tmp_path, kind):
    import cobra

    core = cobra.io.load_json_model(str(shared("networks/metabolic/e_coli_core.json")))
    core.metabolites.glc__D_e.annotation = {"kegg.compound": ["C00031"], "chebi": ["CHEBI:4167"]}
    core.reactions.PGI.annotation = {"sbo": "SBO:0000176"}
    core.add_groups([cobra.core.Group("g", core.reactions.PGI.subsystem, [core.reactions.PGI])])
    path = str(tmp_path / "core.mat")
    io_ = cobra.io
    writers = {"sbml": io_.write_sbml_model, "json": io_.save_json_model, "yaml": io_.save_yaml_model}
    if kind != "object":
        writers.get(kind, io_.save_matlab_model)(core, path)
    network = explorer.from_cobra(core) if kind == "object" else explorer.read(path)
    assert network.genes == {gene.id: gene.name or gene.id for gene in core.genes}
    for reaction in core.reactions:
        rule = network.reaction[reaction.id].rule or ""
        assert set(genes_of(rule)) == {gene.id for gene in reaction.genes}
        assert cobra.core.GPR.from_string(rule) == reaction.gpr
    pgi = network.reaction["PGI"]
    assert (pgi.subsystems, pgi.sbo, network.document) == (("Glycolysis/Gluconeogenesis",), 176, None)
    assert sorted(network.molecule["glc__D_e"].xrefs) == ["chebi:4167", "kegg.compound:C00031"]


def test_genes_in_notes_and_no_rate_laws():
    network = explorer.read(shared("networks/metabolic/ecoli_core_L2_formula_notes.xml"))
    transport = network.reaction["CO2t"]
    assert (transport.rule, transport.subsystems) == ("s0001", ("Transport, Extracellular",))
    assert (len(network.genes), network.document) == (137, None)


def test_an_event_opens_a_pool():
    network = explorer.read(shared("cases/files/dose.xml"))
    assert "dose sets Lig" in network.warnings[0] and "<kineticLaw>" in network.document.text
    closed = [set(r.counts) for r in explorer.decompose(network, fluxes=False).reactons if r.closed]
    assert closed == [{"Rec", "Cpx"}]


def test_rules_on_species(tmp_path):
    assert "only rate rules (X)" in refusal(tmp_path, shared("cases/files/rules_only.xml").read_bytes())
    rules = "".join(f'<rateRule variable="{id}">{math_of("<cn>1</cn>")}</rateRule>' for id in "AC")
    species = '<species id="A"/><species id="B"/><species id="C"/>'
    network = load(tmp_path, model(f"<listOfRules>{rules}</listOfRules>", species))
    assert externals(network) == ["A"]
    assert [warning[-2] for warning in network.warnings] == ["A", "C"]


def test_fbc_constraints_with_a_variable_or_a_square(tmp_path):
    text = shared("cases/files/fbc3_constraint.xml").read_text()
    free = text.replace('fbc:variable="FERM"', 'fbc:variable="x"')
    free = free.replace("</listOfParameters>", '<parameter id="x" constant="false"/></listOfParameters>')
    assert load(tmp_path, free).constraints == (("cap", {"GLCt": 1, "variable x": 1}, 0, 6),)
    squared = load(
        tmp_path, text.replace('"FERM" fbc:variableType="linear"', '"FERM" fbc:variableType="quadratic"')
    )
    assert squared.constraints == () and "not linear were left out: cap" in squared.warnings[0]
    assert "'nothing' is no reaction" in refusal(
        tmp_path, text.replace('variable="FERM"', 'variable="nothing"')
    )


def mat(**fields):
    from scipy.io import savemat

    names = {"mets": np.array(["a"], dtype=object), "rxns": np.array(["in", "out"], dtype=object)}
    stream = io.BytesIO()
    savemat(stream, {"model": {"S": np.array([[1.0, -1.0]]), **names, **fields}})
    return stream.getvalue()


def test_the_other_constraints_of_mat_files(tmp_path):
    assert load(tmp_path, mat(b=np.array([[-1.0, 2.0]]))).changes == {"a": (-1, 2)}
    coupled = load(tmp_path, mat(A=np.array([[1.0, -1.0], [0, 2.0]]), b=[0, 3.0], csense="EG"))
    assert (coupled.changes, coupled.constraints[0][1:]) == ({}, ({"out": 2}, 3, math.inf))
    further = {"evars": np.array(["e"], dtype=object), "evarlb": 0.0, "evarub": 5.0, "D": -1.0, "E": 1.0}
    network = load(tmp_path, mat(C=np.array([[0, 1.0]]), d=0.0, dsense="L", **further))
    assert [c[1:] for c in network.constraints] == [
        ({"out": 1, "variable e": -1}, -math.inf, 0),
        ({"variable e": 1}, 0, 5),
    ]
    assert "left out: E" in network.warnings[0]
    assert "not E, L or G" in refusal(tmp_path, mat(csense="Q"))
    assert "b should have 1" in refusal(tmp_path, mat(b=[1.0, 2.0, 3.0]))


def test_what_the_cobra_toolbox_assumes_of_mat_files(tmp_path):
    assert load(tmp_path, mat(b=0.0, dxdt=2.0)).changes == {"a": (2, 2)}
    coupling = {"C": np.array([[0, 1.0]]), "d": 4.0}
    unsaid = load(tmp_path, mat(**coupling))
    assert unsaid.constraints[0][2:] == (-math.inf, 4) and "C v <= d" in unsaid.warnings[0]
    assert load(tmp_path, mat(csense="EG", **coupling)).constraints[0][2:] == (4, math.inf)
    senses = [{"osense": 1}, {"osense": "min"}, {"osenseStr": "Minimize"}, {"osense": -1.0}]
    assert [load(tmp_path, mat(c=[0, 1.0], **one)).minimize for one in senses] == [True, True, True, False]


def test_rules_that_count_into_the_genes(tmp_path):
    rules, genes = np.array(["", "(x(2) & x(1)) | x(2)"], dtype=object), np.array(["g", "h"], dtype=object)
    network = load(tmp_path, mat(rules=rules, genes=genes))
    assert [reaction.rule for reaction in network.reactions] == [None, "(h and g) or h"]
