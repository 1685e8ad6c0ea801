"""How far one route of an earlier plan has got."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from routewright.errors import one_of
from routewright.model import Break, Instance, Vehicle
from routewright.solving.past import PastRoute


class Visit(NamedTuple):
    row: int
    start: float


@dataclass(frozen=True)
class Progress:
    """`visits` are the route's stops that are still in the instance.

    Attributes:
        locked: How many of them must stay.
        begun: How many of those the vehicle has set off for.
        finished: Whether the vehicle takes no more stops.
    """

    visits: tuple[Visit, ...]
    locked: int
    begun: int
    finished: bool

    @property
    def rows(self) -> list[int]:
        return [visit.row for visit in self.visits]


def progress_of(route: PastRoute, rows: Mapping[str, int], asked: int, now: float) -> Progress:
    """`asked` of its first stops are to be locked in any case."""
    for call in route.calls[:asked]:
        one_of("locked customer", call.name, rows)
    set_off = [route.departure, *(call.departure for call in route.calls[:-1])]
    passed = route.calls[: sum(time < now for time in set_off)]
    visits = tuple(Visit(rows[call.name], call.start) for call in route.calls if call.name in rows)
    begun = sum(call.name in rows for call in passed)
    # No road is known from a cancelled stop. The vehicle goes on from it to its next, on time.
    begun += bool(passed) and passed[-1].name not in rows
    finished = route.calls[-1].departure < now or begun > len(visits)
    begun = min(begun, len(visits))
    return Progress(visits, max(asked, begun), begun, finished)


def until_breakdown(instance: Instance, progress: Progress, now: float) -> Progress:
    """Only what was served by `now` stays. A pair that is under way is picked up anew."""
    served = {visit.row for visit in progress.visits if visit.start < now}
    done = [
        v for v in progress.visits if v.start < now and instance.pairs.get(v.row, v.row) in served
    ]
    while done and done[-1].row in instance.depots:
        done.pop()
    return Progress(tuple(done), len(done), len(done), finished=True)


def trips(
    instance: Instance, departure: float, visits: Sequence[Visit]
) -> Iterator[tuple[float, int]]:
    """When the trip of each customer is loaded, with the customer's row."""
    for is_depot, group in itertools.groupby(visits, lambda visit: visit.row in instance.depots):
        if is_depot:
            departure = list(group)[-1].start
        else:
            yield from ((departure, visit.row) for visit in group)


def breaks_from(
    now: float, vehicle: Vehicle, route: PastRoute, is_broken: bool
) -> tuple[Break, ...]:
    """Those that have begun stay as they were, and the others cannot be taken in the past."""
    taken = [(start, end) for start, end in route.breaks if start < now]
    breaks = [Break((start, start), end - start, required=not is_broken) for start, end in taken]
    # A break that was over before the departure was not taken.
    due = [b for b in vehicle.breaks if b.required or b.window[1] > route.departure + 1e-7]
    for pause in [] if is_broken else due[len(taken) :]:
        opens, closes = pause.window
        window = (min(max(opens, now), closes), closes)
        breaks.append(Break(window, pause.length, required=pause.required))
    return tuple(breaks)
