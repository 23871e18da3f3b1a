"""The error per iteration on infeasible models, with and without step f (Byrd, Curtis and Nocedal's examples)."""

from pathlib import Path

from .cases import ROOT
from .process import Command, run
from .tables import write_csv

MODELS = ("unique", "isolated", "robot_infeasible")

Errors = dict[int, float]
Curves = dict[tuple[str, str], Errors]  # by model and the value of step_f


def errors_in(log: str) -> Errors:
    """The column E(0) of the iteration log: the optimality error of the feasibility problem, where it was computed."""
    heading: list[str] = []
    errors = {}
    for words in map(str.split, log.splitlines()):
        if "E(0)" in words:
            heading = words
        elif heading and len(words) == len(heading) and words[0].isdigit():
            error = words[heading.index("E(0)")]
            if error != "-":
                errors[int(words[0])] = float(error)
    return errors


def measure(pollard: Command) -> Curves:
    curves = {}
    for name in MODELS:
        for step_f in ("on", "off"):
            options = ["--preset=paper", f"--step-f={step_f}", "--log-level=2", "--json"]
            curves[name, step_f] = errors_in(
                run([*pollard, "solve", ROOT / "instances" / f"{name}.nl", *options]).stderr
            )
    return curves


def write(path: Path, curves: Curves) -> None:
    rows = ((*curve, *point) for curve, errors in curves.items() for point in errors.items())
    write_csv(path, ["model", "step_f", "iteration", "error"], rows)
