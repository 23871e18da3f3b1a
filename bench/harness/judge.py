"""Decides whether an answer is right: by the checked point, and by a known answer or else the other solvers'."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from .cases import Node, Reference
from .store import Json

SOLVED = ("optimal", "locally_optimal")
INFEASIBLE = ("infeasible", "locally_infeasible")
PROOFS = ("optimal", "infeasible", "cutoff")


@dataclass(frozen=True)
class Judgement:
    outcome: str  # "solved", "open" or "wrong"
    why: str = ""


RIGHT = Judgement("solved")
OPEN = Judgement("open")


def wrong(why: str) -> Judgement:
    return Judgement("wrong", why)


def right_if(condition: bool) -> Judgement:
    return RIGHT if condition else OPEN


def slack(value: float) -> float:
    """Twice the gap at which the solvers stop."""
    return 2e-4 * abs(value) + 1e-5


def point_fault(result: Json, is_pollard: bool) -> str | None:
    """Pollard is held to what it promises. The peers' tolerances are relative and wider, and they are allowed those."""
    point, objective = result["point"], result["objective"]
    if not point or point["objective"] is None or point["violation"] is None:
        return "its point cannot be evaluated"
    if point["violation"] > 1e-6 if is_pollard else point["relative_violation"] > 1e-4:
        return f"its point violates the model by {point['violation']:.2g}"
    if point["fractional"] > (0 if is_pollard else 1e-5):
        return f"its point misses integrality by {point['fractional']:.2g}"
    allowed = 1e-6 * (1 + abs(objective)) if is_pollard else slack(objective)
    if result["status"] != "unbounded" and abs(point["objective"] - objective) > allowed:
        return f"its point has the objective {point['objective']:.10g}, not {objective:.10g}"
    return None


def agreed_reference(results: Iterable[Json], sense: int) -> Reference:
    """What the answers establish together: the best point that is feasible by the strict tolerance, if there is one."""
    results = list(results)
    points = [r["point"] for r in results if r["objective"] is not None and not point_fault(r, is_pollard=False)]
    values = [sense * p["objective"] for p in points if p["violation"] <= 1e-6 and p["fractional"] <= 1e-9]
    if any(r["status"] == "unbounded" for r in results) and not any(r["bound"] is not None for r in results):
        return Reference("unbounded")
    if values:
        return Reference("agreed", sense * min(values))
    return Reference("agreed" if points else "infeasible")


def judge_against_value(result: Json, expected: str, best: float, sense: int) -> Judgement:
    status, objective, bound = result["status"], result["objective"], result["bound"]
    if status == "infeasible" or (status == "unbounded" and expected == "optimal"):
        return wrong(f"{status}, but {best:.10g} is known")
    if bound is not None and sense * (bound - best) > slack(best):
        return wrong(f"its bound {bound:.10g} cuts off {best:.10g}")
    excess = math.inf if objective is None else sense * (objective - best)
    if status == "optimal" and excess > slack(best):
        return wrong(f"optimal at {objective:.10g}, but {best:.10g} is known")
    if expected == "local":
        return right_if(status in SOLVED)
    if expected == "best-known":
        return right_if(excess <= 0.01 * abs(best) + 1e-5)
    if expected == "optimal" and -excess > 10 * slack(best):
        return wrong(f"{objective:.10g} is better than the optimum {best:.10g}")
    return right_if(status in SOLVED and excess <= slack(best))


def judge_model(result: Json, reference: Reference, sense: int, is_pollard: bool) -> Judgement:
    status = result["status"]
    if result["error"]:
        return Judgement("wrong" if is_pollard else "open", result["error"])
    if result["objective"] is not None:
        if fault := point_fault(result, is_pollard):
            return wrong(fault)
    elif status in SOLVED:
        return wrong(f"{status} without a point")
    if reference.expected == "infeasible":
        return right_if(status in INFEASIBLE)  # a point that passed the check is feasible within the tolerance
    if reference.expected == "unbounded":
        return wrong(f"{status}, but it is unbounded") if status in PROOFS else right_if(status == "unbounded")
    if reference.objective is None:
        if status == "infeasible" and reference.expected != "agreed":
            return wrong("infeasible, but it is known to have a point")
        return right_if(status in SOLVED)
    return judge_against_value(result, reference.expected, reference.objective, sense)


@dataclass(frozen=True)
class Key:
    """A node's relaxation: its optimum as a minimisation, or infinity if it is infeasible."""

    value: float
    source: str  # "file", "peers" or, unchecked, "pollard"


def margin(value: float) -> float:
    return 2e-4 * max(1, abs(value))


def same_value(a: float, b: float) -> bool:
    return a == b or (math.isfinite(b) and abs(a - b) <= margin(b))


def value_of(answer: Json, sense: int) -> float | None:
    if answer["verdict"] in SOLVED and answer["objective"] is not None:
        return float(sense * answer["objective"])
    return math.inf if answer["verdict"] in INFEASIBLE else None


def find_key(node: Node, sense: int, peers: list[Json], pollard: Json | None) -> Key | None:
    """The file's key; else what most peer runs found; else, if no peer decided the node, Pollard's own answer."""
    if node.verdict != "unknown":
        return Key(math.inf if node.verdict == "infeasible" else sense * node.objective, "file")
    values = [value for answer in peers if (value := value_of(answer, sense)) is not None]
    for value in values:
        if 2 * sum(same_value(other, value) for other in values) > len(values):
            return Key(value, "peers")
    if values or not pollard:
        return None
    own = sense * node.cutoff if pollard["verdict"] == "cutoff" else value_of(pollard, sense)
    return None if own is None else Key(own, "pollard")


def class_of(node: Node, key: Key, sense: int) -> str:
    return "infeasible" if key.value == math.inf else "cutoff" if key.value >= sense * node.cutoff else "open"


def judge_node(answer: Json | None, node: Node, key: Key, sense: int) -> str:
    """Local verdicts may differ on a nonconvex model, so they are wrong only against the file's key."""
    if not answer or answer["verdict"] not in (*SOLVED, *INFEASIBLE, "cutoff"):
        return "open"
    if answer["verdict"] == "cutoff":
        cutoff = sense * node.cutoff
        right = cutoff < math.inf and (key.value >= cutoff or same_value(cutoff, key.value))
    else:
        value = value_of(answer, sense)
        right = value is not None and same_value(value, key.value)
    if right:
        return "solved"
    return "wrong" if key.source == "file" or (key.source == "peers" and answer["verdict"] in PROOFS) else "open"
