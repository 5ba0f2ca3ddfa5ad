"""A labelling in the terminal, and as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any

from explorer.model.atoms import Labelling
from explorer.model.lookup import short_name
from explorer.model.network import Molecule
from explorer.model.numbers import percent
from explorer.views.terminal import print_across, print_line, print_table
from explorer.views.trace import print_notes

_LONGEST = 12  # values in a cell


def labelling_json(labelling: Labelling) -> dict[str, Any]:
    """Return the values that `reactons label --json` prints."""
    return {
        "tracers": {molecule: dict(mixed) for molecule, mixed in labelling.tracers.items()},
        "natural": labelling.natural,
        "molecules": {
            key: {
                "positions": list(one.positions),
                "masses": list(one.masses),
                "lost": one.lost,
                "structure": labelling.structures.get(key),
            }
            for key, one in labelling.molecules.items()
        },
        "lost": max((one.lost for one in labelling.molecules.values()), default=0.0),
        "ties": list(labelling.ties),
        "exchange": labelling.exchange,
        "notes": list(labelling.notes),
    }


def _named(molecule: Molecule) -> str:
    return molecule.id if short_name(molecule) == molecule.id else f"{molecule.name} ({molecule.id})"


def feed_title(labelling: Labelling, molecules: Mapping[str, Molecule]) -> str:
    """Say what is fed."""
    parts = [
        f"{_named(molecules[molecule])} {pattern}" + ("" if fraction == 1 else f" ({percent(fraction)})")
        for molecule, mixed in labelling.tracers.items()
        for pattern, fraction in mixed.items()
    ]
    return f"13C from {', '.join(parts)}" + (", with natural abundance" if labelling.natural else "")


def _row(shares: Sequence[float]) -> str:
    return " ".join(f"{100 * share:4.1f}" for share in shares[:_LONGEST]) + " ..." * (len(shares) > _LONGEST)


def print_labelling(labelling: Labelling, molecules: Mapping[str, Molecule], top: int) -> None:
    """Print the enrichments and mass distributions of the first `top` molecules."""
    print_line(feed_title(labelling, molecules))
    print_line()
    rows = [
        (_named(molecules[key]), _row(one.positions), _row(one.masses))
        for key, one in labelling.molecules.items()
    ]
    print_table(("molecule", "% 13C at C1, C2, ...", "% M+0, M+1, ..."), rows[:top])
    if len(rows) > top:
        print_line(f"... and {len(rows) - top:,} more (--of A,B, --top N, or --json for all)")
    print_line()
    for note in labelling.notes:
        print_line(note)


def print_labellings(
    labellings: Mapping[str, Labelling], molecules: Mapping[str, Molecule], top: int
) -> None:
    """Print the mass distributions of the first `top` molecules in several states, by name, side by side."""
    print_line(feed_title(next(iter(labellings.values())), molecules))
    for key in list(dict.fromkeys(key for one in labellings.values() for key in one.molecules))[:top]:
        masses = {
            state: {f"M+{i}": share for i, share in enumerate(one.molecules[key].masses)}
            for state, one in labellings.items()
            if key in one.molecules
        }
        print_across(_named(molecules[key]), masses, _LONGEST)
    print_notes({state: one.notes for state, one in labellings.items()})
