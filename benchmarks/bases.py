"""The chemical basis against plain null spaces, and a community of ten models against one.

Run as `python -m benchmarks.bases`. COPASI's line needs the `benchmarks` extra.
"""

import json
import statistics
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from benchmarks.measure import NETWORKS, medians, reactons
from explorer.formats.read import read
from explorer.model.matrix import Matrix
from explorer.model.network import Molecule, Network, Reaction
from explorer.model.numbers import Number, plain
from explorer.reactons.closing.closure import close_network
from explorer.reactons.find import find_reactons

RUNS = 3
Laws = list[list[float]]


def community(network: Network, copies: int) -> Network:
    """Join copies of a model that share the molecules of its extracellular compartment, and grow alike.

    Each copy's objective makes a cell, and the community's objective takes one of each. The exchanges are
    there once, with their bounds multiplied.
    """
    shared = {molecule.id for molecule in network.molecules if molecule.compartment == "e"}
    molecules = [molecule for molecule in network.molecules if molecule.id in shared]
    exchanges = {r.id: r for r in network.reactions if len(r.net) == 1 and r.net.keys() <= shared}
    reactions = [replace(r, bounds=(copies * r.limits[0], copies * r.limits[1])) for r in exchanges.values()]
    tags = [f"k{i}_" for i in range(copies)]

    def tagged(side: Mapping[str, Number], tag: str) -> dict[str, Number]:
        return {key if key in shared else tag + key: n for key, n in side.items()}

    for tag in tags:
        molecules += [replace(m, id=tag + m.id) for m in network.molecules if m.id not in shared]
        molecules.append(Molecule(f"{tag}cell", f"{tag}cell", compartment="c"))
        for r in network.reactions:
            if r.id not in exchanges:
                made = {**r.products, "cell": 1} if r.id in network.objective else r.products
                reactions.append(
                    replace(r, id=tag + r.id, reactants=tagged(r.reactants, tag), products=tagged(made, tag))
                )
    reactions.append(Reaction("growth", "growth", {f"{tag}cell": 1 for tag in tags}, {}, bounds=(0, 1000)))
    return Network(f"community{copies}", tuple(molecules), tuple(reactions), {"growth": 1.0})


def write_cobra_json(network: Network, path: Path) -> None:
    """Save a network as COBRA JSON."""
    metabolites = [
        {
            "id": m.id,
            "name": m.name,
            "compartment": m.compartment,
            "formula": str(m.formula or ""),
            "charge": m.charge,
        }
        for m in network.molecules
    ]
    reactions = [
        {
            "id": r.id,
            "name": r.name,
            "metabolites": {key: plain(n) for key, n in r.net.items()},
            "lower_bound": r.limits[0],
            "upper_bound": r.limits[1],
            "objective_coefficient": network.objective.get(r.id, 0),
        }
        for r in network.reactions
    ]
    path.write_text(json.dumps({"id": network.name, "metabolites": metabolites, "reactions": reactions}))


def _ours(network: Network) -> Callable[[], Laws]:
    """The whole of steps 1 to 3, closing and names included."""
    return lambda: [list(map(float, reacton.counts.values())) for reacton in find_reactons(network).reactons]


def _sympy(matrix: Matrix) -> Callable[[], Laws]:
    transposed = matrix.sympy().T
    return lambda: [list(map(float, law.values())) for law in transposed.nullspace()]


def _scipy(matrix: Matrix) -> Callable[[], Laws]:
    from scipy.linalg import null_space

    transposed = matrix.numpy().T
    return lambda: null_space(transposed).T.tolist()


def _copasi(matrix: Matrix) -> Callable[[], Laws]:
    """Compiling a model, in which COPASI finds its moieties."""
    import COPASI

    model = COPASI.CRootContainer.addDatamodel().getModel()
    model.createCompartment("cell", 1.0)
    species = [model.createMetabolite(f"x{i}", "cell") for i in range(len(matrix.rows))]
    reactions = [model.createReaction(f"r{j}") for j in range(len(matrix.columns))]
    for (i, j), n in matrix.entries.items():
        (reactions[j].addProduct if n > 0 else reactions[j].addSubstrate)(species[i].getKey(), abs(float(n)))

    def solve() -> Laws:
        model.forceCompile()
        moieties = (model.getMoiety(i).getDescription(model) for i in range(model.getMoieties().size()))
        return [[1.0, -1.0] if " - " in description else [1.0] for description in moieties]

    return solve


def compare_null_spaces() -> None:
    """Time each tool on the closed iJO1366, in turn, with its input built beforehand."""
    network = read(Path(str(files("cobra") / "data" / "iJO1366.xml.gz")))
    closure = close_network(network)
    matrix = Matrix.of(closure.closed, tuple(closure.changed))
    tools = {"chemical basis": _ours(network), "sympy": _sympy(matrix), "SciPy": _scipy(matrix)}
    try:
        tools["COPASI"] = _copasi(matrix)
    except ImportError:
        print("COPASI is not installed.")
    seconds: dict[str, list[float]] = {label: [] for label in tools}
    found: dict[str, Laws] = {}
    for _ in range(RUNS):
        for label, solve in tools.items():
            start = time.perf_counter()
            found[label] = solve()
            seconds[label].append(time.perf_counter() - start)
    ours = statistics.median(seconds["chemical basis"])
    for label, laws in found.items():
        mixed = sum(min(law) < -1e-9 and max(law) > 1e-9 for law in laws)
        median = statistics.median(seconds[label])
        timing = f"{median:.2f} s (ours is {ours / median:.2f} of it)"
        print(f"iJO1366, {label}: {timing}, {len(laws)} laws, {mixed} of mixed sign")


def compare_community(copies: int = 10) -> None:
    """Time the whole `reactons decompose --json` process on one copy of iML1515, and on a community."""
    network = read(NETWORKS / "metabolic" / "iML1515.xml.gz")
    with tempfile.TemporaryDirectory() as folder:
        paths = {size: Path(folder, f"community{size}.json") for size in (1, copies)}
        for size, path in paths.items():
            write_cobra_json(community(network, size), path)
        commands = {str(size): reactons("decompose", path, "--json") for size, path in paths.items()}
        one, many = medians(commands, RUNS).values()
    print(f"iML1515: {one}; {copies} copies: {many}")
    print(f"ratios: time {many.seconds / one.seconds:.1f}, memory {many.megabytes / one.megabytes:.1f}")


if __name__ == "__main__":
    compare_null_spaces()
    compare_community()
