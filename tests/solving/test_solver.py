"""`solve` gives a sound plan for any term and budget, and the same one each time."""

import _thread
import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from tests.support.oracles import optimum, plain_route_cost, random_plain, score
from tests.support.strategies import terms

objectives = st.sampled_from(["distance", "fleet"])
fleets = st.sampled_from([None, 0, 1, 2, 4])


@pytest.mark.parametrize("objective", ["distance", "fleet"])
@pytest.mark.parametrize("seed", range(15))
def test_tiny_instances_reach_the_optimum_of_brute_force(seed, objective):
    instance = random_plain(seed, customers=6, vehicles=[None, 1, 2][seed % 3])
    best = optimum(instance, lambda _, route: plain_route_cost(instance, route), objective)
    plan = rw.solve(instance, objective=objective, work=20_000_000)
    assert score(plan, objective) == pytest.approx(best)


def test_moves_on_customers_that_are_left_out_spend_the_budget_too():
    places = [rw.Depot("D", 0, 0), *(rw.Customer(str(n), n, 1, demand=1) for n in range(200))]
    day = rw.Instance(places, [rw.Vehicle(count=1, capacity=1)])
    few, many = (rw.solve(day, f"MOVES({n},5,2,0)", work=10**9).work for n in (1, 100_001))
    assert many - few > 10 * 100_000


@settings(max_examples=max(400, settings().max_examples))
@given(terms() | terms("Optimize"), st.integers(0, 999), st.integers(0, 30), fleets, objectives)
def test_any_term_gives_a_feasible_plan(term, seed, customers, vehicles, objective):
    instance = random_plain(seed, customers, vehicles)
    plan = rw.solve(instance, term, objective=objective, work=1_000_000, seed=seed)
    served = [row for route in plan.routes for row in route]
    assert sorted(served + plan.unserved) == list(range(1, customers + 1))
    assert vehicles is None or len(plan.routes) <= vehicles
    costs = [plain_route_cost(instance, route) for route in plan.routes]
    assert None not in costs
    assert plan.distance == pytest.approx(sum(costs))


@settings(max_examples=max(300, settings().max_examples))
@given(terms("Optimize"), st.integers(0, 999), fleets, objectives)
def test_an_optimize_term_never_makes_a_plan_worse(step, seed, vehicles, objective):
    instance = random_plain(seed, 20, vehicles)
    options = {"objective": objective, "work": 2_000_000, "seed": seed}
    before = rw.solve(instance, "INSERT(2)", **options)
    after = rw.solve(instance, f"DO(INSERT(2),{step})", **options)
    *counts, cost = score(before, objective)
    assert score(after, objective) <= (*counts, cost + 1e-6)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("customers", [60, 400])
def test_a_work_budget_repeats_exactly(customers, threads):
    def plan(seed):
        instance = rw.generate(customers, "mixed")
        return rw.solve(instance, work=20_000_000, seed=seed, threads=threads)

    assert plan(1) == plan(1) != plan(2)
    assert plan(1).unserved == []
    assert plan(1).work == pytest.approx(20_000_000, rel=0.1)


def test_a_second_thread_gives_a_better_plan_for_the_same_work_each():
    instance = rw.generate(800)

    def total(threads):
        plans = (rw.solve(instance, work=100_000_000, threads=threads, seed=s) for s in range(5))
        return sum(plan.distance for plan in plans)

    assert total(2) < total(1)


def test_the_name_of_an_instance_changes_nothing():
    instance = rw.generate(40)
    plans = [rw.solve(instance.replace(name=name), work=3_000_000) for name in ("R101", "x")]
    assert plans[0].routes == plans[1].routes


@pytest.mark.parametrize("term", ["LDS(2,3,100)", None])
def test_terms_have_no_units(term):
    def routes(scale):
        places = rw.generate(40).places
        instance = rw.Instance.from_arrays(
            [(scale * p.x * math.pi, scale * p.y * math.e) for p in places],
            demands=[getattr(p, "demand", 0) for p in places],
            capacity=100,
        )
        return rw.solve(instance, term, work=3_000_000).routes

    assert routes(1) == routes(1024)


