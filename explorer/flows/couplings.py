"""Couplings and links between paths."""

from collections.abc import Iterable, Mapping

from explorer.model.flow import Path
from explorer.model.reacton import Reacton


def couplings(path: Path, paths: Iterable[Path]) -> dict[str, tuple[str, ...]]:
    """Return the other paths that share a reaction with this one, by id, each with those reactions."""
    own = set(path.reactions)
    return _sorted({other.id: own.intersection(other.reactions) for other in paths if other.id != path.id})


def links(path: Path, paths: Iterable[Path], reactons: Mapping[str, Reacton]) -> dict[str, tuple[str, ...]]:
    """Return the other paths that one molecule holds together with this one, each with those molecules.

    As in the paper, a molecule with just one of a reacton does not link two of its paths, which run in
    different copies of it. Groups are linked to groups, and elements to elements.
    """
    reacton = reactons[path.reacton]
    own = set(path.molecules)
    roomy = {molecule for molecule in own if reacton.counts[molecule] > 1}
    return _sorted(
        {
            other.id: (roomy if other.reacton == path.reacton else own).intersection(other.molecules)
            for other in paths
            if other.id != path.id and reactons[other.reacton].kind == reacton.kind
        }
    )


def _sorted(common: Mapping[str, set[str]]) -> dict[str, tuple[str, ...]]:
    return {other: tuple(sorted(both)) for other, both in common.items() if both}
