"""Breeds the shipped terms from nothing, by their recipes in data/terms/.

A term goes into the package's library.json, and its record into data/results/terms.json. Learning
resumes from a checkpoint in the present folder.
"""

import argparse
import json
import math
import shlex
import subprocess
import sys
import time
import tomllib
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

import routewright as rw
from benches.runner import DATA, RECORDS, ROOT
from routewright.formats import stored
from routewright.model.plan import required_unserved
from routewright.sources.sets import load

Recipe = dict[str, Any]
# For each figure of a term's answers, the mean over some seeds and its standard error.
Score = dict[str, list[float]]

LIBRARY, TERM_RECORDS = ROOT / "pysrc/routewright/data/library.json", RECORDS / "terms.json"
KINDS = tomllib.loads((DATA / "kinds.toml").read_text())
RECIPES = {file.stem: tomllib.loads(file.read_text()) for file in sorted(DATA.glob("terms/*.toml"))}
CHECK_WORK, CHECK_SEEDS = 5_000_000, range(1, 17)


def sources_of(recipe: Recipe) -> list[str]:
    """The training days, as the command line names them. No two generated days share a seed."""
    sources, first = [], 1
    for days in recipe.get("days", []):
        if "sources" in days:
            sources += days["sources"]
            continue
        options = {key: it for kind in days.get("kinds", []) for key, it in KINDS[kind].items()}
        options |= {key: it for key, it in days.items() if key not in ("count", "kinds")}
        words = (f"{key}={_spelled(value)}" for key, value in options.items())
        sources.append(f"generated:seeds={first}-{first + days['count'] - 1},{','.join(words)}")
        first += days["count"]
    return sources


def _spelled(value: object) -> str:
    if isinstance(value, list):
        return "/".join(map(_spelled, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


def arguments_of(name: str) -> list[str]:
    """The arguments with which Python learns the term, and prints the result as JSON."""
    recipe = RECIPES[name]
    if "script" in recipe:
        return [recipe["script"], "--json"]
    words = ["-m", "routewright", "learn", *sources_of(recipe)]
    for option, value in recipe["learn"].items():
        words += [f"--{option}", str(value)]
    for setting, value in recipe["settings"].items():
        words += ["--set", f"{setting}={json.dumps(value)}"]
    return [*words, "--json", "--checkpoint", str(Path(f"{name}.checkpoint.json").resolve())]


def score_of(term: str, objective: Any, source: str) -> Score:
    """Measures a term on one of a recipe's `checks`. The figures come in the order in which they
    count. A day with waves is replayed, with another like it as its history."""
    day, options = rw.read(source), {"objective": objective, "work": CHECK_WORK}
    if "waves=" in source:
        history = [rw.read(f"{source},seeds=2")]
        plans = [rw.replay(day, term, history=history, seed=n, **options) for n in CHECK_SEEDS]
    else:
        plans = [rw.solve(day, term, seed=n, **options) for n in CHECK_SEEDS]
    is_routing = isinstance(day, rw.Instance)
    figures = {"unserved": [len(required_unserved(p) if is_routing else p.unserved) for p in plans]}
    if objective == "fleet":
        figures["routes"] = [len(plan.routes) for plan in plans]
    return {
        key: [round(fmean(values), 3), round(stdev(values) / math.sqrt(len(values)), 3)]
        for key, values in (figures | {"cost": [plan.cost for plan in plans]}).items()
    }


def breed(name: str) -> None:
    started = time.monotonic()
    result = json.loads(subprocess.check_output([sys.executable, *arguments_of(name)], cwd=ROOT))
    seconds = round(max(time.monotonic() - started, result["history"][-1]["seconds"]))
    library = stored.load(LIBRARY, "library")
    new = {"name": name, "term": result["term"], "objective": result["objective"]}
    terms = {entry["name"]: entry for entry in library["terms"]} | {name: new}
    stored.save(LIBRARY, library | {"terms": list(terms.values())})
    # The days of `ortec-training` are drawn for learning alone, and no result is reported on them.
    own = ("generated:", "ortec-training")
    public = load([source for source in sources_of(RECIPES[name]) if not source.startswith(own)])
    seen = [f"{case.set}:{case.problem.name}" for case in public]
    _record(name, {"seconds": seconds, "seen": seen})


def measure(name: str) -> None:
    [entry] = [it for it in stored.load(LIBRARY, "library")["terms"] if it["name"] == name]
    days = RECIPES[name]["checks"]
    _record(name, {"scores": {d: score_of(entry["term"], entry["objective"], d) for d in days}})


def _record(name: str, figures: dict[str, Any]) -> None:
    records = json.loads(TERM_RECORDS.read_text())
    stored.save(TERM_RECORDS, records | {name: records.get(name, {}) | figures})


def main() -> None:
    parser = argparse.ArgumentParser("python -m benches.library", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(RECIPES)}")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--print", action="store_true", help="only print each recipe's command")
    only.add_argument("--measure", action="store_true", help="only score the terms that ship")
    asked = parser.parse_args()
    if unknown := [name for name in asked.names if name not in RECIPES]:
        parser.error(f"there is no data/terms/{unknown[0]}.toml")
    for name in asked.names or RECIPES:
        if asked.print:
            print(shlex.join(["python", *arguments_of(name)]))
            continue
        if not asked.measure:
            breed(name)
        measure(name)


if __name__ == "__main__":
    main()
