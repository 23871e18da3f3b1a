"""pollard solve, from the outside."""

import json
import re
import resource
import signal
import subprocess

import pyomo.environ as pyo
import pytest
from programs import DATA, INSTANCES, PATIENCE, POLLARD, ROOT, answer, pollard, references

KNOWN = references(INSTANCES) | references(DATA / "edge") | references(DATA / "papers")
SAMPLE = INSTANCES / "batch_plant.nl"
LINE_WITH_A_POINT = re.compile(r"( +\d[\d.e+]*){4} ")  # seconds, nodes, open nodes and the best objective


@pytest.mark.parametrize("model", KNOWN, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_known_answers(model):
    expected, found = KNOWN[model], answer("solve", model)
    assert found["status"].removeprefix("locally_") == expected["expected"]
    if expected["expected"] == "optimal":
        assert found["objective"] == pytest.approx(float(expected["objective"]), rel=2e-4, abs=1e-5)
        assert found["violation"] <= 1e-5
    if expected["expected"] == "infeasible":
        assert found["objective"] is None


def test_the_same_input_gives_the_same_result():
    first, second = (answer("solve", INSTANCES / "layout.nl") for _ in range(2))
    for key in ("status", "objective", "bound", "nodes", "iterations", "point"):
        assert first[key] == second[key]


def test_the_log_names_the_solution_and_has_no_escape_codes():
    log = pollard("solve", INSTANCES / "clinics.nl").stdout
    assert "Status      optimal" in log and "Objective   839.2" in log
    assert "  arrivals[" in log and "\x1b" not in log


@pytest.mark.parametrize("domain", [pyo.Reals, pyo.Integers])
def test_an_evaluation_error_names_its_row(tmp_path, domain):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=0, domain=domain)
    m.y = pyo.Var(initialize=0)
    m.harmless = pyo.Constraint(expr=m.x**2 + m.y**2 <= 9)
    m.entropy = pyo.Constraint(expr=pyo.log(m.x * m.y - 1) >= -1)
    m.write(str(tmp_path / "m.nl"), io_options={"symbolic_solver_labels": True})
    assert "row entropy is undefined or overflows at the start point" in pollard("solve", tmp_path / "m.nl").stdout


def test_all_values_lists_every_variable():
    log = pollard("solve", SAMPLE, "--all-values").stdout
    assert all(f"  {name} " in log for name in SAMPLE.with_suffix(".col").read_text().splitlines())


def test_quiet_prints_one_line_or_only_the_json():
    done = pollard("solve", SAMPLE, "--quiet")
    assert done.stdout.startswith("optimal; objective 3481") and done.stdout.count("\n") == 1
    assert pollard("solve", SAMPLE, "--quiet", "--json").stderr == ""


def test_the_sol_file_holds_the_point_of_the_json(tmp_path):
    point = list(answer("solve", SAMPLE, "--sol", tmp_path / "é 1.sol")["point"].values())
    lines = (tmp_path / "é 1.sol").read_text().splitlines()
    end = lines.index("objno 0 0")
    assert [float(line) for line in lines[end - len(point) : end]] == point


def test_a_model_comes_from_standard_input():
    assert answer("solve", "-", input=SAMPLE.read_text())["status"] == "optimal"


def test_a_node_limit_is_named(endless_file):
    found = answer("solve", endless_file, "--node-limit=500")
    assert (found["status"], found["limit"]) == ("limit", "nodes")
    assert found["bound"] < found["objective"]


def test_a_time_limit_of_zero_still_writes_an_answer(endless_file, tmp_path):
    found = answer("solve", endless_file, "--time-limit", 0, "--sol", tmp_path / "a.sol")
    assert (found["status"], found["limit"], found["objective"]) == ("limit", "time", None)
    assert "objno 0 472" in (tmp_path / "a.sol").read_text()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_gives_the_best_point_and_the_true_reason(endless_file, tmp_path, number):
    command = [POLLARD, "solve", endless_file, "--json", "--sol", tmp_path / "a.sol", "--time-limit", "20"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if LINE_WITH_A_POINT.match(line))
        process.send_signal(number)
        found = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert process.returncode == 0
    assert (found["status"], found["limit"]) == ("limit", "interrupt")
    assert found["bound"] is None or found["bound"] < found["objective"]
    assert "objno 0 401" in (tmp_path / "a.sol").read_text()


