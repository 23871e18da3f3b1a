"""Example 5 of Byrd, Curtis and Nocedal, "Infeasibility Detection and SQP Methods for Nonlinear Optimization".

The violation is least at (0, 0), where it is 0.5 and as many rows are active as there are variables.
"""

import pyomo.environ as pyo
from nl_file import write


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("nactive")
    m.x1 = pyo.Var(initialize=-20)
    m.x2 = pyo.Var(initialize=10)
    m.first = pyo.Objective(expr=m.x1)
    m.far_left = pyo.Constraint(expr=0.5 * (-m.x1 - m.x2**2 - 1) >= 0)
    m.inside = pyo.Constraint(expr=m.x1 - m.x2**2 >= 0)
    m.outside = pyo.Constraint(expr=-m.x1 + m.x2**2 >= 0)
    return m


if __name__ == "__main__":
    write(build())
