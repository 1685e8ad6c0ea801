"""Breeds the shipped terms from nothing, and writes them to `data/library.json`.

Usage: python benches/library.py [NAME ...]

Each takes up to an hour on two cores, and resumes from a checkpoint in the present folder. The
public instances are at most half of any set that results are reported on.
"""

import json
import shlex
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import routewright as rw
from routewright.formats import stored
from routewright.sources.sets import load

ROOT = Path(__file__).parents[1]
LIBRARY = ROOT / "pysrc/routewright/data/library.json"

_ANYWHERE = "layout=random/mixed/clustered/towns"
_WINDOWS = "windows=none/none/varied/tight/wide/slots"
_PLAIN = (
    f"{_ANYWHERE},customers=30/60/100/150/200/300/400/700/1000,stops=4/6/10/13/20/35/60/120,"
    f"{_WINDOWS},depot=centre/centre/corner,one_way=yes/no/no/no/no"
)
_RULES = "skills=yes/no/no/no,shifts=yes/no/no,sizes=yes/no/no,time_cost=0/0/0/0/0.3/2"
_RICH = (
    f"{_ANYWHERE},customers=30/80/150/150/300/500,stops=4/8/13/13/20/30/50/90,{_WINDOWS},"
    f"depot=centre/centre/corner/four,one_way=yes/no/no,strays=0/0/0/0/0/0/0/0/0/2,{_RULES}"
)
_SHARED = "per_address=3/10/40/150"
_CROWDED = "room=0.5/0.8/1.02/1.1/1.3,priorities=yes/no"
_LARGE = (
    f"{_ANYWHERE},stops=4/6/13/20/60/120,windows=none/none/none/varied/wide,depot=centre/corner"
)
# The days of one town are each other's history.
_TOWNS = (
    "waves=3,customers=80,layout=random,windows=wide",
    "waves=4,customers=300,layout=clustered,windows=none,stops=30,fixed_cost=100",
    "waves=5,customers=120,layout=mixed,arrivals=peaked",
    "waves=8,customers=400,layout=towns,windows=tight,depot=corner",
    "waves=4,customers=150,layout=random,windows=slots,stops=6,sizes,fixed_cost=40",
    "waves=6,customers=200,layout=clustered,promise=next-day,shifts",
    "waves=4,customers=100,layout=towns,promise=next-day,windows=none,arrivals=peaked",
    "waves=5,customers=150,layout=mixed,windows=wide,depot=four,skills,one_way",
    "waves=4,customers=120,layout=random,pairs,windows=wide",
    "waves=7,customers=250,layout=towns,room=2.5,time_cost=0.3",
)
_WITH_WINDOWS = (
    *("solomon:R*[13579]", "homberger-200:*_2_[258]"),
    *("homberger-400:*_4_[258]", "homberger-1000:*_10_[25]"),
)
_FROM_NOTHING = ("warm_start=false", "validation_share=0", "final_runs=1")
_LONG_RUN = ("pool_size=24", "elites=1", "refine_share=0.95", "max_size=60")


def _generated(*kinds: tuple[int, str]) -> list[str]:
    """So many days of each kind. No two have the same seed."""
    sources, first = [], 1
    for days, options in kinds:
        sources.append(f"generated:seeds={first}-{first + days - 1},{options}")
        first += days
    return sources


def _learn(
    sources: list[str], options: str, settings: tuple[str, ...] = (*_FROM_NOTHING, *_LONG_RUN)
) -> str:
    changes = (f"--set {setting}" for setting in settings)
    return " ".join(["routewright learn", shlex.join(sources), options, *changes])


