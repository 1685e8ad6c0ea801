"""Where a page points. Only numbers go into a link, so no text of a user's can change one."""

import re
from typing import Any
from urllib.parse import urlsplit

from routewright.errors import InputError

_PHONE_HEADING = re.compile(r"phone|mobil|\btel|handy", re.I)
_PHONE = re.compile(r"\+?[\d ()./-]{4,30}", re.A)
_HOST = re.compile(r"[a-z\d.-]+(:\d+)?", re.I | re.A)


def navigation(place: dict[str, Any]) -> str:
    """It opens the phone's app, or else a page."""
    point = f"{float(place['y']):.6f},{float(place['x']):.6f}"
    return f"https://www.google.com/maps/dir/?api=1&destination={point}"


def call(heading: str, text: str) -> str | None:
    """For a detail that is a phone number. The (0) of an international one is not dialled."""
    if not (_PHONE_HEADING.search(heading) and _PHONE.fullmatch(text := str(text).strip())):
        return None
    digits = re.sub(r"\D", "", text.replace("(0)", "") if text.startswith("+") else text)
    return f"tel:{'+' * text.startswith('+')}{digits}" if len(digits) > 3 else None


def tile_origin(tiles: str) -> str:
    """The only one that the page may load pictures from."""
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
