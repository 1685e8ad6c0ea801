"""What `bench` returns for several terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Annotated, NamedTuple

from msgspec import Meta

from routewright.benchmark.result import BENCH_FILE, BenchOutputs, BenchResult, bench_result
from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import PathLike, as_path
from routewright.formats.validation import fields_of, having, list_of
from routewright.learning.judging.statistics import margin, p_value
from routewright.report import bench_tables


class Difference(NamedTuple):
    """How much more a term has of some measure than the first, by a paired t-test on the means of
    the instances. `low` and `high` are the 95% interval, and None with a single instance."""

    term: str
    measure: str
    instances: int
    mean: float
    low: float | None
    high: float | None
    p: float | None
    better: int
    worse: int


COMPARISON_FILE = having(
    results=Annotated[dict[str, BENCH_FILE], Meta(min_length=1)],  # type: ignore[valid-type]
    differences=list_of(fields_of(Difference)),
)


@dataclass(frozen=True, repr=False)
class Comparison(BenchOutputs):
    """Several terms on the same instances and seeds. Its methods are those of a `BenchResult`.

    Attributes:
        results: By the name of each term.
    """

    results: dict[str, BenchResult]

    @property
    def differences(self) -> list[Difference]:
        """How each term differs from the first: in `unserved` and, under `fleet`, in `routes`,
        where those differ. Then in `cost %`, on the instances where they do not."""
        (_, first), *others = self.results.items()
        return [each for name, other in others for each in _differences(name, first, other)]

    @staticmethod
    def read(path: PathLike) -> "Comparison":
        with stored.opened(as_path(path), comparison=COMPARISON_FILE) as document:
            results = {name: bench_result(it) for name, it in document["results"].items()}
            if len({len(result.instances) for result in results.values()}) > 1:
                raise InputError("is damaged: its terms were not run on the same instances")
            return Comparison(results)

    def __repr__(self) -> str:
        shown = bench_tables.tables_of(self._document())[:-1]
        return "\n\n".join(f"{table.title}\n{bench_tables.as_text(table)}" for table in shown)

    def _document(self) -> stored.Document:
        content = {
            "results": {name: result._document() for name, result in self.results.items()},
            "differences": [each._asdict() for each in self.differences],
            "notes": list(next(iter(self.results.values())).notes),
        }
        return stored.labelled("comparison", content)


def _differences(name: str, first: BenchResult, other: BenchResult) -> Iterator[Difference]:
    pairs = list(zip(first.instances, other.instances, strict=True))
    for measure in ("unserved", "routes") if first.objective == "fleet" else ("unserved",):
        if any(more := [getattr(b, measure) - getattr(a, measure) for a, b in pairs]):
            yield _tested(name, measure, more)
            pairs = [pair for pair, by in zip(pairs, more, strict=True) if not by]
    # Without any cost to compare with, the other's own is the whole.
    costs = [100 * (b.mean - a.mean) / (abs(a.mean) or abs(b.mean) or 1) for a, b in pairs]
    if costs:
        yield _tested(name, "cost %", [by if abs(by) > 1e-9 else 0.0 for by in costs])


def _tested(name: str, measure: str, more: Sequence[float]) -> Difference:
    mean, half = fmean(more), margin(more, 0.975)
    low, high, p = (mean - half, mean + half, p_value(more)) if more[1:] else (None, None, None)
    counts = sum(by < 0 for by in more), sum(by > 0 for by in more)
    return Difference(name, measure, len(more), mean, low, high, p, *counts)
