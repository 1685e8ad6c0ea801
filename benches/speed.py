"""Speed and memory, from Python. Run it on a machine that is doing nothing else."""

import _thread
import random
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from operator import call
from statistics import fmean, median
from typing import Any

import routewright as rw
from benches import scores
from benches.paper.figures import TI2
from benches.runner import timed
from routewright.sources.sets import load

AL2: dict[str, Any] = {"insertions": 50_000, "grammar": "paper", "settings": "al2"}


def gap(source: str, limit: float, threads: int = 1) -> float:
    """The default's mean gap to the best known, over three seeds."""
    solve = partial(rw.solve, time_limit=limit, threads=threads)
    runs = product(scores.unseen(source), (1, 2, 3))
    return fmean(scores.gap(case, solve(case.instance, seed=seed).cost) for case, seed in runs)


def r1() -> list[rw.Instance]:
    return [case.instance for case in load(["solomon:R1"])]


def memory() -> str:
    """Measures the peak memory of large solves, each in a process of its own for 4 s."""

    def megabytes(day: str) -> int:
        solve = f"assert not rw.solve(rw.generate({day}), time_limit=4).unserved"
        peak = "resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024"
        code = f"import resource, routewright as rw; {solve}; print({peak})"
        return int(subprocess.check_output([sys.executable, "-c", code]))

    rich = "50_000, sizes=True, skills=True, shifts=True, fixed_cost=100"
    return f"30,000 plain stops: {megabytes('30_000')} MB; 50,000 rich ones: {megabytes(rich)} MB"


def limits() -> str:
    """Measures how well a time limit is kept where set-up, first plan or check could be slow."""
    hub, crowd = rw.generate(5000, pairs=True, hub=True), rw.generate(5000, strays=2500)
    spread = rw.generate(3000, reloads=True, fixed_cost=100)
    depots = [rw.Depot(f"depot {p.name}", p.x, p.y) for p in spread.places[1:501]]
    reloading = replace(spread.vehicles[0], reload_depots=[depot.name for depot in depots])
    with_setup = [replace(p, setup=60) if at in hub.pairs else p for at, p in enumerate(hub.places)]
    vans = [replace(crowd.vehicles[0], name=f"van {k}", count=1, fixed_cost=k) for k in range(500)]
    days = {
        "one address": rw.generate(20_000, per_address=20_000),
        "set-up at a hub": hub.replace(places=with_setup),
        "500 reload depots": spread.replace(places=[*spread.places, *depots], vehicles=[reloading]),
        "2,500 reasons": crowd.replace(vehicles=vans),
        "long soft routes": rw.generate(2000, late_cost=0.1, stops=100, pairs=True, shifts=True),
    }
    took = (f"{name} {timed(rw.solve, day, time_limit=1)[1]:.2f} s" for name, day in days.items())
    return f"with a limit of 1 s: {', '.join(took)}"


def durations() -> str:
    """Times a longest duration that is just below the day's length, and so cannot be dropped."""
    term, parts = "DO(INSERT(1),LOOP(30000,STRINGS(10,15,50,GREEDY(7,10,16))))", []
    for source in ("cvrp", "ortec"):
        ratios = []
        for day in (case.instance for case in load([source])):
            opens, closes = day.places[0].window
            van = replace(day.vehicles[0], max_duration=min(closes - opens, 1e9) - 1)
            pair = (day, day.replace(vehicles=[van]))
            plain, rich = (min(timed(rw.solve, d, term)[1] for _ in range(3)) for d in pair)
            ratios.append(rich / plain)
        parts.append(f"{source} {fmean(ratios):.2f} x, at most {max(ratios):.2f} x")
    return f"the same steps with a longest duration: {'; '.join(parts)}"


def punctual() -> str:
    day, pause = rw.generate(10_000), rw.Break((500, 700), 30)
    van = rw.Vehicle("van", capacity=150, fixed_cost=50, breaks=[pause])
    lorry = rw.Vehicle("lorry", capacity=200, breaks=[pause], max_duration=1500)
    days = (day, day.replace(vehicles=[van, lorry]))
    plain, rich = (timed(rw.solve, variant, time_limit=2)[1] for variant in days)
    return f"10,000 customers, limit 2 s: back after {plain:.2f} s, with rich rules {rich:.2f} s"


def ti2() -> str:
    times = [timed(rw.solve, day, TI2, seed=seed)[1] for day in r1() for seed in range(5)]
    return f"one run of Ti2 on R1: {1000 * fmean(times):.0f} ms"


def learning(**job: Any) -> str:
    # The calling thread runs all the Python, and sleeps while Rust works.
    before = time.thread_time()
    result, seconds = timed(rw.learn, r1(), **job, iterations=40, threads=2)
    python = (time.thread_time() - before) / seconds
    return f"40 iterations, 2 threads: {seconds:.0f} s, {python:.1%} Python; {result.score}"


def al2() -> str:
    return learning(**AL2)


def racing() -> str:
    return learning(insertions=50_000, grammar="paper")


