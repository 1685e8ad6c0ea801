"""A rule that is missing never means "no limit" while an unexplained column could be that rule."""

import re
from collections.abc import Sequence
from itertools import pairwise

from routewright.formats.tables.dates import Clock, date_order
from routewright.formats.tables.faults import Faults
from routewright.formats.tables.fields import DETAIL, GLOBE, PLANE
from routewright.formats.tables.headings import SAID, simple, words_in
from routewright.formats.tables.infer.amounts import own_name, own_unit
from routewright.formats.tables.infer.columns import TIME_OFF
from routewright.formats.tables.infer.guess import Draft, Guess, options_for
from routewright.formats.tables.infer.times import spellings_of
from routewright.notes import note
from routewright.phrases import listed

# Words in the heading of a column of figures, and the field that it may then be.
_ORDER_HINTS = {
    r"service|duration|dwell|unload|on site|\b(mins?|minutes|minuten|secs?|seconds)$": "service",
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
_MONTH = 31


class Gaps:
    """Each column is doubted once, for the first rule that it could be."""

    def __init__(self, faults: Faults) -> None:
        self._faults = faults

    def check(
        self, orders: Draft | None, fleet: Draft | None, is_limited: bool, has_matrix: bool
    ) -> None:
        """`is_limited` says that an option gives a capacity."""
        if orders:
            if not has_matrix and not orders.series(*PLANE, *GLOBE):
                self._of_places(orders)
            self._of_orders(orders)
        if fleet:
            self._of_fleet(fleet)
        if orders:
            self._of_loads(orders, fleet, is_limited)
        if orders and fleet:
            self._of_labels(orders, fleet)

    def check_traffic(self, table: Draft) -> None:
        for column in () if table.first("date") else table.unexplained("date", "weekday"):
            self._could_be(table, column, "holds days", "date")

    def _of_places(self, table: Draft) -> None:
        cause = "has no coordinates, and no matrix of distances is given"
        # Coordinates have decimals.
        found = (
            it
            for it in table.unexplained("number")
            if re.search(r"\d[.,]\d{3}|\d[.,]\d\d?$", str(it.cells[-1]))
        )
        if len(pair := list(found)) != 2:
            advice = "name them with --columns latitude=HEADING --columns longitude=HEADING"
            return self._faults.add(table.where, f"{cause}; {advice}; addresses are not looked up")
        fixes = {
            f"if {pair[0].name} and {pair[1].name} are {' and '.join(axes)}": options_for(
                pair, axes
            )
            for axes in (GLOBE[::-1], PLANE)
        }
        _mark_as_doubted(pair)
        return self._faults.doubt(table.where, cause, fixes)

    def _of_orders(self, table: Draft) -> None:
        ends = [] if table.first("window") else _lacking(table, "ready", "due")
        for column in table.unexplained("time") if ends else ():
            self._could_be(table, column, "holds times", *ends, *_lacking(table, "service"))
        for pair in pairwise(table.unexplained("number")) if ends[1:] else ():
            if _could_be_window(table, *pair):
                fixes = {"if so": ends, "if not": [DETAIL] * 2}
                self._doubt(table, pair, f"and {pair[1].name} could be a window", fixes)
        for column in table.unexplained("window"):
            remark = ", but sounds like time off" if TIME_OFF.search(column.heading) else ""
            self._could_be(table, column, f"holds windows{remark}", _another(table, "window"))
        self._of_days_and_figures(table, _ORDER_HINTS, [*ends, *_lacking(table, "service")])

    def _of_fleet(self, table: Draft) -> None:
        ends = [] if table.first("shift") else _lacking(table, "shift start", "shift end")
        for column in table.unexplained("time"):
            is_off = TIME_OFF.search(column.heading)
            if fields := _lacking(table, "break from", "break to") if is_off else ends:
                self._could_be(table, column, "holds times", *fields)
        for column in table.unexplained("window"):
            fields = [*_lacking(table, "shift"), _another(table, "break window")]
            self._could_be(table, column, "holds windows", *fields)
        fields = [*_lacking(table, *_FLEET_HINTS.values()), "capacity"]
        self._of_days_and_figures(table, _FLEET_HINTS, fields)

    def _of_days_and_figures(self, table: Draft, hints: dict[str, str], lacking: list[str]) -> None:
        for column in () if table.first("date") else table.unexplained("date", "weekday"):
            days = Clock(column.cells, date_order(column.cells)).days
            if TIME_OFF.search(column.heading):
                self._could_be(table, column, "has days off; list the working days under date")
            elif column.cells[1:] and (not days or (max(days) - min(days)).days <= _MONTH):
                self._could_be(table, column, "holds several days", "date")
            elif not column.cells[1:] and column.topic == "orders" and column.kind == "date":
                # With this in its schema, a later file with two dates is not taken for one day.
                column.field = "date" if not table.first("date") else DETAIL
        for column in (it for it in table.unexplained("number") if not it.is_spare_limit):
            words = " ".join(words_in(re.sub(r"[][()]", " ", column.heading))).lower()
            field = next((it for hint, it in hints.items() if re.search(hint, words)), None)
            if field in lacking:
                own = f"{field} {own_name(column) or 'other'}" if table.first(field) else field
                self._could_be(table, column, "sounds like a rule", own)

    def _of_loads(self, orders: Draft, fleet: Draft | None, is_limited: bool) -> None:
        loads = orders.series("demand", "pickup")
        limits = [it for it in fleet.series("capacity") if it.cells] if fleet else []
        spare = next((it for it in fleet.columns if it.is_spare_limit), None) if fleet else None
        if spare and fleet:
            self._of_spare_limit(orders, fleet, spare)
        elif not loads and (is_limited or limits):
            self._one_is(orders, "there is a capacity, but no column of demands", "demand", None)
        free = [it for it in loads if all(it.label != limit.label for limit in limits)]
        if fleet and free and not is_limited:
            lack = f"no column limits {free[0].name}"
            self._one_is(fleet, lack, "capacity", free[0] if limits else None)
            if fleet.first("capacity"):
                note(lack, fleet.label)
        if loads and not is_limited and not limits:
            advice = "give it as --capacity, or in a table of vehicles"
            for number in (at for at, row in orders.titles if any(map(_is_capacity, row))):
                self._faults.add(f"{orders.label}, row {number}", f"names a capacity; {advice}")
            for column in (it for it in orders.unexplained("number") if _is_capacity(it.heading)):
                self._could_be(orders, column, f"is not read here; {advice}")

    def _of_spare_limit(self, orders: Draft, fleet: Draft, spare: Guess) -> None:
        """A payload may limit the sum of amounts that have their own names, such as `Frozen kg`."""
        named = [
            it for it in orders.series("demand") if not it.word and not it.is_said and own_name(it)
        ]
        parts = [*named, *(it for it in orders.unexplained("number") if own_unit(it))]
        if not parts[1:] or not re.search("load|capacity|weight", spare.word):
            return self._one_is(
                orders, f"no column gives the demands for {spare.name}", "demand", spare
            )
        own = [
            (it, each)
            for it in named
            for each in (it, *fleet.series("capacity"))
            if each.label == it.label
        ]
        kept = [each.option(f"{each.field} {own_name(it)}") for it, each in own]
        summed = options_for([*parts, spare], [*["demand sum"] * len(parts), "capacity sum"])
        fixes = {"if so": " ".join([summed, *kept]), "if not": spare.option(DETAIL)}
        _mark_as_doubted(parts)
        cause = f"{spare.name} may limit the sum of {listed(it.name for it in parts)}"
        return self._faults.doubt(fleet.where, cause, fixes)

    def _of_labels(self, orders: Draft, fleet: Draft) -> None:
        """Labels that orders and vehicles share may say who can serve whom."""
        names = {label for column in fleet.series("name") for label in column.labels}
        wanted = {label for column in orders.series("skills") for label in column.labels}
        for column in (it for it in fleet.unexplained("flag") if it.heading.casefold() in wanted):
            column.field, column.label = "skills", column.heading
        theirs = fleet.unexplained("text", "flag") + fleet.series("skills")
        for own in orders.unexplained("text", "flag") + orders.series("skills"):
            for other in (it for it in theirs if _share_labels(own, it)):
                if both := [it for it in (own, other) if it.field == DETAIL]:
                    is_more = own.kind == "flag" or (both[1:] and orders.first("skills"))
                    skills = f"skills {simple(other.heading)}" if is_more else "skills"
                    fixes = {"for skills": [skills] * len(both), "if not": [DETAIL] * len(both)}
                    shared = f"shares its labels with {(own if both[0] is other else other).name}"
                    self._doubt(orders if own in both else fleet, both, shared, fixes)
            if own.field == DETAIL and own.labels <= names and not orders.first("vehicles"):
                fixes = {"if only those may come": ["vehicles"], "if they should": ["preferred"]}
                self._doubt(orders, [own], "names vehicles", fixes | {"if neither": [DETAIL]})

    def _one_is(self, table: Draft, lack: str, field: str, partner: Guess | None) -> None:
        """With a `partner` in the other table, the two would be a further dimension."""
        if not (columns := table.unexplained("number")):
            return
        label = f" {own_name(partner) or 'load'}" if partner else ""
        role = "capacity" if field == "demand" else partner and partner.field
        also = f" {partner.option(f'{role}{label}')}" if partner else ""
        fixes = {f"if that is {it.name}": it.option(field + label) + also for it in columns[:8]}
        if columns[1:] and field == "demand" and not partner:
            fixes["for their sum"] = options_for(columns, ["demand sum"] * len(columns))
        fixes["if not"] = options_for(columns, [DETAIL] * len(columns))
        self._faults.doubt(table.where, lack, fixes)
        _mark_as_doubted(columns)

    def _could_be(self, table: Draft, column: Guess, cause: str, *fields: str) -> None:
        fixes = {f"for {field}": [field] for field in fields} | {"if it sets no rule": [DETAIL]}
        self._doubt(table, [column], cause, fixes)

    def _doubt(
        self, table: Draft, columns: Sequence[Guess], cause: str, meanings: dict[str, list[str]]
    ) -> None:
        if not all(column.is_said for column in columns):
            fixes = {reading: options_for(columns, own) for reading, own in meanings.items()}
            self._faults.doubt(table.where, f"{columns[0].name} {cause}", fixes)
        _mark_as_doubted(columns)


def _mark_as_doubted(columns: Sequence[Guess]) -> None:
    """The user will have to say what they are, so they are no longer unexplained."""
    for column in columns:
        column.rank = SAID


def _lacking(table: Draft, *fields: str) -> list[str]:
    return [field for field in fields if not table.first(field)]


def _another(table: Draft, field: str) -> str:
    return f"{field} {len(own) + 1}" if (own := table.series(field)) else field


def _could_be_window(table: Draft, opens: Guess, closes: Guess) -> bool:
    """Whether two columns of numbers could be times of day, of which the first is the earlier."""
    both = (
        [table.word(row, it).replace(",", ".") for it in (opens, closes)] for _, row in table.rows
    )
    spans = [
        [*map(float, ends)]
        for ends in both
        if re.fullmatch(r"\d+(\.\d+)? \d+(\.\d+)?", " ".join(ends))
    ]
    is_timed = spellings_of([*opens.cells, *closes.cells])[0] in ("hhmm", "h.mm", "whole hours")
    return is_timed and bool(spans) and all(5 <= first < last for first, last in spans)


def _is_capacity(cell: object) -> bool:
    return isinstance(cell, str) and bool(_CAPACITY.match(cell))


def _share_labels(one: Guess, other: Guess) -> bool:
    """Columns of yes and no do so if one's heading is in the other's, as `lift` in `needs lift`."""
    if "flag" not in (one.kind, other.kind):
        return not one.labels.isdisjoint(other.labels)
    first, second = sorted((simple(one.heading), simple(other.heading)), key=len)
    return one.kind == other.kind and first in second
