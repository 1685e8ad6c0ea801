"""Units as headings and cells spell them: `kg`, `cubic feet`, `€ per hour`."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from routewright.errors import InputError, shown


class Unit(NamedTuple):
    """A unit, with its `size` in kg, cubic metres, km, minutes, or whole units of a currency.

    Things that are counted, such as pallets, are each a kind of their own.
    """

    symbol: str
    kind: str
    size: float = 1.0


class UnitRatio(NamedTuple):
    """One unit per another. Either may go unnamed."""

    unit: Unit | None = None
    per: Unit | None = None


MINUTE, KILOMETRE = Unit("min", "time"), Unit("km", "distance")
_CURRENCIES = "CHF CAD AUD NZD SEK NOK DKK CZK HUF RON TRY CNY MXN ZAR"
_THINGS = "parcel package carton crate case bag barrel cage bin tote keg tray meal"
# For each symbol, its size and its other spellings. A plural in s needs no entry.
_UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "mass": {
        "kg": (1, "kilo,kilogram,kilogramme,kilogramm"),
        "g": (1e-3, "gr,gram,gramme,gramm"),
        "t": (1e3, "tonne,tonnen,metric ton,metric tonne,mt"),
        "tons": (1e3, "ton"),
        "short tons": (907.18474, "short ton,us ton"),
        "long tons": (1016.0469088, "long ton,imperial ton,uk ton"),
        "lb": (0.45359237, "pound"),
        "oz": (0.028349523125, "ounce"),
    },
    "volume": {
        "m³": (1, "m3,cbm,cu m,cubic m,cubic metre,cubic meter"),
        "l": (1e-3, "lt,ltr,litre,liter,dm3"),
        "hl": (0.1, "hectolitre,hectoliter"),
        "ml": (1e-6, "millilitre,milliliter,cm3,cc"),
        "ft³": (0.028316846592, "ft3,cuft,cft,cf,cu ft,cubic ft,cubic feet,cubic foot"),
        "yd³": (0.764554857984, "yd3,cu yd,cubic yard"),
        "gal": (0.003785411784, "gallon"),
        "US gal": (0.003785411784, "us gal,us gallon"),
        "UK gal": (0.00454609, "uk gal,uk gallon,imp gal,imperial gallon"),
    },
    "distance": {
        "km": (1, "kilometre,kilometer"),
        "m": (1e-3, "mtr,metre,meter"),
        "mi": (1.609344, "mile"),
        "nmi": (1.852, "nautical mile"),
        "yd": (0.0009144, "yard"),
        "ft": (0.0003048, "foot,feet"),
    },
    "time": {
        "min": (1, "m,mn,minute,minuten,minuto"),
        "s": (1 / 60, "sec,second,sek,sekunden"),
        "ms": (1 / 60_000, "millisecond"),
        "h": (60, "hr,hour,std,stunden,heure,hora,uur"),
        "d": (1440, "day"),
    },
    "money": {
        "€": (1, "eur,euro"),
        "$": (1, "usd,us$,dollar"),
        "£": (1, "gbp,pound"),
        "¥": (1, "jpy,yen"),
        "₹": (1, "inr,rs,rupee"),
        "zł": (1, "pln"),
        "R$": (1, "r$,brl"),
        "kr": (1, "kr"),
        "cents": (0.01, "c,ct,cent,¢,p,pence"),
        **{code: (1, code.lower()) for code in _CURRENCIES.split()},
    },
}
_COUNTED = {
    "pallets": "pallet,pal,plt,paletten",
    "boxes": "box,boxe",
    "units": "unit,pc,piece,item,ea,each,stk,qty,count",
    "seats": "seat,seating,passenger,pax,person,people",
    "ldm": "loading metre,loading meter",
} | {f"{thing}s": thing for thing in _THINGS.split()}
# These say nothing about the unit.
_REMARK = re.compile(
    r"\b(optional|required|mandatory|est|estimated?|approx|approximately|avg|average|mean|planned"
    r"|default|max|maximum|total|gross|net|in|decimal|number|numeric|integer|int|float|value|time"
    r"|(per|/) ?(stop|order|customer|visit|delivery|vehicle|truck|van|route|trip|tour|shift)"
    r"|h{1,2}[:. ]?mm(:?ss)?|mm?:ss|\d+ ?- ?\d+|24 ?h)\b|\*"
)
_SPEEDS = {"kph": "km/h", "kmh": "km/h", "kmph": "km/h", "km h": "km/h", "mph": "mi/h"}
_SPEEDS |= {"knots": "nmi/h", "kn": "nmi/h", "mps": "m/s"}
# For each kind of quantity, the kinds that its unit may have, and what it may be per.
_SHAPES: dict[str, tuple[tuple[str, ...], str | None]] = {
    "amount": (("mass", "volume", "counted"), None),
    "time": (("time",), None),
    "distance": (("distance",), None),
    "speed": (("distance",), "time"),
    "money": (("money",), None),
    "money per time": (("money",), "time"),
    "money per distance": (("money",), "distance"),
}
QUANTITIES = frozenset(_SHAPES)
_SPELLINGS = {
    kind: {
        spelling: Unit(symbol, kind, size)
        for symbol, (size, others) in units.items()
        for spelling in (symbol, *others.split(","))
    }
    for kind, units in _UNITS.items()
}
_SPELLINGS["counted"] = {
    spelling: Unit(symbol, symbol)
    for symbol, others in _COUNTED.items()
    for spelling in (symbol, *others.split(","))
}


@lru_cache(maxsize=1024)
def known_measure(text: str, quantity: str) -> UnitRatio | None:
    """Reads a unit of this quantity, or text that names none. Any other gives None."""
    words = _plain(text)
    kinds, per_kind = _SHAPES[quantity]
    # As in `cost per km usd`.
    if (last := re.fullmatch(r"((?:per|/).+) (\S+)", words)) and _unit(last[2], ("money",)):
        words = f"{last[2]} {last[1]}"
    top, *below = map(str.strip, re.split(r"/|\bp(?:er|ro)\b|\ban\b", _SPEEDS.get(words, words)))
    if per_kind is None and below in (["day"], ["d"]):
        below = []  # A plan is for one day.
    unit = _unit(top, kinds) if top else None
    per = _unit(below[0], (per_kind,)) if per_kind and len(below) == 1 else None
    is_whole = bool(top) == bool(unit) and bool(below) == bool(per)
    is_half_a_speed = quantity == "speed" and bool(unit) != bool(per)
    return UnitRatio(unit, per) if is_whole and not is_half_a_speed else None


@lru_cache(maxsize=1024)
def heading_measure(text: str, quantity: str) -> UnitRatio:
    """Reads the unit in a heading's brackets, which may also hold a remark or a counted thing."""
    if (known := known_measure(text, quantity)) is not None:
        return known
    words = _plain(text)
    has_unit = any(_unit(word, tuple(_UNITS)) for word in re.findall(r"[^\W\d]\w*", words))
    is_lone_word = quantity != "amount" and " " not in words
    if has_unit or is_lone_word or re.search(r"[\d/]|\bper\b", words):
        raise unknown(text, quantity)
    is_counted = quantity == "amount" and words.count(" ") < 2
    return UnitRatio(Unit(words, words.removesuffix("s")) if is_counted else None)


