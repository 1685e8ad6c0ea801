"""What users stored with any release opens in this one. Fixtures are never made anew."""

import json
import shutil

import pytest

import routewright as rw
from tests.conftest import FIXTURES
from tests.support.files import restored


@pytest.fixture
def tiny():
    return [rw.read(FIXTURES / "day.txt", first=count) for count in (5, 6)]


def test_a_term_of_version_1(tiny):
    result = rw.LearnResult.read(FIXTURES / "term-1.json")
    assert (result.budget.insertions, len(result.history)) == (100, 2)
    assert rw.solve(tiny[0], FIXTURES / "term-1.json").term == result.term


def test_a_checkpoint_of_version_1(tiny, tmp_path):
    file = shutil.copy(FIXTURES / "checkpoint-1.json", tmp_path)
    settings = rw.Settings(pool_size=3, elites=2)
    resumed = rw.learn(tiny, insertions=100, iterations=2, settings=settings, checkpoint=file)
    assert resumed.history == rw.LearnResult.read(FIXTURES / "term-1.json").history


def test_a_study_and_its_result_of_version_1(tiny, tmp_path):
    job = {"insertions": 100, "repeats": 1, "learner_seconds": 0.002}
    result = rw.tune(tiny, **job, trials=2, storage=restored("study-1.sql", tmp_path))
    assert [trial.pool for trial in result.trials] == ["al2", "am2"]
    learned = rw.learn(tiny, insertions=100, iterations=1, settings=FIXTURES / "tuning-1.json")
    assert learned.settings == rw.TuneResult.read(FIXTURES / "tuning-1.json").best_settings
    assert learned.settings.pool_size == 16


def test_a_plan_of_version_1(tiny):
    plan = rw.read_plan(FIXTURES / "plan-1.json", tiny[1])
    assert (plan.feasible, plan.unserved) == (True, [])


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_of_version_2_with_a_pair_and_a_reload(suffix):
    places = [
        rw.Depot("Depot", 0, 0, reload_time=5),
        rw.Customer("Mill", 3, 4, pickup=2, deliver_to="Bakery"),
        rw.Customer("Bakery", 6, 8),
        rw.Customer("Kiosk", 0, 5, demand=3),
        rw.Customer("Inn", 0, -5, demand=3),
    ]
    day = rw.Instance(places, [rw.Vehicle("Van", count=1, capacity=3, reload_depots=["Depot"])])
    plan = rw.read_plan(FIXTURES / f"plan-2.{suffix}", day)
    assert (plan.routes, plan.feasible) == ([[4, 0, 3, 1, 2]], True)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_of_version_3_with_a_delay_and_a_broken_van(suffix):
    places = [rw.Depot("Yard", 0, 0), rw.Customer("Hotel", 30, 0), rw.Customer("Farm", 0, 20)]
    day = rw.Instance(places, [rw.Vehicle("Van", count=2)])
    plan = rw.solve(day, initial=FIXTURES / f"plan-3.{suffix}", now=20, work=10**5)
    assert (plan.routes, plan.schedules[0].stops[0].departure) == ([[1, 2]], 65.123456789)


def test_an_inspection_keeps_what_version_1_had(run, tmp_path):
    shutil.copy(FIXTURES / "day.txt", tmp_path)
    then = json.loads((FIXTURES / "inspection-1.json").read_text())
    assert then.items() <= json.loads(run("inspect", "day.txt", "--json").stdout).items()


def test_the_report_shows_every_released_file(run, tmp_path):
    names = ("plan-1", "plan-2", "plan-3", "term-1", "term-1-adeda0b", "tuning-1", "bench-1")
    run("report", *(FIXTURES / f"{name}.json" for name in names))
    assert (tmp_path / "report.html").read_text().count("<h1>") == len(names)


@pytest.mark.parametrize(
    ("name", "settings"), [("midway", None), ("midway-cold", rw.Settings(warm_start=False))]
)
@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.slow
def test_a_released_run_goes_on_from_its_middle(days, tmp_path, version, name, settings):
    file = shutil.copy(FIXTURES / f"checkpoint-{version}-{name}.json", tmp_path / "run.json")
    stored = json.loads(file.read_text())["state"]["history"]
    result = rw.learn(days, seconds=0.001, iterations=8, settings=settings, checkpoint=file)
    assert [[n, r, str(term), *rest] for n, r, term, *rest in result.history[:3]] == stored
    assert (len(result.history), result.score.within_budget) == (8, True)
    again = rw.learn(days, seconds=0.001, iterations=8, settings=settings, checkpoint=file)
    assert (again.term, again.history) == (result.term, result.history)


@pytest.mark.parametrize("name", ["full", "adeda0b"])
@pytest.mark.slow
def test_a_study_of_version_1_goes_on(days, tmp_path, name):
    job = {"seconds": 0.0005, "repeats": 2, "learner_seconds": 0.1}
    result = rw.tune(days, **job, trials=11, storage=restored(f"study-1-{name}.sql", tmp_path))
    assert result.trials[:9] == rw.TuneResult.read(FIXTURES / f"tuning-1-{name}.json").trials
    assert [trial.pool for trial in result.trials[9:]] == [None, None]


@pytest.mark.parametrize("name", ["full", "adeda0b"])
def test_results_of_learning_and_tuning_of_version_1(name, tmp_path):
    for kind, result in (("term", rw.LearnResult), ("tuning", rw.TuneResult)):
        opened = result.read(FIXTURES / f"{kind}-1-{name}.json")
        opened.write(tmp_path / f"{kind}.json")
        assert result.read(tmp_path / f"{kind}.json") == opened


def test_an_instance_of_version_1():
    day = rw.read(FIXTURES / "instance-1.json")
    assert day.places[1] == rw.Customer("Mill", 3, 4, pickup=2, deliver_to="Inn", window=(10, 50))
    assert rw.check(day, [[1, 2]]).cost == 27


def test_an_answer_of_version_1():
    problem = rw.GeneralisedAssignment([[1, 5], [4, 2]], [[1, 1], [1, 1]], [1, 1])
    assert rw.read_plan(FIXTURES / "answer-1.json", problem).cost == 3


def test_a_benchmark_of_version_2_and_a_comparison_of_version_1():
    both = rw.Comparison.read(FIXTURES / "comparison-1.json")
    assert rw.BenchResult.read(FIXTURES / "bench-2.json") == both.results["plain"]
    assert [each.term for each in both.differences] == ["better"]
