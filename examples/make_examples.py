"""Writes the example instances that ship with the package, in Solomon's format.

Usage: python examples/make_examples.py data/examples
"""

import sys
from pathlib import Path

import routewright as rw


def as_solomon(instance: rw.Instance) -> str:
    fleet = instance.vehicles[0]
    lines = [
        instance.name,
        "",
        "VEHICLE",
        "NUMBER CAPACITY",
        f"{fleet.count:6} {fleet.capacity:8g}",
    ]
    lines += ["", "CUSTOMER", "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME"]
    for row, place in enumerate(instance.places):
        demand, service = getattr(place, "demand", 0), getattr(place, "service", 0)
        values = (row, place.x, place.y, demand, *place.window, service)
        lines.append("".join(f"{value:8g}" for value in values))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for layout in ("random", "clustered", "mixed"):
        for seed in (1, 2, 3):
            instance = rw.generate(100, layout, seed)
            (Path(sys.argv[1]) / f"{instance.name}.txt").write_text(as_solomon(instance))
