"""What each row of orders delivers or picks up, and which rows are pairs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from routewright.errors import InputError, at, one_of
from routewright.formats.tables.dimensions import Dimension
from routewright.formats.tables.figures import Figures
from routewright.formats.tables.table import Record

_PICKUP = re.compile(r"p|pu|pick\W?ups?|collect(ions?)?|backhauls?|returns?", re.I)


def paired(
    records: Sequence[Record], names: Sequence[str], goods: list[dict[str, Any]], depots: set[int]
) -> list[dict[str, Any]]:
    """Each row's `goods`, as a Customer's `demand`, `pickup`, `deliver_to` and `max_ride`."""
    is_pickup = [
        _is_typed_pickup(r) or any(g["pickup"]) for r, g in zip(records, goods, strict=True)
    ]
    rows = {key: index for index, record in enumerate(records) if (key := record.text("id"))}
    rows |= {name: index for index, name in enumerate(names)}
    groups = defaultdict(list)
    for index, record in enumerate(records):
        groups[record.text("pair")].append(index)
    for index, record in enumerate(records):
        with at(record.where(names[index])):
            end = _named_dropoff(record, index, rows, is_pickup[index])
            if end is None and is_pickup[index] and record.text("pair"):
                end = _other_in(groups[record.text("pair")], index, is_pickup)
            if end is not None:
                _pair(goods[index], None if end in depots else goods[end], names[end])
    return [
        {key: value for key, value in each.items() if type(value) is not list or any(value)}
        for each in goods
    ]


def goods_of(figures: Figures, record: Record, dimensions: Sequence[Dimension]) -> dict[str, Any]:
    """What the row itself says."""
    demand, pickup = (
        [
            figures.of(record, dimension.columns.get(role), f"load {index}") or 0.0
            for index, dimension in enumerate(dimensions)
        ]
        for role in ("demand", "pickup")
    )
    longest = figures.value(record, "maxride")
    ride = {} if longest is None else {"max_ride": longest}
    if not _is_typed_pickup(record):
        return {"demand": demand, "pickup": pickup, **ride}
    if any(demand) and any(pickup) and demand != pickup:
        raise InputError("is a pickup, but has one amount as its demand and another as its pickup")
    return {"demand": [], "pickup": pickup if any(pickup) else demand, **ride}


def _is_typed_pickup(record: Record) -> bool:
    return bool(_PICKUP.fullmatch(record.text("type") or ""))


def _named_dropoff(record: Record, index: int, rows: dict[str, int], is_pickup: bool) -> int | None:
    """Under such a heading, a plain delivery may have its own name or address."""
    name = record.text("deliverto")
    if name is None or rows.get(name) == index or (name not in rows and not is_pickup):
        return None
    return rows[one_of("stop to deliver to", name, rows)]


def _other_in(group: list[int], pickup: int, is_pickup: list[bool]) -> int | None:
    """A pickup that is alone in its group goes to the depot."""
    others = [index for index in group[:3] if index != pickup]
    if len(group) > 2 or any(is_pickup[index] for index in others):
        raise InputError(
            "a pair is one pickup and one delivery; give each other pair its own label"
        )
    return others[0] if others else None


def _pair(pickup: dict[str, Any], dropoff: dict[str, Any] | None, name: str) -> None:
    """The amount and the longest ride may stand on either row or on both, and the drop-off's amount
    may be negative. Without a `dropoff`, `name` is a depot."""
    if not any(pickup["pickup"]):
        pickup |= {"pickup": pickup["demand"], "demand": []}
    pickup["deliver_to"] = name
    if dropoff is None:
        return
    left = [abs(amount) for amount in dropoff["demand"]]
    if any(pickup["pickup"]) and any(left) and pickup["pickup"] != left:
        raise InputError(f"picks up another amount than {name} gets")
    if "max_ride" in dropoff and pickup.setdefault("max_ride", dropoff["max_ride"]) != dropoff.pop(
        "max_ride"
    ):
        raise InputError(f"has another longest ride than {name}")
    pickup["pickup"] = left if any(left) else pickup["pickup"]
    dropoff["demand"] = []
