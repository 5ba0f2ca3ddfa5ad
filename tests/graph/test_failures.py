"""Loads on a server that is new, killed, short of memory or short of disk. The server is this file's own."""

import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import explorer
from explorer import examples
from explorer.graph import store, writing
from explorer.model.errors import DatabaseError
from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS
from tests.graph.kills import connection, kill, survive
from tests.graph.stored import expected, graph_of, held
from tests.support import reactons


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REACTONS_HEAP", "512m")
        own = LocalServer(tmp_path_factory.mktemp("mortal"), ANY_PORTS)
        yield own
        own.stop()


@pytest.fixture(scope="module")
def graphs():
    return [graph_of(explorer.decompose(explorer.example(name)), "mortal") for name in ("toy", "ecoli37")]


def test_eight_loaders_with_no_server_and_no_schema_yet(server):
    files = [examples.TOY] * 6 + [examples.ECOLI37] * 2
    names = ["n0", "n1", "n2", "n3", "same", "same", "same", "same"]
    env = {"REACTONS_HOME": str(server.home)}
    with ThreadPoolExecutor(8) as pool:
        runs = list(
            pool.map(lambda file, name: reactons("load", file, "--name", name, env=env), files, names)
        )
    assert [run.stderr for run in runs if run.returncode] == []
    whole = [explorer.decompose(explorer.read(file)) for file in (files[0], files[-1])]
    with connection(server) as db:
        for name in set(names):
            assert held(db, name) in [expected(graph_of(each, name)) for each in whole]


def test_a_kill_leaves_the_old_network_or_the_new(server, graphs):
    outcomes = list(survive(server, graphs, ["loader", "loader", "loader", "server"], seed=1))
    assert any(cut for _, _, cut, _ in outcomes)  # `survive` checks every node and edge after each kill


def test_a_load_too_large_for_the_memory_goes_in_batches(server, graphs, monkeypatch):
    """The first attempt really runs out of memory, on a list that is asked for in its transaction."""
    create, attempts = writing.create, []

    def create_greedily(run, tables, places, hidden=False):
        attempts.append(hidden)
        if not hidden:
            run(
                "UNWIND range(1, 99999) AS i WITH collect($text + i) AS big RETURN size(big)",
                {"text": "x" * 10**5},
            )
        return create(run, tables, places, hidden)

    with connection(server) as db:
        store.load(db, graphs[0], replace=True)
        monkeypatch.setattr(writing, "create", create_greedily)
        assert store.load(db, graphs[1], replace=True).action == "replaced"
        assert (attempts, held(db, "mortal")) == ([False, True], expected(graphs[1]))

        monkeypatch.setattr(writing, "create", lambda *first, hidden=False: create_greedily(*first))
        with pytest.raises(DatabaseError, match=r"too little memory.*REACTONS_HEAP"):
            store.load(db, graphs[0], replace=True)
        assert held(db, "mortal") == expected(graphs[1])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit the files of a running process")
def test_a_full_disk_is_named_and_loses_nothing(server, graphs):
    with connection(server) as db:
        store.load(db, graphs[0], replace=True)
        psutil.Process(server.start().pid).rlimit(psutil.RLIMIT_FSIZE, (1, psutil.RLIM_INFINITY))
        with pytest.raises(DatabaseError, match="disk is full"):
            store.load(db, graphs[1], replace=True)
    kill(server)  # in this state it would take a minute to stop
    with connection(server) as db:
        assert held(db, "mortal") == expected(graphs[0])
