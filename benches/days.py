"""Five families of small days to study the learner on, each parted for learning and testing."""

from collections.abc import Callable
from typing import NamedTuple

import routewright as rw
from routewright.learning.job import Job, budget_from
from routewright.rng import Rng
from routewright.sources.sets import load

FROM_NOTHING = rw.Settings(warm_start=False)


class Family(NamedTuple):
    """Days of one kind to learn and to test on, with `seconds` of work for each solve."""

    training: list[rw.Instance]
    unseen: list[rw.Instance]
    seconds: float

    def job(self, solves: int, seed: int) -> Job:
        """Returns a job that learns from nothing, with the work of so many solves."""
        days, budget = tuple(self.training), budget_from(None, self.seconds)
        targets, work = (None,) * len(days), solves * budget.expected_work
        return Job(days, targets, "distance", budget, "full", FROM_NOTHING, seed, total_work=work)


def long_routes(seed: int) -> rw.Instance:
    """Parcels for six villages, fifty to a van, from a depot outside them all."""
    rng = Rng("long routes", seed)
    villages = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(6)]
    places: list[rw.Depot | rw.Customer] = [rw.Depot("depot", 0, 0)]
    for number in range(200):
        x, y = (centre + 9 * rng.normal() for centre in rng.pick(villages))
        places.append(rw.Customer(str(number), x, y, demand=rng.between(1, 3)))
    return rw.Instance(places, [rw.Vehicle(capacity=125)], name=f"long-routes-{seed}")


def short_routes(seed: int) -> rw.Instance:
    """Pallets, of which three or four fill a lorry."""
    rng = Rng("short routes", seed)
    places: list[rw.Depot | rw.Customer] = [rw.Depot("depot", 50, 50)]
    for number in range(150):
        x, y = rng.uniform(0, 100), rng.uniform(0, 100)
        places.append(rw.Customer(str(number), x, y, demand=rng.between(10, 44)))
    return rw.Instance(places, [rw.Vehicle(capacity=100)], name=f"short-routes-{seed}")


def slots(seed: int) -> rw.Instance:
    """Groceries in one town, in slots of two hours, by vans of two sizes with a longest shift."""
    rng = Rng("slots", seed)
    places: list[rw.Depot | rw.Customer] = [rw.Depot("depot", 30, 0, window=(0, 700))]
    for number in range(150):
        x, y, start = 12 * rng.normal(), 12 * rng.normal(), rng.pick(range(30, 630, 120))
        order = {"demand": rng.between(1, 8), "window": (start, start + 120), "service": 8}
        places.append(rw.Customer(str(number), x, y, **order))
    fleet = [
        rw.Vehicle("large", capacity=80, fixed_cost=150, max_duration=420),
        rw.Vehicle("small", capacity=40, fixed_cost=90, distance_cost=0.8, max_duration=420),
    ]
    return rw.Instance(places, fleet, name=f"slots-{seed}")


def _generated(day: Callable[[int], rw.Instance]) -> Family:
    return Family([day(seed) for seed in range(12)], [day(seed) for seed in range(12, 24)], 0.01)


def _public(training: str, unseen: str, seconds: float) -> Family:
    seen, others = ([case.instance for case in load([source])] for source in (training, unseen))
    return Family(seen, others, seconds)


FAMILIES: dict[str, Callable[[], Family]] = {
    "solomon": lambda: _public("solomon:R*[13579]", "solomon:R*[02468]", 0.01),
    "ortec": lambda: _public("ortec:*-ASYM-[0-3]*,*-ASYM-b9*", "ortec:*-ASYM-[4-9c]*,*-b8*", 0.03),
    "long": lambda: _generated(long_routes),
    "short": lambda: _generated(short_routes),
    "slots": lambda: _generated(slots),
}
