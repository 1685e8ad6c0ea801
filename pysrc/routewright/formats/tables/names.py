"""What the rows of orders are called, and which of them are depots."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from routewright.errors import InputError, shown
from routewright.formats.tables.table import Record
from routewright.notes import note
from routewright.phrases import listed

_DEPOT_WORDS = ("depot", "warehouse")


class MadeUp(str):
    """A name that the file does not hold, such as the number of a row."""


def identity_of(record: Record, name: str) -> dict[str, Any]:
    """The `id` and `recipient` of the order that `names_of` has given this name."""
    columns, key = record.table.columns, record.text("id")
    typed = None if isinstance(record.cell(columns.get("name")), MadeUp) else record.text("name")
    if key is not None and _is_of_customers(record):
        typed, key = typed or key, None
    return {"id": key, "recipient": None if typed == name else typed or ""}


def _is_of_customers(record: Record) -> bool:
    """Whether the column of ids has those of customers, which may repeat, and not of orders."""
    return record.table.columns["id"].word.startswith("cust")


def names_of(records: Sequence[Record]) -> list[str]:
    """Names, or else ids, or row numbers from 0. One that repeats gets its id, or a count."""
    ids, given = ([record.text(key) for record in records] for key in ("id", "name"))
    _check_ids(records, ids)
    counts, id_counts = Counter(given), Counter(ids)
    names = [
        f"{name} ({key})"
        if name and key and counts[name] > 1 == id_counts[key]
        else name or key or str(index)
        for index, (name, key) in enumerate(zip(given, ids, strict=True))
    ]
    taken, seen = set(names), Counter[str]()
    for index, name in enumerate(names):
        seen[name] += 1
        while seen[name] > 1 and (names[index] in taken):
            names[index] = f"{name} ({seen[name]})"
            seen[name] += names[index] in taken
        taken.add(names[index])
    _note_repeats(records)
    return names


def _check_ids(records: Sequence[Record], ids: Sequence[str | None]) -> None:
    first_rows: dict[str, int] = {}
    for record, key in zip(records, ids, strict=True):
        if key is None or _is_of_customers(record):
            continue
        if first_rows.setdefault(key, record.number) != record.number:
            raise InputError(f"row {record.number} has the same id as row {first_rows[key]}: {key}")


def _note_repeats(records: Sequence[Record]) -> None:
    firsts: dict[str, int] = {}
    named = (record for record in records if record.text("name") or record.text("id"))
    again = [r for r in named if firsts.setdefault(repr(r.row), r.number) != r.number]
    if again:
        rows = listed(record.number for record in again)
        note(f"repeated rows are each an order: {rows}", again[0].table.label)


def marked_depots(records: Sequence[Record], names: Sequence[str]) -> set[int]:
    """Those of the type depot; else those named so."""
    typed = {index for index, record in enumerate(records) if _is_typed_depot(record)}
    named = {index for index, name in enumerate(names) if name.lower() in _DEPOT_WORDS}
    return typed or named or {at for at, record in enumerate(records) if _is_hidden_depot(record)}


def _is_hidden_depot(record: Record) -> bool:
    hidden = map(record.cell, record.table.hidden_labels.values())
    return any(str(cell).lower() in _DEPOT_WORDS for cell in hidden)


def is_marked_depot(record: Record) -> bool:
    name = record.text("name") or record.text("id") or ""
    return _is_typed_depot(record) or name.lower() in _DEPOT_WORDS


def _is_typed_depot(record: Record) -> bool:
    if (column := record.table.columns.get("type")) is None:
        return False
    flags = ("yes", "y", "true", "1", "x") if "depot" in column.heading.lower() else ()
    return (record.text("type") or "").lower() in (*_DEPOT_WORDS, *flags)


def named_depot(records: Sequence[Record], names: Sequence[str], wanted: str) -> int | None:
    """The row of this name or id."""
    ids = [record.text("id") for record in records]
    for labels in (names, ids, [name.casefold() for name in names]):
        for label in (wanted, wanted.casefold(), f"{wanted}.0"):
            if label in labels:
                return labels.index(label)
    return None


def guessed_depot(
    records: Sequence[Record],
    names: Sequence[str],
    has_goods: Sequence[bool],
    has_service: Sequence[bool],
) -> int:
    """The first row; or if that is an order, the only one without goods that sounds like one."""
    sounds = re.compile(r"\b(depot|warehouse|hub|dc|base)\b", re.I)
    likely = [i for i, name in enumerate(names) if sounds.search(name) and not has_goods[i]]
    index = likely[0] if has_goods[0] and len(likely) == 1 else 0
    advice = "add a row named Depot, or give as depot its name, its coordinates or its file"
    if has_goods[index] or (has_service[index] and index not in likely):
        own = "a demand" if has_goods[index] else "a service time"
        raise InputError(
            f"{records[0].where(names[0])}: would be the depot, but has {own}; {advice}"
        )
    guess = f"nothing marks a depot, so it is row {records[index].number}, {shown(names[index])}"
    note(f"{guess}; if it is not, {advice}", records[index].table.label)
    return index
