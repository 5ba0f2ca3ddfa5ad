"""A network's carbon maps: those that are given, and those that its structures imply."""

from collections.abc import Iterable

from explorer.atoms.letters import from_letters
from explorer.model.atoms import Atoms
from explorer.model.subject import Subject


def atoms_of(subject: Subject, reactions: Iterable[str]) -> Atoms:
    """Return the subject's maps."""
    maps = {r.id: from_letters(r.letters) for r in subject.network.reactions if r.letters}
    return Atoms(maps, {t.molecule: len(t.marks) for one in maps.values() for t in one.terms})
