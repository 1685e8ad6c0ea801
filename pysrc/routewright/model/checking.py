"""The checker's findings, as schedules and as sentences."""

import itertools

from routewright import _native
from routewright.errors import shown
from routewright.model.core import Core, Unit
from routewright.model.schedule import Schedule, Stop, time_text


def schedule_of(
    core: Core, unit: Unit, route: list[int], found: "_native.CheckedRoute"
) -> Schedule:
    """`route` has the core's indices."""
    rows = [core.rows[index] for index in route]
    customers = [core.instance.customers[row] for row in rows]
    demands = [core.spread(customer.demand) for customer in reversed(customers)]
    sums = (itertools.accumulate(amounts, initial=0.0) for amounts in zip(*demands, strict=True))
    loads = [load if len(load) > 1 else load[0] for load in zip(*sums, strict=True)][::-1]
    visits = zip(rows, customers, found["visits"], loads[1:], strict=True)
    stops = tuple(
        Stop(row, customer.name, arrival, start, start + customer.service, load, late)
        for row, customer, (arrival, start, late), load in visits
    )
    start_depot, end_depot = core.depots(unit.vehicle)
    return Schedule(
        vehicle=unit.vehicle,
        start_depot=start_depot,
        end_depot=end_depot,
        departure=found["departure"],
        end=found["end"],
        stops=stops,
        breaks=tuple((start, end) for _, start, end in found["breaks"]),
        load=loads[0],
        distance=found["distance"],
        cost=found["cost"],
    )


def fault_text(core: Core, unit: Unit, fault: "_native.Fault") -> str:
    kind, subject, value, limit = fault
    when, until = (time_text(core.instance, time) for time in (value, limit))
    amount, most = shown(round(value, 4)), shown(limit)
    name = core.instance.places[core.rows[subject]].name if subject < len(core.rows) else ""
    dimension = f" in dimension {subject + 1}" if core.dimensions > 1 else ""
    return {
        "repeated": f"customer {name} is served more than once",
        "too_many": f"there are only {most} vehicles of the type {unit.vehicle.name!r}",
        "not_allowed": f"this vehicle may not serve customer {name}",
        "overloaded": f"the load of {amount}{dimension} is over the capacity of {most}",
        "no_road": "it takes an arc that has no road",
        "late": f"customer {name} is reached at {when}, after its window closes at {until}",
        "back_late": f"it ends at {when}, after the shift ends at {until}",
        "no_breaks": "there is no time for the driver's breaks",
        "too_far": f"its distance of {amount} is over the limit of {most}",
        "too_long": f"its duration of {amount} is over the limit of {most}",
        "forbidden": "the rule forbids it",
    }[kind]


# The checker's faults, from the one that rules a vehicle out soonest.
_OBSTACLES = {
    "absent": "there are no vehicles",
    "not_allowed": "no vehicle is allowed to serve it",
    "overloaded": "needs {value}{dimension}, the largest vehicle{allowed} carries {limit}",
    "no_road": "no road leads there and back",
    "late": "cannot be reached before its window closes",
    "back_late": "cannot be served before the shift ends",
    "no_breaks": "leaves no time for the driver's breaks",
    "too_far": "the trip is {value} long, and the limit is {limit}",
    "too_long": "the trip takes {value}, and the limit is {limit}",
    "forbidden": "the rule forbids it",
}


def reason_unserved(core: Core, row: int) -> str:
    """What stops the vehicle that comes closest to serving this customer alone."""
    kinds, obstacles = list(_OBSTACLES), [("absent", 0, 0.0, 0.0)]
    for index, unit in enumerate(core.units):
        if unit.count == 0:
            continue
        faults = core.problem.check_route(index, [core.indices[row]])["faults"]
        if not faults:
            if core.instance.customers[row].prize is not None:
                return "optional, and no route with room passes close enough for its prize"
            return "fits alone, but no route has room"
        obstacles.append(min(faults, key=lambda fault: kinds.index(fault[0])))
    kind, subject, value, limit = max(obstacles, key=lambda f: (kinds.index(f[0]), f[3]))
    reason = _OBSTACLES[kind].format(
        value=shown(round(value, 4)),
        limit=shown(limit),
        dimension=f" in dimension {subject + 1}" if core.dimensions > 1 else "",
        allowed=" allowed" if any(fault[0] == "not_allowed" for fault in obstacles) else "",
    )
    if core.problem.may_fit_in_company(core.indices[row]):
        return f"on its own, {reason}; no way to serve it along with others was found"
    return reason
