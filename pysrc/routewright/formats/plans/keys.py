"""How a plan's files name each order, so that it is known again when the orders have changed.

In JSON these keys are part of each place. A table has them as JSON, in its column `order key`.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.validation import Count, Load, Number, having, optional, valid
from routewright.model.identity import Amounts, Order, amounts_of
from routewright.model.past import Leftover
from routewright.model.values import ALWAYS, amounts

KEY = "order key"
Windows = list[tuple[Number, Number | None]]
ORDER_KEYS = optional(id=str | None, recipient=str | None, x=Number | None, y=Number | None)
ORDER_KEYS |= optional(
    deliver=Load, collect=Load, windows=Windows, deliver_to=str, picked_up_at=str
)
# For the keys of a route's state in JSON, the fields of `RouteLog` that they hold as they are.
STATE_KEYS = {"done": "done", "promised": "promised"}
STATE_KEYS |= {flag: f"is_{flag}" for flag in ("homeward", "broken", "reported")}
LEFTOVER = having(name=str, amounts=Load, is_collected=bool)
# The key of an order's row, or of a route's first row.
_IN_A_ROW = having(
    **ORDER_KEYS, **optional(name=str, loaded_on=Count, late_cost=Number, vehicle=str, date=str)
)


def identity_keys(order: Order) -> dict[str, Any]:
    """Returns the order's id if it has one, and its recipient if that is not its name."""
    keys: dict[str, Any] = {} if order.id is None else {"id": order.id}
    return keys | ({} if order.recipient == order.name else {"recipient": order.recipient})


def keys_of(order: Order) -> dict[str, Any]:
    """Returns all that identifies the order, for its row of a table."""
    x, y = order.point or (None, None)
    windows = [[opens, None if closes == math.inf else closes] for opens, closes in order.windows]
    others: dict[str, Any] = {"x": x, "y": y, "deliver": order.demand, "collect": order.pickup}
    others |= {"windows": () if order.windows == (ALWAYS,) else windows}
    others |= {"deliver_to": order.deliver_to}
    said = {key: value for key, value in others.items() if value not in (None, ())}
    return {"name": order.name} | identity_keys(order) | said


def order_in(keys: Mapping[str, Any]) -> Order:
    """Reads an order from the keys of `keys_of`, or from a place of a plan's JSON."""
    x, y, windows = keys.get("x"), keys.get("y"), keys.get("windows", [ALWAYS])
    return Order(
        keys["name"],
        keys.get("id"),
        keys.get("recipient", keys["name"]),
        None if x is None or y is None else (x, y),
        # What a drop-off gets is not from the depot.
        () if "picked_up_at" in keys else amounts_in(keys.get("deliver", 0)),
        amounts_in(keys.get("collect", 0)),
        tuple((opens, math.inf if closes is None else closes) for opens, closes in windows),
        keys.get("deliver_to"),
    )


def leftover_in(keys: Mapping[str, Any]) -> Leftover:
    return Leftover(keys["name"], amounts_in(keys["amounts"]), keys["is_collected"])


def amounts_in(given: object) -> Amounts:
    return amounts_of(amounts("an amount", given))


def as_text(keys: Mapping[str, Any]) -> str:
    """Writes the keys as JSON in ASCII, which no spreadsheet or encoding changes."""
    return json.dumps(keys, separators=(",", ":"))


def keys_in(cell: object, kind: Any = _IN_A_ROW) -> dict[str, Any]:
    try:
        return dict(valid(json.loads(str(cell)), kind))
    except (ValueError, RecursionError):
        raise InputError(f"{KEY}: {shown(cell)} is not as it was written; empty the cell") from None
