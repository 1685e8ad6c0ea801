"""Days of eight trades, written apart from `generate`. No shipped term has seen any like them.

Places are in kilometres, and times in minutes after midnight.
"""

import math
from collections.abc import Callable
from random import Random

import routewright as rw

HOUR = 60
Point = tuple[float, float]


def region(rng: Random, count: int, width: float, towns: int) -> list[Point]:
    """Towns whose sizes follow Zipf's law, and a tenth of the places in the country."""
    centres = [(rng.uniform(0, width), rng.uniform(0, width)) for _ in range(towns)]
    sizes = [1 / rank for rank in range(1, towns + 1)]

    def place() -> Point:
        if rng.random() < 0.1:
            return rng.uniform(0, width), rng.uniform(0, width)
        [((x, y), size)] = rng.choices(list(zip(centres, sizes, strict=True)), sizes)
        return rng.gauss(x, width * size**0.5 / 12), rng.gauss(y, width * size**0.5 / 12)

    return [place() for _ in range(count)]


def parcels(rng: Random) -> rw.Instance:
    """A hundred drops to a van, which the length of the shift limits."""
    stops = [
        rw.Customer(str(n), *point, demand=rng.choice([1, 1, 1, 2, 4]), service=2.5)
        for n, point in enumerate(region(rng, 700, 25, 8))
    ]
    van = rw.Vehicle(capacity=220, max_duration=7 * HOUR, fixed_cost=60)
    return rw.Instance([rw.Depot("hub", -4, 10), *stops], [van], speed=0.45)


def groceries(rng: Random) -> rw.Instance:
    """Slots of an hour, mostly in the evening, from two stores, in crates that are cold or not."""

    def order(n: int, point: Point) -> rw.Customer:
        opens = HOUR * rng.choice([8, 9, 10, 11, 13, 15, 16, 17, 17, 18, 18, 19, 19, 20])
        crates = rng.randint(1, 5), rng.randint(0, 2)
        return rw.Customer(str(n), *point, demand=crates, window=(opens, opens + HOUR), service=6)

    points = region(rng, 302, 18, 3)
    stores = [rw.Depot(name, *points.pop(), window=(7 * HOUR, 22 * HOUR)) for name in "AB"]
    costs = {"capacity": (54, 20), "max_duration": 6 * HOUR, "time_cost": 0.4, "fixed_cost": 15}
    vans = [rw.Vehicle(store.name, start_depot=store.name, **costs) for store in stores]
    return rw.Instance([*stores, *map(order, range(300), points)], vans, speed=0.4)


def pallets(rng: Random) -> rw.Instance:
    """A few stops to a lorry. Some yards are too narrow for the larger kind."""
    stops = [
        rw.Customer(
            str(n),
            *point,
            demand=min(math.ceil(rng.expovariate(1 / 5)), 18),
            vehicles=["rigid"] if rng.random() < 0.2 else None,
        )
        for n, point in enumerate(region(rng, 220, 200, 12))
    ]
    lorries = [
        rw.Vehicle("rigid", capacity=18, fixed_cost=120),
        rw.Vehicle("artic", capacity=33, fixed_cost=170, distance_cost=1.3),
    ]
    return rw.Instance([rw.Depot("plant", 80, 110), *stops], lorries)


def fitters(rng: Random) -> rw.Instance:
    """Twenty start from home, with a lunch break. A job that is put off costs a prize."""
    crafts, points = ["gas", "power", "water"], region(rng, 180, 50, 5)
    homes = [rw.Depot(f"home {n}", *points.pop(), window=(8 * HOUR, 17 * HOUR)) for n in range(20)]
    lunch = rw.Break((11.5 * HOUR, 13.5 * HOUR), 30)
    staff = [
        rw.Vehicle(
            h.name, count=1, start_depot=h.name, skills=rng.sample(crafts, 2), breaks=[lunch]
        )
        for h in homes
    ]
    jobs = [
        rw.Customer(
            str(n),
            *point,
            window=rng.choice([(8 * HOUR, 12 * HOUR), (12 * HOUR, 16 * HOUR), (0, 16 * HOUR)]),
            service=rng.choice([20, 30, 45, 90]),
            skills=[rng.choice(crafts)],
            prize=rng.choice([30, 60, 200]),
        )
        for n, point in enumerate(points)
    ]
    return rw.Instance([*homes, *jobs], staff, speed=0.7)


