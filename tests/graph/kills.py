"""Kill a load, or its server, at a seeded moment, and see what is left.

The tests do it a few times, and benchmarks/kills.py many times.
Run as a program, this is the loader: it stores a pickled graph, at once or in batches.
"""

import pickle
import random
import subprocess
import sys
import time

import psutil

from explorer.graph import store, writing
from explorer.graph.connection import Connection
from explorer.server.local import LocalServer
from tests.graph.stored import expected, held, leftovers
from tests.support import ROOT


def connection(server):
    running = server.start()
    return Connection(running.uri, running.username, running.password, "neo4j")


def kill(server):
    psutil.Process(server.start().pid).kill()
    while server.status():
        time.sleep(0.05)


def replace_and_kill(server, graph, batched, victim=None, delay=0.0):
    """Start a replacement, and kill the "loader" or the "server" after `delay`. Return how long it ran."""
    command = [sys.executable, "-m", "tests.graph.kills", str(server.home)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as loader:
        loader.stdin.write(pickle.dumps((graph, batched)))
        loader.stdin.close()
        assert loader.stdout.readline().strip() == b"ready"
        start = time.monotonic()
        if victim is None:
            assert loader.stdout.readline().strip() == b"done"
            return time.monotonic() - start
        time.sleep(delay)
        if victim == "server":
            kill(server)
        loader.kill()
    return delay


def survive(server, graphs, victims, seed):
    """Replace one of two graphs of the same name by the other, with one kill for each of `victims`.

    Yield the victim, whether the load went in batches, and what was left: "old" or "new".
    """
    chance = random.Random(seed)
    old, new = graphs
    with connection(server) as db:
        store.load(db, old, replace=True)
    seconds = {}
    for batched in (False, True):
        seconds[batched] = replace_and_kill(server, new, batched)
        old, new = new, old
    for number, victim in enumerate(victims):
        batched = number % 2 == 1
        replace_and_kill(server, new, batched, victim, chance.uniform(0, 1.1) * seconds[batched])
        with connection(server) as db:
            db.write(writing.lock)  # a commit that was under way ends first
            left = held(db, old.name)
            assert left in (expected(old), expected(new)), f"kill {number} left a part"
            outcome = "old" if left == expected(old) else "new"
            assert (
                store.load(db, new, replace=True).action == {"old": "replaced", "new": "unchanged"}[outcome]
            )
            assert (held(db, new.name), leftovers(db)) == (expected(new), 0)
        old, new = new, old
        yield victim, batched, outcome
        if number % 5 == 4:  # the server grows quicker as it warms up, and slower after a restart
            for batched in (False, True):
                seconds[batched] = replace_and_kill(server, new, batched)
                old, new = new, old


def _load():
    graph, batched = pickle.load(sys.stdin.buffer)
    if batched:
        store.ONE_TRANSACTION, writing.BATCH = 0, 500
    with connection(LocalServer(sys.argv[1])) as db:
        print("ready", flush=True)
        store.load(db, graph, replace=True)
        print("done", flush=True)


if __name__ == "__main__":
    _load()
