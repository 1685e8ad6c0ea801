"""The kinds of day that the library is made for.

No public set gives more than half of its instances.
"""

from collections.abc import Iterable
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

SOLOMON = ("solomon:R1*[13579],RC1*[13579]", "solomon:R2*[13579],RC2*[13579]")
HOMBERGER_400 = ("homberger-400:*1_4_[258]", "homberger-400:*2_4_[258]")
HOMBERGER_1000 = ("homberger-1000:*1_10_[25]", "homberger-1000:*2_10_[25]")
X = ("cvrp:X-n101-*,X-n200-*", "cvrp:X-n303-*,X-n502-*")
ORTEC = ("ortec:*-ASYM-[0-3]*",)
LI_LIM = ("li-lim-100:LR1*[13579],LRC1*[13579]", "li-lim-100:LR2*[13579],LRC2*[13579]")
RELOADS = ("mtvrptwr:C201*,R201*,R2_2_01*,RC201*",)
DEPOTS, SIZES = ("sdvrptw:PR01,PR03", "mdvrptw:PR11A"), ("hfvrp:X101-*,X110-*",)
BACKHAULS = ("vrpb:X-n524-*,X-n561-*",)

PLAIN = ("windows", "long-windows", "loads", "parcels")
FULL_VANS = f"generated:seeds=1-12,customers=130,{_ANYWHERE},windows=none"
# The fleet has just enough time for everyone, or very nearly.
FULL_DAYS = tuple(
    f"generated:seeds=1-12,layout=random/mixed,skills,shifts,windows=varied/slots,{fleet}"
    for fleet in ("customers=240,depot=four,room=1.2", "customers=200,room=1.35")
)
FULLER_DAYS = tuple(
    f"generated:seeds=1-48,customers=220,depot=four,skills,shifts,layout=random,{rest}"
    for rest in ("windows=varied/wide,stops=18,room=1.3", "windows=slots/wide,stops=18,room=1.2")
)
# Large orders must have the few large vehicles.
FEW_LARGE = tuple(
    f"generated:seeds=1-16,customers=120,sizes,fixed_cost=30/150,windows=none,{rest}"
    for rest in ("stops=2/3,room=1.05/1.15", "stops=3/5,room=1.0/1.02")
)
TINY = "generated:seeds=1-24,customers=16/24,stops=5/8,windows=varied/wide/slots"
TINY_RULES = ("room=1.3", "room=1.1,skills,pairs=yes/no", "room=1.1,sizes,skills,shifts")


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
        mixes = (mix(rule or goal, seconds, number, dear=rule) for number in range(count))
        return _of_mixes(goal, seconds, mixes)

    sizes, reloads = (kinds("distance", dear, rule) for rule in ("sizes", "reloads"))
    return [*kinds("distance", distance), *kinds("fleet", fleet), *sizes, *reloads]


def many_trips(seconds: float, count: int) -> list[Niche]:
    """Nothing ends the day, so one vehicle could do it all. Few kinds are so by chance."""
    mixes = (mix("trips", seconds, number, dear="reloads", endless=True) for number in range(count))
    return _of_mixes("distance", seconds, mixes)


def large_vans(seconds: float, count: int) -> list[Niche]:
    """Of several sizes, the largest is the best buy. By chance it is mostly the smallest."""
    mixes = (mix("vans", seconds, number, dear="sizes", far=True) for number in range(count))
    return _of_mixes("distance", seconds, mixes)


def _of_mixes(objective: Objective, seconds: float, mixes: Iterable[str]) -> list[Niche]:
    return [named("drawn", objective, seconds, f"generated:seeds=1-16,{text}") for text in mixes]
