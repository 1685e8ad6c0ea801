"""Works out how far a vehicle has got, if it has kept to its route since it was last heard of.

It shifts the times of the log by the delay, and plans nothing. The core cannot do that, since the
log may have stops that are cancelled, and whose roads the instance no longer has.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from dataclasses import replace

from routewright.model import Customer, Depot
from routewright.model.past import Call, RouteLog
from routewright.model.traffic import Speeds
from routewright.model.values import Window, is_after

# The speeds on the way from one place to another, by their names, if there is traffic.
Traffic = Callable[[str | None, str | None], Speeds | None]


class Driver:
    """Follows one route. `home` names its end depot, and `places` has those that still exist."""

    def __init__(
        self,
        planned: RouteLog,
        home: str | None,
        places: Mapping[str, Depot | Customer],
        traffic: Traffic,
        may_be_late: Container[str],
    ) -> None:
        self._traffic, self._may_be_late = traffic, may_be_late
        self._vehicle, self._home, self._places = planned.vehicle, home, places
        middles = [call.start + call.departure for call in planned.calls] if planned.breaks else []
        self._legs: dict[int, list[int]] = defaultdict(list)
        for index, pause in enumerate(planned.breaks):
            self._legs[bisect_left(middles, sum(pause))].append(index)

    def drive(self, route: RouteLog, leaves: float, delay: float, now: float) -> RouteLog:
        """Returns the route as of `now`, with true times and only the breaks that were taken.

        The vehicle `leaves` its last call that is done with this `delay`. It does not set off for a
        stop that it would be late for. No road is known from a stop that is cancelled, so it goes
        on from there to its next.
        """
        calls, breaks, end = list(route.calls), list(route.breaks), route.end
        done, is_homeward = route.done, False
        # Most vehicles are on time, and their stops take as long as was planned.
        while not delay and leaves < now and done < len(calls) and self._is_as_planned(calls[done]):
            done, leaves = done + 1, calls[done].departure
        while leaves < now or (done > 0 and calls[done - 1].name not in self._places):
            planned = calls[done] if done < len(calls) else Call("", end, end, end)
            origin = calls[done - 1].name if done else route.start_depot
            rests = [breaks[index] for index in self._legs[done]]
            if delay and (speeds := self._traffic(origin, planned.name or self._home)):
                delay = _delay_on_arrival(speeds, leaves, delay, planned.arrival, rests)
            call, rests = self._reached(planned, leaves, delay, rests)
            if call is None:
                break
            for index, rest in zip(self._legs[done], rests, strict=True):
                breaks[index] = rest
            is_turning = call.is_reload and call.name == self._home and call.start >= now
            calls[done : done + 1] = [call] * (done < len(calls))
            if is_homeward := is_turning or done == len(calls):
                end = call.arrival if is_turning else call.start
                break
            done, leaves, delay = done + 1, call.departure, call.departure - planned.departure
        taken = [breaks[index] for leg in range(done) for index in self._legs.get(leg, ())]
        if is_homeward:
            taken += [breaks[b] for b in self._legs[done] if breaks[b][0] < max(now, end)]
        route = replace(route, calls=tuple(calls), breaks=tuple(taken), end=end)
        return replace(route, done=done, is_homeward=is_homeward)

    def service(self, name: str) -> float:
        """Returns how long a stop takes at the least, by today's instance."""
        if not isinstance(place := self._places.get(name), Customer):
            return 0.0
        return (place.service_per_type or {}).get(self._vehicle, place.service)

    def _takes_longer(self, call: Call) -> bool:
        return is_after(call.start + self.service(call.name), call.departure)

    def _is_as_planned(self, call: Call) -> bool:
        return not call.is_reload and not self._takes_longer(call)

    def _reached(
        self, call: Call, leaves: float, delay: float, breaks: list[Window]
    ) -> tuple[Call | None, list[Window]]:
        """Shifts a call and the breaks before it by a delay. The call is None if it is too late."""
        if delay:
            arrival, ready, rests = call.arrival + (max(delay, 0) if breaks else delay), leaves, []
            for first, last in breaks:
                begins = max(first, ready, arrival if first >= call.arrival else -math.inf)
                rests.append((begins, ready := begins + last - first))
            if (start := self._start(call, max(arrival, ready), delay > 0)) is None:
                return None, []
            stay, breaks = call.departure - call.start, rests
            call = call._replace(arrival=arrival, start=start, departure=start + stay)
        if self._takes_longer(call):
            call = call._replace(departure=call.start + self.service(call.name))
        return call, breaks

    def _start(self, call: Call, ready: float, is_late: bool) -> float | None:
        if not isinstance(place := self._places.get(call.name), Customer):
            return max(ready, call.start) if call.is_reload else ready
        ready = max(ready, call.start) if is_late else ready
        starts = (
            max(ready, opens) for opens, closes in place.windows if not is_after(ready, closes)
        )
        is_soft = place.late_cost is not None or call.name in self._may_be_late
        return next(starts, ready if is_soft else None)


def _delay_on_arrival(
    speeds: Speeds, leaves: float, delay: float, planned: float, breaks: list[Window]
) -> float:
    """Returns how late a vehicle arrives in traffic, if it leaves with this delay."""
    drive, ready = speeds.progress(leaves - delay, planned), leaves
    for first, last in (pause for pause in breaks if pause[0] < planned):
        begins = max(first, ready)
        ready = begins + last - first
        drive += speeds.progress(begins, ready) - speeds.progress(first, last)
    return speeds.arrival(leaves, drive) - planned


def turned_back(route: RouteLog, keep: int, now: float) -> RouteLog:
    """Sends a vehicle back to the last call that it is to `keep`, in the time of the way out.

    It cannot go on from where it is, since no road is known from a cancelled stop.
    """
    left = route.calls[keep - 1].departure if keep else route.departure
    free, way_back = now, 0.0
    for call in route.calls[keep : route.done]:
        way_back += max(min(call.arrival, now) - left, 0.0)
        free, left = max(free, call.departure) if call.start < now else free, call.departure
    breaks = tuple(pause for pause in route.breaks if pause[0] < now)
    return replace(route, done=keep, breaks=breaks, is_reported=False, ready=free + way_back)
