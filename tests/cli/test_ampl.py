"""The AMPL solver protocol: with Pyomo itself, and with the command lines that AMPL and JuMP use."""

import os
import shutil

import pyomo.environ as pyo
import pytest
from programs import BUILD, INSTANCES, pollard
from pyomo.common import Executable
from pyomo.common.errors import ApplicationError
from pyomo.opt import TerminationCondition


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setenv("PATH", f"{BUILD}{os.pathsep}{os.environ['PATH']}")
    Executable("pollard").rehash()
    return pyo.SolverFactory("pollard")


def condition(results):
    return results.solver.termination_condition


def test_pyomo_finds_the_solver_and_its_version(solver):
    assert solver.available()
    assert pollard("-v").stdout == "Pollard {}.{}.{}\n".format(*solver.version())


def test_optimal_with_the_bound_and_the_gap(solver):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(domain=pyo.Integers, bounds=(0, 9))
    m.y = pyo.Var()
    m.above = pyo.Constraint(expr=m.y >= pyo.exp(m.x - 3))
    m.cost = pyo.Objective(expr=(m.x - 3.4) ** 2 + m.y)
    m.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.relmipgap = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert condition(solver.solve(m)) == TerminationCondition.optimal
    assert (m.x.value, m.y.value) == (3, pytest.approx(1))
    assert m.bestbound[m.cost] == pytest.approx(1.16, rel=1e-4)
    assert m.relmipgap[m.cost] <= 1e-4


@pytest.mark.parametrize("sign", [1, -1], ids=["minimised", "maximised"])
@pytest.mark.parametrize("domain", [pyo.Reals, pyo.Integers], ids=["continuous", "integer"])
def test_a_dual_is_the_change_of_the_objective_per_unit_of_its_bound(solver, sign, domain):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(), pyo.Var()
    m.low, m.high = pyo.Var(bounds=(2, None)), pyo.Var(bounds=(None, 1))
    m.count = pyo.Var(domain=domain, bounds=(0, 5))
    m.disc = pyo.Constraint(expr=m.x**2 <= 4)
    m.floor = pyo.Constraint(expr=m.y >= 3)
    cost = -m.x + m.y**2 + 5 * m.low - 7 * m.high + (m.count - 1.2) ** 2
    m.goal = pyo.Objective(expr=sign * cost, sense=pyo.minimize if sign > 0 else pyo.maximize)
    for name in ("dual", "rc", "ipopt_zL_out", "ipopt_zU_out"):
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    assert condition(solver.solve(m)) == TerminationCondition.optimal
    duals = [m.dual[m.disc], m.dual[m.floor], m.ipopt_zL_out[m.low], m.ipopt_zU_out[m.high], m.rc[m.low], m.rc[m.high]]
    assert duals == pytest.approx([sign * value for value in (-0.25, 6, 5, -7, 5, -7)], rel=1e-4)


def test_infeasible(solver):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(domain=pyo.Integers)
    m.between = pyo.Constraint(expr=(m.x - 0.5) ** 2 <= 0.1)
    m.cost = pyo.Objective(expr=m.x)
    assert condition(solver.solve(m, load_solutions=False)) == TerminationCondition.infeasible


def test_only_the_code_tells_a_local_result_from_a_proof(solver):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-9, 9))
    m.wave = pyo.Objective(expr=pyo.sin(m.x))
    results = solver.solve(m)
    assert (condition(results), results.solver.id) == (TerminationCondition.optimal, 1)


def test_a_failure_raises_and_keeps_the_old_values(solver):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(initialize=0)
    m.overflow = pyo.Objective(expr=pyo.exp(1000 + m.x**2))
    assert solver.solve(m, load_solutions=False).solver.id == 500
    with pytest.raises(ValueError, match="bad status"):
        solver.solve(m)
    assert m.x.value == 0


def test_unbounded(solver):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(), pyo.Var()
    m.above = pyo.Constraint(expr=m.y >= m.x**2)
    m.gain = pyo.Objective(expr=m.y, sense=pyo.maximize)
    assert condition(solver.solve(m, load_solutions=False)) == TerminationCondition.unbounded


@pytest.mark.parametrize("name", ["time_limit", "bonmin.time_limit", "max_cpu_time"])
def test_a_time_limit_returns_the_best_point(solver, endless_model, name):
    results = solver.solve(endless_model, options={name: 1})
    assert condition(results) == TerminationCondition.maxIterations
    assert "time limit, feasible solution" in results.solver.message
    assert all(x.value in (0, 1) for x in endless_model.x.values())
    assert all(pyo.value(row.body) == pytest.approx(row.ub) for row in endless_model.split.values())


@pytest.mark.parametrize(("kind", "expected"), [(1, [0, 0, 3]), (2, [0, 1, 3])])
def test_special_ordered_sets(solver, kind, expected):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(0, 5))
    m.few = pyo.SOSConstraint(var=m.x, sos=kind, weights={0: 0.5, 1: 1.5, 2: 2.5})
    m.miss = pyo.Objective(expr=sum((m.x[j] - target) ** 2 for j, target in enumerate([2, 1, 3])))
    assert condition(solver.solve(m)) == TerminationCondition.optimal
    assert [x.value for x in m.x.values()] == pytest.approx(expected, abs=1e-5)


def test_a_mistyped_option_is_an_error_that_suggests_the_name(solver, endless_model, caplog):
    with pytest.raises(ApplicationError):
        solver.solve(endless_model, options={"time_limt": 1})
    assert "did you mean 'time_limit'?" in caplog.text


def test_the_options_of_a_bonmin_script_work_and_silence_the_log(solver, endless_model, capfd):
    options = {"bonmin.algorithm": "B-BB", "bonmin.node_limit": 50, "bonmin.allowable_fraction_gap": 0.01}
    options |= {"tol": 1e-7, "print_level": 0, "sb": "yes", "bonmin.bb_log_level": 0, "assume_convex": True}
    results = solver.solve(endless_model, options=options, tee=True, load_solutions=False)
    assert "node limit" in results.solver.message
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(
    ("variable", "words", "code"),
    [
        ("", [], "0"),
        ("node_limit=0", [], "474"),
        ("  node_limit = 0\tnlp 'sqp' ", [], "474"),
        ("node_limit=0", ["node_limit=inf"], "0"),
        ("", ['nlp="sqp"', "assume_convex", "node_limit", "0"], "474"),
        ("assume_convex", ["bonmin.node_limit=0"], "474"),
    ],
)
def test_a_stub_and_options_as_ampl_and_jump_give_them(tmp_path, variable, words, code):
    shutil.copy(INSTANCES / "layout.nl", tmp_path / "a model.nl")
    pollard(tmp_path / "a model", "-AMPL", *words, env=os.environ | {"pollard_options": variable})
    assert f"objno 0 {code}" in (tmp_path / "a model.sol").read_text().splitlines()
