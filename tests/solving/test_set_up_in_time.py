"""The Python loops before a search stop when the time limit is spent."""

from dataclasses import replace

import pytest

import routewright as rw
from routewright.live.repair import RouteRepair

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


class Levels(rw.Domain):
    """Its attributes have the names of those that routewright uses for a problem."""

    tasks, resources, asked = 200, 4, 0
    name, waves, size, kind, given, native, deadline = "levels", 3, None, "rosters", 1, 2, 0

    def empty(self, resource):
        return 0

    def push(self, state, task):
        return state + 1

    def pull(self, state, task):
        return state - 1

    def cost(self, state):
        return state * state

    def distance(self, task, other):
        self.asked += 1
        return (task - other) % 7


def test_the_neighbours_of_a_domain_are_sought_only_while_there_is_time():
    patient, hurried = Levels(), Levels()
    assert rw.solve(patient, "INSERT(0)").cost == 4 * 50**2
    assert rw.solve(hurried, "INSERT(0)", time_limit=0).unserved == []
    assert (patient.asked, hurried.asked) == (200 * 199, 0)


def test_a_route_that_no_longer_works_is_repaired_only_while_there_is_time(monkeypatch):
    places = [rw.Depot("Yard", 0, 0), *(rw.Customer(f"c{x}", x, 0) for x in range(1, 61))]
    day = rw.Instance(places, [rw.Vehicle(count=2)])
    plan = rw.check(day, [range(1, 61)])
    later = day.replace(places=[*places[:-1], replace(places[-1], window=(0, 1))])
    works, checks = RouteRepair._works, []
    monkeypatch.setattr(RouteRepair, "_works", lambda *given: checks.append(1) or works(*given))

    def checks_within(**limit):
        checks.clear()
        assert rw.solve(later, "INSERT(0)", initial=plan, now=2.5, **limit).unserved == [60]
        return len(checks)

    assert checks_within(time_limit=0) <= 2 < 50 < checks_within()
