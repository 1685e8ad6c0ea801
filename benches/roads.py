"""Real roads and traffic. The part `matrices` needs the extra `roads`."""

import os
import random
import resource
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import routewright as rw
from routewright.sources.sets import load

STEPS = "DO(INSERT(1),LOOP(20000,STRINGS(10,15,50,GREEDY(7,10,16))))"


def matrices() -> Iterator[str]:
    """Times matrices in Liechtenstein. Run it first, so that the peak of memory is its own."""
    extract, rng = (
        Path(os.environ["ROUTEWRIGHT_DATA"], "osm", "liechtenstein.osm.pbf"),
        random.Random(1),
    )
    for stops in (2, 1000, 5000):
        points = [(rng.uniform(9.505, 9.53), rng.uniform(47.1, 47.2)) for _ in range(stops + 1)]
        places = [rw.Depot("depot", *points[0])]
        places += [rw.Customer(str(n), *point, demand=1) for n, point in enumerate(points[1:])]
        started = time.perf_counter()
        day = rw.Instance(places, [rw.Vehicle(capacity=50)], geographic=True, roads=extract)
        seconds = time.perf_counter() - started
        rw.solve(day, time_limit=2)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        yield f"{stops} stops: {seconds:.1f} s; {megabytes} MB with a solve"


def quality() -> Iterator[str]:
    for seconds in (0.5, 2):
        yield str(rw.bench("time-dependent", time_limit=seconds, runs=3))


def steps() -> Iterator[str]:
    """Times the same steps on a day with traffic and without."""

    def seconds(day: rw.Instance) -> float:
        started = time.process_time()
        rw.solve(day, STEPS)
        return time.process_time() - started

    def with_peaks(day: rw.Instance) -> rw.Instance:
        end = day.places[0].window[1]
        return day.replace(traffic=[(0.1 * end, 0.3 * end, 2 / 3), (0.7 * end, 0.9 * end, 0.8)])

    def paid(day: rw.Instance) -> rw.Instance:
        return day.replace(vehicles=[replace(each, time_cost=1) for each in day.vehicles])

    plain = [rw.generate(200, seed=seed) for seed in range(3)]
    rich = [rw.generate(200, seed=seed, sizes=True, shifts=True, depot="four") for seed in range(3)]
    kinds = {
        "plain days": map(with_peaks, plain),
        "rich days": map(with_peaks, rich),
        "rich days, paid by the hour": (with_peaks(paid(day)) for day in rich),
        "time-dependent": (case.instance for case in load(["time-dependent"])),
    }
    for name, days in kinds.items():
        pairs = ((day, day.replace(traffic=(), road_classes=None)) for day in days)
        times = ([min(seconds(each) for _ in range(3)) for each in pair] for pair in pairs)
        ratios = [slow / usual for slow, usual in times]
        yield f"{name}: {fmean(ratios):.2f} x the time, at most {max(ratios):.2f} x"


PARTS = {"matrices": matrices, "quality": quality, "steps": steps}
