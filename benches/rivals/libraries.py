"""Solvers with a Python interface: a case and an objective, then seconds and a seed, give a plan.

The outer call does what no solver is timed for: it puts the instance in the solver's form.
Each plan then goes through routewright's checker.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import routewright as rw
from routewright.sources.download import downloads, fetch
from routewright.sources.sets import Case

Search = Callable[[float, int], rw.Plan | None]

# The peers take whole numbers.
SCALES = {"exact": 10_000, "dimacs": 10, "round": 1, "thousandths": 1000}
# Under the fleet objective. PyVRP saves a route only if that outweighs its penalty for some
# lateness: at 10,000 it saves few, and at ten million it stays late.
ROUTE_COST = 1_000_000


def routewright(case: Case, objective: Any) -> Search:
    instance = case.instance.replace()
    return lambda seconds, seed: rw.solve(
        instance, objective=objective, time_limit=seconds, seed=seed
    )


def pyvrp_data(case: Case, objective: str) -> Any:
    """Returns an instance for PyVRP, which reads VRPLIB files itself but not Solomon's."""
    import pyvrp

    instance = case.instance
    if case.set in ("solomon", "homberger-200", "homberger-400"):
        matrix, windows, service = whole_numbers(instance)
        locations = [pyvrp.Location(place.x, place.y) for place in instance.places]
        clients = [
            pyvrp.Client(
                row,
                delivery=[int(customer.demand) * SCALES[instance.rounding]],
                service_duration=service[row],
                tw_early=windows[row][0],
                tw_late=windows[row][1],
            )
            for row, customer in instance.customers.items()
        ]
        [vehicle], scale = instance.vehicles, SCALES[instance.rounding]
        fleet = pyvrp.VehicleType(
            vehicle.count,
            [int(vehicle.capacity) * scale],
            fixed_cost=ROUTE_COST * scale * (objective == "fleet"),
            tw_late=windows[0][1],
        )
        return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], [matrix], [matrix])
    rounding = {"dimacs": "dimacs", "round": "round"}.get(instance.rounding, "exact")
    data = pyvrp.read(file_of(case), "none" if case.set == "ortec" else rounding)
    if case.set == "ortec":
        unlimited = data.vehicle_type(0).replace(num_available=data.num_clients)
        data = data.replace(vehicle_types=[unlimited])
    return data


def pyvrp_types(case: Case, data: Any) -> list[tuple[int, str]]:
    """For each vehicle of the file, its type in PyVRP and its type in routewright."""
    if len(case.instance.vehicles) == 1:
        return [(0, case.instance.vehicles[0].name)]
    ours = [vehicle.name for vehicle in case.instance.vehicles for _ in range(vehicle.count)]
    theirs = enumerate(data.vehicle_types())
    return [(index, ours[int(k)]) for index, kind in theirs for k in kind.name.split(",")]


def pyvrp(case: Case, objective: str) -> Search:
    from benches.rivals import pyvrp_search

    data = pyvrp_data(case, objective)
    solve = pyvrp_search.fewest_routes if objective == "fleet" else pyvrp_search.cheapest
    rows = {False: list(case.instance.customers), True: list(case.instance.depots)}
    names = dict(pyvrp_types(case, data))

    def search(seconds: float, seed: int) -> rw.Plan | None:
        routes = solve(data, seconds, seed, pyvrp_search.parameters(case.set)).routes()
        visits = [[rows[stop.is_depot()][stop.idx] for stop in route][1:-1] for route in routes]
        return rw.check(case.instance, visits, [names[route.vehicle_type()] for route in routes])

    return search


def pyvrp_accepts(case: Case, plan: rw.Plan) -> bool:
    import pyvrp

    data = pyvrp_data(case, "distance")
    kinds = {name: index for index, name in pyvrp_types(case, data)}
    places = {"C": case.instance.customers, "D": case.instance.depots}
    visits = {
        row: pyvrp.Activity(f"{kind}{index}")
        for kind, rows in places.items()
        for index, row in enumerate(rows)
    }
    routes = [
        pyvrp.Route(data, [visits[s.customer] for s in route.stops], kinds[route.vehicle.name])
        for route in plan.schedules
    ]
    return bool(pyvrp.Solution(data, routes).is_feasible())


