"""Shorthand means what the manual says, and each policy can be dropped, with its effect."""

from dataclasses import replace
from statistics import fmean

import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle

STEP = "STRINGS(8,9,50,PLACE(50,50,50,50,50,50,9,20,9))"
TURN = f"SLIP(30,300,PENALISE(20,10,2000,RESCUE(30,{STEP})))"
WORK = 10_000_000
SHORTHAND = {
    "COOL": (
        f"COOL(100,900,50,120,30,20,10,{STEP})",
        f"THEN(ADMIT(40,1000,1000,100,{STEP}),WALK(25 * crowded,900,50,120,1,{TURN}),"
        f"THREADS(WALK(100,900,50,120,1,TRIAGE(150,800,0,{TURN}))))",
    ),
    "REDUCE": (
        f"REDUCE(90,500,50,{STEP})",
        f"SHARE(90,THEN(ADMIT(100,500,50,100,{STEP}),CLOSE(100,500,50,100,100,{STEP})))",
    ),
    "LOOP": (f"LOOP(900,{STEP})", f"SQUEEZE(900,80,1000,1000,{STEP})"),
    "PLACE": ("PLACE(9,8,7,6,5,4,3,20,1)", "BLEND(9,8,7,6,5,4,PUSH(3,20,1))"),
    "GREEDY": ("GREEDY(2,10,20)", "SORT(far,PUSH(10,20,0))"),
    "EITHER": ("EITHER(30,INSERT(0),REGRET(2))", "MIX(30:INSERT(0),70:REGRET(2))"),
    "a whole run": ("INSERT(1)", "RETRY(100,GATHER(20,INSERT(1)))"),
}


@pytest.mark.parametrize(("short", "written_out"), SHORTHAND.values(), ids=SHORTHAND)
def test_shorthand_plans_as_its_long_form_does(short, written_out):
    """A step that is written costs a little work, so long runs agree only on average."""

    def mean(term):
        days = (rw.generate(50, seed=seed) for seed in range(12))
        return fmean(rw.solve(day, term, objective="fleet", work=WORK).cost for day in days)

    is_long = rw.Term.parse(short).fills_budget
    assert mean(written_out) == pytest.approx(mean(short), rel=0.01 * is_long, abs=0)


def test_the_penalties_of_cool_do_nothing_on_a_rich_day():
    day = rw.generate(50, shifts=True)
    plans = [rw.solve(day, f"COOL(100,900,50,100,0,{n},{n},{STEP})", work=WORK) for n in (0, 40)]
    assert plans[0].routes == plans[1].routes


