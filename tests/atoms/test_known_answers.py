"""Positions and labelling against the known answers in shared/atoms."""

import csv
from collections import defaultdict

import pytest

import explorer
from explorer.formats.equations.text import parse_text
from tests.support import shared


def rows(path):
    with shared(f"atoms/{path}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def worst_error(decomposition, name):
    experiments = defaultdict(list)
    for row in rows(f"{name}_tracers.csv"):
        experiments[row["experiment"]].append(f"{row['molecule']}={row['pattern']}:{row['fraction']}")
    expected = rows(f"{name}_expected.csv")
    of = list(dict.fromkeys(row["molecule"] for row in expected))
    found = {key: decomposition.label(tracers, of).molecules for key, tracers in experiments.items()}
    errors = []
    for row in expected:
        one, index = found[row["experiment"]][row["molecule"]], int(row["index"])
        value = one.positions[index - 1] if row["kind"] == "position" else one.masses[index]
        errors.append((abs(value - float(row["value"])), row))
    return max(errors, key=lambda error: error[0])


@pytest.mark.parametrize("name", ["toy", "tca", "ecoli"])
def test_given_maps_give_the_isotopomers_values(name):
    network = explorer.read(shared(f"atoms/labelling/{name}.txt"))
    decomposition = explorer.decompose(network, fluxes=shared(f"atoms/labelling/{name}_flux.csv"))
    error, row = worst_error(decomposition, f"labelling/{name}")
    assert error < 2e-4, row


@pytest.mark.parametrize("state", ["aerobic", "anaerobic", "glc_ac"])
def test_core_fates_by_position_with_no_map_given(state):
    network = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    decomposition = explorer.decompose(network, fluxes=shared(f"atoms/core/{state}_flux.csv"))
    traces = {}
    for row in (row for row in rows("core/position_fates.csv") if row["state"] == state):
        key = row["source"], int(row["position"])
        trace = traces[key] = traces.get(key) or decomposition.trace("C", key[0], position=key[1])
        kind, _, place = row["quantity"].rpartition(" ")
        if kind == "CO2 at":
            parts = [f for f in trace.released if (f.molecule, f.reaction) == ("co2_e", place)]
        elif place == "biomass":
            parts = [f for f in trace.fates if f.reaction.startswith("BIOMASS")]
        else:
            parts = [f for f in trace.fates if f.molecule == place]
        assert 100 * sum(f.share for f in parts) == pytest.approx(float(row["percent"]), abs=0.01), row
        assert (trace.lost, trace.ties, trace.exchange) == (0, (), False)


def test_genome_scale_amino_acids_with_no_map_given():
    network = explorer.read(shared("networks/metabolic/iML1515.xml.gz"))
    decomposition = explorer.decompose(network, fluxes=shared("atoms/genome/aerobic_flux.csv"), only="C")
    error, row = worst_error(decomposition, "genome/aerobic")
    assert error < 0.002, row


def test_the_files_of_other_tools_give_the_papers_values():
    """Antoniewicz, Kelleher and Stephanopoulos (2007), whose two examples these files are."""
    toy = explorer.decompose(explorer.read(shared("atoms/files/fluxml_toy/antoniewicz_mininetwork.fml")))
    masses = toy.label("A=010", "F").molecules["F"].masses
    assert masses == pytest.approx((0.0001, 0.8008, 0.1983, 0.0009), abs=1e-4)
    network = explorer.read(shared("atoms/files/freeflux/toy_reactions.tsv"))
    tca = explorer.decompose(network, fluxes=shared("atoms/files/freeflux/toy_fluxes.tsv"))
    masses = tca.label({"AcCoA": {"01": 0.25, "11": 0.25}}, "Glu").molecules["Glu"].masses
    assert masses == pytest.approx((0.3464, 0.2695, 0.2708, 0.0807, 0.0286, 0.0039), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "fluxes", "source"),
    [
        ("inca_toy/reactions.csv", "inca_toy/true_fluxes.csv", "A=100"),
        ("freeflux/ecoli_reactions.xlsx", "freeflux/ecoli_fluxes.xlsx", "Glc.ex=100000"),
        ("fluxml_ecoli/ecoli_model_level_1.fml", None, "Gluc_ext=100000"),
    ],
)
def test_masses_and_positions_hold_the_same_label(name, fluxes, source):
    network = explorer.read(shared(f"atoms/files/{name}"))
    found = explorer.decompose(network, fluxes=fluxes and shared(f"atoms/files/{fluxes}")).label(source)
    assert found.exchange
    for one in found.molecules.values():
        assert sum(one.masses) == pytest.approx(1) and one.lost == 0
        assert sum(i * share for i, share in enumerate(one.masses)) == pytest.approx(sum(one.positions))


@pytest.mark.parametrize(
    "source", ["fru_e", "ac_e", "succ_e", "mal__L_e", "akg_e", "gln__L_e", "lac__D_e", "etoh_e"]
)
def test_core_on_other_sources_labels_as_with_the_textbooks_map(source):
    """That map leaves out cofactors, so it is read as a network of its own."""
    core = explorer.read(shared("networks/metabolic/e_coli_core.xml.gz"))
    ours = explorer.decompose(core, bounds={"EX_glc__D_e": (0, 0), f"EX_{source}": (-10, 0)}, only="C")
    given = explorer.read(shared("atoms/core/carbon_map.txt"))
    growth = next(flux for key, flux in ours.state.fluxes.items() if key.startswith("BIOMASS"))
    lines, fluxes = ["amino: glu__L_c (abcde) -> akg_c (abcde)"], {"amino": 4.1182 * growth}
    sizes = {term.molecule: len(term.letters) for reaction in given.reactions for term in reaction.letters}
    stems = {key.rpartition("_")[0]: size for key, size in sizes.items()}
    for key, flux in ours.state.fluxes.items():
        terms = given.reaction[key].letters if key in given.reaction else [
            (m, n, "abcdefg"[: stems[stem]])
            for m, n in core.reaction[key].net.items()
            if (stem := m.rpartition("_")[0]) in stems
        ]  # fmt: skip
        sides = [" + ".join(f"{abs(n)} {m} ({x})" for m, n, x in terms if n * sign > 0) for sign in (-1, 1)]
        if terms and not key.startswith(("BIOMASS", "EX_")):
            lines.append(f"{key}: {sides[0]} <-> {sides[1]}")
            fluxes[key] = flux
    theirs = explorer.decompose(parse_text("\n".join(lines)), fluxes=fluxes)
    tracer = {source: {"1".ljust(stems[source[:-2]], "0"): 0.5, "01".ljust(stems[source[:-2]], "0"): 0.3}}
    of = ["g6p_c", "r5p_c", "e4p_c", "3pg_c", "pyr_c", "oaa_c", "glu__L_c"]
    found, expected = (network.label(tracer, of).molecules for network in (ours, theirs))
    for molecule in of:
        assert found[molecule].positions == pytest.approx(expected[molecule].positions, abs=1e-6)
        assert found[molecule].masses == pytest.approx(expected[molecule].masses, abs=1e-6)
