"""Turns an extract into OSRM's graph for one way to travel."""

import hashlib
import importlib.metadata
import importlib.util
import subprocess
import sys
from pathlib import Path

from routewright.errors import InputError
from routewright.maps import cache, streets
from routewright.maps.modes import Mode
from routewright.progress_bar import progress_bar

GRAPH = "map.osrm"
_SUFFIXES = (".pbf", ".osm", ".osm.bz2", ".osm.gz")


def prepared(extract: Path, mode: Mode) -> Path:
    """Returns the folder of the graph, which is made on first use, as are the streets to draw."""
    key = cache.key_of(extract)
    if not extract.name.endswith(_SUFFIXES):
        kinds = "an OpenStreetMap extract, such as area.osm.pbf, or the address of an OSRM server"
        raise InputError(f"{extract}: roads must be {kinds}")
    profile, version = mode.profile(_profiles()), importlib.metadata.version("osrm-bindings")
    rules = hashlib.sha256(mode.profile(Path()).encode()).hexdigest()[:8]
    folder = cache.folder_of(key, f"{mode} {version} {rules}".replace(" ", "-"))
    cache.made(folder, lambda partial: _prepare(extract, mode, profile, partial))
    cache.made(streets.folder_of(key), lambda partial: streets.keep(extract, partial))
    return folder


def _profiles() -> Path:
    found = [importlib.util.find_spec(name) for name in ("osrm", "osmium")]
    if found[0] and found[0].origin and found[1]:
        return Path(found[0].origin).parent / "share" / "profiles"
    server = "The address of an OSRM server needs neither."
    if sys.version_info < (3, 12):
        here = f"this is {sys.version_info.major}.{sys.version_info.minor}"
        raise InputError(
            f"roads from an extract need the extra 'roads' and Python 3.12; {here}. {server}"
        )
    raise InputError("roads from an extract need the extra 'roads'; install routewright with it")


def _prepare(extract: Path, mode: Mode, profile: str, folder: Path) -> None:
    """Builds the graph for multi-level Dijkstra, since contracting takes many times as long."""
    (lua := folder / "profile.lua").write_text(profile, "utf-8")
    stem = folder / GRAPH.removesuffix(".osrm")
    steps = {
        "reading": ["extract", "--profile", lua, "--output", stem, extract],
        "dividing": ["partition", folder / GRAPH],
        "weighing": ["customize", folder / GRAPH],
    }
    with progress_bar(f"preparing the map for {mode}, once") as advance:
        for number, (doing, arguments) in enumerate(steps.items()):
            advance(number / len(steps), doing)
            command = [sys.executable, "-P", "-m", "osrm", *map(str, arguments)]
            command += ["--verbosity", "ERROR"]
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
            if done.returncode:
                said = (done.stderr + done.stdout).strip().splitlines() or ["it may lack memory"]
                cause = said[-1].rpartition("[error] ")[2].removesuffix("\x1b[0m")[:200]
                raise InputError(f"{extract}: OSRM cannot make roads for {mode} of it: {cause}")
        advance(1, f"prepared the map for {mode}")
