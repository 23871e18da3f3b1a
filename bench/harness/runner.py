"""Runs a solver on a model or on its nodes, and has the point evaluated. It judges nothing."""

import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .cases import BadInput, Model, Node, digest, without_answers
from .process import Command, run_measured
from .solvers import Solver
from .store import Json

CHECK_PATIENCE = 600
SHORT_REPLAY = 0.3  # seconds; one interruption would distort such a replay, so it is repeated
REPEATS = 3
NODE_SHARE = 0.05  # of the replay limit, after which a peer gives one node up


@dataclass(frozen=True)
class Program:
    command: Command
    version: str


@dataclass(frozen=True)
class Task:
    """What every solver is given alike."""

    part: str
    model: Model
    limit: float
    nodes: list[Node]
    conditions: str

    @classmethod
    def whole(cls, model: Model, limit: float) -> "Task":
        return cls("models", model, limit, [], f"{digest(model.path.read_bytes())} {limit:g}")

    @classmethod
    def replay(cls, model: Model, nodes: list[Node], limit: float) -> "Task":
        content = model.path.read_bytes() + without_answers(nodes).encode()
        return cls("nodes", model, limit, nodes, f"{digest(content)} {limit:g}")


def patience(time_limit: float) -> float:
    return 1.1 * time_limit + 2


def with_median_times(repeats: list[list[Json]]) -> list[Json]:
    """The first replay's answers, each with the median of its node's times."""
    return [
        {key: answers[0][key] for key in ("id", "verdict", "objective", "iterations")}
        | {"seconds": statistics.median(answer["seconds"] for answer in answers)}
        for answers in zip(*repeats, strict=True)
    ]


@dataclass(frozen=True)
class Runner:
    launcher: Path
    checker: Path
    programs: dict[str, Program]

    def describe(self, model: Model) -> Json:
        """The model's sense and size, as the AMPL Solver Library reads them."""
        finished = run_measured(self.launcher, [self.checker, model.path], CHECK_PATIENCE)
        if finished.error or not finished.objects:
            raise BadInput(f"{model.path}: the AMPL Solver Library cannot read it ({finished.error})")
        return finished.objects[-1]

    def record(self, model: Model, path: Path, most: int, time_limit: float) -> None:
        limits: Command = ["--node-limit", most, "--time-limit", time_limit]
        command = [*self.programs["pollard"].command, "solve", model.path, "--quiet", "--record", path, *limits]
        if error := run_measured(self.launcher, command, patience(time_limit)).error:
            raise BadInput(f"{model.path}: Pollard could not record its nodes ({error})")

    def run(self, solver: Solver, task: Task) -> Json:
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch) / "model.nl"  # a link, so that no solver writes into the user's folder
            model.symlink_to(task.model.path)
            return (self._solve if task.part == "models" else self._replay)(solver, task, model)

    def _solve(self, solver: Solver, task: Task, model: Path) -> Json:
        sol = model.with_name("point.sol")
        command = [*self.programs[solver.program].command, *solver.solve_arguments(model, task.limit, sol)]
        finished = run_measured(self.launcher, command, patience(task.limit))
        error = finished.error or (None if finished.objects else "no answer")
        answer = {"status": "failed"} if error else finished.objects[-1]
        result = {key: answer.get(key) for key in ("status", "objective", "bound", "nodes", "iterations")}
        point = None
        if result["objective"] is not None:
            checked = run_measured(self.launcher, [self.checker, model, sol], CHECK_PATIENCE).objects
            point = checked[-1] if checked else None
        return result | finished.usage | {"error": error, "point": point}

    def _replay(self, solver: Solver, task: Task, model: Path) -> Json:
        nodes = model.with_suffix(".nodes")
        nodes.write_text(without_answers(task.nodes))
        arguments = solver.replay_arguments(model, nodes, NODE_SHARE * task.limit)
        command = [*self.programs[solver.program].command, *arguments]
        repeats = []
        for _ in range(REPEATS):
            finished = run_measured(self.launcher, command, task.limit)
            answers = finished.objects[-1]["nodes"] if solver.is_pollard and finished.objects else finished.objects
            if finished.error:
                return {"error": finished.error, "nodes": with_median_times([answers])}
            repeats.append(answers)
            if finished.usage["cpu_seconds"] > SHORT_REPLAY:
                break
        return {"error": None, "nodes": with_median_times(repeats)}
