"""Where a page points. Only numbers go into a link, so no text of a user's can change one."""

import re
from typing import Any
from urllib.parse import urlsplit

from routewright.errors import InputError

_PHONE_HEADING = re.compile(r"phone|mobil|\btel|handy", re.I)
_PHONE = re.compile(r"\+?[\d ()./-]{4,30}", re.A)
_BETWEEN_NUMBERS = re.compile(r"(\s*[/,;|\n]\s*|\s+or\s+)")
_SHORTEST_OF_TWO = 7
_HOST = re.compile(r"[a-z\d.-]+(:\d+)?", re.I | re.A)


def navigation(place: dict[str, Any]) -> str:
    """Returns a link that opens directions to the place, in a phone's app or on a page."""
    point = f"{float(place['y']):.6f},{float(place['x']):.6f}"
    return f"https://www.google.com/maps/dir/?api=1&destination={point}"


def calls(heading: str, text: str) -> list[tuple[str, str | None]]:
    """Splits a detail into parts, each with a link if it is a phone number."""
    if not _PHONE_HEADING.search(heading) or len(text := str(text)) > 200:
        return [(text, None)]
    parts: list[str] = []
    for part in _BETWEEN_NUMBERS.split(text):
        # A slash after a few digits ends the area code, as in 030/123456.
        if parts[-1:] and parts[-1].strip() == "/" and len(_digits(parts[-2])) < _SHORTEST_OF_TWO:
            parts[-2:] = ["".join([*parts[-2:], part])]
        else:
            parts.append(part)
    least = _SHORTEST_OF_TWO if parts[1:] else 4
    return [(part, _call(part.strip(), least)) for part in parts]


def _call(text: str, least: int) -> str | None:
    """Returns the link that dials a number, of at most 15 digits and without any (0), or None."""
    digits = _digits(text.replace("(0)", "") if text.startswith("+") else text)
    is_number = _PHONE.fullmatch(text) and least <= len(digits) <= 15
    return f"tel:{'+' * text.startswith('+')}{digits}" if is_number else None


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def tile_origin(tiles: str) -> str:
    """Returns the origin of the tile server, the only one that the page may load from."""
    try:
        parts = urlsplit(str(tiles))
    except ValueError:
        parts = urlsplit("")
    is_whole = all(f"{{{key}}}" in str(tiles) for key in "zxy")
    if parts.scheme not in ("http", "https") or not _HOST.fullmatch(parts.netloc) or not is_whole:
        raise InputError(
            "tiles must be an address such as https://tiles.example.org/{z}/{x}/{y}.png"
        )
    return f"{parts.scheme}://{parts.netloc}"
