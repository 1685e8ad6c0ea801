"""Runs batches of terms on a Dask cluster. A run's result does not depend on where it ran."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from routewright.errors import InputError
from routewright.model.problems import Problem
from routewright.solving.budget import thread_count
from routewright.solving.runner import LocalRunner, Measure, Run, Runner

# More tasks than threads even out the load; each one costs a few milliseconds.
_TASKS_PER_THREAD = 2


@contextmanager
def connected(client: Any) -> Iterator[Any]:
    """A `dask.distributed` client, from one or from a scheduler's address."""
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


@contextmanager
def runner_for(problems: Sequence[Problem], threads: int | None, client: Any) -> Iterator[Runner]:
    if client is None:
        yield LocalRunner(problems, thread_count(threads))
    else:
        with connected(client) as live:
            yield ClusterRunner(problems, live)


class _Cargo:
    """The problems as a worker holds them, prepared on first use."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems = problems

    @cached_property
    def runner(self) -> LocalRunner:
        return LocalRunner(self.problems, threads=1)

    def __getstate__(self) -> dict[str, object]:
        return {"problems": self.problems}


def _unload(cargo: _Cargo) -> _Cargo:
    return cargo


def _run(cargo: _Cargo, runs: list[tuple[Any, ...]], patience: float) -> list[Measure]:
    return cargo.runner.run([Run(*run) for run in runs], patience)


class ClusterRunner:
    def __init__(self, problems: Sequence[Problem], client: Any) -> None:
        self._client = client
        # As a task's result, the problems can be made again if every worker that holds them dies.
        # Scattered data could not.
        self._original = client.submit(_unload, _Cargo(problems), pure=False)
        self._copies: dict[str, Any] = {}

    def _cargos(self) -> list[Any]:
        """For each thread, its worker's own copy. Dask runs a task where its input is, and drops
        spare replicas, so one shared copy would leave all workers but one idle."""
        workers = self._client.nthreads()
        for worker in workers.keys() - self._copies.keys():
            self._copies[worker] = self._client.submit(
                _unload, self._original, workers=worker, allow_other_workers=True, pure=False
            )
        copies = [self._copies[worker] for worker, count in workers.items() for _ in range(count)]
        return copies or [self._original]

    def run(self, runs: Sequence[Run], patience: float = math.inf) -> list[Measure]:
        from dask.distributed import wait

        deadline = time.monotonic() + patience
        cargos = (_TASKS_PER_THREAD * self._cargos())[: len(runs)]
        count = len(cargos)
        batches = [[tuple(run) for run in runs[first::count]] for first in range(count)]
        futures = self._client.map(_run, cargos, batches, patience=patience, pure=False)
        try:
            left = None if patience == math.inf else max(deadline - time.monotonic(), 0.001)
            wait(futures, timeout=left)  # type: ignore[no-untyped-call]
            results = self._client.gather(futures)
        except BaseException:
            self._client.cancel(futures)
            raise
        return [results[index % count][index // count] for index in range(len(runs))]
