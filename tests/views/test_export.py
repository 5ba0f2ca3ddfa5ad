"""GraphML, CSV and networkx hold the graph that a load stores."""

import csv
import json
from collections import Counter

import networkx as nx
import pytest

from explorer import InputError, export
from explorer.graph.tables import graph_tables
from tests.views.samples import HOSTILE, example, hostile


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_networkx_finds_the_papers_values():
    graph = example("ecoli37").to_networkx()
    labels = Counter(labels for _, labels in graph.nodes(data="labels"))
    assert (labels["Molecule"], labels["Reaction"], labels["Reacton"]) == (37, 28, 11)
    holds = [
        (graph.nodes[end]["name"], e["count"])
        for _, end, e in graph.edges("Molecule:GLC", True)
        if e["type"] == "CONTAINS"
    ]
    assert holds == [("carbon", 6)]


@pytest.mark.parametrize("result", [lambda: example("toy"), lambda: example("toy", fluxes=False), hostile])
def test_graphml_reads_back_as_the_same_graph(tmp_path, result):
    written = export(result(), tmp_path / "graph.graphml")
    read, graph = nx.read_graphml(tmp_path / "graph.graphml", force_multigraph=True), result().to_networkx()
    assert (len(read), read.size()) == (written.nodes, written.edges) == (len(graph), graph.size())
    pairs = [(read.nodes[node], values) for node, values in graph.nodes(data=True)]
    pairs += [(read.edges[a, b, key], values) for a, b, key, values in graph.edges(keys=True, data=True)]
    for found, values in pairs:
        for name, value in values.items():
            assert (json.loads(found[f"{name}_json"]) if isinstance(value, list) else found[name]) == value


def test_graphml_spells_out_what_xml_cannot_hold(tmp_path):
    export(hostile(("a\x01b", "c\td")), tmp_path / "graph.graphml")
    assert {r"Molecule:a\x01b", "Molecule:c\td"} <= set(nx.read_graphml(tmp_path / "graph.graphml"))


def test_csv_tables_join_up_and_hold_no_formula(tmp_path):
    export(hostile(), tmp_path / "tables")
    index = table(tmp_path / "tables" / "tables.csv")
    tables = {entry["file"]: table(tmp_path / "tables" / entry["file"]) for entry in index}
    files = {entry["holds"]: entry["file"] for entry in index}
    graph = graph_tables(hostile())
    assert sum(map(len, tables.values())) == graph.node_count + graph.edge_count
    assert [row["name"].removeprefix("'") for row in tables["nodes_molecule.csv"]] == HOSTILE
    assert "'=1+1" in {row["id"] for row in tables["nodes_molecule.csv"]}
    for entry in index:
        rows = tables[entry["file"]]
        assert len(rows) == int(entry["rows"])
        assert not any(cell.startswith(("=", "+", "@", "->")) for row in rows for cell in row.values())
        for end in ("source", "target") if entry["source_label"] else ():
            nodes = tables[files[entry[f"{end}_label"]]]
            assert {row[end] for row in rows} <= {row["id"] for row in nodes}
    assert {float(row["flow"]) for row in tables[files["FLOW"]] if row["reacton"] == "C"} == {3}


def test_a_second_export_replaces_the_first_and_nothing_else(tmp_path):
    (tmp_path / "edges_mine.csv").write_text("mine")
    export(example("toy"), tmp_path)
    assert (tmp_path / "edges_flow.csv").exists()
    second = export(example("toy", fluxes=False), tmp_path)
    assert set(tmp_path.iterdir()) == {*second.files, tmp_path / "edges_mine.csv"}
    assert not (tmp_path / "edges_flow.csv").exists()


def test_a_file_of_the_users_is_not_overwritten_by_a_table(tmp_path):
    (tmp_path / "tables.csv").write_text("mine")
    with pytest.raises(InputError, match=r"holds tables\.csv"):
        export(example("toy"), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
