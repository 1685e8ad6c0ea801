"""What a plan remembers of each order, so that it knows the order again in a later table."""

from typing import NamedTuple

from routewright.model.instance import Instance
from routewright.model.values import Window, as_tuple

Amounts = tuple[float, ...]


class Order(NamedTuple):
    """An order as it was when a plan was made.

    Attributes:
        name: What that plan calls it. It may be made up, as `Bakery (2)` is.
        recipient: Its customer: empty if the orders did not say, and None if the plan does not.
        point: Its coordinates.
        deliver_to: The name of the stop or depot that its pickup goes to.
    """

    name: str
    id: str | None = None
    recipient: str | None = None
    point: tuple[float, float] | None = None
    demand: Amounts = ()
    pickup: Amounts = ()
    windows: tuple[Window, ...] = ()
    deliver_to: str | None = None


def amounts_of(load: object) -> Amounts:
    """Returns one amount for each dimension, or an empty tuple if all are 0."""
    return amounts if any(amounts := as_tuple(load)) else ()


def orders_of(instance: Instance) -> dict[str, Order]:
    """Returns the instance's orders by name. They are made once, and kept with the instance.

    A copy of an order has its id too, so an id stands only for the first order that has it.
    """
    if "_orders" not in vars(instance):
        holders = {each.id: each for each in reversed(instance.customers.values())}
        vars(instance)["_orders"] = {
            each.name: Order(
                each.name,
                each.id if holders[each.id] is each else None,
                each.name if each.recipient is None else each.recipient,
                None if each.x is None or each.y is None else (each.x, each.y),
                amounts_of(each.demand),
                amounts_of(each.pickup),
                each.windows,
                each.deliver_to,
            )
            for each in instance.customers.values()
        }
    orders: dict[str, Order] = vars(instance)["_orders"]
    return orders
