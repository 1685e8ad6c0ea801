import random
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import optuna
import psutil
import pytest
from optuna.trial import TrialState

import routewright as rw
from routewright.solving.runner import LocalRunner
from routewright.tuning.arena import Arena
from routewright.tuning.storage import opened
from tests.support.clocks import signalled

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
    assert (more.best_settings == rw.Settings()) == (more.gain.mean <= 0)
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
    assert sum(work[:-1]) < 0.5 * rw.WORK_PER_SECOND < 1.3 * sum(work)


def rigged(monkeypatch, days, score, **options):
    """A study in which `score` stands in for the learning runs."""
    monkeypatch.setattr(Arena, "score", lambda _, *arguments: score(*arguments))
    return rw.tune(days, **JOB | {"repeats": 1} | options, storage=None)


def test_settings_that_lose_on_fresh_seeds_are_not_returned_even_within_the_noise(
    monkeypatch, days
):
    def score(settings, stage, repeat):
        if settings == rw.Settings():
            return 1.0
        return (0.9, 1.11)[repeat % 2] if stage == "verdict" else 0.5

    result = rigged(monkeypatch, days, score, trials=3)
    assert result.gain.low < result.gain.mean < 0 < result.gain.high
    assert result.best_settings == rw.Settings()
    assert result.verdict.endswith("so they stand.")


@pytest.mark.slow
def test_importances_name_what_matters_and_seldom_anything_in_noise(monkeypatch, days):
    noise = random.Random(1).random

    def found(score):
        return rigged(monkeypatch, days, score, trials=40, pruner=None).importances

    first, *bystanders = found(lambda settings, *_: settings.strictness + noise() / 10)
    assert (first, len(bystanders) <= 1) == ("strictness", True)
    assert sum(bool(found(lambda *_: noise())) for _ in range(5)) <= 1


def test_tuning_starts_from_the_users_settings_and_keeps_what_it_does_not_search(monkeypatch, days):
    start = rw.Settings(pool_size=35, warm_start=False)
    result = rigged(monkeypatch, days, lambda s, *_: s.pool_size / 100, trials=7, settings=start)
    assert (result.trials[0].pool, result.trials[0].value) == ("start", 0.35)
    assert (result.best_settings.pool_size, result.best_settings.warm_start) == (10, False)
    assert result.gain.mean == pytest.approx(100 * (1 - 10 / 35))


def tuning_job(trials, seconds):
    job = ["tune", "examples:random", "--first", "15", "--insertions", "200"]
    return [*job, "--trials", str(trials), "--learner-seconds", str(seconds)]


def tuning_process(folder, trials, seconds):
    command = [sys.executable, "-m", "routewright", *tuning_job(trials, seconds)]
    return subprocess.Popen(command, cwd=folder)


def trials_in(storage):
    return optuna.load_study(study_name="routewright", storage=storage).trials


