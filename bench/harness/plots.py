"""The results as pictures."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from .convergence import MODELS, Curves
from .results import Results
from .scores import CLASSES, best_starts, geometric_mean, node_times, profile, solved_seconds

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = {"pollard": "#0072B2", "bonmin": "#E69F00", "scip": "#009E73", "ipopt": "#D55E00", "uno": "#CC79A7"}
NAMES = {"pollard": "Pollard", "bonmin": "Bonmin", "scip": "SCIP", "ipopt": "Ipopt", "uno": "Uno"}


def panels(count: int, width: float = 3.6) -> tuple[Any, list[Any]]:
    figure = Figure(figsize=(width * count, 3.6), dpi=130, layout="constrained")
    row = list(figure.subplots(1, count, sharey=True, squeeze=False)[0])
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    return figure, row


def plain_numbers(axis: Any) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())


def draw_profile(axes: Any, times: dict[str, dict[str, float]], models: int) -> None:
    """Dolan and Moré's performance profile."""
    curves = profile(times)
    end = max([10, *(1.5 * ratio for ratios in curves.values() for ratio in ratios)])
    for solver, ratios in curves.items():
        shares = [100 * count / models for count in range(len(ratios) + 1)]
        style = {"where": "post", "color": COLOURS[solver], "label": NAMES[solver], "linewidth": 2}
        axes.step([1, *ratios, end], [*shares, shares[-1]], **style)
    axes.set(xscale="log", xlim=(1, end), ylim=(0, 102), xlabel="time over the fastest solver's")
    plain_numbers(axes.xaxis)


def model_profile(results: Results, path: Path) -> None:
    figure, (axes,) = panels(1, width=6.4)
    count = len({row.model for row in results.models})
    draw_profile(axes, {solver: solved_seconds(results.models, solver) for solver in results.columns("models")}, count)
    axes.set(title=f"Whole models ({count})", ylabel="% of the models solved")
    axes.legend(loc="lower right")
    figure.savefig(path)


def classes_in(results: Results) -> list[str]:
    return [name for name in CLASSES if any(row.node_class == name for row in results.nodes)]


def node_profiles(results: Results, path: Path) -> None:
    classes = classes_in(results)
    figure, row = panels(len(classes))
    for axes, name in zip(row, classes, strict=True):
        count = len({r.model for r in results.nodes if r.node_class == name})
        draw_profile(
            axes, {column: node_times(results.nodes, name, column) for column in results.columns("nodes")}, count
        )
        axes.set_title(f"{name} nodes")
    row[0].set_ylabel("% of the models")
    row[-1].legend(loc="lower right")
    figure.savefig(path)


def time_per_node(results: Results, path: Path) -> None:
    rows, classes, columns = best_starts(results.nodes), classes_in(results), results.columns("nodes")
    figure, row = panels(len(classes))
    for axes, name in zip(row, classes, strict=True):
        for place, column in enumerate(columns):
            times = [time for _, time in sorted(node_times(rows, name, column).items())]
            if mean := geometric_mean(times):
                spread = [place + 0.4 * ((index + 0.5) / len(times) - 0.5) for index in range(len(times))]
                axes.scatter(spread, times, s=14, alpha=0.7, color=COLOURS[column])
                axes.hlines(mean, place - 0.25, place + 0.25, color="black")
                axes.annotate(f" {float(f'{mean:.2g}'):,g}", (place + 0.25, mean), va="center", fontsize=9)
        axes.set_xticks(range(len(columns)), [NAMES[column] for column in columns])
        axes.set(title=f"{name} nodes", yscale="log", xlim=(-0.5, len(columns) - 0.2))
        plain_numbers(axes.yaxis)
    row[0].set_ylabel("µs to decide a node")
    figure.supxlabel("A dot is one model's mean; a bar is their geometric mean.", fontsize=9)
    figure.savefig(path)


def error_per_iteration(curves: Curves, path: Path) -> None:
    figure, row = panels(len(MODELS))
    for axes, model in zip(row, MODELS, strict=True):
        for step_f, label, colour in (("on", "with step f", "#0072B2"), ("off", "without", "#999999")):
            errors = curves[model, step_f]
            axes.semilogy(list(errors), list(errors.values()), marker="o", markersize=4, color=colour, label=label)
        axes.set(title=model, xlabel="iteration")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    row[0].set_ylabel("error E(0) of the feasibility problem")
    row[0].legend(loc="lower left")
    figure.savefig(path)
