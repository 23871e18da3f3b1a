"""Open clinics, and assign each district to one, at the least cost of rent, travel and waiting.

A clinic is a queue: with arrivals a and capacity c, a / (c - a) patients are in it on average. The data are drawn from
a seeded generator.
"""

from math import dist
from random import Random

import pyomo.environ as pyo
from nl_file import write

SITES = ["harbour", "market", "station", "college", "park"]
DISTRICTS = range(12)
BUSIEST = 0.95  # of a clinic's capacity
COST_OF_WAITING = 14  # per patient and hour
COST_OF_TRAVEL = 1.5  # per patient and km


def build() -> pyo.ConcreteModel:
    random = Random(2)
    place = {name: (random.uniform(0, 10), random.uniform(0, 10)) for name in [*SITES, *DISTRICTS]}
    patients = {d: random.randint(3, 9) for d in DISTRICTS}  # per hour
    capacity = {s: random.randint(24, 40) for s in SITES}
    rent = {s: 2 * capacity[s] + random.randint(20, 50) for s in SITES}
    trip = {(d, s): round(COST_OF_TRAVEL * patients[d] * dist(place[d], place[s]), 1) for d in DISTRICTS for s in SITES}

    m = pyo.ConcreteModel("clinics")
    m.open = pyo.Var(SITES, domain=pyo.Binary)
    m.goes_to = pyo.Var(DISTRICTS, SITES, domain=pyo.Binary)
    m.arrivals = pyo.Var(SITES, bounds=lambda _, s: (0, BUSIEST * capacity[s]))
    waiting = sum(capacity[s] / (capacity[s] - m.arrivals[s]) - 1 for s in SITES)
    m.cost = pyo.Objective(
        expr=sum(rent[s] * m.open[s] for s in SITES)
        + sum(trip[key] * m.goes_to[key] for key in trip)
        + COST_OF_WAITING * waiting
    )
    m.served = pyo.Constraint(DISTRICTS, rule=lambda _, d: sum(m.goes_to[d, s] for s in SITES) == 1)
    m.only_if_open = pyo.Constraint(DISTRICTS, SITES, rule=lambda _, d, s: m.goes_to[d, s] <= m.open[s])
    m.arriving = pyo.Constraint(
        SITES, rule=lambda _, s: m.arrivals[s] == sum(patients[d] * m.goes_to[d, s] for d in DISTRICTS)
    )
    return m


if __name__ == "__main__":
    write(build())
