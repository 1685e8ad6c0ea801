import json
import os
import signal
import sys
from contextlib import contextmanager

import pytest
from dask.distributed import Client, LocalCluster, get_task_stream

import routewright as rw

JOB = {"insertions": 1500, "iterations": 4}


@contextmanager
def local_cluster(workers):
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    options = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, **loopback, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as client:
        yield client


def test_a_scheduler_without_workers_is_named_when_the_time_limit_ends(days):
    with local_cluster(0) as idle, pytest.raises(rw.InputError, match=r"no workers for 0\.5 s"):
        rw.learn(days, insertions=300, time_limit=0.5, client=idle)


def test_the_workers_share_the_runs(days, client):
    with get_task_stream(client) as stream:
        rw.learn(days, **JOB, client=client)
    assert len({task["worker"] for task in stream.data}) == 2


def test_a_cluster_learns_the_same_term_even_if_a_worker_is_killed(days, client):
    local = rw.learn(days, **JOB)
    remote = rw.learn(days, **JOB, client=client)
    assert (remote.term, remote.score) == (local.term, local.score)

    victim = min(client.run(os.getpid).values())

    def kill(entry, done):
        if entry.number == 1:
            os.kill(victim, signal.SIGKILL)

    survivor = rw.learn(days, **JOB, client=client, on_iteration=kill)
    assert victim not in client.run(os.getpid).values()
    assert (survivor.term, survivor.score) == (local.term, local.score)


def test_a_cluster_tunes_as_threads_do(days, client):
    job = {"insertions": 300, "trials": 2, "repeats": 1, "learner_seconds": 0.02, "storage": None}
    assert rw.tune(days, **job, client=client) == rw.tune(days, **job)


def test_bench_takes_a_schedulers_address(run, client):
    def costs(*options):
        done = run("bench", "examples:mixed", "--term", "INSERT(3)", "--json", *options)
        return [row["cost"] for row in json.loads(done.stdout)["runs"]]

    assert costs("--scheduler", client.scheduler.address) == costs()


def test_a_cluster_learns_the_policy_that_threads_do(client):
    days = [rw.generate(30, seed=seed, waves=3) for seed in range(4)]
    job = {"seconds": 0.001, "iterations": 2, "settings": rw.Settings(pool_size=3, final_runs=1)}
    here, there = rw.learn(days, **job), rw.learn(days, client=client, **job)
    assert [step.term for step in there.history] == [step.term for step in here.history]
    assert there.verdict == here.verdict


def test_each_way_to_give_an_address_works_without_a_default_client(run, client, days, tmp_path):
    """In a process of its own, since this one has a default client."""
    address, job = client.scheduler.address, ("examples:random", "--first", 15, "--insertions", 300)
    tuning = ("--trials", 1, "--repeats", 1, "--learner-seconds", 0.005)

    def result(*arguments):
        return json.loads(run(*arguments, "--json").stdout)

    learn = ("learn", *job, "--iterations", 1)
    assert result(*learn, "--scheduler", address)["term"] == result(*learn)["term"]
    there = result("tune", *job, *tuning, "--scheduler", address)
    assert there["trials"] == result("tune", *job, *tuning, "--study", "here")["trials"]
    assert (
        rw.bench(days, "INSERT(3)", client=address).runs[0].cost
        == rw.solve(days[0], "INSERT(3)").cost
    )


@pytest.mark.parametrize("lacks_it", [True, False])
def test_a_scheduler_needs_the_same_routewright(days, client, monkeypatch, lacks_it):
    """This scheduler runs in the test's own process, and the workers in others."""
    monkeypatch.setattr(rw, "__version__", "0.0.1")
    if lacks_it:
        monkeypatch.setitem(sys.modules, "routewright", None)
    message = "cannot import routewright" if lacks_it else r"has routewright 0\.0\.1"
    with pytest.raises(rw.InputError, match=f"the scheduler {message}"):
        rw.bench(days, work=0, client=client)
