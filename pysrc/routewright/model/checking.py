"""The checker's findings, as schedules and as sentences."""

from routewright import _native
from routewright.errors import shown
from routewright.model.commitments import FleetEntry
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.places import Depot
from routewright.model.schedule import Schedule, Stop, StopKind, time_text
from routewright.model.sums import SUMS
from routewright.model.units import load_unit
from routewright.model.values import any_amount
from routewright.phrases import with_unit

_FAULTS = {
    "repeated": "{stop} is served more than once",
    "too_many": "there are too few vehicles of the type {vehicle!r}: the fleet has {limit}",
    "not_allowed": "this vehicle may not {serve}",
    "overloaded": "the load of {value}{dimension} is over the capacity of {limit}",
    "not_dropped_off": "what is picked up at {stop} is not delivered by this vehicle",
    "not_picked_up": "{stop} is served before this vehicle has picked up its goods",
    "early_pickup": "goods are collected at {stop} before the trip's last delivery",
    "only_pickups": "goods are collected at {stop} on a trip with no delivery",
    "no_road": "it takes an arc that has no road",
    "not_loaded": "some of its goods are released after their trip has to be loaded",
    "late": "{stop} is reached at {when}, after its window closes at {until}",
    "long_ride": "the ride {to} {stop} takes {value}, and its limit is {limit}",
    "back_late": "it ends at {when}, after the shift ends at {until}",
    "no_breaks": "there is no time for the driver's breaks",
    **{name: each.fault for name, each in SUMS.items()},
    "too_long": "its duration of {value} is over the limit of {limit}",
    "forbidden": "the rule forbids it",
}


def schedule_of(
    core: Core, entry: FleetEntry, route: list[int], found: "_native.CheckedRoute", number: int
) -> Schedule:
    """Make the schedule of a route, which has the core's stops, from what the checker found."""
    places, visits = core.instance.places, found["visits"]
    loads = [tuple(load) if len(load) > 1 else load[0] for load in found["loads"]]

    def call(first: int, last: int) -> Stop:
        # Unloadings take no time after the first, so a break among them comes after the call.
        row, (arrival, start, departure, late) = core.rows[route[first]], visits[first]
        kind = _kind(core, route[first])
        return Stop(row, places[row].name, arrival, start, departure, loads[last + 1], late, kind)

    stops = tuple(call(*span) for span in core.stops.spans(route))
    start_depot, end_depot = core.depots(entry)
    return Schedule(
        vehicle=entry.vehicle,
        start_depot=start_depot,
        end_depot=end_depot,
        departure=found["departure"],
        end=found["end"],
        stops=stops,
        breaks=tuple((start, end) for _, start, end in found["breaks"]),
        load=loads[0],
        distance=found["distance"],
        cost=found["cost"],
        number=number,
    )


def fault_text(core: Core, entry: FleetEntry, fault: "_native.Fault") -> str:
    kind, subject, value, limit = fault
    subject = min(subject, len(core.rows) - 1)
    place = core.instance.places[core.rows[subject]]
    is_depot = isinstance(place, Depot)
    stop = f"{'depot' if is_depot else 'customer'} {place.name}"
    if kind == "too_many" and limit == 0 != entry.vehicle.count and entry.departure is not None:
        return f"it leaves at {time_text(core.instance, entry.departure)}, outside its shift"
    if kind == "not_loaded" and entry.facts:
        return "it has left without the goods for some of its stops"
    return _FAULTS[kind].format(
        stop=stop,
        to="from" if _kind(core, subject) == "pickup" else "to",
        serve=f"reload at {stop}" if is_depot else f"serve {stop}",
        vehicle=entry.vehicle.name,
        **figures_of(core.instance, fault),
        when=time_text(core.instance, value),
        until=time_text(core.instance, limit),
    )


def figures_of(instance: Instance, fault: "_native.Fault") -> dict[str, str]:
    """Word a fault's value and limit with their unit, and its dimension if no unit tells it."""
    kind, subject, value, limit = fault
    units = {name: vars(instance.units).get(each.unit, "") for name, each in SUMS.items()}
    units |= dict.fromkeys(("long_ride", "too_long"), instance.units.time)
    units["overloaded"] = load_unit(instance.units, subject)
    unit = units.get(kind, "")
    capacities = (vehicle.capacity for vehicle in instance.vehicles)
    has_several = kind == "overloaded" and any(type(each) is tuple for each in capacities)
    return {
        "value": with_unit(shown(round(value, 4)), unit),
        "limit": with_unit(shown(limit), unit),
        "dimension": f" in dimension {subject + 1}" if has_several and not unit else "",
    }


def _kind(core: Core, stop: int) -> StopKind:
    place = core.instance.places[core.rows[stop]]
    if isinstance(place, Depot):
        return "unload" if stop in core.stops.unloadings else "reload"
    if place.deliver_to is not None or any_amount(place.pickup):
        return "exchange" if any_amount(place.demand) else "pickup"
    return "dropoff" if stop in core.stops.pickups else "delivery"
