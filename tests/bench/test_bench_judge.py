"""The benchmark's judge must catch each kind of wrong answer, and its measures must be the documented ones."""

import math
from pathlib import Path

import pytest
from harness.cases import Model, Node, Reference
from harness.judge import Key, agreed_reference, class_of, find_key, judge_model, judge_node
from harness.runner import Task
from harness.scores import best_starts, mean_ratio, model_rows, node_rows, node_times, profile, shifted_mean
from harness.solvers import POLLARD, Solver
from harness.tables import model_summary, node_summary, show

SCIP = Solver("scip")
SHAPE = {"sense": 1, "variables": 3, "rows": 2}


def result(status, objective=None, bound=None, seconds=1.0, error=None, **point):
    checked = {"objective": objective, "violation": 0, "relative_violation": 0, "fractional": 0}
    checked |= {key.removeprefix("checked_"): value for key, value in point.items()}
    answer = {"status": status, "objective": objective, "bound": bound, "nodes": 1, "iterations": 1, "error": error}
    usage = {"seconds": seconds, "cpu_seconds": seconds, "megabytes": 5.0}
    return answer | usage | {"point": None if objective is None else checked}


def signed(value, sense):
    return None if value is None else sense * value


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("expected", "status", "objective", "bound", "outcome"),
    [
        ("optimal", "optimal", 100.01, 100, "solved"),
        ("optimal", "locally_optimal", 100, None, "solved"),
        ("optimal", "optimal", 101, None, "wrong"),
        ("optimal", "locally_optimal", 101, None, "open"),
        ("optimal", "optimal", 90, 90, "wrong"),
        ("optimal", "optimal", None, 100, "wrong"),
        ("optimal", "limit", 100, 90, "open"),
        ("optimal", "limit", None, 101, "wrong"),
        ("optimal", "infeasible", None, None, "wrong"),
        ("optimal", "locally_infeasible", None, None, "open"),
        ("optimal", "unbounded", None, None, "wrong"),
        ("best-known", "limit", 100.9, None, "solved"),
        ("best-known", "locally_optimal", 102, None, "open"),
        ("best-known", "locally_optimal", 90, None, "solved"),
        ("local", "locally_optimal", 150, None, "solved"),
        ("infeasible", "locally_infeasible", None, None, "solved"),
        ("infeasible", "limit", None, None, "open"),
        ("unbounded", "unbounded", None, None, "solved"),
        ("unbounded", "optimal", 100, 100, "wrong"),
    ],
)
def test_claims_are_held_against_the_reference(sense, expected, status, objective, bound, outcome):
    answer = result(status, signed(objective, sense), signed(bound, sense))
    assert judge_model(answer, Reference(expected, sense * 100), sense, is_pollard=True).outcome == outcome


@pytest.mark.parametrize(
    ("point", "for_pollard", "for_peer"),
    [
        ({"violation": 2e-6, "relative_violation": 2e-6}, "wrong", "solved"),
        ({"violation": 0.1, "relative_violation": 1e-3}, "wrong", "wrong"),
        ({"fractional": 1e-9}, "wrong", "solved"),
        ({"fractional": 0.5}, "wrong", "wrong"),
        ({"checked_objective": 101}, "wrong", "wrong"),
        ({"checked_objective": None}, "wrong", "wrong"),
    ],
)
def test_the_right_value_does_not_excuse_a_bad_point(point, for_pollard, for_peer):
    answer, reference = result("optimal", 100, **point), Reference("optimal", 100)
    assert judge_model(answer, reference, 1, is_pollard=True).outcome == for_pollard
    assert judge_model(answer, reference, 1, is_pollard=False).outcome == for_peer


@pytest.mark.parametrize("sense", [1, -1])
def test_without_a_reference_a_checked_point_refutes_other_claims(sense):
    answers = [
        result("locally_optimal", sense * 5),
        result("optimal", sense * 7),
        result("infeasible"),
        result("optimal", sense * 1, violation=1, relative_violation=1),
    ]
    reference = agreed_reference(answers, sense)
    assert reference.objective == sense * 5
    assert [judge_model(a, reference, sense, False).outcome for a in answers] == ["solved", "wrong", "wrong", "wrong"]


def test_a_reference_without_a_value_still_refutes_infeasible():
    assert judge_model(result("infeasible"), Reference("local"), 1, is_pollard=True).outcome == "wrong"


def test_without_a_reference_or_a_point_infeasible_stands():
    assert agreed_reference([result("infeasible"), result("limit")], 1) == Reference("infeasible")


def node(number=1, cutoff=math.inf, verdict="unknown", objective=0.0):
    return Node(number, 0 if number else -1, 0, 0, 1, cutoff, verdict, objective)


