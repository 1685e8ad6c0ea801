"""One self-contained HTML page, with a section for each stored document."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from routewright.benchmark.comparing import as_table
from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.model.schedule import clock_text
from routewright.report.axes import COLOURS, Axis, map_axes
from routewright.solving.budget import Budget
from routewright.terms import Term

_KINDS = ("plan", "term", "tuning", "bench")


def write_report(path: Path, documents: Sequence[stored.Document]) -> None:
    _write(path, [_section(document) for document in documents])


def write_report_of_files(path: Path, files: Sequence[Path]) -> None:
    sections = []
    for file in files:
        with stored.opened(file, *_KINDS) as document:
            try:
                sections.append(_section(document))
            except (jinja2.TemplateError, ArithmeticError, StopIteration) as error:
                raise InputError(f"is damaged: {error}") from None
    _write(path, sections)


def _write(path: Path, sections: list[Markup]) -> None:
    write_text(path, _templates().get_template("page.html").render(sections=sections))


def _section(document: stored.Document) -> Markup:
    return Markup(_templates().get_template(f"{stored.kind_of(document)}.html").render(document))


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = {"axis": Axis.over, "map_axes": map_axes, "as_table": as_table, "Budget": Budget}
    templates.globals |= helpers | {"term_rows": _term_rows, "colours": COLOURS}
    templates.filters |= {"figure": _figure, "time": _time}
    return templates


def _figure(value: Any, decimals: int = 2) -> str:
    if isinstance(value, list | tuple):
        return " | ".join(_figure(part, decimals) for part in value)
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value)
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _time(value: float | None, clock: bool) -> str:
    """To the minute, and with the days that have passed."""
    if value is None or not clock or value < 0:
        return _figure(value, 1)
    days, minutes = divmod(round(value), 1440)
    return clock_text(minutes) + (f" +{days}d" if days else "")


def _term_rows(text: str, steps: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Each step with its depth, and its record if there is one."""

    def depths(term: Term, depth: int) -> Iterator[int]:
        yield depth
        for child in term.children:
            yield from depths(child, depth + 1)

    term = Term.parse(text)
    for index, (step, depth) in enumerate(zip(term.steps(), depths(term, 0), strict=True)):
        numbers = f"({','.join(map(str, step.numbers))})" if step.numbers else ""
        record = steps and steps[index] | {"share": steps[index]["work"] / (steps[0]["work"] or 1)}
        yield {
            "depth": depth,
            "name": step.operator + numbers,
            "says": step.sentence,
            "did": record,
        }
