"""Small cases, checked by hand, that only one operator or one local move can improve."""

import itertools

import numpy as np
import pytest

import routewright as rw

FAR = 100


def roads(size, arcs, depot=10, **arrays):
    """Every arc is long, but for those listed and those at the depot."""
    distances = np.full((size, size), float(FAR))
    distances[0, :] = distances[:, 0] = depot
    for (start, end), length in arcs.items():
        distances[start, end] = length
    return rw.Instance.from_arrays(distances=distances, **arrays)


def after(term, instance, routes, **options):
    return rw.solve(instance, term, initial=rw.check(instance, routes), **options)


def path(*rows, length=1):
    return dict.fromkeys(itertools.pairwise(rows), length)


def levels(instance, routes):
    """The distance when the one missing customer is inserted at each level."""
    return [after(f"INSERT({level})", instance, routes).distance for level in range(5)]


def test_only_a_tail_exchange_uncrosses_two_routes():
    # Both routes are full once 2 is in, and 2 -> 6 and 5 -> 3 are the short ways on.
    arcs = path(1, 2, 6, 7) | path(5, 3, 4) | {(1, 3): 20, (2, 3): 20, (5, 6): 20}
    instance = roads(8, arcs, demands=[0, 1, 1, 1, 1, 2, 1, 1], capacity=4, vehicles=2)
    assert levels(instance, [[1, 3, 4], [5, 6, 7]]) == [83, 45, 45, 45, 45]


def test_only_a_transfer_moves_a_chain_from_the_middle_of_a_route():
    arcs = path(1, 2, 5, 6, 3) | path(4, 7) | {(1, 3): 5, (2, 3): 5, (4, 5): 9, (6, 7): 9}
    assert levels(roads(8, arcs, vehicles=2), [[1, 3], [4, 5, 6, 7]]) == [65, 65, 45, 45, 45]


def test_only_3_opt_reorders_a_route():
    arcs = path(1, 2, 4, 3, 5) | {(1, 3): 5, (2, 3): 5, (3, 4): 5, (4, 5): 5}
    assert levels(roads(6, arcs, vehicles=1), [[1, 3, 4, 5]]) == [36, 36, 24, 24, 24]


def test_only_greedy_transfer_draws_in_a_customer_far_from_the_new_one():
    # The transfer of 5 and 6 changes both routes; 8 is then offered to them, and fits after 3.
    arcs = path(1, 2, 5, 6, 3, 8) | path(4, 7) | {(1, 3): 5, (2, 3): 5, (4, 5): 9, (6, 7): 9}
    instance = roads(9, arcs, vehicles=3)
    assert levels(instance, [[1, 3], [4, 5, 6, 7], [8]]) == [85, 85, 65, 46, 46]


def test_only_a_rebuild_makes_room_by_reversing_a_route():
    # 2 and 3 must be the first two stops, and the only way on from 3 is to 1.
    arcs = path(2, 3, 1) | {(1, 2): 1, (2, 1): 1}
    instance = roads(4, arcs, windows=[(0, 50), (0, 50), (0, 11), (0, 11)], vehicles=1)
    unserved = [after(f"INSERT({level})", instance, [[1, 2]]).unserved for level in range(5)]
    assert unserved == [[3], [3], [3], [3], []]


def test_only_a_chain_rotates_customers_between_three_full_routes():
    # The heavy 1, 2 and 3 each take one light customer, and would rather have the next one's.
    arcs = {(heavy, heavy + 3): 9 for heavy in (1, 2, 3)} | {(1, 5): 1, (2, 6): 1, (3, 4): 1}
    instance = roads(7, arcs, demands=[0, 2, 2, 2, 1, 1, 1], capacity=3, vehicles=3)
    start = [[1, 4], [2, 5], [3, 6]]
    assert after("LOOP(200,RANDOM(2,INSERT(0)))", instance, start).distance == 87
    assert after("TABU(50,3)", instance, start).distance == 87
    assert after("CHAIN(6,2)", instance, start).routes == [[1, 5], [2, 6], [3, 4]]


