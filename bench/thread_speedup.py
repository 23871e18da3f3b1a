"""Measure the speed-up of several threads over one, on the models of a folder that take one thread long enough."""

import argparse
import json
import math
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[1]
SHORTEST_SECONDS = 1
OBJECTIVE_TOLERANCE = 2e-4  # twice the default gap


@dataclass
class Outcome:
    seconds: float
    nodes: int
    objective: float | None
    ended: bool


def solve(pollard: Path, model: Path, threads: int, time_limit: float) -> Outcome:
    command = [pollard, "solve", model, "--json", "--quiet", "--threads", threads, "--time-limit", time_limit]
    started = time.monotonic()
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, check=True, timeout=time_limit + 60)
    answer = json.loads(done.stdout)
    return Outcome(time.monotonic() - started, answer["nodes"], answer["objective"], answer["status"] != "limit")


def agree(one: Outcome, many: Outcome) -> bool:
    if one.objective is None or many.objective is None:
        return one.objective == many.objective
    return math.isclose(one.objective, many.objective, rel_tol=OBJECTIVE_TOLERANCE, abs_tol=1e-5)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--longest", type=float, default=60, help="the time limit of each run in seconds (60)")
    parser.add_argument("--pollard", type=Path, default=ROOT / "build" / "pollard")
    arguments = parser.parse_args()

    speedups, remarks = [], []
    print(f"{'model':24}{'one thread':>12}{'threads':>10}{'speed-up':>10}{'node ratio':>12}")
    for model in sorted(arguments.folder.glob("*.nl")):
        one = solve(arguments.pollard, model, 1, arguments.longest)
        if not one.ended or one.seconds < SHORTEST_SECONDS:
            continue
        many = solve(arguments.pollard, model, arguments.threads, arguments.longest)
        speedups.append(one.seconds / many.seconds)
        remark = "  time limit" if not many.ended else "" if agree(one, many) else "  the objectives differ"
        remarks.append(remark)
        figures = f"{one.seconds:12.2f}{many.seconds:10.2f}{speedups[-1]:10.2f}{many.nodes / max(one.nodes, 1):12.2f}"
        print(f"{model.stem:24}{figures}{remark}", flush=True)
    if not speedups:
        sys.exit(f"No model takes one thread between {SHORTEST_SECONDS} and {arguments.longest:g} s.")
    print(f"Geometric mean speed-up on {len(speedups)} models: {geometric_mean(speedups):.2f}")
    return int(any(remarks))


if __name__ == "__main__":
    sys.exit(main())
