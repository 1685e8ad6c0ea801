"""Which of today's orders are those that an earlier plan knew.

An order is known by its id, or else by its customer and its place. Its name counts only where those
leave a choice, since we make names up: `Bakery` becomes `Bakery (A1)` with a second order.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import replace
from typing import Literal

from routewright.model import Instance
from routewright.model.identity import Order, orders_of
from routewright.model.past import DayLog

# What the earlier plan is used for, which says how much a wrong match would cost:
# - as the record of a day under way, where an order at another place is another order;
# - to be checked, where a customer may have moved;
# - as a first guess, perhaps for another day, where the ids may be new as well.
Use = Literal["record", "check", "guess"]
Key = Callable[[Order], Hashable]
# Coordinates that differ by less than half of this are one place. In degrees, that is about 50 m.
_GRID = 1e-3
# These tell a customer's orders apart, the surest first.
_LIKENESSES: tuple[Key, ...] = (
    lambda order: (order.name, order.demand, order.pickup, order.windows),
    lambda order: (order.demand, order.pickup, order.windows),
    lambda order: (order.demand, order.pickup),
    lambda order: order.windows,
    lambda order: order.name,
    lambda order: (),
)


def matched(
    log: DayLog, instance: Instance, use: Use, now: float | None = None, new: Set[str] = frozenset()
) -> DayLog:
    """Renames the log's orders as the instance names them. Those that are gone get free names.

    Args:
        now: The log's orders are taken to be served up to this time, or else up to its own.
        new: The names of orders that came in too late for the log to know them.
    """
    today = orders_of(instance)
    today = {name: order for name, order in today.items() if name not in new} if new else today
    if log.orders is today:
        return log
    if log.orders == today:
        return replace(log, orders=today)
    earlier = list(recognised(log.orders.values(), today))
    calls = (call for route in log.routes for call in route.calls)
    until = log.now if now is None else max(now, log.now)
    served = {call.name: call.start for call in calls if call.start < until}
    names = _partners(earlier, today, use, served)
    taken = {place.name for place in instance.places}
    avoided = taken | log.orders.keys()
    for order in earlier:
        if order.name not in names and order.name in taken:
            later = (f"earlier {count}" for count in itertools.count(2))
            marks = filter(None, itertools.chain([order.id, "earlier"], later))
            tries = (f"{order.name} ({mark})" for mark in marks)
            names[order.name] = next(name for name in tries if name not in avoided)
            avoided.add(names[order.name])
    if all(old == new for old, new in names.items()):
        return replace(log, orders={order.name: order for order in earlier})
    return _renamed(log, earlier, lambda name: names.get(name, name))


def recognised(orders: Iterable[Order], today: Mapping[str, Order]) -> Iterator[Order]:
    """Yields the orders, and fills in customer and id where a file has only our made-up name."""
    recipients = {order.recipient for order in today.values()}
    with_id = {f"{it.recipient} ({it.id})": it for it in today.values() if it.id}
    for order in orders:
        if order.recipient is not None:
            yield order
        elif order.name in recipients:
            yield order._replace(recipient=order.name)
        elif same := with_id.get(order.name):
            yield order._replace(recipient=same.recipient, id=same.id)
        elif same := today.get(order.name):
            is_id = same.id == order.name
            yield order._replace(recipient=same.recipient, id=same.id if is_id else None)
        else:
            stem, _, mark = order.name.removesuffix(")").rpartition(" (")
            is_made_up = order.name.endswith(")") and stem and stem in recipients
            yield order._replace(
                recipient=stem if is_made_up else order.name, id=mark if is_made_up else None
            )


def _partners(
    earlier: list[Order], today: Mapping[str, Order], use: Use, served: Mapping[str, float]
) -> dict[str, str]:
    """Maps the name of each earlier order that is still there to its name today."""
    found = {order.name: order.name for order in earlier if today.get(order.name) == order}
    earlier = [order for order in earlier if order.name not in found]
    others = [order for order in today.values() if order.name not in found]
    ids = {order.id: order for order in others if order.id is not None}
    namesakes = [(order, ids[order.id]) for order in earlier if order.id in ids]
    are_ids_sound = not _are_line_numbers(namesakes, today.values())
    found |= {a.name: b.name for a, b in namesakes if are_ids_sound and _may_be_one(a, b)}
    for where, applies in _places(use):
        known = set(found.values())
        groups = defaultdict[Hashable, tuple[list[Order], list[Order]]](lambda: ([], []))
        for order in earlier:
            if order.name not in found and applies(order):
                groups[where(order)][0].append(order)
        for order in others if groups else ():
            if order.name not in known and (key := where(order)) in groups:
                groups[key][1].append(order)
        for olds, news in groups.values():
            if use != "guess" and are_ids_sound:
                # Two orders with different ids are never one.
                _pair([order for order in olds if order.id is None], news, found, served)
                taken = {found.get(order.name) for order in olds}
                news = [order for order in news if order.id is None and order.name not in taken]
            _pair(olds, news, found, served)
    return found


def _may_be_one(old: Order, new: Order) -> bool:
    """Says whether two orders with one id are the same: their customer or place must agree."""
    return old.recipient == new.recipient or (old.point is not None and old.point == new.point)


def _are_line_numbers(namesakes: list[tuple[Order, Order]], today: Iterable[Order]) -> bool:
    """Says whether the ids are mere line numbers, as when one has passed to another order."""

    def is_another(old: Order, new: Order) -> bool:
        if old.recipient and old.point:
            return not _may_be_one(old, new)
        return (old.recipient, old.point) != (new.recipient, new.point)

    passed = {(old.recipient, old.point) for old, new in namesakes if is_another(old, new)}
    return bool(passed) and any((order.recipient, order.point) in passed for order in today)


def _places(use: Use) -> Iterator[tuple[Key, Callable[[Order], bool]]]:
    """Yields ways to group orders by customer and place, strictest first, and whom each suits."""

    def near(east: float, north: float) -> Key:
        def key(order: Order) -> Hashable:
            x, y = order.point or (0, 0)
            return order.recipient, math.floor(x / _GRID + east), math.floor(y / _GRID + north)

        return key

    yield lambda order: (order.recipient, order.point), lambda it: bool(it.recipient or it.point)
    for shift in itertools.product((0, 0.5), repeat=2):
        yield near(*shift), lambda it: bool(it.recipient and it.point)
    yield lambda order: order.recipient or order.name, lambda it: use != "record" or not it.point


def _pair(
    olds: list[Order], news: list[Order], found: dict[str, str], served: Mapping[str, float]
) -> None:
    """Matches old orders with new ones in `found`. Those that are all alike go by their order."""
    taken = set[str]()
    for likeness in _LIKENESSES:
        olds = [order for order in olds if order.name not in found]
        if not olds or not (news := [order for order in news if order.name not in taken]):
            return
        waiting = defaultdict(list)
        for order in reversed(news):
            waiting[likeness(order)].append(order)
        for order in olds:
            alike = waiting[likeness(order)]
            if alike and not _is_a_further_order(alike[-1], order, served.get(order.name)):
                found[order.name] = alike.pop().name
                taken.add(found[order.name])


def _is_a_further_order(new: Order, old: Order, served_at: float | None) -> bool:
    """Says whether `new` differs too much from a served order to be that same order."""
    if served_at is None or not old.windows or old.windows == new.windows:
        return False
    return served_at < new.windows[0][0] or (old.demand, old.pickup) != (new.demand, new.pickup)


def _renamed(log: DayLog, orders: list[Order], new: Callable[[str], str]) -> DayLog:
    routes = tuple(
        replace(
            route,
            calls=tuple(call._replace(name=new(call.name)) for call in route.calls),
            loaded=frozenset(map(new, route.loaded)),
            leftovers=tuple(each._replace(name=new(each.name)) for each in route.leftovers),
        )
        for route in log.routes
    )
    renamed = (
        order._replace(name=new(order.name), deliver_to=order.deliver_to and new(order.deliver_to))
        for order in orders
    )
    late = {new(name): cost for name, cost in log.late.items()}
    return replace(log, routes=routes, orders={order.name: order for order in renamed}, late=late)
