"""Short ways to build networks and to state what must hold of any basis."""

import random
from collections import Counter
from dataclasses import replace
from importlib.resources import files

from explorer.formats.equations.text import parse_text


def text(*lines):
    return parse_text("\n".join(lines))


def example(name, *more):
    return text((files("explorer.examples") / f"{name}.txt").read_text(encoding="utf-8"), *more)


def counts(basis):
    """The reactons' counts, in a form that compares without order."""
    return laws(*(reacton.counts for reacton in basis.reactons))


def laws(*mappings):
    return sorted(sorted(mapping.items()) for mapping in mappings)


def total(basis):
    return sum(sum(reacton.counts.values()) for reacton in basis.reactons)


def closed_nets(basis):
    return [reaction.net for reaction in basis.network.reactions if reaction.id not in basis.opened]


def shuffled(network, seed):
    """The same network, with its molecules, reactions and terms in another order."""
    rng = random.Random(seed)

    def mixed(items):
        return rng.sample(list(items), len(items))

    reactions = (
        replace(r, reactants=dict(mixed(r.reactants.items())), products=dict(mixed(r.products.items())))
        for r in mixed(network.reactions)
    )
    return replace(network, molecules=tuple(mixed(network.molecules)), reactions=tuple(reactions))


def without_formulas(network, keys):
    molecules = (replace(m, formula=None, charge=None) if m.id in keys else m for m in network.molecules)
    return replace(network, molecules=tuple(molecules))


def assert_conserved(basis):
    """Every reacton has positive whole counts, and no closed reaction changes its total."""
    holdings = {}
    for i, law in enumerate([*(reacton.counts for reacton in basis.reactons), *basis.signed_laws]):
        for key, n in law.items():
            assert type(n) is int
            assert n > 0 or i >= len(basis.reactons)
            holdings.setdefault(key, []).append((i, n))
    for net in closed_nets(basis):
        change = Counter()
        for key, coefficient in net.items():
            for i, n in holdings.get(key, ()):
                change[i] += coefficient * n
        assert not any(change.values()), net


def assert_formulas_add_up(basis):
    """No formula is negative, and the reactons of each molecule add up to its formula and charge."""
    atoms, charges = {}, Counter()
    for reacton in basis.reactons:
        for key, n in reacton.counts.items():
            charges[key] += n * (reacton.charge or 0)
            for symbol, count in reacton.formula.atoms if reacton.formula else ():
                assert count > 0
                atoms.setdefault(key, Counter())[symbol] += n * count
    charged = any(reacton.charge is not None for reacton in basis.reactons)
    for key in set().union(*closed_nets(basis)):
        molecule = basis.network.molecule[key]
        if molecule.formula is not None:
            assert dict(atoms.get(key, {})) == dict(molecule.formula.atoms), key
            assert not charged or molecule.charge in (None, charges[key]), key
