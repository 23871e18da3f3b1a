"""Example 2 of Byrd, Curtis and Nocedal, "Infeasibility Detection and SQP Methods for Nonlinear Optimization".

A planar arm of seven links must reach (4, 4) with the least turning. The last row, c = c^2 + 1, has no real root.
The least violation is 1.
"""

import pyomo.environ as pyo
from nl_file import write

LENGTHS = [1, 1, 1, 1, 1, 1, 0.5]
LARGEST_ANGLE = 2.356194
TARGET = 4


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("robot_infeasible")
    links = range(len(LENGTHS))
    m.angle = pyo.Var(links, bounds=(-LARGEST_ANGLE, LARGEST_ANGLE), initialize=0)
    miss_x = sum(LENGTHS[k] * pyo.cos(m.angle[k]) for k in links) - TARGET
    miss_y = sum(LENGTHS[k] * pyo.sin(m.angle[k]) for k in links) - TARGET
    m.turning = pyo.Objective(expr=sum(m.angle[k] ** 2 for k in links))
    m.reach_x = pyo.Constraint(expr=miss_x == 0)
    m.reach_y = pyo.Constraint(expr=miss_y == 0)
    m.impossible = pyo.Constraint(expr=miss_x - miss_x**2 == 1)
    return m


if __name__ == "__main__":
    write(build())
