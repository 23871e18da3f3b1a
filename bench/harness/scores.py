"""Turns raw results into judged rows, and rows into the summary measures."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .judge import agreed_reference, class_of, find_key, judge_model, judge_node
from .runner import Task
from .solvers import POLLARD, Solver
from .store import Json

SHIFT = 0.1  # seconds
CLASSES = ("infeasible", "cutoff", "open")


@dataclass(frozen=True)
class ModelRow:
    model: str
    family: str
    variables: int
    rows: int
    solver: str
    outcome: str
    why: str
    status: str
    objective: float | None
    bound: float | None
    violation: float | None
    nodes: int | None
    iterations: int | None
    seconds: float
    cpu_seconds: float
    megabytes: float
    charged_seconds: float  # the time limit if the model is not solved


@dataclass(frozen=True)
class NodeRow:
    """One solver's work on one model's nodes of one class."""

    model: str
    family: str
    node_class: str
    solver: str
    column: str
    nodes: int
    unchecked: int
    right: int
    wrong: int
    iterations: float | None  # the mean
    microseconds: float | None  # all the time spent on the class, over the nodes decided rightly


def model_rows(task: Task, shape: Json, results: dict[Solver, Json]) -> list[ModelRow]:
    model, sense = task.model, shape["sense"]
    reference = model.reference or agreed_reference(results.values(), sense)
    rows = []
    for solver, result in results.items():
        judgement = judge_model(result, reference, sense, solver.is_pollard)
        copied = ("status", "objective", "bound", "nodes", "iterations", "seconds", "cpu_seconds", "megabytes")
        rows.append(
            ModelRow(
                model=model.name,
                family=model.family,
                variables=shape["variables"],
                rows=shape["rows"],
                solver=solver.name,
                outcome=judgement.outcome,
                why=judgement.why,
                violation=(result["point"] or {}).get("violation"),
                charged_seconds=min(result["seconds"], task.limit) if judgement.outcome == "solved" else task.limit,
                **{key: result[key] for key in copied},
            )
        )
    return rows


def node_rows(task: Task, shape: Json, results: dict[Solver, Json]) -> list[NodeRow]:
    """Roots and nodes without a key are left out."""
    sense = shape["sense"]
    answers = {solver: {answer["id"]: answer for answer in result["nodes"]} for solver, result in results.items()}
    classes = defaultdict(list)
    for node in task.nodes:
        peers = [by_id[node.id] for solver, by_id in answers.items() if not solver.is_pollard and node.id in by_id]
        key = find_key(node, sense, peers, answers[POLLARD].get(node.id))
        if key and node.parent >= 0:
            classes[class_of(node, key, sense)].append((node, key))
    rows = []
    for node_class, members in classes.items():
        for solver, by_id in answers.items():
            outcomes = Counter(judge_node(by_id.get(node.id), node, key, sense) for node, key in members)
            given = [by_id[node.id] for node, _ in members if node.id in by_id]
            right = outcomes["solved"]
            rows.append(
                NodeRow(
                    model=task.model.name,
                    family=task.model.family,
                    node_class=node_class,
                    solver=solver.name,
                    column=solver.column,
                    nodes=len(members),
                    unchecked=sum(key.source == "pollard" for _, key in members),
                    right=right,
                    wrong=outcomes["wrong"],
                    iterations=statistics.fmean(a["iterations"] for a in given) if given else None,
                    microseconds=1e6 * sum(a["seconds"] for a in given) / right if right else None,
                )
            )
    return rows


def best_starts(rows: Iterable[NodeRow]) -> list[NodeRow]:
    """For each model, class and peer, the row of the warm start that was fastest there."""
    best: dict[tuple[str, str, str], NodeRow] = {}
    for row in sorted(rows, key=lambda row: math.inf if row.microseconds is None else row.microseconds):
        best.setdefault((row.model, row.node_class, row.column), row)
    return list(best.values())


def shifted_mean(seconds: Iterable[float]) -> float:
    return statistics.geometric_mean([value + SHIFT for value in seconds]) - SHIFT


def geometric_mean(values: Iterable[float]) -> float | None:
    values = list(values)
    return statistics.geometric_mean(values) if values else None


def median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return statistics.median(known) if known else None


def mean_ratio(theirs: Mapping[str, float], ours: Mapping[str, float]) -> float | None:
    """The geometric mean of their figure over ours, on the models where both have one."""
    return geometric_mean(theirs[model] / ours[model] for model in theirs if model in ours)


def solved_seconds(rows: Iterable[ModelRow], solver: str) -> dict[str, float]:
    return {row.model: row.charged_seconds for row in rows if row.solver == solver and row.outcome == "solved"}


def node_times(rows: Iterable[NodeRow], node_class: str, *columns: str) -> dict[str, float]:
    """Each model's microseconds per node of the class, by the fastest of the columns."""
    times: dict[str, float] = {}
    for row in rows:
        if row.node_class == node_class and row.column in columns and row.microseconds:
            times[row.model] = min(row.microseconds, times.get(row.model, math.inf))
    return times


def profile(times: dict[str, dict[str, float]]) -> dict[str, list[float]]:
    """For each solver, the sorted ratios of its time to the best time, on the models that it solved."""
    best: dict[str, float] = {}
    for by_model in times.values():
        for model, time in by_model.items():
            best[model] = min(time, best.get(model, math.inf))
    return {solver: sorted(time / best[model] for model, time in own.items()) for solver, own in times.items()}
