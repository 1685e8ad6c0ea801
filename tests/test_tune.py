import subprocess
import sys

import optuna
import pytest

import routewright as rw
from routewright.solving.runner import LocalRunner

JOB = {"insertions": 300, "grammar": "paper", "learner_seconds": 0.02, "repeats": 2}


@pytest.fixture
def storage(tmp_path):
    return f"sqlite:///{tmp_path}/tuning.db"


def test_a_study_starts_with_the_papers_pools_resumes_and_feeds_learn(days, storage, tmp_path):
    first = rw.tune(days, **JOB, trials=8, storage=storage)
    pools = ["al2", "am2", "ag2", "ai2", "ap0", "ap1", "ap2", "default"]
    assert [trial.pool for trial in first.trials] == pools
    assert rw.tune(days, **JOB, trials=8, storage=storage) == first

    more = rw.tune(days, **JOB, trials=12, storage=storage)
    assert (more.trials[:8], len(more.trials)) == (first.trials, 12)
    assert len(optuna.load_study(study_name="routewright", storage=storage).trials) == 12
    assert more.gain.low <= more.gain.mean <= more.gain.high
    assert ("noise" in more.verdict) == (more.gain.low <= 0 <= more.gain.high)
    assert sum(more.importances.values()) == pytest.approx(1)
    more.write(tmp_path / "best.json")
    assert rw.TuneResult.read(tmp_path / "best.json") == more
    learned = rw.learn(days, insertions=300, iterations=1, settings=tmp_path / "best.json")
    assert learned.settings == more.best_settings


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"insertions": 400}, "insertions 300 instead of 400"), ({"objective": "fleet"}, "objective")],
)
def test_a_study_for_another_job_is_refused(days, storage, changes, reason):
    rw.tune(days, **JOB, trials=1, storage=storage)
    with pytest.raises(rw.InputError, match=reason):
        rw.tune(days, **JOB | changes, trials=1, storage=storage)
    with pytest.raises(rw.InputError, match="other instances"):
        rw.tune(days[1:], **JOB, trials=1, storage=storage)


def test_a_file_that_is_no_study_is_refused_and_left_alone(days, tmp_path):
    (tmp_path / "notes.db").write_text("my notes " * 99)
    with pytest.raises(rw.InputError, match="cannot be opened as a study"):
        rw.tune(days, **JOB, storage=tmp_path / "notes.db")
    assert (tmp_path / "notes.db").read_text() == "my notes " * 99


@pytest.mark.filterwarnings("ignore:PartialFixedSampler")
def test_the_users_space_sampler_and_pruner_are_used(days):
    space = rw.SearchSpace(pool_size=(4, 5), rounds=0, evaluation="plain")
    sampler = optuna.samplers.PartialFixedSampler({"elites": 2}, optuna.samplers.RandomSampler(1))
    pruner = optuna.pruners.ThresholdPruner(upper=0)
    result = rw.tune(
        days, **JOB, trials=3, storage=None, space=space, sampler=sampler, pruner=pruner
    )
    assert {trial.params["pool_size"] for trial in result.trials} <= {4, 5}
    assert {(trial.params["elites"], trial.pruned) for trial in result.trials} == {(2, True)}


@pytest.mark.parametrize("pool_size", [4, 30])
def test_a_learner_gets_its_work_and_no_sight_of_its_test_instances(days, monkeypatch, pool_size):
    batches, run = [], LocalRunner.run

    def spy(runner, batch, patience=1e9):
        batches.append((batch, run(runner, batch, patience)))
        return batches[-1][1]

    def stop(trial, done):
        assert (trial.number, done) == (0, 1 / 40)
        raise KeyboardInterrupt

    monkeypatch.setattr(LocalRunner, "run", spy)
    job = JOB | {"repeats": 1, "learner_seconds": 0.5, "space": rw.SearchSpace(pool_size=pool_size)}
    result = rw.tune(days, **job, storage=None, on_trial=stop)
    assert (result.interrupted, len(result.trials)) == (True, 1)
    _, *learning, _, (test, _) = batches
    trained = {run.problem for batch, _ in learning for run in batch}
    assert trained.isdisjoint(run.problem for run in test)
    work = [sum(measure.work for measure in measures) for _, measures in learning]
    assert sum(work[:-1]) < 0.5 * rw.WORK_PER_SECOND < 1.2 * sum(work)


def test_two_processes_share_one_study(tmp_path):
    job = ["tune", "examples:random", "--first", "15", "--insertions", "200", "--trials", "12"]
    command = [sys.executable, "-m", "routewright", *job, "--learner-seconds", "0.01"]
    processes = [subprocess.Popen(command, cwd=tmp_path) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    study = optuna.load_study(study_name="routewright", storage=f"sqlite:///{tmp_path}/tuning.db")
    assert len(study.get_trials(states=(optuna.trial.TrialState.RUNNING,))) == 0
    assert 12 <= sum(trial.state.is_finished() for trial in study.trials) <= 13
