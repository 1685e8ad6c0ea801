"""Speed and memory, from Python. Run it on a machine that is doing nothing else.

Usage: python benches/speed.py [PART ...]
"""

import _thread
import resource
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from statistics import fmean, median
from typing import Any, TypeVar

import routewright as rw
from paper_figures import TI2
from routewright.benchmark.published import best_known
from routewright.benchmark.sets import load

T = TypeVar("T")
AL2: dict[str, Any] = {"insertions": 50_000, "grammar": "paper", "settings": "al2"}


def timed(call: Callable[..., T], *arguments: Any, **options: Any) -> tuple[T, float]:
    started = time.perf_counter()
    return call(*arguments, **options), time.perf_counter() - started


def r1() -> list[rw.Instance]:
    return [case.instance for case in load(["solomon:R1"])]


def large() -> str:
    """It comes first, so that the peak of memory is its own."""
    plan, seconds = timed(rw.solve, rw.generate(10_000), time_limit=2)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    small, small_seconds = timed(rw.solve, rw.generate(1000), plan.term, time_limit=2)
    steps = [
        1e6 * t / max(s.calls for s in p.steps[:4])
        for p, t in ((plan, seconds), (small, small_seconds))
    ]
    whole = f"{len(plan.unserved)} unserved after {seconds:.2f} s, in {megabytes:.0f} MB"
    return f"10,000 customers: {whole}; {steps[0]:.1f} us a step, against {steps[1]:.1f} at 1,000"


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
    def gap(source: str, seconds: float, threads: int) -> float:
        cases = load([source])
        plans = [rw.solve(case.instance, time_limit=seconds, threads=threads) for case in cases]
        known = [best_known(c.set, c.instance.name, "distance", "dimacs").distance for c in cases]
        return fmean(100 * (plan.cost / best - 1) for plan, best in zip(plans, known, strict=True))

    jobs = (("solomon:R*", 0.1), ("homberger-1000:*_10_1", 1))
    return "; ".join(f"{s}, {t} s: {gap(s, t, 1):.2f}% and {gap(s, t, 2):.2f}%" for s, t in jobs)


def rules() -> str:
    day = rw.generate(100)
    [van] = day.vehicles
    variants = {
        "plain": day,
        "longest duration": day.replace(vehicles=[rw.Vehicle(capacity=200, max_duration=1e6)]),
        "break": day.replace(vehicles=[rw.Vehicle(capacity=200, breaks=[rw.Break((100, 200), 1)])]),
        "Python rule": day.replace(rule=lambda route, vehicle: len(route) < van.capacity),
    }
    term = "LOOP(10000,STRINGS(10,15,50,GREEDY(7,30,16)))"
    times = {name: timed(rw.solve, variant, term)[1] for name, variant in variants.items()}
    return ", ".join(f"{name} {seconds / times['plain']:.1f} x" for name, seconds in times.items())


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


PARTS = [large, ti2, al2, racing, cores, threads, rules, stopping, start]

if __name__ == "__main__":
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(f"{part.__name__}: {part()}", flush=True)
