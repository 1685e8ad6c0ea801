"""Against PyVRP, OR-Tools and VROOM, on one thread each, with every plan checked.

The solvers take turns on each instance, so a slow spell of the machine hits them alike.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from statistics import fmean
from typing import NamedTuple

import routewright as rw
from benches.rivals.libraries import SOLVERS, pyvrp_accepts
from benches.runner import ROOT, Line, Lines, side_by_side, timed
from benches.scores import gap, unseen
from routewright.model.plan import required_unserved
from routewright.sources.sets import Case

HEADING = ("set", "solver", "limit, s", "took, s", "mean")
PICTURED = {"solomon": "Solomon, 100 customers", "ortec": "ORTEC, real roads"}
RICH = ("sdvrptw", "mdvrptw", "hfvrp", "pcvrptw", "mtvrptwr", "vrpb")


class Contest(NamedTuple):
    """A set of instances, and each solver's time limits. At most `most` instances are taken."""

    source: str
    limits: dict[str, tuple[float, ...]]
    objective: str = "distance"
    most: int | None = None


class Outcome(NamedTuple):
    took: float
    routes: int
    gap: float


# For each solver and limit. None stands for a run without a whole and feasible plan.
Outcomes = dict[tuple[str, float], list[Outcome | None]]
SHORT = {"routewright": (0.033, 0.1, 0.33, 1), "PyVRP": (1, 10)}
EVEN = {"routewright": (1, 10), "PyVRP": (10,)}


def perform(case: Case, objective: str, solver: str, limit: float, seed: int) -> Outcome | None:
    rw.solve(rw.generate(5), work=0)  # Loads the modules, as the peers' wrappers do theirs.
    plan, took = timed(SOLVERS[solver](case, objective), limit, seed)
    if not plan or not plan.feasible or required_unserved(plan):
        return None
    if solver == "routewright" and case.set in RICH:
        assert pyvrp_accepts(case, plan), f"PyVRP's check refuses our plan for {case.problem.name}"
    return Outcome(took, len(plan.routes), gap(case, plan.cost, objective))


def held(contest: Contest) -> Outcomes:
    runs = [
        (case, contest.objective, solver, limit, seed)
        for case in unseen(contest.source, contest.objective, contest.most)
        for solver, limits in contest.limits.items()
        for limit in limits
        for seed in ((1, 2, 3) if solver == "routewright" and limit <= 1 else (1,))
    ]
    outcomes: Outcomes = defaultdict(list)
    for (*_, solver, limit, _), outcome in zip(runs, side_by_side(perform, runs), strict=True):
        outcomes[solver, limit].append(outcome)
    return outcomes


def rows(contest: Contest, outcomes: Outcomes) -> Iterable[Line]:
    for (solver, limit), each in outcomes.items():
        took, routes, mean_gap = map(fmean, zip(*filter(None, each), strict=True))
        mean = f"{routes:.2f} routes, " * (contest.objective == "fleet") + f"{mean_gap:z.2f}%"
        failed = f", and no plan in {each.count(None)} of {len(each)} runs" * (None in each)
        yield f"`{contest.source}`", solver, f"{limit:g}", f"{took:.2f}", mean + failed


def table(*contests: Contest) -> Lines:
    yield HEADING
    for contest in contests:
        yield from rows(contest, held(contest))


def short() -> Lines:
    """Compares the solvers in short runs, and draws docs/peers.svg."""
    from matplotlib import pyplot

    pyplot.rcParams |= {"svg.fonttype": "none", "svg.hashsalt": "peers"}
    figure, panels = pyplot.subplots(1, len(PICTURED), figsize=(9, 3.4), layout="constrained")
    contests = [
        Contest("solomon", SHORT | {"OR-Tools": (1,), "VROOM": (1,)}),
        Contest("ortec", SHORT),
    ]
    yield HEADING
    for panel, contest in zip(panels, contests, strict=True):
        yield from rows(contest, outcomes := held(contest))
        for solver, limits in contest.limits.items():
            points = ([*filter(None, outcomes[solver, limit])] for limit in limits)
            means = [(fmean(o.took for o in each), fmean(o.gap for o in each)) for each in points]
            panel.loglog(*zip(*means, strict=True), "o-", label=solver)
        panel.set(xlabel="seconds per instance", ylabel="gap to the best known, %")
        panel.set_title(PICTURED[contest.source])
        panel.xaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter(lambda y, _: f"{y:g}" if f"{y:e}"[0] in "25" else "")
        panel.grid(alpha=0.3)
        panel.legend()
    figure.savefig(ROOT / "docs/peers.svg", metadata={"Date": None, "Creator": None})


PARTS = {
    "short": short,
    "large": partial(
        table, Contest("homberger-1000", EVEN | {"PyVRP": (60,)}, most=6), Contest("cvrp", EVEN)
    ),
    "rich": partial(table, *(Contest(name, EVEN) for name in RICH)),
    "fleet": partial(
        table,
        Contest("solomon", {"routewright": (0.1, 1), "PyVRP": (1, 10)}, "fleet"),
        Contest("homberger-200", {"routewright": (1,), "PyVRP": (5,)}, "fleet"),
    ),
}
