"""Solvers that are programs of their own.

SISR is hankarudova/open-source-sisr-routing (Pajerský, Sobotka and Rudová, 2026), which has one
program for each kind of problem. FILO2 is acco93/filo2 (Accorsi and Vigo, 2024). Both keep their
published settings, but for the number of iterations. Their time includes reading the instance.

HGS is vidalt/HGS-CVRP (Vidal, 2022), and AILS is a jar of vinymax10/AILS-CVRP (Máximo, Cordeau and
Nascimento, 2024). Both keep their published settings, and stop after a given time.
"""

import json
import math
import re
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import routewright as rw
from benches.rivals.libraries import file_of
from routewright.sources.sets import Case

_SISR = {
    "iterations_scaled": False,
    "initial_temperature": 100.0,
    "final_temperature": 1.0,
    "split_procedure_choice_probability": 0.5,
    "split_string_removal_parameter": 0.01,
}
_SISR_CVRP = _SISR | {
    "iterations": 1_500_000,
    "weights": [4, 4, 2, 1],
    "max_cardinality": 10,
    "average_removed": 10,
    "recreate_blink_rate": 0.01,
}
_SISR_VRPTW = _SISR | {
    "iterations": 600_000,
    "weights": [4, 4, 2, 1, 1, 1, 1],
    "fleet_minimise_ratio": 0.1,
    "max_cardinality_fleet": 10,
    "average_removed_fleet": 10,
    "recreate_blink_rate_fleet": 0.01,
    "max_cardinality_distance": 20,
    "average_removed_distance": 15,
    "recreate_blink_rate_distance": 0.05,
}
_SISR_PDPTW = _SISR | {
    "weights": [4, 4, 2, 1, 1, 1, 1, 1, 1, 1],
    "fleet_minimise_ratio": 0.1,
    "max_cardinality_fleet": 10,
    "average_removed_fleet": 10,
    "recreate_blink_rate_fleet": 0.01,
    "recreate_blink_rate_distance": 0.05,
}
_FILO2_ITERATIONS = 20_000

# A checked plan, and the seconds that it took.
Timed = tuple[rw.Plan, float]


def sisr_cvrp(program: Path, case: Case, seed: int) -> Timed:
    """Runs SISR on a day without windows. It takes no seed, so each run differs."""
    return _sisr(program, case.instance, file_of(case).read_text(), _SISR_CVRP)


def sisr_vrptw(program: Path, case: Case, seed: int) -> Timed:
    return _sisr(program, case.instance, _in_solomons_format(case.instance), _SISR_VRPTW)


def sisr_pdptw(program: Path, case: Case, seed: int) -> Timed:
    settings = _SISR_PDPTW | {"iterations": 150_000}
    return _sisr(program, case.instance, file_of(case).read_text(), settings)


def filo2(program: Path, case: Case, seed: int) -> Timed:
    with TemporaryDirectory() as folder:
        options = ["--coreopt-iterations", _FILO2_ITERATIONS, "--seed", seed]
        seconds = _run(program, file_of(case), "--outpath", f"{folder}/", *options)
        [answer] = Path(folder).glob("*.sol")
        return _checked(case, answer), seconds


def hgs(program: Path, seconds: float, case: Case) -> float:
    """Runs HGS-CVRP, and returns the checked cost of its plan."""
    with TemporaryDirectory() as folder:
        _run(program, file_of(case), answer := Path(folder, "plan.sol"), "-t", seconds, "-seed", 1)
        plan = _checked(case, answer)
    if not plan.feasible or plan.unserved:
        raise SystemExit(f"{case.instance.name}: the plan of HGS fails the checker")
    return plan.cost


def ails(jar: Path, seconds: float, case: Case) -> float:
    """The cost that it reports: infinite if, on a large instance, it has reported none by then.

    It writes no plan that could be checked, and takes no seed.
    """
    options = ["-file", file_of(case), "-limit", seconds, "-stoppingCriterion", "Time"]
    command = ["java", "-XX:+UseSerialGC", "-jar", jar, *options]
    printed = subprocess.check_output([str(word) for word in command], text=True)
    return min(map(float, re.findall(r"solution quality: ([\d.]+)", printed)), default=math.inf)


def _checked(case: Case, answer: Path) -> rw.Plan:
    lines = [line for line in answer.read_text().splitlines() if line.startswith("Route")]
    routes = [[int(row) for row in line.partition(":")[2].split()] for line in lines]
    return rw.check(case.instance, routes)


def _sisr(program: Path, instance: rw.Instance, text: str, settings: dict[str, object]) -> Timed:
    with TemporaryDirectory() as folder:
        day, setup, answer = (Path(folder, name) for name in ("day.vrp", "in.json", "out.json"))
        day.write_text(text)
        setup.write_text(json.dumps(settings))
        seconds = _run(
            program, "--instance", day, "--configuration", setup, "--output-json", answer
        )
        found = json.loads(answer.read_text())["Routes"]
    routes = [[stop["Location"] for stop in route["Stops"][1:-1]] for route in found]
    return rw.check(instance, [route for route in routes if route]), seconds


def _in_solomons_format(instance: rw.Instance) -> str:
    [vehicle] = instance.vehicles
    lines = [instance.name, "VEHICLE", "NUMBER CAPACITY", f"{vehicle.count} {vehicle.capacity:g}"]
    lines += ["CUSTOMER", "NO. X Y DEMAND READY DUE SERVICE"]
    for row, place in enumerate(instance.places):
        demand, service = (getattr(place, field, 0) for field in ("demand", "service"))
        cells = (row, place.x, place.y, demand, *place.window, service)
        lines.append(" ".join(f"{cell:g}" for cell in cells))
    return "\n".join(lines) + "\n"


def _run(*command: object) -> float:
    started = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - started
