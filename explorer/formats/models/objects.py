"""Networks from Python objects: cobrapy models, Cantera solutions and matrices.

None of their libraries is imported here. Each object is asked only for what it documents.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from numbers import Rational
from typing import Any

from explorer.formats.chemistry import element_counts
from explorer.formats.decoding.numerals import from_float, number
from explorer.formats.decoding.problems import Problems
from explorer.formats.draft import Draft, fill_ids
from explorer.formats.models.annotations import (
    add_gene,
    identity,
    pairs_of,
    sbo_number,
    subsystems_of,
    written_rule,
)
from explorer.formats.models.conventions import (
    add_constraint,
    allow_change,
    mark_boundary,
    set_objective,
    variable,
)
from explorer.model.errors import InputError, StateError
from explorer.model.network import Network
from explorer.model.numbers import Number, exact
from explorer.model.wording import listing


def from_cobra(model: Any, solution: Any = None) -> Network:
    """Convert a cobrapy model. A `solution` of it, or its fluxes by reaction id, becomes the state."""
    _expect(model, ("metabolites", "reactions", "objective"), "a cobrapy Model")
    name = str(model.id or model.name or "model")
    draft = Draft(Problems(name))
    for molecule in model.metabolites:
        charge = None if molecule.charge is None else str(molecule.charge)
        draft.add_molecule(
            molecule.id,
            name=molecule.name,
            formula=molecule.formula,
            charge=charge,
            compartment=molecule.compartment,
            **identity(pairs_of(molecule.annotation)),
        )
    for gene in model.genes:
        add_gene(gene.id, gene.name, draft)
    groups = defaultdict(list)
    for group in model.groups:
        for member in group.members:
            groups[id(member)].append(group.name or group.id)
    for reaction in model.reactions:
        with draft.problems.at(None, reaction.id):
            column = [(molecule.id, _exact(n)) for molecule, n in reaction.metabolites.items()]
            bounds = (float(reaction.lower_bound), float(reaction.upper_bound))
            draft.add_column(
                reaction.id,
                None,
                column,
                name=reaction.name,
                bounds=bounds,
                rule=written_rule(reaction.gene_reaction_rule, reaction.id, draft),
                subsystems=subsystems_of([reaction.subsystem, groups[id(reaction)]]),
                sbo=sbo_number(reaction.annotation.get("sbo")),
            )
    set_objective(_objective(model, draft), model.objective.direction == "min", draft)
    _add_constraints(model, draft)
    mark_boundary(draft)
    network = draft.finish(name, "cobrapy")
    if solution is None:
        return network
    if getattr(solution, "status", "optimal") not in ("optimal", "feasible"):
        raise StateError(f"The solution of {name} is {solution.status}, so it has no fluxes.")
    fluxes = {str(id): float(flux) for id, flux in dict(getattr(solution, "fluxes", solution)).items()}
    if unknown := [id for id in fluxes if id not in network.reaction]:
        raise InputError(f"The solution has reactions that {name} lacks: {listing(unknown)}.")
    return _with_state(network, fluxes)


def _objective(model: Any, draft: Draft) -> dict[str, float]:
    """The weights of the net fluxes. cobrapy splits each into a forward and a reverse variable."""
    terms = model.objective.expression.as_coefficients_dict()
    weights = {}
    for reaction in model.reactions:
        weight = terms.get(reaction.forward_variable, 0)
        if weight and terms.get(reaction.reverse_variable, 0) == -weight:
            weights[reaction.id] = float(weight)
    if 2 * len(weights) < sum(1 for term, weight in terms.items() if weight and term != 1):
        draft.warnings.append("The objective was left out, since it is not linear in the net fluxes.")
        return {}
    return weights


def _add_constraints(model: Any, draft: Draft) -> None:
    """Take what was added to the solver's problem, wherever it is linear in the net fluxes."""
    forward = {reaction.id: reaction.reverse_id for reaction in model.reactions}
    backward = {reverse: id for id, reverse in forward.items()}
    further: dict[str, Any] = {}
    for constraint in model.constraints:
        if constraint.name in draft.molecules:
            allow_change(constraint.name, *_range(constraint), draft)
            continue
        found = constraint.get_linear_coefficients(constraint.variables) if constraint.is_Linear else {}
        weights = {term.name: float(n) for term, n in found.items() if n}
        others = [term for term in found if term.name not in forward and term.name not in backward]
        net = all(
            weights.get(forward.get(name) or backward.get(name)) == -n
            for name, n in weights.items()
            if name in forward or name in backward
        )
        if not found or not net or any(term.type != "continuous" for term in others):
            draft.remark("Constraints that are not linear in the net fluxes were left out", constraint.name)
            continue
        terms = [
            (n if n in forward else variable(n), _exact(w)) for n, w in weights.items() if n not in backward
        ]
        add_constraint(constraint.name, terms, *_range(constraint), draft)
        further |= {term.name: term for term in others}
    for name, term in further.items():
        add_constraint(name, [(variable(name), 1)], *_range(term), draft)


def _range(bounded: Any) -> tuple[float, float]:
    return -math.inf if bounded.lb is None else float(bounded.lb), math.inf if bounded.ub is None else float(
        bounded.ub
    )


