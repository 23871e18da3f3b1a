"""pollard explain, as a modeller meets it."""

import pyomo.environ as pyo
import pytest
from programs import DATA, INSTANCES, answer, pollard


@pytest.fixture
def pond(tmp_path):
    """A round pond of area 100 needs a radius of 5.64, and the plot allows 5."""
    m = pyo.ConcreteModel()
    m.radius = pyo.Var(bounds=(1, 20))
    m.width = pyo.Var(bounds=(2, 10))
    m.depth = pyo.Var(bounds=(1, 3))
    m.fits = pyo.Constraint(expr=2 * m.radius - m.width <= 0)
    m.größe = pyo.Constraint(expr=2 * pyo.log(m.radius) >= pyo.log(100 / 3.14159265))
    m.slope = pyo.Constraint(expr=m.depth <= m.radius)
    m.digging = pyo.Objective(expr=m.depth)
    m.write(str(tmp_path / "pond.nl"), io_options={"symbolic_solver_labels": True})
    return tmp_path / "pond.nl"


def test_the_cause_and_the_repair_carry_the_users_names(pond):
    found = answer("explain", pond)
    assert (found["status"], found["irreducible"], found["integrality"]) == ("infeasible", True, False)
    assert {row["name"] for row in found["rows"]} == {"fits", "größe"}
    assert [(bound["name"], bound["side"], bound["value"]) for bound in found["bounds"]] == [("width", "upper", 10)]
    (change,) = found["repair"]["rows"]
    assert found["repair"]["least"] and change["name"] == "größe"
    assert change["change"] == pytest.approx(pyo.log(25 * 3.14159265 / 100), rel=1e-4)
    text = pollard("explain", pond).stdout
    assert "2 rows and 1 bound" in text and "width <= 10" in text and "lower  größe by 0.2415" in text


def test_bounds_without_an_integer_between_them_are_the_whole_cause():
    found = answer("explain", DATA / "edge" / "empty_integer_range.nl")
    assert (found["status"], found["irreducible"], found["integrality"]) == ("infeasible", True, True)
    assert found["rows"] == [] and [bound["side"] for bound in found["bounds"]] == ["lower", "upper"]
    assert found["repair"] is None


def explained(m, tmp_path, *flags):
    m.write(str(tmp_path / "m.nl"), io_options={"symbolic_solver_labels": True})
    found = answer("explain", tmp_path / "m.nl", *flags)
    return found["status"], found["irreducible"], {row["name"] for row in found["rows"]}


def test_linear_rows_are_explained_though_another_row_overflows(tmp_path):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3))
    m.order = pyo.Constraint(range(3), rule=lambda m, i: m.x[i] + 1 <= m.x[(i + 1) % 3])
    m.huge = pyo.Constraint(expr=pyo.exp(1000 + m.x[0] * m.x[1]) >= m.x[2])
    assert explained(m, tmp_path) == ("infeasible", True, {"order[0]", "order[1]", "order[2]"})


@pytest.mark.parametrize(("proving", "status"), [("on", "infeasible"), ("off", "locally_infeasible")])
def test_a_cause_that_is_not_convex_is_proved_by_splitting_intervals(tmp_path, proving, status):
    """On the unit circle, x y (x + y) is at most 0.7072."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = pyo.Var(initialize=1), pyo.Var(), pyo.Var(range(20))
    m.circle = pyo.Constraint(expr=m.x**2 + m.y**2 == 1)
    m.cubic = pyo.Constraint(expr=m.x * m.y * (m.x + m.y) >= 0.72)
    m.other = pyo.Constraint(range(20), rule=lambda m, i: m.z[i] ** 3 + i * m.x * m.y >= i)
    assert explained(m, tmp_path, "--prove-infeasible", proving) == (status, True, {"circle", "cubic"})


def test_a_feasible_model_has_nothing_to_explain():
    found = answer("explain", INSTANCES / "layout.nl")
    assert (found["status"], found["rows"], found["repair"]) == ("feasible", [], None)


def test_a_time_limit_claims_nothing():
    found = answer("explain", INSTANCES / "layout.nl", "--time-limit", 0)
    assert (found["status"], found["limit"], found["irreducible"]) == ("limit", "time", False)
