"""What a benchmark's document shows as tables, and those as text, Markdown, LaTeX and CSV."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from routewright.formats import stored
from routewright.formats.spreadsheet import as_csv
from routewright.phrases import printable

# For each key of a record, its heading and its format.
Columns = dict[str, tuple[str, str]]
_CLASSES: Columns = {
    "group": ("class", ""),
    "term": ("term", ""),
    "instances": ("instances", ""),
    "routes": ("routes", ".2f"),
    "cost": ("distance", ".1f"),
    "unserved": ("unserved", ".2f"),
    "best_routes": ("best routes", ".2f"),
    "best_cost": ("best distance", ".1f"),
    "gap": ("gap %", "z.2f"),
    "paper_routes": ("paper routes", ".2f"),
    "paper_cost": ("paper distance", ".1f"),
    "insertions": ("insertions", ",.0f"),
    "seconds": ("seconds", ".3f"),
}
_INSTANCES: Columns = {
    "instance": ("instance", ""),
    "term": ("term", ""),
    "runs": ("runs", ""),
    "routes": ("routes", ".2f"),
    "unserved": ("unserved", ".2f"),
    "best": ("best", ".2f"),
    "mean": ("mean", ".2f"),
    "deviation": ("deviation", ".2f"),
    "best_known": ("best known", ".2f"),
    "gap": ("gap %", "z.2f"),
}
_DIFFERENCES: Columns = {
    "term": ("term", ""),
    "measure": ("measure", ""),
    "instances": ("instances", ""),
    "mean": ("difference", "+z.2f"),
    "low": ("95% from", "+z.2f"),
    "high": ("to", "+z.2f"),
    "p": ("p", ".3f"),
    "better": ("better on", ""),
    "worse": ("worse on", ""),
}
_TEXTS = ("group", "instance", "term", "measure")
# A 0 is news in these.
_ALWAYS = ("gap", "best", "mean", "deviation", "low", "high", "p", "better", "worse")
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
_LATEX |= {mark: f"\\{mark}" for mark in "&%$#_{}"}


class TextTable(NamedTuple):
    """A table ready to print. Its first `text` columns hold words, and the others figures."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    text: int


def tables_of(document: stored.Document) -> list[TextTable]:
    """Returns the tables of classes, of differences if there are any, and last of instances."""
    results = document.get("results", {"": document})
    classes, instances = (
        [record | {"term": name} for name, it in results.items() for record in it[key]]
        for key in ("classes", "instances")
    )
    first = next(iter(results))
    found = [
        _table("Classes", _by_first("group", classes), _CLASSES),
        _table(f"Against {first}", document.get("differences", ()), _DIFFERENCES),
        _table("Instances", _by_first("instance", instances), _INSTANCES),
    ]
    return [table for table in found if table.rows]


def _by_first(key: str, records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    order = {value: at for at, value in enumerate(dict.fromkeys(it[key] for it in records))}
    return sorted(records, key=lambda record: order[record[key]])


def _table(title: str, records: Sequence[dict[str, Any]], columns: Columns) -> TextTable:
    """Formats the records, without the columns that are empty."""
    keys = [k for k in columns if any(it[k] or (it[k] == 0 and k in _ALWAYS) for it in records)]
    rows = [
        ["" if it[key] is None else printable(format(it[key], columns[key][1])) for key in keys]
        for it in records
    ]
    headings = [columns[key][0] for key in keys]
    headings = [it if "routes" in keys else it.replace("distance", "cost") for it in headings]
    return TextTable(title, headings, rows, sum(key in _TEXTS for key in keys))


def as_text(table: TextTable) -> str:
    widths = [max(map(len, column)) for column in zip(table.headings, *table.rows, strict=True)]
    sides = [str.ljust if at < table.text else str.rjust for at in range(len(widths))]
    return "\n".join(
        "  ".join(side(cell, width) for side, cell, width in zip(sides, row, widths, strict=True))
        for row in (table.headings, *table.rows)
    )


def _as_markdown(table: TextTable) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", text)

    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(map(escaped, cells))} |"

    rule = "|" + "---|" * table.text + "--:|" * (len(table.headings) - table.text)
    lines = [f"## {escaped(table.title)}\n", line(table.headings), rule, *map(line, table.rows)]
    return "\n".join(lines)


def _as_latex(table: TextTable) -> str:
    """Writes the table as plain LaTeX, which needs no package."""

    def line(cells: Sequence[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    sides = "l" * table.text + "r" * (len(table.headings) - table.text)
    body = [r"\hline", line(table.headings), r"\hline", *map(line, table.rows), r"\hline"]
    top = [f"% {table.title}", rf"\begin{{tabular}}{{{sides}}}"]
    return "\n".join([*top, *body, r"\end{tabular}"])


def runs_of(document: stored.Document) -> list[dict[str, Any]]:
    if "results" not in document:
        return list(document["runs"])
    return [{"term": name} | run for name, it in document["results"].items() for run in it["runs"]]


def in_format(document: stored.Document, suffix: str) -> str:
    """Returns the runs as `.csv`, or the tables as `.md` or `.tex`."""
    if suffix != ".csv":
        written = map(_as_markdown if suffix == ".md" else _as_latex, tables_of(document))
        return "\n\n".join(written) + "\n"
    runs = runs_of(document)
    return as_csv([*runs[:1], *(run.values() for run in runs)])
