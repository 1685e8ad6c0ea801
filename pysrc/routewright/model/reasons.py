"""Says why customers are left out."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable

from routewright import _native
from routewright.model.checking import fault_text, figures_of
from routewright.model.core import Core
from routewright.model.pairs import prizes_of
from routewright.model.places import Customer
from routewright.model.schedule import time_text
from routewright.model.sums import SUMS

_Order = tuple[int, ...]
# The wording of the checker's faults, starting with the one that rules a vehicle out soonest.
_OBSTACLES = {
    "absent": "there are no vehicles",
    "not_allowed": "no vehicle is allowed to serve it",
    "overloaded": "needs {value}{dimension}, the largest vehicle{allowed} carries {limit}",
    "stops": SUMS["stops"].reason,
    "no_road": "no road leads there and back",
    "not_loaded": "its goods are released after the last vehicle has to leave",
    "late": "cannot be reached before its window closes{held_up}",
    "long_ride": "the ride takes {value}, and the limit is {limit}",
    "back_late": "cannot be served before the shift ends{held_up}",
    "no_breaks": "leaves no time for the driver's breaks",
    **{name: each.reason for name, each in SUMS.items()},
    "too_long": "the trip takes {value}, and the limit is {limit}",
    "only_pickups": "it may be collected only after a delivery",
    "forbidden": "the rule forbids it",
}


def reasons_unserved(
    core: Core, contents: "_native.Contents", elsewhere: Collection[int] = ()
) -> dict[int, str]:
    """Say why each row is on no route, unless it is served `elsewhere`. A pair has one reason."""
    instance = core.instance
    served = {index for _, route in contents for index in route}
    unserved = [row for index, row in enumerate(instance.customers) if index not in served]
    if not (unserved := [row for row in unserved if row not in elsewhere]):
        return {}
    prizes = prizes_of(instance.customers, instance.pairs)
    orders = {row: core.stops.order_of(core.indices[row]) for row in unserved}
    kinds, found = _spare_kinds(core), {}
    for first, alike in _by_first_entry(core, set(orders.values())).items():
        # The checker stops at the first entry that fits, and earlier waves never do.
        entries = sorted(kinds, key=lambda entry: entry < first)
        for order, faults in zip(alike, core.problem.obstacles(entries, alike), strict=True):
            rows = tuple(core.rows[at] for at in order)
            found[order] = _stuck(core, contents, order[0]) or _reason(
                core, rows, faults, rows[0] in prizes
            )
    return {row: found[order] for row, order in orders.items()}


def _by_first_entry(core: Core, orders: Iterable[_Order]) -> dict[int, list[_Order]]:
    """Group orders by the first entry whose wave is after their release, or 0 without waves."""
    day, groups = core.instance, defaultdict(list)
    for order in orders:
        release = day.customers[core.rows[order[0]]].release
        wave = 0 if release is None else bisect_left(day.waves, release)
        groups[wave * len(day.vehicles)].append(order)
    return groups


def _spare_kinds(core: Core) -> list[int]:
    """Pick one of each set of fleet entries that have no route yet, and differ in no rule."""
    instance, kinds = core.instance, dict[str, int]()
    named = {name for each in instance.customers.values() for name in _names_in(each)}
    for index, entry in enumerate(core.fleet):
        is_on_duty = not instance.waves or core.wave_day.is_on_duty(index)
        if entry.count != 0 and is_on_duty and not entry.locked:
            name = entry.vehicle.name if instance.rule or entry.vehicle.name in named else None
            rules = {key: x for key, x in vars(entry.vehicle).items() if not key.endswith("_cost")}
            vehicle = rules | {"name": name, "count": None}
            alike = vars(entry) | {"vehicle": vehicle, "count": None, "number": None}
            kinds.setdefault(repr(alike), index)
    return list(kinds.values())


def _names_in(customer: Customer) -> list[str]:
    times = (*(customer.service_per_type or ()), *(customer.setup_per_type or ()))
    return [*(customer.vehicles or ()), *times]


def _too_much_for_all(faults: list[list["_native.Fault"]]) -> "_native.Fault | None":
    """Find a dimension that overloads every vehicle allowed, and return the largest's fault."""
    allowed = (each for each in faults if all(fault[0] != "not_allowed" for fault in each))
    overloads = [{f[1]: f for f in each if f[0] == "overloaded"} for each in allowed]
    for dimension in sorted(overloads[0]):
        if all(dimension in each for each in overloads):
            return max((each[dimension] for each in overloads), key=lambda fault: fault[3])
    return None


def _stuck(core: Core, contents: "_native.Contents", stop: int) -> str | None:
    """Say why a stop whose goods are on a vehicle is not served. Any other stop gives None."""
    if (pin := core.pins.get(stop)) is None or pin.carrier is None:
        return None
    stuck = "its goods are on a vehicle that can no longer deliver them"
    for entry, route in (it for it in contents if core.fleet[it[0]].number == pin.carrier):
        # The ride is the cause if one is too long wherever the stop is put in.
        places, rides = range(len(core.fleet[entry].locked), len(route) + 1), []
        for at in places:
            faults = core.problem.check_route(entry, [*route[:at], stop, *route[at:]])["faults"]
            if not (own := [fault for fault in faults if fault[0] == "long_ride"]):
                return stuck
            rides += own
        ride = min(rides, key=lambda fault: (fault[1] != stop, fault[2]))
        return f"{stuck} within the longest ride: {fault_text(core, core.fleet[entry], ride)}"
    return stuck


def _reason(
    core: Core, rows: tuple[int, ...], faults: list[list["_native.Fault"]], is_optional: bool
) -> str:
    """Say what stops the vehicle that comes closest to serving these stops alone."""
    customers = [core.instance.customers[row] for row in rows if row in core.instance.customers]
    pin = core.pins.get(core.indices[rows[0]])
    if [] in faults:
        if is_optional:
            return "optional, and no route with room passes close enough for its prize"
        return "fits alone, but no route has room"
    may_be_late = pin is not None and pin.late_cost is not None
    now = core.fleet[0].not_before
    hard = (c for c in customers if c.late_cost is None and not may_be_late)
    if any(customer.windows[-1][1] < now for customer in hard):
        return f"it is {time_text(core.instance, now)}, too late to come before its window closes"
    if not faults and any(entry.locked for entry in core.fleet):
        return "no vehicle is spare, and none that has a route can take it"
    kinds = list(_OBSTACLES)
    soonest = (min(each, key=lambda fault: kinds.index(fault[0])) for each in faults)
    obstacles = [("absent", 0, 0.0, 0.0), *soonest]
    worst = max(obstacles, key=lambda f: (kinds.index(f[0]), f[3]))
    if worst[0] == "overloaded":
        if (too_much := _too_much_for_all(faults)) is None:
            return "the largest vehicle for one part of its load is too small for another"
        worst = too_much
    release = customers[0].release
    held_up = f", with its goods released at {time_text(core.instance, release)}" if release else ""
    allowed = " allowed" if any(fault[0] == "not_allowed" for fault in obstacles) else ""
    figures = figures_of(core.instance, worst)
    reason = _OBSTACLES[worst[0]].format(**figures, allowed=allowed, held_up=held_up)
    if core.routing.may_fit_in_company(core.indices[rows[0]]):
        return f"on its own, {reason}; no way to serve it along with others was found"
    return reason