def test_only_a_tree_ejects_two_small_customers_for_a_large_one():
    # Each route has room for 1. Customer 1 needs 3, so 2 and 3 must both make way for it.
    demands = [0, 3, 1, 1, 7, 9, 9]
    instance = rw.Instance.from_arrays(np.eye(7, 2), demands=demands, capacity=10, vehicles=3)
    start = [[2, 3, 4], [5], [6]]
    assert after("CHAIN(20,2)", instance, start).unserved == [1]
    assert after("TREE(20,2,1)", instance, start).unserved == []


def test_lds_branches_only_within_its_threshold():
    instance = rw.generate(100)
    greedy, never, often = (
        rw.solve(instance, t) for t in ("INSERT(0)", "LDS(0,5,0)", "LDS(0,5,200)")
    )
    assert (never.routes, never.insertions) == (greedy.routes, greedy.insertions)
    assert often.distance < greedy.distance
    assert 16 * greedy.insertions < often.insertions < 34 * greedy.insertions


def test_forall_improves_each_leaf_and_do_only_the_best():
    instance = rw.generate(100)
    every, best = (rw.solve(instance, f"{op}(LDS(0,3,300),CHAIN(2,2))") for op in ("FORALL", "DO"))
    assert (every.steps[2].calls, best.steps[2].calls) == (8, 1)


def test_either_follows_its_weights_and_share_its_part():
    step = "EITHER(20,RANDOM(3,INSERT(0)),ROUTES(1,INSERT(0)))"
    plan = rw.solve(rw.generate(50), f"SHARE(50,REPEAT(50,{step}))", work=80_000_000)
    assert plan.work == pytest.approx(20_000_000, rel=0.01)
    assert plan.steps[3].calls / plan.steps[2].calls == pytest.approx(0.2, abs=0.03)


def test_a_mix_follows_its_weights():
    steps = "1:RANDOM(3,INSERT(0)), 2:ROUTES(1,INSERT(0)), 5:TAILS(1,INSERT(0))"
    plan = rw.solve(rw.generate(50), f"LOOP(4000,MIX({steps}))")
    assert [step.calls for step in plan.steps[2::2]] == pytest.approx([500, 1000, 2500], rel=0.1)


def test_savings_joins_the_pairs_that_save_most():
    # Joining 2 and 3 saves 19, and keeps 1 and 4 from the joins that would save 18 each.
    arcs = {(2, 3): 1, (1, 2): 2, (3, 4): 2}
    instance = roads(5, arcs, demands=[0, 1, 1, 1, 1], capacity=2)
    assert sorted(rw.solve(instance, "SAVINGS(100,0)").routes) == [[1], [2, 3], [4]]


def test_a_first_plan_by_savings_is_finished_when_the_budget_is_spent():
    day = rw.generate(500, windows="none", stops=30)
    assert rw.solve(day, "SAVINGS(100,0)", work=0).routes == rw.solve(day, "SAVINGS(100,0)").routes


def test_moves_reverse_a_stretch_that_crosses_itself():
    ring = [(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 6, 12)]
    instance = rw.Instance.from_arrays(ring, vehicles=1)
    [route] = after("MOVES(200,8,1,0)", instance, [[1, 2, 9, 8, 7, 6, 5, 4, 3, 10, 11]]).routes
    assert route in (sorted(route), sorted(route, reverse=True))


def test_the_temperature_of_cool_ignores_fixed_costs_and_a_far_depot():
    points = np.random.default_rng(1).uniform(0, 100, (400, 2))

    def tour(walk, depot, fixed_cost):
        day = rw.Instance.from_arrays([depot, *points])
        day = day.replace(vehicles=[rw.Vehicle(count=1, fixed_cost=fixed_cost)])
        plans = (rw.solve(day, walk.format(STEP), work=30_000_000, seed=s) for s in range(4))
        tours = (points[np.array(plan.routes[0]) - 1] for plan in plans)
        return sum(np.linalg.norm(np.diff(tour, axis=0), axis=1).sum() for tour in tours)

    cool, anneal = "COOL(100,1000,50,100,0,0,0,{})", "ANNEAL(100,1000,50,0,{})"
    plain = tour(cool, (50, 50), 0)
    assert max(tour(cool, (50, 50), 1e6), tour(anneal, (50, 50), 1e6)) < 1.02 * plain
    assert tour(cool, (1e5, 50), 0) < 1.02 * plain < tour(anneal, (1e5, 50), 0)


