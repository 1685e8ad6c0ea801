"""Road matrices, and checks on the arrays that users pass."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from routewright import limits
from routewright.errors import LARGEST_NUMBER, InputError

Matrix = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Profile:
    """The roads of some types of vehicle. A matrix that is left out is the instance's own."""

    distances: ArrayLike | None = None
    times: ArrayLike | None = None

    def __eq__(self, other: object) -> bool:
        equal: Any = np.array_equal
        return isinstance(other, Profile) and all(
            map(equal, (self.distances, self.times), (other.distances, other.times))
        )

    def __hash__(self) -> int:
        return 0


def named_profiles(given: Any) -> Mapping[str, Profile]:
    """Returns a user's argument `profiles`, or refuses it."""
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(isinstance(p, Profile) for p in given.values()):
        raise InputError("profiles must map each name to a Profile")
    return given


def matrices_of(owner: Any) -> dict[str, Any]:
    """Returns the matrices that an instance or a profile has, by the names of their fields."""
    given = {"distances": owner.distances, "times": owner.times}
    return {name: matrix for name, matrix in given.items() if matrix is not None}


def checked_matrices(owner: Any, places: int) -> dict[str, Matrix]:
    return {name: road_matrix(name, given, places) for name, given in matrices_of(owner).items()}


def numbers(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """Returns a copy of the values as an array of floats, or refuses them."""
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "mM" and not np.ma.is_masked(values):
            return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold only numbers, in rows of equal length") from None
    # NumPy would count a time in microseconds, and drop a mask.
    raise InputError(f"{name} must hold plain numbers; convert times, and fill what is masked")


def road_matrix(name: str, values: ArrayLike, places: int) -> Matrix:
    """Returns a square, read-only matrix with a zero diagonal. Infinity means no road."""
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
