"""A load without a limit, or a limit without a load, while an unexplained column could be that."""

import re

from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.infer.amounts import own_name, own_unit
from routewright.formats.tables.infer.guess import Guess, GuessedTable, options_for
from routewright.notes import note
from routewright.phrases import listed

_CAPACITY = re.compile(r"\W*((vehicle|van|truck) )?(capacity|payload)", re.I)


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
            _ask_which(
                orders, f"{column.name} may be money, and the demand another column", "demand"
            )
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
        label, role = (
            own_name(partner) or "load",
            "capacity" if field == "demand" else partner.field,
        )
        meaning, also = f"{field} {label}", " " + partner.option(f"{role} {label}")
    fixes = {f"if that is {it.name}": it.option(meaning) + also for it in columns[:8]}
    if columns[1:] and meaning == "demand":
        fixes["for their sum"] = options_for(columns, ["demand sum"] * len(columns))
    table.doubt(lack, fixes | {"if not": options_for(columns, [DETAIL] * len(columns))}, columns)
