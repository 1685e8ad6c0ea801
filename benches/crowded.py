"""Against VROOM at its deepest level, on generated days with too few vehicles.

Both read the same JSON file and have one thread. pyvroom runs to its end, and the default `solve`
then gets a part of that time. Every plan is priced by routewright's checker.
"""

import json
import math
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import routewright as rw
from benches.runner import Line, Lines, side_by_side, timed
from routewright.rng import Rng

JOBS, SHARE = 300, 1 / 4
HOUR = 3600
Point = tuple[float, float]


def roads(rng: Rng, depots: list[Point], jobs: int) -> dict[str, Any]:
    """Draws VROOM's matrix of travel times for a town that is 30 km wide."""
    centres = [(rng.uniform(0, 30), rng.uniform(0, 30)) for _ in range(8)]
    points = list(depots)
    for _ in range(jobs):
        (x, y), spread = rng.pick(centres), rng.pick([2, 2, 9])
        points.append((x + rng.uniform(-spread, spread), y + rng.uniform(-spread, spread)))

    def drive(one: Point, other: Point) -> int:
        return round(math.dist(one, other) * rng.uniform(110, 130) + 60 * (one != other))

    return {"car": {"durations": [[drive(a, b) for b in points] for a in points]}}


def deliveries(seed: int) -> dict[str, Any]:
    """Makes a day with skills and breaks. By its seed, it has too few vans, enough, or more."""
    rng = Rng("vroom day", seed)
    matrices = roads(rng, [(12.0, 14.0), (21.0, 19.0)], JOBS)

    def job(number: int) -> dict[str, Any]:
        opens = HOUR * rng.between(8, 14)
        window = [[opens, opens + HOUR * rng.pick([2, 3, 4])]]
        return {
            "id": number,
            "location_index": number + 1,
            "service": 60 * rng.between(5, 20),
            "delivery": [rng.between(1, 9)],
            "skills": rng.pick([[], [], [], [1], [1], [2]]),
        } | ({"time_windows": window} if rng.chance(0.6) else {})

    def vehicle(number: int) -> dict[str, Any]:
        start = HOUR * (7 + number % 3)
        lunch = [start + 3 * HOUR, start + 5 * HOUR]
        return {
            "id": number,
            "start_index": number % 2,
            "end_index": number % 2,
            "capacity": [rng.pick([150, 200])],
            "skills": [[1], [], [1, 2], [2]][number % 4],
            "time_window": [start, start + 8 * HOUR],
            "breaks": [{"id": 1, "time_windows": [lunch], "service": HOUR // 2}],
        }

    return {
        "jobs": [job(number) for number in range(1, JOBS + 1)],
        "vehicles": [vehicle(number) for number in range(1, (10, 12, 14)[seed % 3] + 1)],
        "matrices": matrices,
    }


def repairs(seed: int) -> dict[str, Any]:
    """Makes a day of fitters who start from home, and have time for a fifth of the jobs."""
    rng, fitters = Rng("repairs", seed), 4 + seed % 4
    homes = [(rng.uniform(0, 30), rng.uniform(0, 30)) for _ in range(fitters)]

    def job(number: int) -> dict[str, Any]:
        opens = HOUR * rng.between(8, 12)
        return {
            "id": number,
            "location_index": number,
            "service": 60 * rng.pick([30, 40, 60]),
            "priority": rng.between(1, 5),
            "time_windows": [[opens, opens + HOUR * rng.between(1, 2)]],
        }

    shift = [8 * HOUR, 14 * HOUR]
    return {
        "jobs": [job(number) for number in range(fitters, 31 * fitters)],
        "vehicles": [{"id": k, "start_index": k, "time_window": shift} for k in range(fitters)],
        "matrices": roads(rng, homes, 30 * fitters),
    }


def duel(kind: str, seed: int) -> Line:
    import vroom

    with TemporaryDirectory() as folder:
        day, answer = Path(folder, "day.json"), Path(folder, "answer.json")
        day.write_text(json.dumps(KINDS[kind](seed)))
        instance, problem = rw.read(day), vroom.Input.from_json(day)
        solution, seconds = timed(problem.solve, exploration_level=5, nb_threads=1)
        answer.write_text(json.dumps(solution.to_dict()))
        theirs = rw.read_plan(answer, instance)
    if not theirs.feasible or round(theirs.cost) != solution.summary.cost:
        raise SystemExit(f"day {seed}: the checker differs from pyvroom: {theirs} {theirs.faults}")
    ours = rw.solve(instance, time_limit=SHARE * seconds)

    def side(plan: rw.Plan) -> tuple[int, str]:
        missed = sum(max(instance.customers[row].priority, 1) for row in plan.unserved)
        return missed, f"{plan.cost:,.0f}"

    return seed, len(instance.vehicles), f"{seconds:.1f}", *side(theirs), *side(ours)


def duels(kind: str, days: int) -> Lines:
    yield kind, "vehicles", "its time, s", "it misses", "its cost", "we miss", "our cost"
    yield from side_by_side(duel, product([kind], range(1, days + 1)))


KINDS = {"deliveries": deliveries, "repairs": repairs}
PARTS = {"deliveries": partial(duels, "deliveries", 6), "repairs": partial(duels, "repairs", 12)}
