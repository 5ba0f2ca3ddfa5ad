"""The guide, the style and the files to import, without a server."""

import json

import pytest
from lxml import html

from explorer.graph import library, registry
from explorer.server import guide
from explorer.server.browser import open_page, pages_of
from tests.support import reactons


def test_the_guide_runs_the_librarys_own_queries():
    bodies = {query.pasteable().partition("\n")[2]: query for query in library.queries()}
    buttons = html.fromstring(guide.guide()).find_class("runnable")
    fixed = [button.text_content() for button in buttons if "last:Network" not in button.text_content()]
    used = [bodies[text.partition("\n")[2]] for text in fixed]
    assert len(buttons) - len(fixed) >= 3  # those that ask the reader's own network
    assert len(set(used)) >= 8
    assert used[0].draws
    assert "<query" not in guide.guide()


def test_each_kind_of_node_looks_different():
    kinds = [
        rule for name, rule in guide.style_rules().items() if name.startswith("node.") and "color" in rule
    ]
    assert len({rule["color"] for rule in kinds}) == len({rule["diameter"] for rule in kinds}) == len(kinds)
    stored = [kind.sublabels or [kind.pattern] for kind in registry.kinds().values() if not kind.is_edge]
    assert {f"node.{label}" for labels in stored for label in labels} <= set(guide.style_rules())


def test_files_are_written_without_a_server(tmp_path):
    folder = tmp_path / "for browser"
    done = reactons("browser", "--files", folder, "--json", env={"REACTONS_HOME": str(tmp_path / "home")})
    assert sorted(json.loads(done.stdout)["files"]) == sorted(map(str, folder.iterdir()))
    assert (folder / "reactons-style.grass").read_text(encoding="utf-8") == guide.style()
    assert "127.0.0.1" not in (folder / "reactons-guide.html").read_text(encoding="utf-8")
    for query in library.queries():
        assert library.parameters_in((folder / f"{query.name}.cypher").read_text(encoding="utf-8")) == []
    assert not (tmp_path / "home").exists()


def test_a_folder_that_cannot_be_written_is_one_clear_error(tmp_path):
    (tmp_path / "file").write_text("mine")
    done = reactons("browser", "--files", tmp_path / "file")
    assert (done.returncode, "not a folder" in done.stderr) == (2, True)
    assert (tmp_path / "file").read_text() == "mine"


@pytest.mark.parametrize(
    ("uri", "settings", "start"),
    [
        ("bolt://lab:7688", {"server.http.advertised_address": "localhost:7475"}, "http://lab:7475/browser/"),
        ("bolt://[::1]:7687", {}, "http://[::1]:7474/browser/"),
        ("neo4j+s://lab", {"server.https.enabled": "true", "server.https.advertised_address": ":7473"},
         "https://lab:7473/browser/?dbms=neo4j%2Bs://neo4j@lab"),
        ("neo4j+s://1234.databases.neo4j.io", {}, "https://browser.neo4j.io/"),
    ],
)  # fmt: skip
def test_a_databases_browser_is_found(uri, settings, start):
    pages = pages_of(uri, "neo4j", settings)
    assert pages.url.startswith(start) and pages.guide is None


def test_no_text_browser_is_started_without_a_desktop(monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("webbrowser.open", lambda url: pytest.fail("opened"))
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(name, raising=False)
    assert not open_page("http://127.0.0.1/")
