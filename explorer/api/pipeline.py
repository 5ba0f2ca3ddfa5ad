"""From a network to its decomposition: the structure once, and then each state's paths."""

import functools
import hashlib
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Concatenate, ParamSpec, cast

from explorer.api.carbon import paired
from explorer.api.inputs import given_fluxes, given_maps, prepared, with_external, with_medium
from explorer.api.result import Decomposition
from explorer.compounds.names import find_named
from explorer.flows.paths import find_paths
from explorer.flows.solvent import find_solvents
from explorer.formats.read import without_cycle_collection
from explorer.model import progress
from explorer.model.errors import InputError, worded
from explorer.model.flow import State
from explorer.model.lookup import find_element, find_reacton
from explorer.model.network import Network, require_network
from explorer.model.options import Options
from explorer.model.reacton import Basis
from explorer.reactons.find import find_reactons
from explorer.states.balances import build_state
from explorer.states.choice import choose_states
from explorer.transfers.partial import partial_reactions

Keywords = ParamSpec("Keywords")


def _with_keywords(
    options: Callable[Keywords, Options],
) -> Callable[
    [Callable[[Network, Options], Decomposition]], Callable[Concatenate[Network, Keywords], Decomposition]
]:
    """Give a function the fields of Options as its keywords, for type checkers and for `help` too."""

    def decorate(
        function: Callable[[Network, Options], Decomposition],
    ) -> Callable[Concatenate[Network, Keywords], Decomposition]:
        @functools.wraps(function)
        def taking(network: Network, *none: Keywords.args, **keywords: Keywords.kwargs) -> Decomposition:
            return function(network, options(*none, **keywords))

        own = inspect.signature(function)
        parameters = [own.parameters["network"], *inspect.signature(options).parameters.values()]
        taking.__signature__ = own.replace(parameters=parameters)  # type: ignore[attr-defined]
        return cast("Callable[Concatenate[Network, Keywords], Decomposition]", taking)

    return decorate


@_with_keywords(Options)
def decompose(network: Network, options: Options) -> Decomposition:
    """Find a network's reactons and partial reactions, and split a steady state into paths.

    Args:
        network: What `read`, `example` or one of the `from_` functions gave.
        external: Molecules that are exchanged with the outside, and need not balance.
        open: Reactions that need not conserve the reactons.
        close: Reactions that must conserve them.
        molecules: A table of ids with any of name, formula, charge and SMILES.
        basis: `chemical` or `minimal`. By default, chemical where there are formulas.
        transfers: Files of known transfers or atom maps, which win over rules.
        only: The elements and reactons to keep.
        atoms: Resolve carbon by position.
        fluxes: The state, as a mapping or a file; or False for no state.
        flux_column: The column of that file to read, of several.
        maximize: The reaction to maximise, in place of the model's objective.
        bounds: The least and the greatest flux of some reactions.
        medium: The most that each exchange may take up, as a mapping or a file. Other uptakes close.
        knock_out: Genes or reactions to switch off.
        time: Simulate, and take the rates at "T" or their mean over "A:B".
        set: Parameters, starting values or conditions of the simulation.
        reactor: How to run a mechanism, such as "constant-volume" or "cloud".
        solvent: Molecules in which traced atoms end, or "none". By default, water where it is exchanged.
        state: The state's name.
        encoding: The text encoding of the files above.
        decimal: Their decimal mark.

    Raises:
        InputError: A name, a value or a file cannot be used.
        StateError: The state that was asked for does not exist.

    >>> from explorer import example
    >>> toy = decompose(example("toy"))
    >>> sorted(str(reacton.formula) for reacton in toy.reactons)
    ['CH2O', 'H2', 'O2']
    >>> [path.molecules for path in toy.paths_of("CH2O")]
    [('X1', 'X3', 'X6', 'X2'), ('X2', 'X3', 'X6')]

    Reference: Plasson, Bersini and Brandenburg, arXiv:0803.1385.
    """
    return only_one(decompositions(network, options))


def only_one(found: list[Decomposition]) -> Decomposition:
    """Return the decomposition of a request that may give only one state."""
    if len(found) > 1:
        others = "store them all with `reactons load`, or ask a question of them with --states '*'"
        raise InputError(
            f"This gives {len(found)} states, and one is needed here. Give --time one window; or "
            f"{worded(others, 'call `decompose` for each')}."
        )
    return found[0]


