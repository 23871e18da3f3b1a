"""The benchmark's inputs, stored results and measured runs, with Pollard and stand-ins but no peer."""

import shutil
import sys

import pytest
from harness import convergence, install, instructions, schedule
from harness.cases import BadInput, find_models, read_nodes, without_answers
from harness.process import run_measured
from harness.results import gather
from harness.runner import Program, Runner, Task, with_median_times
from harness.solvers import POLLARD, SOLVERS, select
from harness.store import Run, Store
from harness.tables import markdown, write_rows
from programs import INSTANCES, PATIENCE
from programs import POLLARD as COMMAND


@pytest.fixture(scope="module")
def launcher(tmp_path_factory):
    return install.launcher(tmp_path_factory.mktemp("drivers"))


@pytest.fixture(scope="module")
def runner(launcher):
    if not shutil.which("c++"):
        pytest.skip("the checker needs a C++ compiler")
    return Runner(launcher, install.checker(launcher.parent), {"pollard": schedule.find_pollard(COMMAND)})


def model(name):
    return find_models(INSTANCES, f"^{name}$")[0]


def test_models_are_chosen_by_name_and_stride(tmp_path):
    for name in ("clay01", "clay02m", "fo7_2", "tls2"):
        (tmp_path / f"{name}.nl").touch()
    (tmp_path / "reference.tsv").write_text("name\texpected\tobjective\tfamily\ntls2\toptimal\t5.3\ttrim\n")
    assert [(m.name, m.family) for m in find_models(tmp_path, every=2)] == [("clay01", "clay"), ("fo7_2", "fo")]
    assert [(m.family, m.reference.objective) for m in find_models(tmp_path, "^t")] == [("trim", 5.3)]
    with pytest.raises(BadInput, match="matches 'z'"):
        find_models(tmp_path, "z")
    (tmp_path / "reference.tsv").write_text("name\texpected\tobjective\ntls2\toptimal\tfive\n")
    with pytest.raises(BadInput, match=r"reference\.tsv:2: .*'five'"):
        find_models(tmp_path)


def test_solvers_get_the_first_nodes_without_their_answers(tmp_path):
    path = tmp_path / "a.nodes"
    path.write_text("# nodes 1\n0 -1 -1 0 0 inf optimal 7\n# x\n1 0 2 0 0.1 -inf infeasible 0\n2 5 2 1 1 8 optimal 9\n")
    hidden = "# nodes 1\n0 -1 -1 0.0 0.0 inf unknown 0\n1 0 2 0.0 0.1 -inf unknown 0\n"
    assert without_answers(read_nodes(path, 2)) == hidden
    with pytest.raises(BadInput, match=r"a\.nodes:5: the parent 5"):
        read_nodes(path, 3)


def test_solvers_are_chosen_by_program_or_setting():
    assert [s.name for s in select(["scip", "uno:wide"])] == ["pollard", "scip", "uno:wide"]
    assert len(select(["ipopt"])) == 4
    assert select(["ablation"]) == [solver for solver in SOLVERS if solver.is_pollard]
    with pytest.raises(BadInput, match="'gurobi'"):
        select(["gurobi"])


def test_the_store_survives_a_torn_write_and_refuses_other_formats(tmp_path):
    path = tmp_path / "runs.jsonl"
    first, second = (Run("models", name, "scip", "c", "v", {"seconds": 1}) for name in "ab")
    Store(path).add(first)
    path.write_text(path.read_text() + '{"format": 1, "par')
    Store(path).add(second)
    assert list(Store(path).runs.values()) == [first, second]
    path.write_text(path.read_text().replace('"format": 1', '"format": 2'))
    with pytest.raises(BadInput, match=r"runs\.jsonl:1"):
        Store(path)


def test_only_what_changed_is_run_again(tmp_path):
    store, solvers = Store(tmp_path / "runs.jsonl"), select(["scip", "uno:wide"])
    task = Task.whole(model("unique"), 10)
    for name in ("pollard", "scip"):
        store.add(Run("models", "unique", name, task.conditions, "old", {}))

    def pending(task, pollard="old", rerun=False):
        programs = {"pollard": Program([], pollard), "scip": Program([], "old")}
        return [solver.name for _, solver in schedule.pending(store, [task], solvers, programs, rerun)]

    assert pending(task) == []
    assert pending(task, pollard="new") == ["pollard"]
    assert pending(task, rerun=True) == ["pollard", "scip"]
    assert pending(Task.whole(model("unique"), 5)) == ["pollard", "scip"]


def test_a_peer_that_cannot_run_is_named_with_the_reason(monkeypatch):
    monkeypatch.setitem(install.PEERS, "scip", lambda: ["sh", "-c", "echo no such library >&2; exit 1"])
    assert schedule.find_peers(select(["scip"])) == ({}, ["scip cannot run here: starting it failed: no such library"])


