"""Finds the columns that say whether a row counts today, and on which days."""

import re
from dataclasses import replace

from routewright.formats.tables import cells
from routewright.formats.tables.dates import weekdays_in
from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.infer.guess import Draft, Guess
from routewright.formats.tables.parse.presence import meaning_of, unknown_words
from routewright.formats.tables.windows import is_window

_STATUS = re.compile(
    r"^((order|delivery|job|visit|vehicle|van|truck)[ _]?)?status$"
    r"|availab|^(is[ _]?)?active\W*$|verfügbar|einsatz|disponib|beschikbaar|working",
    re.I,
)
_ABSENT = re.compile(r"absen|leave|sick|\boff\b|holiday|unavail|cancel|storn|on hold", re.I)


def settle_presence(table: Draft, topic: str) -> None:
    """`topic` is "orders" or "vehicles"."""
    _find_weekdays(table, "window" if topic == "orders" else "shift")
    field = "status" if topic == "orders" else "available"
    for column in table.unexplained("text", "flag", ""):
        are_reasons = (meaning_of(word) is False for word in column.labels)
        if _ABSENT.search(column.heading) and (column.kind != "text" or all(are_reasons)):
            column.field = "absent"
        elif table.first(field):
            continue
        elif _STATUS.search(column.heading) or (column.kind == "text" and _are_statuses(column)):
            column.field = field
    for column in (it for it in table.series(field) if not it.unit):
        is_ticked = bool(column.labels) and column.labels <= {"x", "✓"}
        column.unit = "skip empty" if is_ticked else ""
        if not column.is_said:
            _check_status(table, column)


def _are_statuses(column: Guess) -> bool:
    """Whether its cells are few and short, and one of them leaves its row out."""
    is_brief = len(column.labels) <= 12 and all(word.count(" ") < 3 for word in column.labels)
    gone = (word for word in column.labels if word not in cells.FLAGS and meaning_of(word) is False)
    return is_brief and any(
        re.match("(in )?workshop" if column.topic == "vehicles" else "cancel|storn|annul", word)
        for word in gone
    )


def _check_status(table: Draft, column: Guess) -> None:
    """A list of past orders says delivered too, so none is left out unless the user says so."""
    unknown = unknown_words(table, column)
    if len(column.labels) == 1 and column.labels == {*unknown}:
        column.unit = f"keep {unknown[0]}"  # What all rows say tells none apart.
        if table.is_hidden(column.heading):
            column.set_aside()  # The schema must not quote it.
    if column.topic == "orders" and any(meaning_of(word) is False for word in column.labels):
        fixes = {"to leave those out": column.option("status")}
        fixes["to plan them too"] = column.option(DETAIL)
        table.doubt(f"{column.name} says that orders are cancelled or done", fixes)


def _find_weekdays(table: Draft, timed: str) -> None:
    """A roster may have a column for each weekday, with ticks or with hours."""
    unused = (it for it in table.series(DETAIL) if not it.is_said)
    days = {it: own[0] for it in unused if (own := weekdays_in(it.heading)) and not own[1:]}
    every = [cell for column in days for cell in column.cells]
    is_plain = all(is_window(it) or meaning_of(cells.text(it)) is not None for it in every)
    if len(days) < 2 or not every or not is_plain or table.first("date"):
        return
    for column, day in days.items():
        column.field, column.label = "date", day
        if any(map(is_window, every)):
            hours = list(filter(is_window, column.cells))
            table.columns.append(replace(column, field=timed, cells=hours))
