"""Example 1 of Byrd, Curtis and Nocedal, "Infeasibility Detection and SQP Methods for Nonlinear Optimization".

The rows ask for x2 >= 1 and x2 <= 0. The violation is least at (0, 1), where it is 0.5155.
"""

import pyomo.environ as pyo
from nl_file import write


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("unique")
    m.x1 = pyo.Var(initialize=3)
    m.x2 = pyo.Var(initialize=2)
    m.total = pyo.Objective(expr=m.x1 + m.x2)
    m.above_parabola = pyo.Constraint(expr=m.x2 - m.x1**2 - 1 >= 0)
    m.below_axis = pyo.Constraint(expr=0.3 * (1 - pyo.exp(m.x2)) >= 0)
    return m


if __name__ == "__main__":
    write(build())
