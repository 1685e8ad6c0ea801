"""What each row of orders delivers or picks up, and which rows are pairs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any

from routewright.errors import InputError, one_of
from routewright.formats.tables.parse.depots import DEPOT_WORDS
from routewright.formats.tables.parse.records import Record

PICKUP = re.compile(r"p|pu|pick\W?ups?|collect(ions?)?|backhauls?|returns?", re.I)


@dataclass
class Goods:
    """The fields of a Customer that bear on its goods. An amount is empty if it is all 0."""

    demand: list[float]
    pickup: list[float]
    max_ride: float | None
    is_pickup: bool
    deliver_to: str | None = None

    def fields(self) -> dict[str, Any]:
        own = {key: value for key, value in vars(self).items() if key != "is_pickup"}
        return {key: value for key, value in own.items() if value not in (None, [])}


def goods_of(
    records: Sequence[Record], names: Sequence[str], loads: Iterable[str], depots: Set[int]
) -> list[Goods]:
    """Reads each row's goods, given the dimensions' labels and the depots' row numbers."""
    goods = [_own_goods(record, loads) for record in records]
    if not any(it.is_pickup for it in goods) and not any("deliver to" in r.values for r in records):
        return goods
    rows = {key: at for at, record in enumerate(records) if (key := record.values.get("id"))}
    rows |= {name: index for index, name in enumerate(names)}
    groups = defaultdict(list)
    for index, record in enumerate(records):
        groups[record.values.get("pair")].append(index)
    for index, record in enumerate(records):
        try:
            end = _named_dropoff(record, index, rows, goods[index].is_pickup)
            if end is None and goods[index].is_pickup and (label := record.values.get("pair")):
                end = _other_in(groups[label], index, goods)
                for each in () if end is None else (record, records[end]):
                    each.take("pair")
            if end is not None and not record.is_faulty and not records[end].is_faulty:
                dropoff = None if records[end].number in depots else goods[end]
                _pair(goods[index], dropoff, names[end])
        except InputError as error:
            record.fault(error, names[index])
    return goods


def _own_goods(record: Record, loads: Iterable[str]) -> Goods:
    stated = (record.take_all(field) for field in ("demand", "pickup"))
    demand, pickup = (
        [it.get(label, 0.0) for label in loads] if any(it.values()) else [] for it in stated
    )
    is_typed = False
    for label, word in record.take_all("type").items():
        is_typed |= (is_pickup := bool(PICKUP.fullmatch(word)))
        if not is_pickup and word.lower() not in ("delivery", *DEPOT_WORDS):
            record.values[f"type {label}".strip()] = word
    if is_typed and demand and pickup and demand != pickup:
        record.fault("is a pickup, but has one amount as its demand and another as its pickup")
    if is_typed:
        demand, pickup = [], pickup or demand
    return Goods(demand, pickup, record.take("max ride"), is_typed or bool(pickup))


def _named_dropoff(record: Record, index: int, rows: dict[str, int], is_pickup: bool) -> int | None:
    """Returns the drop-off that a row names. A plain delivery may just name itself there."""
    name = record.values.get("deliver to")
    if name is None or rows.get(name) == index or (name not in rows and not is_pickup):
        return None
    return rows[one_of("stop to deliver to", record.take("deliver to"), rows)]


def _other_in(group: list[int], pickup: int, goods: list[Goods]) -> int | None:
    """Finds a pickup's partner in its group. One that is alone goes to the depot."""
    others = [index for index in group[:3] if index != pickup]
    if len(group) > 2 or any(goods[index].is_pickup for index in others):
        raise InputError("a pair is one pickup and one delivery; give each pair its own label")
    return others[0] if others else None


def _pair(pickup: Goods, dropoff: Goods | None, name: str) -> None:
    """Joins a pickup with its `dropoff`, or else with the depot `name`. The amount and the longest
    ride may stand on either row or on both, and the drop-off's amount may be negative."""
    if not pickup.pickup:
        pickup.pickup, pickup.demand = pickup.demand, []
    pickup.deliver_to = name
    if dropoff is None:
        return
    left = [abs(amount) for amount in dropoff.demand]
    if pickup.pickup and left and pickup.pickup != left:
        raise InputError(f"picks up another amount than {name} gets")
    if len(rides := {pickup.max_ride, dropoff.max_ride} - {None}) > 1:
        raise InputError(f"has another longest ride than {name}")
    pickup.pickup, pickup.max_ride = left or pickup.pickup, next(iter(rides), None)
    dropoff.demand, dropoff.max_ride = [], None