def test_a_time_limit_ends_a_term_that_would_run_for_years():
    term = "DO(LDS(4,30,100000),LOOP(1000000000,LOOP(1000000000,CHAIN(1000000,1))))"
    assert rw.solve(rw.generate(200), term, time_limit=0.2).unserved == []


def test_no_time_at_all_still_gives_a_whole_plan():
    assert rw.solve(rw.generate(200), time_limit=0).unserved == []


def test_ctrl_c_returns_the_best_so_far():
    def press_once(snapshot):
        if not pressed:
            pressed.append(snapshot)
            _thread.interrupt_main()

    pressed = []
    plan = rw.solve(rw.generate(50), time_limit=600, on_progress=press_once)
    assert plan.interrupted
    assert plan.unserved == []


def test_a_large_instance_is_solved_without_a_matrix():
    plan = rw.solve(rw.generate(4000), work=50_000_000)
    assert plan.unserved == []
    assert plan.distance < rw.solve(plan.instance, "INSERT(0)").distance


@pytest.mark.parametrize("seed", range(6))
def test_no_vehicle_stays_idle_while_a_customer_is_left_out(seed):
    """The wasteful build runs out of vehicles, and TAILS then frees one."""
    day = rw.generate(60).replace(vehicles=[rw.Vehicle(count=8, capacity=200)])
    assert rw.solve(day, "GREEDY(5,500,3)", seed=seed).unserved
    plan = rw.solve(day, "DO(GREEDY(5,500,3),LOOP(500,TAILS(2,INSERT(3))))", seed=seed)
    assert not plan.unserved or len(plan.routes) == 8


def test_customers_at_one_point_are_no_trouble():
    instance = rw.Instance.from_arrays(np.zeros((2000, 2)), demands=1, capacity=500)
    plan = rw.solve(instance, objective="fleet", work=20_000_000)
    assert (len(plan.routes), plan.distance, plan.unserved) == (4, 0, [])


def test_a_full_load_of_decimals_fits():
    instance = rw.Instance.from_arrays(
        np.eye(3, 2), demands=[0, 0.1, 0.2], capacity=0.3, vehicles=1
    )
    assert rw.solve(instance, "INSERT(0)").unserved == []


def test_an_arc_without_a_road_is_not_used():
    distances = [[0, 1, 9], [9, 0, math.inf], [1, 9, 0]]
    plan = rw.solve(rw.Instance.from_arrays(distances=distances, vehicles=1), work=1_000_000)
    assert (plan.routes, plan.distance) == ([[2, 1]], 27)


def test_no_customers_is_an_empty_plan():
    plan = rw.solve(rw.Instance.from_arrays([(0, 0)]))
    assert (plan.routes, plan.unserved, plan.cost) == ([], [], 0)


def test_a_target_for_routes_leaves_room_for_a_shorter_plan():
    instance = rw.generate(100, seed=4)
    tight = rw.solve(instance, objective="fleet", work=60_000_000)
    loose = rw.solve(instance, objective="fleet", work=60_000_000, target_routes=20)
    assert len(tight.routes) < len(loose.routes) <= 20
    assert loose.distance < tight.distance


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "speed"}, "unknown objective 'speed'"),
        ({"time_limit": -1}, "time_limit must be at least 0"),
        ({"time_limit": math.nan}, "time_limit must be a number"),
        ({"threads": 0}, "threads must be at least 1"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"term": 3}, "a term is text"),
        ({"term": rw.Term("LOOP")}, "column 6"),
        ({"term": "absent.json"}, "absent.json: cannot be read"),
        ({"target_routes": 3}, "needs the objective 'fleet'"),
        ({"now": 3}, "now needs an initial plan"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(rw.InputError, match=message):
        rw.solve(rw.generate(3), **options)


def test_work_may_be_a_share_of_a_seconds():
    day, work = rw.generate(30), 0.0013 * rw.WORK_PER_SECOND + 0.25
    assert rw.solve(day, work=work) == rw.solve(day, work=round(work))
