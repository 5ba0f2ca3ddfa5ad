"""A trace from what is stored: the flow graph is read through the library, and followed as Python does."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from explorer.flows.tracing import trace_by_name
from explorer.graph import catalog, library
from explorer.graph.connection import Connection, Transaction
from explorer.model.errors import StateError
from explorer.model.flow import Crossing, Flow, FlowGraph, Trace
from explorer.model.network import Molecule, Reaction
from explorer.model.reacton import Reacton, Transfer

_DRAWN = 40  # steps; with more, Browser draws the names too small to read


@dataclass(frozen=True)
class StoredFlow:
    """All that a trace of one reacton needs: its `graph` or, with no state, its transfers and reactions."""

    choice: catalog.Choice
    reacton: Reacton
    molecules: Mapping[str, Molecule]
    graph: FlowGraph | None
    transfers: Sequence[Transfer] = ()
    reactions: Mapping[str, Reaction] | None = None

    def trace(
        self,
        sources: Sequence[str],
        targets: Sequence[str] = (),
        backward: bool = False,
        routes: int | None = None,
    ) -> Trace:
        """Follow the reacton from molecules given by id, name or formula."""
        with self.choice.naming():
            return trace_by_name(
                self.graph, self.transfers, self.molecules, self.reacton, sources, targets, backward, routes,
                reactions=self.reactions,
            )  # fmt: skip

    def drawing(self, trace: Trace) -> str:
        """Return Cypher that draws a trace's largest routes, as many as Browser shows well."""
        steps: dict[tuple[str, str, str], None] = {}
        for route in trace.routes:
            more = dict.fromkeys(zip(route.molecules, route.reactions, route.molecules[1:], strict=False))
            if steps and len(steps | more) > _DRAWN:
                break
            steps |= more
        values = {"network": self.choice.network, "state": self.choice.state, "reacton": self.reacton.id}
        return library.query("draw-steps").pasteable({**values, "steps": list(steps)})


def read_flow(
    db: Connection, reacton: str, network: str | None = None, state: str | None = None
) -> StoredFlow:
    """Read one reacton's flow, all from one version of the network."""

    def read(tx: Transaction) -> StoredFlow:
        choice = catalog.choose(tx, network, state)
        with choice.naming():
            found = catalog.reacton(tx, choice.network, reacton)
        return flow_of(tx, choice, found)

    return db.read(read, network)


def flow_of(tx: Transaction, choice: catalog.Choice, reacton: Reacton) -> StoredFlow:
    """Read the flow of a reacton that has been found."""
    molecules = catalog.molecules(tx, choice.network)
    (row,) = catalog.ask(tx, "flow-graph", network=choice.network, state=choice.state, reacton=reacton.id)
    reacton = replace(reacton, counts=dict(row["counts"]))
    if choice.state is None:
        return _structure(tx, StoredFlow(choice, reacton, molecules, None))
    if not row["followed"]:
        raise StateError(f"{reacton.id} is a balance law, which has paths only with --only {reacton.id}.")
    graph = FlowGraph(
        reacton.id,
        tuple(Flow(*flow) for flow in row["flows"]),
        tuple(Crossing(*way) for way in row["entries"]),
        tuple(Crossing(*way) for way in row["exits"]),
    )
    outside = set(row["external"])  # another state may have more external molecules than this one
    molecules |= {
        m.id: replace(m, external=False) for m in molecules.values() if m.external and m.id not in outside
    }
    return StoredFlow(choice, reacton, molecules, graph)


def _structure(tx: Transaction, flow: StoredFlow) -> StoredFlow:
    (row,) = catalog.ask(tx, "transfer-graph", network=flow.choice.network, reacton=flow.reacton.id)
    reactions = {
        key: Reaction(
            key, key, dict.fromkeys(reactants, 1), dict.fromkeys(products, 1),
            bounds=(-math.inf if lower is None else lower, math.inf if upper is None else upper),
        )
        for key, reactants, products, lower, upper in row["reactions"]
    }  # fmt: skip
    transfers = [Transfer(flow.reacton.id, *transfer) for transfer in row["transfers"]]
    return replace(flow, transfers=transfers, reactions=reactions)
