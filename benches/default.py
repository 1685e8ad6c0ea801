"""The default against an untuned template, at equal time. It needs rivals/untuned.txt."""

from functools import partial
from statistics import fmean

import routewright as rw
from benches.runner import Lines, rival, side_by_side
from benches.scores import excesses, needs, with_error
from benches.trades import TRADES, day_of

# For each limit: the days of each trade, and the multiples of it that the template gets.
ON_TRADES = {0.5: (8, (1, 3, 9)), 5: (3, (1, 3))}


def costs(trade: str, seed: int, runs: list[tuple[str | None, float]]) -> list[float]:
    """Solves one day with each term and time limit."""
    day = day_of(trade, seed)
    rw.solve(day, work=0)  # Loads the modules, and prepares the day.
    plans = [rw.solve(day, term, time_limit=seconds) for term, seconds in runs]
    assert all(day.customers[row].prize is not None for plan in plans for row in plan.unserved)
    return [plan.cost for plan in plans]


def trades(limit: float) -> Lines:
    """Compares the default with the untuned template on each trade, in cost and in time."""
    count, multiples = ON_TRADES[limit]
    untuned = rival("untuned.txt").read_text()
    runs = [(None, limit), *((untuned, limit * times) for times in multiples)]

    def cells(days: list[list[float]]) -> list[str]:
        ours, *theirs = zip(*days, strict=True)
        dearer = {times: excesses(its, ours) for times, its in zip(multiples, theirs, strict=True)}
        return [with_error(dearer[1]), needs({times: fmean(it) for times, it in dearer.items()})]

    yield f"{limit} s", "untuned costs", "needs"
    every = []
    for trade in TRADES:
        every += (days := side_by_side(costs, [(trade, seed, runs) for seed in range(count)]))
        yield trade, *cells(days)
    yield "all", *cells(every)


PARTS = {"trades": partial(trades, 0.5), "trades-long": partial(trades, 5)}
