"""The default against terms that are learned for kinds of day of a user's own.

Usage: python benches/held_out.py [KIND ...]

For each kind and budget, one term is learned from nothing and one from the default. A figure is how
much more the default costs than such a term, on other days of the kind. About 35 minutes.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from families import FAMILIES, FROM_NOTHING, Family, mean_costs, mean_gap
from mixes import mix
from rivals import learner
from routewright.solving.cluster import machines
from routewright.sources.sets import load

# For each budget of a solve: the solves that learning may spend, and the seeds for each test day.
BUDGETS = {0.01: (6000, 32), 0.1: (2500, 12)}


def generated(options: str) -> Family:
    days = [case.instance for case in load([f"generated:seeds=101-124,{options}"])]
    return Family(days[:12], days[12:], 0.0)


MIXES = {
    "couriers": "customers=120,layout=towns,pairs,one_way,shifts",
    "sales": "customers=150,layout=mixed,prizes,depot=four,windows=slots",
    "tankers": "customers=100,reloads,sizes,fixed_cost=100,windows=none,stops=20",
    "post": "customers=250,layout=towns,one_way,windows=none,stops=60,depot=corner",
    "repairs": "customers=60,skills,windows=tight,stops=5,fixed_cost=40",
}
KINDS: dict[str, Callable[[], Family]] = {
    **{name: FAMILIES[name] for name in ("long", "short", "slots")},
    **{name: partial(generated, options) for name, options in MIXES.items()},
    **{f"drawn-{n}": partial(generated, mix("held out", n)) for n in range(1, 7)},
}


def cells(family: Family, solves: int, seeds: int) -> list[str]:
    default = mean_costs(family.unseen, None, family.seconds, seeds)
    with machines(None, None) as available:
        runner, cold = available.runner(family.training), family.job(solves, seed=1)
        warm = replace(cold, settings=FROM_NOTHING.replace(warm_start=True))
        terms = [learner(job, runner) for job in (cold, warm)]
    costs = (mean_costs(family.unseen, term, family.seconds, seeds) for term in terms)
    return [f"{mean_gap(default, learned):+z.2f}%" for learned in costs]


if __name__ == "__main__":
    heads = (f"{seconds} s: from nothing | from the default" for seconds in BUDGETS)
    print(f"| kind | {' | '.join(heads)} |\n|{'---|' * (1 + 2 * len(BUDGETS))}")
    for name in sys.argv[1:] or KINDS:
        family = KINDS[name]()
        row = (cells(family._replace(seconds=s), *effort) for s, effort in BUDGETS.items())
        print(f"| {name} | {' | '.join(cell for pair in row for cell in pair)} |", flush=True)
