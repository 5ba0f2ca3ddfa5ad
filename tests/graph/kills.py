"""Kill a load, or its server, at a seeded moment, and see what is left.

The tests do it a few times, and benchmarks/kills.py many times.
Run as a program, this is the loader: it stores a pickled graph, at once or in batches.
"""

import itertools
import pickle
import random
import subprocess
import sys
import time

import psutil

from explorer.graph import store, writing
from explorer.graph.connection import Connection
from explorer.model import progress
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


def replace_and_kill(server, graph, batched, victim=None, step=None, delay=0.0):
    """Start a replacement, and kill the "loader" or the "server" a `delay` after it begins a `step`.

    Return the steps that it began, of which the last is "done" if it ended first.
    """
    command = [sys.executable, "-m", "tests.graph.kills", str(server.home)]
    pipe, steps = subprocess.PIPE, []
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe) as loader:
        loader.stdin.write(pickle.dumps((graph, batched)))
        loader.stdin.close()
        while step not in steps and (line := loader.stdout.readline()):
            steps.append(line.strip().decode())
        time.sleep(delay)
        if victim == "server":
            kill(server)
        loader.kill()
        return steps + loader.stdout.read().decode().split()


def survive(server, graphs, victims, seed):
    """Replace one of two graphs of the same name by the other, with one kill for each of `victims`.

    A third of the kills aim at the commit, and the rest at any statement. Yield the victim, whether the load
    went in batches, whether it was cut short, and what was left: "old" or "new".
    """
    chance = random.Random(seed)
    old, new = graphs
    with connection(server) as db:
        store.load(db, old, replace=True)
    steps = {}
    for batched in (False, True):
        *steps[batched], last = replace_and_kill(server, new, batched)
        assert last == "done"
        old, new = new, old
    for number, victim in enumerate(victims):
        batched = chance.random() < 0.5
        step = "commit" if chance.random() < 1 / 3 else chance.choice(steps[batched])
        cut = "done" not in replace_and_kill(server, new, batched, victim, step, chance.uniform(0, 0.02))
        with connection(server) as db:
            db.write(writing.lock)  # a commit that was under way ends first
            left = held(db, old.name)
            assert left in (expected(old), expected(new)), f"kill {number} left a part"
            outcome = "old" if left == expected(old) else "new"
            assert store.load(db, new, replace=True).action == (
                "replaced" if outcome == "old" else "unchanged"
            )
            assert (held(db, new.name), leftovers(db)) == (expected(new), 0)
        old, new = new, old
        yield victim, batched, cut, outcome


def _load():
    """Store the graph, and print a word before each statement and before the commit."""
    graph, batched = pickle.load(sys.stdin.buffer)
    if batched:
        store.ONE_TRANSACTION, writing.BATCH = 0, 500
    within, numbers = writing.within, itertools.count()

    def announced(tx):
        def run(cypher, parameters):
            print(next(numbers), flush=True)
            return within(tx)(cypher, parameters)

        return run

    def listen(activity):
        if activity == "Committing":
            print("commit", flush=True)

    writing.within = announced
    with connection(LocalServer(sys.argv[1])) as db, progress.listening(listen):
        store.load(db, graph, replace=True)
    print("done", flush=True)


if __name__ == "__main__":
    _load()
