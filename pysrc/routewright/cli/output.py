"""Prints results. Rich is loaded only when there is a table to show."""

import json
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import typer

from routewright.cli.files import Files
from routewright.formats import stored
from routewright.notes import notes_so_far
from routewright.phrases import counted, printable, with_unit

if TYPE_CHECKING:
    from routewright.model.assignment import Assignment
    from routewright.model.plan import Plan

_MOST_CHANGES = 30
_MARKS = {kind: f" ({kind})" for kind in ("pickup", "reload", "unload")}
_MARKS["exchange"] = " (and pickup)"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], text: int = 1) -> None:
    """Prints a table, with its first `text` columns aligned left and the figures right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, heading in enumerate(headings):
        is_text = index < text or heading in ("stops", "reason")
        table.add_column(heading, justify="left" if is_text else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text("" if cell is None else printable(str(cell))) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


def print_plan(plan: "Plan") -> None:
    from routewright.model.advice import shortfalls
    from routewright.model.schedule import minute_text, time_text
    from routewright.model.units import load_text

    instance, units, rows = plan.instance, plan.instance.units, []
    for route in plan.schedules:
        times = minute_text(instance, route.departure), minute_text(instance, route.end)
        names = " > ".join(stop.name + _MARKS.get(stop.kind, "") for stop in route.stops)
        figures = load_text(units, route.load), with_unit(f"{route.distance:.2f}", units.distance)
        rows.append([route.number, route.vehicle.name, *times, *figures, names])
    if rows:
        print_table(["route", "vehicle", "leaves", "ends", "load", "distance", "stops"], rows, 2)
    if chances := sorted((plan.last_chances or {}).items(), key=lambda each: each[1]):
        print()
        waits = [(instance.places[row].name, time_text(instance, time)) for row, time in chances]
        print_table(["waits", "until"], waits)
    for cause, remedy, left in shortfalls(plan):
        print(f"\n{printable(cause)}. What would help: {printable(remedy)}.")
        reasons = [(instance.places[row].name, plan.reasons[row]) for row in left]
        print_table(["unserved", "reason"], reasons)
    if plan.changes:
        print("\nChanges to the initial plan:")
        for change in plan.changes[:_MOST_CHANGES]:
            print(f"- {textwrap.shorten(printable(change), 400, placeholder=' ...')}")
        if more := len(plan.changes[_MOST_CHANGES:]):
            print(f"- and {more:,} more, which --out and --report hold")
    totals = (
        counted(len(rows), "route"),
        with_unit(f"distance {plan.distance:.4f}", units.distance),
        with_unit(f"cost {plan.cost:.4f}", units.cost),
        *[f"{len(chances)} waiting"] * bool(chances),
        f"{len(plan.reasons)} unserved",
    )
    print(f"\n{printable(', '.join(totals))}")


def deliver_plan(plan: "Plan", files: Files) -> None:
    """Writes and prints a plan, with all the notes of this command."""
    from routewright.formats.plans.document import plan_document

    plan = replace(plan, notes=tuple(notes_so_far()))
    for path in files.out or ():
        plan.write(path, tiles=files.tiles, overwrite=files.overwrite)
    deliver(plan_document(plan), files, lambda: print_plan(plan))


def deliver_answer(answer: "Assignment", files: Files) -> None:
    """Writes and prints an answer, and exits with 1 unless it is feasible."""
    from routewright.formats.answers import answer_document, tabled

    for path in files.out or ():
        answer.write(path, overwrite=files.overwrite)

    def show() -> None:
        print_table(*tabled(answer.problem).summary(answer.choices), 2)
        print(*map(printable, answer.faults), sep="\n")
        print(f"cost {answer.cost:.10g}, {'feasible' if answer.feasible else 'infeasible'}")

    deliver(answer_document(answer), files, show)
    raise typer.Exit(0 if answer.feasible else 1)


def deliver(document: stored.Document, files: Files, show: Callable[[], None]) -> None:
    """Ends a command: writes any report, and then prints the result or its JSON."""
    if notes := list(dict.fromkeys([*document.get("notes", ()), *notes_so_far()])):
        document = document | {"notes": notes}
    if files.report is not None:
        from routewright.report.page import section_of, write_report

        write_report(files.report, [section_of(document, files.tiles)], files.tiles)
    if files.as_json:
        # Escapes keep every name whole on a console that lacks its letters.
        is_unicode = "utf" in (sys.stdout.encoding or "").lower()
        text = stored.as_text(document) if is_unicode else json.dumps(document, indent=2) + "\n"
        print(text, end="")
    else:
        show()
    if document.get("interrupted"):
        print("interrupted: this is the best so far", file=sys.stderr)
        raise typer.Exit(130)
