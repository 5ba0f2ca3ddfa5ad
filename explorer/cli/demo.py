"""`reactons demo`."""

from explorer.cli.browser import EXAMPLES, login_json, login_lines
from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.database import Uri, connect, given_uri
from explorer.cli.server import STAYS_UP
from explorer.model.errors import InputError
from explorer.server.browser import find_pages
from explorer.views.terminal import print_line
from explorer.views.trace import print_trace, trace_json

_TRACED = "ecoli37"


def demo(uri: Uri = None, as_json: AsJson = False) -> None:
    """Load the paper's two examples, trace carbon from glucose, and show where Neo4j Browser is.

    Example: reactons demo
    """
    summaries, warnings = {}, []
    with showing_progress(), connect(uri) as database:
        from explorer.api.examples import example
        from explorer.api.pipeline import decompose

        found = {name: decompose(example(name)) for name in EXAMPLES}
        for name in EXAMPLES:
            try:
                summaries[name] = database.load(found[name]).summary
            except InputError as error:
                taken = (
                    f"Another network is stored as {name}. To load the example, first: reactons drop {name}"
                )
                if name == _TRACED:
                    raise InputError(taken) from error
                warnings.append(taken)
        trace = database.trace("carbon", "glucose", network=_TRACED)
        db = database.connection
        pages = find_pages(db)
    warn(warnings)
    if as_json:
        print_json({"networks": list(summaries), "trace": trace_json(trace), **login_json(db, pages)})
        return
    for line in (*summaries.values(), "", f"$ reactons trace carbon --from glucose --network {_TRACED}"):
        print_line(line)
    print_trace(trace, found[_TRACED].molecules, "carbon")
    print_line()
    print_line("To see it as a graph, open this address and log in, or run: reactons browser")
    for line in login_lines(db, pages):
        print_line(line)
    if not given_uri(uri):
        print_line()
        print_line(STAYS_UP)
