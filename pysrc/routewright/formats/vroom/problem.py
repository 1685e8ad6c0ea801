"""A problem: its jobs and shipments, with the vehicles and roads."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from routewright import limits
from routewright.errors import InputError, at, positive, whole
from routewright.formats import stored
from routewright.formats.vroom import vehicles
from routewright.formats.vroom.entries import Entry
from routewright.formats.vroom.roads import (
    Location,
    Matrices,
    location_of,
    on_roads,
    profile_of,
    read_matrices,
)
from routewright.model import Customer, Depot, Instance, Units
from routewright.model.matrices import matrices_of
from routewright.model.values import Source
from routewright.notes import note

_STEP = (
    "id description location location_index setup service setup_per_type service_per_type "
    "time_windows"
)


def recognises(text: str) -> bool:
    return text[:1000].lstrip().startswith("{")


def parse(text: str, path: Path, speed: float | None, roads: Any) -> Instance:
    """Reads a problem. Without matrices or `roads`, it has straight lines at `speed` in km/h."""
    given, unknown = stored.parsed(text, path), Counter[str]()
    with at(str(path)):
        if "vehicles" not in given:
            raise InputError("is JSON, but no VROOM problem: it has no vehicles")
        problem = Entry(given, "jobs shipments vehicles matrices matrix", unknown)
        limits.check_places(len(problem.list("jobs")) + 2 * len(problem.list("shipments")))
        whole("the number of vehicles", len(problem.list("vehicles")), 1, limits.VEHICLE_TYPES)
        matrices = read_matrices(problem) if roads is None else on_roads(problem, roads)
        instance = _instance(problem, matrices, speed, path.name.partition(".")[0])
        if roads is not None:
            units = Units(distance="m", time="s")
            instance = instance.replace(roads=roads, units=units, **matrices_of(instance))
    if unknown:
        keys = ", ".join(f"{key:.40}" for key in sorted(unknown)[:10])
        note(f"VROOM defines no such keys, so they are not used: {keys}", path)
    return instance


def _instance(problem: Entry, matrices: Matrices, speed: float | None, name: str) -> Instance:
    if matrices and speed is not None:
        raise InputError("has matrices, so a speed does not apply")
    if not matrices and speed is None:
        raise InputError("has no matrices; add them, or give a speed in km/h, or roads")
    pace = 1.0 if speed is None else positive("speed", speed) / 3600
    fleet = vehicles.FleetReader(matrices, pace)
    for index, given in enumerate(problem.list("vehicles")):
        with _entry(problem, f"vehicles[{index}]", given, vehicles.KEYS) as entry:
            fleet.add(entry)
    located: list[tuple[Location, Depot | Customer]] = [*fleet.depots.values()]
    located += _Tasks(fleet, matrices).of(problem)
    rows, points = zip(*(location for location, _ in located), strict=True)
    used = {vehicle.profile for vehicle in fleet.vehicles}
    roads = {key: profile_of(each, list(rows)) for key, each in matrices.items() if key in used}
    own = vars(profile_of(matrices[fleet.first_profile()], list(rows))) if matrices else {}
    places = [place for _, place in located]
    return Instance(
        places,
        fleet.vehicles,
        speed=pace,
        units=Units(time="s"),
        geographic=not matrices or all(p and abs(p[0]) <= 180 and abs(p[1]) <= 90 for p in points),
        name=name,
        profiles=roads,
        priorities="summed",
        **own,
    )


@contextmanager
def _entry(parent: Entry, where: str, given: Any, keys: str) -> Iterator[Entry]:
    has_id = isinstance(given, dict) and "id" in given
    with at(f"{where} (id {given['id']!s:.30})" if has_id else where):
        yield Entry(given, keys, parent.unknown)


class _Tasks:
    """Reads jobs and shipments as customers, each named by its type and id, such as `job 7`."""

    def __init__(self, fleet: vehicles.FleetReader, matrices: Matrices) -> None:
        self._dimensions, self._matrices = fleet.dimensions, matrices
        self._names: set[str] = set()
        self._types = defaultdict(list)
        for vehicle in fleet.vehicles:
            self._types[str((vehicle.details or {}).get("type", ""))].append(vehicle.name)

    def of(self, problem: Entry) -> Iterator[tuple[Location, Customer]]:
        for index, given in enumerate(problem.list("jobs")):
            keys = f"{_STEP} amount delivery pickup skills priority"
            with _entry(problem, f"jobs[{index}]", given, keys) as job:
                is_old = "delivery" not in job and "pickup" not in job
                if "amount" in job and not is_old:
                    note("as in VROOM, an amount beside a delivery or pickup is not used")
                demand = job.amounts("amount" if is_old else "delivery", self._dimensions)
                pickup = job.amounts("pickup", self._dimensions)
                yield self._task("job", job, job, demand=demand, pickup=pickup)
        for index, given in enumerate(problem.list("shipments")):
            keys = "pickup delivery amount skills priority"
            with _entry(problem, f"shipments[{index}]", given, keys) as shipment:
                with _entry(problem, "delivery", given.get("delivery"), _STEP) as step:
                    delivery = self._task("delivery", step, shipment)
                with _entry(problem, "pickup", given.get("pickup"), _STEP) as step:
                    amount, end = shipment.amounts("amount", self._dimensions), delivery[1].name
                    yield self._task("pickup", step, shipment, pickup=amount, deliver_to=end)
                yield delivery

    def _task(
        self, kind: str, step: Entry, order: Entry, **goods: Any
    ) -> tuple[Location, Customer]:
        if (name := f"{kind} {step.id()}") in self._names:
            raise InputError(f"an earlier {kind} has the same id")
        self._names.add(name)
        if (location := location_of(step, "location", self._matrices)) is None:
            raise InputError(f"has no {'location_index' if self._matrices else 'location'}")
        customer = Customer(
            name,
            window=step.windows(),
            service=step.whole("service", 0),
            setup=step.whole("setup", 0),
            service_per_type=self._per_vehicle(step.per_type("service_per_type")),
            setup_per_type=self._per_vehicle(step.per_type("setup_per_type")),
            skills=[str(skill) for skill in order.wholes("skills")],
            priority=order.whole("priority", 0, most=limits.SUMMED_PRIORITY),
            id=str(step.id()) if kind == "job" else name,
            details=Source(step.given, type=kind),
            **location.fields | goods,
        )
        return location, customer

    def _per_vehicle(self, times: dict[str, int]) -> dict[str, int]:
        return {name: time for kind, time in times.items() for name in self._types.get(kind, ())}
