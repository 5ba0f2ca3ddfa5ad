"""What later steps rely on, on seeded random networks and on real ones."""

import dataclasses
import json
import os
import random
import subprocess
import sys
from collections import Counter, defaultdict
from fractions import Fraction

import pytest

from explorer.formats.read import read
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.reacton import Basis, Reacton
from explorer.reactons.find import find_reactons
from explorer.transfers.pairing import find_transfers
from explorer.transfers.partial import partial_reactions
from tests.support import ROOT, shared

GROUPS = ["CH2O", "CO2", "O3P", "NH2", "C10H12N5O7P", "C21H32N7O16P3S", "H", "O", "C2H2O", "S", "R"]


def random_basis(seed, formulas):
    """Deal the groups of random reactants out to random products, with catalysts and fractions."""
    generator = random.Random(seed)
    contents, reactions = {}, []

    def side_of(bundles, scale):
        side = Counter()
        for bundle in filter(None, bundles):
            id = f"m{'_'.join(map(str, sorted(bundle)))}{generator.choice('ab')}"
            contents[id] = Counter(bundle)
            side[id] += scale
        return {id: n.numerator if n.denominator == 1 else n for id, n in side.items()}

    for number in range(12):
        scale = generator.choice([1, 1, 1, 2, Fraction(1, 2), Fraction(2, 7)])
        left = [
            generator.choices(range(len(GROUPS)), k=generator.randint(1, 5))
            for _ in range(generator.randint(1, 4))
        ]
        left += left[: generator.choice([0, 0, 1])]
        right = [[] for _ in range(generator.randint(1, 4))]
        for group in (group for bundle in left for group in bundle):
            generator.choice(right).append(group)
        reactants, products = side_of(left, scale), side_of(right, scale)
        if generator.random() < 0.2:
            catalyst = generator.choice(sorted(contents))
            for side in (reactants, products):
                side[catalyst] = side.get(catalyst, 0) + 1
        if number >= 10:
            reactants[generator.choice(sorted(contents))] = Fraction(generator.randint(1, 99), 101)
        reactions.append(Reaction(f"R{number}", "", reactants, products))

    atoms = {id: Counter() for id in contents}
    for id, groups in contents.items():
        for group, n in groups.items():
            atoms[id].update({symbol: n * count for symbol, count in Formula.parse(GROUPS[group]).atoms})
    molecules = tuple(Molecule(id, id, Formula.of(atoms[id]) if formulas else None) for id in contents)
    reactons = tuple(
        Reacton(
            f"S{g}",
            text,
            "group",
            {id: n[g] for id, n in contents.items() if n[g]},
            Formula.parse(text) if formulas else None,
        )
        for g, text in enumerate(GROUPS)
    )
    elements = tuple(
        Reacton(s, s, "element", {id: n[s] for id, n in atoms.items() if n[s]}) for s in "CHNOPS" if formulas
    )
    network = Network("random", molecules, tuple(reactions))
    return Basis("chemical" if formulas else "minimal", network, {"R10": "", "R11": ""}, reactons, elements)


def assert_adds_up(basis):
    transfers, _ = find_transfers(basis)
    sums = defaultdict(lambda: (Counter(), Counter()))
    for transfer in transfers:
        assert transfer.count > 0
        assert type(transfer.count) is int or transfer.count.denominator > 1
        sums[transfer[:2]][0][transfer.source] += transfer.count
        sums[transfer[:2]][1][transfer.target] += transfer.count
    assert len({transfer[:4] for transfer in transfers}) == len(transfers)
    partials = {partial[:2]: partial for partial in partial_reactions(basis)}
    assert sums.keys() <= partials.keys()
    for key, partial in partials.items():
        given, taken = sums[key]
        if partial.reaction in basis.opened:
            assert given <= Counter(partial.reactants) and taken <= Counter(partial.products)
        else:
            assert (given, taken) == (partial.reactants, partial.products)
    for transfer in transfers:
        partial = partials[transfer[:2]]
        no_choice = transfer.reaction not in basis.opened and 1 in (
            len(partial.reactants),
            len(partial.products),
        )
        assert (transfer.evidence == "forced") == no_choice


