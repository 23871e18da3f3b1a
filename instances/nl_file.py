"""What the scripts in this folder share: writing a model as NAME.nl, with its names in NAME.row and NAME.col."""

from pathlib import Path

import pyomo.environ as pyo


def write(model: pyo.ConcreteModel) -> None:
    """Write the model's files into this folder, under the model's name."""
    path = Path(__file__).with_name(f"{model.name}.nl")
    model.write(str(path), io_options={"symbolic_solver_labels": True})
