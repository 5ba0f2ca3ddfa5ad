"""What figures call molecules, reactions and reactons, in labels and in tips."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from explorer.model.decomposition import Decomposed
from explorer.model.network import Molecule, Network
from explorer.model.reacton import Reacton

_LONGEST = 44
_LINE = 21


def shorten(words: str, most: int = _LONGEST) -> str:
    """Cut the middle out of a long name, since both of its ends tell it from others.

    >>> shorten("Nicotinamide adenine dinucleotide - reduced", 30)
    'Nicotinamide adenine…- reduced'
    """
    head = 2 * most // 3
    return words if len(words) <= most else f"{words[:head].rstrip()}…{words[head + 1 - most :].lstrip()}"


def wrap(name: str) -> list[str]:
    """Break a long name in two, near its middle.

    >>> wrap("D-Fructose 1,6-bisphosphate"), wrap("Phosphoenolpyruvate")
    (['D-Fructose', '1,6-bisphosphate'], ['Phosphoenolpyruvate'])
    """
    breaks = [found.end() for found in re.finditer(" ", name)]
    breaks = [at for at in breaks if 6 < at < len(name) - 4] or [
        found.end() for found in re.finditer("[-_]", name[:-4]) if found.end() > 6
    ]
    if len(name) <= _LINE or not breaks:
        return [name]
    at = min(breaks, key=lambda at: abs(at - len(name) / 2 - 2))
    return [name[:at].rstrip(), name[at:]]


def shown_name(molecule: Molecule) -> str:
    """Return a molecule's name without the formula that some models write after it."""
    if molecule.formula and (found := re.fullmatch(rf"(.+)[ _]{molecule.formula}", molecule.name, re.ASCII)):
        return found[1]
    return molecule.name or molecule.id


def molecule_labels(network: Network, ids: Iterable[str]) -> dict[str, str]:
    """Label molecules by name, adding the compartment, or else the id, where two would look the same."""
    molecules = [network.molecule[key] for key in ids]
    labels = {molecule.id: shorten(shown_name(molecule)) for molecule in molecules}
    seen = Counter(labels.values())
    placed = Counter((labels[molecule.id], molecule.compartment) for molecule in molecules)
    for molecule in molecules:
        label = labels[molecule.id]
        if seen[label] > 1:
            place = molecule.compartment if placed[label, molecule.compartment] == 1 else None
            labels[molecule.id] = f"{label} [{shorten(place or molecule.id, 18)}]"
    return labels


def molecule_tip(molecule: Molecule) -> str:
    """Describe a molecule in one line."""
    name = shown_name(molecule)
    details = [detail for detail in (molecule.id, str(molecule.formula or "")) if detail not in ("", name)]
    return f"{name} ({', '.join(dict.fromkeys(details))})" if details else name


def reaction_tip(network: Network, reaction_id: str) -> str:
    """Describe a reaction in one line."""
    reaction = network.reaction[reaction_id]
    name = f" ({shorten(reaction.name, 60)})" if reaction.name not in ("", reaction.id) else ""
    return f"{reaction.id}{name}: {shorten(reaction.equation, 120)}"


def reacton_label(reacton: Reacton, most: int = _LONGEST) -> str:
    """Name a reacton. One of the basis has its id too, since it may share its name with an element."""
    name = shorten(reacton.name, most)
    formula = str(reacton.formula or "")
    details = [detail for detail in (reacton.id, formula) if detail not in ("", name) and len(detail) <= 8]
    return name if reacton.kind == "element" or not details else f"{name} ({', '.join(details)})"


def setting(decomposition: Decomposed) -> str:
    """Name the network, and the state where the user named it."""
    name, state = shorten(decomposition.network.name, 50), decomposition.state
    return f"{name}, {shorten(state.name)}" if state and state.name != "default" else name


def first(lines: Sequence[str], most: int = 6) -> Sequence[str]:
    """Keep the first lines of a tip, and count the rest."""
    return lines if len(lines) <= most + 1 else [*lines[:most], f"and {len(lines) - most:,} more"]
