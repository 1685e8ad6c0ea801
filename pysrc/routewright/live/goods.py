"""What each vehicle has on board. Goods get on at a depot, and take room until they get off."""

import itertools
from collections.abc import Container, Iterable, Mapping, Sequence, Set
from dataclasses import replace

from routewright.errors import InputError
from routewright.model import Customer, Depot, Instance
from routewright.model.identity import Amounts, Order
from routewright.model.past import DayLog, Leftover, RouteLog
from routewright.model.units import load_text
from routewright.model.values import amount_in, is_after
from routewright.notes import note

Orders = Mapping[str, Order]


def unloaded(route: RouteLog) -> RouteLog:
    return replace(route, loaded=frozenset(), leftovers=())


def loaded_anew(
    route: RouteLog, now: float, orders: Orders, places: Mapping[str, Depot | Customer]
) -> RouteLog:
    """Loads a vehicle that has begun a trip with that trip's goods, as far as they were ready."""
    trip, time = route.trip(now)

    def is_loaded(name: str) -> bool:
        release = getattr(places.get(name), "release", None)
        is_ready = release is None or not is_after(release, time)
        return is_ready and name in orders and bool(orders[name].demand)

    names = (route.calls[at].name for at in trip)
    return replace(route, loaded=frozenset(filter(is_loaded, names)), leftovers=())


def with_amounts(route: RouteLog, then: Orders, today: Orders, told: Container[str]) -> RouteLog:
    """Allows for orders whose demand has changed since the vehicle was loaded.

    What an order no longer needs is left over. One that needs more is sent anew, and all of its
    first goods are left over. The orders that are `told` to be on board are so as they now are.
    """
    if then is today:
        return route
    done = {call.name for call in route.calls[: route.done]}
    loaded, leftovers = set(route.loaded), list(route.leftovers)
    for name in sorted(done | route.loaded):
        if name in told or name not in then or name not in today:
            continue
        had, needs = then[name].demand, today[name].demand
        if had == needs:
            continue
        if not excess(needs, had):
            is_left = name not in done and excess(had, needs)
            leftovers += [Leftover(name, excess(had, needs))] if is_left else []
        elif name in done:
            cause = f"route {route.number} has gone to {name} with less than it now needs"
            advice = "enter the rest as an order of its own, or if it had all, name it in on_board"
            raise InputError(f"{cause}; {advice}")
        else:
            loaded.remove(name)
            leftovers += [Leftover(name, had)] if had else []
    return replace(route, loaded=frozenset(loaded), leftovers=tuple(leftovers))


def without(route: RouteLog, names: Set[str], served: int, orders: Orders, now: float) -> RouteLog:
    """Turns the goods of these orders into leftovers. The route's calls stay as they are.

    Args:
        served: How many of its first calls are over.
    """
    if not names:
        return route
    over = [call.name for call in route.calls[:served]]
    undelivered = sorted((route.loaded & names) - set(over))
    leftovers = [Leftover(name, orders[name].demand) for name in undelivered]
    loaded, first = set(route.loaded - names), route.trip(now)[0].start
    for at, call in enumerate(route.calls[: route.done]):
        order = orders.get(call.name)
        if order is None or call.name not in names or call.start >= now:
            continue
        if (order.pickup or order.deliver_to) and _is_still_on_board(order, at >= first, over[at:]):
            leftovers.append(Leftover(call.name, order.pickup, is_collected=True))
            # The stop that they are for may still be an order, and only this vehicle can serve it.
            if (end := order.deliver_to) and end in orders and end not in names:
                loaded.add(end)
    real = (each for each in leftovers if each.amounts)
    return replace(route, loaded=frozenset(loaded), leftovers=(*route.leftovers, *real))


