"""What `pathways --save` and `cores --save` store."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from explorer.graph.columns import GraphTables, Kind, Saved
from explorer.model.errors import InputError
from explorer.model.subject import Subject

if TYPE_CHECKING:
    from explorer.dynamics.answers import Carried, Cores, Pathways

MOST = 10_000
"""How many pathways or cores of one answer are stored: the first."""

PATHWAY = Kind(
    "Pathway", "saved",
    "state question kind family total unexplained inner index rate share net_reaction reactions",
    "A net pathway. All of one `question`, such as `loss of O + O3`, have its `total`, the part of that "
    "which is `unexplained`, and the `inner` molecules.",
    indexes=("network",),
)  # fmt: skip
CORE = Kind(
    "Core", "saved", "state food complete size index molecules reactions net_reaction proof needs rate gain",
    "An autocatalytic core. Every core on the `food` of up to `size` molecules is stored. With no state "
    "there is no `state`, `rate` or `gain`.",
    indexes=("network",),
)  # fmt: skip
PATHWAY_INCLUDES = Kind(
    "Pathway INCLUDES Reaction", "saved", "count index", "How often it runs. A negative count runs backwards."
)
PATHWAY_CHANGES = Kind("Pathway CHANGES Molecule", "saved", "count", "Its coefficient in the net reaction.")
PATHWAY_INVOLVES = Kind("Pathway INVOLVES Reacton", "saved", "how", "It goes `round`, or passes `through`.")
CORE_INCLUDES = Kind("Core INCLUDES Reaction", "saved", "count index", "Its rate in the proof.")
CORE_CHANGES = Kind("Core CHANGES Molecule", "saved", "count", "Its coefficient in the proof's net reaction.")
CORE_INVOLVES = Kind("Core INVOLVES Reacton", "saved", "how", "As for a pathway.")
HAS_MEMBER = Kind("Core HAS_MEMBER Molecule", "saved", "index", "Member `i` is used by reaction `i`.")
COMPETES = Kind("Core COMPETES Core", "saved", "through", "For these molecules. It holds both ways.")
FEEDS = Kind("Core FEEDS Core", "saved", "through", "With these molecules.")
DESTROYS = Kind("Core DESTROYS Core", "saved", "through", "In these reactions. It holds both ways.")


def saved_pathways(subject: Subject, found: "Pathways") -> list[Saved]:
    """Return the pathways, which replace those of the same family's loss or production."""
    from explorer.dynamics.answers import net_equation

    if not found.pathways or subject.state is None:
        raise InputError(f"There is no pathway of the {found.question}, so there is nothing to save.")
    state, question = subject.state.name, found.question
    kept = {f"{state}:{question}:{index}": one for index, one in enumerate(found.pathways[:MOST], 1)}
    rows = (
        (key, f"pathway {index}", index, one.rate, one.share, net_equation(one.net), list(one.reactions))
        for index, (key, one) in enumerate(kept.items(), 1)
    )
    tables = GraphTables.of(
        PATHWAY.nodes(
            subject.network.name, rows, state=state, question=question, kind=found.kind,
            family=list(found.family), total=found.total, unexplained=found.unexplained,
            inner=list(found.inner),
        ),
        PATHWAY_INCLUDES.edges(
            (key, r, n, i) for key, one in kept.items() for i, (r, n) in enumerate(one.reactions.items())
        ),
        PATHWAY_CHANGES.edges((key, m, n) for key, one in kept.items() for m, n in one.net.items()),
        PATHWAY_INVOLVES.edges(_involved({key: one.reactons for key, one in kept.items()})),
    )  # fmt: skip
    return [Saved(question, tables)]


def saved_cores(subject: Subject, found: "Cores") -> list[Saved]:
    """Return the cores and their relations, which replace all that were saved in that state."""
    from explorer.dynamics.answers import net_equation, rate_sum

    state = subject.state.name if subject.state else None
    prefix = "" if state is None else f"{state}:"
    kept = {prefix + core.id: core for core in found.cores[:MOST]}
    size = min([found.size, *(len(core.molecules) - 1 for core in found.cores[MOST:])])
    rows = (
        (key, c.id, index, list(c.molecules), list(c.reactions), net_equation(c.net), rate_sum(c.proof),
         list(c.needs), c.rate, c.gain)
        for index, (key, c) in enumerate(kept.items(), 1)
    )  # fmt: skip
    tables = GraphTables.of(
        CORE.nodes(
            subject.network.name, rows, state=state, food=list(found.food),
            complete=found.complete and len(found.cores) <= MOST, size=size,
        ),
        CORE_INCLUDES.edges(
            (key, r, n, i) for key, c in kept.items() for i, (r, n) in enumerate(c.proof.items())
        ),
        CORE_CHANGES.edges((key, m, n) for key, c in kept.items() for m, n in c.net.items()),
        CORE_INVOLVES.edges(_involved({key: c.reactons for key, c in kept.items()})),
        HAS_MEMBER.edges((key, m, i) for key, c in kept.items() for i, m in enumerate(c.molecules)),
        *(
            edge.edges((prefix + r.a, prefix + r.b, [*r.through]) for r in found.relations if r.kind == one)
            for one, edge in (("compete", COMPETES), ("feeds", FEEDS), ("destroy", DESTROYS))
        ),
    )  # fmt: skip
    return [Saved("cores", tables)]


def _involved(carried: Mapping[str, "Carried"]) -> list[tuple[str, str, str]]:
    return [(key, r, how) for key, one in carried.items() for how, ids in one._asdict().items() for r in ids]
