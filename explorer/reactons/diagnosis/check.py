"""`check`: the balance of each reaction, what is open, and where mass leaks."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from explorer.algebra.vectors import dot
from explorer.model.formula import Formula
from explorer.model.network import Network, Reaction, require_network
from explorer.model.numbers import Number
from explorer.model.progress import report
from explorer.model.wording import counted
from explorer.reactons.bases.cone import without_mass
from explorer.reactons.closing.balance import ELECTRON, gain, without
from explorer.reactons.closing.closure import UNBALANCED, Closure, close_network
from explorer.reactons.closing.lumped import lumping_note
from explorer.reactons.diagnosis.caveats import nothing_closed
from explorer.reactons.diagnosis.leaks import Leak, Leaks, find_leaks, harmless
from explorer.reactons.diagnosis.suspects import Suspect, find_suspects

Verdict = Literal["balanced", "unbalanced", "unknown"]


@dataclass(frozen=True, slots=True)
class Balance:
    """What a reaction's products hold beyond its reactants, as it is written in the file.

    `atoms` and `charge` are None where a formula or a charge is missing. `opened` is the reason why the
    reaction is open, if it is. `implicit` gives the net change of the implicit molecules that balance it.
    """

    reaction: str
    atoms: Mapping[str, Number] | None
    charge: Number | None
    opened: str | None
    implicit: Mapping[str, Number]

    @property
    def atoms_verdict(self) -> Verdict:
        """Whether the elements balance."""
        return _verdict(self.atoms)

    @property
    def charge_verdict(self) -> Verdict:
        """Whether the charge balances."""
        return _verdict(self.charge)

    @property
    def is_problem(self) -> bool:
        """Whether it is out of balance and not meant to be, as exchanges and biomass are."""
        if self.opened:
            return self.opened.startswith(UNBALANCED)
        return bool(self.atoms or self.charge or self.implicit)


def _verdict(gained: object) -> Verdict:
    return "unknown" if gained is None else "unbalanced" if gained else "balanced"


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """What `check` found.

    `massless` are the molecules that no reacton can be in, and `leaking` those of them that do not merely
    stand for energy. Opening the reactions of `to_open` mends all `leaks`; with `fewest`, no fewer do.
    `suspects` are molecules whose formula or charge would explain several unbalanced reactions at once.
    `kinds` has a phrase for each kind of model that was recognised. Where there are too many leaks to
    show, `further` has the reactions that mend the others.
    """

    network: Network
    balances: Mapping[str, Balance]
    massless: tuple[str, ...]
    leaking: tuple[str, ...]
    leaks: tuple[Leak, ...]
    fewest: bool
    suspects: tuple[Suspect, ...]
    warnings: tuple[str, ...]
    kinds: Mapping[str, str] = field(default_factory=dict)
    further: tuple[str, ...] = ()

    @property
    def opened(self) -> dict[str, str]:
        """The open reactions, each with its reason."""
        return {key: balance.opened for key, balance in self.balances.items() if balance.opened}

    @property
    def unbalanced(self) -> tuple[str, ...]:
        """The reactions that are out of balance and not meant to be."""
        return tuple(key for key, balance in self.balances.items() if balance.is_problem)

    @property
    def to_open(self) -> tuple[str, ...]:
        """The reactions to open so that no mass leaks."""
        return (*(leak.mend for leak in self.leaks), *self.further)

    @property
    def ok(self) -> bool:
        """Whether nothing is out of balance and no mass leaks."""
        return not self.unbalanced and not self.leaking

    def __repr__(self) -> str:
        problems = f"{len(self.unbalanced)} out of balance, {counted(len(self.to_open), 'leak')}"
        return f"<Diagnosis of {self.network.name}: {problems}>"


def check(network: Network, *, open: Collection[str] = (), close: Collection[str] = ()) -> Diagnosis:
    """Check each reaction's balance of elements and charge, and the closed network for mass leaks.

    A leak is found from the stoichiometry alone, so it needs no formulas.

    Args:
        network: What `read`, `example` or one of the `from_` functions gave.
        open: Reactions that need not balance.
        close: Reactions that must, though they would be open.

    >>> from explorer.formats.equations.text import parse_text
    >>> leak, = check(parse_text("a: F -> G\\nb: F -> 2 J\\nc: J -> G")).leaks
    >>> list(leak.reactions), leak.mend, leak.alternatives
    (['a', 'b', 'c'], 'c', ('a', 'b'))
    """
    require_network(network, "check")
    report("Checking the balance of each reaction")
    closure = close_network(network, open, close)
    report("Looking for massless molecules")
    massless = _massless(closure)
    energy = harmless(closure, massless)
    leaking = massless - energy
    lumped = network.is_lumped  # it leaks in hundreds of places, and on purpose
    leaks, further, fewest = find_leaks(closure, leaking, energy) if leaking and not lumped else Leaks()
    warnings = [*network.warnings, *nothing_closed(closure)]
    if leaking and lumped:
        warnings.append(lumping_note(leaking))
    elif leaking and not leaks:
        warnings.append(
            "The coefficients span too many orders of magnitude to single out the reactions that leak."
        )
    elif further:
        warnings.append(
            f"Only {len(leaks):,} of {len(leaks) + len(further):,} leaks are shown, though the reactions to "
            "open mend them all. Open those of the leaks shown, and check again to see more."
        )
    written = _without_implicit(closure.chemistry)
    balances = _balances(written, closure)
    meant = {key for key, balance in balances.items() if balance.is_problem or not balance.opened}
    return Diagnosis(
        network=closure.network,
        balances=balances,
        suspects=find_suspects(
            [r for r in written if r.id in meant and not lumped], closure.network.molecule
        ),
        massless=tuple(sorted(massless)),
        leaking=tuple(sorted(leaking)),
        leaks=leaks,
        fewest=fewest and bool(leaks) == bool(leaking),
        warnings=tuple(warnings),
        kinds=closure.kinds,
        further=further,
    )


def _massless(closure: Closure) -> set[str]:
    """Return the changed molecules that no non-negative law holds. Conserved atoms settle most at once."""
    weighed = {
        key for key, held in closure.contents.items() if held.keys() - closure.lost.keys() - {ELECTRON}
    }
    doubtful = set(closure.changed) - weighed
    if not doubtful:
        return doubtful
    return doubtful & without_mass(closure.closed.values(), closure.changed)


def _without_implicit(network: Network) -> list[Reaction]:
    implicit = {molecule.id for molecule in network.molecules if molecule.implicit}
    return [without(reaction, implicit) for reaction in network.reactions]


def _balances(reactions: Iterable[Reaction], closure: Closure) -> dict[str, Balance]:
    molecules = closure.network.molecules
    atoms = {m.id: dict(m.formula.atoms) for m in molecules if m.formula}
    charges = {m.id: m.charge for m in molecules if m.charge is not None}
    balances = {}
    for reaction in reactions:
        net = reaction.net
        balances[reaction.id] = Balance(
            reaction.id,
            dict(Formula.of(gain(net, atoms)).atoms) if net.keys() <= atoms.keys() else None,
            dot(net, charges) if net.keys() <= charges.keys() else None,
            closure.opened.get(reaction.id),
            {key: n for key, n in closure.nets[reaction.id].items() if key not in net},
        )
    return balances
