"""The paper's matrices."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from explorer.model.errors import InputError
from explorer.model.flow import Path, State
from explorer.model.matrix import Matrix
from explorer.model.network import Network
from explorer.model.numbers import Amount
from explorer.model.reacton import Reacton

LARGEST_UNIT_MATRIX = 5000


def stoichiometric_matrix(
    network: Network, reacton: Reacton | None = None, state: State | None = None
) -> Matrix:
    """Return molecules by reactions, each row times the reacton's count if one is given.

    With a state, each column is times its flux, and a last column F makes every row sum to zero.
    """
    columns: list[tuple[str, Mapping[str, Amount]]] = [(r.id, r.net) for r in network.reactions]
    if state is not None:
        columns = [(r, {m: n * state.fluxes.get(r, 0) for m, n in net.items()}) for r, net in columns]
        columns.append(("F", state.external))
    row = {molecule: i for i, molecule in enumerate(network.molecule)}
    entries = {
        (row[molecule], j): value
        for j, (_, column) in enumerate(columns)
        for molecule, n in column.items()
        if (value := n if reacton is None else n * reacton.counts.get(molecule, 0))
    }
    return Matrix(tuple(row), tuple(name for name, _ in columns), entries)


def unit_matrix(paths: Sequence[Path]) -> Matrix:
    """Return the paper's square matrix of unit transfers, for the paths of one reacton.

    Each row is one reacton in a molecule and each column moves one, so both hold a single -1 and +1. The
    copies are named `X3#1`, `X3#2`, and a column F leads from a linear flux's end back to its start. The
    flows are scaled to the smallest integers if they are fractions.
    """
    flows = [Fraction(path.flow).limit_denominator(LARGEST_UNIT_MATRIX) for path in paths]
    scale = math.lcm(*(flow.denominator for flow in flows))
    size = sum(flow * scale * len(path.molecules) for flow, path in zip(flows, paths, strict=True))
    whole = all(math.isclose(flow, path.flow, rel_tol=1e-12) for flow, path in zip(flows, paths, strict=True))
    if size > LARGEST_UNIT_MATRIX or not whole:
        raise InputError(
            f"The unit matrix needs flows that are small whole numbers, for at most {LARGEST_UNIT_MATRIX:,} "
            "rows. The weighted paths hold the same decomposition."
        )
    rows: list[str] = []
    columns: list[str] = []
    entries: dict[tuple[int, int], Amount] = {}
    for path, flow in zip(paths, flows, strict=True):
        for _ in range(int(flow * scale)):
            first, length = len(rows), len(path.molecules)
            rows += path.molecules
            columns += path.reactions if path.kind == "cycle" else (*path.reactions, "F")
            for step in range(length if length > 1 else 0):
                entries[first + step, first + step] = -1
                entries[first + (step + 1) % length, first + step] = 1
    return Matrix(_numbered(rows), _numbered(columns), entries)


def _numbered(names: Sequence[str]) -> tuple[str, ...]:
    copies: Counter[str] = Counter()
    numbered = []
    for name in names:
        copies[name] += 1
        numbered.append(f"{name}#{copies[name]}")
    return tuple(numbered)
