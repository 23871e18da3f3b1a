"""Where the built programs and the test models are, and how to run them."""

import csv
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("POLLARD_BUILD", ROOT / "build")).resolve()
POLLARD = BUILD / "pollard"
INSTANCES = ROOT / "instances"
DATA = ROOT / "tests" / "data"
PATIENCE = 120  # seconds after which a program counts as hung


def run(program, *arguments, code=0, **settings):
    command = [str(word) for word in (program, *arguments)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=PATIENCE, **settings)
    assert done.returncode == code, done.stderr
    return done


def pollard(*arguments, **settings):
    return run(POLLARD, *arguments, **settings)


def answer(*arguments, **settings):
    return json.loads(pollard(*arguments, "--json", **settings).stdout)


def references(folder):
    """Map each of the folder's models to its row of reference.tsv."""
    with (folder / "reference.tsv").open() as table:
        return {folder / f"{row['name']}.nl": row for row in csv.DictReader(table, delimiter="\t")}
