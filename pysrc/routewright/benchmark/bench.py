"""`bench`, from its arguments to its result."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypedDict, Unpack, overload

from routewright.benchmark.comparison import Comparison
from routewright.benchmark.published import in_the_final
from routewright.benchmark.result import BenchResult
from routewright.benchmark.runs import Row, TracedRow, run_cases
from routewright.choices import Objective, Rounding
from routewright.errors import InputError, whole
from routewright.formats.files import PathLike, is_file
from routewright.model import Instance, values
from routewright.model.history import among_days
from routewright.model.problems import Solvable, problem_of
from routewright.solving.budget import checked_seed, thread_count
from routewright.solving.solver import TermLike, resolve_term
from routewright.sources.sets import Case, load

_PAST_DAYS = 8
_LONGEST_NAME = 40
Instances = Iterable[Solvable | PathLike] | Solvable | PathLike
Terms = list[TermLike | None] | tuple[TermLike | None, ...] | Mapping[str, TermLike | None]


class _BenchOptions(TypedDict, total=False):
    objective: Objective
    time_limit: float | None
    work: float | None
    insertions: int | None
    seed: int
    runs: int
    rounding: Rounding | None
    threads: int | None
    client: Any
    on_run: Callable[[Row, float], object] | None


@overload
def bench(
    instances: Instances, term: TermLike | None = None, **options: Unpack[_BenchOptions]
) -> BenchResult: ...
@overload
def bench(instances: Instances, term: Terms, **options: Unpack[_BenchOptions]) -> Comparison: ...
def bench(
    instances: Instances,
    term: TermLike | Terms | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: float | None = None,
    insertions: int | None = None,
    seed: int = 1,
    runs: int = 1,
    rounding: Rounding | None = None,
    threads: int | None = None,
    client: Any = None,
    on_run: Callable[[Row, float], object] | None = None,
) -> BenchResult | Comparison:
    """Solve many instances, and set the results beside the published ones.

    The arguments that are not listed here are those of `solve`. A day with waves is replayed, with
    the other days like it as its history, and each limit is for one wave.

    Args:
        instances: Or files, folders and public sets, such as "solomon" and "solomon:R1".
        term: Or several, in a list or by name, which gives a `Comparison` with the first. None is
            the default.
        runs: Of each instance, with seeds from `seed` up.
        rounding: For what is read here. A public set has that of its published results.
        threads: Runs side by side; all cores by default, or one with a time limit.
        client: A `dask.distributed` client or a scheduler's address, to run on instead.
        on_run: Gets each run's record, and the progress from 0 to 1.
    """
    cases = [case for it in values.as_list(instances) for case in _cases(it, objective, rounding)]
    if not cases:
        raise InputError("there are no instances to solve")
    cases = _with_histories(cases)
    seeds = range(checked_seed(seed), seed + whole("runs", runs, 1, 10_000))
    jobs = thread_count(1 if threads is None and time_limit is not None else threads)
    is_several = isinstance(term, list | tuple | Mapping)
    terms = _named(term if is_several else [term])
    texts = [None if each is None else str(resolve_term(each)[0]) for each in terms.values()]
    limits = {"time_limit": time_limit, "work": work, "insertions": insertions}
    done: list[TracedRow] = []
    for run in run_cases(cases, seeds, [*terms.values()], jobs, client, objective, limits):
        done.append(run)
        if on_run is not None:
            on_run(run[0], len(done) / len(cases) / len(seeds) / len(terms))
    notes = dict.fromkeys(text for case in cases for text in getattr(case.problem, "notes", ()))
    finals = [case.name for case in cases if case.set == "ortec-waves"]
    published = [in_the_final(finals)] if finals else []
    results = {}
    for at, (name, text) in enumerate(zip(terms, texts, strict=True)):
        rows, traces = zip(*done[at :: len(terms)], strict=True)
        results[name] = BenchResult(rows, objective, text, (*notes, *published), traces)
    return Comparison(results) if is_several else results[name]


def _named(terms: Any) -> dict[str, Any]:
    if not terms:
        raise InputError("there are no terms to run")
    if isinstance(terms, Mapping):
        return {str(name): term for name, term in terms.items()}
    named: dict[str, Any] = {}
    for number, term in enumerate(terms, 1):
        name = "default" if term is None else str(term)
        name = Path(name).stem if is_file(name) else name
        named[f"term {number}" if len(name) > _LONGEST_NAME or name in named else name] = term
    return named


def _with_histories(cases: Sequence[Case]) -> list[Case]:
    """Gives each day with waves that has no history the other days like it."""
    if not any(problem_of(case.problem).waves for case in cases):
        return list(cases)
    days = [case.instance for case in cases]

    def history(index: int) -> tuple[Instance, ...]:
        return tuple(days[at] for at in among_days(days, index, range(len(days)), _PAST_DAYS))

    return [
        replace(case, history=case.history or history(index)) if case.instance.waves else case
        for index, case in enumerate(cases)
    ]


def _cases(item: Any, objective: str, rounding: Rounding | None) -> Sequence[Case]:
    if isinstance(item, str | os.PathLike):
        return load([item], objective, rounding=rounding)
    return [item if isinstance(item, Case) else Case(problem_of(item).given)]
