"""One self-contained HTML page, with a section for each stored document."""

import base64
import hashlib
import itertools
import math
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.formats.validation import valid
from routewright.model.schedule import clock_text
from routewright.phrases import counted, with_unit
from routewright.report import links
from routewright.report.axes import COLOURS, Axis
from routewright.report.bench_tables import tables_of
from routewright.report.curves import curves_of
from routewright.report.file_types import ANSWER_FILE, PICTURES, PLAN_FILE
from routewright.report.plan_view import plan_view
from routewright.report.term_view import term_view
from routewright.solving.budget import Budget

_FOLDER = Path(__file__).parent / "templates"


def section_of_file(file: Path, types: Mapping[str, Any], tiles: str | None) -> Markup:
    """Draws the section for a plan's or an answer's JSON file, or one of these further kinds."""
    with stored.opened(file, plan=PLAN_FILE, **types, answer=ANSWER_FILE) as document:
        valid(document.get("notes", []), list[str])
        if stored.kind_of(document) == "answer" and document["kind"] in PICTURES:
            valid(document, PICTURES[document["kind"]])
        return section_of(document, tiles)


def write_report(path: Path, sections: Sequence[Markup], tiles: str | None = None) -> None:
    """Writes a page with these sections. Its security policy lets only its own script run."""
    script = (_FOLDER / "plan.js").read_text("utf-8")
    page = template("page.html").render(
        sections=sections,
        tile_origin="" if tiles is None else links.tile_origin(tiles),
        has_plan=any('<div class="plan">' in section for section in sections),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    write_text(path, page)


def section_of(document: stored.Document, tiles: str | None) -> Markup:
    kind = stored.kind_of(document)
    view: stored.Document = {"notes": (), "document": document}
    view |= plan_view(document, tiles) if kind == "plan" else document | {"features": None}
    name = "bench" if kind == "comparison" else kind
    return Markup(template(f"{name}.html").render(view))


def template(name: str) -> jinja2.Template:
    return _templates().get_template(name)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = {"axis": Axis.over, "tables_of": tables_of, "curves_of": curves_of, "Budget": Budget}
    templates.globals |= helpers | {"term_view": term_view, "colours": COLOURS, "links": links}
    templates.filters |= {"figure": _figure, "time": _time, "amount": _amount, "counted": counted}
    templates.filters["log10"] = math.log10
    return templates


def _figure(value: Any, decimals: int = 2) -> str:
    if isinstance(value, list | tuple):
        return " | ".join(_figure(part, decimals) for part in value)
    if value is None or isinstance(value, str | bool):
        return "" if value is None else str(value)
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _amount(value: Any, units: str | Sequence[str]) -> str:
    """Writes a figure, or one for each dimension, with its unit."""
    amounts = value if isinstance(value, list | tuple) else [value]
    named = itertools.chain([units] if isinstance(units, str) else units, itertools.repeat(""))
    figures = (_figure(amount, 3 if amount and abs(amount) < 10 else 2) for amount in amounts)
    return " | ".join(
        with_unit(*pair).replace(" ", "\xa0") for pair in zip(figures, named, strict=False)
    )


def _time(value: float | None, clock: bool) -> str:
    """Writes a time to the minute, with any days that have passed."""
    if value is None or not clock or value < 0:
        return _figure(value, 1)
    days, minutes = divmod(round(value), 1440)
    return clock_text(minutes) + (f" +{days}d" if days else "")
