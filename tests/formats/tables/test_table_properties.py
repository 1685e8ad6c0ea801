"""A table is read rightly or refused, and no cell of it is dropped. FUZZ_EXAMPLES runs more."""

import copy
import os
import random
import re

import pytest

import routewright as rw
from tests.support.spellings import facts_of, written

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DAYS = int(os.environ.get("FUZZ_EXAMPLES", 600))


def read(writer, tables, **options):
    """None if it is refused."""
    orders, vehicles = map(writer.saved, tables)
    try:
        return rw.read(orders, vehicles=vehicles, speed=30, **options)
    except rw.InputError:
        return None


def test_a_day_in_any_spelling_reads_back_equal_or_is_refused():
    refused = 0
    for seed in range(DAYS):
        facts, writer, tables = written(seed)
        if (day := read(writer, tables)) is None:
            refused += 1
        else:
            assert facts_of(day) == facts, seed
    assert refused < 0.1 * DAYS


def test_a_saved_schema_reads_the_same_day(tmp_path, schema_of):
    compared = 0
    for seed in range(DAYS // 6):
        facts, writer, tables = written(seed)
        if writer.form in ("csv", "xlsx") and read(copy.deepcopy(writer), tables):
            files = [tmp_path / f"{name}.{writer.form}" for name in ("orders", "fleet")]
            for file, table in zip(files, tables, strict=True):
                file.write_bytes(writer.saved(table))
            schema = schema_of(files[0], "--vehicles", files[1])
            day = rw.read(files[0], vehicles=files[1], speed=30, schema=schema)
            assert facts_of(day) == facts, seed
            compared += 1
    assert compared > DAYS // 20


def changed(cell, rng):
    """Another value: with one digit changed, or a word, or nothing."""
    text = str(cell)
    if cell in (None, "-"):
        return rng.choice(["7", "odd"])
    # A date or a zone that all rows share only moves with all of them, and seconds are rounded.
    digits = [it.start() for it in re.finditer(r"\d", text[:-6] if "+" in text else text[:8])]
    if digits and rng.random() < 0.7:
        at = rng.choice(digits)
        return f"{text[:at]}{(int(text[at]) + rng.randint(1, 8)) % 10}{text[at + 1 :]}"
    return rng.choice(["odd", "#N/A"] + [None] * (text != "0"))


def everything_in(day):
    owners = (*day.places, *day.vehicles)
    return day.places, day.vehicles, day.day, [owner.details for owner in owners]


@pytest.mark.slow
def test_changing_any_one_cell_changes_the_day_or_is_refused():
    differed = 0
    for seed in range(DAYS // 20):
        _, writer, tables = written(seed)
        if (day := read(copy.deepcopy(writer), tables)) is None:
            continue
        rng = random.Random(seed)
        for column in (column for table in tables for column in table):
            for row, cell in enumerate(column[1:], 1):
                column[row] = changed(cell, rng)
                if other := read(copy.deepcopy(writer), tables):
                    assert everything_in(other) != everything_in(day), (seed, column, row)
                    differed += 1
                column[row] = cell
    assert differed > DAYS