def test_slipping_leaves_cool_the_time_to_mend_a_large_plan():
    day = rw.generate(1500)

    def harm(walk):
        terms = (f"DO(SAVINGS(100,0),{walk.format(slip, STEP)})" for slip in (80, 0))
        slipping, strict = (rw.solve(day, term, work=60_000_000).cost for term in terms)
        return slipping / strict

    assert harm("COOL(100,500,50,100,{},0,0,{})") < 1.01 < harm("ANNEAL(100,300,30,{},{})")


def total(term, **options):
    plans = [rw.solve(rw.generate(100, seed=seed), term, **options) for seed in range(6)]
    return sum(len(plan.routes) for plan in plans), sum(plan.distance for plan in plans)


STEP = "STRINGS(10,10,50,GREEDY(7,10,20))"
SMALL_STEP = "STRINGS(4,4,50,GREEDY(7,10,20))"


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ("REGRET(3)", "GREEDY(0,0,100)"),
        ("MIN(10,GREEDY(0,0,100))", "GREEDY(0,0,100)"),
        ("PLACE(50,0,100,0,0,0,0,100,0)", "PLACE(0,0,0,0,100,0,0,100,0)"),
        ("POLISH(0,20,3,GREEDY(0,0,100))", "GREEDY(0,0,100)"),
        ("LOOP(300,BLOB(8,50,INSERT(0)))", "LOOP(300,RANDOM(8,INSERT(0)))"),
        (f"AIM(50,50,0,0,LOOP(100,{SMALL_STEP}))", f"LOOP(100,{SMALL_STEP})"),
        ("TABU(300,10)", "INSERT(0)"),
        ("LOOP(300,COSTLY(8,3,REGRET(2)))", "INSERT(0)"),
        ("LOOP(300,TAILS(3,INSERT(0)))", "INSERT(0)"),
        (f"ANNEAL(100,1000,50,0,{SMALL_STEP})", f"REPEAT(100,{SMALL_STEP})"),
        (f"RECOMBINE(70,100,MIN(20,LOOP(150,{STEP})))", f"MIN(20,LOOP(150,{STEP}))"),
        (f"EVOLVE(50,8,60,10,LOOP(150,{STEP}),LOOP(30,{STEP}))", f"MIN(20,LOOP(150,{STEP}))"),
    ],
)
def test_an_operator_earns_its_place(better, worse):
    assert total(better, work=40_000_000)[1] < total(worse, work=40_000_000)[1]


def test_reduce_saves_routes_that_annealing_does_not():
    options = {"objective": "fleet", "work": 20_000_000}
    reduced = total(f"REDUCE(100,1000,1000,{STEP})", **options)
    assert reduced[0] < total(f"ANNEAL(100,600,50,0,{STEP})", **options)[0]


def test_fines_help_where_routes_are_full():
    def distance(heavy):
        term = f"COOL(100,1500,70,100,0,{heavy},0,{STEP})"
        return sum(rw.solve(short_and_full(seed), term, work=60_000_000).cost for seed in range(6))

    assert distance(25) < distance(0)


def short_and_full(seed):
    rng = np.random.default_rng(seed)
    points = [(-100, -100), *rng.uniform(0, 100, (80, 2))]
    return rw.Instance.from_arrays(points, demands=[0, *rng.integers(20, 45, 80)], capacity=100)


@pytest.mark.parametrize("work", [300_000, 1_000_000, 30_000_000])
@pytest.mark.parametrize("objective", ["distance", "fleet"])
def test_a_walk_with_fines_has_a_plan_to_show_however_short_it_is(work, objective):
    day, first = rw.generate(200), "GREEDY(0,0,100)"
    start = rw.solve(day, first, objective=objective)
    term = f"DO({first},COOL(100,300,30,100,0,100,100,{STEP}))"
    plan = rw.solve(day, term, objective=objective, work=start.work + work)
    assert plan.unserved == []
    assert plan.cost < start.cost


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("inner", [f"COOL(100,1000,100,100,0,0,0,{STEP})", f"LOOP(300,{STEP})"])
def test_regions_improve_a_plan_within_the_fleet(inner, threads):
    start = rw.solve(rw.generate(600), "INSERT(0)")
    day = start.instance.replace(vehicles=[rw.Vehicle(count=len(start.routes), capacity=200)])
    term = f"REGIONS(100,150,20,0,{inner})"
    plan = after(term, day, start.routes, work=50_000_000, threads=threads)
    assert plan.unserved == []
    assert plan.cost < 0.95 * start.cost


