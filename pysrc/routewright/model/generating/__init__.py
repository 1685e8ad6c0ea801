"""Seeded days of many kinds. The plainest are in the manner of Solomon's (1987) three classes."""

from dataclasses import replace
from typing import get_args

from routewright import limits
from routewright.errors import InputError, one_of, positive, real, whole
from routewright.model.generating.area import USUAL_STOPS, Area, Depots, Layout, Windows
from routewright.model.generating.fleet import SKILL, fleet_for
from routewright.model.generating.waves import Arrivals, Promise, in_waves
from routewright.model.instance import Instance
from routewright.model.places import Customer, Depot
from routewright.model.values import as_tuple
from routewright.rng import Rng


def generate(
    customers: int = 100,
    layout: Layout = "random",
    seed: int = 1,
    *,
    stops: int = USUAL_STOPS,
    windows: Windows = "varied",
    depot: Depots = "centre",
    one_way: bool = False,
    fixed_cost: float = 0.0,
    room: float | None = None,
    sizes: bool = False,
    skills: bool = False,
    shifts: bool = False,
    prizes: bool = False,
    pairs: bool = False,
    reloads: bool = False,
    waves: int = 0,
    arrivals: Arrivals = "steady",
    promise: Promise = "same-day",
    per_address: int = 1,
    hub: bool = False,
    strays: int = 0,
    late_cost: float | None = None,
    time_cost: float = 0.0,
    priorities: bool = False,
) -> Instance:
    """Makes a day of deliveries. The map grows with the customers, who each have 10 by 10 of it.

    Args:
        layout: Customers lie anywhere, in clusters of a dozen, half of each, or in six towns.
        stops: About how many customers fill a vehicle. The day and the windows grow with it.
        windows: "slots" divides the day in five. With "none", a customer is always open.
        depot: One in the centre of the map, one in a corner, or four.
        one_way: Gives the day a road matrix, in which the way back differs from the way there.
        fixed_cost: What it costs to use a vehicle, in units of distance.
        room: Limits the fleet to this multiple of what the total load needs. A small one leaves
            customers unserved; without any, all can be served.
        sizes: Whether there are three sizes of vehicle, each with costs of its own.
        skills: Whether a third of the customers need a skill that half of the vehicles have.
        shifts: Whether drivers have a longest shift, and a break.
        prizes: Whether every customer is optional.
        pairs: Whether goods go from one customer to another, and not from the depot.
        reloads: Whether vehicles are a third as large, and may reload. That pays only with a
            `fixed_cost` or a `room`.
        waves: How often vehicles leave, on a day whose orders come in as it goes. All seeds then
            give days of one town, so that each can be another's history.
        arrivals: Whether orders come in evenly, or most of them before midday.
        promise: With "next-day", the waves are those of two days, and most orders of the first are
            for the second.
        per_address: About how many orders share an address. Half of the addresses are blocks of
            flats, whose doors are a few paces apart.
        hub: With `pairs`, whether all are picked up at a depot.
        strays: How many more customers lie far off the map. With windows, none can be reached.
        late_cost: Makes the windows soft, at this cost for each unit of time.
        time_cost: What a route costs for each unit of time.
        priorities: Whether orders have priorities from 1 to 5, which are summed. That matters only
            where `room` leaves some out.
    """
    count = whole("customers", customers)
    limits.check_customers(count, with_matrix=one_way)
    if pairs and count % 2:
        raise InputError(f"pairs need an even number of customers, not {count}")
    if hub and not pairs:
        raise InputError("a hub needs pairs")
    if priorities and prizes:
        raise InputError("orders have prizes or priorities, not both")
    rng = Rng("generate", count, layout, seed)
    area = Area(
        count,
        rng,
        layout=one_of("layout", layout, get_args(Layout)),
        depot=one_of("depot", depot, get_args(Depots)),
        windows=one_of("windows", windows, get_args(Windows)),
        stops=whole("stops", stops, 2, 1000),
        one_way=one_way,
        pairs=pairs,
        per_address=whole("per_address", per_address, 1),
        town=Rng("town", count, layout) if whole("waves", waves, 0, limits.WAVES) else rng,
    )
    if pairs:
        served = [stop for number in range(1, count, 2) for stop in area.pair(number, hub)]
    else:
        served = [area.customer(number) for number in range(1, count + 1)]
    if prizes:
        served = [replace(each, prize=rng.between(5, 35)) for each in served]
    if skills:
        served = [replace(each, skills=[SKILL] * rng.chance(1 / 3)) for each in served]
    if priorities:
        served = [replace(each, priority=rng.between(1, 5)) for each in served]
    if late_cost is not None:
        served = [replace(each, late_cost=real("late_cost", late_cost)) for each in served]

    fleet = fleet_for(
        area,
        [sum(as_tuple(each.demand) + as_tuple(each.pickup)) for each in served],
        fixed_cost=real("fixed_cost", fixed_cost),
        time_cost=real("time_cost", time_cost),
        room=None if room is None else positive("room", room),
        sizes=sizes,
        skills=skills,
        shifts=shifts,
        reloads=reloads,
    )
    places: list[Depot | Customer] = [*area.depots, *served]
    places += map(area.stray, range(1, whole("strays", strays, 0, count) + 1))
    roads = area.one_way_roads(places) if one_way else None
    day = Instance(places, fleet, distances=roads, name=f"{layout}-{count}-{seed}")
    day = day.replace(priorities="summed") if priorities else day
    one_of("arrivals", arrivals, get_args(Arrivals))
    one_of("promise", promise, get_args(Promise))
    if not waves and (arrivals, promise) != ("steady", "same-day"):
        raise InputError("arrivals and promise need waves")
    return in_waves(day, area.horizon, int(waves), arrivals, promise, rng) if waves else day
