"""A network's carbon maps: those that are given, and those that its structures imply."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from explorer.atoms.letters import LETTERS, from_letters
from explorer.model.atoms import Atoms, CarbonMap
from explorer.model.errors import InputError, NotFoundError
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number
from explorer.model.reacton import Reacton, Transfer
from explorer.model.subject import Subject


def carbon_of(subject: Subject) -> Reacton:
    """Return the element carbon, or raise InputError if no formula or map tells of it."""
    with suppress(NotFoundError):
        if (carbon := subject.reacton("C")).id == "C":
            return carbon
    raise InputError(
        f"No structure or formula with carbon is known in {subject.network.name}. Give its molecules' SMILES "
        "in a table with the columns id and smiles (--molecules FILE), or write letter maps such as "
        "A (abc) -> B (bc) + C (a)."
    )


def atoms_of(subject: Subject, reactions: Iterable[str]) -> Atoms:
    """Return the subject's maps, with those of `reactions` worked out now if it lacks them."""
    carbon = carbon_of(subject)
    return resolved(subject.network, carbon.counts, subject.transfers_of(carbon), reactions, subject.atoms)


def resolved(
    network: Network,
    counts: Mapping[str, Number],
    transfers: Sequence[Transfer],
    reactions: Iterable[str],
    known: Atoms | None = None,
) -> Atoms:
    """Return the maps that are `known` or that the network states, and map `reactions` where there is none.

    `counts` has the carbons of the molecules, and `transfers` those of carbon.
    """
    from explorer.atoms.drawings import from_drawing
    from explorer.atoms.mapping import Mapper

    known = known or Atoms()
    maps = {r.id: from_letters(r.letters) for r in network.reactions if r.letters} | dict(known.maps)
    lettered = {t.molecule for one in maps.values() if one.evidence == "given" for t in one.terms}
    lettered -= known.derived
    network = with_structures(network)
    mapper = Mapper(network, counts, transfers, lettered)
    for reaction in network.reactions:
        if reaction.drawn and reaction.id not in maps:
            found = from_drawing(reaction.drawn, mapper.skeleton, partial(mapper.map, reaction))
            maps |= {reaction.id: found} if found else {}
    wanted = [network.reaction[key] for key in reactions]
    for reaction in network.reactions:
        if reaction.letters and reaction.id not in known.maps:
            maps[reaction.id] = _completed(maps[reaction.id], reaction, mapper.map)
    for reaction in wanted:
        if reaction.id not in maps and (found := mapper.map(reaction)):
            maps[reaction.id] = found
    carbons = {t.molecule: len(t.marks) for one in maps.values() for t in one.terms}
    carbons |= {m: 1 for m, n in counts.items() if n == 1}
    molecules = {*carbons, *(m for reaction in wanted for m in reaction.net)}
    molecules |= {
        m.id
        for m in network.molecules
        if m.smiles and m.id in counts and len(wanted) == len(network.reactions)
    }
    shapes = {
        m.id: shape for m in network.molecules if m.id in molecules and (shape := mapper.skeleton(m.id))
    }
    carbons |= {m: len(shape) for m, shape in shapes.items()}
    spelled = {shape: shape.marked(range(1, len(shape) + 1)) for shape in set(shapes.values())}
    return Atoms(
        {r.id: maps[r.id] for r in network.reactions if r.id in maps},
        {m.id: carbons[m.id] for m in network.molecules if m.id in carbons},
        {m: smiles for m, shape in shapes.items() if (smiles := spelled[shape])},
        frozenset(m for m in shapes if m not in lettered and mapper.is_derived(m)),
    )


def _completed(
    given: CarbonMap, reaction: Reaction, own: Callable[[Reaction], CarbonMap | None]
) -> CarbonMap:
    """Add to a letter map what the structures say of the molecules that it leaves out, such as cofactors."""
    named = {term.molecule for term in given.terms}
    left, right = ({m: n for m, n in side.items() if m not in named} for side in reaction.sides(1))
    rest = own(replace(reaction, reactants=left, products=right))
    if rest is None or rest.evidence == "inferred":
        return given
    used = max(mark for term in given.terms for mark in term.marks)
    more = (term._replace(marks=tuple(mark + used for mark in term.marks)) for term in rest.terms)
    return given._replace(terms=(*given.terms, *more), tied=rest.tied)


def with_structures(network: Network) -> Network:
    """Give molecules their SMILES: their own, the compound table's, or else that of a map that draws them."""
    if all(m.smiles or m.formula is None or m.formula_origin == LETTERS for m in network.molecules):
        return network
    from explorer.compounds.identity import identified
    from explorer.model.smiles import with_marks

    drawn = {
        term.molecule: term.letters for reaction in reversed(network.reactions) for term in reaction.drawn
    }
    molecules = tuple(
        own
        if own.formula_origin == LETTERS
        else replace(m, smiles=with_marks(drawn[m.id], {}))
        if m.id in drawn and not m.smiles
        else m
        for own, m in zip(network.molecules, identified(network.molecules), strict=True)
    )
    return replace(network, molecules=molecules)