@pytest.mark.parametrize("flag", ["--sol", "--record"])
def test_an_unwritable_path_is_found_before_the_solve(endless_file, tmp_path, flag):
    done = pollard("solve", endless_file, flag, tmp_path / "missing" / "file", code=1)
    assert "missing/file: No such file or directory" in done.stderr and done.stdout == ""


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "m.nl", "--sol", "m.nl"], "overwrite an input"),
        (["solve", "m.nl", "--record", "link"], "overwrite an input"),
        (["replay", "m.nl", "m.nodes", "--trace", "./m.nodes"], "overwrite an input"),
        (["solve", "m.nl", "--sol", "new", "--record", "new"], "overwrite another output"),
        (["solve", "m.nl", "--sol", "-"], "name a file"),
    ],
)
def test_an_output_overwrites_no_other_file_of_the_command(tmp_path, words, message):
    files = {"m.nl": SAMPLE.read_text(), "m.nodes": "# nodes 1\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link").symlink_to("m.nl")
    assert message in pollard(*words, cwd=tmp_path, code=2).stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files | {"link": files["m.nl"]}


@pytest.mark.parametrize("flag", ["--sol", "--record"])
def test_without_room_the_answer_is_printed_and_no_file_is_left(tmp_path, flag):
    def allow_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    done = pollard("solve", SAMPLE, "--quiet", flag, tmp_path / "file", code=1, preexec_fn=allow_small_files)
    assert "cannot write" in done.stderr and done.stdout.startswith("optimal")
    assert list(tmp_path.iterdir()) == []


def test_a_closed_log_does_not_lose_the_sol_file(tmp_path):
    with subprocess.Popen([POLLARD, "solve", SAMPLE, "--sol", tmp_path / "a.sol"], stdout=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
    assert "objno 0 0" in (tmp_path / "a.sol").read_text()


def test_a_missing_model_is_bad_input_and_its_name_stays_plain_text(tmp_path):
    done = pollard("solve", tmp_path / "no\x1b[31m.nl", code=1)
    assert "no?[31m.nl" in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "Usage:"),
        (["slove", "m.nl"], "did you mean 'solve'"),
        (["m.nl"], "pollard solve m.nl"),
        (["solve"], "usage: pollard solve MODEL.nl"),
        (["solve", "a.nl", "b.nl"], "unexpected 'b.nl'"),
        (["solve", "m.nl", "--time-limt", "5"], "did you mean --time-limit?"),
        (["solve", "m.nl", "--jsno"], "did you mean --json?"),
        (["solve", "m.nl", "--zzzzzz"], "see pollard --help"),
        (["solve", "m.nl", "--output", "a"], "see pollard --help"),
        (["solve", "m.nl", "gap=0"], "options are written --gap=0"),
        (["solve", "m.nl", "--presolve", "of"], "presolve cannot be 'of'"),
        (["--json", "solve", "m.nl"], "the command comes first"),
        (["solve", "m.nl", "-AMPL"], "usage: pollard STUB -AMPL"),
        (["solve", "m.nl", "--gap"], "--gap needs a value"),
        (["solve", "m.nl", "--sol", "--json"], "--sol needs a value"),
        (["solve", "m.nl", "--gap", "-1"], "gap cannot be '-1'"),
        (["solve", "m.nl", "--nlp", "ipopt"], "it takes auto|sqp"),
        (["solve", "m.nl", "--json=no"], "takes no value"),
        (["solve", "m.nl", "--trace", "t.csv"], "belongs to pollard replay"),
    ],
)
def test_bad_usage_says_what_is_wrong(words, message):
    assert message in pollard(*words, code=2).stderr


def test_a_switch_takes_a_value_or_none():
    model = DATA / "edge" / "overdetermined.nl"
    assert answer("solve", "--assume-convex", model)["status"] == "optimal"
    assert answer("solve", "--assume-convex", "off", model)["status"] == answer("solve", model)["status"]


def test_the_options_page_is_current():
    assert (ROOT / "docs" / "options.md").read_text() == pollard("options").stdout, "pollard options > docs/options.md"


def test_the_help_and_the_ampl_list_name_every_option():
    names = [line.split("`")[1] for line in pollard("options").stdout.split("##")[0].splitlines() if line[:3] == "| `"]
    flags, keywords = pollard("--help").stdout, pollard("-=").stdout
    assert len(names) > 15
    assert all(f"--{name.replace('_', '-')} " in flags and f"{name} " in keywords for name in names)