def cores() -> str:
    settings = rw.Settings.named("al2").replace(final_runs=1)
    job = AL2 | {"settings": settings, "iterations": 2}
    one, two = (timed(rw.learn, r1(), **job, threads=threads)[1] for threads in (1, 2))
    return f"al2, 2 iterations: {one:.1f} s on one thread, {two:.1f} s on two, {one / two:.2f} x"


def threads() -> str:
    def gaps(source: str, limit: float) -> str:
        one, longer, two = gap(source, limit), gap(source, 1.7 * limit), gap(source, limit, 2)
        return f"{source}, {limit} s: {one:.2f}%, in 1.7 x that {longer:.2f}%, on two {two:.2f}%"

    return f"{gaps('solomon:R*', 0.1)}; {gaps('homberger-1000:R*_10_1', 2)}"


def rules() -> str:
    day = rw.generate(100)
    [van] = day.vehicles
    variants = {
        "plain": day,
        "break": day.replace(vehicles=[rw.Vehicle(capacity=200, breaks=[rw.Break((100, 200), 1)])]),
        "Python rule": day.replace(rule=lambda route, vehicle: len(route) < van.capacity),
    }
    term = "LOOP(10000,STRINGS(10,15,50,GREEDY(7,30,16)))"
    # Each run gets a copy, which remembers none of the rule's answers.
    days = variants.values()
    rounds = [[timed(rw.solve, day.replace(), term)[1] for day in days] for _ in range(15)]
    times = dict(zip(variants, map(min, zip(*rounds, strict=True)), strict=True))
    return ", ".join(f"{name} {seconds / times['plain']:.1f} x" for name, seconds in times.items())


def _least_seconds(*calls: Callable[[], object]) -> list[float]:
    """The least time of each call in five rounds, in which they take turns."""
    rounds = [[timed(each)[1] for each in calls] for _ in range(5)]
    return [min(times) for times in zip(*rounds, strict=True)]


def periods(time_cost: float) -> str:
    """Times `check` with 96 periods of traffic against 12. Linear would be at most 8 times."""
    lunch = rw.Break((690, 810), 30)
    van = rw.Vehicle(capacity=20, shift=(360, 1200), time_cost=time_cost, breaks=[lunch])
    day = rw.Instance(_scattered(60, 8, demand=1, service=3), [van], speed=0.5)
    routes = rw.solve(day, work=0).routes

    def with_periods(count: int) -> rw.Instance:
        edges = pairwise(1440 * n / count for n in range(count + 1))
        return day.replace(traffic=[(*span, 0.6 + n % 5 / 10) for n, span in enumerate(edges)])

    few, many = _least_seconds(*(partial(rw.check, with_periods(n), routes) for n in (12, 96)))
    times = f"{1000 * few:.2f} ms with 12 periods, {1000 * many:.2f} ms with 96"
    return f"check in traffic, at a time cost of {time_cost}: {times}, {many / few:.1f} x"


def idle_break() -> str:
    """Times the same work on one long route with a break that never applies, and without."""
    places, never = _scattered(2000, 100), rw.Break((9e5, 9e5 + 9), 5)
    days = (rw.Instance(places, [rw.Vehicle(count=1, breaks=it)]) for it in ([], [never]))
    solves = [partial(rw.solve, day, work=rw.WORK_PER_SECOND // 2) for day in days]
    (plain, rested), (cheap, dear) = _least_seconds(*solves), (solve().cost for solve in solves)
    times = f"{plain:.2f} s, and {rested:.2f} s with a break that never applies"
    return (
        f"2,000 stops on one route: {times}, {rested / plain:.1f} x; cost {dear / cheap - 1:+.1%}"
    )


def _scattered(count: int, reach: float, **fields: Any) -> list[rw.Depot | rw.Customer]:
    rng = random.Random(1)
    points = ((rng.uniform(-reach, reach), rng.uniform(-reach, reach)) for _ in range(count))
    stops = (rw.Customer(str(n), *point, **fields) for n, point in enumerate(points))
    return [rw.Depot("Yard", 0, 0), *stops]


def stopping() -> str:
    day = rw.generate(1000)
    late = timed(rw.solve, day, time_limit=0.5)[1] - 0.5
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, _thread.interrupt_main).start()
    slow = timed(rw.solve, day, time_limit=60)[1] - 0.5
    return f"1,000 customers: back {late:+.3f} s after a time limit, {slow:+.3f} s after Ctrl-C"


def start() -> str:
    def seconds(*arguments: str) -> float:
        command = [sys.executable, *arguments]
        return median(timed(subprocess.check_output, command)[1] for _ in range(7))

    imported, helped = seconds("-c", "import routewright"), seconds("-m", "routewright", "--help")
    used = seconds("-c", "import routewright as rw; rw.solve(rw.generate(5), 'INSERT(0)')")
    return f"import {imported:.2f} s, --help {helped:.2f} s, a first small solve {used:.2f} s"


PARTS = {
    "limits": partial(map, call, [memory, limits, punctual, stopping, start]),
    "rules": partial(map, call, [durations, rules]),
    "timing": partial(map, call, [partial(periods, 0), partial(periods, 1), idle_break]),
    "threads": partial(map, call, [threads]),
    "paper": partial(map, call, [ti2, al2, racing, cores]),
}
