"""Which columns of demand, pickup and capacity measure the same thing. Those get one label."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from routewright.formats.tables import cells
from routewright.formats.tables.fields import DELIVERY, DETAIL
from routewright.formats.tables.headings import SAID, simple, unit_in, words_in
from routewright.formats.tables.infer.columns import doubt_between
from routewright.formats.tables.infer.guess import Guess, GuessedTable, options_for
from routewright.formats.tables.units import Unit, known_unit
from routewright.model import values
from routewright.phrases import counted, listed

_PHYSICAL = ("mass", "volume")
_NATURES = {"weight": "mass", "mass": "mass", "vol": "volume", "cube": "volume"}
_NATURES |= {it: it for it in ("pallets", "parcels", "packages", "boxes", "cartons", "crates")}
_NATURES |= {"cases": "cases", "seats": "seats", "passengers": "seats"}
_LIMIT = {"max", "maximum", "capacity", "cap", "limit", "payload"}
_FILLERS = _LIMIT | {"demand", "load", "qty", "quantity", "weight", "amount", "in"}


@dataclass(eq=False)
class _Amount:
    """The columns of one field that measure one thing, and those that were matched with them.

    Attributes:
        nature: "mass", "volume", a thing that is counted, or "" if nothing says.
    """

    first: Guess
    nature: str
    unit: Unit | None
    columns: list[Guess] = field(default_factory=list)

    @property
    def name(self) -> str:
        return "" if self.first.label.isdigit() else self.first.label

    @property
    def is_limited(self) -> bool:
        return any(column.field == "capacity" for column in self.columns)

    def may_be(self, other: "_Amount") -> bool:
        """Says whether it may measure this. A bare `volume` or `weight` may also be a count."""
        kinds = {amount.unit.kind for amount in (self, other) if amount.unit}
        if ("units" in kinds and kinds & set(_PHYSICAL)) or (self.name and other.name):
            return False
        physical = [amount for amount in (self, other) if amount.nature in _PHYSICAL]
        is_loose = len(physical) == 1 and physical[0].unit is None and bool(kinds)
        return len({self.nature, other.nature} - {""}) < 2 or is_loose


def settle_amounts(orders: GuessedTable | None, fleet: GuessedTable | None, capacity: Any) -> None:
    """Matches loads with capacities, the option's too, and sets aside those left over."""
    given = 0 if capacity is None else len(list(capacity)) if values.is_many(capacity) else 1
    if orders:
        _find_own_names(orders, fleet, given)
        _find_column_of_units(orders)
    found = _amounts(orders, "demand")
    found += _meet(found, _amounts(orders, "pickup"), orders)
    limits = _amounts(fleet, "capacity")
    spare = _meet(found, limits, fleet)
    if fleet and found and spare and len(spare) == len(limits) and not given:
        those = listed(_described(each) for each in found)
        cause = f"{_described(spare[0])}, cannot be converted to the orders' {those}"
        fleet.faults.add(fleet.where, f"{cause}; give them one kind of unit, or make it a detail")
    # What is only likely to be an amount counts where something limits it.
    sure = [it for it in found if it.first.is_sure or it.is_limited or given == len(found)]
    dimensions = sure or found or limits
    for amount in (*found, *spare):
        for column in () if amount in dimensions else amount.columns:
            column.is_spare_limit = column.field == "capacity" and bool(column.cells)
            column.set_aside()
    if orders and 0 < given < len(dimensions):
        cause = f"the capacity has {counted(given, 'number')} for {_names(dimensions)}"
        advice = "give one for each, in this order, or choose the demand with --columns"
        orders.faults.add(orders.label, f"{cause}; {advice}")
    names = [it.name or {"mass": "weight"}.get(it.nature, it.nature) for it in dimensions]
    tables = {column: table for table in (orders, fleet) if table for column in table.columns}
    for number, (amount, name) in enumerate(zip(dimensions, names, strict=True), 1):
        label = name if name and names.count(name) == 1 else f"{name} {number}".strip()
        for column in amount.columns:
            column.label = label if dimensions[1:] or (amount.name and amount.first.is_said) else ""
        _check_units(amount, tables)
        _name_unit(amount)
    # A schema lists the dimensions in their order.
    ranks = {it: at for at, amount in enumerate(dimensions) for it in amount.columns}
    for table in filter(None, (orders, fleet)):
        ordered = iter(sorted((it for it in table.columns if it in ranks), key=ranks.__getitem__))
        table.columns = [next(ordered) if it in ranks else it for it in table.columns]


