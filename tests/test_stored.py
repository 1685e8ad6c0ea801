"""What users stored with any release opens in this one. Fixtures are never made anew."""

import shutil
import sqlite3
from contextlib import closing

import pytest

import routewright as rw
from conftest import FIXTURES


@pytest.fixture
def days():
    return [rw.read(FIXTURES / "day.txt", first=count) for count in (5, 6)]


def test_a_term_of_version_1(days):
    result = rw.LearnResult.read(FIXTURES / "term-1.json")
    assert (result.budget.insertions, len(result.history)) == (100, 2)
    assert rw.solve(days[0], FIXTURES / "term-1.json").term == result.term


def test_a_checkpoint_of_version_1(days, tmp_path):
    file = shutil.copy(FIXTURES / "checkpoint-1.json", tmp_path)
    settings = rw.Settings(pool_size=3, elites=2)
    resumed = rw.learn(days, insertions=100, iterations=2, settings=settings, checkpoint=file)
    assert resumed.history == rw.LearnResult.read(FIXTURES / "term-1.json").history


def test_a_study_and_its_result_of_version_1(days, tmp_path):
    with closing(sqlite3.connect(tmp_path / "tuning.db")) as database:
        database.executescript((FIXTURES / "study-1.sql").read_text())
    job = {"insertions": 100, "repeats": 1, "learner_seconds": 0.002}
    result = rw.tune(days, **job, trials=2, storage=tmp_path / "tuning.db")
    assert [trial.pool for trial in result.trials] == ["al2", "am2"]
    learned = rw.learn(days, insertions=100, iterations=1, settings=FIXTURES / "tuning-1.json")
    assert learned.settings == rw.TuneResult.read(FIXTURES / "tuning-1.json").best_settings
    assert learned.settings.pool_size == 16


def test_a_plan_of_version_1(days):
    plan = rw.read_plan(FIXTURES / "plan-1.json", days[1])
    assert (plan.feasible, plan.unserved) == (True, [])


def test_the_report_shows_every_file_of_version_1(run, tmp_path):
    run("report", *(FIXTURES / f"{kind}-1.json" for kind in ("plan", "term", "tuning", "bench")))
    assert (tmp_path / "report.html").read_text().count("<h1>") == 4
