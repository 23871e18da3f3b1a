"""Runs one program on one thread, and measures it."""

import json
import os
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .store import Json

ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}

Command = Sequence[str | float | Path]


@dataclass(frozen=True)
class Finished:
    objects: list[Json]  # the lines of standard output that are JSON objects
    error: str | None  # why the program did not end normally
    usage: Json  # seconds, cpu_seconds and megabytes of the whole process


def environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name != "pollard_options"} | ONE_THREAD


def run(command: Command, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    return subprocess.run(
        words, cwd=folder, env=environment(), stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )


def complaint(done: subprocess.CompletedProcess[str]) -> str:
    """The line of a failed program's output that most likely says why."""
    lines = [line.strip() for line in (done.stderr.strip() or done.stdout).splitlines() if line.strip()]
    errors = [line for line in lines if "error" in line.lower()]
    return errors[0] if errors else lines[-1] if lines else "no message"


def json_lines(text: str) -> list[Json]:
    objects = []
    for line in text.splitlines():
        if line.startswith("{"):
            try:
                objects.append(json.loads(line))
            except ValueError:  # cut short by a kill
                continue
    return objects


def run_measured(launcher: Path, command: Command, patience: float) -> Finished:
    """Run the command in an empty folder, where it finds no option file, and kill it after `patience` seconds."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch) / "usage.json"
        done = run([launcher, report, patience, *command], Path(scratch))
        if done.returncode != 0:
            raise RuntimeError(f"{launcher} failed: {complaint(done)}")
        usage = json.loads(report.read_text())
    code, stopped = usage.pop("code"), usage.pop("stopped")
    if stopped and usage["seconds"] < patience:
        raise KeyboardInterrupt  # the launcher got the signal, so this is no result
    error = None
    if stopped:
        error = f"killed after {patience:g} s"
    elif code < 0:
        error = f"crashed: {signal.strsignal(-code)}" + (f" ({complaint(done)})" if done.stderr.strip() else "")
    elif code > 0:
        error = f"exit code {code}: {complaint(done)}"
    return Finished(json_lines(done.stdout), error, usage)
