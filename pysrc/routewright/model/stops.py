"""How the Rust core numbers an instance's stops."""

from collections.abc import Container, Iterable, Sequence

from routewright.model.instance import Instance
from routewright.model.pairs import checked_unloadings, pickups_of


class Stops:
    """The core's numbers for the stops of an instance.

    The customers come first. Then each pickup that is bound for a depot has an unloading there, as
    its drop-off. Last are the depots as places to reload, starting with those where vehicles may.

    Attributes:
        rows: The row of each stop's place.
        indices: The stop of each customer and depot, by row.
        dropoffs: The drop-off or unloading of each pickup, and `pickups` the other way round.
        usual: How many of the stops the core needs, unless the day is under way.
    """

    def __init__(self, instance: Instance) -> None:
        customers = instance.customers
        bound = checked_unloadings(instance.places, instance.vehicles)
        names = {name for vehicle in instance.vehicles for name in vehicle.reload_depots}
        used = [row for row, depot in instance.depots.items() if depot.name in names]
        depots = [*used, *sorted(instance.depots.keys() - set(used))]
        self.rows = [*customers, *bound.values(), *depots]
        self.unloadings = range(len(customers), len(customers) + len(bound))
        self.indices = {row: index for index, row in enumerate(self.rows)}
        self.dropoffs = {self.indices[one]: self.indices[to] for one, to in instance.pairs.items()}
        self.dropoffs |= zip((self.indices[row] for row in bound), self.unloadings, strict=True)
        self.pickups = pickups_of(self.dropoffs)
        self.usual = len(self.rows) if bound else len(customers) + len(used)

    @staticmethod
    def of(instance: Instance) -> "Stops":
        """Return the stops of an instance, which are numbered once and kept with it."""
        if "_stops" not in vars(instance):
            vars(instance)["_stops"] = Stops(instance)
        found: Stops = vars(instance)["_stops"]
        return found

    def may_hold(self, row: int) -> bool:
        """Tell whether a route may call at this row, before the day is under way."""
        return self.indices.get(row, self.usual) < self.usual

    def order_of(self, stop: int) -> tuple[int, ...]:
        """Return the stop, or both stops of its pair."""
        first = self.pickups.get(stop, stop)
        return (first, self.dropoffs[first]) if first in self.dropoffs else (first,)

    def calls_of(
        self, rows: Iterable[int], end: int | None = None, reloads: Container[int] = ()
    ) -> list[list[int]]:
        """Return the stops for each row of a route.

        At a depot, those are the unloadings of all goods on board that are bound for it. It is a
        reload if there are none, or if its position is in `reloads`. A last call is added for goods
        that are bound for the `end` of the route.
        """
        calls, bound = [], dict[int | None, list[int]]()
        for position, row in enumerate(rows):
            if row in bound and position not in reloads:
                calls.append(bound.pop(row))
                continue
            calls.append([stop := self.indices[row]])
            if (dropoff := self.dropoffs.get(stop, -1)) in self.unloadings:
                bound.setdefault(self.rows[dropoff], []).append(dropoff)
        return [*calls, bound[end]] if end in bound else calls

    def spans(self, route: Sequence[int]) -> list[tuple[int, int]]:
        """Return the first and last position of each call. Unloadings at one depot are one."""
        spans: list[tuple[int, int]] = []
        for at, stop in enumerate(route):
            before = route[at - 1] if at and stop in self.unloadings else -1
            if before in self.unloadings and self.rows[before] == self.rows[stop]:
                spans[-1] = spans[-1][0], at
            else:
                spans.append((at, at))
        return spans

    def unloaded_early(self, route: list[int]) -> list[int]:
        """Move each unloading to the first call at its depot. The search may put it at any."""
        if not self.unloadings:
            return route
        firsts = [route[first] for first, _ in self.spans(route)]
        reloads = {at for at, stop in enumerate(firsts) if stop not in self.unloadings}
        calls = enumerate(self.calls_of((self.rows[stop] for stop in firsts), None, reloads))
        kept = (call for at, call in calls if at in reloads or call[0] in self.unloadings)
        early = [stop for call in kept for stop in call]
        return early if len(early) == len(route) else route
