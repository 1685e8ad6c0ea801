"""A day under way gives the same plans and quotes in Unix seconds as it does from hour zero."""

from dataclasses import replace

import pytest

import routewright as rw

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
UNIX, WORK = 1_790_000_000, 300_000


def day_from(zero, seed):
    """Its services and releases are no whole numbers, so that sums of them are rounded."""

    def moved(place):
        window = tuple(zero + time for time in place.window)
        if isinstance(place, rw.Depot):
            return replace(place, window=window)
        return replace(
            place, window=window, service=10.1, release=zero + 0.3 * (int(place.name) % 3)
        )

    day = rw.generate(14, seed=seed, windows="tight", stops=6)
    return day.replace(places=list(map(moved, day.places)))


def outcome(zero, seed, file):
    day = day_from(zero, seed)
    first = rw.check(day, rw.solve(day_from(0, seed), work=WORK).routes)
    first.write(file)
    noon = rw.solve(day, "INSERT(0)", initial=file, now=zero + 61.7)
    noon.write(file)
    later = rw.solve(day, "INSERT(0)", initial=file, now=zero + 93.3)
    order = rw.Customer("new", 20, 20, demand=1, window=(zero, zero + 1000))
    quote = later.quote(order, now=zero + 95.1)
    past = [(route.done, sorted(route.loaded)) for route in later.past.routes]
    assert rw.read_plan(file, day).faults == later.faults == ()
    return later.routes, past, later.changes, quote and (quote.route, round(quote.cost, 3))


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("seed", range(4))
def test_replans_through_files_and_a_quote(seed, suffix, tmp_path):
    from_zero = outcome(0, seed, tmp_path / f"zero.{suffix}")
    assert outcome(UNIX, seed, tmp_path / f"unix.{suffix}") == from_zero


@pytest.mark.parametrize("seed", range(4))
def test_the_answer_for_vroom_and_the_waits(seed):
    def steps(zero):
        day = day_from(zero, seed)
        day = day.replace(
            vehicles=[replace(day.vehicles[0], breaks=[rw.Break((zero + 40, zero + 90), 2.5)])]
        )
        plan = rw.check(day, routes)
        waits = [stop.wait > 0 for route in plan.schedules for stop in route.stops]
        listed = (step for route in plan.to_dict("vroom")["routes"] for step in route["steps"])
        return waits, [(it["type"], it["arrival"] - zero, it["service"]) for it in listed]

    routes = [[row] for row in range(1, 15)]
    assert steps(UNIX) == steps(0)