def couriers(rng: Random) -> rw.Instance:
    """From door to door within two or four hours. A route ends at its last drop."""
    points, stops = region(rng, 260, 20, 4), []
    for n in range(130):
        ready = rng.uniform(8 * HOUR, 15 * HOUR)
        within = {"window": (ready, ready + HOUR * rng.choice([2, 4])), "service": 4}
        stops.append(rw.Customer(f"to {n}", *points.pop(), **within))
        stops.append(
            rw.Customer(f"from {n}", *points.pop(), pickup=1, deliver_to=f"to {n}", **within)
        )
    van = rw.Vehicle(capacity=8, open_route=True, fixed_cost=25)
    return rw.Instance([rw.Depot("office", 10, 10), *stops], [van], speed=0.45)


def refuse(rng: Random) -> rw.Instance:
    """Containers are emptied, and a full lorry drives to the tip and goes on."""
    stops = [
        rw.Customer(str(n), *point, pickup=rng.choice([1, 1, 2, 3]), service=4)
        for n, point in enumerate(region(rng, 400, 22, 6))
    ]
    places = [rw.Depot("yard", 8, 12), rw.Depot("tip", 20, 3, reload_time=15), *stops]
    limits = {"capacity": 45, "max_duration": 8 * HOUR, "fixed_cost": 150}
    lorry = rw.Vehicle(start_depot="yard", end_depot="tip", reload_depots=["tip"], **limits)
    return rw.Instance(places, [lorry], speed=0.5)


def pharmacies(rng: Random) -> rw.Instance:
    """On a grid of streets with detours, in windows that may be missed at a cost."""
    points = [(20.0, 20.0), *region(rng, 250, 40, 7)]
    roads = [
        [(abs(x - u) + abs(y - v)) * rng.uniform(1, 1.1) for u, v in points] for x, y in points
    ]

    def order(n: int) -> rw.Customer:
        opens = HOUR * rng.choice([8, 8, 9, 11, 14])
        window = {"window": (opens, opens + 90), "late_cost": 0.5}
        return rw.Customer(str(n), *points[n], demand=rng.randint(1, 6), service=3, **window)

    places = [rw.Depot("wholesaler", *points[0]), *map(order, range(1, 251))]
    return rw.Instance(places, [rw.Vehicle(capacity=90)], distances=roads, speed=0.7)


def appliances(rng: Random) -> rw.Instance:
    """For a whole province, in the morning, in the afternoon or at any time."""
    halves = [(7 * HOUR, 13 * HOUR), (12 * HOUR, 18 * HOUR), (7 * HOUR, 18 * HOUR)]
    stops = [
        rw.Customer(str(n), *point, demand=rng.randint(1, 4), window=rng.choice(halves), service=12)
        for n, point in enumerate(region(rng, 3000, 120, 30))
    ]
    depot = rw.Depot("warehouse", 55, 70, window=(5 * HOUR, 21 * HOUR))
    return rw.Instance([depot, *stops], [rw.Vehicle(capacity=48)], speed=0.9)


TRADES: dict[str, Callable[[Random], rw.Instance]] = {
    trade.__name__: trade
    for trade in (parcels, groceries, pallets, fitters, couriers, refuse, pharmacies, appliances)
}


def day_of(trade: str, seed: int) -> rw.Instance:
    return TRADES[trade](Random(f"{trade} {seed}")).replace(name=f"{trade}-{seed}")
