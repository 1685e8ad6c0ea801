"""Runs batches of terms on a Dask cluster. A run's result does not depend on where it ran."""

import math
import pkgutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from typing import Any, NamedTuple

from routewright import _native
from routewright.errors import InputError
from routewright.model.problems import Solvable
from routewright.model.waves import Replay
from routewright.solving.budget import thread_count
from routewright.solving.runner import LocalRunner, Measure, Run, Runner

# More tasks than threads even out the load; each one costs a few milliseconds.
_TASKS_PER_THREAD = 2
# The seconds that a cluster may be without any worker.
_PATIENCE = 60


@contextmanager
def connected(client: Any) -> Iterator[Any]:
    """Yields a `dask.distributed` client, given one or a scheduler's address."""
    if not isinstance(client, str):
        if not hasattr(client, "submit"):
            raise InputError("client must be a dask.distributed Client or a scheduler's address")
        yield client
        return
    try:
        from dask.distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask; install routewright with the extra 'dask'"
        ) from None
    try:
        own: Any = Client(client, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {client}: {error}") from None
    with own:
        yield own


class Machines(NamedTuple):
    """Says how many runs can be made at once, and makes the runner for a list of problems."""

    workers: int
    runner: Callable[[Sequence[Solvable | Replay]], Runner]


@contextmanager
def machines(
    threads: int | None, client: Any, time_limit: float | None = None
) -> Iterator[Machines]:
    if client is None:
        count = thread_count(threads)
        yield Machines(count, partial(LocalRunner, threads=count))
    else:
        with connected(client) as live:
            yield Machines(await_workers(live, time_limit), partial(ClusterRunner, client=live))


def await_workers(client: Any, time_limit: float | None = None) -> int:
    """Waits a while for a first worker, and returns the number of threads of all workers."""
    patience = min(time_limit or math.inf, _PATIENCE)
    deadline = time.monotonic() + patience
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > deadline:
            raise InputError(f"the scheduler has had no workers for {patience:g} s; start some")
        time.sleep(0.05)
    _check_installed(client)
    return int(threads)


def _check_installed(client: Any) -> None:
    """Refuses a cluster unless its workers and its scheduler all have this release."""
    question = pkgutil.resolve_name, "routewright:__version__"
    advice = f"install routewright {_native.VERSION} on the scheduler and on every worker"
    try:
        versions = {"the scheduler": client.run_on_scheduler(*question)}
    except ImportError:
        raise InputError(f"the scheduler cannot import routewright; {advice}") from None
    answers = client.run(*question, on_error="return")
    for worker, answer in answers.items():
        if isinstance(answer, ImportError):
            raise InputError(f"the worker {worker} cannot import routewright; {advice}")
    # A worker that has just died gives some other error, and is not asked to run anything.
    versions |= {f"the worker {name}": it for name, it in answers.items() if isinstance(it, str)}
    for machine, version in versions.items():
        if version != _native.VERSION:
            raise InputError(f"{machine} has routewright {version}; {advice}")


class _WorkerProblems:
    """The problems as a worker holds them, prepared on first use."""

    def __init__(self, problems: Sequence[Solvable | Replay]) -> None:
        self.problems = problems

    @cached_property
    def runner(self) -> LocalRunner:
        return LocalRunner(self.problems, threads=1)

    def __getstate__(self) -> dict[str, object]:
        return {"problems": self.problems}


def unchanged(value: object) -> object:
    """Returns the value. As a task, that puts it on the cluster."""
    return value


def _run(held: _WorkerProblems, runs: list[tuple[Any, ...]], patience: float) -> list[Measure]:
    return held.runner.run([Run(*run) for run in runs], patience)


class ClusterRunner:
    def __init__(self, problems: Sequence[Solvable | Replay], client: Any) -> None:
        self._client = client
        # As a task's result, the problems can be made again if every worker that holds them dies.
        # Scattered data could not.
        self._original = client.submit(unchanged, _WorkerProblems(problems), pure=False)
        self._copies: dict[str, Any] = {}

    def _copies_by_thread(self) -> list[Any]:
        """Returns each thread's copy of the problems. Dask runs a task where its input is, and
        drops spare replicas, so one shared copy would leave all workers but one idle."""
        workers = self._client.nthreads()
        for worker in workers.keys() - self._copies.keys():
            self._copies[worker] = self._client.submit(
                unchanged, self._original, workers=worker, allow_other_workers=True, pure=False
            )
        copies = [self._copies[worker] for worker, count in workers.items() for _ in range(count)]
        return copies or [self._original]

    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        deadline = time.monotonic() + patience
        copies = (_TASKS_PER_THREAD * self._copies_by_thread())[: len(runs)]
        count = len(copies)
        batches = [[tuple(run) for run in runs[first::count]] for first in range(count)]
        futures = self._client.map(_run, copies, batches, patience=patience, pure=False)
        try:
            self._wait(futures, deadline)
            results = self._client.gather(futures)
        except BaseException:
            self._client.cancel(futures)
            raise
        return [results[index % count][index // count] for index in range(len(runs))]

    def _wait(self, futures: list[Any], deadline: float) -> None:
        """Waits for the tasks until the deadline, and fails if no worker is left."""
        while (left := deadline - time.monotonic()) > 0:
            with suppress(TimeoutError):
                # `distributed.wait` would need ours to be the default client.
                for future in futures:
                    future.exception(timeout=min(left, 1))
                return
            if left > _PATIENCE:
                await_workers(self._client)
        raise TimeoutError
