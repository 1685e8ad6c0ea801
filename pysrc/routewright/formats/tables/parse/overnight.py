"""In a day that runs past midnight, 01:00 comes after 23:00."""

import math
from collections.abc import Sequence
from dataclasses import replace

from routewright.formats.tables.dates import DAY
from routewright.model import Customer, Depot, Vehicle
from routewright.model.values import Window

Place = Depot | Customer


def working_day(places: Sequence[Place], vehicles: Sequence[Vehicle]) -> Window:
    """Returns the first departure that the depots and shifts allow, and the last return."""
    depots = [place.window for place in places if isinstance(place, Depot)]
    shifts = [vehicle.shift or (0.0, math.inf) for vehicle in vehicles if vehicle.count != 0]
    opens = max(min((w[0] for w in windows), default=0.0) for windows in (depots, shifts))
    closes = min(max((w[1] for w in windows), default=math.inf) for windows in (depots, shifts))
    return opens, closes


def carried(window: Window, day: Window) -> Window:
    """Moves a window to the next day, if it is over before the working day but then lies in it."""
    is_next = window[1] < day[0] and DAY <= window[0] + DAY <= day[1] < math.inf
    return (window[0] + DAY, window[1] + DAY) if is_next else window


def past_midnight(
    places: Sequence[Place], vehicles: Sequence[Vehicle]
) -> tuple[list[Place], list[Vehicle]]:
    """Moves the windows and breaks that lie after midnight to the next day.

    What is picked up after noon may be delivered until the next noon.
    """
    day = working_day(places, vehicles)
    pickups = (it for it in places if isinstance(it, Customer) and it.deliver_to)
    nights = {it.deliver_to: it.windows[0][0] for it in pickups if it.windows[0][0] >= DAY / 2}
    is_night = DAY < day[1] < math.inf

    def place(it: Place) -> Place:
        if isinstance(it, Depot) or not (is_night or it.name in nights):
            return it
        is_after = it.name in nights and it.windows[-1][1] <= DAY / 2
        own = (nights[it.name], 1.5 * DAY) if is_after else day
        return replace(it, window=[carried(window, own) for window in it.windows])

    def vehicle(kind: Vehicle) -> Vehicle:
        breaks = [replace(b, window=carried(b.window, kind.shift or day)) for b in kind.breaks]
        return replace(kind, breaks=breaks) if breaks else kind

    return list(map(place, places)), list(map(vehicle, vehicles))
