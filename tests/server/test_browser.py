"""`reactons demo`, and then Neo4j Browser in a real Chromium, as a new user meets them."""

import json
import re
import sys
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from explorer.graph import library
from explorer.server.browser import query_url
from explorer.server.guide import style_rules
from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS, GUIDE
from tests.chromium import launched
from tests.server.page import BrowserPage
from tests.support import reactons

SOURCE = "".join(p.read_text(encoding="utf-8") for p in sorted(library.FOLDER.glob("browser/slides/*.html")))
SLIDES = [re.findall(r'<query name="(.+?)"', slide) for slide in SOURCE.split("<h3>")[1:]]
QUERIES = [name for slide in SLIDES for name in slide]


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    """Someone with an empty store, who runs `browser` and then `demo`. Their web browser notes the URL."""
    home = tmp_path_factory.mktemp("user")
    opened = home / "opened"
    (home / "note.py").write_text(f"import sys; open({str(opened)!r}, 'w').write(sys.argv[1])")
    env = {"REACTONS_HOME": str(home), "BROWSER": f'"{sys.executable}" "{home / "note.py"}" %s'}

    def run(*arguments, **variables):
        opened.write_text("")
        done = reactons(*arguments, env={**env, **variables})
        return SimpleNamespace(
            code=done.returncode, out=done.stdout, err=done.stderr, opened=opened.read_text()
        )

    server = LocalServer(home, ANY_PORTS)
    try:
        yield SimpleNamespace(run=run, running=server.start(), browser=run("browser"), demo=run("demo"))
    finally:
        server.stop()


@pytest.fixture(scope="module")
def visit(user):
    """They log in, click the first question, move the guide aside, and click every question."""
    with launched() as chromium:
        page = chromium.new_page(viewport={"width": 1440, "height": 900})
        requests, sockets = [], []
        page.context.on("request", lambda request: requests.append(request))
        page.on("websocket", lambda socket: sockets.append(socket.url))
        browser = BrowserPage(page)
        browser.log_in(user.running.browser_url, user.running.password)
        on_top = browser.top.inner_text()
        browser.run(browser.top.locator("pre.runnable").first)
        first = browser.nodes()
        browser.move_guide_aside()
        answers = {}
        for number, names in enumerate(SLIDES, 1):
            for name, button in zip(names, browser.turn_to(number), strict=True):
                browser.run(button)
                answers[name] = browser.nodes() if library.query(name).draws else browser.rows()
        yield SimpleNamespace(
            browser=browser, on_top=on_top, first=first, answers=answers, requests=requests, sockets=sockets
        )


def names(nodes, label):
    return {node["name"] for node in nodes if label in node["labels"]}


def test_browser_opens_the_page_and_shows_the_login(user):
    assert user.browser.opened == user.running.browser_url
    assert user.running.browser_url in user.browser.out and user.running.password in user.browser.out


def test_browser_points_to_the_demo_until_it_has_been_run(user):
    assert "reactons demo" in user.browser.out
    assert "reactons demo" not in user.run("browser").out


def test_browser_as_json_opens_no_window(user):
    done, running = user.run("browser", "--json"), user.running
    assert not done.opened
    assert json.loads(done.out) == {
        "url": running.browser_url,
        "guide": running.browser_url.partition("?")[0] + GUIDE,
        "uri": running.uri,
        "username": "neo4j",
        "password": running.password,
    }


def test_browser_finds_the_page_of_a_users_own_database_and_hides_their_password(user, tmp_path):
    running = user.running
    done = user.run(
        "browser", "--uri", running.uri, NEO4J_PASSWORD=running.password, REACTONS_HOME=str(tmp_path)
    )
    assert done.opened == running.browser_url
    assert running.password not in done.out and "server stop" not in done.out
    assert not list(tmp_path.iterdir())


def test_the_demo_traces_carbon_and_says_what_comes_next(user):
    assert (user.demo.code, user.demo.opened) == (0, "")
    assert re.findall(r"CO2 +(R\d+) +2 ", user.demo.out) == ["R12", "R15", "R16"]
    for words in (user.running.browser_url, user.running.password, "stays up", "reactons server stop"):
        assert words in user.demo.out


def test_a_second_demo_changes_nothing(user):
    before = user.run("list", "--json").out
    report = json.loads(user.run("demo", "--json").out)
    assert report["networks"] == ["toy", "ecoli37", "central"]
    assert [answer["state"] for answer in report["central"]] == ["default", "anaerobic"]
    assert [(fate["molecule"], fate["flow"]) for fate in report["trace"]["fates"]] == [
        ("CO2", pytest.approx(6))
    ]
    assert (report["url"], report["password"]) == (user.running.browser_url, user.running.password)
    assert user.run("list", "--json").out == before


