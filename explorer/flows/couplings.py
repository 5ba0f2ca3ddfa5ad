"""Couplings and links between paths."""

from collections.abc import Callable, Iterable

from explorer.model.flow import Path


def couplings(path: Path, paths: Iterable[Path]) -> dict[str, tuple[str, ...]]:
    """Return the other paths that share a reaction with this one, by id, each with those reactions."""
    return _shared(path, paths, lambda each: each.reactions)


def links(path: Path, paths: Iterable[Path]) -> dict[str, tuple[str, ...]]:
    """Return the other paths that share a molecule with this one, by id, each with those molecules."""
    return _shared(path, paths, lambda each: each.molecules)


def _shared(
    path: Path, paths: Iterable[Path], parts: Callable[[Path], tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    own = set(parts(path))
    common = {other.id: own.intersection(parts(other)) for other in paths if other.id != path.id}
    return {other: tuple(sorted(both)) for other, both in common.items() if both}
