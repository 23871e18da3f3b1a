"""Example 3 of Byrd, Curtis and Nocedal, "Infeasibility Detection and SQP Methods for Nonlinear Optimization".

Four parabolas open away from the origin. The violation is least there, where it is 4 and no row is active.
"""

import pyomo.environ as pyo
from nl_file import write


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("isolated")
    m.x1 = pyo.Var(initialize=3)
    m.x2 = pyo.Var(initialize=2)
    m.total = pyo.Objective(expr=m.x1 + m.x2)
    m.north = pyo.Constraint(expr=-(m.x1**2) + m.x2 - 1 >= 0)
    m.south = pyo.Constraint(expr=-(m.x1**2) - m.x2 - 1 >= 0)
    m.east = pyo.Constraint(expr=m.x1 - m.x2**2 - 1 >= 0)
    m.west = pyo.Constraint(expr=-m.x1 - m.x2**2 - 1 >= 0)
    return m


if __name__ == "__main__":
    write(build())
