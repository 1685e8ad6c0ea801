"""A rule that is missing never means "no limit" while an unexplained column could be that rule.

Each column is doubted once, for the first rule that it could be.
"""

import re
from collections.abc import Set
from itertools import pairwise

from routewright.formats.tables.dates import Clock, date_order, weekdays_in
from routewright.formats.tables.fields import DETAIL, GLOBE, ONE_DAY, PLANE
from routewright.formats.tables.headings import simple, words_in
from routewright.formats.tables.infer.amounts import own_name, own_unit
from routewright.formats.tables.infer.columns import TIME_OFF
from routewright.formats.tables.infer.guess import Guess, GuessedTable, options_for
from routewright.formats.tables.infer.times import spellings_of
from routewright.notes import note
from routewright.phrases import listed

# Words in the heading of a column of figures, and the field that it may then be.
_ORDER_HINTS = {
    r"service|duration|dwell|unload|on site": "service",
    r"\b(hours|mins?|minutes|minuten|secs?|seconds|time)$": "service",
    r"\b(earliest|opens?|ready|window)\b": "ready",
    r"\b(latest|closes?|due|deadline)\b": "due",
}
_FLEET_HINTS = {
    r"break|lunch|pause": "break length",
    r"\b(max\w*|limit)\b.*\b(km|miles?|distance)\b": "max distance",
    r"\b(max\w*|limit)\b.*\b(stops?|drops?|visits?|orders?|deliveries)\b": "max stops",
    r"\b(hours?|hrs|minutes|shift)\b(?<!per hour)": "max duration",
    r"\b(max\w*|limit|capacity|payload)\b": "capacity",
}
_CAPACITY = re.compile(r"\W*((vehicle|van|truck) )?(capacity|payload)", re.I)


def check_coordinates(orders: GuessedTable) -> None:
    """Asks whether two columns with decimals are the coordinates that the day lacks."""
    if orders.series(*PLANE, *GLOBE):
        return
    cause = "no coordinates, and no matrix of distances is given"
    pair = [it for it in orders.unexplained("number") if any(number % 1 for number in it.numbers)]
    if len(pair) == 2:
        meanings = {f"for {' and '.join(axes)}": axes for axes in (GLOBE[::-1], PLANE)}
        orders.ask(pair, f"and {pair[1].name} may be the places; there are {cause}", meanings)
    else:
        advice = "name them with --columns latitude=HEADING --columns longitude=HEADING"
        orders.faults.add(orders.where, f"has {cause}; {advice}; addresses are not looked up")


def check_orders(table: GuessedTable) -> None:
    ends = [] if table.first("window") else _lacking(table, "ready", "due")
    lacking = [*ends, *_lacking(table, "service")]
    for column in table.unexplained("time") if ends else ():
        table.could_be(column, "holds times", *lacking)
    for pair in pairwise(table.unexplained("number")) if ends[1:] else ():
        if _could_be_window(table, *pair):
            meanings = {"if so": ends, "if not": [DETAIL] * 2}
            table.ask(pair, f"and {pair[1].name} could be a window", meanings)
    for column in table.unexplained("window"):
        remark = ", but sounds like time off" if TIME_OFF.search(column.heading) else ""
        fields = [*_lacking(table, "opening hours"), _another(table, "window")]
        table.could_be(column, f"holds windows{remark}", *fields)
    _check_days(table)
    _check_figures(table, _ORDER_HINTS, lacking)


def check_fleet(table: GuessedTable) -> None:
    ends = [] if table.first("shift") else _lacking(table, "shift start", "shift end")
    for column in table.unexplained("time"):
        is_off = TIME_OFF.search(column.heading)
        if fields := _lacking(table, "break from", "break to") if is_off else ends:
            table.could_be(column, "holds times", *fields)
    for column in table.unexplained("window"):
        fields = [*_lacking(table, "shift"), _another(table, "break window")]
        table.could_be(column, "holds windows", *fields)
    _check_days(table)
    _check_figures(table, _FLEET_HINTS, [*_lacking(table, *_FLEET_HINTS.values()), "capacity"])