def _find_own_names(orders: GuessedTable, fleet: GuessedTable | None, given: int) -> None:
    """Takes a heading such as `Chilled kg` as an amount if a vehicle's has the same name, or if
    there is a capacity and nothing else that it could be for."""
    for column in orders.series("demand"):
        is_alone = all(it.word in DELIVERY.split() for it in orders.series("demand"))
        if column.word in DELIVERY.split() and not column.is_said:
            column.rank = 0
            if not (is_alone and orders.first("pickup")):
                column.set_aside()
    limits = {own_name(it): it for it in fleet.unexplained("number")} if fleet else {}
    for column in orders.unexplained("number"):
        if (name := own_name(column)) and (limit := limits.pop(name, None)):
            is_limit = not _LIMIT.isdisjoint(word.lower() for word in words_in(limit.heading))
            if is_limit or own_unit(column) or own_unit(limit):
                for each, role in ((column, "demand"), (limit, "capacity")):
                    each.field, each.label, each.unit, each.rank = role, name, own_unit(each), 0
    measured = [column for column in orders.unexplained("number") if own_unit(column)]
    wanted = given or (len(fleet.series("capacity")) == 1 if fleet else 0)
    if len(measured) == wanted and not orders.series("demand", "pickup"):
        for column in measured:
            column.field, column.label, column.unit = "demand", own_name(column), own_unit(column)


def _find_column_of_units(orders: GuessedTable) -> None:
    """Finds a column that gives the unit of each amount beside it."""
    bare = [column for column in orders.series("demand") if not column.unit]
    beside = {orders.indices[column.heading] + 1 for column in bare}
    for column in orders.unexplained("text") if bare else ():
        units = {known_unit(word, "amount") for word in column.labels}
        if None in units or orders.indices[column.heading] not in beside:
            continue
        if len(units) > 1:
            cause = f"{column.name} has several units; write each in its cell, as in 400 kg"
            orders.doubt(cause, {"if they count alike": column.option(DETAIL)})
        elif not bare[1:]:
            bare[0].unit = next(iter(column.labels))


def own_unit(column: Guess) -> str:
    unit = unit_in(column.heading, "amount")
    return unit if known_unit(unit, "amount") else ""


def own_name(column: Guess) -> str:
    """Returns what a heading says besides a unit and a role: "chilled" for `Max chilled kg`."""
    words = [word for word in map(simple, words_in(column.heading)) if word not in _FILLERS]
    return " ".join(it for it in words if it and not known_unit(it, "amount"))


def _amounts(table: GuessedTable | None, role: str) -> list[_Amount]:
    columns = sorted(table.series(role), key=lambda it: it.rank) if table else []
    found: dict[tuple[str, str], _Amount] = {}
    for column in columns:
        unit = column.measure.unit or next(iter(_units_in_cells(column)), None)
        by_name = next((nature for word, nature in _NATURES.items() if word in column.word), "")
        own = _Amount(column, unit.kind if unit and unit.kind != "units" else by_name, unit)
        amount = found.setdefault(("" if own.name else own.nature, column.label), own)
        is_other_end = all(it.end not in ("", column.end) for it in amount.columns)
        if amount is own or own.name or is_other_end:
            amount.columns.append(column)
        else:
            if table and column.cells and (column.is_sure or not columns[0].is_sure):
                doubt_between(table, amount.first, column)
            column.set_aside()
            # A vehicle's greatest weight beside its payload is that of the whole vehicle.
            column.rank = SAID if role == "capacity" else column.rank

    def place(amount: _Amount) -> tuple[str, int]:
        number = amount.first.label if not amount.name else ""
        return number, table.indices[amount.first.heading] if table else 0

    return sorted(found.values(), key=place)


def _units_in_cells(column: Guess) -> list[Unit | None]:
    """Returns each unit in the cells once, and last None if any cell has a bare figure."""
    texts = dict.fromkeys(cells.figure_and_unit(it)[1] for it in column.cells if it not in (0, "0"))
    named = (known_unit(text, "amount") for text in texts if text)
    return [*filter(None, named), *([None] if "" in texts else [])]


