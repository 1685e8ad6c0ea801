import math

import pytest

import routewright as rw
from routewright import Break, Customer, Depot, Instance, Vehicle

HOME = Depot("home", 0, 0)


def solved(customers, *vehicles, depots=(HOME,), **options):
    instance = Instance([*depots, *customers], vehicles or [Vehicle()], **options)
    return rw.solve(instance, work=3_000_000)


def at(x, **fields):
    return Customer(f"at {x}", x, 0, **fields)


def test_a_schedule_has_arrival_wait_start_and_load():
    customers = [at(10, demand=2, window=(0, 10), service=5), at(20, demand=3, window=(40, 50))]
    [route] = solved(customers).schedules
    stops = [(s.arrival, s.wait, s.start, s.departure, s.load) for s in route.stops]
    assert stops == [(10, 0, 10, 15, 3), (25, 15, 40, 40, 0)]
    assert (route.departure, route.end, route.load) == (0, 60, 5)


def test_a_vehicle_leaves_late_to_keep_its_duration_down():
    plan = solved([at(10, window=(100, 110))], Vehicle(max_duration=20, time_cost=2, fixed_cost=7))
    assert (plan.schedules[0].departure, plan.cost) == (90, 7 + 20 + 2 * 20)


def test_the_second_window_is_used_when_the_first_is_missed():
    [route] = solved([at(10, window=[(0, 5), (30, 40)])]).schedules
    assert route.stops[0].start == 30


def test_a_break_is_taken_on_the_road():
    [route] = solved(
        [at(50, window=(0, 65))], Vehicle(shift=(0, 115), breaks=[Break((20, 20), 15)])
    ).schedules
    assert (route.breaks, route.stops[0].arrival, route.end) == (((20, 35),), 65, 115)


def test_waiting_for_a_break_at_a_stop_is_not_driving():
    first, second = at(10, window=(0, 10)), at(20, window=(100, 200))
    [route] = solved([first, second], Vehicle(breaks=[Break((80, 90), 30)])).schedules
    stop = route.stops[1]
    assert (stop.arrival, route.breaks, stop.start) == (20, ((80, 110),), 110)


def test_a_route_that_ends_before_the_break_needs_none():
    [route] = solved([at(5, window=(0, 5))], Vehicle(breaks=[Break((20, 30), 15)])).schedules
    assert (route.breaks, route.end) == ((), 10)


def test_lateness_has_its_price():
    plan = solved([at(10, window=(0, 4), late_cost=2)])
    assert (plan.cost, plan.schedules[0].stops[0].late) == (20 + 2 * 6, 6)


def test_routes_can_be_open_or_end_elsewhere():
    depots = [HOME, Depot("east", 30, 0)]
    assert solved([at(10), at(20)], Vehicle(open_route=True)).distance == 20
    assert solved([at(10), at(20)], Vehicle(end_depot="east"), depots=depots).distance == 30


def test_prizes_can_pay_together_for_a_trip_that_none_pays_alone():
    assert solved([at(50, prize=60), at(51, prize=60), at(-40, prize=70)]).cost == 102 + 70


def test_one_urgent_customer_outweighs_many_others():
    customers = [at(1, demand=1), at(2, demand=1), at(3, demand=1), at(90, demand=3, priority=1)]
    assert solved(customers, Vehicle(count=1, capacity=3)).routes == [[4]]


def test_one_large_vehicle_replaces_small_ones_if_that_is_cheaper():
    small, large = Vehicle("small", capacity=1, fixed_cost=10), Vehicle("large", fixed_cost=70)
    plan = solved([at(x, demand=1) for x in range(10, 16)], small, large)
    assert ([route.vehicle.name for route in plan.schedules], plan.cost) == (["large"], 100)


@pytest.mark.parametrize(
    ("customer", "vehicle", "reason"),
    [
        ({"demand": 14}, {"capacity": 12}, "needs 14, the largest vehicle carries 12"),
        ({"demand": (1, 5)}, {"capacity": (9, 4)}, "needs 5 in dimension 2, the largest"),
        ({"window": (0, 9)}, {}, "cannot be reached before its window closes"),
        ({"skills": "crane"}, {}, "no vehicle is allowed"),
        ({"vehicles": []}, {}, "no vehicle is allowed"),
        ({}, {"shift": (0, 15)}, "before the shift ends"),
        ({}, {"max_distance": 15}, "the trip is 20 long, and the limit is 15"),
        ({"service": 9}, {"max_duration": 25}, "the trip takes 29, and the limit is 25"),
        ({}, {"count": 0}, "there are no vehicles"),
        ({"prize": 1}, {}, "optional"),
    ],
)
def test_an_unserved_customer_has_a_reason(customer, vehicle, reason):
    assert reason in solved([at(10, **customer)], Vehicle(**vehicle)).reasons[1]


