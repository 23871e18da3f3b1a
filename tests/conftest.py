from random import Random

import pyomo.environ as pyo
import pytest


@pytest.fixture
def endless_model():
    """Market split: every choice is feasible, and no branch and bound proves the best one in a lifetime."""
    random = Random(0)
    weights = [[random.randrange(100) for _ in range(80)] for _ in range(9)]
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(80), domain=pyo.Binary)
    m.miss = pyo.Var(range(9))
    m.split = pyo.Constraint(
        range(9),
        rule=lambda m, i: sum(w * m.x[j] for j, w in enumerate(weights[i])) + m.miss[i] == sum(weights[i]) // 2,
    )
    m.error = pyo.Objective(expr=1 + sum(miss**2 for miss in m.miss.values()))
    return m


@pytest.fixture
def endless_file(endless_model, tmp_path):
    path = tmp_path / "endless.nl"
    endless_model.write(str(path))
    return path