def assert_same_backwards_and_shuffled(basis):
    generator = random.Random(0)

    def mixed(items):
        return generator.sample(list(items), len(items))

    reactions = [
        dataclasses.replace(
            r, reactants=dict(mixed(r.products.items())), products=dict(mixed(r.reactants.items()))
        )
        for r in mixed(basis.network.reactions)
    ]
    network = Network("turned", tuple(mixed(basis.network.molecules)), tuple(reactions))
    turned, _ = find_transfers(dataclasses.replace(basis, network=network))
    assert {t._replace(source=t.target, target=t.source) for t in turned} == set(find_transfers(basis)[0])


@pytest.mark.parametrize("formulas", [True, False])
@pytest.mark.parametrize("seed", range(25))
def test_random_networks(seed, formulas):
    basis = random_basis(seed, formulas)
    assert_adds_up(basis)
    assert_same_backwards_and_shuffled(basis)


@pytest.mark.parametrize("seed", range(5))
def test_a_partial_reaction_is_counts_times_coefficients(seed):
    basis = random_basis(seed, formulas=True)
    expected = []
    for reacton in basis.reactons + basis.elements:
        for reaction in basis.network.reactions:
            left, right = (
                {m: n * reacton.counts[m] for m, n in side.items() if m in reacton.counts}
                for side in (reaction.reactants, reaction.products)
            )
            if left or right:
                expected.append(
                    (reacton.id, reaction.id, max(sum(left.values()), sum(right.values())), left, right)
                )
    assert list(partial_reactions(basis)) == expected


def test_a_lumped_reaction_of_many_molecules_adds_up():
    generator = random.Random(1)
    sizes = [(generator.randint(1, 40), generator.randint(0, 6)) for _ in range(60)]
    nitrogens = generator.sample([n for _, n in sizes], len(sizes))
    formulas = {f"a{i}": Formula.of({"C": c, "N": n}) for i, (c, n) in enumerate(sizes)}
    formulas |= {f"b{i}": Formula.of({"C": sizes[i][0], "N": n}) for i, n in enumerate(nitrogens)}
    reaction = Reaction("lump", "", *({f"{side}{i}": 1 for i in range(60)} for side in "ab"))
    network = Network(
        "lump", tuple(Molecule(id, id, formula) for id, formula in formulas.items()), (reaction,)
    )
    elements = tuple(
        Reacton(s, s, "element", {id: f.count(s) for id, f in formulas.items() if f.count(s)}) for s in "CN"
    )
    assert_adds_up(Basis("chemical", network, {}, (), elements))


@pytest.fixture(scope="module", params=["metabolic/iML1515.xml.gz", "combustion/gri30.yaml"])
def real(request):
    return find_reactons(read(shared(f"networks/{request.param}")))


def test_real_networks(real):
    assert_adds_up(real)
    assert_same_backwards_and_shuffled(real)


def test_the_reactons_move_the_same_atoms_as_the_elements():
    basis = find_reactons(read(shared("networks/metabolic/e_coli_core.xml.gz")))
    formulas = {reacton.id: reacton.formula for reacton in basis.reactons}
    by_elements, by_reactons = Counter(), Counter()
    for reacton, *link, count, _ in find_transfers(basis)[0]:
        if reacton not in formulas:
            by_elements[reacton, *link] += count
        elif formulas[reacton]:
            by_reactons.update({(s, *link): n * count for s, n in formulas[reacton].atoms if s in "CNPS"})
    assert by_reactons == by_elements


def test_the_hash_seed_changes_nothing():
    script = (
        "from tests.transfers.test_properties import *;"
        "print(json.dumps([find_transfers(random_basis(s, s % 2)) for s in range(8)], default=str))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-c", script],
            cwd=ROOT,
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1
    assert len(json.loads(outputs.pop())) == 8
