"""Learns shipped terms again, each by its own recorded command, and updates the library.

Usage: python benches/relearn.py NAME ...

To add a term, give data/library.json an entry with a name and a command, and name it here.
"""

import itertools
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import routewright as rw
import vroom_days
from routewright.formats import stored
from routewright.model import problems
from routewright.solving.features import features
from routewright.sources.sets import load

LIBRARY = Path(__file__).parents[1] / "data" / "library.json"


def learned(entry: dict[str, Any], result: dict[str, Any]) -> dict[str, Any]:
    """The entry with the result of its command, and the features of its training set."""
    program, _, *arguments = shlex.split(entry["command"])
    if program == "routewright":
        sources = itertools.takewhile(lambda word: not word.startswith("--"), arguments)
        cases = load(sources, result["objective"])
        names = [f"{case.set}:{case.instance.name}" for case in cases]
        training: list[Any] = sorted((case.instance for case in cases), key=problems.size)
    elif "vroom_days" in entry["command"]:
        names, training = result["trained_on"], vroom_days.training_days()
    else:
        names, training = result["trained_on"], [rw.BinPacking([1] * 60, 1)]
    typical = training[len(training) // 2]
    features_of = features(typical, result["objective"], result["budget"]["work"])
    found = {"term": result["term"], "seed": result["seed"], "trained_on": names}
    return entry | found | {"features": features_of}


def main(names: list[str]) -> None:
    document = stored.load(LIBRARY, "library")
    for entry in (entry for entry in document["terms"] if entry["name"] in names):
        program, *arguments = shlex.split(entry["command"])
        start = [sys.executable, *(["-m", program] if program == "routewright" else [])]
        entry |= learned(entry, json.loads(subprocess.check_output([*start, *arguments, "--json"])))
        stored.save(LIBRARY, document)


if __name__ == "__main__":
    main(sys.argv[1:])