@pytest.mark.slow
def test_two_processes_share_one_study_and_repeat_no_trial(tmp_path, storage):
    processes = [tuning_process(tmp_path, 14, 0.02) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    trials = trials_in(storage)
    assert all(trial.state.is_finished() for trial in trials)
    ran = [trial for trial in trials if trial.state != TrialState.FAIL]
    assert 14 <= len({str(trial.params) for trial in ran}) == len(ran) <= 15
    # If both take up a preset at once, the later gives way before it draws a parameter.
    assert not any(trial.params for trial in trials if trial.state == TrialState.FAIL)


def test_two_workers_that_reach_for_one_waiting_trial_do_not_both_get_it(monkeypatch, storage):
    study = optuna.create_study(storage=storage, study_name="routewright")
    study.enqueue_trial({"pool_size": 7})
    check, numbers = optuna.storages.RDBStorage.check_trial_is_updatable, []

    def check_slowly(self, trial, state):
        time.sleep(0.3 * (state == TrialState.WAITING))
        check(self, trial, state)

    def take_one(_):
        with opened(storage) as database:
            numbers.append(
                optuna.load_study(study_name="routewright", storage=database).ask().number
            )

    monkeypatch.setattr(optuna.storages.RDBStorage, "check_trial_is_updatable", check_slowly)
    with ThreadPoolExecutor() as pool:
        list(pool.map(take_one, range(2)))
    assert sorted(numbers) == [0, 1]


def test_a_preset_that_two_processes_have_enqueued_is_run_once(days):
    storage = optuna.storages.InMemoryStorage()
    study = optuna.create_study(storage=storage, study_name="routewright")
    for _ in range(2):
        study.enqueue_trial({"pool_size": 7}, {"pool": "al2"})
    result = rw.tune(days, **JOB, trials=2, storage=storage)
    assert [(trial.number, trial.pool) for trial in result.trials] == [(0, "al2"), (2, "am2")]
    assert (study.trials[1].state, study.trials[1].params) == (TrialState.FAIL, {})


@pytest.mark.slow
def test_a_killed_trial_is_marked_as_failed_and_run_again(tmp_path, storage):
    in_a_trial = "routewright.tuning.arena.run_job"
    assert signalled(tuning_job(1, 0.1), signal.SIGKILL, in_a_trial, cwd=tmp_path) == -9
    assert tuning_process(tmp_path, 1, 0.1).wait() == 0
    found = [(trial.user_attrs["pool"], trial.state) for trial in trials_in(storage)]
    assert found == [("al2", TrialState.FAIL), ("al2", TrialState.COMPLETE)]


def by_pool_size(settings, *_):
    return settings.pool_size / 100


@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
@pytest.mark.parametrize(
    "sampler",
    [lambda: optuna.samplers.GridSampler({"pool_size": [5, 6]}), optuna.samplers.BruteForceSampler],
)
def test_an_exhaustive_sampler_ends_the_study(monkeypatch, days, sampler):
    space = rw.SearchSpace.only(pool_size=(5, 6))
    result = rigged(monkeypatch, days, by_pool_size, trials=9, space=space, sampler=sampler())
    assert sorted(trial.params["pool_size"] for trial in result.trials) == [5, 6]
    assert result.study.best_params == {"pool_size": 5}
    assert result.best_settings == rw.Settings(pool_size=5)


def test_any_setting_takes_a_distribution_and_the_presets_can_be_left_out(monkeypatch, days):
    own = {
        "max_size": optuna.distributions.IntDistribution(10, 50, step=10),
        "pace": optuna.distributions.FloatDistribution(0.5, 8, log=True),
        "prune": optuna.distributions.CategoricalDistribution([False, True]),
    }
    space = rw.SearchSpace(**own)
    result = rigged(monkeypatch, days, by_pool_size, trials=4, space=space, presets=False)
    assert [trial.pool for trial in result.trials] == [None] * 4
    for trial in result.study.trials:
        assert own.items() <= trial.distributions.items()
        assert all(trial.user_attrs["settings"][name] == trial.params[name] for name in own)
    assert set(vars(rw.Settings())) - {"mutation_rates"} < set(rw.SearchSpace.__annotations__)
    with pytest.raises(rw.InputError, match="max_size"):
        rw.SearchSpace(max_size=optuna.distributions.IntDistribution(1, 9))


def test_trials_may_be_enqueued_added_and_ended_from_outside(days):
    storage = optuna.storages.InMemoryStorage()
    study = optuna.create_study(storage=storage, study_name="routewright")
    study.enqueue_trial({"pool_size": 7})
    [first] = rw.tune(days, **JOB, trials=1, storage=storage).trials
    assert (first.params["pool_size"], first.pool) == (7, None)
    study.tell(study.ask(), state=TrialState.PRUNED)
    study.tell(study.ask(), 0.1)
    study.ask()  # It never ends.
    more = rw.tune(days, **JOB, trials=4, storage=storage)
    assert [(trial.number, trial.pool) for trial in more.trials] == [
        (0, None),
        (2, None),
        (4, "al2"),
    ]


def test_the_database_is_closed_and_logging_is_left_alone(days, tmp_path):
    (folder := tmp_path / "My%20Days").mkdir()
    before = optuna.logging.get_verbosity()
    result = rw.tune(days, **JOB, trials=1, storage=folder / "tuning.db")
    assert optuna.logging.get_verbosity() == before
    assert [file for file in psutil.Process().open_files() if folder.name in file.path] == []
    assert (folder / "tuning.db").exists()
    assert len(result.study.trials) == 1


@pytest.mark.parametrize("change", [{"nudge": 2}, {"pace": 3}, {"heats": 2}])
def test_the_learners_constants_are_settings(days, change):
    def term(**change):
        settings = rw.Settings(warm_start=False, pool_size=4, **change)
        return rw.learn(days, seconds=0.001, iterations=3, settings=settings).term

    assert term(**change) != term()
