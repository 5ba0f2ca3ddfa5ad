"""Seeded random networks whose molecules are built from known groups, so that every reaction balances."""

import random
from collections import Counter
from dataclasses import dataclass

from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network, Reaction

GROUPS = ("CH2O", "NH3", "PO3", "H2", "O", "C5H4N5", "SO3", "CO2")


@dataclass(frozen=True)
class Built:
    """A network, and for each group that it was built from, its count in each molecule."""

    network: Network
    groups: dict[str, dict[str, int]]


def random_network(seed, groups=4, reactions=8, formulas=True):
    """Build a closed network in which each reaction deals its reactants' groups out afresh.

    Reactants are drawn from the molecules made so far, so the network hangs together. Reactions R1, R2, ...
    run forwards, and molecules are M1, M2, ...
    """
    rng = random.Random(seed)
    kinds = rng.sample(GROUPS, groups)
    ids = {}

    def molecule(parts):
        return ids.setdefault(tuple(sorted(parts)), f"M{len(ids) + 1}")

    for kind in kinds:
        molecule([kind, *rng.choices(kinds, k=rng.randint(0, 2))])
    molecule(kinds[:1] * 2)
    made = []
    while len(made) < reactions:
        taken = rng.choices(list(ids), k=rng.randint(1, 2))
        parts = [part for held in taken for part in held]
        rng.shuffle(parts)
        cut = rng.randint(1, len(parts))
        given = [tuple(sorted(share)) for share in (parts[:cut], parts[cut:]) if share]
        if sorted(given) != sorted(taken) and max(map(len, given)) <= 6:
            key = f"R{len(made) + 1}"
            left, right = (dict(Counter(map(molecule, side))) for side in (taken, given))
            made.append(Reaction(key, key, left, right))

    used = {key for reaction in made for key in (*reaction.reactants, *reaction.products)}
    contents = {key: parts for parts, key in ids.items() if key in used}
    molecules = tuple(
        Molecule(key, key, Formula.parse("".join(parts)), 0) if formulas else Molecule(key, key)
        for key, parts in contents.items()
    )
    counts = {kind: {key: p.count(kind) for key, p in contents.items() if kind in p} for kind in kinds}
    network = Network(f"random{seed}", molecules, tuple(made))
    return Built(network, {kind: held for kind, held in counts.items() if held})


def arbitrary_network(seed, molecules=6, reactions=3):
    """Build a closed network with arbitrary coefficients and no formulas, which may well leak."""
    rng = random.Random(seed)
    keys = [f"M{i + 1}" for i in range(molecules)]
    made = []
    for i in range(reactions):
        chosen = rng.sample(keys, rng.randint(2, min(4, molecules)))
        cut = rng.randint(1, len(chosen) - 1)
        left, right = (
            {key: rng.choice((1, 1, 1, 2, 3)) for key in side} for side in (chosen[:cut], chosen[cut:])
        )
        made.append(Reaction(f"R{i + 1}", f"R{i + 1}", left, right))
    return Network(f"arbitrary{seed}", tuple(Molecule(key, key) for key in keys), tuple(made))
