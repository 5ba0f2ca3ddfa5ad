"""Carbon by position: the atoms, what each becomes, each reaction's map, and a state's fates and origins."""

import hashlib
import json
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from explorer.graph.columns import GraphTables, Kind
from explorer.model.atoms import Atoms, CarbonMap, Term, moves
from explorer.model.decomposition import Decomposed
from explorer.model.numbers import exact

ATOM = Kind(
    "Atom", "structure", "molecule position structure derived maps",
    "A carbon, with `--atoms` or given maps. Its id is its molecule's, `#` and its position. C1 has the "
    "molecule's SMILES with the positions as map numbers. If `derived`, the numbers follow no convention. "
    "`maps` is a digest of all the maps.",
    optional=True, indexes=("network",),
)  # fmt: skip
HAS_ATOM = Kind("Molecule HAS_ATOM Atom", "structure", "", "To each of its carbons.", optional=True)
BECOMES = Kind(
    "Atom BECOMES Atom", "structure", "reaction share count evidence tied",
    "In the reaction as written, this `share` of the first carbon becomes the second: `count` for each unit "
    "of flux. If `tied`, another map fits as well.",
    optional=True,
)  # fmt: skip
CARBON_MAP = Kind(
    "CarbonMap", "structure", "evidence tied stopped terms",
    "The map of the reaction with this id. `terms` is JSON that `label` reads. If `stopped`, the search "
    "spent its budget.",
    optional=True, indexes=("network",),
)  # fmt: skip
ENDS_AS = Kind(
    "Atom ENDS_AS Atom", "state", "state reaction released share maps",
    "This `share` of the first carbon leaves as the second by the `reaction`, and was last made by "
    "`released`. Shares under 1e-4 of a source's carbon, and under 0.01 of another, are left out. It holds "
    "while `maps` is the atom's.",
    optional=True,
)  # fmt: skip
COMES_FROM = Kind(
    "Atom COMES_FROM Atom", "state", "state reaction share maps",
    "This `share` of the first carbon entered as the second, by the `reaction`. Shares under 0.001 are left "
    "out.",
    optional=True,
)  # fmt: skip

_LEAST_OF_SOURCE, _LEAST_OF_INNER, _LEAST_ORIGIN = 1e-4, 0.01, 0.001

_OURS = "{network: $network, reacton_explorer: true}"
_STORED = f"""
RETURN [COLLECT {{ MATCH (c:CarbonMap {_OURS}) RETURN [c.id, c.terms, c.evidence, c.tied, c.stopped] }},
        COLLECT {{ MATCH (a:Atom {_OURS})
                   WITH a.molecule AS m, count(a) AS n, max(a.structure) AS s, max(a.derived) AS d
                   RETURN [m, n, s, d] }}]
"""


def structure_tables(decomposition: Decomposed) -> GraphTables:
    """Return the atoms and the maps, if the decomposition has any."""
    atoms, name = decomposition.atoms, decomposition.network.name
    if atoms is None:
        return GraphTables()
    places = [(m, p) for m, size in atoms.carbons.items() for p in range(1, size + 1)]
    digest, structures = _digest(atoms), atoms.structures
    nodes = (
        (f"{m}#{p}", f"C{p} {m}", m, p, structures.get(m) if p == 1 else None, m in atoms.derived, digest)
        for m, p in places
    )
    edges = []
    for key, one in atoms.maps.items():
        used = decomposition.network.reaction[key].reactants
        edges += [
            (f"{a}#{p}", f"{b}#{q}", key, float(n / used.get(a, n)), float(n), one.evidence, one.tied)
            for ((a, p), (b, q)), n in moves(one.terms).items()
        ]
    maps = (
        (
            key,
            key,
            *one[1:],
            json.dumps([(m, str(n), marks) for m, n, marks in one.terms], separators=(",", ":")),
        )
        for key, one in atoms.maps.items()
    )
    return GraphTables.of(
        ATOM.nodes(name, nodes),
        CARBON_MAP.nodes(name, maps),
        HAS_ATOM.edges((m, f"{m}#{p}") for m, p in places),
        BECOMES.edges(edges),
    )


def _digest(atoms: Atoms) -> str:
    return hashlib.sha256(repr([one.terms for one in atoms.maps.values()]).encode()).hexdigest()[:8]


def state_tables(decomposition: Decomposed) -> GraphTables:
    """Return where each carbon ends and where it came from, with `--atoms` or letter maps."""
    stored, state = decomposition.atoms, decomposition.state
    if stored is None or state is None or "C" not in decomposition.flows:
        return GraphTables()
    if not decomposition.options.get("atoms") and not any(r.letters for r in decomposition.network.reactions):
        return GraphTables()
    from explorer.atoms.resolve import atoms_of
    from explorer.atoms.steps import running
    from explorer.flows.fates import supplies
    from explorer.flows.positions import atom_ends

    atoms, digest = atoms_of(decomposition, running(state)), _digest(stored)
    sources = supplies(decomposition.flows["C"], decomposition.molecules)
    least = {
        (m, p): _LEAST_OF_SOURCE if m in sources else _LEAST_OF_INNER
        for m, size in stored.carbons.items()
        for p in range(1, size + 1)
    }
    fates = (
        (f"{m}#{p}", f"{n}#{q}", reaction, released, share, digest)
        for (m, p), ((n, q), reaction, released, share) in atom_ends(decomposition, atoms, least, False)
        if n in stored.carbons
    )
    every = dict.fromkeys(least, _LEAST_ORIGIN)
    origins = (
        (f"{m}#{p}", f"{n}#{q}", reaction, share, digest)
        for (m, p), ((n, q), reaction, _, share) in atom_ends(decomposition, atoms, every, True)
        if n in stored.carbons
    )
    return GraphTables.of(ENDS_AS.edges(fates, state=state.name), COMES_FROM.edges(origins, state=state.name))


def stored_atoms(value: Callable[[str], Any]) -> Atoms | None:
    """Read back what `structure_tables` wrote, given a function that returns the one value of a query."""
    maps, molecules = value(_STORED)
    if not molecules:
        return None
    return Atoms(
        {
            key: CarbonMap(
                tuple(Term(m, exact(Fraction(n)), tuple(marks)) for m, n, marks in json.loads(terms)), *about
            )
            for key, terms, *about in sorted(maps)
        },
        {molecule: size for molecule, size, _, _ in molecules},
        {molecule: smiles for molecule, _, smiles, _ in molecules if smiles},
        frozenset(molecule for molecule, _, _, derived in molecules if derived),
    )
