"""What the demo stores: the examples' states, and answers that give the guide's queries some rows."""

from collections.abc import Collection

from explorer.api import questions
from explorer.api.database import Database
from explorer.api.examples import Name, example
from explorer.api.pipeline import decompose
from explorer.api.result import Decomposition
from explorer.graph.kinds.dynamics import saved_cores, saved_pathways


def demo_states(name: Name) -> list[Decomposition]:
    """Return the example `name` in each state of the demo. `central` has atoms, and is also anaerobic."""
    network = example(name)
    states = [decompose(network, atoms=name == "central")]
    if name == "central":
        states.append(decompose(network, bounds={"EX_o2_e": (0, 0)}, state="anaerobic", atoms=True))
    return states


def save_demo_answers(database: Database, stored: Collection[str]) -> None:
    """Save the answers for those of the examples that are `stored` under their own names."""
    if "toy" in stored:
        database.ask(questions.cores, "toy", keep=saved_cores)
    if "central" in stored:
        database.ask(questions.cores, "central", "default", keep=saved_cores)
        database.ask(
            lambda s: questions.pathways(s, loss="pyruvate"), "central", "default", keep=saved_pathways
        )
