"""Time `reactons load` and `reactons trace` against cobrapy, and the writing against Neo4j's own pace.

python -m benchmarks.loading [RUNS]
"""

import statistics
import sys
import time
from collections.abc import Callable

import psutil

import explorer
from benchmarks.database import IML1515, METABOLIC, TRACE, own_server
from benchmarks.measure import cobrapy, medians, reactons, run
from explorer.graph import store
from explorer.graph.columns import GraphTables, Table
from explorer.graph.connection import Connection, Transaction
from explorer.graph.tables import graph_tables, network_graph


def main(runs: int = 3) -> None:
    with own_server() as server:
        _core()
        _whole_commands(runs)
        _writing(psutil.Process(server.start().pid), runs)
    tables = graph_tables(explorer.decompose(explorer.read(IML1515), only=["C", "N"]))
    print(f"iML1515 with --only C,N: {_size(tables)}")


def _core() -> None:
    for case in ("first, after `reactons server start`", "again, after a drop"):
        usage = run(reactons("load", METABOLIC / "e_coli_core.xml.gz"))
        print(f"load e_coli_core, {case}: {usage}", flush=True)
        run(reactons("drop", "e_coli_core", "--yes"))


def _whole_commands(runs: int) -> None:
    load, drop = reactons("load", IML1515), reactons("drop", "iML1515", "--yes")
    for case in ("first", "second"):  # Java compiles the server's code during these
        cold = medians({"cobrapy": cobrapy(IML1515), "load": load, "drop": drop}, 1)
        ratio = cold["load"].seconds / cold["cobrapy"].seconds
        print(f"load iML1515, the server's {case} large one: {cold['load']}, {ratio:.2f} x", flush=True)
    usage = medians({"cobrapy": cobrapy(IML1515), "load": load, "drop": drop}, runs)
    print(f"cobrapy reads iML1515 and solves pFBA: {usage['cobrapy']}")
    print(f"load iML1515: {usage['load']}, {usage['load'].seconds / usage['cobrapy'].seconds:.2f} x")
    print(f"drop iML1515: {usage['drop']}", flush=True)
    run(load)
    run(TRACE)
    usage = medians({"cobrapy": cobrapy(IML1515), "trace": TRACE}, runs)
    ratio = usage["trace"].seconds / usage["cobrapy"].seconds
    print(f"trace iML1515: {usage['trace']}, {ratio:.3f} x", flush=True)
    run(drop)


def _writing(server: psutil.Process, runs: int) -> None:
    graph = network_graph(explorer.decompose(explorer.read(IML1515)))
    tables = graph.structure + graph.state
    routes = sum(
        edges.size for edges in tables.edges if edges.type == "REACHES" or edges.source_label == "Route"
    )
    print(f"REACHES and the routes add {routes / (tables.edge_count - routes):.1%} to the other edges")

    def timed(work: Callable[[], object]) -> tuple[float, float]:
        start, cpu = time.perf_counter(), sum(server.cpu_times()[:2])
        work()
        return time.perf_counter() - start, sum(server.cpu_times()[:2]) - cpu

    rounds = []
    with explorer.connect() as database:
        db = database.connection
        for _ in range(runs):
            ours = timed(lambda: store.load(db, graph))
            store.drop(db, graph.name)
            alike = timed(lambda: db.write(lambda tx: _by_itself(tx, tables, properties=True)))
            _clear(db)
            bare = timed(lambda: db.write(lambda tx: _by_itself(tx, tables, properties=False)))
            _clear(db)
            rounds.append((ours, alike, bare))
    cases = [
        [statistics.median(part) for part in zip(*case, strict=True)] for case in zip(*rounds, strict=True)
    ]
    (seconds, cpu), *yardsticks = cases
    print(f"writing iML1515, {_size(tables)}: {seconds:.1f} s ({cpu:.1f} s of the server's CPU)")
    for label, (own, own_cpu) in zip(("as many properties", "no properties"), yardsticks, strict=True):
        print(f"  the server by itself, with {label}: {own:.1f} s ({own_cpu:.1f} s)", end="")
        print(f", so {seconds / own:.2f} x")


def _by_itself(tx: Transaction, tables: GraphTables, properties: bool) -> None:
    """Create as many nodes and edges from `range`: no data is sent, nothing indexed, every value a number."""

    def values(table: Table) -> str:
        return "{" + ", ".join(f"{name}: i" for name in next(table.rows()) if properties) + "}"

    spans, cypher, count = {}, "WITH [] AS made", 0
    for table in tables.nodes:
        cypher += f"""
            CALL () {{ UNWIND range(1, {table.size}) AS i CREATE (n:Yardstick {values(table)})
                       RETURN collect(n) AS more }}
            WITH made + more AS made"""
        spans.setdefault(table.labels[0], (count, table.size))
        count += table.size
    for edges in tables.edges:
        (a, many), (b, more) = spans[edges.source_label], spans[edges.target_label]
        cypher += f"""
            CALL (made) {{ UNWIND range(1, {edges.size}) AS i
                           WITH i, made[{a} + i % {many}] AS a, made[{b} + i * 7919 % {more}] AS b
                           CREATE (a)-[:{edges.type} {values(edges)}]->(b) }}"""
    tx.run(cypher).consume()


def _clear(db: Connection) -> None:
    db.write(lambda tx: tx.run("MATCH (n:Yardstick) DETACH DELETE n").consume())


def _size(tables: GraphTables) -> str:
    return f"{tables.node_count:,} nodes and {tables.edge_count:,} edges"


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
