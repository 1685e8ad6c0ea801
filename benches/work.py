"""How closely work tracks time: the processor time of a unit of work, by operator and domain.

Each figure is relative to the median of all, so it should be near 1. Run it on an idle machine.
"""

import runpy
import time
from dataclasses import replace
from statistics import median
from typing import Any

import routewright as rw
from benches.days import long_routes, short_routes, slots
from benches.runner import ROOT, Lines
from routewright.rng import Rng

WORK = rw.WORK_PER_SECOND // 10
GREEDY = "GREEDY(7,20,16)"
STRINGS = f"STRINGS(10,15,50,{GREEDY})"
BUILDS = [
    "PLACE(50,50,50,50,50,50,20,16,20)",
    f"POLISH(1000,12,3,{GREEDY})",
    "SORT(log(1 + demand) + tight^2 + detour * noise,PUSH(20,16,0))",
    "REGRET(3)",
    *(f"INSERT({level})" for level in range(5)),
    "LDS(2,2,100)",
]
STEPS = [
    STRINGS,
    *(f"{start},{GREEDY})" for start in ("TAILS(3", "BLOB(10,50", "LNS(10,8", "COSTLY(8,8")),
    *(f"{start},{GREEDY})" for start in ("RANDOM(8", "ROUTES(1", "REFIT(8", "BORDER(8")),
    *(f"STRINGS(10,15,50,{build})" for build in BUILDS),
    "MOVES(10,12,3,50)",
    "SWAP(8,50)",
    "CHAIN(4,1)",
    "TREE(4,1,1)",
    "TABU(10,10)",
]
COOL = f"COOL(100,1000,100,100,0,0,0,{STRINGS})"
TERMS = {step.replace(GREEDY, "…"): f"COOL(100,1000,100,100,0,0,0,{step})" for step in STEPS} | {
    "COOL, slipping": f"COOL(100,1000,100,100,60,0,0,{STRINGS})",
    "COOL, with penalties": f"COOL(100,1000,100,100,0,20,20,{STRINGS})",
    "REGIONS": f"REGIONS(100,250,20,0,{COOL})",
    "DEEPEN": f"DEEPEN(20,60,50,{COOL})",
    "AIM": f"AIM(50,30,2,2,{COOL})",
    "START": f"START(detour + trouble,4,{COOL})",
    "IF": f"REPEAT(100,IF(stalled > 0.1 * exp(-accepted),{STRINGS},{STRINGS}))",
    "RECOMBINE": f"RECOMBINE(90,30,{COOL})",
    "EVOLVE": f"EVOLVE(50,4,100,20,{COOL},{COOL})",
}


def problems() -> dict[str, Any]:
    in_pairs = runpy.run_path(str(ROOT / "examples/new_rule.py"))["in_pairs"]
    day, rng = rw.generate(100), Rng("packing")
    with_break = replace(day.vehicles[0], breaks=[rw.Break((100, 200), 10)])
    return {
        "windows": day,
        "1,000": rw.generate(1000),
        "long": long_routes(0),
        "short": short_routes(0),
        "slots": slots(0),
        "breaks": day.replace(vehicles=[with_break]),
        "rule": day.replace(rule=lambda route, vehicle: len(route) < 30),
        "pairs": in_pairs(day),
        "reloads": day.replace(vehicles=[rw.Vehicle(capacity=60, reload_depots=["0"])]),
        "packing": rw.BinPacking([rng.between(20, 60) for _ in range(120)], 150),
    }


def seconds_a_unit(problem: Any, step: str) -> float:
    """Times a unit of a step's work, by the fastest of three runs and without the set-up."""

    def timed(work: int) -> tuple[float, int]:
        started = time.process_time()
        spent = rw.solve(problem, f"DO({GREEDY},{step})", work=work).work
        return time.process_time() - started, spent

    (long, more), (short, less) = (min(timed(work) for _ in range(3)) for work in (WORK, 0))
    return (long - short) / (more - less)


def steps() -> Lines:
    kinds = problems()
    rows = {name: [seconds_a_unit(p, t) for p in kinds.values()] for name, t in TERMS.items()}
    cells = sorted(cell for row in rows.values() for cell in row)
    middle = median(cells)
    yield "step", *kinds
    for name, row in rows.items():
        yield f"`{name}`", *(f"{cell / middle:.2f}" for cell in row)
    low, high = cells[len(cells) // 20] / middle, cells[-len(cells) // 20] / middle
    yield f"A second of work takes {middle * rw.WORK_PER_SECOND:.2f} s at the median."
    yield f"Nine in ten of the {len(cells)} lie from {low:.2f} to {high:.2f} times that."


PARTS = {"steps": steps}
