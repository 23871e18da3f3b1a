"""Choose at most five of twenty-four funds for the greatest expected return within a limit on risk.

Risk comes from three market factors and from each fund's own noise. A fund that is held takes between 8% and 35% of the
capital. The data are drawn from a seeded generator.
"""

from random import Random

import pyomo.environ as pyo
from nl_file import write

FUNDS = range(24)
FACTORS = ["stocks", "rates", "commodities"]
MOST_FUNDS = 5
LEAST_SHARE, LARGEST_SHARE = 0.08, 0.35
LARGEST_DEVIATION = 7.5  # percent a year, like all returns here


def build() -> pyo.ConcreteModel:
    random = Random(1)
    loading = {(f, factor): round(random.uniform(-3, 9), 1) for f in FUNDS for factor in FACTORS}
    noise = {f: round(random.uniform(5, 16), 1) for f in FUNDS}
    mean = {
        f: round(0.25 * sum(loading[f, factor] for factor in FACTORS) + 0.2 * noise[f] + random.uniform(1, 2), 2)
        for f in FUNDS
    }

    m = pyo.ConcreteModel("portfolio")
    m.share = pyo.Var(FUNDS, bounds=(0, LARGEST_SHARE))
    m.held = pyo.Var(FUNDS, domain=pyo.Binary)
    m.exposure = pyo.Var(FACTORS)
    m.expected_return = pyo.Objective(expr=sum(mean[f] * m.share[f] for f in FUNDS), sense=pyo.maximize)
    variance = sum(m.exposure[factor] ** 2 for factor in FACTORS) + sum((noise[f] * m.share[f]) ** 2 for f in FUNDS)
    m.risk = pyo.Constraint(expr=variance <= LARGEST_DEVIATION**2)
    m.exposed = pyo.Constraint(
        FACTORS, rule=lambda _, factor: m.exposure[factor] == sum(loading[f, factor] * m.share[f] for f in FUNDS)
    )
    m.fully_invested = pyo.Constraint(expr=sum(m.share.values()) == 1)
    m.few_funds = pyo.Constraint(expr=sum(m.held.values()) <= MOST_FUNDS)
    m.least = pyo.Constraint(FUNDS, rule=lambda _, f: m.share[f] >= LEAST_SHARE * m.held[f])
    m.most = pyo.Constraint(FUNDS, rule=lambda _, f: m.share[f] <= LARGEST_SHARE * m.held[f])
    return m


if __name__ == "__main__":
    write(build())
