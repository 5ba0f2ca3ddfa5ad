"""`reactons load`."""

import dataclasses
import functools
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from explorer.cli.console import AsJson, print_json, say, showing_progress, warn
from explorer.cli.database import Uri, connect, given_uri
from explorer.cli.options import Recipe, with_recipe
from explorer.graph.columns import DEFAULT_STATE
from explorer.model import progress
from explorer.model.errors import ExplorerError, InputError
from explorer.model.wording import counted, listing
from explorer.views.terminal import print_line

if TYPE_CHECKING:
    from explorer.api.database import Database
    from explorer.api.result import Decomposition
    from explorer.graph.tables import NetworkGraph


class _Prepared(NamedTuple):
    """A file's graph, and what to tell the user of it."""

    graph: "NetworkGraph"
    headline: list[str]


@with_recipe
def load(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="One or more reaction networks.")],
    recipe: Recipe,
    name: Annotated[
        str | None,
        typer.Option(metavar="N", help="Store it as N, replacing any other N. Default: the file's name."),
    ] = None,
    state: Annotated[str, typer.Option(metavar="S", help="The name of its steady state.")] = DEFAULT_STATE,
    alternatives: Annotated[
        int, typer.Option(min=0, metavar="N", help="Also store up to N equally good states: alt1, alt2, ...")
    ] = 0,
    uri: Uri = None,
    as_json: AsJson = False,
) -> None:
    """Decompose networks and store them in Neo4j, or add a state to one that is stored.

    Example: reactons load e_coli_core.xml.gz --state anaerobic --bound EX_o2_e=0:1000
    """
    if name is not None and len(files) > 1:
        raise InputError("--name names one network, and there are several files. Load them one by one.")
    if not state.strip() or (name is not None and not name.strip()):
        raise InputError("--name and --state cannot be empty.")
    if len(files) > 1:
        _load_many(files, recipe, state, alternatives, uri, as_json)
        return
    with showing_progress():
        if given_uri(uri):
            with connect(uri):  # a wrong address or password is told before the long work
                pass
        found = recipe.decompositions(files[0], name, state, alternatives)
        prepared = _graph(found)
        with connect(uri) as db:
            report = _store(db, files[0], prepared, lambda: found[0], replace=name is not None)
    warn(report["warnings"])
    if as_json:
        print_json(report)
    else:
        _print(prepared, report)


def _load_many(
    files: Sequence[Path], recipe: Recipe, state: str, alternatives: int, uri: str | None, as_json: bool
) -> None:
    reports = []
    with showing_progress(), connect(uri) as db:
        for file, prepared in _prepare_all(files, recipe, state, alternatives):
            try:
                if isinstance(prepared, ExplorerError):
                    raise prepared
                again = functools.partial(_first, file, recipe, state)
                reports.append(_store(db, file, prepared, again, replace=False))
            except ExplorerError as error:
                reports.append({"file": str(file), "action": "failed", "error": str(error)})
                say(f"error: {error}" if file.name in str(error) else f"error: {file}: {error}")
                continue
            warn(f"{file.name}: {warning}" for warning in reports[-1]["warnings"])
            if not as_json:
                _print(prepared, reports[-1])
    if as_json:
        print_json(reports)
    if failed := [report["file"] for report in reports if report["action"] == "failed"]:
        raise InputError(
            f"{len(failed)} of {counted(len(files), 'file')} not loaded: {listing(failed, len(failed))}"
        )


def _prepare(file: Path, recipe: Recipe, state: str, alternatives: int) -> _Prepared:
    return _graph(recipe.decompositions(file, None, state, alternatives))


def _first(file: Path, recipe: Recipe, state: str) -> "Decomposition":
    return recipe.decompositions(file, None, state)[0]


def _graph(found: Sequence["Decomposition"]) -> _Prepared:
    from explorer.graph.tables import network_graph
    from explorer.views.summary import headline

    progress.report("Finding the fates")
    return _Prepared(
        network_graph(*found), list(dict.fromkeys(line for one in found for line in headline(one)))
    )


def _prepare_all(
    files: Sequence[Path], recipe: Recipe, state: str, alternatives: int
) -> Iterator[tuple[Path, _Prepared | ExplorerError]]:
    from explorer.cli.workers import in_parallel

    progress.report(f"Decomposing {counted(len(files), 'file')}")
    return zip(
        files, in_parallel(_prepare, [(file, recipe, state, alternatives) for file in files]), strict=True
    )


def _store(
    db: "Database", file: Path, prepared: _Prepared, source: Callable[[], "Decomposition"], replace: bool
) -> dict[str, Any]:
    loaded = db.store(prepared.graph, source, replace)
    warnings = list(prepared.graph.warnings)
    return {"file": str(file), **dataclasses.asdict(loaded), "summary": loaded.summary, "warnings": warnings}


def _print(prepared: _Prepared, report: dict[str, Any]) -> None:
    for line in (*prepared.headline, report["summary"]):
        print_line(line)
