"""The only doors from a result to what stands above it.

Results have `write`, `plot` and `quote`, but what does those is slow to load and knows of them. So
these are the only imports that point upward, and each happens on its first call.
"""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from routewright.model.assignment import Assignment
    from routewright.model.instance import Instance
    from routewright.model.plan import Plan
    from routewright.model.quote import Quote


def write_plan(plan: "Plan", path: object, tiles: str | None, overwrite: bool) -> None:
    from routewright.report import writing

    writing.write_plan(plan, path, tiles, overwrite)


def write_answer(answer: "Assignment", path: object, overwrite: bool) -> None:
    from routewright.report import writing

    writing.write_answer(answer, path, overwrite)


def write_instance(instance: "Instance", path: object, overwrite: bool) -> None:
    from routewright.report import writing

    writing.write_instance(instance, path, overwrite)


def as_dict(result: "Instance | Plan | Assignment", format: str) -> dict[str, Any]:
    from routewright.report import writing

    return writing.as_dict(result, format)


def as_dataframe(result: "Plan | Assignment") -> Any:
    from routewright.report import frames

    return frames.as_dataframe(result)


def in_notebook(document: dict[str, Any]) -> str:
    from routewright.report import page

    return page.in_notebook(document)


def quotes(plan: "Plan", *question: Any) -> "list[Quote | None]":
    from routewright.solving import quoting

    return quoting.quotes_of(plan, *question)


def write_document(document: dict[str, Any], path: Path) -> None:
    from routewright.report import writing

    writing.write_document(document, path)


def plot(
    picture: Literal["routes", "timeline", "trace", "learning", "tuning", "bench"],
    result: Any,
    axes: "Axes | None",
) -> "Axes":
    from routewright.report import plots

    return plots.PICTURES[picture](result, axes)
