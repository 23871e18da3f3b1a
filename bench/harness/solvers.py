"""The solvers and their settings, and the command line of each."""

from dataclasses import dataclass
from pathlib import Path

from .cases import BadInput
from .process import Command

GAP = 1e-4
PARTS = ("models", "nodes")


@dataclass(frozen=True)
class Solver:
    program: str
    setting: str = ""  # a peer's warm start, or what Pollard goes without
    parts: tuple[str, ...] = PARTS
    options: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.program}:{self.setting}" if self.setting else self.program

    @property
    def is_pollard(self) -> bool:
        return self.program == "pollard"

    @property
    def is_ablation(self) -> bool:
        return self.is_pollard and bool(self.setting)

    @property
    def column(self) -> str:
        """Its name in the report, where a peer's warm starts appear as one: the best."""
        return self.name if self.is_pollard else self.program

    def solve_arguments(self, model: Path, seconds: float, sol: Path) -> Command:
        if self.is_pollard:
            limits: Command = ["--time-limit", seconds, "--gap", GAP, "--threads", 1]
            return ["solve", model, "--json", "--quiet", "--sol", sol, *limits, *self.options]
        return [model, seconds, GAP, sol]

    def replay_arguments(self, model: Path, nodes: Path, seconds_per_node: float) -> Command:
        if self.is_pollard:
            return ["replay", model, nodes, "--json", "--quiet", *self.options]
        return [model, nodes, self.setting, seconds_per_node]


POLLARD = Solver("pollard")
NO_SHORTCUTS = ("--early-stop=off", "--propagate=off")
SOLVERS = (
    POLLARD,
    Solver("bonmin", parts=("models",)),
    Solver("scip", parts=("models",)),
    *(Solver("ipopt", start, ("nodes",)) for start in ("point", "duals", "close")),
    *(Solver("uno", start, ("nodes",)) for start in ("point", "duals", "wide")),
    Solver("pollard", "no-warm-start", options=("--warm-start=off",)),
    Solver("pollard", "no-step-f", options=("--step-f=off",)),
    Solver("pollard", "no-early-stop", options=("--early-stop=off",)),
    Solver("pollard", "no-propagation", options=("--propagate=off",)),
    Solver("pollard", "no-conflicts", ("models",), ("--conflicts=off",)),
    Solver("pollard", "no-cuts", ("models",), ("--cuts=off",)),
    Solver("pollard", "qp-steering", options=("--steering=qp",)),
    # Early stop and propagation end most infeasible nodes before step f or the steering can matter.
    Solver("pollard", "no-shortcuts", ("nodes",), NO_SHORTCUTS),
    Solver("pollard", "no-shortcuts-no-step-f", ("nodes",), (*NO_SHORTCUTS, "--step-f=off")),
    Solver("pollard", "no-shortcuts-qp-steering", ("nodes",), (*NO_SHORTCUTS, "--steering=qp")),
)


def select(words: list[str]) -> list[Solver]:
    """The solvers that the words name: one setting, all of a peer's settings, or `ablation`. Pollard is always one."""
    chosen = {POLLARD}
    for word in words:
        named = {s for s in SOLVERS if word in (s.name, s.column) or (word == "ablation" and s.is_ablation)}
        if not named:
            raise BadInput(f"'{word}' is not ablation, ipopt, uno or one of {', '.join(s.name for s in SOLVERS)}")
        chosen |= named
    return [solver for solver in SOLVERS if solver in chosen]
