"""The ways to travel that an extract can be prepared for."""

import re
from pathlib import Path
from typing import NamedTuple

from routewright.errors import InputError, shown

_NAMES = {"car": "car", "van": "car", "driving": "car", "truck": "truck", "hgv": "truck"}
_NAMES |= {"bicycle": "bicycle", "bike": "bicycle", "cycling": "bicycle"}
_NAMES |= {"foot": "foot", "walking": "foot"}
_SIZE = r"(\d{1,2}(?:\.\d{1,3})?) ?([mt])"
# A truck that says no more is as large as most of Europe allows.
_HEIGHT, _WEIGHT = 4.0, 40.0
# In tonnes, and in km/h: a heavier truck is a heavy goods vehicle, which drives no faster.
_HEAVY, _HEAVY_SPEED = 3.5, 80


class Mode(NamedTuple):
    """A truck has a height in metres and a weight in tonnes."""

    name: str
    height: float = 0.0
    weight: float = 0.0

    @staticmethod
    def of(text: str) -> "Mode":
        found = re.fullmatch(rf"([a-z]+)((?:[ ,]+{_SIZE}){{0,2}})", text.strip().lower())
        name = _NAMES.get(found[1]) if found else None
        if found is None or name is None or (found[2] and name != "truck"):
            cause = f"there are no roads for the profile {shown(text)}"
            raise InputError(f"{cause}; use car, bicycle, foot, or a truck as in 'truck 3.8m 18t'")
        sizes = {unit: float(size) for size, unit in re.findall(_SIZE, found[2])}
        return (
            Mode(name, sizes.get("m", _HEIGHT), sizes.get("t", _WEIGHT))
            if name == "truck"
            else Mode(name)
        )

    def __str__(self) -> str:
        return f"truck {self.height:g}m {self.weight:g}t" if self.name == "truck" else self.name

    def profile(self, own: Path) -> str:
        """In Lua. `own` is the folder of OSRM's profiles, of which a truck changes the car's."""
        lines = [
            f"package.path = [==[{own.as_posix()}/?.lua;]==] .. package.path",
            f"local base = require('{'car' if self.name == 'truck' else self.name}')",
        ]
        changes = [f"it.vehicle_height, it.vehicle_weight = {self.height}, {1000 * self.weight}"]
        if self.weight > _HEAVY:
            changes += [f"it.vehicle_max_speed = {_HEAVY_SPEED}"]
            changes += [
                f"table.insert(it.{key}, 1, 'hgv')"
                for key in ("access_tags_hierarchy", "restrictions")
            ]
        if self.name == "truck":
            lines += ["local usual = base.setup", "function base.setup()", "local it = usual()"]
            lines += [*changes, "return it", "end"]
        return "\n".join([*lines, "return base", ""])
