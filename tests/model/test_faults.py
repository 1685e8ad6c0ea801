"""`check` lists every broken rule, and a reason says only what is true."""

import pytest

import routewright as rw

YARD = rw.Depot("Yard", 0, 0)


def test_every_late_stop_and_every_overloaded_trip_is_listed():
    names = ["Mill", "Farm", "Inn", "Deli"]
    shops = [rw.Customer(it, 10, y, demand=3, window=(0, 5)) for y, it in enumerate(names)]
    day = rw.Instance([YARD, *shops], [rw.Vehicle(capacity=5, reload_depots=["Yard"])])
    faults = rw.check(day, [[1, 2, 0, 3, 4]]).faults
    assert [sum(f"{name} is reached" in fault for fault in faults) for name in names] == [1] * 4
    assert sum("the load of 6" in fault for fault in faults) == 2


def test_every_long_ride_is_listed():
    pickups = [rw.Customer(f"{it} on", 5, 0, pickup=1, deliver_to=it, max_ride=9) for it in "AB"]
    day = rw.Instance([YARD, *pickups, rw.Customer("A", 20, 0), rw.Customer("B", 21, 0)])
    assert len(rw.check(day, [[1, 2, 3, 4]]).faults) == 2


def test_an_order_that_no_single_vehicle_holds_is_not_blamed_on_the_wrong_one():
    fleet = [rw.Vehicle("cool", capacity=(5, 7)), rw.Vehicle("dry", capacity=(0, 11))]
    day = rw.Instance([YARD, rw.Customer("Inn", 1, 0, demand=(4, 13))], fleet)
    assert "carries 11" in rw.solve(day, work=0).reasons[1]


def test_solve_says_when_it_had_to_change_a_plan_that_was_edited_by_hand():
    shops = [rw.Customer(name, 10, y, demand=3) for y, name in enumerate(["Mill", "Farm"])]
    day = rw.Instance([YARD, *shops], [rw.Vehicle(capacity=5)])
    with pytest.warns(UserWarning, match="route 1") as caught:
        plan = rw.solve(day, initial=rw.check(day, [[1, 2]]), work=1000)
    assert plan.feasible
    assert str(caught[0].message) in plan.to_dict()["notes"]
