"""Generated days by name: `generated:seeds=1-12,customers=200,layout=random/towns,pairs`."""

import inspect
import re
from typing import Any

from routewright.errors import InputError, at, one_of, shown
from routewright.model import Instance
from routewright.model.generating import generate
from routewright.rng import Rng

_MOST_DAYS = 1000
_SWITCHES = {"yes": True, "no": False}
_DEFAULTS = {name: each.default for name, each in inspect.signature(generate).parameters.items()}


def generated(selection: str) -> list[Instance]:
    """Makes the days that a text of `generate`'s options names. Each draws among `a/b` values."""
    with at(f"generated:{selection}"):
        options: dict[str, str] = {}
        for item in filter(None, selection.lower().split(",")):
            name, _, value = item.strip().partition("=")
            known = (*(option for option in _DEFAULTS if option != "seed"), "seeds")
            if one_of("option", name, known) in options:
                raise InputError(f"{name} is given twice; put a / between its values")
            options[name] = value
        seeds = _seeds(options.pop("seeds", "1"))
        choices = {
            name: [_value(name, word) for word in text.split("/")] for name, text in options.items()
        }
        return [
            generate(seed=seed, **{n: Rng(n, seed).pick(values) for n, values in choices.items()})
            for seed in seeds
        ]


def _seeds(text: str) -> range:
    if not (found := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", text)):
        raise InputError(f"seeds must be a number or a range such as 1-12, not {shown(text)}")
    seeds = range(int(found[1]), int(found[2] or found[1]) + 1)
    if not 1 <= len(seeds) <= _MOST_DAYS:
        raise InputError(f"seeds must name from 1 to {_MOST_DAYS:,} days, not {len(seeds):,}")
    return seeds


def _value(name: str, word: str) -> Any:
    if isinstance(_DEFAULTS[name], bool):
        return _SWITCHES[one_of(f"value of {name}", word or "yes", _SWITCHES)]
    try:
        return float(word)
    except ValueError:
        return word
