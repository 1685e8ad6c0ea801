"""The kinds of day that the library is made for, and the stages in which it is made.

A stage of short runs is cheap and starts from nothing. Later ones start from the best terms so far.
No public set gives more than half of its instances.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mixes import mix
from routewright.choices import Objective


class Kind(NamedTuple):
    """`options` are those of a `generated:` source, one text for each probe."""

    objective: Objective
    options: tuple[str, ...]


class Niche(NamedTuple):
    """What one term may be learned for. Each source is a probe, too."""

    name: str
    objective: Objective
    seconds: float
    sources: tuple[str, ...]


@dataclass(frozen=True)
class Stage:
    """It learns so many `terms`, each for the niche in which those before it lose most.

    Attributes:
        parents: How many of the best terms for a niche join the first pool.
        entrants: How many terms are tried on each probe.
        heats: The runs that an entrant has had after each heat. Half of them then leave.
    """

    name: str
    niches: list[Niche]
    terms: int
    entrants: int
    heats: tuple[int, ...]
    iterations: int = 0
    parents: int = 0
    settings: dict[str, object] = field(default_factory=dict)


_ANYWHERE = "layout=random/mixed/clustered/towns"
_SHORT, _LONG = "stops=8/13,windows=varied/tight/slots", "stops=30/50,windows=varied/wide/tight"
KINDS = {
    "windows": Kind("distance", (_SHORT, "stops=13/20,windows=wide/slots,depot=corner/centre")),
    "long-windows": Kind("distance", (_LONG,)),
    "pallets": Kind("distance", ("stops=3/4/6,windows=none,depot=centre/corner",)),
    "loads": Kind("distance", ("stops=10/15/22,windows=none,depot=centre/corner",)),
    "parcels": Kind("distance", ("stops=50/80,windows=none,depot=centre/corner",)),
    "roads": Kind("distance", ("one_way,stops=13/20,windows=wide/slots/varied",)),
    "fixed-costs": Kind("distance", ("fixed_cost=60/200,stops=10/20,windows=varied/slots/none",)),
    "sizes": Kind("distance", ("sizes,fixed_cost=30/150,stops=5/13,windows=none",)),
    "sizes-windows": Kind(
        "distance", ("sizes,fixed_cost=100/200,windows=slots/varied,shifts=yes/no",)
    ),
    "depots": Kind("distance", ("depot=four,shifts=yes/no", "skills,shifts,windows=wide/slots")),
    "tight": Kind("distance", ("room=1.01/1.05,stops=6/13,windows=none/wide",)),
    "crowded": Kind("distance", ("room=0.7/0.9,shifts,skills=yes/no,one_way=yes/no", "room=0.9")),
    "prizes": Kind("distance", ("prizes,stops=13/30,windows=varied/none,fixed_cost=0/50",)),
    "pairs": Kind("distance", ("pairs,stops=13/30,windows=varied/wide/none",)),
    "reloads": Kind("distance", ("reloads,fixed_cost=100,stops=25", "reloads,room=2,stops=25/40")),
    "fleet": Kind("fleet", (_SHORT, "stops=6/13,windows=none/wide")),
    "fleet-long": Kind("fleet", (_LONG,)),
    "fleet-rich": Kind("fleet", ("shifts,depot=four/centre,one_way=yes/no,skills=yes/no",)),
    "fleet-pairs": Kind("fleet", ("pairs,stops=13/30,windows=varied/tight/wide",)),
}

_SOLOMON = ("solomon:R1*[13579],RC1*[13579]", "solomon:R2*[13579],RC2*[13579]")
_HOMBERGER_400 = ("homberger-400:*1_4_[258]", "homberger-400:*2_4_[258]")
_HOMBERGER_1000 = ("homberger-1000:*1_10_[25]", "homberger-1000:*2_10_[25]")
_X = ("cvrp:X-n101-*,X-n200-*", "cvrp:X-n303-*,X-n502-*")
_ORTEC = ("ortec:*-ASYM-[0-3]*",)
_LI_LIM = ("li-lim-100:LR1*[13579],LRC1*[13579]", "li-lim-100:LR2*[13579],LRC2*[13579]")
_RELOADS = ("mtvrptwr:C201*,R201*,R2_2_01*,RC201*",)
_DEPOTS, _SIZES = ("sdvrptw:PR01,PR03", "mdvrptw:PR11A"), ("hfvrp:X101-*,X110-*",)
_BACKHAULS = ("vrpb:X-n524-*,X-n561-*",)


def niche(kind: str, customers: int, seconds: float, *public: str, days: int = 8) -> Niche:
    objective, options = KINDS[kind]
    size = f"seeds=1-{days},customers={customers},{_ANYWHERE}"
    sources = (*(f"generated:{size},{text}" for text in options), *public)
    return Niche(f"{kind}-{customers}", objective, seconds, sources)


def named(name: str, objective: Objective, seconds: float, *sources: str) -> Niche:
    return Niche(name, objective, seconds, sources)


def with_any_rules(seconds: float) -> list[Niche]:
    """In each, one rule is set, and every day draws the others."""
    days = f"generated:seeds=1-24,customers=80/150/250,{_ANYWHERE},stops=8/13/20/40"
    days += ",windows=none/varied/wide/slots,depot=centre/corner/four"
    days += ",one_way=yes/no,skills=yes/no/no,shifts=yes/no"
    rules = {
        "free": "fixed_cost=0",
        "dear": "fixed_cost=40/100/200",
        "sizes": "sizes,fixed_cost=40/100/200",
        "pairs": "pairs,fixed_cost=0/0/100,sizes=yes/no/no",
        "reloads": "reloads,fixed_cost=40/100/200,sizes=yes/no",
        "prizes": "prizes,fixed_cost=0/20,sizes=yes/no/no",
    }
    return [named(f"any-{n}", "distance", seconds, f"{days},{text}") for n, text in rules.items()]


def drawn(seconds: float, distance: int, fleet: int, dear: int) -> list[Niche]:
    """So many kinds for each objective, and for each of the rules on which terms differ most."""

    def kinds(goal: Objective, count: int, rule: str = "") -> list[Niche]:
        options = (mix(rule or goal, seconds, number, dear=rule) for number in range(count))
        return [named("drawn", goal, seconds, f"generated:seeds=1-16,{text}") for text in options]

    sizes, reloads = (kinds("distance", dear, rule) for rule in ("sizes", "reloads"))
    return [*kinds("distance", distance), *kinds("fleet", fleet), *sizes, *reloads]


def many_trips(seconds: float, count: int) -> list[Niche]:
    """Nothing ends the day, so one vehicle could do it all. Few kinds are so by chance."""
    options = (mix("trips", seconds, number, dear="reloads") for number in range(count))
    endless = (re.sub(r"windows=\w+", "windows=none", o.replace("shifts,", "")) for o in options)
    return [named("drawn", "distance", seconds, f"generated:seeds=1-16,{o}") for o in endless]


_PLAIN = ("windows", "long-windows", "loads", "parcels")
_FULL_VANS = f"generated:seeds=1-12,customers=130,{_ANYWHERE},windows=none"
# The fleet has just enough time for everyone, or very nearly.
_FULL_DAYS = tuple(
    f"generated:seeds=1-12,layout=random/mixed,skills,shifts,windows=varied/slots,{fleet}"
    for fleet in ("customers=240,depot=four,room=1.2", "customers=200,room=1.35")
)
_FULLER_DAYS = tuple(
    f"generated:seeds=1-48,customers=220,depot=four,skills,shifts,layout=random,{rest}"
    for rest in ("windows=varied/wide,stops=18,room=1.3", "windows=slots/wide,stops=18,room=1.2")
)
# Large orders must have the few large vehicles.
_FEW_LARGE = tuple(
    f"generated:seeds=1-16,customers=120,sizes,fixed_cost=30/150,windows=none,{rest}"
    for rest in ("stops=2/3,room=1.05/1.15", "stops=3/5,room=1.0/1.02")
)
_TINY = "generated:seeds=1-24,customers=16/24,stops=5/8,windows=varied/wide/slots"
_TINY_RULES = ("room=1.3", "room=1.1,skills,pairs=yes/no", "room=1.1,sizes,skills,shifts")
_BREED: dict[str, object] = {"mutation_rates": (2, 1, 4), "invention_share": 0}
_REFINE = _BREED | {"pool_size": 5, "elites": 2, "refine_share": 0.7}

# A stage is named for the work that a task gets: flash, blink, instant, brief, steady or patient.
# A route or an unserved customer outweighs any distance, so niches that risk one compete apart.
# From 3 s on, the learner would race on shorter runs, so the longest real ones are of 2.9 s.
STAGES = [
    Stage(
        "instant",
        [niche(kind, 150, 0.01, days=12) for kind in KINDS],
        terms=17,
        iterations=30,
        entrants=12,
        heats=(8, 16, 32, 64),
    ),
    Stage(
        "blink",
        [
            *(niche(kind, 100, 0.001, days=12) for kind in (*_PLAIN, "sizes-windows", "pairs")),
            *(niche(kind, 30, 0.001, days=12) for kind in ("windows", "loads")),
            *(niche(kind, 1000, 0.02) for kind in _PLAIN),
        ],
        terms=6,
        iterations=20,
        entrants=12,
        heats=(8, 16, 32),
    ),
    Stage(
        "blink-fleet",
        [niche("fleet", 100, 0.001), niche("fleet", 30, 0.001), niche("fleet", 1000, 0.02)],
        terms=2,
        iterations=20,
        entrants=6,
        heats=(8, 16, 32),
    ),
    Stage(
        "brief",
        [
            niche("windows", 100, 0.05, _SOLOMON[0]),
            niche("long-windows", 100, 0.05, _SOLOMON[1]),
            niche("roads", 200, 0.07, *_ORTEC),
            niche("loads", 200, 0.07, *_X),
            niche("fleet", 100, 0.05, _SOLOMON[0]),
            niche("fleet-long", 100, 0.05, _SOLOMON[1]),
        ],
        terms=6,
        iterations=26,
        entrants=8,
        heats=(8, 16, 32),
    ),
    Stage(
        "brief-rich",
        [
            *(niche(kind, 150, 0.06) for kind in ("pallets", "parcels", "fixed-costs")),
            *(niche(kind, 150, 0.06) for kind in ("sizes-windows", "prizes", "pairs")),
            niche("sizes", 150, 0.06, *_SIZES),
            niche("depots", 150, 0.06, *_DEPOTS),
            niche("reloads", 150, 0.06, *_RELOADS),
        ],
        terms=7,
        iterations=16,
        parents=3,
        settings=_BREED,
        entrants=10,
        heats=(8, 16, 32),
    ),
    Stage(
        "brief-tight",
        [
            *(niche(kind, 150, 0.06) for kind in ("tight", "crowded", "fleet-rich")),
            niche("fleet-pairs", 150, 0.06, *_LI_LIM),
        ],
        terms=3,
        iterations=16,
        parents=3,
        settings=_BREED,
        entrants=10,
        heats=(8, 16, 32),
    ),
    Stage(
        "brief-large",
        [
            niche("windows", 600, 0.25, _HOMBERGER_400[0]),
            niche("long-windows", 600, 0.25, _HOMBERGER_400[1]),
            niche("loads", 1500, 0.4, days=4),
            niche("parcels", 1500, 0.4, days=4),
        ],
        terms=4,
        iterations=9,
        parents=4,
        settings=_BREED,
        entrants=10,
        heats=(4, 8, 16),
    ),
    Stage(
        "brief-large-fleet",
        [
            niche("fleet", 600, 0.25, _HOMBERGER_400[0]),
            niche("fleet-long", 600, 0.25, _HOMBERGER_400[1]),
            niche("fleet-pairs", 600, 0.25),
        ],
        terms=2,
        iterations=9,
        parents=4,
        settings=_BREED,
        entrants=8,
        heats=(4, 8, 16),
    ),
    Stage(
        "steady",
        [
            named("solomon", "distance", 0.25, *_SOLOMON),
            named("solomon-fleet", "fleet", 0.3, *_SOLOMON),
            niche("roads", 250, 0.6, *_ORTEC, days=4),
            niche("loads", 200, 0.6, *_X, days=2),
        ],
        terms=4,
        iterations=14,
        parents=4,
        settings=_BREED,
        entrants=10,
        heats=(6, 12, 24),
    ),
    Stage(
        "steady-rich",
        [
            *(niche(kind, 150, 0.4) for kind in ("windows", "long-windows", "pallets", "parcels")),
            *(
                niche(kind, 150, 0.4)
                for kind in ("fixed-costs", "sizes-windows", "prizes", "pairs")
            ),
            niche("crowded", 200, 0.5),
            niche("sizes", 120, 0.4, *_SIZES),
            niche("depots", 150, 0.4, *_DEPOTS),
            niche("reloads", 120, 0.4, *_RELOADS),
            named("backhauls", "distance", 0.8, *_BACKHAULS),
            niche("fleet-pairs", 100, 0.3, *_LI_LIM),
        ],
        terms=5,
        iterations=9,
        parents=4,
        settings=_BREED,
        entrants=8,
        heats=(4, 8, 16),
    ),
    Stage(
        "steady-large",
        [
            named("homberger", "distance", 2.5, *_HOMBERGER_1000),
            named("homberger-fleet", "fleet", 2.5, *_HOMBERGER_1000),
            niche("loads", 3000, 2.9, "arnold:Leuven1", days=1),
            niche("parcels", 3000, 2.9, "arnold:Leuven2", days=1),
        ],
        terms=4,
        iterations=7,
        parents=4,
        settings=_REFINE,
        entrants=8,
        heats=(2, 4, 8),
    ),
    Stage(
        "huge",
        [
            niche("windows", 30_000, 2.9, days=1),
            niche("loads", 30_000, 2.9, days=1),
            niche("long-windows", 10_000, 2.9, days=2),
            niche("parcels", 10_000, 2.9, days=2),
            niche("fleet", 10_000, 2.9, days=1),
            niche("fleet-pairs", 1000, 2.5, "li-lim-1000:*_10_2", days=2),
            niche("prizes", 1000, 2.5, "pcvrptw:R1_10_1", days=2),
        ],
        terms=2,
        iterations=4,
        parents=4,
        settings=_REFINE,
        entrants=8,
        heats=(2, 4),
    ),
    Stage(
        "patient",
        [named("homberger", "distance", 60, "homberger-400:*_4_[258]")],
        terms=1,
        iterations=5,
        parents=3,
        settings=_REFINE | {"elites": 1},
        entrants=4,
        heats=(2, 4),
    ),
    # Real days and public ones with rare rules, which are outnumbered in the niches above.
    Stage(
        "steady-public",
        [
            named("ortec", "distance", 0.6, *_ORTEC),
            named("depots", "distance", 0.7, _DEPOTS[1]),
            named("sizes", "distance", 0.4, *_SIZES),
        ],
        terms=3,
        iterations=10,
        parents=4,
        settings=_BREED | {"pool_size": 10, "elites": 2, "refine_share": 0.7},
        entrants=10,
        heats=(8, 16, 32),
    ),
    Stage(
        "instant-full",
        [named("full-days", "distance", 0.02, *_FULL_DAYS)],
        terms=1,
        iterations=26,
        entrants=16,
        heats=(8, 16, 32),
    ),
    Stage(
        "steady-full",
        [named("full-days", "distance", 0.4, *_FULL_DAYS)],
        terms=1,
        iterations=8,
        parents=4,
        settings=_BREED,
        entrants=12,
        heats=(6, 12, 24),
    ),
    # There is hardly the work for a first plan.
    Stage(
        "flash",
        [
            *(niche(kind, 1000, 0.0025) for kind in _PLAIN),
            niche("windows", 100, 0.0002, days=12),
            niche("prizes", 1000, 0.0025),
            niche("fleet", 100, 0.0002, days=12),
            niche("fleet-long", 1000, 0.0025),
        ],
        terms=8,
        iterations=12,
        entrants=12,
        heats=(8, 16, 32),
    ),
    Stage(
        "instant-scarce",
        [named("few-large", "distance", 0.015, *_FEW_LARGE)],
        terms=1,
        iterations=26,
        entrants=16,
        heats=(16, 32, 64),
    ),
    Stage(
        "brief-scarce",
        [named("few-large", "distance", 0.12, *_FEW_LARGE)],
        terms=1,
        iterations=14,
        parents=4,
        settings=_BREED,
        entrants=12,
        heats=(16, 32, 64),
    ),
    Stage(
        "patient-public",
        [
            named("homberger-fleet", "fleet", 2.9, *_HOMBERGER_1000),
            named("ortec", "distance", 2, *_ORTEC),
        ],
        terms=2,
        iterations=9,
        parents=3,
        settings=_REFINE | {"refine_share": 0.8},
        entrants=5,
        heats=(6, 12, 18),
    ),
    Stage(
        "instant-any", with_any_rules(0.015), terms=6, iterations=30, entrants=24, heats=(8, 16, 48)
    ),
    Stage(
        "brief-any",
        with_any_rules(0.1),
        terms=6,
        iterations=14,
        parents=3,
        settings=_BREED,
        entrants=20,
        heats=(8, 16, 48),
    ),
    # The stages from here on only measure. The first five teach the choice how rules combine.
    Stage("instant-drawn", drawn(0.015, 150, 30, 60), terms=0, entrants=70, heats=(4, 8, 16, 32)),
    Stage("brief-drawn", drawn(0.1, 50, 12, 20), terms=0, entrants=56, heats=(2, 4, 8, 16)),
    Stage("steady-drawn", drawn(0.6, 10, 0, 5), terms=0, entrants=40, heats=(2, 4, 8)),
    Stage("instant-trips", many_trips(0.008, 50), terms=0, entrants=80, heats=(4, 8, 16, 32)),
    Stage("brief-trips", many_trips(0.08, 24), terms=0, entrants=64, heats=(2, 4, 8, 16)),
    # Whether the last customers get in is a matter of luck on any one day, so this takes many.
    Stage(
        "brief-full",
        [named("fuller-days", "distance", 0.25, *_FULLER_DAYS)],
        terms=0,
        entrants=16,
        heats=(12, 24, 48),
    ),
    # Here the number of routes is soon found, and all depends on the distance.
    Stage(
        "brief-loads",
        [
            named(
                "full-vans", "fleet", 0.04, *(f"{_FULL_VANS},stops={n}" for n in ("30/45", "13/20"))
            )
        ],
        terms=0,
        entrants=10,
        heats=(8, 16, 32),
    ),
    # On a tiny day most terms find the optimum, and the choice should avoid those that get stuck.
    Stage(
        "steady-tiny",
        [named("tiny", "distance", 0.02, *(f"{_TINY},{rules}" for rules in _TINY_RULES))],
        terms=0,
        entrants=24,
        heats=(24, 48),
    ),
    # Such runs are too long to learn from in hours.
    Stage(
        "patient-small",
        [
            named("small", "distance", 3, *_SOLOMON, *_X, *_ORTEC, *_SIZES, *_DEPOTS),
            named("small-fleet", "fleet", 3, *_SOLOMON),
        ],
        terms=0,
        entrants=6,
        heats=(4, 8, 12),
    ),
    Stage(
        "patient-large",
        [
            named("large", "distance", 20, *_HOMBERGER_1000, "arnold:Leuven1", "arnold:Leuven2"),
            named("large-fleet", "fleet", 20, *_HOMBERGER_1000),
            niche("long-windows", 30_000, 60, days=1),
        ],
        terms=0,
        entrants=4,
        heats=(2, 4),
    ),
    Stage(
        "patient-pairs",
        [named("li-lim", "fleet", 15, "li-lim-1000:*_10_2")],
        terms=0,
        entrants=7,
        heats=(6, 12),
    ),
]