def reply(verdict, objective=None, number=1, seconds=1e-6):
    return {"id": number, "verdict": verdict, "objective": objective, "iterations": 2, "seconds": seconds}


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("value", "cutoff", "kind", "verdict", "objective", "outcome"),
    [
        (10, 20, "open", "optimal", 10.001, "solved"),
        (10, 20, "open", "optimal", 10.1, "wrong"),
        (10, 20, "open", "cutoff", None, "wrong"),
        (10, 20, "open", "locally_infeasible", None, "wrong"),
        (10, 20, "open", "failed", None, "open"),
        (10, 5, "cutoff", "cutoff", None, "solved"),
        (10, 5, "cutoff", "locally_optimal", 10, "solved"),
        (10, 5, "cutoff", "infeasible", None, "wrong"),
        (math.inf, 5, "infeasible", "cutoff", None, "solved"),
        (math.inf, math.inf, "infeasible", "cutoff", None, "wrong"),
        (math.inf, math.inf, "infeasible", "infeasible", None, "solved"),
        (math.inf, math.inf, "infeasible", "optimal", 3, "wrong"),
    ],
)
def test_node_verdicts_are_held_against_the_key(sense, value, cutoff, kind, verdict, objective, outcome):
    given = node(1, sense * cutoff, "infeasible" if value == math.inf else "optimal", sense * min(value, 1e9))
    key = find_key(given, sense, [], None)
    assert class_of(given, key, sense) == kind
    assert judge_node(reply(verdict, signed(objective, sense)), given, key, sense) == outcome


def test_a_missing_key_comes_from_most_peers_and_never_from_pollard_against_them():
    four, none, ours = reply("locally_optimal", 4), reply("locally_infeasible"), reply("optimal", 9)
    assert find_key(node(), 1, [none, four, four, reply("failed")], ours) == Key(4, "peers")
    assert find_key(node(), 1, [none, four], ours) is None
    assert find_key(node(), 1, [], ours) == Key(9, "pollard")
    assert judge_node(ours, node(), Key(4, "peers"), 1) == "wrong"
    assert judge_node(reply("locally_optimal", 9), node(), Key(4, "peers"), 1) == "open"


def cells(table, line):
    return [cell.strip() for cell in table.splitlines()[line].strip("|").split("|")]


def test_an_unsolved_model_counts_as_the_limit():
    def rows(name, ours, theirs):
        task = Task("models", Model(Path(name), "f", Reference("optimal", 1)), 9.9, [], "")
        return model_rows(task, SHAPE, {POLLARD: result("optimal", 1, seconds=ours), SCIP: theirs})

    both = rows("a.nl", 0.1, result("optimal", 1, seconds=1.5)) + rows("b.nl", 0.7, result("failed", error="crash"))
    table = model_summary(both, ["pollard", "scip"])
    # sqrt(0.2 * 0.8) - 0.1 = 0.3, and sqrt(1.6 * 10) - 0.1 = 3.9
    assert cells(table, 2) == ["pollard", "2 of 2", "0", "0.300", "1.00", "1.00", "1.00", "5.00"]
    assert cells(table, 3) == ["scip", "1 of 2", "0", "3.90", "13.0", "15.0", "15.0", "5.00"]


def test_a_peer_gets_its_best_start_and_no_credit_for_failing_fast():
    def replies(*timed):
        return {"nodes": [reply(verdict, 4, number, 1e-6 * us) for number, (verdict, us) in enumerate(timed)]}

    good, bad = "locally_optimal", "failed"
    task = Task("nodes", Model(Path("a.nl"), "f"), 60, [node(k, math.inf, "optimal", 4) for k in range(3)], "")
    answers = {
        POLLARD: replies((good, 1000), (good, 1), (good, 3)),
        Solver("uno", "point"): replies((good, 1000), (good, 30), (good, 10)),
        Solver("uno", "duals"): replies((good, 1000), (good, 24), (bad, 1)),
        Solver("uno", "wide"): replies((bad, 1), (bad, 1)),
    }
    rows = best_starts(node_rows(task, SHAPE, answers))
    assert [row.solver for row in rows] == ["pollard", "uno:point"]
    assert node_times(rows, "open", "uno") == {"a": pytest.approx(20)}
    assert cells(node_summary(rows, ["pollard", "uno"]), 3) == ["open", "uno", "2", "0", "0", "20.0", "2.00", "10.0"]


def test_measures():
    assert shifted_mean([0.0, 0.9, 9.9]) == pytest.approx(0.9)
    assert mean_ratio({"a": 2, "b": 16, "c": 1}, {"a": 1, "b": 2, "d": 1}) == pytest.approx(4)
    assert mean_ratio({"a": 1}, {}) is None
    assert profile({"x": {"a": 1, "b": 6}, "y": {"b": 2}}) == {"x": [1, 3], "y": [1]}
    assert [show(value) for value in (12345, 12345.0, 9.996, 0.00123)] == ["12,345", "12,300", "10.0", "0.00123"]
