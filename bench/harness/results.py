"""Gathers from the store the results that can be compared, and has them judged."""

from dataclasses import dataclass, field

from .runner import Task
from .scores import ModelRow, NodeRow, model_rows, node_rows
from .solvers import POLLARD, SOLVERS, Solver
from .store import Json, Run, Store


@dataclass
class Results:
    models: list[ModelRow] = field(default_factory=list)
    nodes: list[NodeRow] = field(default_factory=list)
    solvers: dict[str, list[Solver]] = field(default_factory=dict)  # by part
    versions: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)  # what is missing or went wrong
    faults: list[str] = field(default_factory=list)  # Pollard's wrong answers and crashes

    def columns(self, part: str, ablation: bool = False) -> list[str]:
        """Pollard, and then either the peers or Pollard's other settings."""
        shown = [s.column for s in self.solvers.get(part, []) if s == POLLARD or s.is_ablation == ablation]
        return list(dict.fromkeys(shown))

    def complain(self, solver: Solver, model: str, text: str) -> None:
        (self.faults if solver.is_pollard else self.notes).append(f"{solver.name} on {model}: {text}")


def stored_runs(store: Store, task: Task) -> dict[Solver, Run]:
    """Pollard's other settings count only if they come from the same build as its default."""
    runs = {s: run for s in SOLVERS if (run := store.find(task.part, task.model.name, s.name, task.conditions))}
    build = runs[POLLARD].version if POLLARD in runs else None
    return {solver: run for solver, run in runs.items() if not solver.is_pollard or run.version == build}


def add_model(results: Results, task: Task, shape: Json, answers: dict[Solver, Json]) -> None:
    rows = model_rows(task, shape, answers)
    results.models += rows
    for solver, row in zip(answers, rows, strict=True):
        if row.why:
            results.complain(solver, row.model, row.why)


def add_nodes(results: Results, task: Task, shape: Json, answers: dict[Solver, Json]) -> None:
    rows = node_rows(task, shape, answers)
    results.nodes += rows
    for solver, answer in answers.items():
        if answer["error"]:
            progress = f"{len(answer['nodes'])} of {len(task.nodes)} nodes"
            results.complain(solver, task.model.name, f"{answer['error']}, with answers for {progress}")
        count = sum(row.wrong for row in rows if row.solver == solver.name)
        if count and solver.is_pollard:
            results.complain(solver, task.model.name, f"wrong on {count} of its nodes")


def gather(store: Store, tasks: list[Task], shapes: dict[str, Json], chosen: list[Solver]) -> Results:
    """Take the tasks that all the chosen solvers have done, and every solver that has done all of those."""
    results = Results()
    for part, add in (("models", add_model), ("nodes", add_nodes)):
        needed = {solver for solver in chosen if part in solver.parts}
        found = [(task, stored_runs(store, task)) for task in tasks if task.part == part]
        done = [(task, runs) for task, runs in found if needed <= runs.keys()]
        if len(done) < len(found):
            results.notes.append(f"Unfinished: the {part} part covers {len(done)} of {len(found)} models.")
        if not done:
            continue
        solvers = results.solvers[part] = [s for s in SOLVERS if all(s in runs for _, runs in done)]
        for task, runs in done:
            add(results, task, shapes[task.model.name], {solver: runs[solver].result for solver in solvers})
            results.versions |= {runs[solver].version for solver in solvers}
    return results
