"""Which field each heading of a table stands for, and in what unit."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from routewright.errors import InputError, shown
from routewright.formats.tables.units import QUANTITIES, known_measure

_PER_TYPE = re.compile(r"\s*(service|set-?up)(?: time)?\s+for\s+(.+?)\s*(?:[(\[].*)?", re.I)
_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
_GLUED = re.compile(r"(\w+?)(per)?(minutes?|mins?|seconds|secs?|hours?|miles?|km|kg|lbs)")
# Ranks: what the user mapped comes first, and what is only likely comes after all that is sure.
MAPPED, _LIKELY = -1, 100
IGNORE = "ignore"


class Field(NamedTuple):
    """Headings are listed without case or spaces, the most telling first.

    Attributes:
        holds: "text", "number", "moment", "window", "position", or a quantity that has a unit.
        likely: More headings, which give way to the others without an error.
        with_unit: Headings that mean this field only beside a unit that fits; "-" is none at all.
        repeats: Whether it may come again with a number, as in `demand 2`.
    """

    holds: str
    headings: str
    likely: str = ""
    with_unit: str = ""
    repeats: bool = False

    @property
    def quantity(self) -> str | None:
        kind = {"moment": "time", "window": "time", "position": "distance"}.get(
            self.holds, self.holds
        )
        return kind if kind in QUANTITIES else None


@dataclass(frozen=True)
class Column:
    """`word` is the known heading that it matched, and `unit` the text that names its unit."""

    index: int
    heading: str
    field: str
    number: str = ""
    word: str = ""
    unit: str = ""
    rank: int = 0

    @property
    def key(self) -> str:
        return self.field + self.number

    @property
    def is_sure(self) -> bool:
        return self.rank < _LIKELY


class Vocabulary:
    """The fields of one kind of table. `what` ends the sentence "has no heading row of"."""

    def __init__(self, what: str, fields: Mapping[str, Field]) -> None:
        self.what, self.fields = what, fields
        self._words: dict[str, list[tuple[str, int, bool]]] = defaultdict(list)
        for name, field in fields.items():
            sure, likely = field.headings.split(), field.likely.split()
            for rank, word in [*enumerate(sure), *enumerate(likely, _LIKELY)]:
                self._words[word].append((name, rank, False))
            for rank, word in enumerate(field.with_unit.split(), _LIKELY):
                self._words[word.strip("-")].append((name, rank, True))

    def holds(self, field: str) -> Field:
        return self.fields[field.partition(" for ")[0]]

    def spoken(self, field: str) -> str:
        """The field as a heading would have it."""
        words = "max late deliver break open reload overtime fixed distance time driving service"
        words += " start end preference"
        ends = {"start": "start depot", "end": "end depot"}
        return ends.get(field) or re.sub(
            rf"^({words.replace(' ', '|')})(?=[a-z]{{2}}|[xy])", r"\1 ", field
        )

    def field_named(self, name: str) -> Column | None:
        """What a key of `columns` stands for: a field, or any heading of one."""
        word, number = _word_and_number(simple(name))
        if word in self.fields or word == IGNORE:
            return Column(0, name, word, number, word)
        return next(self._matches(0, name), None)

    def columns(self, row: Sequence[Any], mapped: Sequence[tuple[str, str]]) -> list[Column]:
        """Every reading of every heading in this row."""
        headings = {i: cell for i, cell in enumerate(row[:500]) if isinstance(cell, str)}
        found: dict[int, list[Column]] = {}
        for name, heading in mapped:
            if target := self.field_named(name):
                for index in places_of(heading, headings):
                    quantity = target.field != IGNORE and self.holds(target.field).quantity
                    unit = _unit_of(headings[index], quantity or None) or target.unit
                    column = replace(target, index=index, heading=headings[index], rank=MAPPED)
                    found[index] = [replace(column, unit=unit)]
        readings = (found.get(i) or self._matches(i, cell) for i, cell in headings.items())
        return [column for columns in readings for column in columns]

    def _matches(self, index: int, heading: str) -> Iterator[Column]:
        bracketed = " ".join(_BRACKETS.findall(_plain(heading)))
        if "setup" in self.fields and (own := _PER_TYPE.fullmatch(heading[:200])):
            yield Column(index, heading, f"{simple(own[1])} for {own[2]}", unit=bracketed)
            return
        for stem, tail in _cuts(heading):
            word, number = _word_and_number(stem)
            unit = _joined(tail, bracketed)
            found = [
                Column(index, heading, name, number, word, unit, rank + _LIKELY * bool(tail))
                for name, rank, needs_unit in self._words.get(word, ())
                if not number or self.fields[name].repeats
                if not (tail or needs_unit) or _fits(unit, self.fields[name], needs_unit, word)
            ]
            if found:
                yield from found
                return


def chosen(columns: Sequence[Column], vocabulary: Vocabulary) -> list[Column]:
    """Of several columns for a name, the most telling wins. For a number, the user must choose.

    Amounts all stay, unless one is mapped: each may be a dimension of its own.
    """
    best: dict[str, Column] = {}
    kept = []
    for column in sorted(columns, key=lambda column: (column.rank, column.index)):
        if column.field == IGNORE:
            continue
        first, holds = best.setdefault(column.key, column), vocabulary.holds(column.field).holds
        gives_way = first.rank == MAPPED != column.rank
        if first is column or (holds == "amount" and not gives_way):
            kept.append(column)
        elif not gives_way and _is_rival(column, first, holds):
            raise ambiguous(first, column)
    return sorted(kept, key=lambda column: (column.key, column.index))


def _is_rival(column: Column, first: Column, holds: str) -> bool:
    if holds == "text":
        return column.is_sure and column.rank == first.rank
    return column.is_sure or column.rank == first.rank


def ambiguous(one: Column, other: Column) -> InputError:
    both = f"{shown(one.heading)} and {shown(other.heading)}"
    return InputError(f"{both} could each be the {one.key}; choose one in columns")


def simple(heading: Any) -> str:
    """Without case, spacing, punctuation, or what is in brackets."""
    return re.sub(r"[\W_]", "", _BRACKETS.sub("", _plain(heading).casefold()))


def _plain(heading: Any) -> str:
    return unicodedata.normalize("NFKC", str(heading)[:200])


def places_of(wanted: str, headings: Mapping[int, str]) -> list[int]:
    exact = [i for i, cell in headings.items() if cell.casefold() == wanted.strip().casefold()]
    return exact or [i for i, cell in headings.items() if simple(cell) == simple(wanted)]


def _word_and_number(stem: str) -> tuple[str, str]:
    word = stem.rstrip("0123456789")
    return word, stem[len(word) :]


def _cuts(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading such as `weight_kg` into a name and what may be a unit."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|_|-", " ", _BRACKETS.sub(" ", _plain(heading)))
    text = re.sub(r"^\s*hourly\b(.*)", r"\1 per hour", text, flags=re.I)
    words = re.findall(r"/|[€$£¥₹]|[^\s/€$£¥₹]+", text)
    yield simple(heading), ""
    for cut in range(len(words) - 1, max(len(words) - 6, -1), -1):
        yield simple("".join(words[:cut])), " ".join(words[cut:])
    if glued := _GLUED.fullmatch(simple(heading)):
        yield glued[1], f"{glued[2] or ''} {glued[3]}".strip()


def _joined(tail: str, bracketed: str) -> str:
    """As for `cost per hour (€)`, and for `cost € (per hour)`."""
    is_rate = re.match(r"/|per\b", tail, re.I)
    return " ".join([bracketed, tail] if is_rate else [tail, bracketed]).strip()


def _fits(unit: str, field: Field, is_needed: bool, word: str) -> bool:
    """A rate is known by what it is per, and a lone letter is no unit."""
    measure = field.quantity and known_measure(unit, field.quantity)
    if not measure or not any(measure) or (not word and len(unit) < 2):
        return False
    return not (is_needed and " per " in field.holds and measure.per is None)


def _unit_of(heading: str, quantity: str | None) -> str:
    """Of a heading whose name is not known."""
    tails = (tail for stem, tail in _cuts(heading) if tail and (stem or len(tail) > 1))
    known = [tail for tail in tails if quantity and any(known_measure(tail, quantity) or ())]
    return _joined("".join(known[-1:]), " ".join(_BRACKETS.findall(_plain(heading))))
