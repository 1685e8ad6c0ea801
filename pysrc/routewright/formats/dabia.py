"""The time-dependent instances of Dabia et al. (2013), in the JSON of Lera-Romero et al. (2020)."""

from pathlib import Path

import numpy as np

from routewright import limits
from routewright.errors import InputError
from routewright.formats import stored
from routewright.model import Customer, Depot, Instance, Vehicle
from routewright.model.matrices import numbers


def recognises(text: str) -> bool:
    return text[:1000].lstrip().startswith("{") and '"cluster_speeds"' in text


def parse(text: str, path: Path) -> Instance:
    """Its last vertex is the depot again, as a destination. A route costs its duration."""
    given = stored.parsed(text, path)
    with stored.blamed(path):
        limits.check_places(size := len(given["demands"]) - 1, with_matrix=True)
        if (given["start_depot"], given["end_depot"]) != (0, size):
            raise InputError("its first vertex must be the start, and its last the end")
        to = [size, *range(1, size)]
        distances, classes = (
            numbers(key, given[key])[:size, to] for key in ("distances", "clusters")
        )
        has_road = numbers("arcs", given["digraph"]["arcs"])[:size, to] > 0
        rows = zip(given["demands"], given["time_windows"], given["service_times"], strict=True)
        customers = [
            Customer(str(row), demand=demand, window=window, service=service)
            for row, (demand, window, service) in enumerate(rows)
            if 0 < row < size
        ]
        traffic = [
            (start, end, speed, road)
            for road, speeds in enumerate(given["cluster_speeds"])
            for (start, end), speed in zip(given["speed_zones"], speeds, strict=True)
        ]
        return Instance(
            [Depot("0", window=given["horizon"]), *customers],
            [
                Vehicle(
                    count=given["vehicle_count"],
                    capacity=given["capacity"],
                    distance_cost=0,
                    time_cost=1,
                )
            ],
            distances=np.where(has_road, distances, np.inf),
            traffic=traffic,
            road_classes=np.maximum(classes, 0),
            name=str(given["instance_name"]),
        )
