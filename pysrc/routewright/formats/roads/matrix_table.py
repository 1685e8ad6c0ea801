"""A matrix in a sheet or a CSV file, with labels or without, whole or as one triangle."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, real, shown
from routewright.formats.roads.labels import Aliases, arranged, loose, order_of, positions_of
from routewright.formats.tables import cells
from routewright.formats.tables.clock import duration_minutes
from routewright.formats.tables.grid import TRAILING_CELLS, Dialect, Grid, Row
from routewright.formats.tables.scales import Scales
from routewright.formats.tables.units import MINUTE, Measure, known_measure
from routewright.notes import note
from routewright.phrases import counted


def read_matrix(grid: Grid, scale: str, aliases: Aliases, dialect: Dialect, scales: Scales) -> Any:
    """Rows and columns follow the places, unless they are labelled with the places' names."""
    rows, remarks = _rows_and_remarks(grid, aliases)
    count = _size(rows, aliases)
    heading = rows.pop(0)[1] if len(rows) == count + 1 else None
    width = max((len(row) for _, row in rows), default=0)
    named = [row[0] for _, row in rows]
    is_labelled = width > count or (
        heading is not None and positions_of(named, aliases) is not None
    )
    # A triangle may leave out its diagonal.
    if len(rows) != count or not count - (heading is not None) <= width <= count + 1:
        needed = f"{count} places need {count} x {count}"
        raise InputError(f"{grid.label}: the matrix is {len(rows)} x {width}, but {needed}")
    corner = heading[:-count] if heading else []
    sample = (cells.figure_and_unit(c)[0] for _, row in rows[:100] for c in row[is_labelled:])
    numbers = cells.Numbers(sample, grid.separator, dialect.decimal)
    measure = _measure([*corner, *remarks, grid.sheet], scale, grid.label)
    value = _reader(numbers, scale, measure, scales)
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
    """Routing engines give a cell just under 0 now and then. A -1 may mean no road, and stays."""
    matrix = np.where(matrix > -0.02, abs(matrix), matrix)
    if (slips := (matrix > -1) & (matrix < 0)).any() and matrix.shape == matrix.T.shape:
        note(f"the way back stands in for {counted(int(slips.sum()), 'cell')} just under 0", label)
        return np.where(slips, np.fmax(matrix.T, 0), matrix)
    return matrix


def mirrored(matrix: Any, label: str) -> Any:
    """If one triangle is blank (NaN) or all zeros, it becomes the other's image."""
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


def _rows_and_remarks(grid: Grid, aliases: Aliases) -> tuple[list[Row], list[Any]]:
    """A row of one cell is a title or a remark, unless it is the tip of a triangle."""
    names = {loose(name) for each in aliases for name in each}
    rows, remarks = [], []
    for number, row in grid.rows:
        cell = next(cell for cell in row if cell is not None)
        is_tip = loose(cell) in names or re.fullmatch(r"[\d.,-]+", str(cell))
        if row.count(None) < len(row) - 1 or is_tip:
            rows.append((number, row))
        else:
            remarks.append(cell)
    ends = (max(at for at, cell in enumerate(row, 1) if cell is not None) for _, row in rows)
    # A triangle's last column may be empty throughout.
    width = max(len(aliases), *ends, 0)
    return [(number, row[:width]) for number, row in rows], remarks


def _size(rows: list[Row], aliases: Aliases) -> int:
    """With labels on both sides, it may have more places than the orders, or fewer."""
    named = [row[0] for _, row in rows[1:]]
    across = rows[0][1][-len(named) :] if named else []
    is_square = bool(named) and sorted(map(loose, named)) == sorted(map(loose, across))
    is_named = is_square and not all(re.fullmatch(r"[\d.,]+", str(name)) for name in named)
    if not (is_square and positions_of(named, aliases)) and not (
        is_named and len(rows) != len(aliases)
    ):
        return len(aliases)
    limits.check_places(len(named), with_matrix=True)
    return len(named)


def _measure(texts: list[Any], scale: str, label: str) -> Measure:
    """From a corner, a title or a sheet's name, such as `Distance (m)` or `miles`."""
    titles = [text[:200] for text in texts if isinstance(text, str)]
    bracketed = [found for text in titles for found in re.findall(r"[(\[](.*?)[)\]]", text)]
    words = [re.findall(r"[^\W\d_]{2,}", text) for text in titles]
    endings = [" ".join(each[-count:]) for each in words for count in (2, 1)]
    for candidate in (*bracketed, *titles, *endings):
        measure = known_measure(candidate, scale)
        # A title may well end in "day".
        if measure and measure.unit and measure.unit.symbol != "d":
            return measure
    for title in titles:
        if named := re.fullmatch(
            r"(?:[\w ]* )?(?:distance|time|duration)s? ?[(\[](\w+)[)\]]", title, re.I
        ):
            advice = "name one that is, or take the brackets out"
            raise InputError(f"{label}: {shown(named[1])} is not a known unit of {scale}; {advice}")
    for text in bracketed:
        note(f"{shown(text)} is not a known unit of {scale}, so nothing is converted", label)
    return Measure()


def _reader(
    numbers: cells.Numbers, scale: str, measure: Measure, scales: Scales
) -> Callable[[Any], float]:
    source = f"the {scale}s"

    def value(cell: Any) -> float:
        if cell is None or cell == "-":
            return math.nan
        if str(cell).lower() in ("null", "none"):
            return math.inf
        is_plain = isinstance(cell, float | int) or str(cell).replace(".", "").isdigit()
        if scale == "time" and not is_plain and (minutes := duration_minutes(cell, "")) is not None:
            return minutes * scales.factor(scale, MINUTE, source)
        if is_plain:
            number = numbers(cell) * scales.factor(scale, measure.unit, source)
        else:
            number = scales.read(cell, numbers, scale, measure, source, scale)
        return number if -1 < number < 0 else real("a value", number, unlimited=True)

    return value
