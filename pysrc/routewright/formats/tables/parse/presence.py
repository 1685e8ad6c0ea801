"""Whether a row counts today: an order may be cancelled, and a vehicle may be in the workshop."""

import re
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables import cells
from routewright.formats.tables.faults import either, option
from routewright.formats.tables.fields import DETAIL
from routewright.formats.tables.schema import Column
from routewright.formats.tables.table import Table

# The whole cell must say so: `back from holiday` and `drop off only` are not known.
_GONE = re.compile(
    r"((order|driver|customer|in|on|at|for|the|under|annual|sick|credit|day) )*"
    r"((cancel|storn|annul|delet|postpon|suspend)\w*( (by|on|at|until|till) .*)?|void(ed)?|hold"
    r"|gesperrt|delivered|completed?|done|workshop|repairs?|maintenance|broken( down)?|sick"
    r"|holidays?|leave|off( (the )?road| duty| sick)?|mot|vor|sold)"
)
_OPEN = re.compile(
    r"open|new|confirmed|planned|scheduled|pending|released|approved|packed|assigned|offen"
    r"|picked|loaded|at depot|out for delivery"
)
_LISTS = re.compile(r"\b(skip|keep) ([^/]*)")


def meaning_of(word: str, said: str = "") -> bool | None:
    """Says whether a status keeps its row, or None if it is not known. `said` is the column's unit,
    such as `skip MOT, lent / keep spare`, in which an empty cell is the word `empty`."""
    word = _bare(word) or "empty"
    for verb, words in _LISTS.findall(said):
        if word in map(_bare, words.split(",")):
            return bool(verb == "keep")
    if word in cells.FLAGS:
        return cells.FLAGS[word]
    return False if _GONE.fullmatch(word) else True if _OPEN.fullmatch(word) else None


def unknown_words(table: Table[Any], column: Column) -> list[str]:
    """Returns the statuses that are not known. In a fleet, so is a blank among filled cells."""
    words = dict.fromkeys(table.word(row, column) for _, row in table.rows)
    counts = column.topic == "vehicles" and any(words)
    unknown = (it for it in words if meaning_of(it, column.unit) is None and (_bare(it) or counts))
    return [_bare(word) or "empty" for word in unknown]


def rows_present(table: Table[Column]) -> list[bool]:
    """Says for each row whether it counts."""
    absent = set[int]()
    for column in table.series("status", "available", "absent", "shift", "shift start"):
        words = [table.word(row, column) for _, row in table.rows]
        if column.field in ("status", "available") and (unknown := unknown_words(table, column)):
            raise InputError(f"{table.where}: {_doubt(column, unknown)}")
        meanings = {word: meaning_of(word, column.unit) for word in set(words)}
        if column.field == "absent":
            meanings = {word: not cells.FLAGS.get(word, bool(_bare(word))) for word in meanings}
        elif column.field.startswith("shift"):
            meanings |= {"0": True}  # It starts at midnight.
        absent.update(at for at, word in enumerate(words) if meanings[word] is False)
    return [at not in absent for at in range(len(table.rows))]


def _doubt(column: Column, unknown: list[str]) -> str:
    words = ", ".join(unknown[:20])
    fixes = {}
    for reading, verb in (("to leave those rows out", "skip"), ("to keep them", "keep")):
        unit = f"{column.unit} / {verb} {words}".strip(" /")
        fixes[reading] = option(column.in_unit(unit), column.heading)
    fixes["if it sets no rule"] = option(DETAIL, column.heading)
    return either(f"{shown(column.heading)}: it is not known what {words} means", fixes)


def _bare(word: str) -> str:
    return " ".join(re.findall(r"[\w✓]+", word.casefold()[:100]))
