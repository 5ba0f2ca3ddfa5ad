"""Letter maps in a file of their own, for the reactions of another file's network."""

import re
from collections import defaultdict
from dataclasses import replace

from explorer.formats.atom_maps.molecules import molecule_named
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft
from explorer.formats.equations import text
from explorer.formats.models.conventions import ReactionIds
from explorer.model.network import Lettered, Network, Reaction
from explorer.model.numbers import Number, show
from explorer.model.wording import counted, listing

_LETTERED = re.compile(
    r"^[^#\n]*\(\w[\w,;]*\)[^#\n]*\s(?:<?[-=]+>|<-+|=)\s[^#\n]*\(\w[\w,;]*\)", re.MULTILINE
)


def has_letters(source: Source) -> bool:
    """Whether a file is reaction text in which some reaction has letters on both sides."""
    return not source.is_workbook and any(
        _LETTERED.match(line[:5000]) for line in source.lines if ">>" not in line
    )


def read_letters(source: Source, network: Network, ids: ReactionIds) -> dict[str, Reaction]:
    """Return the reactions of `network` that the file maps, by id, with its letters.

    A map may be written either way round, and may leave molecules out. `ids` finds the network's reactions.
    """
    placed, strangers = {}, []
    draft = Draft(source.problems, [])
    text.read(source, draft)
    for written in draft.finish(source.name, "text").reactions:
        if written.letters and (id := ids.find(written.id)):
            with source.problems.at(None, id):
                reaction = network.reaction[id]
                placed[id] = replace(reaction, letters=_fitted(written, reaction, network), drawn=())
        elif written.letters:
            strangers.append(written.id)
    source.problems.check()
    if not placed:
        raise source.problems.fatal(
            None, f"none of its letter maps has the id of a reaction of {network.name}"
        )
    if strangers:
        source.warn(f"no reaction matches {counted(len(strangers), 'map')}: {listing(strangers, 30)}.")
    return placed


def _fitted(written: Reaction, reaction: Reaction, network: Network) -> tuple[Lettered, ...]:
    for sign in (1, -1):
        sides = reaction.sides(sign)
        found = [molecule_named(t.molecule, sides[t.coefficient > 0], network) for t in written.letters]
        terms = [
            Lettered(m, sign * t.coefficient, t.letters)
            for m, t in zip(found, written.letters, strict=True)
            if m
        ]
        if len(terms) == len(found):
            sums: dict[tuple[str, bool], Number] = defaultdict(int)
            for molecule, coefficient, _ in terms:
                sums[molecule, coefficient > 0] += max(coefficient, -coefficient)
            for (molecule, made), n in sums.items():
                if n > (held := reaction.sides(1)[made][molecule]) * 1.002:
                    raise EntryError(f"the map has {show(n)} {molecule}, and the reaction {show(held)}")
            return tuple(sorted(terms, key=lambda term: term.coefficient > 0))
    raise EntryError(f"its molecules are not those of {reaction.equation}")