def known_unit(text: str, quantity: str) -> Unit | None:
    return (known_measure(text, quantity) or UnitRatio()).unit


def unit_of(text: str, quantity: str) -> Unit:
    """Returns the unit that an option or a schema names."""
    if (unit := known_unit(text, quantity)) is None:
        raise unknown(text, quantity)
    return unit


def unknown(text: str, quantity: str) -> InputError:
    examples = {"amount": "kg, t, lb, m³, l or pallets", "time": "s, min or h"}
    examples |= {"distance": "m, km or mi", "speed": "km/h or mph", "money": "€ or USD"}
    examples |= {"money per time": "€/h", "money per distance": "€/km"}
    return InputError(
        f"{shown(text)} is not a known unit of {quantity}, such as {examples[quantity]}"
    )


def _plain(text: str) -> str:
    words = unicodedata.normalize("NFKC", text[:100]).casefold().replace("_", " ")
    return " ".join(re.sub("[.,;]", " ", _REMARK.sub(" ", words)).replace("^", "").split())


def _unit(words: str, kinds: tuple[str, ...]) -> Unit | None:
    """Looks up a unit, which may be a multiple such as `100 km`."""
    multiple = re.fullmatch(r"(?:x )?(10{0,6}) ?(\D.*)", words)
    name = multiple[2] if multiple else words
    spellings = (name, name.removesuffix("s") if len(name) > 2 else name)
    found = (_SPELLINGS[kind].get(spelling) for spelling in spellings for kind in kinds)
    unit = next(filter(None, found), None)
    if unit and multiple:
        return Unit(f"x {multiple[1]} {unit.symbol}", unit.kind, int(multiple[1]) * unit.size)
    return unit
