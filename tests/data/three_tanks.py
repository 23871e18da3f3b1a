"""Writes three_tanks.nl: a convex MINLP that needs a few nodes, for tests that solve a model hundreds of times."""

from pathlib import Path

import pyomo.environ as pyo

m = pyo.ConcreteModel("three_tanks")
tanks = range(3)
m.volume = pyo.Var(tanks, bounds=(0, 8))
m.built = pyo.Var(tanks, domain=pyo.Binary)
m.pumps = pyo.Var(domain=pyo.Integers, bounds=(1, 5))
m.cost = pyo.Objective(expr=sum((5 + k) * m.built[k] + m.volume[k] ** 2 / (2 + k) for k in tanks) + 3 * m.pumps)
m.demand = pyo.Constraint(expr=sum(m.volume.values()) >= 9)
m.exists = pyo.Constraint(tanks, rule=lambda m, k: m.volume[k] <= 8 * m.built[k])
m.pressure = pyo.Constraint(expr=sum(pyo.exp(m.volume[k] / 4) for k in tanks) <= 3 * m.pumps)
m.write(str(Path(__file__).with_suffix(".nl")))
