"""What Dask costs against threads, and how many workers one learning job can keep busy.

The overhead is measured on a local cluster. The gain from more workers than this machine has is
worked out from it, and from the batches of a real job.
"""

import math
from collections.abc import Sequence
from functools import partial
from statistics import fmean, median
from typing import Any
from unittest import mock

import routewright as rw
from benches.runner import Lines, timed
from benches.speed import r1
from routewright.solving.cluster import ClusterRunner
from routewright.solving.runner import LocalRunner, Run

WORKERS = (4, 8, 16, 32, 64)
SECONDS_A_RUN = (0.03, 1.0)


def local_cluster(threads: int) -> Any:
    from dask.distributed import Client

    return Client(n_workers=2, threads_per_worker=threads, dashboard_address=None)


def against_threads() -> str:
    """Times one job on threads and on workers. They take turns, so a slow spell hits both."""
    learn = partial(rw.learn, r1(), insertions=50_000, grammar="paper", iterations=2)
    with local_cluster(1) as client:
        pairs = [(timed(learn, threads=2), timed(learn, client=client)) for _ in range(3)]
    assert all(local.term == remote.term for (local, _), (remote, _) in pairs)
    by_threads, by_dask = (fmean(t for _, t in runs) for runs in zip(*pairs, strict=True))
    return f"two threads {by_threads:.1f} s, two workers {by_dask:.1f} s"


def overhead() -> tuple[float, float]:
    """Measures the seconds that Dask costs for a batch, and for each of its tasks."""
    with local_cluster(16) as client:
        runner = ClusterRunner([rw.generate(1)], client)

        def seconds(tasks: int) -> float:
            runs = [Run(0, "INSERT(0)", None, seed, (None,) * 3) for seed in range(tasks)]
            return median(timed(runner.run, runs)[1] for _ in range(15))

        one, many = seconds(1), seconds(64)
    per_task = (many - one) / 63
    return one - per_task, per_task


def batch_sizes() -> list[int]:
    """Returns the size of each batch of a default job, which hardly depends on the budget."""
    with mock.patch.object(LocalRunner, "run", autospec=True, side_effect=LocalRunner.run) as run:
        rw.learn(r1(), seconds=0.001)
    return [len(call.args[1]) for call in run.call_args_list]


def speed_up(
    sizes: Sequence[int], run: float, workers: int, per_batch: float, per_task: float
) -> float:
    def batch(size: int) -> float:
        return per_batch + per_task * min(size, 2 * workers) + run * math.ceil(size / workers)

    return run * sum(sizes) / sum(map(batch, sizes))


def workers() -> Lines:
    yield against_threads()
    (per_batch, per_task), sizes = overhead(), batch_sizes()
    yield f"overhead: {1000 * per_batch:.0f} ms a batch, and {1000 * per_task:.1f} ms a task"
    yield f"a job has {sum(sizes):,} runs in {len(sizes)} batches; the median has {median(sizes)}"
    yield "workers", *WORKERS
    for run in SECONDS_A_RUN:
        gains = (speed_up(sizes, run, count, per_batch, per_task) for count in WORKERS)
        yield f"runs of {run:g} s", *(f"{gain:.1f}" for gain in gains)


PARTS = {"workers": workers}
