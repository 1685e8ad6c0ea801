"""The paper's experiments, on Solomon's instances under `dimacs` rounding.

Every figure is measured on seeds that the learner has not used.
"""

from collections.abc import Iterable
from functools import partial
from statistics import fmean, pstdev

from benches.paper import figures as paper
from benches.paper.runs import Experiment, Measured, measure, with_a_limit
from benches.runner import Lines

# A row's name, the paper's figures, what is learned, and the instances that test it.
Setting = tuple[str, tuple[int, ...], Experiment, str]

# The paper reports the best of five runs. Five are too few to compare spreads, so we make ten.
SEEDS, BEST_OF = range(1, 11), 5
# The learning runs for each row of Tables 2 to 5.
REPEATS = 3
# The part of al2's work that the default learner may spend.
RACING_SHARE = 0.27
# Table 8 learns with the work of about a thousand solves.
WORK_PER_GOAL = 200_000


def cells(measured: Measured) -> tuple[str, ...]:
    routes, distance, insertions, _ = measured
    return f"{routes:.2f}", f"{distance:.1f}", f"{insertions / 1000:.1f}K"


def mean(runs: Iterable[Measured]) -> Measured:
    return Measured(*map(fmean, zip(*runs, strict=True)))


def terms() -> Lines:
    """The hand-written and the paper's own learned terms, of Tables 1, 6 and 7."""
    fleet = ("fleet: paper's routes", "ours", "our insertions")
    yield "term", "paper's distance", "ours", "paper's insertions", "ours", *fleet
    for name, term, distance, insertions, routes in paper.TERMS:
        _, our_distance, spent = cells(measure(term, "distance"))
        our_routes, _, fleet_spent = cells(measure(term, "fleet"))
        by_distance = distance, our_distance, insertions, spent
        yield name or f"`{term}`", *by_distance, routes, our_routes, fleet_spent


def limit() -> Lines:
    """The terms of Table 1 for which the paper gives routes, with E_opt as a limit on the fleet."""
    yield "term", "paper's routes", "left out", "counted as one route", "once they are served"
    for _, term, _, _, routes in paper.TERMS:
        if routes and term.startswith(("LDS", "DO(LDS")):
            yield f"`{term}`", routes, *(f"{x:.2f}" for x in with_a_limit(term))


def full_grammar() -> Lines:
    """Table 7 for the fleet, with all operators: five runs of the default learner, from nothing."""
    yield "seed", "routes", "distance", "insertions"
    experiment = Experiment("default", 40, grammar="full")
    for seed in SEEDS[:BEST_OF]:
        yield seed, *cells(experiment.measured(seed))


def spreads(settings: Iterable[Setting], repeats: int = REPEATS) -> Lines:
    """E(v), sigma(v) and E(sigma) of section 4.3. Our v is the mean number of routes."""
    ours = ("our E(v)", "σ(v)", "E(σ)", "distance", "insertions")
    yield "setting", "paper's E(v)", "σ(v)", "E(σ)", *ours
    for name, published, experiment, test in settings:
        runs = [experiment.measured(seed, test) for seed in range(1, repeats + 1)]
        figures = mean(runs).routes, pstdev(run.routes for run in runs), mean(runs).deviation
        yield name, *published, *(f"{x:.3f}" for x in figures), *cells(mean(runs))[1:]


def classes() -> Lines:
    """Table 5b. A term that is tested on another class is not held to the budget there."""
    yield "trained on", *(f"{whose} {c}" for c in paper.CLASSES for whose in ("paper's", "our"))
    for source, published in paper.TABLE_5B.items():
        row: list[object] = []
        for test, value in zip(paper.CLASSES, published, strict=True):
            runs = (
                [Experiment(training=source).measured(seed + 1, test) for seed in range(REPEATS)]
                if source in paper.CLASSES
                else [measure(paper.SUCC_LNS, "fleet", test)]
            )
            row += [value, "{} / {} / {}".format(*cells(mean(runs)))]
        yield source, *row


def learned() -> Lines:
    """Tables 6 and 7: runs of al2, and of the default learner with a quarter of that work."""
    best = ("best run: routes", "distance", "insertions", "term")
    yield "objective", "learner", "work", "E(v)", "σ(v)", *best
    for objective in ("distance", "fleet"):
        al2 = Experiment(iterations=40, objective=objective)
        work = fmean(al2.result(seed).work for seed in SEEDS)
        racing = Experiment("default", None, round(RACING_SHARE * work), objective=objective)
        for experiment in (al2, racing):
            results = [experiment.result(seed) for seed in SEEDS]
            runs = [experiment.measured(seed) for seed in SEEDS]
            values = [run.routes if objective == "fleet" else run.distance for run in runs]
            # The learner's own final evaluation picks, since the fresh seeds would flatter it.
            pick = min(results[:BEST_OF], key=lambda result: result.score.value)
            share = f"{fmean(result.work for result in results) / work:.0%}"
            spread = f"{fmean(values):.2f}", f"{pstdev(values):.3f}"
            figures = cells(experiment.measured(pick.seed))
            yield objective, experiment.pool, share, *spread, *figures, f"`{pick.term}`"


def goals() -> Lines:
    """Table 8: one run of the default learner for each goal."""
    ours = ("our routes", "distance", "insertions", "E(σ)", "term")
    yield "goal", "paper's routes", "insertions", *ours
    for goal, published in paper.TABLE_8.items():
        experiment = Experiment("default", None, WORK_PER_GOAL * goal, goal)
        found, term = experiment.measured(1), experiment.result(1).term
        yield f"{goal // 1000}K", *published, *cells(found), f"{found.deviation:.3f}", f"`{term}`"


def pools(table: dict[tuple[str, int], tuple[int, ...]], goal: int = 50_000) -> list[Setting]:
    return [
        (f"{pool}, {n} iterations", published, Experiment(pool, n, insertions=goal), "R1")
        for (pool, n), published in table.items()
    ]


HALVES = [
    (f"{a} on {b}", v, Experiment(training=paper.HALVES.get(a, a)), paper.HALVES.get(b, b))
    for (a, b), v in paper.TABLE_5A.items()
]
PARTS = {
    "1": terms,
    "limit": limit,
    "2": partial(spreads, pools(paper.TABLE_2)),
    "3": partial(spreads, pools(paper.TABLE_3)),
    "4": partial(spreads, pools(paper.TABLE_4)),
    "5a": partial(spreads, HALVES),
    "5b": classes,
    "6-7": learned,
    "7-full": full_grammar,
    "8": goals,
    "2-200K": partial(spreads, pools(paper.TABLE_2_200K, 200_000), 1),
    "4-200K": partial(spreads, pools(paper.TABLE_4_200K, 200_000), 1),
}
