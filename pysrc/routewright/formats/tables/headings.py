"""Which fields a heading may stand for, and in what unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from routewright.errors import InputError
from routewright.formats.tables import cells
from routewright.formats.tables.fields import DETAIL, FIELDS, GLOBE, IGNORE, PLANE, Field
from routewright.formats.tables.grid import Grid
from routewright.formats.tables.schema import ENDS, column_of
from routewright.formats.tables.table import TITLE_ROWS, end_in
from routewright.formats.tables.units import known_measure

_PER_TYPE = re.compile(r"\s*(service|set-?up)(?: time)?\s+for\s+(.+?)\s*(?:[(\[].*)?", re.I)
_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
_GLUED = re.compile(r"(\w+?)(per)?(minutes?|mins?|seconds|secs?|hours?|miles?|km|kg|lbs)")
# Ranks: what the user said comes first, and what is only likely comes after all that is sure.
SAID_WITH_UNIT, SAID, LIKELY = -2, -1, 100
_MOST_KNOWN = 500
Said = Sequence[tuple[str, str]]


class Reading(NamedTuple):
    """One meaning that a heading may have. `word` is the known heading that it matched."""

    field: str
    label: str = ""
    end: str = ""
    unit: str = ""
    word: str = ""
    rank: int = 0


def heading_row(grid: Grid, topic: str, said: Said) -> tuple[int, set[str]]:
    """Returns the index of the row that has most known headings, and their fields."""
    found = []
    for _, row in grid.rows[:TITLE_ROWS]:
        texts = {str(at): it for at, it in enumerate(row[:_MOST_KNOWN]) if isinstance(it, str)}
        every = (it for own in readings_of(texts, topic, said).values() for it in own[:1])
        fields = {it[:3] for it in every if (it.word or it.rank <= 0) and it.field != DETAIL}
        # A row such as `Depot,52.1,5.1` has a known word too.
        figures = sum(cells.is_number(str(cell)) for cell in row[:_MOST_KNOWN])
        found.append(fields if figures < len(fields) else set())
    top = max(range(len(found)), key=lambda index: len(found[index]), default=0)
    # In a heading of two rows, the merged cells stand in both.
    if found[top + 1 :] and found[top + 1] >= found[top]:
        pairs = zip(grid.rows[top][1], grid.rows[top + 1][1], strict=False)
        top += any(above is not None and above == below for above, below in pairs)
    return top, {field for field, _, _ in found[top]} - {IGNORE} if found else set()


def readings_of(texts: Mapping[str, str], topic: str, said: Said) -> dict[str, list[Reading]]:
    """Returns all readings of each heading. `texts` has each as typed, under its table's name."""
    found = {heading: list(_readings(text, topic)) for heading, text in texts.items()}
    told: dict[str, list[Reading]] = {}
    for meaning, wanted in said:
        if reading := meant(meaning, topic):
            quantity = FIELDS[topic][reading.field].quantity
            for heading in headings_like(wanted, texts):
                unit = reading.unit or unit_in(texts[heading], quantity)
                told[heading] = _with_meaning(told.get(heading, []), reading._replace(unit=unit))
    if topic != "orders":
        return found | told
    # A courier's table has coordinates for each end of a shipment, and none besides.
    ended = found | told
    for heading, text in texts.items():
        end, rest = end_in(text)
        if end:
            own = told.get(heading) or _readings(rest, topic) or [Reading(DETAIL)]
            ended[heading] = [it._replace(end=it.end or end) for it in own]
    fields = [
        {it.field for own in ended.values() for it in own if it.end == e} for e in ("", *ENDS)
    ]
    has_axes = [{*PLANE} <= each or {*GLOBE} <= each for each in fields]
    return ended if has_axes == [False, True, True] else found | told


def _with_meaning(earlier: list[Reading], new: Reading) -> list[Reading]:
    """Adds a meaning to a column's. One that only adds a unit or a label is the same meaning."""
    labels = (it for it in earlier if it.label in ("", new.label) or not new.label)
    same = [it for it in labels if it.field == new.field]
    kept = min((*same, new), key=lambda it: it.rank)
    label = new.label or next((it.label for it in same), "")
    return [*(it for it in earlier if it not in same), kept._replace(label=label)]


def headings_like(wanted: str, texts: Mapping[str, str]) -> list[str]:
    """Returns the headings that a user means by `wanted`. A repeated one goes by its number."""
    wanted = wanted.strip()
    found = [name for name in texts if name.casefold() == wanted.casefold()]
    for fold in (str.casefold, simple):
        found = found or [name for name, text in texts.items() if fold(text) == fold(wanted)]
    return found


