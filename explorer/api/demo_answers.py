"""The answers that the demo saves, so that the guide's queries about pathways and cores have rows."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from explorer.api import questions
from explorer.graph.kinds.dynamics import saved_cores, saved_pathways

if TYPE_CHECKING:
    from explorer.api.database import Database


def save_demo_answers(database: "Database", stored: Collection[str]) -> None:
    """Save the answers for those of the examples that are `stored` under their own names."""
    if "toy" in stored:
        database.ask(questions.cores, "toy", keep=saved_cores)
    if "central" in stored:
        database.ask(questions.cores, "central", "default", keep=saved_cores)
        database.ask(
            lambda s: questions.pathways(s, loss="pyruvate"), "central", "default", keep=saved_pathways
        )
