"""Seeded random models, in cobrapy so that it can give the reference."""

import random

from explorer.model.options import Options
from explorer.states.choice import choose_states


def random_model(seed):
    """Two foods, a web of small whole coefficients in which ties are common, and several ways out."""
    import cobra

    rng = random.Random(seed)
    model = cobra.Model("random")
    molecules = [cobra.Metabolite(f"m{i}", compartment="e") for i in range(7)]

    def add(id, column, low, high):
        reaction = cobra.Reaction(id, lower_bound=low, upper_bound=high)
        reaction.add_metabolites({molecules[i]: n for i, n in column.items()})
        model.add_reactions([reaction])

    for i in range(6):
        add(f"EX_{i}", {i: -1}, -10 if i < 2 else 0, 1000)
    for j in range(9):
        made = {rng.randrange(2, 6): 1, 6: rng.choice([1, 1, 1, 2])}
        add(f"r{j}", {rng.randrange(2): -1, **made}, rng.choice([0, 0, 0, -3]), rng.choice([4, 1000]))
    add("growth", {6: -1}, 0, rng.choice([12, 1000]))
    model.objective = "growth"
    return model


def solved(network, alternatives=0, **options):
    return choose_states(network, Options(**options), None, alternatives)