COMMANDS = {
    "distance": _learn(
        [
            *_generated(
                (200, _PLAIN),
                (120, f"{_RICH},fixed_cost=0/0/40/100/200"),
                (55, f"{_RICH},pairs,hub=yes/no/no,fixed_cost=0/0/40/200"),
                (65, f"{_RICH},reloads,fixed_cost=0/40/100/200"),
                (40, f"{_RICH},prizes,fixed_cost=0/0/20"),
                (35, f"{_RICH},{_CROWDED}"),
                (30, f"{_RICH},late_cost=0.1/0.5/5,fixed_cost=0/0/100"),
                (20, f"{_PLAIN},{_SHARED}"),
                (25, f"{_RICH},{_SHARED},fixed_cost=0/0/100"),
                (20, f"{_RICH},fixed_cost=400/1500/6000"),
                (48, f"{_LARGE},customers=1500/2000/3000/5000/10000"),
                (12, f"{_LARGE},customers=1500/3000,{_RULES},reloads=yes/no/no,fixed_cost=40/200"),
                (4, f"{_LARGE},customers=20000/30000"),
            ),
            *_WITH_WINDOWS,
            *("cvrp:X-n101-*,X-n200-*,X-n303-*,X-n502-*", "ortec:*-ASYM-[0-3]*"),
            *("mtvrptwr:C201*,R201*,R2_2_01*,RC201*", "sdvrptw:PR01,PR03", "mdvrptw:PR11A"),
            *("hfvrp:X101-*,X110-*", "vrpb:X-n524-*,X-n561-*"),
        ],
        "--seconds 170 --shortest 0.04 --iterations 100",
    ),
    # No prizes: where every stop is optional, the fewest routes are none, which teaches nothing.
    "fleet": _learn(
        [
            *_generated(
                (90, _PLAIN),
                (35, f"{_RICH},fixed_cost=0/0/100"),
                (30, f"{_RICH},pairs"),
                (15, f"{_RICH},reloads"),
                (10, f"{_RICH},{_CROWDED}"),
                (10, f"{_RICH},{_SHARED}"),
                (8, f"{_LARGE},customers=2000/5000/10000"),
            ),
            *_WITH_WINDOWS,
            *("li-lim-100:LR*[13579]", "li-lim-1000:*_2"),
        ],
        "--objective fleet --seconds 170 --shortest 0.04 --iterations 36",
    ),
    "dispatch": _learn(
        ["ortec-training", *_generated(*((6, town) for town in _TOWNS))],
        "--seconds 1.2 --iterations 170",
        ("warm_start=false", "validation_share=0.1", "final_runs=1", "refine_share=0.35"),
    ),
    "packing": "python examples/bin_packing.py --json",
    "assignment": _learn(
        ["assignment:c10200,c20400,d05100,d10200,d20400,e10100,e20200"],
        "--seconds 3 --shortest 0.05 --iterations 24",
    ),
    "frequency": _learn(["frequency:graph05,scen07"], "--seconds 5 --shortest 0.3 --iterations 12"),
    "rosters": _learn(
        ["rosters:Instance6,Instance8,Instance12,Instance16"],
        "--seconds 3 --shortest 0.1 --iterations 24",
    ),
}
# What a term makes of these days is kept with it. If that changes, so has the search.
_CHECKS = (
    "customers=60",
    "customers=60,windows=none,fixed_cost=100,sizes,reloads",
    "customers=60,pairs,shifts,room=0.8",
    "customers=60,prizes,one_way",
)
_OTHER_CHECKS = {"assignment": "d10100", "frequency": "scen06", "rosters": "Instance10"}
_CHECK_WORK = 20_000_000


def learned(name: str) -> dict[str, Any]:
    program, *arguments = shlex.split(COMMANDS[name])
    if program == "routewright":
        checkpoint = Path(f"{name}.checkpoint.json").resolve()
        arguments = ["-m", program, *arguments, "--json", "--checkpoint", str(checkpoint)]
    started = time.monotonic()
    result = json.loads(subprocess.check_output([sys.executable, *arguments], cwd=ROOT))
    sources = [word for word in arguments if ":" in word or word == "ortec-training"]
    own = [source for source in sources if source.startswith(("generated:", "ortec-training"))]
    public = load([source for source in sources if source not in own])
    days = [f"generated:{options}" for options in _CHECKS]
    days = [f"{name}:{_OTHER_CHECKS[name]}"] if name in _OTHER_CHECKS else days
    return {
        "name": name,
        "term": result["term"],
        "command": COMMANDS[name],
        "trained_on": own + [f"{case.set}:{case.problem.name}" for case in public]
        or result["trained_on"],
        "objective": result["objective"],
        "seconds": round(max(time.monotonic() - started, result["history"][-1]["seconds"])),
        "checks": [_check(result["term"], result["objective"], day) for day in days],
    }


def _check(term: str, objective: Any, day: str) -> dict[str, Any]:
    """A policy gets the day in waves, and another like it as its history."""
    if "HOLD(" in term:
        day += ",waves=4"
        history = [rw.read(f"{day},seeds=2")]
        plan = rw.replay(rw.read(day), term, history=history, work=_CHECK_WORK)
    else:
        plan = rw.solve(rw.read(day), term, objective=objective, work=_CHECK_WORK)
    return {"day": day, "work": _CHECK_WORK, "cost": plan.cost, "insertions": plan.insertions}


if __name__ == "__main__":
    for wanted in sys.argv[1:] or COMMANDS:
        new = learned(wanted)
        entries = {entry["name"]: entry for entry in stored.load(LIBRARY, "library")["terms"]}
        stored.save(
            LIBRARY, stored.labelled("library", {"terms": [*(entries | {wanted: new}).values()]})
        )
