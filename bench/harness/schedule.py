"""Plans a benchmark: which programs can run, what they are given, and which runs are still to do."""

import sys
from pathlib import Path

from . import install
from .cases import BadInput, Model, digest, read_nodes
from .runner import Program, Runner, Task
from .solvers import Solver
from .store import Run, Store


def find_pollard(path: Path) -> Program:
    """Its version includes a digest of the file, so that a rebuilt Pollard is run again."""
    try:
        version = install.attempt(f"running {path}", [path.resolve(), "--version"])
    except install.Unavailable as error:
        raise BadInput(str(error)) from None
    return Program([path.resolve()], f"{version} (file {digest(path.read_bytes())})")


def find_peers(solvers: list[Solver]) -> tuple[dict[str, Program], list[str]]:
    """The peers that can run here, and a note for each that cannot."""
    programs, notes = {}, []
    for name in dict.fromkeys(solver.program for solver in solvers if not solver.is_pollard):
        try:
            command = install.PEERS[name]()
            programs[name] = Program(command, install.attempt("starting it", [*command, "--version"]))
        except install.Unavailable as error:
            notes.append(f"{name} cannot run here: {error}")
            print(notes[-1], file=sys.stderr)
    return programs, notes


def recorded_nodes(runner: Runner, model: Model, most: int, time_limit: float, folder: Path) -> Path:
    """A recording is kept, so that the peers' results stay comparable when Pollard changes."""
    path = folder / f"{model.name}-{digest(model.path.read_bytes())}-{most}.nodes"
    if not path.exists():
        folder.mkdir(exist_ok=True)
        runner.record(model, path.resolve(), most, time_limit)
    return path


def replay_tasks(files: dict[Model, Path], most: int, limit: float) -> list[Task]:
    """A file that holds only roots has nothing to measure."""
    trees = {model: read_nodes(path, most) for model, path in files.items()}
    return [Task.replay(model, nodes, limit) for model, nodes in trees.items() if any(n.parent >= 0 for n in nodes)]


def pending(
    store: Store, tasks: list[Task], solvers: list[Solver], programs: dict[str, Program], rerun: bool
) -> list[tuple[Task, Solver]]:
    """All solvers do one task before the next begins, so that a drift in the machine's speed meets them alike."""

    def is_done(task: Task, solver: Solver) -> bool:
        run = store.find(task.part, task.model.name, solver.name, task.conditions)
        return not rerun and run is not None and run.version == programs[solver.program].version

    return [(task, s) for task in tasks for s in solvers if task.part in s.parts and not is_done(task, s)]


def perform(runner: Runner, store: Store, task: Task, solver: Solver) -> None:
    version = runner.programs[solver.program].version
    store.add(Run(task.part, task.model.name, solver.name, task.conditions, version, runner.run(solver, task)))
