"""The raw results, appended to a file as they come, so that a stopped benchmark can go on."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from .cases import BadInput

FORMAT = 1

Json = dict[str, Any]


@dataclass(frozen=True)
class Run:
    part: str  # "models" or "nodes"
    model: str
    solver: str
    conditions: str  # digests of the input, and the limits: results are comparable only if these agree
    version: str  # of the solver
    result: Json


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs: dict[tuple[str, str, str, str], Run] = {}
        if path.exists():
            self._load()

    def find(self, part: str, model: str, solver: str, conditions: str) -> Run | None:
        return self.runs.get((part, model, solver, conditions))

    def add(self, run: Run) -> None:
        with self.path.open("a") as file:
            file.write(json.dumps({"format": FORMAT, **asdict(run)}) + "\n")
        self._keep(run)

    def _keep(self, run: Run) -> None:
        self.runs[run.part, run.model, run.solver, run.conditions] = run

    def _load(self) -> None:
        *lines, unfinished = self.path.read_bytes().split(b"\n")
        for number, line in enumerate(lines, 1):
            try:
                fields = json.loads(line)
                if fields.pop("format") != FORMAT:
                    raise ValueError
                self._keep(Run(**fields))
            except (ValueError, TypeError, KeyError, AttributeError):
                raise BadInput(f"{self.path}:{number}: not a result in format {FORMAT}") from None
        if unfinished:  # the machine stopped during a write
            with self.path.open("r+b") as file:
                file.truncate(self.path.stat().st_size - len(unfinished))
