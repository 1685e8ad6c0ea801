"""The ways to travel that an extract can be prepared for."""

import re
from pathlib import Path
from typing import NamedTuple

from routewright.errors import InputError, shown

_NAMES = {"car": "car", "van": "car", "driving": "car", "truck": "truck", "hgv": "truck"}
_NAMES |= {"bicycle": "bicycle", "bike": "bicycle", "cycling": "bicycle"}
_NAMES |= {"foot": "foot", "walking": "foot"}
_SIZE = r"(\d{1,2}(?:\.\d{1,3})?) ?(t|m wide|m long|m)"
_UNITS = {"m": "height", "t": "weight", "m wide": "width", "m long": "length"}
# A truck that says no more is as large as most of Europe allows.
_HEIGHT, _WEIGHT = 4.0, 40.0
# Up to so many tonnes, a truck is seldom wider or longer than so many metres.
_BODIES = {3.5: (2.1, 7.0), 7.5: (2.55, 8.5), 26.0: (2.55, 12.0), 100.0: (2.55, 16.5)}
# In tonnes: a heavier truck is a heavy goods vehicle.
_HEAVY = 3.5


class Mode(NamedTuple):
    """A way to travel. A truck has a weight in tonnes, and its three sizes in metres."""

    name: str
    height: float = 0.0
    weight: float = 0.0
    width: float = 0.0
    length: float = 0.0

    @staticmethod
    def of(text: str) -> "Mode":
        found = re.fullmatch(rf"([a-z]+)((?:[ ,]+{_SIZE}){{0,4}})", text.strip().lower())
        name = _NAMES.get(found[1]) if found else None
        if found is None or name is None or (found[2] and name != "truck"):
            cause = f"there are no roads for the profile {shown(text)}"
            raise InputError(f"{cause}; use car, bicycle, foot, or a truck as in 'truck 3.8m 18t'")
        sizes = {_UNITS[unit]: float(size) for size, unit in re.findall(_SIZE, found[2])}
        return Mode(name, _HEIGHT, _WEIGHT)._replace(**sizes) if name == "truck" else Mode(name)  # type: ignore[arg-type]

    def __str__(self) -> str:
        if self.name != "truck":
            return self.name
        sizes = ((getattr(self, size), unit) for unit, size in _UNITS.items())
        return " ".join(["truck", *(f"{size:g}{unit}" for size, unit in sizes if size)])

    def profile(self, own: Path) -> str:
        """Returns the profile in Lua, built on those of OSRM in the folder `own`."""
        search = f"package.path = [==[{own.as_posix()}/?.lua;]==] .. package.path"
        if self.name != "truck":
            return f"{search}\nlocal base = require('{self.name}')\nreturn base\n"
        width, length = next(body for most, body in _BODIES.items() if self.weight <= most)
        sizes = f"height = {self.height}, weight = {1000 * self.weight}"
        sizes += f", width = {self.width or width}, length = {self.length or length}"
        truck = f"local truck = {{ {sizes}, is_heavy = {str(self.weight > _HEAVY).lower()} }}"
        return "\n".join([search, truck, Path(__file__).with_name("truck.lua").read_text("utf-8")])
