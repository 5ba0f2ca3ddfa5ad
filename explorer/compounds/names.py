"""Every name by which a molecule can be asked for, on the command line and in Cypher."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from explorer.model.lookup import find_molecules, own_spellings
from explorer.model.network import Molecule


class Found(NamedTuple):
    """One substance, in one or several compartments, and what to tell the user of how it was found."""

    molecules: tuple[Molecule, ...]
    remark: str | None = None


def find_named(text: str, molecules: Mapping[str, Molecule], *prefer: Collection[str]) -> Found:
    """Find the substance that a user means by `text`, or raise NotFoundError.

    Where several of `molecules` fit, those in the first of `prefer` that holds any of them win.
    """
    return Found(find_molecules(text, molecules, *prefer))


def spellings(molecules: Mapping[str, Molecule]) -> dict[str, list[str]]:
    """Return, in lower case, each text that `find_named` accepts, with the ids that it fits."""
    return own_spellings(molecules.values())
