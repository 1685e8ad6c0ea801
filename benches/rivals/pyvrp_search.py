"""PyVRP in the set-up that did best on each kind of instance."""

import time

import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

# Under the fleet objective, the parts of the time by which the first search ends, and the last try
# with fewer vehicles.
FIRST_SEARCH, LAST_TRY = 0.1, 0.7


def parameters(set_name: str) -> pyvrp.SolveParams:
    """Returns PyVRP's settings for a set. With its usual penalties it can hang on `sdvrptw`."""
    if set_name == "sdvrptw":
        return pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=1000))
    return pyvrp.SolveParams()


def cheapest(
    data: pyvrp.ProblemData, seconds: float, seed: int, params: pyvrp.SolveParams
) -> pyvrp.Solution:
    """Searches for the cheapest plan. With prizes it starts empty, or it would serve too many."""
    has_prizes = not all(client.required for client in data.clients())
    start = pyvrp.Solution(data, []) if has_prizes else None
    return pyvrp.solve(data, MaxRuntime(seconds), seed, False, False, params, start).best


def fewest_routes(
    data: pyvrp.ProblemData, seconds: float, seed: int, params: pyvrp.SolveParams
) -> pyvrp.Solution:
    """Tries one vehicle fewer until that fails, each time from the last plan. Then it shortens."""
    started = time.perf_counter()

    def until(part: float) -> MaxRuntime:
        return MaxRuntime(max(started + part * seconds - time.perf_counter(), 0))

    def search(routes: list[list[int]], stop: object) -> pyvrp.Solution:
        fleet = data.vehicle_type(0).replace(num_available=len(routes), fixed_cost=0)
        limited = data.replace(vehicle_types=[fleet])
        start = pyvrp.Solution(limited, routes)
        return pyvrp.solve(limited, stop, seed, False, False, params, start).best

    best = pyvrp.solve(data, until(FIRST_SEARCH), seed, False, False, params).best
    while best.num_routes() > 1 and time.perf_counter() < started + LAST_TRY * seconds:
        smallest, second, *others = sorted(_clients(best), key=len)
        stop = MultipleCriteria([FirstFeasible(), until(LAST_TRY)])
        if not (fewer := search([second + smallest, *others], stop)).is_feasible():
            break
        best = fewer
    return search(_clients(best), until(1))


def _clients(solution: pyvrp.Solution) -> list[list[int]]:
    return [[stop.idx for stop in route if not stop.is_depot()] for route in solution.routes()]
