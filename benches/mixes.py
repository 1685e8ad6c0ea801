"""Kinds of day that are drawn by lot, since real days combine rules in ways that no list has."""

from routewright.rng import Rng

_CHOICES = {
    "customers": (40, 80, 150, 150, 300, 500),
    "layout": ("random", "mixed", "clustered", "towns"),
    "stops": (4, 8, 13, 13, 20, 30, 50),
    "windows": ("none", "none", "varied", "tight", "wide", "slots"),
    "depot": ("centre", "centre", "corner", "four"),
}
_CHANCES = {
    "one_way": 0.3,
    "sizes": 0.25,
    "skills": 0.2,
    "shifts": 0.35,
    "prizes": 0.12,
    "pairs": 0.18,
    "reloads": 0.18,
}


def mix(*seed: object) -> str:
    """The options of a `generated:` source, with an unlimited fleet."""
    rng = Rng("mix", *seed)
    picked = {name: rng.pick(values) for name, values in _CHOICES.items()}
    rules = [name for name, chance in _CHANCES.items() if rng.chance(chance)]
    # A dear vehicle would leave every prize, and a free one would never reload.
    costs = (0, 0, 20) if "prizes" in rules else (0, 0, 0, 0, 40, 100, 200)
    fixed_cost = rng.pick([cost for cost in costs if cost or "reloads" not in rules])
    options = (f"{name}={value}" for name, value in picked.items())
    return ",".join([*options, *rules, f"fixed_cost={fixed_cost}"])