def from_cantera(solution: Any) -> Network:
    """Convert a Cantera solution or interface. Its present net rates of progress become the state."""
    _expect(solution, ("reactions", "kinetics_species_names"), "a Cantera Solution")
    name = str(solution.name or "mechanism")
    draft = Draft(Problems(name))
    for phase in (solution, *getattr(solution, "adjacent", {}).values()):
        for species in phase.species():
            formula, charge = element_counts(
                [(symbol, _exact(n)) for symbol, n in species.composition.items()]
            )
            draft.add_molecule(species.name, formula=formula, charge=charge)
    reactions = solution.reactions()
    ids = fill_ids([reaction.ID for reaction in reactions])
    for id, reaction in zip(ids, reactions, strict=True):
        sides = [
            [(species, _exact(n)) for species, n in side.items()]
            for side in (reaction.reactants, reaction.products)
        ]
        partner = getattr(reaction, "third_body_name", None)
        if partner in draft.molecules and "(+" not in reaction.equation:  # it is written on both sides
            sides = [[*side, (partner, 1)] for side in sides]
        draft.add_reaction(id, None, *sides, reversible=reaction.reversible)
    network = draft.finish(name, "cantera")
    rates = dict(zip(ids, map(float, solution.net_rates_of_progress), strict=True))
    if not any(rates.values()):
        return replace(
            network, warnings=(*network.warnings, "No reaction runs in this state, so there is none.")
        )
    return _with_state(network, rates)


def from_matrix(
    matrix: Any,
    molecules: Sequence[str] | None = None,
    reactions: Sequence[str] | None = None,
    name: str = "matrix",
) -> Network:
    """Convert a stoichiometric matrix, with a row for each molecule and a column for each reaction.

    Args:
        matrix: A numpy array, a SciPy sparse matrix, a sympy matrix, nested lists, or a pandas DataFrame.
        molecules: The ids of the rows. By default a DataFrame's labels, or else X1, X2, ...
        reactions: The ids of the columns. By default a DataFrame's labels, or else R1, R2, ...
        name: The network's name.

    >>> from_matrix([[-1], [0.5]], ["A", "B"]).reactions[0].equation
    'A -> 0.5 B'
    """
    if hasattr(matrix, "columns") and hasattr(matrix, "to_numpy"):
        molecules = list(matrix.index) if molecules is None else molecules
        reactions = list(matrix.columns) if reactions is None else reactions
        matrix = matrix.to_numpy()
    (height, width), entries = _entries(matrix)
    rows, ids = _labels(molecules, height, "X", "molecules"), _labels(reactions, width, "R", "reactions")
    draft = Draft(Problems(name))
    for id in rows:
        draft.add_molecule(id)
    columns: list[list[tuple[str, Number]]] = [[] for _ in ids]
    for i, j, value in entries:
        with draft.problems.at(f"row {i + 1}, column {j + 1}"):
            columns[j].append((rows[i], _exact(value)))
    for id, column in zip(ids, columns, strict=True):
        draft.add_column(id, None, column)
    return draft.finish(name, "matrix")


def _entries(matrix: Any) -> tuple[tuple[int, int], Iterator[tuple[int, int, Any]]]:
    """A matrix's shape, and its entries that are not zero."""
    import numpy as np

    if hasattr(matrix, "tocoo") and len(matrix.shape) == 2:
        sparse = matrix.tocoo()
        return sparse.shape, zip(sparse.row.tolist(), sparse.col.tolist(), sparse.data, strict=True)
    array = np.asarray(matrix) if isinstance(matrix, np.ndarray) else np.array(matrix, dtype=object)
    if array.ndim != 2:
        raise InputError("A stoichiometric matrix has two dimensions, and rows of one length.")
    rows, columns = np.nonzero(array != 0)
    return (array.shape[0], array.shape[1]), zip(
        rows.tolist(), columns.tolist(), array[rows, columns], strict=True
    )


def _labels(given: Iterable[str] | None, count: int, letter: str, what: str) -> list[str]:
    labels = [f"{letter}{n + 1}" for n in range(count)] if given is None else [str(label) for label in given]
    if len(labels) != count:
        side = "rows" if what == "molecules" else "columns"
        raise InputError(f"The matrix has {count} {side}, but {len(labels)} {what} are named.")
    if len(set(labels)) < count:
        repeated = [label for label, times in Counter(labels).items() if times > 1]
        raise InputError(f"Ids of {what} are repeated: {listing(repeated)}.")
    return labels


def _exact(value: Any) -> Number:
    if isinstance(value, Rational):
        return exact(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, float):
        return from_float(value)
    return number(str(value))  # single precision, Decimal and text print as the decimal they stand for


def _expect(value: Any, attributes: tuple[str, ...], what: str) -> None:
    if not all(attribute in dir(value) for attribute in attributes):
        raise InputError(f"Expected {what}, not {type(value).__name__}.")


def _with_state(network: Network, fluxes: dict[str, float]) -> Network:
    if broken := [id for id, flux in fluxes.items() if not math.isfinite(flux)]:
        raise StateError(f"These fluxes of {network.name} are not finite: {listing(broken)}.")
    return replace(network, fluxes=fluxes)
