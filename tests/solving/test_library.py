"""The shipped terms are learned, say where they come from, and suit themselves to the day."""

import csv
import json
import math
from collections import Counter
from pathlib import Path
from statistics import fmean

import pytest

import routewright as rw
from benches.library import RECIPES, TERM_RECORDS, score_of, sources_of

DATA = Path(rw.__file__).parent / "data"
ENTRIES = {e["name"]: e for e in json.loads((DATA / "library.json").read_text())["terms"]}
RECORDS = json.loads(TERM_RECORDS.read_text())


@pytest.mark.parametrize("name", ENTRIES)
def test_a_term_is_bred_from_nothing_and_fits_on_a_page(name):
    recipe, term = RECIPES[name], rw.Term.parse(ENTRIES[name]["term"])
    if "script" not in recipe:
        assert "start" not in recipe["learn"]
        assert recipe["settings"]["warm_start"] is False
    assert term.fills_budget
    assert len([line for line in term.pretty().splitlines() if line[0] != "#"]) <= 80


@pytest.mark.parametrize("name", ["distance", "fleet", "dispatch"])
def test_a_recipes_days_can_be_generated(name):
    sources = [source for source in sources_of(RECIPES[name]) if source.startswith("generated:")]
    assert len(sources) == sum("count" in days for days in RECIPES[name]["days"])
    for source in sources:
        options = [it for it in source.split(",")[1:] if not it.startswith("customers=")]
        assert len(rw.read(f"generated:customers=12,{','.join(options)}").customers) >= 12


@pytest.mark.parametrize(
    ("name", "day"), [(n, day) for n in ENTRIES for day in RECIPES[n]["checks"]]
)
def test_a_term_is_about_as_good_as_its_record(name, day, request):
    """The search may change its plans, but not for the worse. The first figure that differs by
    more than noise decides, since fewer routes or unserved orders are worth a higher cost."""
    if not day.startswith("generated:"):
        request.getfixturevalue("data")
    score = score_of(ENTRIES[name]["term"], ENTRIES[name]["objective"], day)
    for figure, (recorded, recorded_error) in RECORDS[name]["scores"][day].items():
        mean, error = score[figure]
        noise = 3 * math.hypot(error, recorded_error) + 0.01 * recorded
        assert mean <= recorded + noise, figure
        if mean < recorded - noise:
            break


@pytest.mark.parametrize("objective", ["distance", "fleet"])
def test_every_day_and_budget_gets_the_one_term_of_its_objective(objective):
    days = [rw.generate(20), rw.generate(60, pairs=True, fixed_cost=900).replace(name="R101")]
    plans = [rw.solve(day, objective=objective, work=w) for day in days for w in (0, 10**7)]
    assert {str(plan.term) for plan in plans} == {ENTRIES[objective]["term"]}


def test_at_most_half_of_any_public_set_was_seen():
    with (DATA / "downloads.csv").open() as file:
        sizes = Counter(row["set"] for row in csv.DictReader(file))
    seen = {name for record in RECORDS.values() for name in record["seen"]}
    counts = Counter(name.partition(":")[0] for name in seen)
    assert counts["solomon"] > 0
    assert {name: counts[name] for name in sizes if 2 * counts[name] > sizes[name]} == {}


def test_each_kind_of_day_does_better_with_its_own_numbers_than_with_the_others():
    kinds = [
        {"stops": 60, "windows": "none", "depot": "corner"},
        {"stops": 6, "pairs": True},
    ]
    days = [[rw.generate(150, "mixed", seed, **kind) for seed in range(50, 62)] for kind in kinds]

    def cost(some, term):
        return fmean(rw.solve(day, term, work=3_500_000).cost for day in some)

    default = rw.Term.parse(ENTRIES["distance"]["term"])
    for own, other in (days, days[::-1]):
        assert cost(own, None) < cost(own, default.worked_out(rw.features(other[0], seconds=0.01)))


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