def _meet(
    dimensions: Sequence[_Amount], amounts: Sequence[_Amount], table: GuessedTable | None
) -> list[_Amount]:
    """Gives each amount to the dimension of its name or its nature, and the rest in their order.

    Returns the amounts that found none.
    """
    free, left = list(dimensions), list(amounts)

    def join(amount: _Amount, dimension: _Amount) -> None:
        dimension.columns += amount.columns
        free.remove(dimension)
        left.remove(amount)

    for amount in amounts:
        if same := next((it for it in free if amount.name and it.name == amount.name), None):
            join(amount, same)
    for amount in list(left):
        nature = amount.nature or ("mass" if "payload" in amount.first.word else None)
        if same := next((it for it in free if it.nature == nature and it.may_be(amount)), None):
            join(amount, same)
    loose = [amount for amount in left if any(map(amount.may_be, free))]
    # What is only likely is a last resort.
    sure = [amount for amount in loose if amount.first.is_sure]
    loose = sure if sure or len(left) < len(amounts) else loose
    wanted = [each for each in free if any(map(each.may_be, loose))]
    wanted = [each for each in wanted if each.first.is_sure] or wanted
    if len(loose) != len(wanted):
        # Headings that say nothing of their nature belong together.
        loose = [amount for amount in loose if not amount.nature] or loose
    if table and (len(loose) != len(wanted) or not all(map(_Amount.may_be, loose, wanted))):
        cause = f"it is unclear how {_names(loose)} and the orders' {_names(wanted)} go together"
        one, fixes = loose[0].first, {}
        for other in (each.first for each in wanted):
            options = options_for([one, other], [f"{one.field} load", f"{other.field} load"])
            fixes[f"if {one.name} goes with {other.name}"] = options
        table.doubt(cause, fixes | {"if with none": one.option(DETAIL)})
    for amount, dimension in zip(loose, wanted, strict=False):
        if amount.may_be(dimension):
            join(amount, dimension)
    return left


def _check_units(amount: _Amount, tables: dict[Guess, GuessedTable]) -> None:
    """Raises a doubt where a unit has two sizes, or a bare figure stands among other units."""
    units = {it: [it.measure.unit, *_units_in_cells(it)] for it in amount.columns}
    named = {unit.symbol for own in units.values() for unit in own if unit}
    for column, own in units.items():
        symbols, is_bare = {it.symbol for it in own if it}, None in own[1:] and not column.unit
        if "tons" in symbols and named & {"lb", "oz"}:
            cause, choices = "tons beside pounds may be short tons", ("t", "short tons")
        elif "gal" in symbols and len(named) > 1:
            cause, choices = "a gallon has two sizes", ("US gal", "UK gal")
        elif is_bare and (symbols & {"t", "tons"} or _is_far_too_small(column, amount)):
            cause, choices = "figures lack a unit", ("m³", "l") if "l" in named else ("t", "kg")
        else:
            continue
        tables[column].doubt(f"{column.name}: {cause}", column.unit_options(*choices))


def _name_unit(amount: _Amount) -> None:
    """Copies a unit from the cells to the first column, which gives the dimension its unit."""
    if amount.first.measure.unit:
        return
    if amount.unit or amount.nature not in ("", *_PHYSICAL):
        amount.first.unit = amount.unit.symbol if amount.unit else amount.nature
    for column in () if any(it.measure.unit for it in amount.columns) else amount.columns:
        column.unit = next((unit.symbol for unit in _units_in_cells(column) if unit), "")


def _is_far_too_small(limit: Guess, amount: _Amount) -> bool:
    """Says whether no vehicle carries a usual order, as if its kg or litres were tonnes or m³."""
    if limit.field != "capacity" or not amount.unit or amount.unit.symbol not in ("kg", "l"):
        return False
    limits, orders = limit.numbers, amount.first.numbers
    return bool(limits and orders) and 0 < max(limits) < min(median(orders), 100)


def _names(amounts: Sequence[_Amount]) -> str:
    return listed(amount.first.name for amount in amounts)


def _described(amount: _Amount) -> str:
    return f"{amount.first.name}, in {amount.unit.symbol if amount.unit else amount.nature}"
