"""What is measured: a folder's models, their known answers and their node files."""

import csv
import hashlib
import math
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXPECTATIONS = ("optimal", "best-known", "local", "infeasible", "unbounded")


class BadInput(Exception):
    """The user can mend this; the message says what and where."""


@dataclass(frozen=True)
class Reference:
    expected: str
    objective: float | None = None


@dataclass(frozen=True)
class Model:
    path: Path
    family: str
    reference: Reference | None = None

    @property
    def name(self) -> str:
        return self.path.stem


@dataclass(frozen=True)
class Node:
    id: int
    parent: int
    variable: int
    lower: float
    upper: float
    cutoff: float
    verdict: str
    objective: float


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def family_of(name: str) -> str:
    """The leading letters: clay0203m and clay0305hfsg are both clay."""
    letters = re.match("[A-Za-z]+", name)
    return letters.group() if letters else name


def read_references(path: Path) -> dict[str, tuple[Reference, str | None]]:
    """Map each name in the table to its known answer and, if the table gives one, its family."""
    references = {}
    with path.open(errors="replace") as file:
        table = csv.DictReader(file, delimiter="\t", restval="")
        if not {"name", "expected", "objective"} <= set(table.fieldnames or ()):
            raise BadInput(f"{path}:1: the columns name, expected and objective are needed")
        for row in table:
            where = f"{path}:{table.line_num}"
            if row["expected"] not in EXPECTATIONS:
                raise BadInput(f"{where}: expected is '{row['expected']}', not one of {', '.join(EXPECTATIONS)}")
            try:
                objective = float(row["objective"]) if row["objective"] else None
            except ValueError:
                raise BadInput(f"{where}: the objective '{row['objective']}' is not a number") from None
            references[row["name"]] = Reference(row["expected"], objective), row.get("family")
    return references


def find_models(folder: Path, only: str = "", every: int = 1) -> list[Model]:
    if not folder.is_dir():
        raise BadInput(f"{folder} is not a folder")
    try:
        paths = [path for path in sorted(folder.glob("*.nl")) if re.search(only, path.stem)][::every]
    except re.error as error:
        raise BadInput(f"'{only}' is not a regular expression: {error}") from None
    if not paths:
        raise BadInput(f"{folder} has no .nl file" + (f" whose name matches '{only}'" if only else ""))
    table = folder / "reference.tsv"
    references = read_references(table) if table.exists() else {}
    models = []
    for path in paths:
        reference, family = references.get(path.stem, (None, None))
        models.append(Model(path.resolve(), family or family_of(path.stem), reference))
    return models


def parse_node(line: str) -> Node:
    words = line.split()
    if len(words) != 8:
        raise ValueError(f"8 columns are needed, not {len(words)}")
    if words[6] not in ("optimal", "infeasible", "unknown"):
        raise ValueError(f"'{words[6]}' is not a verdict")
    node_id, parent, variable = map(int, words[:3])
    lower, upper, cutoff, objective = map(float, (*words[3:6], words[7]))
    if any(map(math.isnan, (lower, upper, cutoff, objective))):
        raise ValueError("nan is not a value")
    return Node(node_id, parent, variable, lower, upper, cutoff, words[6], objective)


def read_nodes(path: Path, most: int) -> list[Node]:
    """The first nodes of a file. Parents come before their children, so these form a tree."""
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    if not lines or lines[0].split() != ["#", "nodes", "1"]:
        raise BadInput(f"{path}:1: the first line must be '# nodes 1', in UTF-8")
    nodes: dict[int, Node] = {}
    for number, line in enumerate(lines, 1):
        if len(nodes) == most:
            break
        if line.startswith("#") or not line.strip():
            continue
        try:
            node = parse_node(line)
            if node.id < 0 or node.id in nodes:
                raise ValueError(f"the id {node.id} is negative or used twice")
            if node.parent != -1 and node.parent not in nodes:
                raise ValueError(f"the parent {node.parent} is on no earlier line")
        except ValueError as error:
            raise BadInput(f"{path}:{number}: {error}") from None
        nodes[node.id] = node
    return list(nodes.values())


def without_answers(nodes: list[Node]) -> str:
    """The node file that the solvers get."""
    lines = (f"{n.id} {n.parent} {n.variable} {n.lower!r} {n.upper!r} {n.cutoff!r} unknown 0\n" for n in nodes)
    return "# nodes 1\n" + "".join(lines)
