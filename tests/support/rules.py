"""Every rule of routing as one small function, and tiny days that have any mix of them.

A rule that is added here is tested with every other, through every entry point. It writes its
figures with the day's `Scale`, so that the same day can be made in other units.
"""

import itertools
import math
import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import routewright as rw


class Scale(NamedTuple):
    """A minute, a kilometre, a kilogram and a euro in a day's units, and its time of hour zero."""

    minute: float = 1
    km: float = 1
    kg: float = 1
    euro: float = 1
    zero: float = 0


@dataclass(frozen=True)
class Rule:
    apply: Callable[["Draft"], None]
    needs: tuple[str, ...]
    can_idle: bool
    has_fixed_units: bool


RULES: dict[str, Rule] = {}


def rule(needs="", can_idle=False, has_fixed_units=False):
    """Adds a function to the table. Rules are applied in the order of the table.

    Args:
        needs: The rules without which it would seldom matter. They come with it.
        can_idle: Whether it has a form that never binds, which it gives with `Draft.tight`.
        has_fixed_units: Whether other units of time or distance would make it another rule.
    """

    def add(apply):
        RULES[apply.__name__] = Rule(apply, tuple(needs.split()), can_idle, has_fixed_units)

    return add


class Draft:
    """The fields of a day's depots, customers and vehicles and of the day itself, as dicts."""

    def __init__(self, seed, scale, size):
        self.minute, self.km, self.kg, self.euro, self.zero = scale
        self.rng, self.is_idle = random.Random(seed), False
        self.fields = {"speed": self.km / self.minute}
        self.depots, self.customers = [], []
        self.add_depot("Yard")
        for number in range(size):
            demand, service = self.rng.randint(1, 4) * self.kg, self.minutes(0, 10)
            own = {"name": f"c{number}", "demand": demand, "service": service}
            self.customers.append(own | self.point())
        count = self.rng.choice([1, 2, 2, 4]) * (size // 4)
        self.vehicles = [{"name": "van", "count": count, "distance_cost": self.euro / self.km}]

    def point(self):
        return {axis: self.rng.randint(-15, 15) * self.km for axis in "xy"}

    def add_depot(self, name):
        self.depots.append({"name": name, "window": (self.zero, math.inf), **self.point()})
        return name

    def second_type(self):
        if len(self.vehicles) == 1:
            self.vehicles.append(self.vehicles[0] | {"name": "truck", "count": 1})
        return self.vehicles[1]

    def minutes(self, least, most):
        """A random duration. Multiples of five make ties, which try the tolerances."""
        return self.rng.randrange(least, most + 1, 5) * self.minute

    def span(self, opens, length):
        """A random window, from the ranges of its opening and of its length."""
        start = self.zero + self.minutes(*opens)
        return start, start + self.minutes(*length)

    def tight(self, binding, idle):
        return idle if self.is_idle else binding

    def some(self, things):
        """At least one of them."""
        return [it for it in things if self.rng.random() < 0.7] or things[:1]

    def set(self, things, **fields):
        """A field's value may be a function that draws it. An idle rule overrides no other."""
        for thing in things:
            if not (self.is_idle and thing.keys() & fields.keys()):
                thing |= {key: it() if callable(it) else it for key, it in fields.items()}

    def matrix(self, unit):
        """The shortest ways on random one-way roads, in whole units."""
        points = [complex(it["x"], it["y"]) / self.km for it in self.places]
        ways = np.round([[abs(a - b) * self.rng.uniform(0.6, 1.6) for b in points] for a in points])
        for via in range(len(points)):
            ways = np.minimum(ways, ways[:, [via]] + ways[via])
        return unit * ways

    @property
    def places(self):
        return [*self.depots, *self.customers]

    @property
    def orders(self):
        """The customers, without the drop-offs of pairs."""
        ends = {it.get("deliver_to") for it in self.customers}
        return [it for it in self.customers if it["name"] not in ends]

    @property
    def singles(self):
        """The orders whose goods come from the depot or go to it."""
        return [it for it in self.orders if "deliver_to" not in it]

    def instance(self):
        places = [rw.Depot(**it) for it in self.depots]
        places += [rw.Customer(**it) for it in self.customers]
        return rw.Instance(places, [rw.Vehicle(**it) for it in self.vehicles], **self.fields)


def draft(names, seed, scale=Scale(), idle=(), size=4):  # noqa: B008
    """A day with the named rules, and with those of `idle` in the form that never binds.

    Each rule has its own random numbers, so the day stays the same if another is taken out.
    """
    day = Draft(seed, scale, size)
    for day.is_idle, chosen in ((False, names), (True, idle)):
        for name in filter(chosen.__contains__, RULES):
            day.rng = random.Random(f"{name} {seed}")
            RULES[name].apply(day)
    return day


def with_needs(names):
    return {*names, *(need for name in names for need in with_needs(RULES[name].needs))}


def covering(seed, size=4):
    """Groups of so many rules, such that every two rules meet in one. Waves are left out, since
    each day is tried with and without them."""
    rng, names = random.Random(seed), [name for name in RULES if name != "waves"]
    strangers = {name: set(names) - {name} for name in names}
    while any(strangers.values()):
        rng.shuffle(names)
        group = [max(names, key=lambda name: len(strangers[name]))]
        while len(group) < size:
            others = (name for name in names if name not in group)
            group.append(max(others, key=lambda name: len(strangers[name].intersection(group))))
        for name in group:
            strangers[name].difference_update(group)
        yield sorted(group)


# The fleet.


@rule()
def one_vehicle(day):
    day.set(day.vehicles, count=1)


@rule()
def unlimited_fleet(day):
    day.set(day.vehicles, count=None)


@rule()
def skills(day):
    day.second_type()["skills"] = "cold"
    day.set(day.customers[:1], skills="cold")
    day.vehicles[1]["distance_cost"] *= 1.5


@rule()
def named_vehicles(day):
    day.second_type()
    day.set(day.some(day.orders), vehicles=lambda: day.rng.choice(["van", "truck"]))


@rule()
def preferences(day):
    day.second_type()
    usual = {"preferred": lambda: day.rng.choice(["van", "truck"])}
    day.set(day.some(day.customers), **usual, preference_cost=day.rng.randint(3, 30) * day.euro)


@rule(needs="time_cost")
def times_per_type(day):
    day.second_type()
    slow = {"service_per_type": {"van": day.minutes(10, 20)}}
    day.set(day.some(day.customers), **slow, setup_per_type={"truck": day.minutes(5, 10)})


# The ends of routes, and the goods.


@rule()
def start_depot(day):
    day.set(day.some(day.vehicles), start_depot=day.add_depot("Garage"))


@rule()
def end_depot(day):
    day.set(day.some(day.vehicles), end_depot=day.add_depot("Home"))


@rule()
def open_start(day):
    """It needs a shift, since no depot's hours keep it from starting before hour zero."""
    day.set(day.some(day.vehicles), open_start=True, shift=(day.zero, math.inf))


@rule()
def open_route(day):
    day.set(day.some(day.vehicles), open_route=True, end_depot=None)


@rule()
def pairs(day):
    for pickup, dropoff in day.some([day.customers[:2], day.customers[2:4]]):
        pickup |= {"pickup": pickup["demand"], "demand": 0, "deliver_to": dropoff["name"]}
        dropoff["demand"] = 0


@rule()
def tip(day):
    name = day.add_depot("Tip")
    day.depots[-1]["reload_time"] = day.minutes(5, 10)
    for order in day.singles[-2:]:
        order |= {"pickup": order["demand"], "demand": 0, "deliver_to": name}


@rule(needs="capacity")
def pickups(day):
    for order in day.some(day.singles):
        order["pickup"] = day.rng.randint(2, 6) * day.kg
        order["demand"] *= day.rng.randint(0, 1)


@rule(needs="pickups")
def backhauls(day):
    day.fields["backhauls"] = day.rng.choice(["last", "strict"])


@rule(can_idle=True)
def capacity(day):
    day.set(day.vehicles, capacity=lambda: day.tight(day.rng.randint(5, 8), 1e4) * day.kg)


@rule(needs="capacity one_vehicle")
def reloads(day):
    depot = day.rng.choice(["Yard", day.add_depot("Store")])
    day.set(day.depots, reload_time=day.minutes(5, 10))
    day.set(day.vehicles, reload_depots=depot)


@rule(needs="reloads")
def max_reloads(day):
    day.set(day.vehicles, max_reloads=1, capacity=4 * day.kg)


# The clock.


@rule(can_idle=True)
def windows(day):
    always = (day.zero, day.zero + 1e4 * day.minute)
    day.set(day.some(day.customers), window=lambda: day.tight(day.span((0, 90), (15, 50)), always))


@rule(can_idle=True)
def several_windows(day):
    def draw():
        idle = [(day.zero, day.zero + 1e4 * day.minute), day.span((20_000, 30_000), (5, 5))]
        return day.tight([day.span((at, at + 30), (5, 15)) for at in (0, 60, 120)], idle)

    day.set(day.some(day.customers), window=draw)


@rule(can_idle=True)
def lateness(day):
    price, always = day.euro / day.minute, (day.zero, day.zero + 1e4 * day.minute)
    for customer in day.some(day.customers):
        window = customer.get("window") or day.span((0, 30), (5, 15))
        late_cost = day.rng.choice([0, 0.5, 3]) * price
        day.set([customer], window=day.tight(window, always), late_cost=late_cost)


@rule()
def depot_hours(day):
    day.set(day.depots, window=day.span((0, 20), (60, 120)))


@rule(can_idle=True)
def shift(day):
    always = (day.zero, day.zero + 1e4 * day.minute)
    day.set(day.some(day.vehicles), shift=lambda: day.tight(day.span((0, 40), (60, 100)), always))


@rule(needs="windows")
def release(day):
    day.set(day.some(day.singles), release=lambda: day.zero + day.minutes(20, 80))


@rule(needs="time_cost")
def setups(day):
    """Two customers share their coordinates, so the second of them needs no set-up."""
    day.set(day.customers, setup=day.minutes(5, 10))
    day.customers[2] |= {axis: day.customers[1][axis] for axis in "xy"}


@rule(needs="setups")
def sites(day):
    day.set(day.customers, site=lambda: day.rng.choice(["mall", "campus"]))


@rule(can_idle=True)
def max_ride(day):
    day.set(day.some(day.orders), max_ride=lambda: day.tight(day.minutes(15, 40), 1e4 * day.minute))


@rule(needs="time_cost", can_idle=True)
def breaks(day):
    def draw():
        spans = [day.span((at, at + 15), (0, 20)) for at in (15, 60)][: day.rng.randint(1, 2)]
        never = [day.span((20_000, 30_000), (5, 5))]
        return [rw.Break(span, day.minutes(10, 20)) for span in day.tight(spans, never)]

    day.set(day.vehicles, breaks=draw)
    # A vehicle that may leave at any time would just leave after its breaks.
    if not day.is_idle and "window" not in day.customers[0]:
        day.customers[0]["window"] = day.span((0, 0), (30, 45))


@rule(needs="breaks")
def required_breaks(day):
    for vehicle in day.vehicles:
        vehicle["breaks"] = [replace(pause, required=True) for pause in vehicle.get("breaks", ())]


@rule(needs="breaks")
def light_breaks(day):
    for vehicle in day.vehicles:
        most = day.rng.choice([0, 0, 0, 2]) * day.kg
        vehicle["breaks"] = [replace(pause, max_load=most) for pause in vehicle.get("breaks", ())]


@rule()
def waves(day):
    times = [day.zero + at * day.minute for at in (0, 40, 80)]
    day.fields["waves"] = times
    for order in day.orders:
        order.setdefault("release", day.rng.choice(times) - day.minutes(0, 10))


# The limits of a route.


@rule(can_idle=True)
def max_duration(day):
    day.set(day.vehicles, max_duration=lambda: day.tight(day.minutes(45, 85), 1e4 * day.minute))


@rule(can_idle=True)
def max_driving(day):
    day.set(day.vehicles, max_driving=lambda: day.tight(day.minutes(35, 65), 1e4 * day.minute))


@rule(can_idle=True)
def max_distance(day):
    day.set(day.vehicles, max_distance=lambda: day.tight(day.rng.randint(35, 65), 1e4) * day.km)


@rule(can_idle=True)
def max_stops(day):
    day.set(day.vehicles, max_stops=lambda: day.tight(day.rng.randint(2, 3), 1000))


# The costs. An idle one is too small to show.


@rule(can_idle=True)
def fixed_cost(day):
    day.set(day.vehicles, fixed_cost=lambda: day.tight(day.rng.randint(5, 40), 1e-9) * day.euro)


@rule()
def distance_cost(day):
    day.set(day.vehicles, distance_cost=lambda: day.rng.choice([0.2, 2]) * day.euro / day.km)


@rule(can_idle=True)
def time_cost(day):
    day.set(day.vehicles, time_cost=day.tight(0.5, 1e-11) * day.euro / day.minute)


@rule(can_idle=True)
def driving_cost(day):
    day.set(day.vehicles, driving_cost=day.tight(0.7, 1e-11) * day.euro / day.minute)


@rule(can_idle=True)
def service_cost(day):
    day.set(day.some(day.vehicles), service_cost=day.tight(2, 1e-11) * day.euro / day.minute)


@rule(can_idle=True)
def overtime(day):
    after = day.tight(day.minutes(30, 60), 1e4 * day.minute)
    day.set(day.vehicles, overtime_after=after, overtime_cost=2 * day.euro / day.minute)


@rule(can_idle=True)
def duration_balance(day):
    day.set([day.fields], duration_balance=day.tight(0.02, 1e-13) * day.euro / day.minute**2)


@rule(can_idle=True)
def load_balance(day):
    day.set([day.fields], load_balance=day.tight(0.8, 1e-12) * day.euro / day.kg**2)


@rule(needs="capacity one_vehicle")
def priorities(day):
    """The farthest order matters most, since it would otherwise be the first to be left out."""
    for order in day.orders:
        away = max(abs(round((order[axis] - day.depots[0][axis]) / day.km)) for axis in "xy")
        order["priority"] = away // 4


@rule(needs="priorities")
def summed_priorities(day):
    day.fields["priorities"] = "summed"
    day.set(day.orders, priority=lambda: day.rng.randint(10, 99))


@rule()
def prizes(day):
    day.set(day.some(day.orders), priority=0, prize=lambda: day.rng.randint(3, 40) * day.euro)


@rule(can_idle=True)
def own_rule(day):
    banned, surcharge = day.tight(({"c1", "c2"}, 7.0 * day.euro), ({"nobody"}, 0.0))

    def judge(route, vehicle):
        names = [stop.name for stop in route]
        return False if banned <= set(names) else surcharge * (names[0] != "c3")

    day.fields.setdefault("rule", judge)


# The roads. They come after every rule that adds or moves a place.


@rule()
def distances(day):
    day.fields["distances"] = day.matrix(day.km)


@rule(needs="distances")
def shortcuts(day):
    """Some arcs are far longer than a way round, and one has no road."""
    matrix = day.fields["distances"]
    matrix *= [[day.rng.choice([1, 1, 3]) for _ in row] for row in matrix]
    matrix[-1, -2] = math.inf


@rule()
def times(day):
    day.fields["times"] = day.matrix(day.minute)
    # Without distances of their own, the times would be the distances too, in their own unit.
    day.fields.setdefault("distances", day.matrix(day.km))


@rule()
def profiles(day):
    day.fields["profiles"] = {"bike": rw.Profile(day.matrix(day.km), day.matrix(day.minute))}
    day.set(day.some(day.vehicles), profile="bike")


@rule(needs="time_cost")
def speed(day):
    day.set(day.some(day.vehicles), speed=day.rng.choice([0.7, 2]) * day.km / day.minute)


@rule(needs="time_cost", can_idle=True)
def traffic(day):
    periods = day.tight(_periods(day), [(*day.span((20_000, 30_000), (60, 60)), 0.5)])
    day.set([day.fields], traffic=periods)


@rule(needs="traffic")
def road_classes(day):
    rows = range(len(day.places))
    day.fields["road_classes"] = [[day.rng.randrange(3) for _ in rows] for _ in rows]
    day.fields["traffic"] = [*day.fields.get("traffic", ()), *_periods(day, 1), *_periods(day, 2)]
    day.fields.setdefault("distances", day.matrix(day.km))


def _periods(day, *road_class):
    edges = [day.zero + at * day.minute for at in sorted(day.rng.sample(range(0, 130, 5), 4))]
    shares = [0.2, 0.5, 0.8, 1.4]
    return [(*span, day.rng.choice(shares), *road_class) for span in itertools.pairwise(edges)]


@rule(has_fixed_units=True)
def rounding(day):
    day.fields["rounding"] = day.rng.choice(["dimacs", "round", "thousandths"])


@rule(has_fixed_units=True)
def geographic(day):
    day.fields["geographic"] = True
    for place in day.places:
        place |= {"x": 5 + place["x"] / 70, "y": 52 + place["y"] / 110}


@rule(needs="capacity")
def dimensions(day):
    """Gives every load a second dimension, so it comes after every rule that has a load."""
    for customer in day.customers:
        for key in ("demand", "pickup"):
            if customer.get(key):
                customer[key] = (customer[key], day.rng.randint(0, 5) * day.kg)
    for vehicle in day.vehicles:
        vehicle["capacity"] = (vehicle.get("capacity", math.inf), 5 * day.kg)
        pauses = vehicle.get("breaks", ())
        vehicle["breaks"] = [replace(it, max_load=(it.max_load, it.max_load)) for it in pauses]