@lru_cache(maxsize=1024)
def meant(meaning: str, topic: str) -> Reading | None:
    """Reads a key of `columns`: a column as a schema has it, or any known heading."""
    named = {simple(field): field for field in FIELDS[topic]}
    word, number = _word_and_number(simple(meaning))
    unit = " ".join(_BRACKETS.findall(meaning))
    found = Reading(named[word], number, "", unit, word) if word in named else None
    if found is None and not re.search(" at (pickup|delivery)", meaning):
        found = next(iter(_readings(meaning, topic)), None)
    with suppress(InputError):
        column = column_of(topic, "", meaning)
        found = found or Reading(column.field, column.label, column.end, column.unit)
    return found and found._replace(rank=SAID_WITH_UNIT if found.unit else SAID)


def simple(heading: object) -> str:
    """Returns a heading without case, spacing, punctuation, or what is in brackets."""
    return re.sub(r"[\W_]", "", _BRACKETS.sub("", _plain(heading).casefold()))


def words_in(heading: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|_|-", " ", _BRACKETS.sub(" ", _plain(heading)))
    text = re.sub(r"^\s*hourly\b(.*)", r"\1 per hour", text, flags=re.I)
    return re.findall(r"/|[€$£¥₹%]|[^\s/€$£¥₹%]+", text)


def unit_in(heading: str, quantity: str | None) -> str:
    """Returns the unit in a heading whose name is not known."""
    tails = (tail for stem, tail in _cuts(heading) if tail and (stem or len(tail) > 1))
    known = [tail for tail in tails if quantity and any(known_measure(tail, quantity) or ())]
    return _joined("".join(known[-1:]), " ".join(_BRACKETS.findall(_plain(heading))))


@cache
def _known_words(topic: str) -> dict[str, list[tuple[str, int, bool]]]:
    """Lists each known heading with its possible fields, its rank, and if it needs a unit."""
    known = defaultdict(list)
    for name, field in FIELDS[topic].items():
        sure, likely = field.headings.split(), field.likely.split()
        for rank, word in [*enumerate(sure), *enumerate(likely, LIKELY)]:
            known[word].append((name, rank, False))
        for rank, word in enumerate(field.with_unit.split(), LIKELY):
            known[word.strip("-")].append((name, rank, True))
    return dict(known)


@lru_cache(maxsize=4096)
def _readings(heading: str, topic: str) -> tuple[Reading, ...]:
    bracketed, fields = " ".join(_BRACKETS.findall(_plain(heading))), FIELDS[topic]
    if "setup" in fields and (own := _PER_TYPE.fullmatch(heading[:200])):
        return (Reading(simple(own[1]), f"for {own[2]}", "", bracketed),)
    if topic == "vehicles":
        if re.fullmatch(r"(cost|rate|price)s?\W*\(\S* ?(/|per) ?day\)", heading, re.I):
            return (Reading("fixed cost", "", "", bracketed, "cost", LIKELY),)
        words = [word.lower() for word in words_in(heading)]
        is_named = words[1:] in (["capacity"], ["spaces"])  # As in `Tote capacity`.
        if is_named and _fits(words[0], fields["capacity"], True, "capacity"):
            return (Reading("capacity", "", "", bracketed or words[0], "capacity", LIKELY),)
    for stem, tail in _cuts(heading):
        (word, number), unit = _word_and_number(stem), _joined(tail, bracketed)
        found = tuple(
            Reading(name, number, "", unit, word, rank + LIKELY * bool(tail))
            for name, rank, needs_unit in _known_words(topic).get(word, ())
            if not number or (fields[name].repeats and name not in ("service", "setup", "date"))
            if not (tail or needs_unit) or _fits(unit, fields[name], needs_unit, word)
        )
        if found:
            return found
    return ()


def _plain(heading: object) -> str:
    return unicodedata.normalize("NFKC", str(heading)[:200])


def _word_and_number(stem: str) -> tuple[str, str]:
    word = stem.rstrip("0123456789")
    return word, stem[len(word) :]


def _cuts(heading: str) -> Iterator[tuple[str, str]]:
    """Lists each way to split a heading such as `weight_kg` into a name and perhaps a unit."""
    yield simple(heading), ""
    words = words_in(heading)
    for cut in range(len(words) - 1, max(len(words) - 6, -1), -1):
        yield simple("".join(words[:cut])), " ".join(words[cut:])
    if glued := _GLUED.fullmatch(simple(heading)):
        yield glued[1], f"{glued[2] or ''} {glued[3]}".strip()


def _joined(tail: str, bracketed: str) -> str:
    """Joins the parts of a unit, as for `cost per hour (€)` and `cost € (per hour)`."""
    is_rate = re.match(r"/|per\b", tail, re.I)
    return " ".join([bracketed, tail] if is_rate else [tail, bracketed]).strip()


def _fits(unit: str, field: Field, is_needed: bool, word: str) -> bool:
    """Says whether a unit suits a field. A rate goes by what it is per; a lone letter is none."""
    measure = field.quantity and known_measure(unit, field.quantity)
    if not measure or not any(measure) or (not word and len(unit) < 2):
        return False
    is_rate = measure.per is not None and measure.per.symbol != "d"
    return is_rate or not (is_needed and " per " in field.holds)
