"""The distances of a VRPLIB file."""

from collections.abc import Callable

import numpy as np

from routewright import limits
from routewright.errors import InputError, at, real
from routewright.formats.tables.cells import number
from routewright.formats.vrplib.sections import Sections
from routewright.model.matrices import Matrix

# Which triangle each layout lists row by row, and how far from the diagonal it starts. A column
# of one triangle is a row of the other.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
_METRICS: dict[str, Callable[[Matrix, Matrix], Matrix]] = {
    "FLOOR_2D": np.hypot,
    "CEIL_2D": np.hypot,
    "MAN_2D": lambda dx, dy: abs(dx) + abs(dy),
    "MAX_2D": lambda dx, dy: np.maximum(abs(dx), abs(dy)),
}
# LKH-3 multiplies a distance by SCALE and then makes it whole. The metrics that are not listed
# it rounds to the nearest, which is left to `rounding` here.
_TO_WHOLE = {"FLOOR_2D": np.floor, "CEIL_2D": np.ceil}


def read_weights(sections: Sections) -> Matrix | None:
    """Returns the matrix of distances, or None for straight lines between the coordinates."""
    default = "EXPLICIT" if "EDGE_WEIGHT_SECTION" in sections else "EUC_2D"
    kinds = ["EUC_2D", "EXACT_2D", "EXPLICIT", *_METRICS]
    kind = sections.choice("EDGE_WEIGHT_TYPE", default, kinds)
    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    with sections.at("EDGE_WEIGHT_TYPE"):
        if needed not in sections:
            raise InputError(f"{kind} needs a {needed}; is the file cut off?")
        if kind != default == "EXPLICIT":
            raise InputError(f"{kind} contradicts the EDGE_WEIGHT_SECTION; write EXPLICIT")
    if kind == "EXPLICIT":
        return _explicit(sections)
    if kind not in _METRICS:
        return None
    points = [values for _, values in sections.node_table("NODE_COORD", 2)]
    with sections.at("EDGE_WEIGHT_TYPE"), np.errstate(all="ignore"):
        limits.check_places(len(points), with_matrix=True)
        x, y = np.array(points).T
        exact = np.asarray(_METRICS[kind](x[:, None] - x, y[:, None] - y))
    if kind not in _TO_WHOLE:
        return exact
    scale = sections.number("SCALE")
    with sections.at("SCALE"), np.errstate(all="ignore"):
        scale = 1.0 if scale is None else real("SCALE", scale, 1)
        return np.asarray(_TO_WHOLE[kind](scale * exact) / scale)


def _explicit(sections: Sections) -> Matrix:
    layout = sections.choice("EDGE_WEIGHT_FORMAT", "FULL_MATRIX", ["FULL_MATRIX", *_TRIANGLES])
    size = sections.dimension
    rows = [_row(sections, *row) for row in sections.entries["EDGE_WEIGHT_SECTION"].rows()]
    values = np.concatenate([np.empty(0), *rows])
    side = size - abs(_TRIANGLES[layout][1]) if layout in _TRIANGLES else 0
    needed = side * (side + 1) // 2 if layout in _TRIANGLES else size * size
    if len(values) != needed:
        with sections.at("EDGE_WEIGHT_SECTION"):
            raise InputError(f"has {len(values)} values; {layout} of {size} nodes has {needed}")
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    indices, offset = _TRIANGLES[layout]
    matrix, (down, across) = np.zeros((size, size)), indices(size, offset)
    matrix[down, across] = matrix[across, down] = values
    return matrix


def _row(sections: Sections, line: int, words: list[str]) -> Matrix:
    try:
        values = np.array(words, dtype=np.float64)
        if (values >= 0).all():
            return values
    except ValueError:
        pass  # The slow way finds the word at fault, and knows decimal commas.
    with at(f"{sections.path}, line {line} (EDGE_WEIGHT_SECTION)"):
        return np.array([real("a distance", number(word), unlimited=True) for word in words])
