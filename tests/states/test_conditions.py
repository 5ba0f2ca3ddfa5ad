"""Knock-outs and media, against cobrapy."""

import itertools
import json
import math
import random

import pytest

import explorer
from explorer.model.gene_rules import genes_of, holds, is_readable
from explorer.states.knock_outs import stopped_reactions
from tests.formats.files import load, write
from tests.states.models import solved
from tests.support import reactons, shared

pytestmark = pytest.mark.filterwarnings("ignore")


def both(name):
    import cobra

    path = shared(f"networks/metabolic/{name}.xml.gz")
    return explorer.read(path), cobra.io.read_sbml_model(str(path))


@pytest.fixture(scope="module")
def core():
    return both("e_coli_core")


def agree(network, model, genes):
    for gene in genes:
        with model:
            model.genes.get_by_id(gene).knock_out()
            expected = model.slim_optimize()
        try:
            (state,), warnings = solved(network, knock_out=gene)
        except explorer.StateError as error:
            assert "lethal" in str(error) and (math.isnan(expected) or expected < 1e-9), gene
        else:
            assert state.objective == pytest.approx(expected, abs=1e-7), gene
            assert any("lethal" in warning for warning in warnings) == (expected < 1e-7), gene


def test_every_gene_of_the_core_model(core):
    assert sorted(core[0].genes) == sorted(gene.id for gene in core[1].genes)
    agree(*core, core[0].genes)


def test_a_sample_of_the_genes_of_a_large_model():
    network, model = both("iML1515")
    running = solved(network)[0][0].fluxes
    used = sorted({gene for id in running for gene in genes_of(network.reaction[id].rule or "")})
    agree(network, model, random.Random(0).sample(used, 8))


def test_genes_and_reactions_by_id_or_name(core):
    for names, stopped in [
        (["pgi"], ["PGI"]),
        (["G_b4025"], ["PGI"]),
        (["B4025", "R_PFK"], ["PFK", "PGI"]),
        (["pfkA", "pfkB"], ["PFK"]),
    ]:
        assert stopped_reactions(core[0], names) == (stopped, [])
    assert "stops no reaction" in stopped_reactions(core[0], ["pfkA"])[1][0]
    with pytest.raises(explorer.InputError, match=r"No gene or reaction.*pfkA"):
        stopped_reactions(core[0], ["pfkQ"])


def test_what_was_dead_already_is_not_blamed_on_the_knock_out(core):
    with pytest.raises(explorer.StateError, match="infeasible"):
        solved(core[0], knock_out="pgi", medium={"EX_o2_e": 10})


def test_a_rule_holds_if_one_of_its_complexes_is_whole():
    rng = random.Random(0)

    def rule(depth):
        """The text, and the sets of genes that are enough."""
        ways, words = [], []
        for _ in range(rng.randint(1, 3)):
            parts = [
                rule(depth - 1) if depth and rng.random() < 0.4 else None for _ in range(rng.randint(1, 3))
            ]
            parts = [(f"({p[0]})", p[1]) if p else (g := rng.choice("abcde"), [{g}]) for p in parts]
            words.append(rng.choice([" and ", " AND ", "&"]).join(text for text, _ in parts))
            ways += {frozenset().union(*sets) for sets in itertools.product(*(p[1] for p in parts))}
        return rng.choice([" or ", " || "]).join(words), set(ways)

    for _ in range(200):
        (text, enough), lost = rule(2), set(rng.sample("abcde", 2))
        assert holds(text, lost) == any(not genes & lost for genes in enough)
    assert not any(map(is_readable, ["a b", "a and", "(a", "a)", "or a", "a (b)", "print('x')"]))


def test_a_rule_that_cannot_be_read_is_named(tmp_path):
    reactions = [{"id": "r", "metabolites": {"a": -1}, "gene_reaction_rule": "g1 and (g2 or"}]
    network = load(tmp_path, json.dumps({"metabolites": [{"id": "a"}], "reactions": reactions}))
    assert "r ('g1 and (g2 or')" in network.warnings[0]
    with pytest.raises(explorer.InputError, match="rule of r, which cannot be read"):
        stopped_reactions(network, ["g1"])


@pytest.mark.parametrize("seed", range(10))
def test_media_agree_with_cobrapy(core, seed):
    network, model = core
    rng = random.Random(seed)
    medium = {reaction.id: rng.uniform(5, 20) for reaction in rng.sample(list(model.exchanges), 8)}
    medium |= {"EX_pi_e": 1000, "EX_h2o_e": 1000, "EX_nh4_e": 3, "EX_h_e": 1000, "EX_fru_e": 6}
    with model:
        model.medium = medium
        expected = model.slim_optimize()
    by_molecule = {id.removeprefix("EX_"): most for id, most in medium.items()}
    older = [
        {id[:-2].replace("__", "-") + "(e)": n for id, n in some.items()} for some in (medium, by_molecule)
    ]
    for spelled in (medium, by_molecule, *older):
        assert solved(network, medium=spelled)[0][0].objective == pytest.approx(expected)


def test_a_medium_from_a_file_with_a_bound_on_top(core, tmp_path):
    path = write(tmp_path, "exchange;uptake\nglucose;9,5\npi;100\nAmmonium;100\nR_EX_h2o_e;100\n", "m.csv")
    state = explorer.decompose(core[0], medium=path, bounds={"EX_o2_e": (-2, 0)}, only="C").state
    assert (state.fluxes["EX_glc__D_e"], state.fluxes["EX_o2_e"]) == pytest.approx((-9.5, -2))


@pytest.mark.parametrize(
    ("medium", "message"),
    [
        ({"EX_glc_e": 1}, "Near names: EX_glc__D_e"),
        ({"PGI": 1}, "no exchange"),
        ({"EX_o2_e": 1, "o2_e": 2}, "twice"),
        ({"o2_e": 1, "pi_e": -1}, "both signs"),
        ({"o2_e": "1"}, "not a number"),
    ],
)
def test_bad_media(core, medium, message):
    with pytest.raises(explorer.InputError, match=message):
        solved(core[0], medium=medium)


@pytest.mark.parametrize(
    "text",
    [
        "a: -> A\nb: -> B\nx: A -> P\ny: B -> P\nout: P ->",
        "a: A_out <-> A\nb: B <-> B_out\nx: A -> P\ny: B -> P\nout: P ->\n@external A_out B_out",
        "x: A + Q -> P + R\ny: B + Q -> P + R\nz: R -> Q\nout: P ->\n@external A B",
    ],
)
def test_every_other_way_in_closes(tmp_path, text):
    assert solved(load(tmp_path, text), maximize="out", medium={"A": 3})[0][0].objective == 3


def test_one_command_compares_with_the_wild_type():
    asked = ("trace", "C", "--from", "glucose", "--file", "example:central", "--json", "--compare")
    wild, mutant = json.loads(reactons(*asked, "--knock-out", "pgi").stdout)
    assert (wild["state"], mutant["state"]) == ("wild type", "knock-out")
    oxidised = [
        next(p["share"] for p in one["passes"] if p["molecule"] == "6pgl_c") for one in (wild, mutant)
    ]
    assert oxidised[0] < 0.9 < oxidised[1]
    assert reactons(*asked).returncode == 2
