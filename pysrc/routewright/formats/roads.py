"""Users' own road matrices: CSV, XLSX, `.npy`, or a saved reply of OSRM's table service."""

import io
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, real, shown
from routewright.formats import stored
from routewright.formats.files import as_path, decoded, read_bytes
from routewright.formats.tables import cells
from routewright.formats.tables.grid import Dialect, Grid, grid_of
from routewright.model.matrices import Matrix, numbers, road_matrix

_NO_ROAD = ("null", "none", "-")
# OSRM answers in metres and seconds; instances are in kilometres and minutes.
_OSRM = {"distances": ("distances", 1000), "times": ("durations", 60)}


def read_roads(
    names: Sequence[str], distances: Any, times: Any, dialect: Dialect
) -> dict[str, Matrix]:
    """The `distances` and `times` of an Instance. An OSRM reply gives both, if it has both."""
    matrices: dict[str, Matrix] = {}
    for field, source in (("distances", distances), ("times", times)):
        if source is not None:
            limits.check_places(len(names), with_matrix=True)
            matrices = _read(field, source, names, dialect, matrices)
    return matrices


def _read(
    field: str, source: Any, names: Sequence[str], dialect: Dialect, known: dict[str, Matrix]
) -> dict[str, Matrix]:
    if not isinstance(source, str | os.PathLike):
        return known | {field: road_matrix(field, _in_order(source, names), len(names))}
    path = as_path(source)
    content = read_bytes(path)
    if content.startswith(b"\x93NUMPY"):
        found = {field: _from_npy(content, path, len(names))}
    elif content[:40].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{"):
        found = _from_osrm(stored.parsed(decoded(content, path), path), path, field)
    else:
        found = {field: _from_grid(grid_of(path, dialect, field), names, dialect)}
    with at(str(path)):
        checked = {key: road_matrix(key, matrix, len(names)) for key, matrix in found.items()}
    return checked | known | {field: checked[field]}


def _in_order(source: Any, names: Sequence[str]) -> Any:
    """A DataFrame is matched by its labels, as a file is. Other matrices stay as they are."""
    if not hasattr(source, "columns") or source.shape != (len(names), len(names)):
        return source
    with at("DataFrame"):
        across, down = (_order(list(labels), names) for labels in (source.columns, source.index))
    return _arranged(source.to_numpy(), down, across)


def _arranged(matrix: Any, down: list[int] | None, across: list[int] | None) -> Any:
    """Labels on one side only stand for both."""
    same = range(len(matrix))
    return matrix[np.ix_(down or across or same, across or down or same)]


def _from_npy(content: bytes, path: Path, places: int) -> Any:
    """The header is checked first, since NumPy would allocate whatever it claims."""
    file, npy = io.BytesIO(content), np.lib.format
    try:
        is_old = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
        if shape == (places, places) and kind.kind in "iuf":
            return np.load(io.BytesIO(content))
    except Exception:  # A damaged header can raise nearly anything.
        raise InputError(f"{path}: is a damaged or cut-off .npy file") from None
    needed = f"{places} places need numbers in the shape ({places}, {places})"
    raise InputError(f"{path}: holds {kind} in the shape {shape}, but {needed}")


def _from_osrm(reply: dict[str, Any], path: Path, wanted: str) -> dict[str, Any]:
    with at(str(path)):
        if reply.get("code", "Ok") != "Ok":
            raise InputError(f"OSRM answered {shown(reply['code'])}, and gave no table")
        if _OSRM[wanted][0] not in reply:
            raise InputError(
                f"has no {_OSRM[wanted][0]}; ask OSRM for annotations=duration,distance"
            )
        tables = {
            f: numbers(key, reply[key]) / unit for f, (key, unit) in _OSRM.items() if key in reply
        }
    # Null has become NaN. OSRM can give a hair less than 0 between places that nearly coincide.
    return {
        f: np.where(np.isnan(t), np.inf, np.where(t > -0.02, abs(t), t)) for f, t in tables.items()
    }


def _from_grid(grid: Grid, names: Sequence[str], dialect: Dialect) -> Any:
    """Rows and columns follow the places, unless they are labelled with the places' names."""
    count = len(names)
    rows = [(n, row) for n, row in grid.rows if count == 1 or sum(c is not None for c in row) > 1]
    if grid.separator is None:
        rows = [
            (n, row + [None] * (max(len(r) for _, r in rows[:9]) - len(row))) for n, row in rows
        ]
    while rows and all(row[-1] is None for _, row in rows):
        rows = [(n, row[:-1]) for n, row in rows]
    heading = rows.pop(0)[1] if len(rows) == count + 1 else None
    width = max((len(row) for _, row in rows), default=0)
    if len(rows) != count or width not in (count, count + 1):
        needed = f"{count} places need {count} x {count}"
        raise InputError(f"{grid.label}: the matrix is {len(rows)} x {width}, but {needed}")
    is_labelled = width > count
    number = cells.Numbers(
        (c for _, r in rows[:100] for c in r[is_labelled:]), grid.separator, dialect.decimal
    )

    def value(cell: Any) -> float:
        if cell is None or str(cell).lower() in _NO_ROAD:
            return math.inf
        return real("a value", number(cell), unlimited=True)

    matrix = np.full((count, count), math.inf)
    for index, (line, row) in enumerate(rows):
        with at(f"{grid.label}, row {line}"):
            if len(row) < width:
                raise InputError(f"has {len(row)} cells, and other rows have {width}")
            matrix[index] = [value(cell) for cell in row[is_labelled:]]
    with at(grid.label):
        across = _order(heading[-count:], names) if heading else None
        down = _order([row[0] for _, row in rows], names) if is_labelled else None
    return _arranged(matrix, down, across)


def _order(labels: list[Any], names: Sequence[str]) -> list[int] | None:
    """Where each place stands among the labels; None if they are mere counting."""
    for fold in (str, str.casefold):
        positions = {fold(cells.text(label)): index for index, label in enumerate(labels)}
        if sorted(positions) == sorted(map(fold, names)):
            return [positions[fold(name)] for name in names]
    if any(list(positions) == [str(i + first) for i in range(len(names))] for first in (0, 1)):
        return None
    absent = next((name for name in names if name.casefold() not in positions), names[0])
    raise InputError(f"has no label {absent!r}; a matrix has the places' names as labels, or none")