def test_the_launcher_reports_the_program_s_own_memory_and_end(launcher):
    assert run_measured(launcher, [sys.executable, "-c", "b'x' * (64 << 20)"], PATIENCE).usage["megabytes"] > 64
    assert run_measured(launcher, ["true"], PATIENCE).usage["megabytes"] < 8
    assert run_measured(launcher, ["sleep", 1000], 0.05).error == "killed after 0.05 s"
    assert run_measured(launcher, ["sh", "-c", "kill -TERM $$"], PATIENCE).error == "crashed: Terminated"
    failed = run_measured(launcher, ["sh", "-c", "echo '{\"a\": 1}'; echo '{\"b'; echo why >&2; exit 3"], PATIENCE)
    assert (failed.objects, failed.error) == ([{"a": 1}], "exit code 3: why")


def test_one_interrupted_replay_does_not_count():
    answer = {"id": 0, "verdict": "optimal", "objective": 1, "iterations": 2}
    assert with_median_times([[answer | {"seconds": s}] for s in (900, 2, 3)]) == [answer | {"seconds": 3}]


def benchmark(runner, store, tasks, solvers):
    for task, solver in schedule.pending(store, tasks, solvers, runner.programs, rerun=False):
        schedule.perform(runner, store, task, solver)
    return gather(store, tasks, {task.model.name: runner.describe(task.model) for task in tasks}, solvers)


def test_every_setting_of_pollard_runs_and_is_checked(runner, tmp_path):
    nodes = read_nodes(schedule.recorded_nodes(runner, model("layout"), 12, PATIENCE, tmp_path), 12)
    tasks = [Task.whole(model("batch_plant"), PATIENCE), Task.replay(model("layout"), nodes, PATIENCE)]
    results = benchmark(runner, Store(tmp_path / "runs.jsonl"), tasks, select(["ablation"]))
    assert results.faults == []
    assert {row.outcome for row in results.models} == {"solved"}
    assert sum(row.right for row in results.nodes if row.solver == "pollard") == len(nodes) - 1 > 3
    write_rows(tmp_path / "models.csv", results.models)
    heading, first, *_ = (tmp_path / "models.csv").read_text().splitlines()
    assert heading.startswith("format,model,") and first.startswith("1,batch_plant,")
    report = markdown("Test", [], results)
    assert all(f"| {solver.name} " in report for solver in select(["ablation"]))


def test_a_false_point_is_caught_by_the_checker(runner, tmp_path):
    liar = """
import sys
open(sys.argv[sys.argv.index("--sol") + 1], "w").write("x\\n\\nOptions\\n3\\n1\\n1\\n0\\n3\\n0\\n2\\n2\\n0\\n0\\n")
print('{"status": "optimal", "objective": 0}')
"""
    lying = Runner(runner.launcher, runner.checker, {"pollard": Program([sys.executable, "-c", liar], "liar")})
    results = benchmark(lying, Store(tmp_path / "runs.jsonl"), [Task.whole(model("isolated"), PATIENCE)], [POLLARD])
    assert results.faults == ["pollard on isolated: its point violates the model by 1"]


def test_settings_of_an_older_build_leave_the_report(runner, tmp_path):
    store, tasks = Store(tmp_path / "runs.jsonl"), [Task.whole(model("isolated"), PATIENCE)]
    benchmark(runner, store, tasks, select(["pollard:no-cuts"]))
    assert benchmark(runner, store, tasks, [POLLARD]).columns("models", True) == ["pollard", "pollard:no-cuts"]
    rebuilt = Runner(runner.launcher, runner.checker, {"pollard": Program([COMMAND], "newer")})
    assert benchmark(rebuilt, store, tasks, [POLLARD]).columns("models", True) == ["pollard"]


def test_the_errors_are_read_from_pollard_s_log():
    curves = convergence.measure([COMMAND])
    with_step, without = curves["isolated", "on"], curves["isolated", "off"]
    assert with_step[0] == without[0] == 41
    assert min(with_step.values()) < 1e-5
    assert max(with_step) < max(without)


def test_instruction_counts_are_compared_run_by_run(tmp_path):
    path = tmp_path / "counts.json"
    instructions.save(path, {"a": 1000, "b": 1000, "gone": 5})
    before, counts = instructions.load(path), {"a": 1019, "b": 1021, "new": 7}
    assert instructions.slower(counts, before, 2) == ["b"]
    assert "+2.0%" in instructions.comparison(counts, before).splitlines()[-1]
    path.write_text("[]")
    with pytest.raises(BadInput, match="no counts"):
        instructions.load(path)
