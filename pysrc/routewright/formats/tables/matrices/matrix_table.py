"""A matrix in a sheet or a CSV file, with labels or without, whole or as one triangle."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, real, shown
from routewright.formats.tables import cells
from routewright.formats.tables.clock import duration_minutes
from routewright.formats.tables.grid import TRAILING_CELLS, Grid, Row
from routewright.formats.tables.matrices.labels import (
    Aliases,
    arranged,
    loose,
    order_of,
    positions_of,
)
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.units import MINUTE, Unit, UnitRatio, known_unit
from routewright.notes import note
from routewright.phrases import counted

_TITLE_WITH_UNIT = re.compile(r"(?i)(?:[\w ]* )?(?:distance|time|duration)s? ?[(\[](\w+)[)\]]")


def read_matrix(
    grid: Grid, scale: str, aliases: Aliases, unit: Unit | None, decimal: str | None, scales: Scales
) -> Any:
    """Reads a matrix whose rows and columns follow the places, or are labelled by name."""
    rows = _without_remarks(grid, aliases)
    names = {loose(name) for each in aliases for name in each if not cells.is_number(name)}
    if any(row[1:] and names.issuperset(map(loose, row[:2])) for _, row in rows[1:]):
        advice = "name its columns with --columns from=HEADING, and likewise to, distance and time"
        raise InputError(f"{grid.label}: has a row for each way; {advice}")
    count = _size(rows, aliases)
    heading = rows.pop(0)[1] if len(rows) == count + 1 else None
    width = max((len(row) for _, row in rows), default=0)
    named = [row[0] for _, row in rows]
    is_labelled = width > count or bool(heading and positions_of(named, aliases))
    # A triangle may leave out its diagonal.
    if len(rows) != count or not count - (heading is not None) <= width <= count + 1:
        needed = f"{count} places need {count} x {count}"
        raise InputError(f"{grid.label}: the matrix is {len(rows)} x {width}, but {needed}")
    sample = (cell for _, row in rows[:100] for cell in row[is_labelled:])
    marks = cells.decimal_marks(sample) or ({"."} if grid.separator != ";" else set())
    decimal = decimal or (marks.pop() if len(marks) == 1 else None)
    with at(grid.label):
        value = _reader(decimal, scale, unit, scales)
    matrix, lengths = np.full((count, count), math.nan), [len(row) for _, row in rows]
    is_stepped = lengths == list(range(lengths[0], lengths[0] + count))
    for index, (line, row) in enumerate(rows):
        with at(f"{grid.label}, row {line}"):
            if grid.separator and len(row) < min(width, TRAILING_CELLS) and not is_stepped:
                raise InputError(f"has {counted(len(row), 'cell')}, and other rows have {width}")
            matrix[index, : len(row) - is_labelled] = [value(cell) for cell in row[is_labelled:]]
    with at(grid.label):
        across = order_of(heading[-count:], aliases) if heading else None
        down = order_of(named, aliases) if is_labelled else None
    if across is None or down is None or across == down:
        matrix = mirrored(matrix, grid.label)
    matrix = without_slips(matrix, grid.label)
    return arranged(np.where(np.isnan(matrix), math.inf, matrix), down, across)


def without_slips(matrix: Any, label: str) -> Any:
    """Sets cells just under 0 to 0, as routing engines give some. A -1 may mean no road."""
    matrix = np.where(matrix > -0.02, abs(matrix), matrix)
    if (slips := (matrix > -1) & (matrix < 0)).any() and matrix.shape == matrix.T.shape:
        note(f"the way back stands in for {counted(int(slips.sum()), 'cell')} just under 0", label)
        return np.where(slips, np.fmax(matrix.T, 0), matrix)
    return matrix


def mirrored(matrix: Any, label: str) -> Any:
    """Fills a triangle that is blank (NaN) or all zeros with the other's mirror image."""
    if matrix.ndim != 2 or not 1 < len(matrix) == len(matrix.T):
        return matrix
    for half in (matrix, matrix.T):
        if (half[0, 1:] > 0).any():
            continue
        above, below = half[np.triu_indices(len(half), 1)], np.tril(half, -1)
        # Between two places, one direction may well be free.
        is_blank = np.isnan(above).all() or (len(half) > 2 and not above.any())
        if is_blank and (np.isfinite(below) & (below > 0)).any():
            note("only one triangle is filled, so it holds for both directions", label)
            return below + below.T
    return matrix


