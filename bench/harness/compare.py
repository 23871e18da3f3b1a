"""Run Pollard beside its peers on a folder of .nl files, check every answer, and write tables and plots."""

import argparse
import math
import os
import platform
import re
import sys
from collections.abc import Callable
from pathlib import Path

from tqdm import tqdm

from . import convergence, install, plots, schedule, tables
from .cases import ROOT, BadInput, Model, find_models
from .results import Results, gather
from .runner import Runner, Task
from .solvers import PARTS, Solver, select
from .store import Store

OUTPUTS = ("models.csv", "profile-models.png", "nodes.csv", "profile-nodes.png", "node-times.png")


def positive(kind: type[float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not (math.isfinite(value := kind(text)) and 0 < value <= 1e8):
            raise argparse.ArgumentTypeError(f"{text} is not above 0 and at most 1e8")
        return value

    return number


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default=ROOT / "instances", help="the models; instances/ by default")
    add("--solvers", default="bonmin,scip,ipopt,uno,ablation", help="who runs beside Pollard (%(default)s)")
    add("--part", choices=PARTS, help="only whole models, or only nodes")
    add("--only", default="", metavar="REGEX", help="the models whose names match")
    add("--every", type=positive(int), default=1, metavar="N", help="every Nth of those")
    add("--time-limit", type=positive(float), default=10.0, metavar="S", help="for a whole model (%(default)g)")
    add("--nodes", type=Path, metavar="FOLDER", help="replay the node files there, and record none")
    add("--max-nodes", type=positive(int), default=100, metavar="N", help="nodes per model (%(default)d)")
    add("--replay-limit", type=positive(float), default=60.0, metavar="S", help="for a model's nodes (%(default)g)")
    add("--out", type=Path, metavar="FOLDER", help="for the results (build-bench/results/ and the folder's name)")
    add("--pollard", type=Path, default=ROOT / "build" / "pollard", metavar="FILE", help="another build to measure")
    again = parser.add_mutually_exclusive_group().add_argument
    again("--rerun", action="store_true", help="run the chosen solvers again, even where they have results")
    again("--report-only", action="store_true", help="time nothing; report the results that are there")
    arguments = parser.parse_args()
    arguments.out = arguments.out or install.HOME / "results" / arguments.folder.resolve().name
    arguments.parts = [arguments.part] if arguments.part else list(PARTS)
    return arguments


def node_files(arguments: argparse.Namespace, runner: Runner, models: list[Model]) -> dict[Model, Path]:
    given = {model: (arguments.nodes or arguments.folder) / f"{model.name}.nodes" for model in models}
    files = {model: path for model, path in given.items() if path.exists()}
    if arguments.nodes and not files:
        raise BadInput(f"{arguments.nodes} has no .nodes file for any of the models")
    missing = [] if arguments.nodes else [model for model in models if model not in files]
    for model in tqdm(missing, "Recording nodes", leave=False, disable=None):
        limits = arguments.max_nodes, arguments.time_limit
        files[model] = schedule.recorded_nodes(runner, model, *limits, arguments.out / "recorded")
    return files


def plan(arguments: argparse.Namespace, runner: Runner, models: list[Model]) -> list[Task]:
    tasks = []
    if "models" in arguments.parts:
        tasks += [Task.whole(model, arguments.time_limit) for model in models]
    if "nodes" in arguments.parts:
        tasks += schedule.replay_tasks(
            node_files(arguments, runner, models), arguments.max_nodes, arguments.replay_limit
        )
    return tasks


def work(runner: Runner, store: Store, runs: list[tuple[Task, Solver]]) -> bool:
    """Return whether all runs were done."""
    try:
        with tqdm(runs, unit="run", smoothing=0, mininterval=0.1 if sys.stderr.isatty() else 30) as bar:
            for task, solver in bar:
                bar.set_postfix_str(f"{task.model.name} {solver.name}", refresh=sys.stderr.isatty())
                schedule.perform(runner, store, task, solver)
    except KeyboardInterrupt:
        print("Stopped. The same command, without --rerun, goes on from here.", file=sys.stderr)
        return False
    return True


def describe_setting(arguments: argparse.Namespace) -> list[str]:
    information = Path("/proc/cpuinfo")
    name = re.search(r"^model name\s*: (.*)", information.read_text(), re.M) if information.exists() else None
    lines = [f"One thread of {os.cpu_count()}, on {name.group(1) if name else platform.machine()}"]
    if "models" in arguments.parts:
        lines.append(f"{arguments.time_limit:g} s a model")
    if "nodes" in arguments.parts:
        lines.append(f"At most {arguments.max_nodes} nodes a model, in {arguments.replay_limit:g} s")
    return lines


def write_outputs(out: Path, report: str, results: Results, curves: convergence.Curves) -> None:
    for name in OUTPUTS:  # none may be left from a run with other settings
        (out / name).unlink(missing_ok=True)
    (out / "report.md").write_text(report, encoding="utf-8")
    if results.models:
        tables.write_rows(out / "models.csv", results.models)
        plots.model_profile(results, out / "profile-models.png")
    if results.nodes:
        tables.write_rows(out / "nodes.csv", results.nodes)
        plots.node_profiles(results, out / "profile-nodes.png")
        plots.time_per_node(results, out / "node-times.png")
    convergence.write(out / "convergence.csv", curves)
    plots.error_per_iteration(curves, out / "convergence.png")


def compare(arguments: argparse.Namespace) -> int:
    models = find_models(arguments.folder, arguments.only, arguments.every)
    chosen = [s for s in select(arguments.solvers.split(",")) if set(s.parts) & set(arguments.parts)]
    pollard = schedule.find_pollard(arguments.pollard)
    peers, notes = schedule.find_peers(chosen)
    runner = Runner(install.launcher(), install.checker(), {"pollard": pollard, **peers})
    chosen = [solver for solver in chosen if solver.program in runner.programs]

    arguments.out.mkdir(parents=True, exist_ok=True)
    store = Store(arguments.out / "runs.jsonl")
    shapes = {model.name: runner.describe(model) for model in models}
    tasks = plan(arguments, runner, models)
    runs = [] if arguments.report_only else schedule.pending(store, tasks, chosen, runner.programs, arguments.rerun)
    finished = not runs or work(runner, store, runs)

    results = gather(store, tasks, shapes, chosen)
    results.notes[:0] = notes
    report = tables.markdown(f"Benchmark on {arguments.folder.resolve().name}", describe_setting(arguments), results)
    write_outputs(arguments.out, report, results, convergence.measure(pollard.command))
    print(report)
    print(f"The report, the CSV files and the plots are in {arguments.out}", file=sys.stderr)
    return 130 if not finished else 1 if results.faults else 0


def main() -> int:
    try:
        return compare(parse_arguments())
    except (BadInput, install.Unavailable, OSError) as error:
        print(f"bench/run: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
