"""Days with waves, drawn from one of ORTEC's by the rules of EURO Meets NeurIPS 2022."""

from dataclasses import replace
from typing import Any

import numpy as np

from routewright.formats.shipped import table
from routewright.model import Customer, Depot, Instance, Vehicle

_HOUR, _DRAWS = 3600, 100
# The competitors had the customers that a day is drawn from. We have so many past days of them.
_PAST_DAYS, _FIRST_PAST_SEED = 8, 10**6
_TRAINING_DAYS = 6


def final(static: Instance, name: str) -> tuple[Instance, tuple[Instance, ...]]:
    """Returns the day of the competition's dynamic final, and a history for it."""
    seed = next(int(row["seed"]) for row in table("waves.csv") if row["instance"] == name)
    past = range(_FIRST_PAST_SEED, _FIRST_PAST_SEED + _PAST_DAYS)
    return drawn(static, seed), tuple(drawn(static, each) for each in past)


def for_training(static: Instance) -> list[Instance]:
    seeds = range(1, _TRAINING_DAYS + 1)
    return [drawn(static, seed).replace(name=f"{static.name}.{seed}") for seed in seeds]


def drawn(static: Instance, seed: int) -> Instance:
    """Draws 100 orders for each hourly wave, each with the place, window, demand and service of
    four random customers. Those that a vehicle could not serve in time are dropped."""
    depot, customers = static.depots[0], list(static.customers.values())
    roads, rng = np.asarray(static.distances), np.random.default_rng(seed)
    openings = [customer.windows[0][0] for customer in customers]
    first, last = (max(int(opens // _HOUR), 1) for opens in (min(openings), max(openings)))
    waves = [_HOUR * hour for hour in range(first, last + 1)]
    places: list[Depot | Customer] = [replace(depot, name="0")]
    rows = [0]
    for wave in waves:
        picks = [rng.integers(len(customers), size=_DRAWS) for _ in range(4)]
        for place, timed, loaded, served in zip(*picks, strict=True):
            (opens, closes), service = customers[timed].windows[0], customers[served].service
            start = max(wave + roads[0, place + 1], opens)
            if start <= closes and start + service + roads[place + 1, 0] <= depot.window[1]:
                rows.append(place + 1)
                where = str(len(places)), customers[place].x, customers[place].y
                own: Any = {"demand": customers[loaded].demand, "service": service}
                places.append(Customer(*where, window=(opens, closes), release=wave, **own))
    return static.replace(
        places=places,
        vehicles=[Vehicle(capacity=static.vehicles[0].capacity)],
        distances=roads[np.ix_(rows, rows)],
        waves=waves,
    )
