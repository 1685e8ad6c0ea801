"""Figures that others have published; `data/README.md` gives the credits."""

from collections.abc import Collection
from functools import cache
from statistics import fmean
from typing import NamedTuple

from routewright.formats.shipped import table

RICH_SETS = ("sdvrptw", "mdvrptw", "hfvrp", "pcvrptw", "mtvrptwr", "vrpb", "time-dependent")


class Figure(NamedTuple):
    """A published result, which may lack either figure."""

    routes: float | None
    distance: float | None


@cache
def _figures(name: str, subject: str) -> dict[tuple[str, str, str], Figure]:
    def figure(row: dict[str, str]) -> Figure:
        return Figure(*(float(row[key]) if row[key] else None for key in Figure._fields))

    return {(r[subject].upper(), r["objective"], r["rounding"]): figure(r) for r in table(name)}


def best_known(family: str, instance: str, objective: str, rounding: str) -> Figure | None:
    """Returns the best published result for exactly this objective and rounding, if any."""
    if family == "ortec-waves":
        return Figure(None, _final(instance)["winner"]) if objective == "distance" else None
    # Some rich sets reuse the names of plain instances, so their rows carry the set's name.
    name = f"{family}/{instance}" if family in RICH_SETS else instance
    return _figures("best-known.csv", "instance").get((name.upper(), objective, rounding))


def in_the_final(instances: Collection[str]) -> str:
    """Says in a sentence what else has been published for these days of `ortec-waves`."""
    second, at_once, hindsight = (
        f"{fmean(_final(name)[key] for name in instances):.1f}"
        for key in ("second", "at_once", "hindsight")
    )
    return (
        "The best distance of ortec-waves is that of the competition's winner, who had 120 s a "
        f"wave. Second place has {second}, sending at once {at_once}, and hindsight {hindsight}."
    )


def _final(instance: str) -> dict[str, float]:
    row = next(row for row in table("waves.csv") if row["instance"] == instance)
    return {key: float(value) for key, value in row.items() if key != "instance"}


def in_paper(group: str, objective: str) -> Figure | None:
    """Returns the paper's best result for a whole Solomon class, under `dimacs` rounding."""
    return _figures("paper.csv", "class").get((group, objective, "dimacs"))
