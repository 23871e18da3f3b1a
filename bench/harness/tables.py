"""The results as CSV and as Markdown."""

import csv
import dataclasses
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from .results import Results
from .scores import (
    CLASSES,
    ModelRow,
    NodeRow,
    best_starts,
    geometric_mean,
    mean_ratio,
    median,
    node_times,
    shifted_mean,
    solved_seconds,
)

Cell = str | float | None

CSV_FORMAT = 1
SMALL = 10  # variables: on such a model the start-up is most of the time
RATIOS = "A ratio is the row's time over Pollard's with its defaults, so above 1 Pollard is faster."


def write_csv(path: Path, heading: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["format", *heading])
        writer.writerows([CSV_FORMAT, *row] for row in rows)


def write_rows(path: Path, rows: Sequence[ModelRow] | Sequence[NodeRow]) -> None:
    write_csv(path, [field.name for field in dataclasses.fields(rows[0])], map(dataclasses.astuple, rows))


def show(cell: Cell) -> str:
    """Counts in full, measurements to three digits."""
    if cell is None:
        return "-"
    if isinstance(cell, str):
        return cell
    if isinstance(cell, int) or cell == 0:
        return f"{cell:,.0f}"
    rounded = float(f"{cell:.3g}")
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def table(heading: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    lines = [list(heading), *([show(cell) for cell in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def mean_seconds(rows: list[ModelRow], solver: str) -> float:
    return shifted_mean(row.charged_seconds for row in rows if row.solver == solver)


def model_summary(rows: list[ModelRow], solvers: list[str]) -> str:
    def line(solver: str) -> list[Cell]:
        own = [row for row in rows if row.solver == solver]
        solved = solved_seconds(rows, solver)
        small = [row for row in own if row.variables <= SMALL]
        return [
            solver,
            f"{len(solved)} of {len(own)}",
            sum(row.outcome == "wrong" for row in own),
            mean_seconds(rows, solver),
            mean_seconds(rows, solver) / mean_seconds(rows, "pollard"),
            mean_ratio(solved, solved_seconds(rows, "pollard")),
            mean_ratio(solved_seconds(small, solver), solved_seconds(rows, "pollard")),
            median(row.megabytes for row in own),
        ]

    ratios = ["ratio", "where both solve", f"those of up to {SMALL} variables"]
    heading = ["solver", "solved", "wrong", "mean s", *ratios, "median peak MB"]
    return table(heading, map(line, solvers))


def model_families(rows: list[ModelRow], solvers: list[str]) -> str:
    def line(family: str) -> list[Cell]:
        own = [row for row in rows if row.family == family]
        solved = {solver: len(solved_seconds(own, solver)) for solver in solvers}
        cells: list[Cell] = [family, len({row.model for row in own})]
        for solver in solvers:
            cells += [solved[solver], mean_seconds(own, solver)]
        return [*cells, min(solvers, key=lambda s: mean_seconds(own, s)) if any(solved.values()) else None]

    heading = ["family", "models", *(f"{s} {what}" for s in solvers for what in ("solved", "s")), "fastest"]
    return table(heading, map(line, sorted({row.family for row in rows})))


def node_summary(rows: list[NodeRow], columns: list[str]) -> str:
    lines: list[list[Cell]] = []
    for node_class in CLASSES:
        ours = node_times(rows, node_class, "pollard")
        for column in columns:
            if own := [row for row in rows if row.node_class == node_class and row.column == column]:
                times = node_times(rows, node_class, column)
                counts = [sum(r.nodes for r in own), sum(r.nodes - r.right - r.wrong for r in own)]
                work = [geometric_mean(times.values()), median(row.iterations for row in own), mean_ratio(times, ours)]
                lines.append([node_class, column, *counts, sum(row.wrong for row in own), *work])
        if len(columns) > 2 and (times := node_times(rows, node_class, *columns[1:])):
            work = [geometric_mean(times.values()), None, mean_ratio(times, ours)]
            lines.append([node_class, "fastest peer", None, None, None, *work])
    return table(["class", "solver", "nodes", "undecided", "wrong", "µs", "iterations", "ratio"], lines)


def node_families(rows: list[NodeRow], peers: list[str]) -> str:
    def line(family: str) -> list[Cell]:
        own = [row for row in rows if row.family == family]
        cells: list[Cell] = [family, len({row.model for row in own})]
        for node_class in CLASSES:
            ours = node_times(own, node_class, "pollard")
            cells += [geometric_mean(ours.values())]
            cells += [mean_ratio(node_times(own, node_class, peer), ours) for peer in peers]
        return cells

    heading = ["family", "models", *(cell for name in CLASSES for cell in (f"{name} µs", *peers))]
    return table(heading, map(line, sorted({row.family for row in rows})))


def node_ablation(rows: list[NodeRow], columns: list[str]) -> str:
    def line(column: str) -> list[Cell]:
        own = [row for row in rows if row.column == column]
        cells: list[Cell] = [column, sum(r.nodes - r.right - r.wrong for r in own), sum(r.wrong for r in own)]
        for node_class in CLASSES:
            cells += [mean_ratio(node_times(own, node_class, column), node_times(rows, node_class, "pollard"))]
            cells += [median(row.iterations for row in own if row.node_class == node_class)]
        return cells

    heading = ["solver", "undecided", "wrong", *(cell for name in CLASSES for cell in (f"{name} ratio", "iterations"))]
    return table(heading, map(line, columns))


def model_sections(results: Results) -> list[str]:
    solvers = results.columns("models")
    return [
        "## Whole models",
        "Whole-process times. The mean is geometric, shifted by 0.1 s; an unsolved model counts as the limit.",
        model_summary(results.models, solvers),
        model_families(results.models, solvers),
    ]


def node_sections(results: Results) -> list[str]:
    rows, columns = best_starts(results.nodes), results.columns("nodes")
    method = "Each model gives its mean per node. Times are geometric means of those, and iterations their median."
    if unchecked := sum(row.unchecked for row in rows if row.column == "pollard"):
        method += f" Neither a key nor a peer checked {unchecked} nodes: their class is Pollard's own verdict."
    families = "By family: Pollard's time, and each peer's ratio."
    return ["## Nodes", method, node_summary(rows, columns), families, node_families(rows, columns[1:])]


def ablation_sections(results: Results) -> list[str]:
    sections = []
    if len(solvers := results.columns("models", ablation=True)) > 1:
        sections += ["## What each idea is worth on whole models", model_summary(results.models, solvers)]
    if len(columns := results.columns("nodes", ablation=True)) > 1 and results.nodes:
        shortcuts = "The shortcuts are early stop and propagation."
        sections += ["## What each idea is worth on nodes", shortcuts, node_ablation(results.nodes, columns)]
    return sections


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def markdown(title: str, setting: list[str], results: Results) -> str:
    sections = [f"# {title}", bullets([*setting, *sorted(results.versions)]), RATIOS]
    if results.models:
        sections += model_sections(results)
    if results.nodes:
        sections += node_sections(results)
    sections += ablation_sections(results)
    if results.notes:
        sections += ["## Notes", bullets(results.notes)]
    if results.faults:
        sections += ["## Pollard's wrong answers", bullets(results.faults)]
    return "\n\n".join(sections) + "\n"
