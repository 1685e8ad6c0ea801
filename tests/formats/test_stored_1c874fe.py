"""A sample of each file that release 1c874fe writes. Fixtures are never made anew."""

import json
import pickle
import shutil

import pytest

import routewright as rw
from tests.support.files import FOLDER, read, restored

WORK = 10**6
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "sol"])
def test_a_plan(suffix):
    plan = rw.read_plan(FOLDER / f"plan.{suffix}", read())
    assert (plan.routes, plan.cost, plan.faults) == ([[1, 2, 3], [4, 5]], 180, ())


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_with_a_past_keeps_its_delay_and_its_stranded_goods(suffix):
    plan = rw.solve(read(), initial=FOLDER / f"under-way.{suffix}", now=520, work=WORK)
    assert (plan.routes, plan.schedules[1].stops[0].departure) == ([[1, 2, 3], [4]], 550)
    assert plan.reasons == {5: "its goods are on a vehicle that can no longer deliver them"}


def test_instances_as_json_and_as_a_pickle():
    kept = pickle.loads((FOLDER / "instances.pickle").read_bytes())
    assert (kept["table"], kept["rich"]) == (read(), rw.read(FOLDER / "instance.json"))
    assert kept["rich"].places[1].details == {"phone": "555 0102"}
    assert kept["rich"].profiles["paths"].distances[0, 2] == 11
    assert rw.solve(kept["rich"], work=WORK).schedules[0].vehicle.name == "bike"
    answer = rw.solve(kept["vroom"], work=WORK).to_dict("vroom")
    assert answer["routes"][0]["steps"][1]["description"] == "Inn"
    for instance in kept.values():
        assert rw.read(instance.to_dict()) == instance


def test_a_checkpoint_goes_on_with_its_history(days, tmp_path):
    file = shutil.copy(FOLDER / "checkpoint.json", tmp_path)
    cold = rw.Settings(warm_start=False)
    result = rw.learn(days, seconds=0.001, iterations=8, settings=cold, checkpoint=file)
    then = rw.LearnResult.read(FOLDER / "term.json").history
    assert (result.history[:3], len(result.history)) == (then[:3], 8)


def test_a_study_goes_on_with_its_trials(days, tmp_path):
    job = {"seconds": 0.0005, "repeats": 2, "learner_seconds": 0.1}
    result = rw.tune(days, **job, trials=4, storage=restored(FOLDER / "study.sql", tmp_path))
    assert result.trials[:-1] == rw.TuneResult.read(FOLDER / "tuning.json").trials


def test_benchmarks_and_answers():
    both = rw.Comparison.read(FOLDER / "comparison.json")
    alone = rw.BenchResult.read(FOLDER / "bench.json")
    assert [run.cost for run in alone] == [run.cost for run in both.results["better"]]
    problem = rw.GeneralisedAssignment([[1, 5], [4, 2]], [[1, 1], [1, 1]], [1, 1])
    for name in ("answer.json", "answer.csv"):
        assert rw.read_plan(FOLDER / name, problem).cost == 3


def test_the_report_shows_each_result(run, tmp_path):
    names = ("plan", "under-way", "term", "tuning", "bench", "comparison", "answer")
    run("report", *(FOLDER / f"{name}.json" for name in names))
    assert (tmp_path / "report.html").read_text().count("<h1>") == len(names)


def test_an_inspection_and_a_quote_keep_their_keys(run, tmp_path):
    for name in ("orders.csv", "fleet.csv", "plan.json"):
        shutil.copy(FOLDER / name, tmp_path)
    day = ["orders.csv", "--vehicles", "fleet.csv", "--json"]
    then = json.loads((FOLDER / "inspection.json").read_text())
    assert json.loads(run("inspect", *day).stdout) == then
    with (tmp_path / "orders.csv").open("a") as orders:
        orders.write("A6,Kiosk,5,5,0,,5,\n")
    then = json.loads((FOLDER / "quote.json").read_text())
    now = json.loads(run("quote", *day, "plan.json", "--now", "8:20").stdout)
    assert (now["order"], now["quotes"]) == (then["order"], then["quotes"])