def village():
    shops = [Customer(str(at), 200 + at % 5, at // 5, prize=20) for at in range(25)]
    return Instance([Depot("yard", 0, 0), *shops], [Vehicle(count=1)])


@pytest.mark.parametrize(
    ("term", "served"),
    [
        ("GATHER(0,INSERT(0))", 0),
        ("GATHER(20,INSERT(0))", 25),
        ("DO(GATHER(0,INSERT(0)),WALK(100,9,9,100,1,RANDOM(1,INSERT(0))))", 0),
        ("DO(GATHER(0,INSERT(0)),WALK(100,9,9,100,1,RESCUE(30,RANDOM(1,INSERT(0)))))", 25),
    ],
)
def test_prizes_that_pay_only_together_need_gather_or_rescue(term, served):
    assert sum(map(len, rw.solve(village(), term, work=WORK // 10).routes)) == served


def test_the_last_try_can_be_dropped():
    # Swapping the tails of two routes makes room, and looks at no task that is left out.
    def unserved(tries):
        term = f"RETRY({tries},DO(INSERT(0),LOOP(300,TAILS(2,INSERT(0)))))"
        days = (rw.generate(60, seed=seed, room=1.0) for seed in range(10))
        return sum(len(rw.solve(day, term).unserved) for day in days)

    assert unserved(100) < unserved(0)


def test_a_triage_serves_more_on_a_crowded_day():
    def unserved(turn):
        days = (rw.generate(100, seed=seed, room=0.6, windows="none") for seed in range(6))
        term = f"WALK(100,900,50,100,1,{turn})"
        return sum(len(rw.solve(day, term, work=WORK).unserved) for day in days)

    assert unserved(f"TRIAGE(150,800,0,{STEP})") < unserved(STEP)


def test_only_close_gives_up_cost_for_a_vehicle():
    day = rw.generate(100, stops=30)
    day = day.replace(vehicles=[replace(day.vehicles[0], count=100)])
    start = rw.solve(day, work=WORK)

    def routes(opening):
        term = f"{opening},{STEP})"
        return len(rw.solve(day, term, objective="fleet", initial=start, work=WORK).routes)

    assert routes("CLOSE(100,500,50,100,100") < routes("ADMIT(100,500,50,100") == len(start.routes)


def test_a_route_stays_open_where_a_tight_fit_costs_more_than_it_saves():
    days = [rw.generate(100, "random", seed, stops=50, fixed_cost=40) for seed in range(12)]
    step = "STRINGS(10,15,50,GREEDY(7,10,16))"

    def cost(share):
        closing = f"CLOSE({share},200,40,100,100,{step})"
        term = f"DO(INSERT(1),THEN({closing},WALK(100,1000,50,100,1,{step})))"
        return fmean(rw.solve(day, term, work=3 * WORK).cost for day in days)

    assert cost(60) < 1.015 * cost(0)


def test_close_gives_back_the_budget_where_no_route_can_be_saved():
    """Each of these is due at one moment, so each needs a vehicle."""
    orders = [Customer(str(k), k, 9, window=(50, 50), service=5) for k in range(12)]
    day = Instance([Depot("yard", 0, 0), *orders], [Vehicle()])

    def spent(stall):
        term = f"CLOSE(100,500,50,400,{stall},{STEP})"
        return rw.solve(day, term, objective="fleet", work=WORK).work / WORK

    assert spent(20) < 0.25 < 0.95 < spent(100)


def test_a_quench_mends_a_walk_that_ends_too_warm():
    def cost(turn):
        term = f"DO(SAVINGS(100,0),WALK(100,4000,4000,100,1,{turn}))"
        return rw.solve(rw.generate(300), term, work=4 * WORK).cost

    assert cost(f"QUENCH(15,{STEP})") < 0.99 * cost(STEP)


RICH = {
    "sizes": {"sizes": True, "skills": True, "depot": "four"},
    "shifts": {"shifts": True, "time_cost": 0.3},
    "pairs": {"pairs": True},
    "reloads": {"reloads": True, "fixed_cost": 50},
    "soft windows": {"late_cost": 0.5, "shifts": True},
}


@pytest.mark.parametrize("rules", RICH.values(), ids=RICH)
def test_penalties_act_on_rich_days_and_end_in_a_sound_plan(rules):
    def plans(turn):
        days = (rw.generate(60, seed=seed, stops=8, **rules) for seed in range(4))
        return [rw.solve(day, f"WALK(100,900,50,100,1,{turn})", work=2 * WORK) for day in days]

    lenient, strict = plans(f"PENALISE(30,30,2000,{STEP})"), plans(STEP)
    assert [plan.unserved for plan in lenient] == [[]] * 4
    assert [plan.insertions for plan in lenient] != [plan.insertions for plan in strict]
    assert sum(plan.cost for plan in lenient) < 1.03 * sum(plan.cost for plan in strict)


def test_overloads_do_not_buy_a_vehicle_that_the_day_cannot_do_without():
    def distance(turn):
        days = (rw.generate(250, seed=s, windows="none", fixed_cost=2000) for s in range(4))
        walk = f"DO(SAVINGS(100,0),WALK(100,900,50,100,1,{turn}))"
        return sum(rw.solve(day, walk, work=2 * WORK).distance for day in days)

    step = f"MIX(9:{STEP},1:ROUTES(1,INSERT(0)))"
    assert distance(f"PENALISE(20,0,2000,{step})") < 1.01 * distance(step)


@pytest.mark.parametrize("rules", RICH.values(), ids=RICH)
def test_regions_of_a_rich_day_do_as_well_as_the_whole(rules):
    day, walk = rw.generate(600, stops=8, **rules), f"WALK(100,500,50,100,1,{STEP})"
    terms = ("INSERT(0)", f"DO(INSERT(0),{walk})", f"DO(INSERT(0),REGIONS(100,150,40,0,{walk}))")
    first, whole, divided = (rw.solve(day, term, work=8 * WORK).cost for term in terms)
    assert first - divided > 0.8 * (first - whole) > 0


def test_size_finds_that_large_vehicles_pay():
    day = rw.generate(200, stops=6, sizes=True, windows="none")
    only_large = day.replace(vehicles=day.vehicles[-1:])
    sized = rw.solve(day, f"SIZE(50,INSERT(0),{STEP})", work=WORK).cost
    assert sized <= rw.solve(only_large, "INSERT(0)").cost < 0.9 * rw.solve(day, "INSERT(0)").cost


def test_a_policy_cannot_run_by_itself():
    with pytest.raises(rw.InputError, match="column 1: SLIP is a policy"):
        rw.solve(village(), rw.Term.parse(f"SLIP(9,9,{STEP})"))
