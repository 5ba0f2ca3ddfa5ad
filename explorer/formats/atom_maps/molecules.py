"""Which molecules a user's transfers name, and the atoms that those hold."""

import re
from collections.abc import Collection

from explorer.formats.models.conventions import unescape
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number

Elements = dict[str, dict[tuple[str, str], Number]]
"""An AtomMap that is being filled in."""


def atoms_in(reaction: Reaction, network: Network, symbol: str) -> dict[str, Number]:
    """Return an element's count in each of a reaction's molecules that has a formula."""
    molecules = (network.molecule[id] for id in (*reaction.reactants, *reaction.products))
    return {m.id: m.formula.count(symbol) for m in molecules if m.formula is not None}


def molecule_named(text: str, side: Collection[str], network: Network) -> str | None:
    """Find a molecule on a side of a reaction: by its id, else by the one id, stem or name spelled alike."""
    if text in side:
        return text
    key = _loose(text)
    molecules = [network.molecule[id] for id in side]
    for spellings in ([m.id for m in molecules], [m.stem for m in molecules], [m.name for m in molecules]):
        found = [m.id for m, spelling in zip(molecules, spellings, strict=True) if _loose(spelling) == key]
        if key and len(found) == 1:
            return found[0]
    return None


def _loose(id: str) -> str:
    plain = unescape(id.removeprefix("M_")).replace("_DASH_", "_")
    return re.sub(r"(?:[_()\[\] ]|-(?!$))+", "_", plain).strip("_").casefold()
