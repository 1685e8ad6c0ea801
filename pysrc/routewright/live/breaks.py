"""The breaks that a driver who is out has still to take."""

import math
from collections.abc import Sequence
from dataclasses import replace

from routewright.model import Break, Vehicle
from routewright.model.commitments import Facts
from routewright.model.values import Window, is_after


def breaks_left(vehicle: Vehicle, facts: Facts, at_home: Sequence[Window]) -> tuple[Break, ...]:
    """Returns the breaks still to come. One that a delay has made too late is taken at once.

    A time `at_home` between two trips counts as a break.
    """
    taken, left, free = list(reversed(facts.breaks)), [], facts.resumes
    for pause in vehicle.breaks:
        opens, closes = pause.window
        if not pause.required and not is_after(closes, facts.departure):
            continue
        is_in_time = taken and not is_after(taken[-1][0], closes)
        if not is_in_time and any(_covers(wait, pause) for wait in at_home):
            continue
        if taken:
            taken.pop()
            continue
        free = max(free, opens)
        if is_after(free, closes):
            pause = replace(pause, max_load=math.inf)
        left.append(replace(pause, window=(max(opens, facts.resumes), max(closes, free))))
        free += pause.length
    return tuple(left)


def _covers(wait: Window, pause: Break) -> bool:
    (came, went), (opens, closes) = wait, pause.window
    return not is_after(came, closes) and min(closes, max(came, opens) + pause.length) < went
