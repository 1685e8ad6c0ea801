"""Remakes the library of shipped terms from nothing, and the choice among them.

Usage: python benches/library

It takes about three hours on two cores, and prints the time of each term. It resumes from
results/library; delete that folder to start anew. Only when all is done does it replace
data/library.json and data/probes.csv. The same code gives the same files on any machine, but for
the times.
"""

import csv
import io
import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from fitting import fitted_weights
from plan import PATCHES, STAGES, Stage
from portfolio import Entry, Portfolio
from probing import cases_of, point_of, probes_of

from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.solving.features import Features, purpose

ROOT, RESULTS = Path(__file__).parents[2], Path("results/library")
PACKING = "examples/bin_packing.py"
UNTRIED = -1


def packing_entry() -> Entry:
    started = time.monotonic()
    found = json.loads(subprocess.check_output([sys.executable, ROOT / PACKING, "--json"]))
    origin = {"command": f"python {PACKING} --json", "bred_from": []}
    kept = {key: found[key] for key in ("trained_on", "seed", "objective")}
    took = round(time.monotonic() - started)
    return {"name": "packing", "term": found["term"], **origin, **kept, "took": took}


def probe_rows(portfolio: Portfolio, stages: list[Stage]) -> Iterator[dict[str, object]]:
    names = {entry["term"]: entry["name"] for entry in portfolio.entries}
    probes = {p: stage for stage in stages for niche in stage.niches for p in probes_of(niche)}
    for probe, stage in probes.items():
        day, point = cases_of(probe.source, probe.objective)[0].instance, point_of(probe)
        row = {"source": probe.source, "purpose": purpose(day, probe.objective, point)}
        losses = portfolio.losses(stage, probe, portfolio.entries)
        figures = point._asdict() | {names[term]: round(loss, 2) for term, loss in losses.items()}
        hundredths = {name: round(100 * figure) for name, figure in figures.items()}
        yield {**row, **hundredths, "seconds": f"{probe.seconds:g}"}


def probe_table(portfolio: Portfolio, stages: list[Stage]) -> str:
    names, text = [entry["name"] for entry in portfolio.entries], io.StringIO()
    columns = ["purpose", *Features._fields, *names, "seconds", "source"]
    table = csv.DictWriter(text, columns, restval=UNTRIED, lineterminator="\n")
    table.writeheader()
    table.writerows(probe_rows(portfolio, stages))
    return text.getvalue()


def minutes_since(started: float) -> int:
    return round((time.monotonic() - started) / 60)


def main() -> None:
    started = time.monotonic()
    RESULTS.mkdir(parents=True, exist_ok=True)
    portfolio = Portfolio(RESULTS)
    for stage in (stage for stage in STAGES if stage.terms):
        print(f"Stage {stage.name}, after {minutes_since(started)} min", flush=True)
        portfolio.grow(stage)
    print(f"Measuring the probes, after {minutes_since(started)} min", flush=True)

    weights = fitted_weights(probe_table(portfolio, STAGES))
    library = {"weights": weights, "terms": [*portfolio.entries, packing_entry()]}
    write_text(ROOT / "data" / "probes.csv", probe_table(portfolio, STAGES + PATCHES))
    stored.save(ROOT / "data" / "library.json", stored.labelled("library", library))
    print(f"{len(portfolio.entries)} terms, after {minutes_since(started)} min")


if __name__ == "__main__":
    main()
