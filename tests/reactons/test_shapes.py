"""Networks of shapes that make the work grow: the shortcuts change no answer, and the limits refuse."""

import random

import pytest
import sympy

import explorer
from benchmarks import shapes
from explorer.algebra import limits
from explorer.algebra.coordinates import Frame
from explorer.algebra.kernel import kernel
from explorer.algebra.solver import Program
from explorer.algebra.vectors import combine, dot, primitive
from explorer.formats.equations.text import parse_text
from explorer.reactons.bases import cone, minimal
from explorer.reactons.diagnosis import leaks
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from explorer.transfers.partial import partial_reactions
from tests.support import shared


def network(shape, size):
    return parse_text("\n".join(shape(size)))


def weight(basis):
    return sum(sum(reacton.counts.values()) for reacton in basis.reactons)


@pytest.mark.parametrize(
    "shape, reactons, total",
    [
        (shapes.hub, 151, 302),
        (shapes.recharged, 153, 456),
        (shapes.switches, 152, 454),
        (shapes.chain, 151, 151 * 152 // 2 + 150),
        (shapes.wide, 299, 598),
        (shapes.apart, 450, 900),
        (shapes.enzymes, 151, 601),
        (shapes.exchange, 152, 453),
    ],
)
def test_the_least_basis_is_proved_with_few_programs(shape, reactons, total, monkeypatch):
    solved, solve = [], Program.solve
    monkeypatch.setattr(Program, "solve", lambda program: solved.append(1) or solve(program))
    basis = find_reactons(network(shape, 150))
    assert (len(basis.reactons), weight(basis), basis.status) == (reactons, total, "optimal")
    assert len(solved) < 20


@pytest.mark.parametrize("seed", range(25))
def test_the_shortcuts_for_loose_kernels_find_as_light_a_basis(seed, monkeypatch):
    chance = random.Random(seed)
    forms = ("m{} + m{} -> m{}", "m{} -> m{}", "m{} + m{} -> m{} + m{}", "2 m{} -> m{} + m{}")
    text = "\n".join(chance.choice(forms).format(*chance.sample(range(14), 4)) for _ in range(7))
    usual = find_reactons(parse_text(text))
    monkeypatch.setattr(cone, "_MANY", 0)
    loose = find_reactons(parse_text(text))
    assert (weight(loose), len(loose.signed_laws)) == (weight(usual), len(usual.signed_laws))
    nets = [reaction.net for reaction in usual.network.reactions if reaction.id not in usual.opened]
    molecules = sorted(set().union(*nets))
    assert cone.without_mass(nets, molecules) == set(molecules).difference(
        *(r.counts for r in usual.reactons)
    )


def test_a_search_that_runs_out_gives_a_whole_basis_and_says_so(monkeypatch):
    monkeypatch.setattr(minimal, "LOOSE_WORK", (0, 1000))
    sides = [" + ".join(f"{side}{i}" for i in range(60)) for side in "abc"]
    basis = find_reactons(parse_text("{0} -> {1}\n{1} -> {2}".format(*sides)))
    assert (len(basis.reactons), weight(basis), basis.status) == (178, 3 * 178, "best found")


def test_a_vast_reaction_is_paired_by_size_and_adds_up():
    basis = find_reactons(network(shapes.alkanes, 120))
    carbon = [t for t in find_transfers(basis)[0] if t.reacton == "C"]
    (partial,) = (p for p in partial_reactions(basis) if p.reacton == "C")
    assert {m: sum(t.count for t in carbon if t.source == m) for m in partial.reactants} == partial.reactants
    assert {m: sum(t.count for t in carbon if t.target == m) for m in partial.products} == partial.products
    assert {t.evidence for t in carbon} == {"inferred"}


@pytest.mark.parametrize(
    "limit, shape, message",
    [
        ("COUNTS", shapes.chain, "over 10,000 counts"),
        ("TERMS", shapes.chain, "over 10,000 terms"),
        ("STEPS", shapes.tangle, "over 10,000 steps"),
    ],
)
def test_what_is_beyond_use_is_refused_with_advice(limit, shape, message, monkeypatch):
    monkeypatch.setattr(limits, limit, 10_000)
    monkeypatch.setattr(limits, f"{limit}_PER_ENTRY", 0)
    with pytest.raises(explorer.InputError, match=f"{message}, which is the limit. Take a part"):
        explorer.decompose(network(shape, 200))


@pytest.mark.parametrize("seed", range(10))
def test_kernels_and_coordinates_are_exact(seed):
    chance = random.Random(seed)
    keys = list("ABCDEFGH")
    rows = [{key: chance.choice((-6, -3, -1, 2, 4, 5)) for key in chance.sample(keys, 4)} for _ in range(4)]
    for signs in (False, True):
        laws = kernel(rows, keys, signs)
        assert len(laws) == len(sympy.Matrix([[row.get(key, 0) for key in keys] for row in rows]).nullspace())
        assert all(primitive(law) == law and not dot(row, law) for law in laws for row in rows)
        frame = Frame(laws)
        for _ in range(6):
            frame.keep(combine((chance.randint(1, 5), law) for law in chance.sample(laws, 2)))
        for law in laws:
            assert combine((n, frame.laws[place]) for place, n in frame.coordinates(law).items()) == law


def test_separate_leaks_are_each_proved_smallest():
    found = explorer.check(network(shapes.leaks, 60))
    assert found.to_open == tuple(f"back{i}" for i in range(60)) and found.fewest
    assert all(leak.smallest and len(leak.alternatives) == 2 for leak in found.leaks)


@pytest.mark.parametrize("shape", [shapes.leaks, shapes.joined_leaks])
def test_leaks_beyond_the_budget_are_still_mended(shape, monkeypatch):
    monkeypatch.setattr(leaks, "EXPLAINED", 0)
    found = explorer.check(network(shape, 40))
    assert (len(found.leaks), len(found.to_open)) == (30, 40)
    assert any("Only 30 of 40 leaks" in warning for warning in found.warnings)
    assert explorer.check(network(shape, 40), open=found.to_open).ok


def test_a_minimal_basis_that_is_not_proved_is_no_heavier_than_the_chemical(monkeypatch):
    monkeypatch.setattr(minimal._Search, "_improve", lambda search, _: setattr(search, "proved", False))
    core = explorer.read(shared("networks/metabolic/e_coli_core.json"))
    found = find_reactons(core, "minimal")
    assert found.status == "best found" and 510 <= weight(found) <= weight(find_reactons(core))


def test_paths_beyond_use_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "PATH_STEPS", 0)
    fluxes = {f"r{i}": 200 - i for i in range(200)} | {"in": 200, "biomass": 100}
    with pytest.raises(explorer.InputError, match="long paths"):
        explorer.decompose(network(shapes.feeding, 200), fluxes=fluxes)