def ortools(case: Case, objective: str) -> Search:
    """Sets up OR-Tools' guided local search, which takes no seed."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    instance, [vehicle] = case.instance, case.instance.vehicles
    matrix, windows, service = whole_numbers(instance)
    nodes = pywrapcp.RoutingIndexManager(len(matrix), vehicle.count, 0)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix.tolist()))
    model.SetFixedCostOfAllVehicles(ROUTE_COST * SCALES[instance.rounding] * (objective == "fleet"))
    demands = [0, *(int(customer.demand) for customer in instance.customers.values())]
    model.AddVectorDimension(demands, int(vehicle.capacity), True, "load")
    transit = model.RegisterTransitMatrix((matrix + np.array(service)[:, None]).tolist())
    model.AddDimension(transit, windows[0][1], windows[0][1], False, "time")
    for row in instance.customers:
        model.GetDimensionOrDie("time").CumulVar(nodes.NodeToIndex(row)).SetRange(*windows[row])

    def search(seconds: float, seed: int) -> rw.Plan | None:
        options = pywrapcp.DefaultRoutingSearchParameters()
        start = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
        guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        options.first_solution_strategy, options.local_search_metaheuristic = start, guided
        options.time_limit.FromMilliseconds(round(1000 * seconds))
        if (found := model.SolveWithParameters(options)) is None:
            return None
        routes: list[list[int]] = [[] for _ in range(vehicle.count)]
        for number, route in enumerate(routes):
            index = model.Start(number)
            while not model.IsEnd(index := found.Value(model.NextVar(index))):
                route.append(nodes.IndexToNode(index))
        return rw.check(instance, routes)

    return search


def vroom(case: Case, objective: str) -> Search:
    """Sets up VROOM to run exploration level 1 to its end, since a time limit starves it."""
    import vroom

    instance, [vehicle] = case.instance, case.instance.vehicles
    matrix, windows, service = whole_numbers(instance)
    problem = vroom.Input()
    problem.set_durations_matrix("car", matrix.astype(np.uint32))
    shift, capacity = vroom.TimeWindow(*windows[0]), [int(vehicle.capacity)]
    for number in range(vehicle.count):
        problem.add_vehicle(vroom.Vehicle(number, 0, 0, capacity=capacity, time_window=shift))
    for row, customer in instance.customers.items():
        needs = {"delivery": [int(customer.demand)], "default_service": service[row]}
        problem.add_job(
            vroom.Job(row, row, time_windows=[vroom.TimeWindow(*windows[row])], **needs)
        )

    def search(seconds: float, seed: int) -> rw.Plan | None:
        steps = problem.solve(1, nb_threads=1).routes
        jobs = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
        return rw.check(instance, [[int(row) for row in rows] for _, rows in jobs])

    return search


def whole_numbers(instance: rw.Instance) -> tuple[Any, list[list[int]], list[int]]:
    """Returns the matrix, windows and service times as integers. Arcs are rounded up."""
    scale, points = SCALES[instance.rounding], np.array([(p.x, p.y) for p in instance.places])
    lengths = scale * np.linalg.norm(points[:, None] - points, axis=2)
    rounded = {"exact": np.ceil, "dimacs": np.floor}.get(instance.rounding, np.round)(lengths)
    windows = [[math.floor(scale * end) for end in place.window] for place in instance.places]
    service = [math.ceil(scale * getattr(place, "service", 0)) for place in instance.places]
    return rounded.astype(np.int64), windows, service


def file_of(case: Case) -> Path:
    return fetch(*downloads(case.set)[case.instance.name])


SOLVERS = {"routewright": routewright, "PyVRP": pyvrp, "OR-Tools": ortools, "VROOM": vroom}
