"""Drives one route by many timetables at once, without any of the package's arithmetic.

A timetable says when the vehicle leaves, when each break starts, and how long the vehicle holds
back at each stop. The package's own timetable must work when it is driven here, and none on a grid
of five minutes may beat it.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

# Times are minutes from 0, and all that happens is over by the last of these departures.
_DEPARTURES, _STEP, _HOLDS = np.arange(0, 185, 5.0), 5, (0, 10, 25, 50)


class Driven(NamedTuple):
    """Each field has a value for each timetable, and `starts` has those for each stop.

    `works` leaves the longest duration aside, and `is_short` says whether that is kept too.
    """

    works: np.ndarray
    is_short: np.ndarray
    starts: list[np.ndarray]
    end: np.ndarray
    lateness: np.ndarray
    cost: np.ndarray


def as_scheduled(route, schedule):
    """Drives a `Route` by the timetable of the package's schedule for it."""
    rests, taken = [], [start for start, _ in schedule.breaks]
    for pause in route.vehicle.breaks:
        is_taken = taken and taken[0] <= pause.window[1] + 1e-6
        rests.append(taken.pop(0) if is_taken else math.inf)
    assert not taken, "a break is taken after every window"
    starts = [stop.start for stop in schedule.stops]
    return _drive(route, np.array([schedule.departure]), rests, starts, [0] * len(starts), 1e-6)


def on_a_grid(route, wave=None):
    """Drives a `Route` by every timetable of the grid, or by those that leave with a wave."""
    departures = [*_DEPARTURES, route.earliest] if wave is None else [wave]
    pauses = route.vehicle.breaks
    rests = [[*np.arange(it.window[0], it.window[1] + 1, _STEP), math.inf] for it in pauses]
    # Only a longest ride can make it worth holding back, at the stop where the ride begins.
    begins = {first for first, _, _ in route.rides if first > 0}
    holds = _HOLDS if begins else [0]
    departure, hold, *rests = (axis.ravel() for axis in np.meshgrid(departures, holds, *rests))
    waits = [hold * (at in begins) for at in range(1, len(route.stops) + 1)]
    return _drive(route, departure, rests, [0] * len(waits), waits, 1e-10)


def _drive(route, departure, rests, not_before, waits, slack):
    """A break whose start in `rests` is infinite is not taken. A limit may be passed by `slack`."""
    pauses, ends = route.vehicle.breaks, len(route.stops)
    works = (route.earliest - slack <= departure) & (departure <= route.last_departure + slack)
    now, driving, lateness = departure, 0.0, np.zeros_like(departure)
    rests, starts, leaves = list(rests), [departure], [departure]
    is_skipped = [np.isinf(rest) for rest in rests]

    def start_at(at, arrival):
        return _opening(route.windows[at], np.maximum(arrival + waits[at], not_before[at]), slack)

    for at, (usual, periods) in enumerate(zip(route.times, route.periods, strict=True)):
        covered, arrival = _road(periods)
        for which, pause in enumerate(pauses):
            next_start = start_at(at, arrival(now, usual)) if at < ends else math.inf
            is_due = rests[which] < next_start - 2 * slack
            begins = np.where(is_due, np.maximum(now, rests[which]), now)
            part = np.minimum(usual, covered(now, begins))
            driving, usual = driving + arrival(now, part) - now, usual - part
            is_light = np.all(route.loads[at] <= np.add(pause.max_load, 1e-9))
            is_in_window = (pause.window[0] - slack <= begins) & (begins <= pause.window[1] + slack)
            works &= ~is_due | (is_light & is_in_window)
            now, rests[which] = (
                begins + is_due * pause.length,
                np.where(is_due, np.inf, rests[which]),
            )
        there = arrival(now, usual)
        driving, now = driving + there - now, there
        if at < ends:
            start = start_at(at, now)
            late, price = np.maximum(start - route.windows[at][-1][1], 0), route.late_costs[at]
            works &= (late <= slack) | (price is not None)
            lateness += late * (price or 0)
            now = start + route.stays[at]
            starts.append(start)
            leaves.append(now)
    starts.append(now)

    for first, last, limit in route.rides:
        works &= starts[last] - leaves[first] <= limit + slack
    for pause, skipped in zip(pauses, is_skipped, strict=True):
        is_out = (departure < pause.window[1] - slack) & (now > pause.window[1] + slack)
        works &= ~(skipped & (is_out | pause.required))
    works &= (now <= route.latest + slack) & (driving <= route.vehicle.max_driving + slack)
    is_short = now - departure <= route.vehicle.max_duration + slack
    cost = route.cost(now - departure, driving) + lateness
    return Driven(works, is_short, starts[1:-1], now, lateness, cost)


def _opening(windows, time, slack):
    """The first moment from `time` on that is in a window, or `time` if all have closed."""
    start = time
    for opens, closes in reversed(windows):
        start = np.where(time <= closes + slack, np.maximum(time, opens), start)
    return start


@functools.cache
def _road(periods):
    """Two functions for a road with these periods of traffic: the usual minutes that a vehicle
    covers between two times, and when it arrives if it has so many to go."""
    if not periods:
        return (lambda start, end: end - start), (lambda start, usual: start + usual)
    edges = np.array(sorted({-1e3, 1e5, *(edge for period in periods for edge in period[:2])}))
    shares = [next((it[2] for it in periods if it[0] <= edge < it[1]), 1) for edge in edges[:-1]]
    odometer = np.append(0, np.cumsum(np.diff(edges) * shares))
    return (
        lambda start, end: np.interp(end, edges, odometer) - np.interp(start, edges, odometer),
        lambda start, usual: np.interp(np.interp(start, edges, odometer) + usual, odometer, edges),
    )
