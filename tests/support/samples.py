"""Seeded problems of each kind. Fixtures of past releases were made from them, so they stay."""

import random

import routewright as rw


def scattered(count, seed, **more):
    """Customers without windows; each value of `more` is a function of the random generator."""
    rng = random.Random(seed)

    def customer(row):
        x, y, demand = (round(scale * rng.random()) for scale in (100, 100, 20))
        own = {name: make(rng) for name, make in more.items()}
        return rw.Customer(f"c{row}", x, y, demand=1 + demand, **own)

    return [rw.Depot("depot", 50, 50), *map(customer, range(1, count + 1))]


def window(rng):
    opens = round(400 * rng.random())
    return opens, opens + 120


def without_windows(seed):
    return rw.Instance(scattered(150, seed), [rw.Vehicle(capacity=120)])


def one_way(seed):
    day, rng = rw.generate(120, "mixed", seed), random.Random(seed)
    points = [complex(place.x, place.y) for place in day.places]
    lengths = [[round(abs(a - b) * (0.7 + 0.3 * rng.random())) for b in points] for a in points]
    return day.replace(distances=lengths)


def several_types(seed):
    skills = lambda rng: ["cold"] * (rng.random() < 0.3)  # noqa: E731
    fleet = [
        rw.Vehicle("van", capacity=150, max_duration=400),
        rw.Vehicle("fridge", capacity=150, max_duration=400, skills=["cold"], count=8),
    ]
    return rw.Instance(scattered(100, seed, window=window, skills=skills), fleet)


def mixed_costs(seed):
    fleet = [
        rw.Vehicle("small", capacity=60, fixed_cost=40),
        rw.Vehicle("large", capacity=160, fixed_cost=120, distance_cost=1.3),
    ]
    return rw.Instance(scattered(100, seed), fleet)


def with_prizes(seed):
    places = scattered(200, seed, window=window, prize=lambda rng: round(30 * rng.random()))
    return rw.Instance(places, [rw.Vehicle(capacity=150)])


def with_breaks(seed):
    van = rw.Vehicle(capacity=150, breaks=[rw.Break((200, 260), 30)], time_cost=0.1)
    return rw.Instance(scattered(60, seed, window=window), [van])


def packing(seed):
    rng = random.Random(seed)
    sizes = [250 + round(250 * rng.random()) for _ in range(60)]
    pairs = [(a, b) for a in range(60) for b in range(a) if rng.random() < 0.1]
    return rw.BinPacking(sizes, 1000, pairs)


def generated(customers, **kind):
    return lambda seed: rw.generate(customers, "mixed", seed, **kind)


# What each pinned term of a release is for.
FOR_SHIPPED = {
    "small-quick": lambda seed: rw.generate(100, "mixed", seed),
    "small": lambda seed: rw.generate(100, "random", seed),
    "fleet": lambda seed: rw.generate(100, "random", seed),
    "roads": one_way,
    "large": lambda seed: rw.generate(400, "mixed", seed),
    "no-windows": without_windows,
    "several-types": several_types,
    "mixed-costs": mixed_costs,
    "prizes": with_prizes,
    "packing": packing,
    "windows-100-brief": generated(100),
    "loads-200-steady": without_windows,
    "roads-200-brief": one_way,
    "parcels-3000-steady-large": generated(400, windows="none", stops=50),
    "fleet-600-brief-large-fleet": generated(200),
    "fleet-pairs-150-instant": generated(100, pairs=True),
    "crowded-150-brief-tight": generated(120, room=0.8, shifts=True),
    "reloads-150-brief-rich": generated(100, reloads=True, fixed_cost=100, stops=25),
    "prizes-150-brief-rich": with_prizes,
    "any-sizes-brief-any": mixed_costs,
    "depots-150-steady-rich": generated(120, depot="four", skills=True),
}
