"""How a plan's files name each order, so that it is known again when the orders have changed.

In JSON these keys are part of each place. A table has them as JSON, in its column `order key`.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, real, shown
from routewright.model.identity import Amounts, Order, amounts_of
from routewright.model.values import ALWAYS, amounts

KEY = "order key"


def identity_keys(order: Order) -> dict[str, Any]:
    """The recipient is left out where it is the name."""
    keys: dict[str, Any] = {} if order.id is None else {"id": order.id}
    return keys | ({} if order.recipient == order.name else {"recipient": order.recipient})


def keys_of(order: Order) -> dict[str, Any]:
    """All that there is to say of the order."""
    x, y = order.point or (None, None)
    windows = [[opens, None if closes == math.inf else closes] for opens, closes in order.windows]
    others: dict[str, Any] = {"x": x, "y": y, "deliver": order.demand, "collect": order.pickup}
    others |= {"windows": () if order.windows == (ALWAYS,) else windows}
    others |= {"deliver_to": order.deliver_to}
    said = {key: value for key, value in others.items() if value not in (None, ())}
    return {"name": order.name} | identity_keys(order) | said


def order_in(keys: Mapping[str, Any]) -> Order:
    """The inverse of `keys_of`. It also takes a place of a plan's JSON."""
    name, x, y = str(keys["name"]), keys.get("x"), keys.get("y")
    key, recipient, to = keys.get("id"), keys.get("recipient", name), keys.get("deliver_to")
    windows = keys.get("windows", [ALWAYS])
    return Order(
        name,
        None if key is None else str(key),
        None if recipient is None else str(recipient),
        None if x is None else (real("x", x, -LARGEST_NUMBER), real("y", y, -LARGEST_NUMBER)),
        # What a drop-off gets is not from the depot.
        () if "picked_up_at" in keys else amounts_in(keys.get("deliver", 0)),
        amounts_in(keys.get("collect", 0)),
        tuple((float(opens), math.inf if end is None else float(end)) for opens, end in windows),
        None if to is None else str(to),
    )


def amounts_in(given: object) -> Amounts:
    return amounts_of(amounts("an amount", given))


def as_text(keys: Mapping[str, Any]) -> str:
    """In ASCII, so that no spreadsheet or encoding changes it."""
    return json.dumps(keys, separators=(",", ":"))


def keys_in(cell: object) -> dict[str, Any]:
    try:
        keys = json.loads(str(cell))
    except (ValueError, RecursionError):
        keys = None
    if not isinstance(keys, dict):
        raise InputError(f"{KEY}: {shown(cell)} is not as it was written; empty the cell")
    return keys
