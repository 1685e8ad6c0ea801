"""What `bench` returns for one term."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from routewright.benchmark import summaries
from routewright.benchmark.outputs import BenchOutputs
from routewright.benchmark.runs import Row
from routewright.benchmark.summaries import Spread, Summary
from routewright.formats import stored
from routewright.formats.files import PathLike, as_path
from routewright.formats.validation import Count, Number, fields_of, having, list_of
from routewright.model.snapshot import Snapshot
from routewright.report import bench_tables

BENCH_FILE = having(
    objective=str,
    term=str | None,
    classes=list_of(fields_of(Summary)),
    instances=list_of(fields_of(Spread)),
    runs=list_of(fields_of(Row)),
    notes=list[str],
    traces=list[list[tuple[Number, Count, Count, Count, Number]]],
)


@dataclass(frozen=True, repr=False)
class BenchResult(BenchOutputs):
    """The runs of one term. It prints as a table of its classes, and iterating gives its runs.

    Attributes:
        runs: A named tuple for each instance and seed. `gap` is in per cent of the best known. It
            is None if customers are unserved, or under `fleet` if the routes are not as many.
        term: Its text; None for the shipped terms.
        notes: Those of the instances.
        traces: That of each run's plan.
    """

    runs: tuple[Row, ...]
    objective: str
    term: str | None = None
    notes: tuple[str, ...] = ()
    traces: tuple[tuple[Snapshot, ...], ...] = field(default=(), compare=False)

    @property
    def classes(self) -> list[Summary]:
        """The means over each class of instances, and over all."""
        return summaries.of_classes(self.runs, self.objective)

    @property
    def instances(self) -> list[Spread]:
        """For each instance, the best and the mean of its runs' costs, and their deviation."""
        return summaries.of_instances(self.runs, self.objective)

    @staticmethod
    def read(path: PathLike) -> "BenchResult":
        """Open a result's JSON file."""
        with stored.opened(as_path(path), bench=BENCH_FILE) as document:
            return bench_result(document)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.runs)

    def __len__(self) -> int:
        return len(self.runs)

    def __repr__(self) -> str:
        return "".join(map(bench_tables.as_text, bench_tables.tables_of(bench_document(self))[:1]))

    def _document(self) -> stored.Document:
        return bench_document(self)


def bench_document(result: BenchResult) -> stored.Document:
    content = {
        "objective": result.objective,
        "term": result.term,
        "classes": [summary._asdict() for summary in result.classes],
        "instances": [spread._asdict() for spread in result.instances],
        "runs": [row._asdict() for row in result.runs],
        "notes": list(result.notes),
        "traces": [[list(point) for point in trace] for trace in result.traces],
    }
    return stored.labelled("bench", content)


def bench_result(document: stored.Document) -> BenchResult:
    runs, notes = tuple(Row(**run) for run in document["runs"]), tuple(document["notes"])
    traces = tuple(tuple(map(Snapshot._make, trace)) for trace in document["traces"])
    return BenchResult(runs, document["objective"], document["term"], notes, traces)
