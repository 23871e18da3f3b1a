#!/usr/bin/env python3
"""Write a sparse optimal control problem of any size as an .nl file.

Van der Pol's oscillator is steered to rest, with the trapezoidal rule on equal time steps:

    minimise    the integral over [0, 10] of  speed^2 + position^2 + force^2
    subject to  speed' = (1 - position^2) speed - position + force,    position' = speed,
                speed(0) = 0,  position(0) = 1,  speed >= -0.25,  -0.75 <= force <= 1.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

HORIZON = 10.0
LEAST_SPEED = -0.25
FORCE_RANGE = (-0.75, 1.0)

Row = dict[int, float]


class ControlProblem:
    """The variables are all speeds, all positions, then all forces; the rows are the speeds', then the positions'."""

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.points = steps + 1
        self.half_step = HORIZON / steps / 2

    def position(self, time: int) -> int:
        return self.points + time

    def force(self, time: int) -> int:
        return 2 * self.points + time

    def linear_parts(self) -> list[Row]:
        half = self.half_step
        speed_rows = [
            {t: -1 - half, t + 1: 1 - half}
            | {self.position(t): half, self.position(t + 1): half, self.force(t): -half, self.force(t + 1): -half}
            for t in range(self.steps)
        ]
        position_rows = [
            {t: -half, t + 1: -half, self.position(t): -1.0, self.position(t + 1): 1.0} for t in range(self.steps)
        ]
        return speed_rows + position_rows

    def header(self, entries: int) -> Iterator[str]:
        variables, rows, states = 3 * self.points, 2 * self.steps, 2 * self.points
        yield "g3 1 1 0"
        yield f" {variables} {rows} 1 0 {rows}"
        yield f" {self.steps} 1"
        yield " 0 0"
        yield f" {states} {variables} {states}"
        yield " 0 0 0 1"
        yield " 0 0 0 0 0"
        yield f" {entries} {variables}"
        yield " 0 0"
        yield " 0 0 0 0 0"

    def expressions(self) -> Iterator[str]:
        for t in range(self.steps):
            yield f"C{t}\no2\nn{self.half_step!r}\no0"
            for end in (t, t + 1):
                yield f"o2\nv{end}\no5\nv{self.position(end)}\nn2"
        for t in range(self.steps):
            yield f"C{self.steps + t}\nn0"
        yield f"O0 0\no54\n{3 * self.points}"
        for variable in range(3 * self.points):
            at_an_end = variable % self.points in (0, self.steps)
            yield f"o2\nn{self.half_step * (1 if at_an_end else 2)!r}\no5\nv{variable}\nn2"

    def bounds(self) -> Iterator[str]:
        yield "r"
        yield from ["4 0"] * (2 * self.steps)
        yield "b"
        yield from ["4 0"] + [f"2 {LEAST_SPEED}"] * self.steps
        yield from ["4 1"] + ["3"] * self.steps
        yield from [f"0 {FORCE_RANGE[0]} {FORCE_RANGE[1]}"] * self.points

    def lines(self) -> Iterator[str]:
        variables = 3 * self.points
        rows = self.linear_parts()
        column_counts = Counter(variable for row in rows for variable in row)
        yield from self.header(column_counts.total())
        yield from self.expressions()
        yield from self.bounds()
        yield f"k{variables - 1}"
        entries = 0
        for variable in range(variables - 1):
            entries += column_counts[variable]
            yield str(entries)
        for number, row in enumerate(rows):
            yield f"J{number} {len(row)}"
            yield from (f"{variable} {coefficient!r}" for variable, coefficient in row.items())
        yield f"G0 {variables}"
        yield from (f"{variable} 0" for variable in range(variables))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("variables", type=int, help="how many, rounded down to a multiple of 3")
    parser.add_argument("output", type=Path, help="the .nl file to write")
    arguments = parser.parse_args()
    if arguments.variables < 6:
        parser.error("the problem needs at least 6 variables")
    problem = ControlProblem(arguments.variables // 3 - 1)
    arguments.output.write_text("\n".join(problem.lines()) + "\n")


if __name__ == "__main__":
    main()
