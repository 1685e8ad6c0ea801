"""The stages in which the library is made.

A stage of short runs is cheap and starts from nothing. Later ones start from the best terms so far.
"""

from dataclasses import dataclass, field

from kinds import (
    BACKHAULS,
    DEPOTS,
    FEW_LARGE,
    FULL_DAYS,
    FULL_VANS,
    FULLER_DAYS,
    HOMBERGER_400,
    HOMBERGER_1000,
    KINDS,
    LI_LIM,
    ORTEC,
    PLAIN,
    RELOADS,
    SIZES,
    SOLOMON,
    TINY,
    TINY_RULES,
    Niche,
    X,
    drawn,
    large_vans,
    many_trips,
    named,
    niche,
    with_any_rules,
)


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
            *(niche(kind, 100, 0.001, days=12) for kind in (*PLAIN, "sizes-windows", "pairs")),
            *(niche(kind, 30, 0.001, days=12) for kind in ("windows", "loads")),
            *(niche(kind, 1000, 0.02) for kind in PLAIN),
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
            niche("windows", 100, 0.05, SOLOMON[0]),
            niche("long-windows", 100, 0.05, SOLOMON[1]),
            niche("roads", 200, 0.07, *ORTEC),
            niche("loads", 200, 0.07, *X),
            niche("fleet", 100, 0.05, SOLOMON[0]),
            niche("fleet-long", 100, 0.05, SOLOMON[1]),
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
            niche("sizes", 150, 0.06, *SIZES),
            niche("depots", 150, 0.06, *DEPOTS),
            niche("reloads", 150, 0.06, *RELOADS),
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
            niche("fleet-pairs", 150, 0.06, *LI_LIM),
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
            niche("windows", 600, 0.25, HOMBERGER_400[0]),
            niche("long-windows", 600, 0.25, HOMBERGER_400[1]),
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
            niche("fleet", 600, 0.25, HOMBERGER_400[0]),
            niche("fleet-long", 600, 0.25, HOMBERGER_400[1]),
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
            named("solomon", "distance", 0.25, *SOLOMON),
            named("solomon-fleet", "fleet", 0.3, *SOLOMON),
            niche("roads", 250, 0.6, *ORTEC, days=4),
            niche("loads", 200, 0.6, *X, days=2),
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
            niche("sizes", 120, 0.4, *SIZES),
            niche("depots", 150, 0.4, *DEPOTS),
            niche("reloads", 120, 0.4, *RELOADS),
            named("backhauls", "distance", 0.8, *BACKHAULS),
            niche("fleet-pairs", 100, 0.3, *LI_LIM),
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
            named("homberger", "distance", 2.5, *HOMBERGER_1000),
            named("homberger-fleet", "fleet", 2.5, *HOMBERGER_1000),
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
            named("ortec", "distance", 0.6, *ORTEC),
            named("depots", "distance", 0.7, DEPOTS[1]),
            named("sizes", "distance", 0.4, *SIZES),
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
        [named("full-days", "distance", 0.02, *FULL_DAYS)],
        terms=1,
        iterations=26,
        entrants=16,
        heats=(8, 16, 32),
    ),
    Stage(
        "steady-full",
        [named("full-days", "distance", 0.4, *FULL_DAYS)],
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
            *(niche(kind, 1000, 0.0025) for kind in PLAIN),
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
        [named("few-large", "distance", 0.015, *FEW_LARGE)],
        terms=1,
        iterations=26,
        entrants=16,
        heats=(16, 32, 64),
    ),
    Stage(
        "brief-scarce",
        [named("few-large", "distance", 0.12, *FEW_LARGE)],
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
            named("homberger-fleet", "fleet", 2.9, *HOMBERGER_1000),
            named("ortec", "distance", 2, *ORTEC),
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
        [named("fuller-days", "distance", 0.25, *FULLER_DAYS)],
        terms=0,
        entrants=16,
        heats=(12, 24, 48),
    ),
    # Here the number of routes is soon found, and all depends on the distance.
    Stage(
        "brief-loads",
        [
            named(
                "full-vans", "fleet", 0.04, *(f"{FULL_VANS},stops={n}" for n in ("30/45", "13/20"))
            )
        ],
        terms=0,
        entrants=10,
        heats=(8, 16, 32),
    ),
    # On a tiny day most terms find the optimum, and the choice should avoid those that get stuck.
    Stage(
        "steady-tiny",
        [named("tiny", "distance", 0.02, *(f"{TINY},{rules}" for rules in TINY_RULES))],
        terms=0,
        entrants=24,
        heats=(24, 48),
    ),
    # Such runs are too long to learn from in hours.
    Stage(
        "patient-small",
        [
            named("small", "distance", 3, *SOLOMON, *X, *ORTEC, *SIZES, *DEPOTS),
            named("small-fleet", "fleet", 3, *SOLOMON),
        ],
        terms=0,
        entrants=6,
        heats=(4, 8, 12),
    ),
    Stage(
        "patient-large",
        [
            named("large", "distance", 20, *HOMBERGER_1000, "arnold:Leuven1", "arnold:Leuven2"),
            named("large-fleet", "fleet", 20, *HOMBERGER_1000),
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

# These fill one corner where the choice was wrong. They have no say in the weights of the features,
# which would move the choice everywhere else.
PATCHES = [
    Stage("instant-vans", large_vans(0.012, 50), terms=0, entrants=80, heats=(4, 8, 16, 32)),
    Stage("brief-vans", large_vans(0.09, 24), terms=0, entrants=72, heats=(2, 4, 8, 16)),
]
