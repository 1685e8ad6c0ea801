"""The time-dependent instances of Dabia et al. (2013), in the JSON of Lera-Romero et al. (2020)."""

from itertools import chain
from pathlib import Path

import numpy as np

from routewright import limits
from routewright.errors import InputError, at
from routewright.formats import stored
from routewright.formats.validation import Count, Number, having, valid
from routewright.model import Customer, Depot, Instance, Vehicle

_FILE = having(
    **dict.fromkeys(("start_depot", "end_depot", "vehicle_count"), Count),
    **dict.fromkeys(("demands", "service_times"), list[Number]),
    **dict.fromkeys(("time_windows", "speed_zones"), list[tuple[Number, Number]]),
    **dict.fromkeys(("distances", "clusters", "cluster_speeds"), list[list[Number]]),
    **dict.fromkeys(("instance_name", "horizon", "capacity"), object),
    digraph=having(arcs=list[list[Number]]),
)


def recognises(text: str) -> bool:
    return text[:1000].lstrip().startswith("{") and '"cluster_speeds"' in text


def parse(text: str, path: Path) -> Instance:
    """Reads the instance, whose last vertex is the depot again. A route costs its duration."""
    document = stored.parsed(text, path)
    with at(str(path)):
        given = valid(document, _FILE)
        limits.check_places(size := len(given["demands"]) - 1, with_matrix=True)
        if (given["start_depot"], given["end_depot"]) != (0, size):
            raise InputError("its first vertex must be the start, and its last the end")
        matrices = given["distances"], given["clusters"], given["digraph"]["arcs"]
        lists = [given["time_windows"], given["service_times"], *matrices, *chain(*matrices)]
        if any(len(each) != size + 1 for each in lists):
            raise InputError(f"has {size + 1} demands, so its other lists must be as long")
        if any(len(speeds) != len(given["speed_zones"]) for speeds in given["cluster_speeds"]):
            raise InputError("each cluster needs a speed for each zone")
        distances, classes, arcs = (np.array(it)[:size, [size, *range(1, size)]] for it in matrices)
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
        fleet = {"count": given["vehicle_count"], "capacity": given["capacity"]}
        return Instance(
            [Depot("0", window=given["horizon"]), *customers],
            [Vehicle(**fleet, distance_cost=0, time_cost=1)],
            distances=np.where(arcs > 0, distances, np.inf),
            traffic=traffic,
            road_classes=np.maximum(classes, 0),
            name=str(given["instance_name"]),
        )
