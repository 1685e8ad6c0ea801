"""The depots and customers of a VRPLIB file."""

from collections.abc import Callable
from typing import Any

from routewright.errors import InputError
from routewright.formats.vrplib.sections import Sections
from routewright.model import Customer, Depot, values

_Reader = Callable[[list[float]], dict[str, Any]]


def _point(row: list[float]) -> dict[str, Any]:
    return {"x": values.coordinate("x", row[0]), "y": values.coordinate("y", row[1])}


# For each section, its width and the fields that a row of it gives.
_FIELDS: dict[str, tuple[int | None, _Reader]] = {
    "DISPLAY_DATA": (2, _point),
    "NODE_COORD": (2, _point),
    "DEMAND": (None, lambda row: {"demand": values.amounts("demand", row)}),
    "TIME_WINDOW": (2, lambda row: {"window": values.window("window", row)}),
    "SERVICE_TIME": (1, lambda row: {"service": values.amounts("service time", row)}),
    # In PyVRP's dialect, a customer without a prize is required.
    "PRIZE": (1, lambda row: {"prize": values.amounts("prize", row) or None}),
    "BACKHAUL": (None, lambda row: {"pickup": values.amounts("backhaul", row)}),
    "RELEASE_TIME": (1, lambda row: {"release": values.amounts("release time", row) or None}),
}


def read_places(sections: Sections, allowed: list[set[str]] | None) -> list[Depot | Customer]:
    """Reads the nodes as places named by number. `allowed` has each row's possible vehicles."""
    _check_complete(sections)
    nodes: list[dict[str, Any]] = [{} for _ in range(sections.dimension)]
    depots = set(sections.depots)
    for field, (width, read) in _FIELDS.items():
        for row, (line, numbers) in enumerate(sections.node_table(field, width)):
            try:
                nodes[row] |= read(numbers)
                if field in ("DEMAND", "BACKHAUL") and row in depots and any(numbers):
                    raise InputError("a depot has no demand; is the DEPOT_SECTION right?")
            except InputError as error:
                where = f"{sections.path}, line {line} (node {row + sections.first_node})"
                raise InputError(f"{where}: {error}") from None

    def place(row: int, node: dict[str, Any]) -> Depot | Customer:
        name = str(row + sections.first_node)
        if row in depots:
            return Depot(name, **{key: node[key] for key in ("x", "y", "window") if key in node})
        return Customer(name, **node, vehicles=None if allowed is None else allowed[row])

    with sections.at("SERVICE_TIME"):
        return [place(row, node) for row, node in enumerate(nodes)]


def _check_complete(sections: Sections) -> None:
    """Refuses a file that is cut off between two sections, and would pass for an easier one."""
    needs = {"DEMAND_SECTION": "CAPACITY" in sections and not sections.has_end}
    needs["TIME_WINDOW_SECTION"] = "TW" in sections.type
    needs["BACKHAUL_SECTION"] = sections.type in ("VRPB", "VRPSPD")
    needs["RELEASE_TIME_SECTION"] = sections.type == "MTVRPTWR" and "RELEASE_TIME" not in sections
    has_reloads = "VEHICLES_RELOAD_DEPOT" in sections
    needs["VEHICLES_RELOAD_DEPOT_SECTION"] = sections.type.startswith("MTVRP") and not has_reloads
    for name, is_needed in needs.items():
        if is_needed and name not in sections:
            raise InputError(f"{sections.path}: has no {name}; is the file cut off?")
