"""A day under way: how quick quotes and re-planning are, and what usual drivers cost.

Usage: python benches/live.py [PART ...]

About five minutes, on one thread.
"""

import random
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import fmean, median
from typing import Any

import routewright as rw

SECOND = rw.WORK_PER_SECOND
RICH: dict[str, Any] = {"sizes": True, "skills": True, "shifts": True, "depot": "four"}
MONTHS: dict[str, dict[str, Any]] = {
    "towns, wide windows": {"layout": "towns", "windows": "wide"},
    "random, no windows": {"layout": "random", "windows": "none"},
    "mixed, varied windows": {"layout": "mixed"},
}


def seconds(call: Callable[[], object]) -> float:
    started = time.process_time()
    call()
    return time.process_time() - started


def midday(plan: rw.Plan) -> float:
    return median(stop.start for route in plan.schedules for stop in route.stops)


def quotes() -> Iterator[str]:
    for name, rules in {"rich": RICH, "rich, with reloads": RICH | {"reloads": True}}.items():
        whole = rw.generate(400, seed=1, fixed_cost=50, **rules)
        count = len(whole.depots) + 200
        first = rw.solve(whole.replace(places=whole.places[:count]), work=SECOND // 5)
        for when, now in (("before it starts", None), ("at midday", midday(first))):
            orders: list[Any] = list(whole.places[count:])
            once = seconds(lambda: first.quote(orders[0], now=now))  # noqa: B023
            each = [seconds(lambda: first.quote(order, now=now)) for order in orders]  # noqa: B023
            figures = (1000 * figure for figure in (median(each), sorted(each)[-3], once))
            yield "{}, {}: median {:.2f} ms, 99% {:.2f} ms, the first {:.1f} ms".format(name, when, *figures)


def replanning() -> Iterator[str]:
    """On instances that have not been solved before, with a tenth of the routes reported late."""
    for name, rules in {"plain": {}, "rich": RICH}.items():
        day = rw.generate(20_000, seed=1, **rules)
        first = rw.solve(day, work=SECOND)
        now = midday(first)
        late = {
            route.number: (stop.name, stop.departure + 30)
            for route in first.schedules[::10]
            for stop in [stop for stop in route.stops if stop.arrival < now][-1:]
        }
        news: dict[str, Any] = {"initial": first, "now": now, "progress": late}
        for label, work in (("no search", 0), ("1 s of work", SECOND)):
            fresh, again = (
                min(seconds(lambda: rw.solve(copy, work=work, **given)) for copy in [day.replace(), day.replace()])  # noqa: B023
                for given in ({}, news)
            )
            yield f"{name}, {label}: {again:.2f} s, against {fresh:.2f} s for a first plan"


def month(seed: int, rules: dict[str, Any]) -> list[rw.Instance]:
    """22 days of one wholesaler. Each of 250 customers orders on four days of five, a fifth more or
    less than usual. A driver in six is spare."""
    whole, rng = rw.generate(250, seed=seed, **rules), random.Random(seed)
    drivers = round(1.2 * 0.8 * len(rw.solve(whole, work=SECOND // 5).routes))
    fleet = [replace(whole.vehicles[0], name=f"driver {n}", count=1) for n in range(drivers)]

    def orders() -> Iterator[rw.Customer]:
        for each in whole.customers.values():
            usual: Any = each.demand
            if rng.random() < 0.8:
                yield replace(each, demand=usual * rng.uniform(0.8, 1.2))

    return [whole.replace(places=[whole.places[0], *orders()], vehicles=fleet) for _ in range(22)]


def kept(plans: list[rw.Plan]) -> float:
    """The share of visits that are by the driver who came last time."""
    last, same = dict[str, str](), list[bool]()
    for route in (route for plan in plans for route in plan.schedules):
        for stop in route.stops:
            same += [last[stop.name] == route.vehicle.name] if stop.name in last else []
            last[stop.name] = route.vehicle.name
    return fmean(same)


def drivers() -> Iterator[str]:
    """Each day prefers the drivers of all the days before. The cost is that without the prices."""
    for seed, (name, rules) in enumerate(MONTHS.items(), 1):
        days = month(seed, rules)
        free = [rw.solve(day, work=SECOND) for day in days]
        usual = free[:1]
        for day in days[1:]:
            usual.append(rw.solve(rw.with_usual_drivers(day, usual), work=SECOND))
        more = sum(plan.distance for plan in usual[1:]) / sum(plan.distance for plan in free[1:]) - 1
        lost = [sum(len(plan.unserved) for plan in plans) for plans in (usual, free)]
        yield (
            f"{name}: {kept(usual):.0%} keep their driver, against {kept(free):.0%}, "
            f"at {more:+.1%}; {lost[0]} and {lost[1]} unserved"
        )


def listed_fleet() -> Iterator[str]:
    """The time of the same steps with preferences, against one type with a count and none."""
    term = "DO(INSERT(0),LOOP(30000,STRINGS(10,10,50,PUSH(3,30,20))))"
    day = rw.generate(250, seed=1, fixed_cost=1)
    plan = rw.solve(day, work=SECOND // 5)
    for count in (len(plan.routes) + 3, 200):
        fleet = [replace(day.vehicles[0], name=str(n), count=1) for n in range(count)]
        earlier = rw.check(day.replace(vehicles=fleet), plan.routes, [str(n) for n in range(len(plan.routes))])
        usual = rw.with_usual_drivers(earlier.instance, earlier)
        ours, plain = (min(seconds(lambda: rw.solve(each, term)) for _ in range(3)) for each in (usual, day))  # noqa: B023
        yield f"{count} drivers for {len(plan.routes)} routes: {ours / plain:.2f} times as long"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for part in (quotes, replanning, drivers, listed_fleet):
        for line in part() if part.__name__ in sys.argv[1:] or not sys.argv[1:] else ():
            print(f"{part.__name__}: {line}", flush=True)
