"""What a reader of a basis must be told about it."""

from collections.abc import Iterator, Sequence

from explorer.model.progress import report
from explorer.model.reacton import BasisKind, Reacton
from explorer.model.wording import counted, listing
from explorer.reactons.closing.balance import ELECTRON
from explorer.reactons.closing.closure import Closure
from explorer.reactons.closing.lumped import lumping_note
from explorer.reactons.diagnosis.leaks import LeakSearch, harmless


def caveats(closure: Closure, kind: BasisKind, reactons: Sequence[Reacton], pools: int) -> Iterator[str]:
    """Yield warnings about massless molecules, lost atoms, and closed pools that the basis does not show."""
    yield from nothing_closed(closure)
    yield from _massless(closure, reactons)
    if closure.formulas or kind == "chemical":
        yield from _lost(closure)
    shown = sum(reacton.closed for reacton in reactons)
    if shown < pools:
        yield (
            f"The open network has {counted(pools, 'closed pool')}, and the {kind} basis shows {shown}: "
            "the rest combine reactons that enter or leave. `explorer.conservation` gives them all."
        )


def nothing_closed(closure: Closure) -> Iterator[str]:
    """Yield a warning if `closure` has reactions, and all of them are open."""
    if closure.opened and not closure.closed:
        reasons = dict.fromkeys(reason.partition(":")[0] for reason in closure.opened.values())
        yield (
            f"Every reaction is open ({listing(reasons)}), so nothing is conserved and there are no "
            "reactons. --close keeps a reaction closed."
        )


def _massless(closure: Closure, reactons: Sequence[Reacton]) -> Iterator[str]:
    massless = set(closure.changed).difference(*(reacton.counts for reacton in reactons))
    energy = harmless(closure, massless)
    if energy:
        yield f"No reacton is in {listing(sorted(energy))}: massless, as a photon is."
    if (leaking := massless - energy) and closure.network.is_lumped:
        yield lumping_note(leaking)
    elif leaking:
        report("Looking for the mass leak")
        leak = LeakSearch(closure.closed, leaking, energy).first()
        shown = f" {listing(leak.reactions, 12)} add up to: {leak.equation}." if leak else ""
        yield (
            f"Mass leaks, so no reacton is in {counted(len(leaking), 'molecule')} "
            f"({listing(sorted(leaking), 5)}).{shown} `reactons check` says what to open."
        )


def _lost(closure: Closure) -> Iterator[str]:
    if closure.lost:
        symbols = ["charge" if symbol == ELECTRON else symbol for symbol in sorted(closure.lost)]
        reactions = sorted(set().union(*closure.lost.values()))
        yield (
            f"The closed reactions do not conserve {listing(symbols)} (see {listing(reactions)}), so "
            "reactons that may hold any have no formula or charge."
        )
