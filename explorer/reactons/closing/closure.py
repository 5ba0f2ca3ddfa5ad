"""Step 1: tell the open reactions from the closed ones, which reactons are conserved by."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from explorer.algebra.vectors import combine, primitive, transpose
from explorer.model.errors import InputError
from explorer.model.lookup import find_reaction
from explorer.model.network import Network, Reaction
from explorer.model.numbers import Number
from explorer.model.wording import counted, listing
from explorer.reactons.closing.balance import ELECTRON, LIGHT, Contents, Electrons, describe, gain, mostly
from explorer.reactons.closing.enzyme_costs import SUPPLY
from explorer.reactons.closing.implicit import with_implicit
from explorer.reactons.closing.kinds import Bookkeeping
from explorer.reactons.closing.lumped import Gains, beyond_carriers, to_make_up, with_unlisted
from explorer.reactons.closing.pseudo_reactions import BIOMASS, EXCHANGE, POOL, is_growth
from explorer.reactons.closing.rounding import unrounded
from explorer.reactons.closing.spelled_formulas import with_spelled_formulas
from explorer.reactons.closing.unknown_contents import Inference, Net, undetermined

ASKED = "opened on request"
UNBALANCED = "out of balance"


@dataclass(frozen=True)
class Closure:
    """A network with its reactions sorted into open and closed.

    `network`, `chemistry`, `scales` and `kinds` are those of `Basis`, and `nets` has the net change of each
    reaction of the chemistry. `contents` has
    the atoms and electrons of each molecule with a formula and, for the others, the least that balances the
    closed reactions; for those in `loose`, more would balance them too. `lost` gives the closed reactions
    that do not conserve a kind of atom. With `formulas`, most molecules have one, and with `charges`, a
    charge too.
    """

    network: Network
    chemistry: Network
    scales: Mapping[str, Number]
    kinds: Mapping[str, str]
    opened: Mapping[str, str]
    nets: Mapping[str, Net]
    contents: Contents
    loose: frozenset[str]
    lost: Mapping[str, list[str]]
    electrons: Electrons
    formulas: bool
    charges: bool
    warnings: tuple[str, ...]

    @cached_property
    def closed(self) -> dict[str, Net]:
        """The net change of each closed reaction."""
        return {key: net for key, net in self.nets.items() if key not in self.opened}

    @cached_property
    def changed(self) -> list[str]:
        """The molecules that some closed reaction changes, sorted."""
        return sorted(set().union(*self.closed.values()))

    @cached_property
    def boundary(self) -> list[Net]:
        """The ways in and out: the open reactions, and the supply of each external molecule that reacts."""
        reacting = set().union(*self.nets.values())
        externals = [m.id for m in self.network.molecules if m.external and m.id in reacting]
        return [*(self.nets[key] for key in self.opened), *({key: 1} for key in externals)]

    @cached_property
    def traceable(self) -> Contents:
        """The contents that a trace of an element can rest on."""
        lumped = self.network.is_lumped
        return {
            key: held if key not in self.loose else beyond_carriers(held) if lumped else {}
            for key, held in self.contents.items()
        }

    @property
    def loose_note(self) -> str:
        """What `traceable` means for the `loose` molecules."""
        named = f"{counted(len(self.loose), 'molecule')}: {listing(sorted(self.loose), 5)}"
        effect = (
            "C, H and O leave them out, and of any other element they hold the least that balances"
            if self.network.is_lumped
            else "The elements leave them out, so atoms seem to vanish there"
        )
        return f"No formula is given or implied for {named}. {effect}."

    @cached_property
    def _gates(self) -> dict[str, dict[int, Number]]:
        return transpose(dict[str, Number](primitive(net)) for net in self.boundary)

    def keeps(self, counts: Mapping[str, Number]) -> bool:
        """Say whether what has these counts never enters or leaves the open network."""
        gates = self._gates
        met = gates.keys() & counts.keys()
        if any(len(self.boundary[place]) == 1 for key in met for place in gates[key]):
            return False
        return not combine((counts[key], gates[key]) for key in met)


def close_network(network: Network, open: Collection[str] = (), close: Collection[str] = ()) -> Closure:
    """Open the exchanges, the pseudo-reactions and what is out of balance beyond H, O and charge.

    `open` and `close` are reaction ids, and override that. A reaction that is closed on request against its
    formulas stays as it is written.
    """
    to_open, to_close = _reaction_ids(open, network), _reaction_ids(close, network)
    if both := sorted(to_open & to_close):
        raise InputError(f"A reaction cannot be both opened and closed: {listing(both)}.")
    books = Bookkeeping(with_spelled_formulas(network))
    network = books.chemistry
    nets: dict[str, Net] = {reaction.id: reaction.net for reaction in network.reactions}
    reasons = books.recipes | dict.fromkeys(books.supplies, SUPPLY)
    if network.is_lumped:  # its fractions are yields, and no recipes
        reasons = {key: reason for key, reason in reasons.items() if reason == EXCHANGE}
    opened = {key: reason for key, reason in reasons.items() if key not in to_close}
    opened |= dict.fromkeys(to_open, ASKED)

    ledger = _Ledger(network, {key: net for key, net in nets.items() if key not in opened}, to_close)
    mended = ledger.undo_rounding(network.reaction)
    rounded = {key: network.reaction[key] for key in mended}
    if mended:
        network = replace(network, reactions=tuple(mended.get(r.id, r) for r in network.reactions))
        nets |= {key: reaction.net for key, reaction in mended.items()}
    notes: list[str] = []
    if network.is_lumped:
        light = ledger.unlisted()
        whole, notes = with_unlisted(network, light)
    else:
        for key, reason in ledger.open_unbalanced().items():
            opened[key] = BIOMASS if is_growth(network.reaction[key], network) else reason
        light = {key: gained for key, gained in ledger.gains.items() if ledger.can_make_up(key)}
        whole = with_implicit(network, light, ledger.electrons, ledger.charges)
    nets |= {key: whole.reaction[key].net for key in light}
    added = whole.molecules[len(network.molecules) :]
    lost: dict[str, list[str]] = {}
    for key in sorted(ledger.gains):
        for symbol in [symbol for symbol in ledger.gains[key] if symbol not in light.get(key, ())]:
            lost.setdefault(symbol, []).append(key)

    opened = {key: opened[key] for key in nets if key in opened}
    warnings = [*_opening_warnings(opened), *notes]
    if light and not notes:
        warnings.append(
            f"Added implicit {', '.join(m.name.split()[0] for m in added)} to "
            f"{counted(len(light), 'reaction')} out of balance only in H, O or charge: {listing(light, 5)}."
        )
    return Closure(
        network=books.restored(whole, rounded),
        chemistry=whole,
        scales=books.scales,
        kinds=books.phrases(rounded),
        opened=opened,
        nets=nets,
        contents=ledger.contents | {molecule.id: ledger.electrons.contents(molecule) for molecule in added},
        loose=frozenset(ledger.loose()),
        lost=lost,
        electrons=ledger.electrons,
        formulas=ledger.formulas,
        charges=ledger.charges,
        warnings=tuple(warnings),
    )


def _reaction_ids(wanted: Collection[str], network: Network) -> set[str]:
    return {find_reaction(text, network) for text in ([wanted] if isinstance(wanted, str) else wanted)}


def _opening_warnings(opened: Mapping[str, str]) -> Iterable[str]:
    if unbalanced := [f"{key} ({reason})" for key, reason in opened.items() if reason.startswith(UNBALANCED)]:
        yield (
            f"Opened {counted(len(unbalanced), 'reaction')} that cannot conserve atoms: "
            f"{listing(unbalanced, 5)}. `reactons check` lists them all, and --close keeps one closed."
        )
    if pools := [key for key, reason in opened.items() if reason == POOL]:
        yield f"Opened {counted(len(pools), POOL)}: {listing(pools, 5)}. --close keeps one closed."


class _Ledger:
    """The atoms and electrons that the closed reactions gain, kept up while reactions are opened."""

    def __init__(self, network: Network, closed: dict[str, Net], forced: set[str]) -> None:
        self._closed, self._forced = closed, forced
        changed = [network.molecule[key] for key in set().union(*closed.values())]
        self.formulas = mostly([m.formula is not None for m in changed])
        self.charges = mostly([m.charge is not None for m in changed if m.formula])
        self.electrons = Electrons(network.molecules)
        self._given: Contents = {
            m.id: self.electrons.contents(m) if self.charges else dict(m.formula.atoms)
            for m in network.molecules
            if m.formula
        }
        self._no_formula = {m.id for m in changed if not m.formula}
        self._no_charge = self._no_formula | {m.id for m in changed if self.charges and m.charge is None}
        self.contents = self._given
        self.gains = {key: gained for key, net in closed.items() if (gained := gain(net, self._given))}

    def undo_rounding(self, reactions: Mapping[str, Reaction]) -> dict[str, Reaction]:
        """Balance the `reactions` that are off only by the rounding of coefficients, and return them."""
        mended = {}
        for key in list(self.gains):
            if self._is_stated(key) and (reaction := unrounded(reactions[key], self._given)):
                mended[key], self._closed[key] = reaction, reaction.net
                if gained := gain(reaction.net, self._given):
                    self.gains[key] = gained
                else:
                    del self.gains[key]
        return mended

    def open_unbalanced(self) -> dict[str, str]:
        """Open what does not balance, first by the formulas given and then by those that follow from them."""
        opened = self._open([key for key in self.gains if self._is_stated(key)], "")
        while self._no_charge and self._given:
            doubted = self._infer()
            if not doubted:
                break
            opened |= self._open(doubted, ", with the formulas that the other reactions imply")
        return opened

    def unlisted(self) -> Gains:
        """Open nothing, and return what implicit molecules are to make up in a lumped mechanism."""
        if self._no_charge and self._given:
            self._infer()
        nets = {key: net for key, net in self._closed.items() if key not in self._forced}
        return to_make_up(self.gains, nets, self.contents, self._no_formula)

    def can_make_up(self, key: str) -> bool:
        """Say whether implicit molecules are to balance this reaction. Few formulas are no ground for it."""
        return not self._heavy(key) and (self.formulas or self._is_stated(key))

    def loose(self) -> set[str]:
        """Return the molecules with no formula whose atoms the closed reactions do not settle."""
        changed = self._no_formula & set().union(*self._closed.values())
        return undetermined(self._closed.values(), changed) if self._given else changed

    def _is_stated(self, key: str) -> bool:
        return self._no_formula.isdisjoint(self._closed[key])

    def _heavy(self, key: str) -> bool:
        return any(symbol not in LIGHT for symbol in self.gains.get(key, ()))

    def _open(self, keys: list[str], grounds: str) -> dict[str, str]:
        opened = {}
        for key in keys:
            if self._heavy(key) and key not in self._forced:
                atoms = {symbol: n for symbol, n in self.gains.pop(key).items() if symbol != ELECTRON}
                opened[key] = f"{UNBALANCED}: {describe(atoms)}{grounds}"
                del self._closed[key]
        return opened

    def _infer(self) -> list[str]:
        """Fill in the missing contents, and return the reactions that the first element in doubt condemns."""
        nets = {key: net for key, net in self._closed.items() if not self._no_charge.isdisjoint(net)}
        stated: dict[str, dict[str, Number]] = {}
        for key, net in nets.items():
            for symbol, n in gain(net, self._given).items():
                stated.setdefault(symbol, {})[key] = n
        atoms, electrons = Inference(nets, self._no_formula), Inference(nets, self._no_charge)
        self.contents = self._given | {key: dict(self._given.get(key, {})) for key in self._no_charge}
        doubted: list[str] = []
        for symbol in sorted(stated, key=lambda symbol: (symbol != "C", symbol)):
            counts, unbalanced = (electrons if symbol == ELECTRON else atoms).solve(stated[symbol])
            for molecule, n in counts.items():
                self.contents[molecule][symbol] = n
            if self.formulas and symbol not in LIGHT and not doubted:
                doubted = [key for key in unbalanced if key not in self._forced]
        for key, net in nets.items():
            self.gains.pop(key, None)
            if gained := gain(net, self.contents):
                self.gains[key] = gained
        return doubted
