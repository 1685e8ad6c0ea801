"""Random days with any mix of the rules."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np

from routewright import Break, Customer, Depot, Instance, Profile, Vehicle


def random_rich(seed, customers):
    """Makes a random day that has each rule of deliveries with a chance of one half."""
    rng = random.Random(seed)
    used = {rule for rule in range(16) if rng.random() < 0.5}

    def maybe(rule, **field):
        return field if rule in used and rng.random() < 0.6 else {}

    def span(latest, longest):
        return (opens := rng.randint(0, latest)), opens + rng.randint(5, longest)

    def point():
        return rng.randint(0, 40), rng.randint(0, 40)

    places = [Depot("a", *point(), window=(0, 400)), Depot("b", *point())]
    for number in range(customers):
        fields = {"demand": (rng.randint(0, 5), rng.randint(0, 5)), "service": rng.randint(0, 9)}
        fields |= maybe(0, window=span(150, 90)) | maybe(1, window=[span(200, 30) for _ in "abc"])
        fields |= maybe(2, prize=rng.randint(5, 90)) or maybe(3, priority=rng.randint(0, 2))
        fields |= maybe(4, late_cost=rng.choice([0, 0.5, 3])) | maybe(5, skills="cold")
        places.append(Customer(str(number), *point(), **fields))
    fleet = []
    for name in ("van", "truck"):
        breaks = [Break((30, 60), 15), Break((50 + rng.randint(0, 60), 130), 10)]
        fields = {"count": rng.randint(1, 2), "capacity": (rng.randint(5, 20), rng.randint(5, 20))}
        fields |= (
            maybe(5, skills="cold") | maybe(6, start_depot="b") | maybe(8, shift=span(60, 300))
        )
        fields |= maybe(7, end_depot="b") or maybe(7, open_route=True)
        fields |= maybe(9, max_duration=rng.randint(60, 200)) | maybe(10, max_distance=120)
        fields |= maybe(11, fixed_cost=30) | maybe(12, distance_cost=2) | maybe(13, time_cost=0.5)
        fleet.append(Vehicle(name, **fields | maybe(14, breaks=breaks)))
    return Instance(places, fleet, rule=odd_rule if 15 in used and seed % 2 else None)


def odd_rule(route, vehicle):
    names = {customer.name for customer in route}
    return False if {"0", "1"} <= names else 7.0 * (vehicle.name == "van" and "2" in names)


def random_mix(seed, customers, without=()):
    """A day of `random_rich`. About half have each of the rules of goods, vehicles and balance."""
    rng, day = random.Random(-seed), random_rich(seed, customers)
    rules = "pickup pair ride release setup by_type reload start stops driving rates overtime"
    rules += " speed profile balance backhauls summed required"
    used = {rule for rule in rules.split() if rng.random() < 0.5} - set(without)

    def maybe(rule, **fields):
        return fields if rule in used and rng.random() < 0.6 else {}

    def load():
        return rng.randint(0, 6), rng.randint(0, 4)

    depots = [replace(depot, **maybe("reload", reload_time=6)) for depot in day.places[:2]]
    stops = list(day.places[2:])
    for at, stop in enumerate(stops):
        fields = maybe("pickup", pickup=load(), demand=rng.choice([0, stop.demand]))
        fields |= maybe("release", release=rng.randint(0, 120)) | maybe("setup", setup=8)
        fields |= maybe("setup", x=stops[0].x, y=stops[0].y)
        fields |= maybe("by_type", service_per_type={"van": 15}, setup_per_type={"truck": 3})
        stops[at] = replace(stop, **fields)
    for at in range(1, len(stops), 2):
        if maybe("pair", pair=True):
            bare = {"demand": 0, "release": None}
            ride = maybe("ride", max_ride=rng.randint(20, 70))
            pair = {"pickup": load(), "deliver_to": stops[at].name, **ride}
            stops[at - 1] = replace(stops[at - 1], **bare, **pair)
            stops[at] = replace(stops[at], **bare, pickup=0, prize=None, priority=0)

    rare = random.Random(f"rare {seed}")
    has = {rule for rule in ("meals", "tip", "light", "usual") if rare.random() < 0.3} - set(
        without
    )
    dropoffs = {stop.deliver_to for stop in stops}
    for at, stop in enumerate(stops):
        if stop.deliver_to is None and stop.name not in dropoffs:
            if "tip" in has and rare.random() < 0.5:
                stop = replace(stop, demand=0, pickup=(2, 1), deliver_to=rare.choice("ab"))
            if "meals" in has and rare.random() < 0.5:
                stop = replace(stop, max_ride=rare.randint(20, 70))
        if "usual" in has and rare.random() < 0.7:
            stop = replace(stop, preferred=rare.choice(["van", "truck"]), preference_cost=9)
        stops[at] = stop

    fleet = []
    for vehicle in day.vehicles:
        fields = maybe("reload", reload_depots=rng.choice(["a", "b", ["a", "b"]]), capacity=(7, 6))
        fields |= {"max_reloads": 1} if fields and rng.random() < 0.3 else {}
        fields |= maybe("start", open_start=True) | maybe("stops", max_stops=rng.randint(2, 5))
        fields |= maybe("driving", max_driving=100) | maybe("speed", speed=rng.choice([0.7, 2]))
        fields |= maybe("rates", driving_cost=0.7, service_cost=0.2) | maybe("profile", profile="p")
        fields |= maybe("overtime", overtime_after=60, overtime_cost=2)
        fields |= maybe("required", breaks=[Break((40, 150), 12, required=True)])
        if "light" in has:
            breaks = fields.get("breaks", vehicle.breaks)
            fields["breaks"] = [replace(b, max_load=rare.choice([0, (4, 9)])) for b in breaks]
        fleet.append(replace(vehicle, **fields))

    places = [*depots, *stops]
    points = np.array([(place.x, place.y) for place in places])
    blocks = np.abs(points[:, None] - points).sum(axis=2)
    fields = maybe("balance", duration_balance=0.004) | maybe("balance", load_balance=0.3)
    fields |= maybe("backhauls", backhauls=rng.choice(["last", "strict"]))
    fields |= maybe("summed", priorities="summed")
    profile = rng.choice([Profile(times=0.8 * blocks), Profile(blocks, 0.5 * blocks)])
    return day.replace(places=places, vehicles=fleet, profiles={"p": profile}, **fields)


def in_traffic(day, seed):
    """Returns the day with random periods of traffic, for some seeds by class of road."""
    rng, size = random.Random(f"traffic {seed}"), len(day.places)
    places = day.places

    def periods(*road):
        edges = sorted(rng.sample(range(0, 260, 5), rng.randint(2, 5)))
        return [(a, b, rng.choice([0.3, 0.6, 0.8, 1.4]), *road) for a, b in pairwise(edges)]

    if rng.random() < 0.7:
        return day.replace(traffic=periods())
    points = np.array([(place.x, place.y) for place in places])
    return day.replace(
        distances=np.linalg.norm(points[:, None] - points, axis=2),
        road_classes=[[rng.randrange(3) for _ in range(size)] for _ in range(size)],
        traffic=periods() + periods(1) + periods(2),
    )