def test_a_fleet_that_is_too_small_leaves_out_who_fits_alone():
    plan = solved([at(1, demand=2), at(9, demand=2)], Vehicle(count=1, capacity=3))
    assert plan.reasons == {2: "fits alone, but no route has room"}


@pytest.mark.parametrize(
    ("routes", "vehicle", "fault"),
    [
        ([[1], [1]], {}, "route 2: customer at 10 is served more than once"),
        ([[1], [2]], {"count": 1}, "route 2: there are too few vehicles"),
        ([[1, 2]], {"capacity": 3}, "the load of 4 is over the capacity of 3"),
        ([[2, 1]], {}, "customer at 10 is reached at 30, after its window closes at 15"),
        ([[2]], {"shift": (0, 39)}, "it ends at 40, after the shift ends at 39"),
        ([[1]], {"breaks": [Break((2, 8), 10)]}, "no time for the driver's breaks"),
        ([[3]], {}, "may not serve customer at 5"),
    ],
)
def test_the_checker_names_each_broken_rule(routes, vehicle, fault):
    places = [HOME, at(10, demand=2, window=(0, 15)), at(20, demand=2), at(5, skills="crane")]
    [found] = rw.check(Instance(places, [Vehicle(**vehicle)]), routes).faults
    assert fault in found


def test_latitudes_give_kilometres_along_great_circles():
    places = [Depot("pole", 0, 90), Customer("equator", 25, 0)]
    plan = rw.solve(Instance(places, geographic=True), "INSERT(0)")
    assert plan.distance == pytest.approx(math.pi * 6371.0088)


def test_a_rule_forbids_routes_and_is_asked_only_about_feasible_ones():
    asked = []

    def apart(route, vehicle):
        asked.append(sum(customer.demand for customer in route))
        return not {"at 10", "at 11"} <= {customer.name for customer in route}

    plan = solved([at(x, demand=1) for x in (10, 11, 12)], Vehicle(capacity=2), rule=apart)
    assert sorted(map(sorted, plan.routes)) == [[1], [2, 3]]
    assert set(asked) == {1, 2}


class NoRouteError(Exception):
    pass


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("patience", [0, 30, 900])
def test_a_rules_exception_reaches_the_caller_intact(patience, threads):
    error, calls = NoRouteError("mine"), iter(range(10**9))

    def rule(route, vehicle):
        if next(calls) >= patience:
            raise error

    instance = rw.generate(30).replace(rule=rule)
    with pytest.raises(NoRouteError) as caught:
        rw.solve(instance, time_limit=600, threads=threads)
    assert caught.value is error
    with pytest.raises(NoRouteError):
        rw.learn([instance.replace()], seconds=0.01, threads=threads)


@pytest.mark.parametrize("answer", [-1, math.nan, "yes"])
def test_a_rule_must_answer_with_a_cost_or_a_truth_value(answer):
    with pytest.raises(rw.InputError, match="the rule returned"):
        solved([at(1)], rule=lambda route, vehicle: answer)


def test_learning_works_under_a_rule(days):
    ruled = [day.replace(rule=lambda route, vehicle: len(route) <= 3) for day in days]
    result = rw.learn(ruled, insertions=300, iterations=2, settings=rw.Settings(pool_size=4))
    assert max(map(len, rw.solve(ruled[0], result).routes)) == 3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Instance([HOME, at(1), at(1)]), "2 places are named 'at 1'"),
        (lambda: Instance([at(1)]), "no depot"),
        (lambda: Instance([HOME], [Vehicle(start_depot="hom")]), "unknown depot 'hom'; use home"),
        (lambda: Instance([HOME, at(1, vehicles="bus")]), r"row 1 \(at 1\): unknown vehicle"),
        (lambda: Instance([HOME, at(1, demand=(1, 2))], [Vehicle(capacity=3)]), "dimensions"),
        (lambda: Instance([HOME, Customer("lost")]), "needs coordinates"),
        (lambda: Instance([[0, 0], [1, 1]]), "from_arrays"),
        (lambda: at(1, prize=3, priority=1), "not both"),
        (lambda: Vehicle(open_route=True, end_depot="home"), "no end depot"),
        (lambda: rw.check(Instance([HOME, at(1)]), [[0]]), "route 1: row 0 is no customer"),
    ],
)
def test_a_faulty_model_is_refused(make, message):
    with pytest.raises(rw.InputError, match=message):
        make()
