"""The table and the picture of the peer benchmark."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Any

from library import LIBRARY

Run = dict[str, Any]
PICTURED = {"solomon": "Solomon, 100 customers", "ortec": "ORTEC, real roads"}


def grouped(runs: list[Run], key: Callable[[Run], Hashable]) -> dict[Any, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return groups


@cache
def seen_instances() -> set[str]:
    """What the shipped terms were learned on."""
    entries = json.loads(LIBRARY.read_text())["terms"]
    return {name for entry in entries for name in entry["trained_on"]}


def gap(runs: list[Run]) -> float:
    return fmean(100 * (run["cost"] / run["best"][1] - 1) for run in runs)


def result(runs: list[Run]) -> str:
    """The mean gap; or for the fleet objective, the sums over the instances."""
    if not runs:
        return ""
    if runs[0]["objective"] == "distance":
        return f"{gap(runs):z.2f}%"
    each = grouped(runs, lambda run: run["instance"]).values()
    routes, cost = (sum(fmean(r[k] for r in seeds) for seeds in each) for k in ("routes", "cost"))
    return f"{routes:.4g} routes, {cost:,.0f}"


def markdown(runs: list[Run]) -> str:
    seen = seen_instances()
    lines = [
        "| set | solver | limit, s | took, s | all | seen | unseen | notes |",
        "|---" * 8 + "|",
    ]
    rows = grouped(runs, lambda run: (run["contest"], run["solver"], run["seconds"]))
    for (contest, solver, seconds), group in rows.items():
        solved = [run for run in group if "cost" in run]
        halves = grouped(solved, lambda run: f"{run['set']}:{run['instance']}" in seen)
        failed = sorted({run["instance"] for run in group if "cost" not in run})
        notes = [f"no plan for {', '.join(failed)}"] if failed else []
        if verdicts := [run["pyvrp_accepts"] for run in solved if "pyvrp_accepts" in run]:
            notes.append(f"PyVRP accepts {sum(verdicts)} of {len(verdicts)}")
        took = f"{fmean(run['took'] for run in solved):.2f}" if solved else ""
        results = map(result, (solved, halves[True], halves[False]))
        cells = (contest, solver, f"{seconds:g}", took, *results, "; ".join(notes))
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def draw(runs: list[Run], path: Path) -> None:
    from matplotlib import pyplot

    pyplot.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "peers"}
    figure, panels = pyplot.subplots(1, len(PICTURED), figsize=(9, 3.4), layout="constrained")
    for panel, (contest, title) in zip(panels, PICTURED.items(), strict=True):
        solved = [run for run in runs if run["contest"] == contest and "cost" in run]
        for solver, own in grouped(solved, lambda run: run["solver"]).items():
            points = sorted(grouped(own, lambda run: run["seconds"]).items())
            times = [fmean(run["took"] for run in group) for _, group in points]
            panel.loglog(times, [gap(group) for _, group in points], "o-", label=solver)
        panel.set(title=title, xlabel="seconds per instance", ylabel="gap to the best known, %")
        panel.xaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter(lambda y, _: f"{y:g}" if f"{y:e}"[0] in "25" else "")
        panel.grid(alpha=0.3)
        if solved:
            panel.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})
