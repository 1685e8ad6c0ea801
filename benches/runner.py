"""What all benchmarks share. Each is a module with `PARTS`, which yield what is to be printed."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
# A sentence, or the cells of a row. The first row of a table is its heading.
Line = str | tuple[object, ...]
Lines = Iterator[Line]
Part = Callable[[], Iterable[Line]]

ROOT = Path(__file__).parents[1]
DATA, RIVALS = ROOT / "data", ROOT / "rivals"
# Git keeps the records of results, but not the working files from which a long part resumes.
RECORDS, WORKING = DATA / "results", ROOT / "results"
CORES = 2


class MissingRivalError(Exception):
    pass


def rival(name: str) -> Path:
    """Returns the path of a program or file that you have put or linked in `rivals`."""
    if not (path := RIVALS / name).exists():
        raise MissingRivalError(f"there is no rivals/{name}; docs/benchmarks.md says what it is")
    return path


def side_by_side(call: Callable[..., T], runs: Iterable[tuple], afresh: bool = False) -> list[T]:
    """Calls with each of `runs` as the arguments, one a core. `afresh` gives each a new process."""
    with ProcessPoolExecutor(CORES, max_tasks_per_child=1 if afresh else None) as pool:
        return [future.result() for future in [pool.submit(call, *run) for run in runs]]


def timed(call: Callable[..., T], *arguments: Any, **options: Any) -> tuple[T, float]:
    started = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - started


def markdown(lines: Iterable[Line]) -> Iterator[str]:
    in_table = False
    for line in lines:
        if isinstance(line, str):
            yield "\n" * in_table + line
        else:
            yield f"| {' | '.join(map(str, line))} |"
            yield from [] if in_table else ["|---" * len(line) + "|"]
        in_table = not isinstance(line, str)
