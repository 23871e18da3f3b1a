"""The examples, and what the libraries show to a host's linker."""

import re
from itertools import product

import pytest
from programs import BUILD, DATA, INSTANCES, ROOT, references, run

EXAMPLES = BUILD / "examples"
BONMIN_HOST = EXAMPLES / "bonmin" / "bonmin_host"
OPTIMA = {model: float(row["objective"]) for model, row in references(INSTANCES).items() if row["objective"]}


def outcome(output):
    """The status and the objective of each result line."""
    return [(status, float(value)) for status, value in re.findall(r"^([a-z ]+); objective (\S+);", output, re.M)]


def symbols(path, *flags):
    lines = run("nm", "--defined-only", "--portability", *flags, path).stdout.splitlines()
    return {line.split()[0] for line in lines if not line.endswith(":") and line[:1].isalpha()}


@pytest.mark.parametrize("model", OPTIMA, ids=lambda path: path.stem)
def test_the_small_branch_and_bound_finds_the_optimum(model):
    found = outcome(run(EXAMPLES / "branch_and_bound", model).stdout)
    assert found == [("optimal", pytest.approx(OPTIMA[model], rel=1e-5))]


def test_the_small_branch_and_bound_proves_infeasibility():
    assert run(EXAMPLES / "branch_and_bound", DATA / "edge" / "barely_apart.nl").stdout.startswith("infeasible")


def test_the_small_branch_and_bound_proves_nothing_from_a_local_verdict():
    assert run(EXAMPLES / "branch_and_bound", INSTANCES / "robot_infeasible.nl").stdout.startswith("locally infeasible")


def test_the_small_branch_and_bound_claims_nothing_about_ordered_sets():
    assert run(EXAMPLES / "branch_and_bound", DATA / "edge" / "sos1.nl").stdout.startswith("undecided")


def test_the_callback_model_has_the_optimum_that_enumeration_finds():
    best = min(12 / a + 40 / b + 90 / c for a, b, c in product(range(1, 14), repeat=3) if a + b + c <= 13)
    assert outcome(run(EXAMPLES / "callbacks").stdout) == 2 * [("optimal", pytest.approx(best, rel=1e-6))]


@pytest.mark.skipif(not BONMIN_HOST.exists(), reason="Bonmin is not installed")
@pytest.mark.parametrize("name", ["batch_plant", "clinics"])
def test_bonmin_finds_the_optimum_with_pollard(name):
    model = INSTANCES / f"{name}.nl"
    output = run(BONMIN_HOST, model, "pollard").stdout
    assert outcome(output) == [("optimal", pytest.approx(OPTIMA[model], rel=2e-4))]
    assert ", 0 by Ipopt" in output


def test_the_shared_library_exports_exactly_what_the_headers_declare():
    headers = "".join(path.read_text() for path in (ROOT / "include" / "pollard").iterdir())
    declared = set(re.findall(r"^POLLARD_API [^(]*?(\w+)\(", headers, re.M))
    assert symbols(BUILD / "libpollard.so", "--dynamic") == declared


def test_no_name_in_the_static_library_can_clash_with_a_hosts():
    names = symbols(BUILD / "libpollard.a", "--extern-only")
    assert "pollard_solver_solve" in names
    assert {name for name in names if not name.startswith("pollard_")} == set()


def test_a_host_of_the_node_solver_links_no_tree_code():
    objects = [path for path in BUILD.glob("libpollard_core.a.p/*.o") if path.name.startswith(("bnb_", "heuristics_"))]
    tree = set().union(*(symbols(path, "--extern-only") for path in objects))
    tree = {name if name.startswith("pollard_") else f"pollard_internal_{name}" for name in tree}
    linked = symbols(EXAMPLES / "branch_and_bound")
    assert "pollard_search_run" in tree and "pollard_solver_solve" in linked
    assert tree & linked == set()
