"""pollard-mpi, with all ranks on this machine."""

import json
import os
import re
import shlex
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from programs import BUILD, INSTANCES, PATIENCE, POLLARD, answer, references, run

POLLARD_MPI = BUILD / "cluster" / "pollard-mpi"
LAYOUT = INSTANCES / "layout.nl"
OPTIMUM = float(references(INSTANCES)[LAYOUT]["objective"])
EARLY = ["--json", "--cut-delay", "0"]  # so that the other ranks get most of a small tree
# Open MPI's flags for shared memory and loopback only, any number of cores, and any user.
MPIRUN = shlex.split(
    "mpirun --mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "
    f"--oversubscribe --bind-to none --allow-run-as-root --timeout {PATIENCE - 10}"
)

pytestmark = pytest.mark.skipif(not POLLARD_MPI.exists(), reason="built without MPI")


def on_ranks(ranks, *arguments, **settings):
    return run(*MPIRUN, "-n", ranks, POLLARD_MPI, *arguments, **settings)


@contextmanager
def endless_job(model, sol):
    """Give mpirun's process once the ranks have found a point."""
    command = [*MPIRUN, "-n", "3", POLLARD_MPI, "solve", model, *EARLY, "--sol", sol, "--heuristics", "off"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as job:
        try:
            next(line for line in job.stderr if line.startswith("Cluster: 2 workers"))
            job.first_objective = float(next(line for line in job.stderr if line.endswith("node\n")).split()[3])
            next(job.stderr)  # by the next line the point has been saved
            yield job
        finally:
            job.terminate()


def ranks_of(job):
    """The process ids of mpirun's children; it starts rank 0 first."""
    return [int(word) for word in Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()]


def saved(sol):
    """The objective and the bound in a .sol file of an interrupted search."""
    text = sol.read_text()
    assert "objno 0 401" in text
    return [float(number) for number in re.search(r"objective (\S+); bound (\S+)", text).groups()]


@pytest.mark.parametrize(("ranks", "threads"), [(3, 1), (2, 3)])
def test_the_ranks_prove_the_optimum_and_answer_as_pollard_does(ranks, threads, tmp_path):
    done = on_ranks(ranks, "solve", LAYOUT, *EARLY, "--threads", threads, "--sol", tmp_path / "a.sol")
    found = json.loads(done.stdout)
    assert f"Cluster: {(ranks - 1) * threads} workers on {ranks - 1} ranks" in done.stderr
    assert done.stderr.count("Model:") == 1
    assert found.keys() == answer("solve", LAYOUT, "--node-limit", 1).keys()
    assert (found["status"], found["objective"]) == ("optimal", pytest.approx(OPTIMUM, rel=2e-4))
    assert found["bound"] <= OPTIMUM * (1 + 1e-6)
    assert "objno 0 0" in (tmp_path / "a.sol").read_text()


def test_the_node_limit_is_for_all_ranks_together():
    done = on_ranks(4, "solve", LAYOUT, *EARLY, "--node-limit", 400)
    found = json.loads(done.stdout)
    assert "Cluster: 3 workers" in done.stderr
    assert (found["limit"], found["nodes"]) == ("nodes", 400)
    assert found["bound"] < OPTIMUM


def test_the_time_limit_keeps_the_point_and_the_bound(endless_file):
    found = json.loads(on_ranks(3, "solve", endless_file, *EARLY, "--time-limit", 1).stdout)
    assert found["limit"] == "time"
    assert found["bound"] <= 1 < found["objective"]


def test_an_interrupt_gives_the_whole_answer(endless_file, tmp_path):
    with endless_job(endless_file, tmp_path / "a.sol") as job:
        os.kill(ranks_of(job)[0], signal.SIGINT)
        found = json.loads(job.communicate(timeout=PATIENCE)[0])
    assert (job.returncode, found["limit"]) == (0, "interrupt")
    assert saved(tmp_path / "a.sol") == pytest.approx([found["objective"], found["bound"]])


def test_a_lost_rank_does_not_lose_the_best_point(endless_file, tmp_path):
    with endless_job(endless_file, tmp_path / "a.sol") as job:
        os.kill(ranks_of(job)[0], signal.SIGKILL)
        job.communicate(timeout=PATIENCE)
    objective, bound = saved(tmp_path / "a.sol")
    assert job.returncode != 0
    assert bound <= 1 < objective <= job.first_objective * (1 + 1e-8)


def test_ranks_with_another_model_or_none_are_left_out(tmp_path):
    models = [LAYOUT, INSTANCES / "clinics.nl", None, LAYOUT]
    programs = []
    for rank, model in enumerate(models):
        folder = tmp_path / str(rank)
        folder.mkdir()
        if model:
            (folder / "model.nl").write_bytes(model.read_bytes())
        programs += [":", "-n", 1, "--wdir", folder, POLLARD_MPI, "solve", "model.nl", *EARLY]
    done = run(*MPIRUN, *programs[1:])
    assert "rank 1 is left out: its model" in done.stderr
    assert "rank 2 is left out: model.nl: cannot read" in done.stderr
    assert "Cluster: 1 workers" in done.stderr
    assert json.loads(done.stdout)["objective"] == pytest.approx(OPTIMUM, rel=2e-4)


def test_what_needs_no_tree_is_said_once():
    assert on_ranks(3, "solve", INSTANCES / "unique.nl", "--quiet").stdout.count("infeasible") == 1
    assert on_ranks(3, "solve", "missing.nl", code=1).stderr.count("missing.nl") == 1


def test_neither_the_command_nor_the_library_links_mpi():
    assert "libmpi" in run("ldd", POLLARD_MPI).stdout
    assert "libmpi" not in run("ldd", POLLARD, BUILD / "libpollard.so").stdout
