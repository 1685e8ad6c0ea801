"""A day under way: how quick quotes and re-planning are, and what usual drivers cost."""

import random
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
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
# The share of days on which a customer orders, and how much its amounts vary.
HABITS = ((0.95, 0.1), (0.8, 0.2))


def seconds(call: Callable[..., object], *arguments: object, **options: object) -> float:
    started = time.process_time()
    call(*arguments, **options)
    return time.process_time() - started


def midday(plan: rw.Plan) -> float:
    return median(stop.start for route in plan.schedules for stop in route.stops)


def quotes() -> Iterator[str]:
    for name, rules in {"rich": RICH, "rich, with reloads": RICH | {"reloads": True}}.items():
        whole = rw.generate(400, seed=1, fixed_cost=50, **rules)
        count = len(whole.depots) + 200
        first = rw.solve(whole.replace(places=whole.places[:count]), work=SECOND // 5)
        for when, now in (("before it starts", None), ("at midday", midday(first))):
            orders = whole.places[count:]
            once, *each = (1000 * seconds(first.quote, order, now=now) for order in orders)
            usual = f"median {median(each):.2f} ms, 99% {sorted(each)[-3]:.2f} ms"
            yield f"{name}, {when}: {usual}, the first {once:.1f} ms"


def replanning() -> Iterator[str]:
    """Times a re-plan against a first plan, with a tenth of the routes reported late."""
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
                min(seconds(rw.solve, day.replace(), work=work, **given) for _ in range(3))
                for given in ({}, news)
            )
            yield f"{name}, {label}: {again:.2f} s, against {fresh:.2f} s for a first plan"


def month(seed: int, rules: dict[str, Any], orders: float, spread: float) -> list[rw.Instance]:
    """22 days of one wholesaler. Each of 250 customers orders on a share of the days, and then up
    to `spread` more or less than usual. There are drivers enough for all at once, and two more."""
    whole, rng = rw.generate(250, seed=seed, **rules), random.Random(seed)
    count = len(rw.solve(whole, work=SECOND // 5).routes) + 2
    fleet = [replace(whole.vehicles[0], name=f"driver {n}", count=1) for n in range(count)]

    def day() -> Iterator[rw.Customer]:
        for each in whole.customers.values():
            usual: Any = each.demand
            if rng.random() < orders:
                yield replace(each, demand=usual * rng.uniform(1 - spread, 1 + spread))

    return [whole.replace(places=[whole.places[0], *day()], vehicles=fleet) for _ in range(22)]


def kept(plans: list[rw.Plan]) -> float:
    """The share of visits that are by the driver who came last time."""
    last, same = dict[str, str](), list[bool]()
    for route in (route for plan in plans for route in plan.schedules):
        for stop in route.stops:
            same += [last[stop.name] == route.vehicle.name] if stop.name in last else []
            last[stop.name] = route.vehicle.name
    return fmean(same)


def as_preferred(plans: list[rw.Plan]) -> float:
    visits = ((p, route, stop) for p in plans for route in p.schedules for stop in route.stops)
    wishes = ((route, p.instance.customers[stop.customer].preferred) for p, route, stop in visits)
    return fmean(route.vehicle.name in preferred for route, preferred in wishes if preferred)


def drivers() -> Iterator[str]:
    """Each day prefers the drivers of all the days before, at the default price and at one that
    pins them. The cost is that without those prices."""
    for (orders, spread), (seed, name) in product(HABITS, enumerate(MONTHS, 1)):
        days = month(seed, MONTHS[name], orders, spread)
        free = [rw.solve(day, work=SECOND // 2) for day in days]
        cells = [f"{name}, {orders:.0%} order", f"{kept(free):.0%} as last time"]
        for price in (None, 1000):
            plans = free[:1]
            for day in days[1:]:
                usual = rw.with_usual_drivers(day, plans, preference_cost=price)
                plans.append(rw.solve(usual, work=SECOND // 2))
            ours, least = (sum(plan.distance for plan in each[1:]) for each in (plans, free))
            shares = f"{as_preferred(plans):.0%} usual, {kept(plans):.0%} as last time"
            lost = sum(len(plan.unserved) for plan in plans)
            cells.append(f"{shares}, {ours / least - 1:+.1%}" + f", {lost} unserved" * bool(lost))
        yield " | ".join(cells)


def listed_fleet() -> Iterator[str]:
    """Times the same steps with preferred drivers, and with one type of vehicle and none."""
    term = "DO(INSERT(0),LOOP(30000,STRINGS(10,10,50,PUSH(3,30,20))))"
    day = rw.generate(250, seed=1, fixed_cost=1)
    plan = rw.solve(day, work=SECOND // 5)
    for count in (len(plan.routes) + 3, 200):
        fleet = [replace(day.vehicles[0], name=str(n), count=1) for n in range(count)]
        earlier = rw.check(
            day.replace(vehicles=fleet), plan.routes, [str(n) for n in range(len(plan.routes))]
        )
        usual = rw.with_usual_drivers(earlier.instance, earlier)
        ours, plain = (min(seconds(rw.solve, it, term) for _ in range(3)) for it in (usual, day))
        yield f"{count} drivers for {len(plan.routes)} routes: {ours / plain:.2f} times as long"


PARTS = {"quotes": quotes, "replanning": replanning, "drivers": drivers, "listed": listed_fleet}
