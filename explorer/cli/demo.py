"""`reactons demo`."""

from typing import Final

from explorer.cli.browser import EXAMPLES, login_json, login_lines
from explorer.cli.console import AsJson, print_json, showing_progress, warn
from explorer.cli.database import Uri, connect, given_uri
from explorer.cli.server import STAYS_UP
from explorer.model.errors import InputError
from explorer.server.browser import find_pages
from explorer.views.terminal import print_line
from explorer.views.trace import print_trace, print_traces, trace_json

_TRACED: Final = "ecoli37"
_COMPARED: Final = "central"
_SHOWN: Final = ("toy", _TRACED, _COMPARED)


def demo(uri: Uri = None, as_json: AsJson = False) -> None:
    """Load the paper's two examples and a central metabolism, trace carbon, and show where Browser is.

    Example: reactons demo
    """
    summaries, warnings = {}, []
    with showing_progress(), connect(uri) as database:
        from explorer.api.demo import demo_states, save_demo_answers

        found = {name: demo_states(name) for name in EXAMPLES}
        for name, states in found.items():
            try:
                summaries[name] = [database.load(state).summary for state in states]
            except InputError as error:
                taken = (
                    f"Another network is stored as {name}. To load the example, first: reactons drop {name}"
                )
                if name == _TRACED:
                    raise InputError(taken) from error
                warnings.append(taken)
        save_demo_answers(database, summaries)
        trace = database.trace("carbon", "glucose", network=_TRACED)
        compared = {
            one.state.name: database.trace("carbon", "glucose", network=_COMPARED, state=one.state.name)
            for one in found[_COMPARED]
            if one.state and _COMPARED in summaries
        }
        db = database.connection
        pages = find_pages(db)
    warn(warnings)
    stored = [name for name in _SHOWN if name in summaries]
    if as_json:
        states_json = [{"state": state, **trace_json(one)} for state, one in compared.items()]
        print_json(
            {"networks": stored, "trace": trace_json(trace), _COMPARED: states_json, **login_json(db, pages)}
        )
        return
    for line in (line for name in stored for line in summaries[name]):
        print_line(line)
    print_line()
    print_line(f"$ reactons trace carbon --from glucose --network {_TRACED}")
    print_trace(trace, found[_TRACED][0].molecules, "carbon")
    if compared:
        print_line()
        print_line(
            f"$ reactons trace carbon --from glucose --network {_COMPARED} --states {','.join(compared)}"
        )
        print_traces(compared, found[_COMPARED][0].molecules, "carbon", 5)
    print_line()
    print_line("To see it as a graph, open this address and log in, or run: reactons browser")
    for line in login_lines(db, pages):
        print_line(line)
    if not given_uri(uri):
        print_line()
        print_line(STAYS_UP)
