"""Lay out a workshop: give each room its area, with no overlap, so that goods travel least between the rooms' centres.

Binary variables choose on which side of one room another lies. Many of those choices leave no space for some room's
area, so the tree is full of infeasible nodes. The data are made up.
"""

from itertools import combinations

import pyomo.environ as pyo
from nl_file import write

AXES = ["x", "y"]
HALL = {"x": 13, "y": 9}  # metres
AREA = {"store": 30, "saw": 16, "lathe": 20, "paint": 18, "packing": 24}
NARROWEST = 3
TRIPS = {
    ("store", "saw"): 9,
    ("store", "lathe"): 3,
    ("store", "packing"): 2,
    ("saw", "lathe"): 7,
    ("saw", "paint"): 2,
    ("lathe", "paint"): 6,
    ("paint", "packing"): 8,
}


def build() -> pyo.ConcreteModel:
    m = pyo.ConcreteModel("layout")
    rooms = list(AREA)
    pairs = list(combinations(rooms, 2))
    ordered = pairs + [(b, a) for a, b in pairs]
    m.centre = pyo.Var(rooms, AXES, bounds=lambda _, room, axis: (0, HALL[axis]))
    m.side = pyo.Var(rooms, AXES, bounds=lambda _, room, axis: (NARROWEST, HALL[axis]))
    m.distance = pyo.Var(list(TRIPS), AXES, domain=pyo.NonNegativeReals)
    m.before = pyo.Var(ordered, AXES, domain=pyo.Binary)
    m.travel = pyo.Objective(expr=sum(TRIPS[a, b] * m.distance[a, b, axis] for a, b in TRIPS for axis in AXES))

    start = {key: m.centre[key] - m.side[key] / 2 for key in m.centre}
    end = {key: m.centre[key] + m.side[key] / 2 for key in m.centre}
    m.area = pyo.Constraint(rooms, rule=lambda _, room: AREA[room] / m.side[room, "x"] <= m.side[room, "y"])
    m.near_wall = pyo.Constraint(rooms, AXES, rule=lambda _, room, axis: start[room, axis] >= 0)
    m.far_wall = pyo.Constraint(rooms, AXES, rule=lambda _, room, axis: end[room, axis] <= HALL[axis])
    m.one_side = pyo.Constraint(
        pairs, rule=lambda _, a, b: sum(m.before[a, b, axis] + m.before[b, a, axis] for axis in AXES) == 1
    )
    m.apart = pyo.Constraint(ordered, AXES)
    m.measured = pyo.Constraint(ordered, AXES)
    for a, b in ordered:
        for axis in AXES:
            m.apart[a, b, axis] = end[a, axis] <= start[b, axis] + HALL[axis] * (1 - m.before[a, b, axis])
            trip = (a, b) if (a, b) in TRIPS else (b, a)
            if trip in TRIPS:
                m.measured[a, b, axis] = m.distance[trip, axis] >= m.centre[a, axis] - m.centre[b, axis]
    # Mirror images are equally good, so keep one of each four.
    m.unmirrored = pyo.Constraint(AXES, rule=lambda _, axis: m.centre["store", axis] <= m.centre["saw", axis])
    return m


if __name__ == "__main__":
    write(build())