def check_traffic(table: GuessedTable) -> None:
    for column in () if table.first("date") else table.unexplained("date", "weekday"):
        table.could_be(column, "holds days", "date")


def check_shared_labels(orders: GuessedTable, fleet: GuessedTable) -> None:
    """Asks about labels that orders and vehicles share, which may say who can serve whom."""
    wanted = {label for column in orders.series("skills") for label in column.labels}
    for column in (it for it in fleet.unexplained("flag") if it.heading.casefold() in wanted):
        column.field, column.label = "skills", column.heading
    theirs = fleet.unexplained("text", "flag") + fleet.series("skills")
    for own in orders.unexplained("text", "flag") + orders.series("skills"):
        for other in (it for it in theirs if _share_labels(own, it)):
            both = [column for column in (own, other) if column.field == DETAIL]
            is_further = own.kind == "flag" or (both[1:] and orders.first("skills"))
            skills = f"skills {simple(other.heading)}" if is_further else "skills"
            table, partner = (orders, other) if own in both else (fleet, own)
            meanings = {"for skills": [skills] * 2, "if not": [DETAIL] * 2}
            table.ask(both, f"shares its labels with {partner.name}", meanings)


def check_labels_of_vehicles(orders: GuessedTable, names: Set[str], skills: Set[str]) -> None:
    """Asks about a column that holds the fleet's `names` or `skills`, given in lower case."""
    for column in orders.unexplained("text"):
        if column.labels <= names and not orders.first("vehicles"):
            meanings = {"if only those may come": ["vehicles"], "if they should": ["preferred"]}
            orders.ask([column], "names vehicles", meanings | {"if neither": [DETAIL]})
        elif column.labels & skills:
            orders.could_be(column, "names skills of the vehicles", _another(orders, "skills"))


def check_loads(orders: GuessedTable, fleet: GuessedTable | None, is_limited: bool) -> None:
    """Asks about columns that may be a missing load or limit. `is_limited` is by an option."""
    loads = orders.series("demand", "pickup")
    limits = [it for it in fleet.series("capacity") if it.cells] if fleet else []
    if fleet and (spare := next((it for it in fleet.columns if it.is_spare_limit), None)):
        _check_spare_limit(orders, fleet, spare)
    elif not loads and (is_limited or limits):
        _ask_which(orders, "there is a capacity, but no column of demands", "demand")
    for column in (it for it in loads if it.word == "amount" and not it.is_said and not it.unit):
        if (is_limited or limits) and any(number % 1 for number in column.numbers):
            cause = f"{column.name} may be money, and the demand another column"
            _ask_which(orders, cause, "demand")
    free = [it for it in loads if all(it.label != limit.label for limit in limits)]
    if fleet and free and not is_limited:
        lack = f"no column limits {free[0].name}"
        _ask_which(fleet, lack, "capacity", free[0] if limits else None)
        if fleet.first("capacity"):
            note(lack, fleet.label)
    if loads and not is_limited and not limits:
        advice = "give it as --capacity, or in a table of vehicles"
        for number, row in orders.titles:
            if any(_CAPACITY.match(str(cell)) for cell in row):
                orders.faults.add(f"{orders.label}, row {number}", f"names a capacity; {advice}")
        for column in (it for it in orders.unexplained("number") if _CAPACITY.match(it.heading)):
            orders.could_be(column, f"is not read here; {advice}")


