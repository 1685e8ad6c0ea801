"""One object of the file, whose values are checked as they are taken."""

import math
from collections import Counter
from typing import Any

from routewright.errors import LARGEST_NUMBER, InputError, at, real, shown, whole
from routewright.model import values
from routewright.model.values import Window


class Entry:
    """One JSON object. `unknown` counts the keys in the whole file that VROOM does not define."""

    def __init__(self, given: Any, keys: str, unknown: Counter[str]) -> None:
        if not isinstance(given, dict):
            raise InputError(f"expected an object, not {shown(given)}")
        self.given: dict[str, Any] = {k: value for k, value in given.items() if value is not None}
        self.unknown = unknown
        unknown.update(self.given.keys() - set(keys.split()))

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def part(self, key: str, keys: str) -> "Entry":
        with at(key):
            return Entry(self.given.get(key, {}), keys, self.unknown)

    def id(self) -> int:
        if "id" not in self:
            raise InputError("has no id")
        return _whole("id", self.given["id"], most=2**64 - 1)

    def whole(self, key: str, default: Any, most: int = int(LARGEST_NUMBER)) -> Any:
        return _whole(key, self.given[key], most) if key in self else default

    def text(self, key: str, default: str = "") -> str:
        if not isinstance(found := self.given.get(key, default), str):
            raise InputError(f"{key} must be text, not {shown(found)}")
        return found

    def list(self, key: str) -> Any:
        if not isinstance(found := self.given.get(key, []), list):
            raise InputError(f"{key} must be a list, not {shown(found)}")
        return found

    def wholes(self, key: str) -> tuple[int, ...]:
        return tuple(_whole(key, item, 2**63 - 1) for item in self.list(key))

    def amounts(self, key: str, dimensions: int) -> float | tuple[int, ...]:
        found = self.wholes(key)
        if found and len(found) != dimensions:
            cause = f"has {len(found)} amounts, but the first vehicle's capacity has {dimensions}"
            raise InputError(f"{key} {cause}")
        return found or 0.0

    def per_type(self, key: str) -> dict[str, int]:
        if not isinstance(found := self.given.get(key, {}), dict):
            raise InputError(f"{key} must be an object, not {shown(found)}")
        return {kind: _whole(key, time) for kind, time in found.items()}

    def window(self) -> Window:
        return _window("time_window", self.given.get("time_window", [0, math.inf]))

    def windows(self) -> tuple[Window, ...]:
        if self.given.get("time_windows") == []:
            raise InputError("time_windows is empty; leave it out for any time")
        windows = tuple(_window("time_windows", each) for each in self.list("time_windows"))
        return windows or (values.ALWAYS,)

    def point(self, key: str) -> tuple[float, float] | None:
        if key not in self:
            return None
        if len(found := self.list(key)) < 2:  # A third number, such as a height, is not used.
            raise InputError(f"{key} must be [longitude, latitude], not {shown(found)}")
        return real(key, found[0], -LARGEST_NUMBER), real(key, found[1], -LARGEST_NUMBER)


def _whole(key: str, value: Any, most: int = int(LARGEST_NUMBER)) -> int:
    return whole(key, str(value) if isinstance(value, bool) else value, most=most)


def _window(key: str, value: Any) -> Window:
    if not isinstance(value, list):
        raise InputError(f"{key} must hold [start, end], not {shown(value)}")
    return values.window(key, value[:2])