def test_the_guide_is_on_top_and_its_first_click_draws_a_graph(visit):
    assert "What is a reacton?" in visit.on_top
    assert names(visit.first, "Molecule") == {"X1", "X2", "X3", "X4", "X5", "X6"}
    assert len(names(visit.first, "Reacton")) == 3


@pytest.mark.parametrize("name", QUERIES)
def test_every_question_has_an_answer(visit, name):
    assert 0 < len(visit.answers[name]) < 300


def test_the_answers_are_what_the_guide_says(visit):
    answers = visit.answers
    assert len(names(answers["trace"], "Molecule")) == 16
    assert {"glucose", "CO2"} < names(answers["trace"], "Molecule")
    assert re.findall(r"R\d+", " ".join(answers["released"])) == ["R12", "R15", "R16"]
    assert len(names(answers["draw-reaction"], "PartialReaction")) == 3
    assert names(answers["draw-cycles"], "Molecule") == {"PEP", "PYR"}
    assert names(answers["draw-couplings"], "Reaction") == {"R1", "R2", "R3"}
    assert len(names(answers["draw-couplings"], "LinearFlux")) == 3
    assert len(names(answers["draw-autocatalysis"], "Cycle")) == 1


def test_each_kind_of_node_has_its_colour_and_size_and_a_name_as_caption(visit):
    looks = set()
    for node in (node for name in QUERIES if library.query(name).draws for node in visit.answers[name]):
        (kind,) = set(node["labels"]) - {"Path"}
        looks.add((kind, node["colour"], f"{2 * node['radius']}px"))
        assert node["name"].replace(" ", "").startswith(node["caption"].replace(" ", "").rstrip("…"))
        assert node["caption"]
    kinds = (
        "Molecule",
        "Reaction",
        "Reacton",
        "PartialReaction",
        "LinearFlux",
        "Cycle",
        "Atom",
        "Pathway",
        "Core",
    )
    rules = style_rules()
    assert looks == {
        (kind, rules[f"node.{kind}"]["color"], rules[f"node.{kind}"]["diameter"]) for kind in kinds
    }


def test_a_name_that_is_typed_once_is_traced_in_the_network_loaded_last(user, visit, tmp_path):
    (tmp_path / "urea.txt").write_text("make: 2 NH3 + CO2 -> CH4N2O + H2O\n@external NH3 CO2 CH4N2O H2O\n")
    assert user.run("load", tmp_path / "urea.txt").code == 0
    browser = visit.browser
    draw, fates, *_ = browser.turn_to(len(SLIDES))
    for field, text in zip(browser.side.locator("input").all(), ("Nitrogen", "nh3"), strict=True):
        field.press_sequentially(text)
    browser.run(draw)
    assert names(browser.nodes(), "Molecule") == {"NH3", "CH4N2O"}
    browser.run(fates)
    assert "CH4N2O" in browser.rows()[0]
    assert user.run("drop", "urea", "--yes").code == 0


def test_open_puts_the_trace_in_the_editor_even_before_a_login(user, visit):
    url = user.run("trace", "carbon", "--from", "glucose", "--to", "pyr", "--open").opened
    with visit.browser.page.context.browser.new_context() as context:
        browser = BrowserPage(context.new_page())
        browser.log_in(url, user.running.password)
        browser.run_editor()
        drawn = names(browser.nodes(), "Molecule")
    assert {"glucose", "PEP", "PYR"} < drawn and "CO2" not in drawn


@pytest.mark.parametrize("padding", [0, 3000], ids=["short", "too long for a request"])
def test_any_query_survives_the_way_to_the_editor(user, visit, padding):
    text = "<b>x & y #1 +2 100% é"
    cypher = f"MATCH (n:Network&!State {{id: 'toy'}}){' ' * padding} RETURN '{text}' AS text"
    visit.browser.page.goto(query_url(user.running.browser_url, cypher))
    visit.browser.page.locator("pre.runnable").first.wait_for()
    visit.browser.run_editor()
    (row,) = visit.browser.rows()
    assert text in row


def test_no_request_leaves_the_machine(visit):
    """Browser tries some. Each must be stopped by the page's own policy, not by the closed network."""
    addressed = [request for request in visit.requests if request.url.startswith("http")]
    outward = [request for request in addressed if urlsplit(request.url).hostname != "127.0.0.1"]
    assert {request.failure for request in outward} <= {"csp"}
    assert len(addressed) > len(outward)
    assert all(urlsplit(url).hostname == "127.0.0.1" for url in visit.sockets)


def test_the_demo_leaves_a_users_own_toy_alone(user, tmp_path):
    (tmp_path / "mine.txt").write_text("A -> B\n")
    assert user.run("load", tmp_path / "mine.txt", "--name", "toy").code == 0
    done = user.run("demo")
    assert done.code == 0 and "reactons drop toy" in done.err
    assert "mine.txt" in user.run("list").out
