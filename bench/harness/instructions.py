"""Count the instructions that Pollard executes, with Callgrind, and compare them with an earlier count."""

import argparse
import json
import re
import sys
import tempfile
from pathlib import Path

from .cases import ROOT, BadInput, find_models
from .process import Command, complaint, run
from .scores import mean_ratio
from .tables import Cell, table

FORMAT = 1

Counts = dict[str, int]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/count-instructions", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, default=ROOT / "instances", help="the models; instances/ by default")
    add("--only", default="", metavar="REGEX", help="the models whose names match")
    add("--nodes", type=Path, metavar="FOLDER", help="where the node files are, if not beside the models")
    add("--node-limit", type=int, default=200, metavar="N", help="ends each search (%(default)d)")
    add("--save", type=Path, metavar="FILE", help="write the counts")
    add("--against", type=Path, metavar="FILE", help="compare with saved counts, and fail on a slowdown")
    add("--tolerance", type=float, default=2, metavar="PERCENT", help="the growth that passes (%(default)g)")
    add("--profiles", type=Path, metavar="FOLDER", help="keep Callgrind's files there")
    add("--pollard", type=Path, default=ROOT / "build" / "pollard", metavar="FILE", help="another build to measure")
    return parser.parse_args()


def workloads(arguments: argparse.Namespace) -> dict[str, Command]:
    """A node limit, not a time limit, keeps the work the same on every run."""
    nodes = arguments.nodes or arguments.folder
    commands: dict[str, Command] = {}
    for model in find_models(arguments.folder, arguments.only):
        commands[f"solve {model.name}"] = ["solve", model.path, "--node-limit", arguments.node_limit]
        if (path := nodes / f"{model.name}.nodes").exists():
            commands[f"replay {model.name}"] = ["replay", model.path, path]
    return commands


def count(pollard: Path, arguments: Command, profile: Path) -> int:
    """Only main() is counted: on a small model the dynamic loader would outweigh the solver."""
    callgrind = ["valgrind", "--quiet", "--tool=callgrind", "--toggle-collect=main", f"--callgrind-out-file={profile}"]
    done = run([*callgrind, pollard.resolve(), *arguments, "--quiet"])
    if done.returncode != 0:
        raise BadInput(f"{pollard} {arguments[0]} {arguments[1]} failed: {complaint(done)}")
    total = re.search(r"^(?:summary|totals): ([1-9]\d*)", profile.read_text(errors="replace"), re.M)
    if not total:
        raise BadInput(f"Callgrind counted nothing in {pollard}; is it stripped of its symbols?")
    return int(total.group(1))


def save(path: Path, counts: Counts) -> None:
    path.write_text(json.dumps({"format": FORMAT, "instructions": counts}, indent=1) + "\n")


def load(path: Path) -> Counts:
    try:
        saved = json.loads(path.read_text())
        if saved["format"] == FORMAT and all(value > 0 for value in saved["instructions"].values()):
            return dict(saved["instructions"])
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise BadInput(f"{path} holds no counts in format {FORMAT}")


def slower(counts: Counts, before: Counts, percent: float) -> list[str]:
    return [name for name in counts if name in before and counts[name] > before[name] * (1 + percent / 100)]


def comparison(counts: Counts, before: Counts) -> str:
    def change(ratio: float | None) -> str | None:
        return None if ratio is None else f"{ratio - 1:+.1%}"

    rows: list[list[Cell]] = [
        [name, value, before.get(name), change(value / before[name] if name in before else None)]
        for name, value in counts.items()
    ]
    rows.append(["geometric mean", None, None, change(mean_ratio(counts, before))])
    return table(["run", "instructions", "before", "change"], rows)


def measure(arguments: argparse.Namespace) -> int:
    commands = workloads(arguments)
    before = load(arguments.against) if arguments.against else {}
    if arguments.against and not before.keys() & commands.keys():
        raise BadInput(f"{arguments.against} has no count for any of these models")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.profiles or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        counts = {
            name: count(arguments.pollard, command, folder / f"callgrind.out.{name.replace(' ', '.')}")
            for name, command in commands.items()
        }
    print(comparison(counts, before) if before else table(["run", "instructions"], counts.items()))
    if arguments.save:
        save(arguments.save, counts)
    if names := slower(counts, before, arguments.tolerance):
        print(f"More than {arguments.tolerance:g}% slower: {', '.join(names)}", file=sys.stderr)
    return 1 if names else 0


def main() -> int:
    try:
        return measure(parse_arguments())
    except (BadInput, OSError) as error:
        print(f"bench/count-instructions: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
