"""Recording a tree's nodes, and pollard replay."""

import csv

import pytest
from programs import DATA, INSTANCES, answer, pollard

MODEL = INSTANCES / "layout.nl"


@pytest.fixture(scope="module")
def nodes(tmp_path_factory):
    path = tmp_path_factory.mktemp("replay") / "layout.nodes"
    pollard("solve", MODEL, "--record", path, "--node-limit", 300)
    return path


def recorded(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]


def test_every_recorded_node_is_decided_in_order(nodes):
    found = answer("replay", MODEL, nodes)["nodes"]
    assert len(found) > 100
    assert [node["id"] for node in found] == [int(line[0]) for line in recorded(nodes)]
    assert {node["verdict"] for node in found} == {"optimal", "infeasible", "cutoff"}


def test_the_accelerators_change_no_answer(nodes):
    plain = ["--cutoff", "off", "--warm-start", "off", "--propagate", "off", "--early-stop", "off"]
    slow = answer("replay", MODEL, nodes, *plain)["nodes"]
    for line, fast, careful in zip(recorded(nodes), answer("replay", MODEL, nodes)["nodes"], slow, strict=True):
        feasible = careful["verdict"] == "optimal"
        assert feasible or careful["verdict"].endswith("infeasible")
        if fast["verdict"] == "cutoff":
            assert not feasible or careful["objective"] >= float(line[5]) - 1e-3
        else:
            assert fast["objective"] == (pytest.approx(careful["objective"], abs=1e-3) if feasible else None)


def test_the_trace_and_the_table_agree_with_the_json(nodes, tmp_path):
    found = answer("replay", MODEL, nodes, "--trace", tmp_path / "trace.csv")["nodes"]
    with (tmp_path / "trace.csv").open() as trace:
        rows = list(csv.DictReader(trace))
    assert [(int(row["id"]), row["verdict"], int(row["pivots"])) for row in rows] == [
        (node["id"], node["verdict"], node["pivots"]) for node in found
    ]
    table = {words[0]: words for words in map(str.split, pollard("replay", MODEL, nodes).stdout.splitlines()) if words}
    for name, verdict in (("infeasible", "infeasible"), ("cutoff", "cutoff"), ("open", "optimal")):
        assert int(table[name][1]) == sum(node["verdict"] == verdict for node in found)


def test_a_cut_off_parent_may_have_children():
    path = DATA / "layout.nodes"
    assert [node["verdict"] for node in answer("replay", MODEL, path)["nodes"]] == ["optimal", "cutoff", "optimal"]


def test_nodes_of_another_model_get_an_error_with_the_line(nodes):
    assert f"{nodes}:4: variable" in pollard("replay", INSTANCES / "unique.nl", nodes, code=1).stderr
