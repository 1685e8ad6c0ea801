"""Formulas in the place of numbers, and the features that they read."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from routewright import Customer, Depot, Instance, Term, Vehicle
from tests.support.strategies import terms

DAY = rw.generate(40)
STEP = "RANDOM(3,INSERT(0))"
WORK = 5_000_000


def calls(plan, operator):
    pairs = zip(plan.term.steps(), plan.steps, strict=True)
    return [record.calls for step, record in pairs if step.operator == operator]


@pytest.mark.parametrize(
    ("formula", "turns"),
    [
        ("2 + tasks / 19", 4),
        ("tasks - 5 - 5", 30),
        ("tasks / 4 / 2", 5),
        ("tasks^0 * 2^3^2", 512),
        ("-tasks^2 + 1607", 7),
        ("3 * (tasks > 39) + (tasks != 40) + (tasks <= 40)", 4),
        ("min(tasks, 9, 11) + max(1, pairs)", 10),
        ("exp(log(tasks) / 2)", 6),
        ("-tasks", 1),
        ("6 + pairs / pairs", 6),
        ("6 + log(-tasks)", 6),
    ],
)
def test_a_formula_is_worked_out_rounded_and_held_to_its_range(formula, turns):
    plan = rw.solve(DAY, f"LOOP({formula},{STEP})")
    assert calls(plan, "RANDOM") == [turns]
    assert plan.term == Term.parse(f"LOOP({formula},{STEP})")


@settings(max_examples=60)
@given(terms(with_formulas=True), st.sampled_from(["pairs", "prizes", "shifts"]))
def test_a_term_plans_as_it_does_when_it_is_worked_out(term, rule):
    day = rw.generate(12, **{rule: True})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("warnings.warn", lambda *_, **__: None)
        plan = rw.solve(day, term, work=200_000)
        again = rw.solve(day, term.worked_out(plan.features), work=200_000)
    assert (plan.feasible, plan.routes, plan.work) == (True, again.routes, again.work)


def test_a_feature_that_is_0_takes_its_whole_product_out_of_a_formula():
    term = Term.parse("CHAIN(tasks * 2^(pairs * stops) + 3 * stops * pairs, 1)")
    assert term.worked_out({"pairs": 0}) == Term.parse("CHAIN(tasks, 1)")


def test_a_term_whose_formulas_count_turns_ends_without_any_limit():
    assert rw.solve(DAY, f"LOOP(tasks / pairs,{STEP})").work < 1.1 * rw.WORK_PER_SECOND


def test_a_condition_chooses_by_the_day():
    term = "IF(reloads + pairs > 0, INSERT(1), SAVINGS(100,20))"
    for day, branch in ((DAY, "SAVINGS(100,20)"), (rw.generate(40, pairs=True), "INSERT(1)")):
        plan = rw.solve(day, term)
        assert plan.routes == rw.solve(day, branch).routes
        assert Term.parse(term).pretty(rw.features(day)) == Term.parse(branch).pretty()
        assert calls(plan, "IF") == [1]


@pytest.mark.parametrize(
    "choice",
    ["IF(elapsed < 0.25,{},{})", "MIX(elapsed < 0.25: {}, elapsed >= 0.25: {})"],
    ids=["IF", "MIX"],
)
def test_a_choice_follows_the_run(choice):
    plan = rw.solve(DAY, f"REPEAT(100,{choice.format(STEP, STEP)})", work=10 * WORK)
    early, late = calls(plan, "RANDOM")
    assert early / (early + late) == pytest.approx(0.25, abs=0.03)


@pytest.mark.parametrize("inner", [STEP, f"MIN(3,COOL(100,900,9,100,9,9,9,{STEP}))"])
def test_until_ends_its_step_and_leaves_the_rest_to_the_next(inner):
    plan = rw.solve(DAY, f"THEN(UNTIL(elapsed > 0.3,{inner}),REPEAT(100,CHAIN(1,1)))", work=WORK)
    assert plan.steps[1].work == pytest.approx(0.3 * WORK, rel=0.1)
    assert plan.work == pytest.approx(WORK, rel=0.02)


def test_a_term_can_notice_that_it_is_stuck():
    # Insertion solves so small a day at once.
    term = f"THEN(UNTIL(stalled > 0.2,{STEP}),UNTIL(stalled > 0.1,{STEP}))"
    assert rw.solve(rw.generate(3), term, work=WORK).work == pytest.approx(0.3 * WORK, rel=0.05)


def test_an_outer_until_ends_an_inner_one():
    term = f"UNTIL(elapsed > 0.5,REPEAT(100,UNTIL(stalled > 0.2,{STEP})))"
    plan = rw.solve(rw.generate(3), term, work=WORK)
    assert plan.work == pytest.approx(0.5 * WORK, rel=0.05)
    assert calls(plan, "UNTIL") == [1, 3]


def test_until_holds_on_threads():
    term = f"UNTIL(elapsed > 0.2,COOL(100,900,9,100,0,0,0,{STEP}))"
    assert rw.solve(rw.generate(400), term, work=200 * WORK, threads=2).work < 80 * WORK


def test_a_hot_walk_accepts_more_than_a_cold_one():
    def busy(heat):
        step = "IF(accepted > 0.2,{0},{0})".format("RANDOM(3,PUSH(400,9,0))")
        plan = rw.solve(DAY, f"WALK(100,{heat},{heat},100,1,{step})", work=4 * WORK)
        return calls(plan, "RANDOM")[0] / calls(plan, "IF")[0]

    assert busy(1) < 0.2 < 0.8 < busy(20_000)


def test_left_out_counts_required_tasks():
    short = DAY.replace(vehicles=[replace(DAY.vehicles[0], count=1)])
    plan = rw.solve(short, "DO(INSERT(0),LOOP(left_out,REFIT(1,INSERT(0))))")
    assert calls(plan, "REFIT") == [len(plan.unserved)]


def one_seat(*customers):
    """Whoever is placed first is served."""
    return Instance([Depot("depot", 0, 0), *customers], [Vehicle(count=1, max_stops=1)])


RIVALS = (
    Customer("large", 1, 0, demand=9, window=(0, 90)),
    Customer("far", 9, 0, demand=2, window=(0, 80)),
    Customer("tight", 2, 0, demand=1, window=(5, 6)),
    Customer("late", 3, 0, demand=3, window=(50, 70), features={"Urgency": 3}),
    Customer("open", 4, 0, demand=4, features={"urgency": -1, "vip": True}),
)


@pytest.mark.parametrize(
    ("score", "first"),
    [
        ("demand", "large"),
        ("-demand", "tight"),
        ("far", "far"),
        ("tight", "tight"),
        ("opens", "late"),
        ("closes", "open"),
        ("task.urgency", "late"),
        ("task.urgency + 5 * task.VIP", "open"),
    ],
)
def test_a_score_orders_a_build(score, first):
    day = one_seat(*RIVALS)
    [[row]] = rw.solve(day, f"SORT({score},INSERT(0))").routes
    assert day.places[row].name == first


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("rules", [{}, {"shifts": True}], ids=["plain", "rich"])
def test_steps_start_where_a_score_of_the_users_says(rules, threads):
    day = rw.generate(400, **rules)
    # They lie all over the map, so that the region of each thread has some.
    marked = {row for row in day.customers if row % 3 == 0}
    places = [
        replace(place, features={"marked": 1}) if row in marked else place
        for row, place in enumerate(day.places)
    ]
    day, start = day.replace(places=places), rw.solve(day, "INSERT(0)")
    term = "START(task.marked,60,THREADS(WALK(100,0,0,100,1,RANDOM(1,INSERT(0)))))"
    plan = rw.solve(day, term, initial=start, work=4 * WORK, threads=threads)

    def links(some):
        kept = ([row for row in route if row not in marked] for route in some.routes)
        return {link for route in kept for link in pairwise(route)}

    assert plan.cost < start.cost
    assert links(plan) == links(start)


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ([1], "features must map"),
        ({"due in": 1}, "a word such as"),
        ({"a": math.nan}, "a must be"),
        ({"a": 1, "A": 2}, "given twice"),
    ],
)
def test_a_wrong_feature_is_refused(features, message):
    with pytest.raises(rw.InputError, match=message):
        Customer("Inn", 0, 0, features=features)


def test_formulas_are_read_aloud_and_their_features_explained():
    term = Term.parse("LNS(2 + tasks / 19, min(4, stops), INSERT(0))")
    assert term.pretty(aloud=True).splitlines() == [
        "# Forget [2 plus tasks divided by 19] related tasks, and place them again.",
        "LNS(n=2 + tasks / 19, h=min(4, stops),",
        "  # Put each task where it costs least, with local moves of level 0.",
        "  INSERT(i=0))",
        "# tasks: the number of tasks",
        "# stops: the stops that fill a route",
    ]


def test_the_report_has_the_formulas_in_words_and_their_values(tmp_path):
    term = "DO(IF(pairs, REGRET(2), INSERT(0)), LNS(2 + tasks / 19, 4, INSERT(0)))"
    rw.solve(DAY, term).write(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert "2 plus tasks divided by 19" in page
    assert "Forget 4 related tasks" in page
    assert "lose most" not in page
