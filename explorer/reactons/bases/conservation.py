"""Conservation relations and the link matrix, for people who build ODE models."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from explorer.algebra.vectors import Law, add, by_weight, quotient
from explorer.model.errors import InputError
from explorer.model.lookup import find_molecules
from explorer.model.matrix import Matrix
from explorer.model.network import Network, require_network
from explorer.model.numbers import Number
from explorer.model.progress import report
from explorer.reactons.bases.cone import conservation_laws, is_reacton
from explorer.reactons.bases.minimal import minimal_basis


@dataclass(frozen=True, repr=False)
class Conservation:
    """What stays constant in dx/dt = N v, whatever the rates v.

    x holds the amounts of `molecules`: those that are not external and that some reaction changes.
    `relations` is a basis of the laws of N, with as many non-negative ones as there can be, lightest first.
    `stoichiometry` is N, `reduced` its rows for the `independent` molecules, and N = `link` times `reduced`.
    Each matrix has `.numpy()` and, exactly, `.sympy()`.
    """

    molecules: tuple[str, ...]
    relations: tuple[Mapping[str, int], ...]
    independent: tuple[str, ...]
    dependent: tuple[str, ...]
    stoichiometry: Matrix
    reduced: Matrix
    link: Matrix

    @property
    def matrix(self) -> Matrix:
        """The relations, as rows T1, T2, ... over the molecules: their totals are this matrix times x."""
        index = {key: j for j, key in enumerate(self.molecules)}
        entries = {(i, index[key]): n for i, law in enumerate(self.relations) for key, n in law.items()}
        return Matrix(tuple(f"T{i + 1}" for i in range(len(self.relations))), self.molecules, entries)

    def equations(self) -> list[Any]:
        """Return the relations as sympy equations, such as `Eq(ADP + ATP, T1)`.

        A total whose name a molecule has is written with an underscore after it.
        """
        import sympy

        equations = []
        for name, law in zip(self.matrix.rows, self.relations, strict=True):
            while name in self.molecules:
                name += "_"
            amount = sympy.Add(*(n * sympy.Symbol(key) for key, n in law.items()))
            equations.append(sympy.Eq(amount, sympy.Symbol(name), evaluate=False))
        return equations

    def __repr__(self) -> str:
        return (
            f"<Conservation: {len(self.relations)} relations, {len(self.independent)} independent molecules>"
        )


def conservation(network: Network, *, dependent: Collection[str] = ()) -> Conservation:
    """Find the conservation relations of a network as a dynamical system, and its link matrix.

    Every reaction counts as it is written, and external molecules are held constant. One molecule for each
    relation is dependent: those of `dependent`, and then the earliest in the file that will do. The link
    matrix is that of Reder (Journal of Theoretical Biology 135, 1988).

    Args:
        network: What `read`, `example` or one of the `from_` functions gave.
        dependent: Molecules to solve the relations for, by id or name.

    >>> from explorer.formats.equations.text import parse_text
    >>> found = conservation(parse_text("E + S <-> ES\\nES -> E + P"))
    >>> found.equations(), found.independent
    ([Eq(E + ES, T1), Eq(ES + P + S, T2)], ('ES', 'P'))
    """
    require_network(network, "conservation")
    report("Finding the conservation relations")
    inner = {molecule.id for molecule in network.molecules if not molecule.external}
    nets = {r.id: {key: n for key, n in r.net.items() if key in inner} for r in network.reactions}
    changed = set().union(*nets.values())
    molecules = tuple(molecule.id for molecule in network.molecules if molecule.id in changed)
    laws, _ = minimal_basis(conservation_laws(nets.values(), sorted(molecules)))
    relations = sorted(by_weight(laws), key=lambda law: not is_reacton(law))

    texts = [dependent] if isinstance(dependent, str) else dependent
    wanted = [molecule.id for text in texts for molecule in find_molecules(text, network.molecule)]
    solved = _solve_for(relations, [*wanted, *molecules])
    if refused := [key for key in wanted if key not in solved]:
        raise InputError(f"{refused[0]} cannot be dependent: no conservation relation is left that holds it.")
    independent = tuple(key for key in molecules if key not in solved)
    columns: dict[str, dict[str, Number]] = {key: {key: 1} for key in independent}
    for key, law in solved.items():
        for other, n in law.items():
            if other != key:
                columns[other][key] = -n
    kept = {
        reaction: {key: n for key, n in net.items() if key not in solved} for reaction, net in nets.items()
    }
    return Conservation(
        molecules=molecules,
        relations=tuple({key: law[key] for key in molecules if key in law} for law in relations),
        independent=independent,
        dependent=tuple(key for key in molecules if key in solved),
        stoichiometry=Matrix.of(nets, molecules),
        reduced=Matrix.of(kept, independent),
        link=Matrix.of(columns, molecules),
    )


def _solve_for(relations: Sequence[Law], preferred: Sequence[str]) -> dict[str, dict[str, Number]]:
    """Bring relations to reduced echelon form, with the first of `preferred` that will do as pivots."""
    waiting: list[dict[str, Number]] = [dict(law) for law in relations]
    solved: dict[str, dict[str, Number]] = {}
    for key in preferred:
        place = next((place for place, law in enumerate(waiting) if key in law), None)
        if place is not None:
            law = waiting.pop(place)
            pivot = {other: quotient(n, law[key]) for other, n in law.items()}
            for other in (*waiting, *solved.values()):
                if key in other:
                    add(other, -other[key], pivot)
            solved[key] = pivot
    return solved
