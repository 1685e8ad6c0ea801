"""Further questions to an instance's `roads`: the ways to new places, and a route's shape."""

from collections.abc import Sequence

import numpy as np

from routewright.maps.engine import Point
from routewright.maps.modes import Mode
from routewright.maps.network import Network
from routewright.model.instance import Instance
from routewright.model.matrices import Profile
from routewright.model.places import Customer
from routewright.model.roads import checked_source, in_units, mode_of, modes_of, points_of
from routewright.model.snapping import far_from_roads
from routewright.model.vehicle import Vehicle


def roads_to(instance: Instance, new: Sequence[Customer]) -> tuple[Profile, dict[str, Profile]]:
    """Returns the ways from all places to new ones and back, for the instance and its profiles."""
    points, (own, named) = points_of([*instance.places, *new], True), modes_of(instance.vehicles)
    networks = {mode: _network(instance, mode) for mode in (own, *named.values())}
    ends = points[-len(new) :]
    back = {mode: network.table(ends, points) for mode, network in networks.items()}
    roads, moved = {}, {mode: each.moved for mode, each in back.items()}
    for mode, far in far_from_roads(new, moved, networks).items():
        there = networks[mode].table(points, ends)
        both = [np.stack([there[part].T, back[mode][part]]) for part in (0, 1)]
        for rows in both:
            rows[:, far] = np.inf
        roads[mode] = in_units(Profile(*both), instance.units)
    return roads[own], {name: roads[mode] for name, mode in named.items() if mode != own}


def shape_of(instance: Instance, vehicle: Vehicle, rows: Sequence[int]) -> list[Point]:
    """Returns the points of the road through these places, and keeps them with the instance."""
    shapes, mode = vars(instance).setdefault("_shapes", {}), mode_of(vehicle)
    if (key := (mode, *rows)) not in shapes:
        points = points_of([instance.places[row] for row in rows], True)
        shapes[key] = _network(instance, mode).shape(points)
    found: list[Point] = shapes[key]
    return found


def _network(instance: Instance, mode: Mode) -> Network:
    networks: dict[Mode, Network] = vars(instance).setdefault("_networks", {})
    if mode not in networks:
        networks[mode] = Network(checked_source(instance.roads), mode)
    return networks[mode]
