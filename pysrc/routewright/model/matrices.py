"""Checks on arrays that users pass."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routewright import limits
from routewright.errors import LARGEST_NUMBER, InputError

Matrix = NDArray[np.float64]


def numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """A copy of `values` as floats."""
    try:
        return np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold only numbers, in rows of equal length") from None


def road_matrix(name: str, values: ArrayLike, places: int) -> Matrix:
    """A square, read-only matrix with a zero diagonal. Infinity means that there is no road."""
    limits.check_places(places, with_matrix=True)
    matrix = numbers(name, values)
    if matrix.shape != (places, places):
        shape = " x ".join(map(str, matrix.shape)) or "one number"
        raise InputError(f"{name} is {shape}, but {places} places need {places} x {places}")
    np.fill_diagonal(matrix, 0.0)
    if not (matrix >= 0).all():
        row, column = np.argwhere(~(matrix >= 0))[0]
        raise InputError(
            f"{name}[{row}, {column}] is {matrix[row, column]:g}; "
            "it must be at least 0, or inf for no road"
        )
    matrix[matrix > LARGEST_NUMBER] = np.inf
    matrix += 0.0  # No negative zeros.
    matrix.flags.writeable = False
    return matrix