@pytest.mark.parametrize("leniency", ["0,0,20", "35,20,20"])
def test_a_short_walk_loses_little_by_passing_through_late_routes(leniency):
    days = [rw.generate(200, "mixed", seed) for seed in range(12)]

    def cost(numbers):
        step = "STRINGS(10,13,50,GREEDY(7,10,15))"
        term = f"DO(SAVINGS(90,16),COOL(100,2000,80,100,{numbers},{step}))"
        return sum(rw.solve(day, term, work=3_500_000).cost for day in days)

    assert cost(leniency) < 1.02 * cost("0,0,0")


def test_only_a_swap_puts_two_customers_elsewhere_than_where_the_other_was():
    # Both routes are full. 1 would like to follow 6, and 4 to follow 3.
    arcs = path(1, 2, 3, length=5) | path(4, 5, 6, length=5) | {(6, 1): 1, (3, 4): 1}
    day = roads(7, arcs, demands=[0, 3, 1, 1, 3, 1, 1], capacity=5, vehicles=2)
    start = [[1, 2, 3], [4, 5, 6]]
    assert after("LOOP(50,MOVES(6,5,1,0))", day, start).distance == 60
    assert sorted(after("LOOP(50,SWAP(5,0))", day, start).routes) == [[2, 3, 4], [5, 6, 1]]


def test_a_swap_takes_all_the_orders_of_an_address():
    towns = [(x, y) for x in (-50, 50) for y in (50, 53)]
    doors = np.repeat(towns, 30, axis=0)
    day = rw.Instance.from_arrays([(0, 0), *doors], demands=[0] + [1] * 120, capacity=60)
    blocks = [list(range(first, first + 30)) for first in range(1, 121, 30)]
    plan = after("LOOP(50,SWAP(20,0))", day, [blocks[0] + blocks[2], blocks[1] + blocks[3]])
    assert sorted(map(sorted, plan.routes)) == [blocks[0] + blocks[1], blocks[2] + blocks[3]]


def test_a_border_is_mended_at_both_of_its_ends_at_once():
    # Two full routes run side by side, and each has a customer in the other's street.
    streets = [(x, y) for y in (0, 6) for x in range(5, 205, 5)]
    day = rw.Instance.from_arrays([(0, 3), *streets], demands=[0] + [1] * 80, capacity=40)
    lower, upper = list(range(1, 41)), list(range(41, 81))
    tidy = rw.check(day, [lower, upper]).distance
    start = [
        [*lower[:5], *lower[6:30], 70, *lower[30:]],
        [*upper[:5], 6, *upper[5:29], *upper[30:]],
    ]
    assert rw.check(day, start).distance > tidy + 10
    assert after("LOOP(2000,BORDER(8,INSERT(0)))", day, start).distance < tidy + 1e-6


def test_deepen_leaves_a_short_budget_to_its_step():
    day, walk = rw.generate(200), f"WALK(100,1000,50,100,1,{STEP})"
    alone, deep = (rw.solve(day, t, work=10**7) for t in (walk, f"DEEPEN(100,50,100,{walk})"))
    assert deep.steps[1].calls == 1
    assert deep.cost == pytest.approx(alone.cost, rel=0.02)


def test_deepen_gains_where_one_walk_is_stuck():
    walk = f"WALK(100,3000,2000,100,1,QUENCH(5,{STEP}))"

    def cost(term):
        days = (rw.generate(300, seed=seed, windows="none", stops=6) for seed in range(3))
        return sum(rw.solve(day, f"DO(SAVINGS(100,0),{term})", work=10**8).cost for day in days)

    assert cost(f"DEEPEN(10,40,50,{walk})") < 0.997 * cost(walk)
