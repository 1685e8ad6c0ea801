"""The shipped terms are learned, say where they come from, and are chosen to suit the day."""

import csv
import json
import shlex
from collections import Counter
from pathlib import Path
from statistics import fmean

import pytest

import routewright as rw

DATA = Path(rw.__file__).parent / "data"
ENTRIES = {e["name"]: e for e in json.loads((DATA / "library.json").read_text())["terms"]}


def operators(plan):
    return {step.operator for step in plan.term.steps()}


def test_every_term_starts_from_nothing_or_from_earlier_ones():
    earlier = set()
    for entry in ENTRIES.values():
        words = shlex.split(entry["command"])
        starts = [words[at + 1] for at, word in enumerate(words) if word == "--start"]
        assert starts == [ENTRIES[name]["term"] for name in entry["bred_from"]]
        assert earlier.issuperset(entry["bred_from"])
        assert "warm_start=false" in words or entry["name"] == "packing"
        assert entry["trained_on"]
        assert rw.Term.parse(entry["term"]).fills_budget
        earlier.add(entry["name"])


def test_the_probes_have_a_column_for_each_feature_and_then_each_term_in_order():
    with (DATA / "probes.csv").open() as file:
        heading = next(csv.reader(file))
    features = json.loads((DATA / "library.json").read_text())["weights"]
    *routing, last = ENTRIES
    assert heading == ["purpose", *features, *routing, "seconds", "source"]
    assert last == "packing"


def test_at_most_half_of_any_public_set_was_seen():
    with (DATA / "downloads.csv").open() as file:
        sizes = Counter(row["set"] for row in csv.DictReader(file))
    seen = {name for entry in ENTRIES.values() for name in entry["trained_on"]}
    counts = Counter(name.partition(":")[0] for name in seen)
    assert counts["solomon"] > 0
    assert {name: counts[name] for name in sizes if 2 * counts[name] > sizes[name]} == {}


@pytest.mark.parametrize("work", [0, 10**5, 10**7, 10**8])
@pytest.mark.parametrize(
    "kind",
    [{}, {"prizes": True}, {"reloads": True}, {"sizes": True}, {"pairs": True, "one_way": True}],
    ids=lambda kind: "-".join(kind) or "plain",
)
def test_for_the_fewest_routes_the_choice_closes_routes(kind, work):
    plan = rw.solve(rw.generate(20, **kind), objective="fleet", work=work)
    assert "REDUCE" in operators(plan)


def test_the_choice_does_not_go_by_the_name():
    day = rw.generate(60)
    assert rw.solve(day, work=10**6).term == rw.solve(day.replace(name="R101"), work=10**6).term


@pytest.mark.parametrize("stops", [5, 10, 30])
@pytest.mark.parametrize("fixed_cost", [0, 200])
def test_the_choice_does_not_go_by_which_size_is_listed_first(stops, fixed_cost):
    day = rw.generate(100, stops=stops, windows="none", sizes=True, fixed_cost=fixed_cost)
    largest_first = day.replace(vehicles=day.vehicles[::-1])
    assert rw.solve(day, work=10**6).term == rw.solve(largest_first, work=10**6).term


@pytest.mark.parametrize("limit", [{"max_stops": 3}, {"max_duration": 150}, {"time_cost": 50}])
def test_the_choice_does_not_go_by_the_order_of_vehicles_of_one_size(limit):
    day = rw.generate(100, stops=30, windows="none")
    van = {"capacity": day.vehicles[0].capacity, "fixed_cost": 500}
    fleet = [rw.Vehicle("plain", **van), rw.Vehicle("limited", **van, **limit)]
    first, second = (rw.solve(day.replace(vehicles=v), work=10**6) for v in (fleet, fleet[::-1]))
    assert first.term == second.term


def test_each_kind_of_day_does_better_with_its_own_choice_than_with_the_others():
    kinds = [{"stops": 60, "windows": "none", "depot": "corner"}, {"pairs": True}]
    days = [[rw.generate(150, "mixed", seed, **kind) for seed in range(50, 62)] for kind in kinds]

    def cost(some, term):
        return fmean(rw.solve(day, term, work=3_500_000).cost for day in some)

    for own, other in (days, days[::-1]):
        assert cost(own, None) < cost(own, rw.solve(other[0], work=3_500_000).term)


@pytest.mark.parametrize("windows", ["slots", "wide"])
def test_where_large_vans_pay_the_offer_of_small_ones_does_little_harm(windows):
    fleet = {"sizes": True, "shifts": True, "fixed_cost": 200}

    def harm(seed):
        day = rw.generate(150, "towns", seed, stops=8, windows=windows, depot="corner", **fleet)
        only_large = day.replace(vehicles=[max(day.vehicles, key=lambda van: van.capacity)])
        return rw.solve(day, work=3_500_000).cost / rw.solve(only_large, work=3_500_000).cost

    assert fmean(map(harm, range(50, 58))) < 1.02


@pytest.mark.parametrize("work", [0, 10**5, 10**6])
@pytest.mark.parametrize("kind", [{}, {"stops": 50, "windows": "wide"}, {"windows": "none"}])
def test_with_hardly_any_budget_the_default_is_no_worse_than_plain_insertion(kind, work):
    day = rw.generate(1000, **kind)
    assert rw.solve(day, work=work).cost <= 1.02 * rw.solve(day, "INSERT(0)").cost
