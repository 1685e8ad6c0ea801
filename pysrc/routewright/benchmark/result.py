"""What `bench` returns for one term."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from routewright.benchmark import summaries
from routewright.benchmark.runs import Row
from routewright.benchmark.summaries import Spread, Summary
from routewright.formats import stored
from routewright.formats.files import PathLike, as_path, write_text
from routewright.formats.outputs import checked_output
from routewright.formats.validation import Count, Number, fields_of, having, list_of
from routewright.model.snapshot import Snapshot
from routewright.report import bench_tables, documents, frames, plots

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

BENCH_FILE = having(
    objective=str,
    term=str | None,
    classes=list_of(fields_of(Summary)),
    instances=list_of(fields_of(Spread)),
    runs=list_of(fields_of(Row)),
    notes=list[str],
    traces=list[list[tuple[Number, Count, Count, Count, Number]]],
)


class BenchOutputs(ABC):
    """What the results of `bench` can do with their document, for one term or for several."""

    @abstractmethod
    def _document(self) -> stored.Document: ...

    def to_dataframe(self) -> "DataFrame":
        """Returns a pandas DataFrame with a row for each run."""
        frame: DataFrame = frames.data_frame(bench_tables.runs_of(self._document()))
        return frame

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Save as `.json`, as an `.html` report, as tables in `.md` or `.tex`, or as `.csv` with a
        row for each run."""
        file = checked_output(path, "bench", overwrite)
        if (suffix := file.suffix.lower()) in (".csv", ".md", ".tex"):
            write_text(file, bench_tables.in_format(self._document(), suffix))
        else:
            documents.write_document(self._document(), file)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the mean gap against time with Matplotlib."""
        return plots.plot_bench(self._document(), axes)

    def _repr_html_(self) -> str:
        return documents.in_notebook(self._document())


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
        return "".join(map(bench_tables.as_text, bench_tables.tables_of(self._document())[:1]))

    def _document(self) -> stored.Document:
        content = {
            "objective": self.objective,
            "term": self.term,
            "classes": [summary._asdict() for summary in self.classes],
            "instances": [spread._asdict() for spread in self.instances],
            "runs": [row._asdict() for row in self.runs],
            "notes": list(self.notes),
            "traces": [[list(point) for point in trace] for trace in self.traces],
        }
        return stored.labelled("bench", content)


def bench_result(document: stored.Document) -> BenchResult:
    runs, notes = tuple(Row(**run) for run in document["runs"]), tuple(document["notes"])
    traces = tuple(tuple(map(Snapshot._make, trace)) for trace in document["traces"])
    return BenchResult(runs, document["objective"], document["term"], notes, traces)
