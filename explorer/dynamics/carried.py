"""Which reactons go round in a set of reactions, and which pass through it: the paper's cycles and fluxes."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from explorer.dynamics.answers import Carried
from explorer.model.numbers import Amount
from explorer.model.subject import Subject


class Carriage:
    """The transfers of some `reactions`, for all groups at once: a set of reactons is the bits of a number.

    Where only elements are traced, they stand in for the groups.
    """

    def __init__(self, subject: Subject, reactions: Collection[str]) -> None:
        every = subject.traced.values() if reactions else ()
        reactons = [r for r in every if r.kind == "group"] or [r for r in every if r.kind == "element"]
        self._reactons = reactons
        self._held: dict[str, int] = defaultdict(int)
        self._moves: dict[str, dict[tuple[str, str], int]] = {key: defaultdict(int) for key in reactions}
        self._ids: dict[int, tuple[str, ...]] = {}
        molecules = {m for key in reactions for m in subject.network.reaction[key].reactants}
        for bit, reacton in enumerate(reactons):
            for molecule in reacton.counts:
                self._held[molecule] |= 1 << bit
            if not molecules.isdisjoint(reacton.counts):
                for transfer in subject.transfers_of(reacton):
                    if transfer.reaction in self._moves:
                        self._moves[transfer.reaction][transfer.source, transfer.target] |= 1 << bit

    def of(
        self, rates: Mapping[str, Amount], net: Mapping[str, Amount], within: Collection[str] | None = None
    ) -> Carried:
        """Return what some reactions carry, at `rates` of these signs and with this `net` reaction.

        A reacton goes round if its transfers close a cycle, by default anywhere or else `within` some
        molecules. It passes through if the net reaction uses a molecule that holds it.
        """
        edges = [
            (a, b, bits) if rate > 0 else (b, a, bits)
            for reaction, rate in rates.items()
            for (a, b), bits in self._moves[reaction].items()
            if within is None or (a in within and b in within)
        ]
        circling, through = 0, 0
        going = {b: -1 for _, b, _ in edges}  # the reactons that can go on from each molecule, for ever
        while True:
            further: dict[str, int] = {}
            for a, b, bits in edges:
                if onward := bits & going.get(b, 0):
                    further[a] = further.get(a, 0) | onward
            if further == going:
                break
            going = further
        for bits in going.values():
            circling |= bits
        for molecule, n in net.items():
            if n < 0:
                through |= self._held[molecule]
        return Carried(self._listed(circling), self._listed(through))

    def _listed(self, bits: int) -> tuple[str, ...]:
        if bits not in self._ids:
            self._ids[bits] = tuple(r.id for i, r in enumerate(self._reactons) if bits >> i & 1)
        return self._ids[bits]

    @property
    def names(self) -> dict[str, str]:
        """The name of each reacton that has been mentioned, by id."""
        mentioned = {key for ids in self._ids.values() for key in ids}
        return {reacton.id: reacton.name for reacton in self._reactons if reacton.id in mentioned}
