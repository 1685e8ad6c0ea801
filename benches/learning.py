"""What a user's own learning gains over the default, and the learner against simpler searches."""

from functools import partial
from statistics import fmean

import routewright as rw
from benches.days import FAMILIES, FROM_NOTHING
from benches.rivals.searches import SEARCHES
from benches.runner import CORES, Line, Lines, side_by_side
from benches.scores import excesses, gap, mean_costs, needs, unseen, with_error
from benches.trades import day_of
from routewright.solving.cluster import machines

OWN_TRADES = ("parcels", "groceries", "fitters", "couriers", "refuse", "pharmacies")
PAST_DAYS, NEW_DAYS = 20, 24
SOLVES, LEARNING_RUNS = 3000, (1, 2, 3)


def learned_for(trade: str) -> rw.LearnResult:
    past = [day_of(trade, 100 + seed) for seed in range(PAST_DAYS)]
    return rw.learn(past, seconds=1, time_limit=600, threads=1)


def own_days() -> Lines:
    """Learns on each trade for ten minutes on one thread, for solves with a second of work."""
    results = side_by_side(learned_for, [(trade,) for trade in OWN_TRADES])
    yield "trade", "against the default on new days", "the default needs", "verdict"
    for trade, result in zip(OWN_TRADES, results, strict=True):
        yield trade, *_on_new_days(trade, result), result.verdict


def _on_new_days(trade: str, result: rw.LearnResult) -> tuple[str, str]:
    if result.is_shipped:
        return "the default is returned", ""
    days = [day_of(trade, 200 + seed) for seed in range(NEW_DAYS)]
    learned = mean_costs(days, result, 1, 2)
    usual = {times: mean_costs(days, None, times, 2 if times == 1 else 1) for times in (1, 3)}
    behind = {times: fmean(excesses(costs, learned)) for times, costs in usual.items()}
    return with_error(excesses(learned, usual[1])), needs(behind)


def long_solves(source: str) -> Lines:
    """Learns on each instance for 90 s on two threads, and gives the gap over four other seeds."""
    yield "instance", "the default's gap", "from nothing", "from the default"
    for case in unseen(source):
        learn = partial(rw.learn, [case.instance], seconds=10, time_limit=90, threads=CORES)
        cold, warm = learn(settings=FROM_NOTHING), learn()
        terms = [None, cold, *[warm] * (not warm.is_shipped)]
        costs = (cost for term in terms for cost in mean_costs([case.instance], term, 10, 4))
        gaps = [f"{gap(case, cost):.2f}%" for cost in costs]
        yield case.instance.name, *gaps, *["the default"] * warm.is_shipped


def _searched(name: str) -> Line:
    family = FAMILIES[name]()
    default, cells = mean_costs(family.unseen, None, family.seconds, 16), []
    with machines(None, None) as available:
        runner = available.runner(family.training)
        for search in SEARCHES.values():
            terms = (search(family.job(SOLVES, seed), runner) for seed in LEARNING_RUNS)
            costs = (mean_costs(family.unseen, term, family.seconds, 16) for term in terms)
            cells.append(with_error([fmean(excesses(each, default)) for each in costs]))
    return f"`{name}`", *cells


def searches() -> Lines:
    """Compares the learner with simpler searches. Each gets the work of 3,000 solves."""
    yield "family", *SEARCHES
    yield from map(_searched, FAMILIES)


PARTS = {
    "own-days": own_days,
    "arnold": partial(long_solves, "arnold"),
    "xl": partial(long_solves, "xl"),
    "searches": searches,
}
