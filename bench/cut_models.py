#!/usr/bin/env python3
"""Write seeded convex models with weak relaxations, one for each kind of structure that the cuts look for."""

import argparse
import math
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from random import Random
from typing import Any

import pyomo.environ as pyo


def lot_sizing(model: Any, random: Random) -> Any:
    """Four items share a plant whose cost is quadratic in each period's output."""
    items, periods = range(4), range(12)
    model.made = pyo.Var(items, periods, bounds=(0, None))
    model.stock = pyo.Var(items, periods, bounds=(0, None))
    model.runs = pyo.Var(items, periods, domain=pyo.Binary)
    cost = sum(0.002 * sum(model.made[i, t] for i in items) ** 2 for t in periods)
    for i in items:
        demand = [random.randint(20, 100) for _ in periods]
        setup = random.randint(200, 500)
        for t in periods:
            earlier = model.stock[i, t - 1] if t else 0
            model.rows.add(earlier + model.made[i, t] == demand[t] + model.stock[i, t])
            model.rows.add(model.made[i, t] <= sum(demand[t:]) * model.runs[i, t])
            cost += setup * model.runs[i, t] + model.stock[i, t]
    return cost


def switched_units(model: Any, random: Random) -> Any:
    """Forty units with fixed costs meet a demand, and a row of its own holds each one's quadratic cost."""
    units = range(40)
    model.output = pyo.Var(units, bounds=(0, None))
    model.fuel = pyo.Var(units, bounds=(0, None))
    model.on = pyo.Var(units, domain=pyo.Binary)
    for i in units:
        model.rows.add(model.output[i] <= 10 * model.on[i])
        model.rows.add(random.uniform(1, 2) * model.output[i] ** 2 <= model.fuel[i])
    model.rows.add(sum(model.output.values()) >= 40)
    return sum(model.fuel[i] + random.uniform(8, 12) * model.on[i] for i in units)


def location(model: Any, random: Random) -> Any:
    """Twenty congested sites serve thirty clients, with one big-M row a site."""
    sites, clients = range(20), range(30)
    model.share = pyo.Var(sites, clients, bounds=(0, 1))
    model.open = pyo.Var(sites, domain=pyo.Binary)
    for j in clients:
        model.rows.add(sum(model.share[i, j] for i in sites) == 1)
    cost = sum(random.uniform(1, 10) * share for share in model.share.values())
    for i in sites:
        served = sum(model.share[i, j] for j in clients)
        model.rows.add(served <= len(clients) * model.open[i])
        cost += random.uniform(8, 12) * model.open[i] + 0.05 * served**2
    return cost


def selection_cost(model: Any, random: Random, most_profit: float) -> Any:
    model.risk = pyo.Var()
    model.rows.add(model.risk == sum(random.random() * chosen for chosen in model.chosen.values()))
    return 0.01 * model.risk**2 - sum(random.uniform(1, most_profit) * chosen for chosen in model.chosen.values())


def stable_set(model: Any, random: Random) -> Any:
    """Of seventy points in a square, no two chosen ones are close."""
    points = [(random.random(), random.random()) for _ in range(70)]
    model.chosen = pyo.Var(range(len(points)), domain=pyo.Binary)
    for i, j in combinations(range(len(points)), 2):
        if math.dist(points[i], points[j]) < 0.245:
            model.rows.add(model.chosen[i] + model.chosen[j] <= 1)
    return selection_cost(model, random, 1.3)


def knapsacks(model: Any, random: Random) -> Any:
    """Sixty items, and 25 knapsack rows of seven."""
    model.chosen = pyo.Var(range(60), domain=pyo.Binary)
    for _ in range(25):
        weights = {j: random.randint(10, 40) for j in random.sample(range(60), 7)}
        model.rows.add(sum(weight * model.chosen[j] for j, weight in weights.items()) <= sum(weights.values()) // 2)
    return selection_cost(model, random, 2)


def matching(model: Any, random: Random) -> Any:
    """The shortest perfect matching of 150 points, each to one of its six nearest."""
    points = [(random.random(), random.random()) for _ in range(150)]
    length = {}
    for i, point in enumerate(points):
        for distance, j in sorted((math.dist(point, other), j) for j, other in enumerate(points))[1:7]:
            length[min(i, j), max(i, j)] = distance
    model.chosen = pyo.Var(sorted(length), domain=pyo.Binary)
    for i in range(len(points)):
        model.rows.add(sum(model.chosen[edge] for edge in length if i in edge) == 1)
    return sum(length[edge] * model.chosen[edge] for edge in length)


FAMILIES: list[Callable[[Any, Random], Any]] = [lot_sizing, switched_units, location, stable_set, knapsacks, matching]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for family in FAMILIES:
        model = pyo.ConcreteModel()
        model.rows = pyo.ConstraintList()
        model.cost = pyo.Objective(expr=family(model, Random(arguments.seed)))
        model.write(str(arguments.folder / f"{family.__name__}.nl"))


if __name__ == "__main__":
    main()