def _check_spare_limit(orders: GuessedTable, fleet: GuessedTable, spare: Guess) -> None:
    """Asks whether a payload limits the sum of amounts with own names, such as `Frozen kg`."""
    named = [it for it in orders.series("demand") if own_name(it) and not (it.word or it.is_said)]
    parts = [*named, *filter(own_unit, orders.unexplained("number"))]
    if not parts[1:] or not re.search("load|capacity|weight", spare.word):
        _ask_which(orders, f"no column gives the demands for {spare.name}", "demand", spare)
        return
    options = [options_for([*parts, spare], [*["demand sum"] * len(parts), "capacity sum"])]
    for amount in named:
        limits = (it for it in fleet.series("capacity") if it.label == amount.label)
        options += (it.option(f"{it.field} {own_name(amount)}") for it in (amount, *limits))
    cause = f"{spare.name} may limit the sum of {listed(it.name for it in parts)}"
    fleet.doubt(cause, {"if so": " ".join(options), "if not": spare.option(DETAIL)}, parts)


def _ask_which(table: GuessedTable, lack: str, field: str, partner: Guess | None = None) -> None:
    """Asks if a column is a load, or with its `partner` in the other table a new dimension."""
    if not (columns := table.unexplained("number")):
        return
    meaning, also = field, ""
    if partner:
        label = own_name(partner) or "load"
        role = "capacity" if field == "demand" else partner.field
        meaning, also = f"{field} {label}", " " + partner.option(f"{role} {label}")
    fixes = {f"if that is {it.name}": it.option(meaning) + also for it in columns[:8]}
    if columns[1:] and meaning == "demand":
        fixes["for their sum"] = options_for(columns, ["demand sum"] * len(columns))
    table.doubt(lack, fixes | {"if not": options_for(columns, [DETAIL] * len(columns))}, columns)


def _check_days(table: GuessedTable) -> None:
    for column in () if table.first("date") else table.unexplained("date", "weekday"):
        days = Clock(column.cells, date_order(column.cells)).days
        if column.kind == "weekday" and not all(weekdays_in(str(it)) for it in column.cells):
            continue  # MO and SA are also states.
        if TIME_OFF.search(column.heading):
            table.could_be(column, "has days off; list the working days under date")
        elif not column.cells[1:]:
            column.unit = ONE_DAY if column.kind == "date" or len(str(column.cells[0])) > 2 else ""
        elif not days or (max(days) - min(days)).days <= 7 or 3 * len(days) <= len(table.rows):
            table.could_be(column, "holds several days", "date")


def _check_figures(table: GuessedTable, hints: dict[str, str], lacking: list[str]) -> None:
    timed = (it for it in table.unexplained("time") if re.search("(?i)duration|length", it.heading))
    for column in (it for it in (*table.unexplained("number"), *timed) if not it.is_spare_limit):
        words = " ".join(words_in(re.sub(r"[][()]", " ", column.heading))).lower()
        field = next((it for hint, it in hints.items() if re.search(hint, words)), "")
        if field in lacking:
            own = f"{field} {own_name(column) or 'other'}" if table.first(field) else field
            table.could_be(column, "sounds like a rule", own)


def _lacking(table: GuessedTable, *fields: str) -> list[str]:
    return [field for field in fields if not table.first(field)]


def _another(table: GuessedTable, field: str) -> str:
    return f"{field} {len(own) + 1}" if (own := table.series(field)) else field


def _could_be_window(table: GuessedTable, opens: Guess, closes: Guess) -> bool:
    """Says whether two columns of numbers could be times of day, with the first the earlier."""
    if spellings_of([*opens.cells, *closes.cells])[0] not in ("hhmm", "h.mm", "whole hours"):
        return False
    both = (f"{table.word(row, opens)} {table.word(row, closes)}" for _, row in table.rows)
    found = (re.fullmatch(r"(\d+(?:\.\d+)?) (\d+(?:\.\d+)?)", it.replace(",", ".")) for it in both)
    spans = [(float(it[1]), float(it[2])) for it in found if it]
    return bool(spans) and all(5 <= first < last for first, last in spans)


def _share_labels(one: Guess, other: Guess) -> bool:
    """Says whether two columns share labels. For yes and no, `lift` matches `needs lift`."""
    if "flag" not in (one.kind, other.kind):
        return not one.labels.isdisjoint(other.labels)
    first, second = sorted((simple(one.heading), simple(other.heading)), key=len)
    return one.kind == other.kind and first in second