def decompositions(network: Network, options: Options, alternatives: int = 0) -> list[Decomposition]:
    """Return a decomposition for each state that `options` ask for, and up to `alternatives` more."""
    require_network(network, "decompose")
    network = prepared(network, options)
    warnings = list(network.warnings)
    network, given = given_fluxes(network, options, warnings)
    network, maps = given_maps(network, options, warnings)
    options = with_medium(options, warnings)

    with without_cycle_collection():
        progress.report("Finding the reactons")
        further = tuple(filter(None, map(find_element, options.only)))
        found = find_reactons(
            network, options.basis, open=[*options.open], close=[*options.close], elements=further
        )
        warnings += found.warnings
        every = found.reactons + found.elements
        kept = {find_reacton(text, every, found.network.molecule).id for text in options.only}
        find_solvents(found.network, options.solvent)  # a wrong name is told before the long work

        states: list[State] = []
        if options.fluxes is not False:
            progress.report("Finding the steady state")
            states, remarks = choose_states(found.network, options, given, alternatives)
            warnings += remarks

        progress.report("Pairing reactants with products")
        partials = partial_reactions(found)
        moves, atoms, notes = paired(found, maps, partials, options.atoms)
        warnings += notes

        record = options.record(
            fluxes=_digest(sorted(given.items())) if given else "none" if options.fluxes is False else None,
            transfers=_digest(
                [(r, [(e, sorted(maps[r][e].items())) for e in sorted(maps[r])]) for r in sorted(maps)]
            ),
            only=sorted(kept),
        )
        whole = Decomposition(
            basis=found.kind,
            network=found.network,
            opened=found.opened,
            reactons=found.reactons,
            elements=found.elements,
            signed_laws=found.signed_laws,
            status=found.status,
            partial_reactions=partials,
            transfers=moves,
            options=record,
            warnings=tuple(warnings),
            kinds=found.kinds,
            atoms=atoms,
        )
        progress.report("Splitting the flow into paths")
        return [_kept(_in_state(whole, state)) for state in states] or [_kept(whole)]


def _in_state(whole: Decomposition, state: State) -> Decomposition:
    """Split the flows of a state, along the structure of a decomposition and as its `options` say."""
    kept = whole.options.get("only")
    followed = [r for r in whole.traced.values() if (r.id in kept if kept else r.kind != "balance")]
    basis = Basis(whole.basis, whole.network, whole.opened, whole.reactons, whole.elements, kinds=whole.kinds)
    paths, flows, notes = find_paths(basis, followed, whole.partial_reactions, whole.transfers, state)
    solvents = find_solvents(whole.network, whole.options.get("solvent", ()))
    for reacton in followed:
        held = {key: face for key, face in solvents.items() if key in reacton.counts}
        flows[reacton.id] = replace(flows[reacton.id], solvents=held)
    warnings = (*whole.warnings, *(note for note in notes if note not in whole.warnings))
    return replace(whole, state=state, paths=paths, flows=flows, warnings=warnings)


def _kept(whole: Decomposition) -> Decomposition:
    """Leave out the reactons that `only` does not name."""
    if not (kept := whole.options.get("only")):
        return whole
    return replace(
        whole,
        reactons=tuple(r for r in whole.reactons if r.id in kept),
        elements=tuple(r for r in whole.elements if r.id in kept),
        partial_reactions=tuple(p for p in whole.partial_reactions if p.reacton in kept),
        transfers=tuple(t for t in whole.transfers if t.reacton in kept),
        unfiltered=replace(whole, state=None, paths=(), flows={}),
    )


def restated(
    decomposition: Decomposition, state: State, options: Mapping[str, Any], warnings: Iterable[str]
) -> Decomposition:
    """Return the decomposition in another state, whose fluxes and recorded `options` were stored."""
    whole = cast(Decomposition, decomposition.unfiltered or decomposition)
    own = set(decomposition.options.get("external", ())) - set(options.get("external", ()))
    inner = {find_named(name, whole.molecules).molecules[0].id for name in own}
    molecules = tuple(replace(m, external=False) if m.id in inner else m for m in whole.network.molecules)
    network = with_external(replace(whole.network, molecules=molecules), options.get("external", ()))
    fluxes = {key: flux for key, flux in state.fluxes.items() if key in network.reaction}
    fresh = build_state(network, state.name, state.origin, fluxes)
    state = replace(
        state, fluxes=fluxes, external=fresh.external, orders=fresh.orders, unbalanced=fresh.unbalanced
    )
    return _kept(_in_state(replace(whole, network=network, options=options, warnings=tuple(warnings)), state))


def _digest(items: list[Any]) -> str | None:
    """A checksum of what a file or mapping held, whatever its name or spelling."""
    return "sha256:" + hashlib.sha256(repr(items).encode()).hexdigest() if items else None
