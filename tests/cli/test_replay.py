"""Recording a tree's nodes, and pollard replay."""

import csv
import json
import signal
import subprocess
import sys

import pytest
from programs import DATA, INSTANCES, PATIENCE, POLLARD, ROOT, answer, pollard, run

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


def test_an_interrupt_in_the_last_node_is_named(tmp_path):
    model, root = tmp_path / "control.nl", tmp_path / "root.nodes"
    run(sys.executable, ROOT / "bench" / "control_problem.py", 9000, model)
    root.write_text("# nodes 1\n0 -1 -1 0 0 inf unknown 0\n")
    command = [POLLARD, "replay", model, root, "--json", "--log-level=2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.split()[:1] == ["0"])  # the first iteration
        process.send_signal(signal.SIGINT)
        found = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (found["limit"], found["nodes"][0]["verdict"]) in {("interrupt", "limit"), (None, "locally_optimal")}


def test_the_iteration_limit_of_a_node_does_not_end_the_replay():
    found = answer("replay", MODEL, DATA / "layout.nodes", "--iteration-limit", 0, "--cutoff", "off")
    assert (found["limit"], len(found["nodes"]), found["nodes"][-1]["verdict"]) == (None, 3, "limit")
