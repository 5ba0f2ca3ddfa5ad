"""What all questions share: asking a stored network or a file, one state or many, and saving the answer."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Generic, NamedTuple, TypeVar

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress, warn
from explorer.cli.database import NetworkName, StateName, Uri, connect
from explorer.cli.options import Recipe, gathering, split_names, with_recipe
from explorer.model.errors import InputError
from explorer.model.lookup import matching
from explorer.model.network import Molecule, Network
from explorer.model.subject import Subject
from explorer.views.output import check_writable

if TYPE_CHECKING:
    from explorer.graph.columns import Saved

Result = TypeVar("Result")


class Answered(NamedTuple, Generic[Result]):
    """What a question gave in one state, with the molecules by which to name things."""

    network: str
    state: str | None
    molecules: Mapping[str, Molecule]
    value: Result


@dataclass(frozen=True)
class Asking:
    """Whom a question is put to, and what becomes of the answer."""

    recipe: Recipe
    network: NetworkName = None
    state: StateName = None
    states: Annotated[
        str | None, typer.Option(metavar="PATTERN", help="Ask every state that fits, such as 'alt*' or a,b.")
    ] = None
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Ask a file, with no database.")
    ] = None
    compare: Annotated[
        bool, typer.Option("--compare", help="With --file and --knock-out: show the wild type beside it.")
    ] = False
    save: Annotated[bool, typer.Option("--save", help="Store the answer, for Cypher and Browser.")] = False
    in_browser: Annotated[bool, typer.Option("--open", help="Draw the answer in Neo4j Browser too.")] = False
    uri: Uri = None
    as_json: AsJson = False

    def __post_init__(self) -> None:
        stored = {
            "--network": self.network,
            "--uri": self.uri,
            "--save": self.save,
            "--open": self.in_browser,
        }
        if self.file and (given := [flag for flag, value in stored.items() if value]):
            raise InputError(f"--file asks a file, and {given[0]} is for a stored network. Leave one out.")
        if self.recipe.flags and not self.file:
            raise InputError(
                f"{self.recipe.flags[0]} shapes a decomposition, so it goes with --file FILE, or with "
                "`reactons load`. A stored network is asked as it was loaded."
            )
        if self.compare:
            if "knock_out" not in self.recipe.typed or self.states is not None or self.state is not None:
                raise InputError(
                    "--compare takes --file and --knock-out, and names its two states itself. "
                    "For stored states, use --states a,b."
                )
            object.__setattr__(self, "states", "*")
        if self.states is not None and (self.state is not None or self.in_browser):
            raise InputError(
                "--states asks several states, and --state and --open are for one. Leave one out."
            )

    def ask(
        self,
        question: Callable[[Subject], Result],
        keep: Callable[[Subject, Result], Sequence["Saved"]] | None = None,
        **needs: Any,
    ) -> list[Answered[Result]]:
        """Ask each state, and with --save store what `keep` makes of the answer.

        `needs` are shared options that the question sets for a file, unless the user has.
        """
        if self.file:
            return self._ask_file(self.file, question, needs)
        keeping = keep if self.save else None
        with showing_progress(), connect(self.uri) as db:
            answers = db.ask(
                lambda subject: (question(subject), subject.molecules),
                self.network,
                self.state,
                self.states,
                keeping and (lambda subject, found: keeping(subject, found[0])),
            )
        for remark in (*answers[0].choice.remarks, *(["The answer is saved."] if keeping else [])):
            say(remark)
        return [
            Answered(where.network, where.state, molecules, value) for where, (value, molecules) in answers
        ]

    def _ask_file(
        self, file: Path, question: Callable[[Subject], Result], needs: Mapping[str, Any]
    ) -> list[Answered[Result]]:
        from explorer.api.pipeline import only_one

        recipe = Recipe({**needs, **self.recipe.typed})
        recipes = {self.state or "default": recipe}
        if self.compare:
            recipes = {"wild type": recipe.changed(knock_out=None), "knock-out": recipe}
        with showing_progress():
            found = [one for state, how in recipes.items() for one in how.decompositions(file, state=state)]
        warn(dict.fromkeys(warning for one in found for warning in one.warnings))
        if self.states is None:
            found = [only_one(found)]
        elif not self.compare:
            named = {one.state.name: one for one in found if one.state}
            found = [named[name] for name in matching(self.states, named, "state")]
        with showing_progress():
            return [
                Answered(
                    one.network.name, one.state.name if one.state else None, one.molecules, question(one)
                )
                for one in found
            ]

    def print_json(
        self, answers: Sequence[Answered[Result]], as_json: Callable[[Result], dict[str, Any]]
    ) -> None:
        """Print the answer with its network and state or, with --states, a list of them."""
        values = [{**as_json(one.value), "network": one.network, "state": one.state} for one in answers]
        print_json(values[0] if self.states is None else values)

    def check_plot(self, plot: Path | None) -> None:
        """Refuse, before the long work, a picture of one state that could not be written."""
        if plot:
            if self.states is not None or plot.suffix.lower() != ".svg":
                raise InputError("--plot draws one state as SVG, as in --plot answer.svg.")
            check_writable(plot)

    def show_in_browser(self, cypher: str) -> None:
        """Open Browser with a query in its editor."""
        from explorer.cli.browser import show_in_browser

        show_in_browser(self.uri, cypher)


def question(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that all questions take, as its parameter `asking`."""
    shared = list(inspect.signature(Asking).parameters.values())
    return with_recipe(gathering(command, "asking", shared, Asking), taken="--open")


def molecule_names(texts: list[str] | None, subject: Subject) -> list[str]:
    """Split lists of molecules at commas, except those inside an id or a name."""
    return split_names(texts, Network("", tuple(subject.molecules.values()), ()))
