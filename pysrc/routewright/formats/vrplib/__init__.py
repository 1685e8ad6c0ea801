"""VRPLIB, with the dialects of LKH-3 and PyVRP."""

from pathlib import Path

from routewright.choices import Backhauls
from routewright.errors import at
from routewright.formats.vrplib.fleet import read_fleet
from routewright.formats.vrplib.nodes import read_places
from routewright.formats.vrplib.sections import Sections, recognises
from routewright.formats.vrplib.weights import read_weights
from routewright.model import Instance

__all__ = ["parse", "recognises"]


def parse(text: str, path: Path) -> Instance:
    sections = Sections(text, path)
    distances = read_weights(sections)
    vehicles, allowed = read_fleet(sections)
    places = read_places(sections, allowed)
    name = sections.text("NAME", path.stem)
    backhauls: Backhauls = "strict" if sections.type == "VRPB" else "mixed"
    with at(str(path)):
        return Instance(places, vehicles, distances=distances, name=name, backhauls=backhauls)
