"""`bench`, and its result."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from routewright.benchmark import comparing
from routewright.benchmark.comparing import Row, Summary
from routewright.benchmark.published import in_the_final
from routewright.choices import Objective, Rounding
from routewright.errors import InputError, shown, whole
from routewright.formats import stored
from routewright.formats.files import PathLike, as_path
from routewright.model import Instance, problems, values
from routewright.model.history import among_days
from routewright.model.others import Other
from routewright.solving.budget import checked_seed, thread_count
from routewright.solving.solver import TermLike, resolve_term
from routewright.sources.sets import Case, load

if TYPE_CHECKING:
    from pandas import DataFrame

_PAST_DAYS = 8


@dataclass(frozen=True, repr=False)
class BenchResult:
    """It prints as a table of its classes. Iterating gives its runs.

    Attributes:
        runs: A named tuple for each instance and seed; `gap` is in per cent of the best known.
        term: Its text; None for the shipped terms.
        notes: Those of the instances.
    """

    runs: tuple[Row, ...]
    objective: str
    term: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def classes(self) -> list[Summary]:
        """The means over each class of instances, and over all."""
        return comparing.summarise(self.runs, self.objective)

    def to_dataframe(self) -> "DataFrame":
        """A row for each run. It needs pandas."""
        import pandas

        return pandas.DataFrame(self.runs)

    def write(self, path: PathLike) -> None:
        """Save as `.csv` with a row for each run, as `.json`, or as an `.html` report."""
        comparing.write_results(as_path(path), bench_document(self))

    def __iter__(self) -> Iterator[Row]:
        return iter(self.runs)

    def __len__(self) -> int:
        return len(self.runs)

    def __repr__(self) -> str:
        headings, rows = comparing.as_table([summary._asdict() for summary in self.classes])
        widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
        return "\n".join(
            "  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])])
            for first, *others in (headings, *rows)
        )


def bench(
    instances: Iterable[Instance | Other | PathLike] | Instance | Other | PathLike,
    term: TermLike | None = None,
    *,
    objective: Objective = "distance",
    time_limit: float | None = None,
    work: int | None = None,
    insertions: int | None = None,
    seed: int = 1,
    runs: int = 1,
    rounding: Rounding | None = None,
    threads: int | None = None,
    client: Any = None,
    on_run: Callable[[Row, float], object] | None = None,
) -> BenchResult:
    """Solve many instances, and set the results beside the published ones.

    The arguments that are not listed here are those of `solve`. A day with waves is replayed, with
    the other days like it as its history, and each limit is for one wave.

    Args:
        instances: Or files, folders and public sets, such as "solomon" and "solomon:R1".
        runs: Of each instance, with seeds from `seed` up.
        rounding: For what is read here. A public set has that of its published results.
        threads: Runs side by side; all cores by default, or one with a time limit.
        client: A `dask.distributed` client or a scheduler's address, to run on instead.
        on_run: Gets each run's record, and the progress from 0 to 1.
    """
    given: Any = instances if values.is_many(instances) else [instances]
    cases = [case for item in given for case in _cases(item, objective, rounding)]
    if not cases:
        raise InputError("there are no instances to solve")
    cases = _with_histories(cases)
    seeds = range(checked_seed(seed), seed + whole("runs", runs, 1, 10_000))
    jobs = thread_count(1 if threads is None and time_limit is not None else threads)
    text = None if term is None else str(resolve_term(term)[0])
    limits = {"time_limit": time_limit, "work": work, "insertions": insertions}
    rows: list[Row] = []
    for row in comparing.run_cases(
        cases, seeds, jobs, client, term=term, objective=objective, **limits
    ):
        rows.append(row)
        if on_run is not None:
            on_run(row, len(rows) / len(cases) / len(seeds))
    notes = dict.fromkeys(text for case in cases for text in getattr(case.problem, "notes", ()))
    finals = [case.instance.name for case in cases if case.set == "ortec-waves"]
    published = [in_the_final(finals)] if finals else []
    return BenchResult(tuple(rows), objective, text, (*notes, *published))


def _with_histories(cases: Sequence[Case]) -> list[Case]:
    """A day with waves that has none gets the other days like it."""
    if not any(problems.waves(case.problem) for case in cases):
        return list(cases)
    days = [case.instance for case in cases]

    def history(index: int) -> tuple[Instance, ...]:
        return tuple(days[at] for at in among_days(days, index, range(len(days)), _PAST_DAYS))

    return [
        replace(case, history=case.history or history(index)) if case.instance.waves else case
        for index, case in enumerate(cases)
    ]


def _cases(item: Any, objective: str, rounding: Rounding | None) -> Sequence[Case]:
    if isinstance(item, Case | Instance | Other):
        return [item if isinstance(item, Case) else Case(item)]
    if not isinstance(item, str) and not hasattr(item, "__fspath__"):
        raise InputError(f"{shown(item)} is no Instance, file, folder or public set")
    return load([item], objective, rounding=rounding)


def bench_document(result: BenchResult) -> stored.Document:
    content = {
        "objective": result.objective,
        "term": result.term,
        "classes": [summary._asdict() for summary in result.classes],
        "runs": [row._asdict() for row in result.runs],
        "notes": list(result.notes),
    }
    return stored.labelled("bench", content)