def _without_remarks(grid: Grid, aliases: Aliases) -> list[Row]:
    """Drops each row of one cell as a title or remark, unless it is the tip of a triangle."""
    names = {loose(name) for each in aliases for name in each}
    rows = []
    for number, row in grid.rows:
        cell = next(cell for cell in row if cell is not None)
        is_tip = loose(cell) in names or re.fullmatch(r"[\d.,-]+", str(cell))
        if row.count(None) < len(row) - 1 or is_tip:
            rows.append((number, row))
    ends = (max(at for at, cell in enumerate(row, 1) if cell is not None) for _, row in rows)
    # A triangle's last column may be empty throughout.
    width = max(len(aliases), *ends, 0)
    return [(number, row[:width]) for number, row in rows]


def _size(rows: list[Row], aliases: Aliases) -> int:
    """Works out the matrix's size. With labels on both sides, it need not be the orders'."""
    named = [row[0] for _, row in rows[1:]]
    across = rows[0][1][-len(named) :] if named else []
    is_square = bool(named) and sorted(map(loose, named)) == sorted(map(loose, across))
    is_named = is_square and not all(re.fullmatch(r"[\d.,]+", str(name)) for name in named)
    has_all = is_square and positions_of(named, aliases)
    if not has_all and (not is_named or len(rows) == len(aliases)):
        return len(aliases)
    limits.check_places(len(named), with_matrix=True)
    return len(named)


def stated_unit(grid: Grid, scale: str, is_needed: bool = False) -> Unit | None:
    """Reads the unit from a corner, a title or a sheet's name, such as `Distance (m)`.

    If it `is_needed`, a unit that is named but unknown is refused.
    """
    alone = [row for _, row in grid.rows if row.count(None) == len(row) - 1]
    full = [row for _, row in grid.rows[:30] if row.count(None) < len(row) - 1]
    texts = [*(row[0] for row in full[:1]), *(cell for row in alone for cell in row), grid.sheet]
    titles = [text[:200] for text in texts if isinstance(text, str)]
    bracketed = [found for text in titles for found in re.findall(r"[(\[](.*?)[)\]]", text)]
    words = [re.findall(r"[^\W\d_]{2,}", text) for text in titles]
    endings = [" ".join(each[-count:]) for each in words for count in (2, 1)]
    for candidate in (*bracketed, *(it for it in titles if it[1:] or it == "m"), *endings):
        # A title may well end in "day".
        if (unit := known_unit(candidate, scale)) and unit.symbol != "d":
            return unit
    for title in titles if is_needed else ():
        if named := _TITLE_WITH_UNIT.fullmatch(title):
            cause = f"{shown(named[1])} is not a known unit of {scale}"
            advice = f"give one that is with --matrix-units {scale}s=UNIT"
            raise InputError(f"{grid.label}: {cause}; {advice}")
    return None


def unit_in_cells(grid: Grid, scale: str) -> Unit | None:
    """Returns the first unit that a cell near the top names, as `500 m` and `0:25` do."""
    for cell in (cell for _, row in grid.rows[1:30] for cell in row[1:]):
        with suppress(InputError):
            if scale == "time" and not cells.is_number(str(cell)) and duration_minutes(cell, ""):
                return MINUTE
        if unit := known_unit(cells.figure_and_unit(cell)[1], scale):
            return unit
    return None


def _reader(
    decimal: str | None, scale: str, unit: Unit | None, scales: Scales
) -> Callable[[Any], float]:
    factor, layout = scales.factor(scale, unit), "mm:ss" if unit and unit.symbol == "s" else ""

    def value(cell: Any) -> float:
        if cell is None or cell in cells.DASHES:
            return math.nan
        if type(cell) in (float, int) or (text := str(cell)).replace(".", "").isdigit():
            number = cells.number_with(cell, decimal) * factor
        elif text.lower() in ("null", "none"):
            return math.inf
        elif scale == "time" and (minutes := duration_minutes(cell, layout)) is not None:
            return minutes * scales.factor(scale, MINUTE)
        else:
            number = scales.read(cell, decimal, scale, UnitRatio(unit), scale)
        return number if -1 < number < 0 else real("a value", number, unlimited=True)

    return value
