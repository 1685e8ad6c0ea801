"""A plan as rows of a table: one for each event of a route, and for each order that has none."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from routewright.formats.plans import keys, past
from routewright.formats.plans.keys import KEY
from routewright.formats.plans.past import EXACT, PAST
from routewright.model import Customer, Instance, Schedule, Stop
from routewright.model.identity import orders_of
from routewright.model.pairs import pickups_of
from routewright.model.past import DayLog, RouteLog, date_of
from routewright.model.places import shown_details
from routewright.model.plan import Plan
from routewright.model.schedule import goods_at, time_text
from routewright.model.values import ALWAYS, as_tuple

Row = dict[str, Any]
COLUMNS = (
    *("route", "vehicle", "stop", "name", "arrival", "wait", "start", "departure", "load", "note"),
    *("deliver", "collect", "window"),
)
_RESERVED = {*COLUMNS, "load unit", "time unit", PAST, EXACT, KEY}


class TimeCell(NamedTuple):
    """A time, which each format writes in its own way."""

    time: float


class Rows:
    """Makes the rows of a plan's table. `details` has the headings of the orders' own columns."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._instance = plan, plan.instance
        self._pickups = pickups_of(plan.instance.pairs)
        self._orders, self._log = orders_of(plan.instance), plan.past or DayLog()
        self._routes = {route.number: route for route in self._log.routes}
        self._carriers = {name: it.number for it in self._log.routes for name in it.loaded}
        found = (key for place in plan.instance.places for key in shown_details(place))
        self.details = [own_heading(key, "order") for key in dict.fromkeys(found)]

    def of_route(self, schedule: Schedule) -> list[Row]:
        home, end = schedule.start_depot, schedule.end_depot
        departure = TimeCell(schedule.departure)
        first: Row = {"load": _amounts(schedule.load), "note": "start", "departure": departure}
        route = self._routes.get(schedule.number) or RouteLog(schedule.number, "")
        first |= self._marks(past.of_start(route), *[schedule.departure] * 3)
        dated = {"date": date} if (date := date_of(self._instance)) else {}
        first[KEY] = keys.as_text({"vehicle": schedule.vehicle.name} | dated)
        rows = [first if home is None else self._place(home) | first]
        rows += (row for _, row in sorted(self._events(schedule, route), key=lambda it: it[0]))
        last = {"note": "end", "arrival": TimeCell(schedule.end)}
        last |= self._marks("", *[schedule.end] * 3)
        if end is not None:
            rows.append(self._place(end) | last)
        elif schedule.end != rows[-1]["departure"].time:
            rows.append(last)  # An open route may end later than its last stop or break does.
        return rows

    def unserved(self) -> list[Row]:
        rows = []
        for row, why in self._plan.reasons.items():
            carrier = self._carriers.get(self._instance.places[row].name)
            mark = self._marks(past.of_unserved(carrier))
            rows.append(self._place(row) | {"note": f"unserved: {why}"} | mark)
        return rows

    def of_past(self) -> list[Row]:
        return past.own_rows(self._plan.past, self._instance) if self._plan.past else []

    def waiting(self) -> list[Row]:
        return [
            self._place(row) | {"note": f"waits, until {time_text(self._instance, time)} at most"}
            for row, time in (self._plan.last_chances or {}).items()
        ]

    def _events(self, schedule: Schedule, route: RouteLog) -> Iterator[tuple[float, Row]]:
        for place, stop in enumerate(schedule.stops, 1):
            times = {key: TimeCell(getattr(stop, key)) for key in ("arrival", "start", "departure")}
            facts: Row = {"stop": place, "wait": round(stop.wait, 2), "load": _amounts(stop.load)}
            mark = past.of_stop(route, place, self._log.now)
            facts |= self._marks(mark, stop.arrival, stop.start, stop.departure)
            facts["note"] = self._note(stop)
            yield stop.start, self._place(stop.customer) | times | facts
        for start, end in schedule.breaks:
            row = {"note": "break", "start": TimeCell(start), "departure": TimeCell(end)}
            yield start, row | self._marks("", start, start, end)

    def _marks(self, mark: str, *times: float) -> Row:
        """Returns the cells `past` and `exact times`, which only a plan with a past has."""
        return {} if self._plan.past is None else {PAST: mark, EXACT: past.exact(*times)}

    def _place(self, row: int) -> Row:
        place = self._instance.places[row]
        found: Row = {"name": place.name}
        if isinstance(place, Customer):
            goods = goods_at(self._instance, row, self._pickups.get(row))
            found |= {key: _amounts(amount) for key, amount in goods.items()}
            found["window"] = _windows(self._instance, place)
            facts = (("loaded_on", self._carriers), ("late_cost", self._log.late))
            said = {key: known[place.name] for key, known in facts if place.name in known}
            found[KEY] = keys.as_text(keys.keys_of(self._orders[place.name]) | said)
        details = shown_details(place).items()
        return found | {own_heading(key, "order"): text for key, text in details}

    def _note(self, stop: Stop) -> str:
        instance = self._instance
        action = {"delivery": "", "exchange": "delivery and pickup"}.get(stop.kind, stop.kind)
        if stop.kind == "pickup" and (to := instance.customers[stop.customer].deliver_to):
            action = f"pickup for {to}"
        elif stop.customer in self._pickups:
            action = f"delivery from {instance.places[self._pickups[stop.customer]].name}"
        return "; ".join(filter(None, [action, f"{stop.late:.4g} late" * bool(stop.late)]))


def own_heading(heading: str, owner: str) -> str:
    """Returns the heading for a user's column, with `owner` in front if one of ours has it."""
    return f"{owner} {heading}" if heading.casefold() in _RESERVED else heading


def _amounts(load: Any) -> float | str:
    amounts = [f"{amount:.10g}" for amount in as_tuple(load)]
    return float(amounts[0]) if len(amounts) == 1 else " | ".join(amounts)


def _windows(instance: Instance, customer: Customer) -> str:
    def text(opens: float, closes: float) -> str:
        ends = time_text(instance, opens), time_text(instance, closes)
        return f"from {ends[0]}" if closes == ALWAYS[1] else " to ".join(ends)

    return "; ".join(text(*window) for window in customer.windows if window != ALWAYS)
