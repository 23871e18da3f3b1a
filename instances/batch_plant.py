"""Design a batch plant: how many vessels, and how large, at each stage, to make four products within a year.

Costs grow as count * volume^0.6. The model is convex because its variables are the logarithms of volumes, counts,
batch sizes and cycle times. The data are made up.
"""

from math import log

import pyomo.environ as pyo
from nl_file import write

STAGES = ["mix", "react", "settle", "filter", "dry"]
PRICE = dict(zip(STAGES, [220, 540, 310, 260, 430], strict=True))  # per litre^0.6
COUNTS = [1, 2, 3, 4]
SMALLEST, LARGEST = 250, 3200  # litres
HOURS_IN_YEAR = 6400

DEMAND = {"resin": 230_000, "dye": 140_000, "glue": 190_000, "wax": 110_000}  # kg
LITRES_PER_KG = {
    "resin": [4.6, 2.4, 5.1, 3.3, 2.0],
    "dye": [1.3, 3.9, 2.2, 4.7, 3.1],
    "glue": [2.8, 3.0, 1.6, 2.5, 4.4],
    "wax": [3.7, 1.8, 4.2, 1.9, 2.7],
}
HOURS_PER_BATCH = {
    "resin": [3.1, 11.5, 6.2, 2.4, 7.7],
    "dye": [5.6, 8.3, 3.5, 6.9, 4.1],
    "glue": [2.2, 13.0, 4.8, 3.6, 9.4],
    "wax": [6.4, 5.2, 9.1, 2.9, 5.8],
}


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("batch_plant")
    m.has_vessels = pyo.Var(STAGES, COUNTS, domain=pyo.Binary)
    m.log_count = pyo.Var(STAGES, bounds=(0, log(max(COUNTS))))
    m.log_volume = pyo.Var(STAGES, bounds=(log(SMALLEST), log(LARGEST)))
    m.log_batch = pyo.Var(list(DEMAND), bounds=(0, log(LARGEST)))
    m.log_cycle = pyo.Var(list(DEMAND), bounds=(0, log(24)))

    m.cost = pyo.Objective(expr=sum(PRICE[s] * pyo.exp(m.log_count[s] + 0.6 * m.log_volume[s]) for s in STAGES))
    m.year = pyo.Constraint(
        expr=sum(DEMAND[p] * pyo.exp(m.log_cycle[p] - m.log_batch[p]) for p in DEMAND) <= HOURS_IN_YEAR
    )
    m.one_count = pyo.Constraint(STAGES)
    m.chosen_count = pyo.Constraint(STAGES)
    m.batch_fits = pyo.Constraint(list(DEMAND), STAGES)
    m.keeps_pace = pyo.Constraint(list(DEMAND), STAGES)
    for position, s in enumerate(STAGES):
        m.one_count[s] = sum(m.has_vessels[s, n] for n in COUNTS) == 1
        m.chosen_count[s] = m.log_count[s] == sum(log(n) * m.has_vessels[s, n] for n in COUNTS)
        for p in DEMAND:
            m.batch_fits[p, s] = m.log_volume[s] >= log(LITRES_PER_KG[p][position]) + m.log_batch[p]
            m.keeps_pace[p, s] = m.log_count[s] + m.log_cycle[p] >= log(HOURS_PER_BATCH[p][position])
    return m


if __name__ == "__main__":
    write(build())
