"""Finds the columns that say whether a row counts today, and on which days."""

import re
from dataclasses import replace

from routewright.formats.tables import cells
from routewright.formats.tables.dates import weekdays_in
from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.headings import words_in
from routewright.formats.tables.infer.guess import Guess, GuessedTable
from routewright.formats.tables.parse.presence import meaning_of, unknown_words
from routewright.formats.tables.windows import is_window

# A heading that says just this is read. One such as `Tail lift available` is asked about.
_WHOSE = r"((order|delivery|job|visit|vehicle|van|truck|driver|is|on) ?)*"
_STATUS = r"status|availab\w*|active|verfügbar\w*|einsatz\w*|disponib\w*|beschikbaar|working"
_ABSENT = r"absen\w*|sick|holidays?|unavailable|cancell?ed|storn\w*|on hold"
_ABSENT_FROM_FLEET = r"((annual|sick) )?leave|(day )?off( (the )?road| duty| sick)?"
_MAY_BE_PRESENCE = re.compile(
    r"availab|verfügbar|einsatz|disponib|beschikbaar|working"
    r"|absen|sick|holiday|cancel|storn|on hold"
)


def settle_presence(table: GuessedTable, topic: str) -> None:
    """Settles the columns that say which of the "orders" or "vehicles" count."""
    _find_weekdays(table, "window" if topic == "orders" else "shift")
    field = "status" if topic == "orders" else "available"
    for column in table.unexplained("text", "flag", ""):
        _settle_meaning(table, column, field)
    for column in (it for it in table.series(field) if not it.unit):
        is_ticked = bool(column.labels) and column.labels <= {"x", "✓"}
        column.unit = "skip empty" if is_ticked else ""
        if not column.is_said:
            _check_status(table, column)


def _settle_meaning(table: GuessedTable, column: Guess, field: str) -> None:
    """Settles which words of a column of statuses, the table's `field`, leave a row out."""
    heading = " ".join(re.findall(r"\w+", " ".join(words_in(column.heading)))).lower()

    def says(words: str) -> bool:
        return bool(re.fullmatch(rf"{_WHOSE}({words})( today| now| y n| yes no)?", heading))

    is_fleet, is_free = column.topic == "vehicles", not table.first(field)
    is_absence = says(_ABSENT) or (is_fleet and says(_ABSENT_FROM_FLEET))
    are_reasons = [meaning_of(word) is False for word in column.labels]
    may_be = _MAY_BE_PRESENCE.search(heading) or (is_fleet and re.search(r"leave|\boff\b", heading))
    if is_absence and (column.kind != "text" or all(are_reasons)):
        column.field = "absent"
    elif is_free and (says(_STATUS) or (column.kind == "text" and _are_statuses(column))):
        column.field = field
    elif is_absence or (may_be and (column.kind == "flag" or any(are_reasons))):
        meanings = {"if a yes or a remark leaves its row out": ["absent"]}
        meanings |= {"if a no does": [field]} if is_free else {}
        table.ask([column], "may say which rows count", meanings | {"if not": [DETAIL]})


def _are_statuses(column: Guess) -> bool:
    """Says whether its cells are few and short, and one of them leaves its row out."""
    is_brief = len(column.labels) <= 12 and all(word.count(" ") < 3 for word in column.labels)
    gone = "(in )?workshop" if column.topic == "vehicles" else "cancel|storn|annul"
    return is_brief and any(re.match(gone, word) for word in column.labels)


def _check_status(table: GuessedTable, column: Guess) -> None:
    """Asks before any order is left out, since a list of past orders says delivered too."""
    unknown = unknown_words(table, column)
    if len(column.labels) == 1 and column.labels == {*unknown}:
        column.unit = f"keep {unknown[0]}"  # What all rows say tells none apart.
        if table.is_hidden(column.heading):
            column.set_aside()  # The schema must not quote it.
    if column.topic == "orders" and any(meaning_of(word) is False for word in column.labels):
        fixes = {"to leave those out": column.option("status")}
        fixes["to plan them too"] = column.option(DETAIL)
        table.doubt(f"{column.name} says that orders are cancelled or done", fixes)


def _find_weekdays(table: GuessedTable, timed: str) -> None:
    """Finds a roster's columns for the weekdays, with ticks or with hours."""
    unused = (it for it in table.series(DETAIL) if not it.is_said)
    days = {it: own[0] for it in unused if (own := weekdays_in(it.heading)) and not own[1:]}
    every = [cell for column in days for cell in column.cells]
    odd = [it for it in every if not is_window(it) and meaning_of(cells.text(it)) is None]
    has_amounts = any(cells.is_number(cells.text(it).replace(",", ".")) for it in odd)
    if len(days) < 2 or len(odd) == len(every) or has_amounts or table.first("date"):
        return
    for column, day in days.items():
        column.field, column.label = "date", day
        if any(map(is_window, every)):
            hours = list(filter(is_window, column.cells))
            table.columns.append(replace(column, field=timed, cells=hours))