def as_told(log: DayLog, on_board: Mapping[str, int | None], at_depot: Set[str]) -> DayLog:
    """Moves goods to where the dispatcher says that they are.

    An order that is on board of no named route is on the one that has its goods left over, if any.
    """
    if not (on_board or at_depot):
        return log
    _check_sendable(log, at_depot)
    out = {route.number: route for route in log.routes if route.is_out}
    done = {call.name for route in log.routes for call in route.calls[: route.done]}
    unplaced = on_board.keys() - done - {name for route in log.routes for name in route.loaded}
    carriers = {each.name: number for number, route in out.items() for each in route.leftovers}
    carriers = {name: number for name, number in carriers.items() if name in unplaced}
    for name, number in on_board.items():
        if number is not None and number not in out:
            raise InputError(f"on_board has {name} on route {number}, whose vehicle is not out")
        if number is not None and name not in done:
            carriers[name] = number

    def told(route: RouteLog) -> RouteLog:
        sent_anew = (route.loaded & at_depot) - {call.name for call in route.calls[: route.locked]}
        own = {name for name, number in carriers.items() if number == route.number}
        leftovers = [each for each in route.leftovers if each.is_collected or each.name not in own]
        demands = (Leftover(name, log.orders[name].demand) for name in sorted(sent_anew))
        leftovers += (each for each in demands if each.amounts)
        loaded = (route.loaded - sent_anew - carriers.keys()) | own
        return replace(route, loaded=frozenset(loaded), leftovers=tuple(leftovers))

    return replace(log, routes=tuple(map(told, log.routes)))


def _check_sendable(log: DayLog, at_depot: Set[str]) -> None:
    """Refuses to send new goods for a stop that has to stay on its route."""
    for route in log.routes if at_depot else ():
        for at, call in enumerate(route.calls[: route.locked]):
            if call.name in at_depot and at < route.done:
                cause = f"route {route.number} has gone to {call.name}, so at_depot does not apply"
                note(f"{cause}; to send more, enter another order")
            elif call.name in at_depot and call.name in route.loaded:
                cause = f"{call.name} is locked on route {route.number}, which has its first goods"
                raise InputError(f"{cause}; lock fewer stops, or leave it out of at_depot")


def check_room(log: DayLog, instance: Instance) -> None:
    """Refuses a day on which a vehicle that is out has left with more than it holds."""
    capacities = {vehicle.name: vehicle.capacity for vehicle in instance.vehicles}
    for route in (each for each in log.routes if each.done and each.vehicle in capacities):
        parts = [each.amounts for each in route.leftovers if not each.is_collected]
        parts += (log.orders[name].demand for name in route.loaded)
        load = total(parts, max(map(len, parts), default=0))
        if excess(load, room := room_in(capacities[route.vehicle], load)):
            has, holds = (load_text(instance.units, each) for each in (load, room))
            cause = f"would have left with {has}, and its vehicle holds {holds}"
            advice = "correct its capacity, its stops in the initial plan, or on_board"
            raise InputError(f"route {route.number} {cause}; {advice}")


def room_in(capacity: float | Sequence[float], load: Amounts) -> Amounts:
    """Returns the capacity in each dimension of the load."""
    return tuple(amount_in(capacity, at) for at in range(len(load)))


def with_orders_on_board(log: DayLog, names: Set[str]) -> DayLog:
    """Puts the goods of each of these orders on the vehicle whose present trip serves it."""

    def loaded(route: RouteLog) -> RouteLog:
        trip = route.trip(log.now)[0] if route.done else ()
        return replace(route, loaded=route.loaded | (names & {route.calls[at].name for at in trip}))

    return replace(log, routes=tuple(map(loaded, log.routes))) if names else log


def load_of(route: RouteLog, orders: Orders, now: float) -> Amounts:
    """Returns all that the vehicle has on board once it leaves its last call that is done."""
    names, first = [call.name for call in route.calls[: route.done]], route.trip(now)[0].start
    parts = [each.amounts for each in route.leftovers]
    parts += (orders[name].demand for name in route.on_board if name in orders)
    for at, order in ((at, orders[name]) for at, name in enumerate(names) if name in orders):
        if order.pickup and _is_still_on_board(order, at >= first, names[at:]):
            parts.append(order.pickup)
    return total(parts, max(map(len, parts), default=0))


def _is_still_on_board(pickup: Order, is_of_this_trip: bool, since: Container[str]) -> bool:
    """Says whether a pickup's goods are still on board, given the calls made `since`."""
    return is_of_this_trip if pickup.deliver_to is None else pickup.deliver_to not in since


def excess(one: Amounts, other: Amounts) -> Amounts:
    """Returns by how much `one` exceeds `other` in each dimension, or () if it does in none."""
    pairs = itertools.zip_longest(one, other, fillvalue=0.0)
    # A table has its amounts to ten digits.
    more = tuple(a - b if a - b > 1e-9 * a else 0.0 for a, b in pairs)
    return more if any(more) else ()


def total(amounts: Iterable[Amounts], dimensions: int) -> Amounts:
    sums = map(sum, itertools.zip_longest((0.0,) * dimensions, *amounts, fillvalue=0.0))
    return tuple(itertools.islice(sums, dimensions))
