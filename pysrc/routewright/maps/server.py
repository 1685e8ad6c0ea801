"""The user's OSRM server."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

import requests

from routewright.errors import InputError, shown
from routewright.maps.engine import Engine, Point, TooBig
from routewright.maps.modes import Mode
from routewright.web import BusyError, Client

# In seconds: to connect, and between two parts of a reply.
_TIME_OUTS = (5, 60)
# What a server or its proxy says to an address that is too long.
_TOO_LONG = (413, 414, 431)


class Server(Engine):
    """Asks an OSRM server. A plain `osrm-routed` has one profile, whatever the address names."""

    def __init__(self, address: str, mode: Mode) -> None:
        try:
            self._address = parts = urlsplit(address)
        except ValueError:
            raise InputError("roads is no valid address of a server") from None
        # Without any password or key.
        self.label, self.block = f"the OSRM server at {parts.netloc.rpartition('@')[2]}", 400
        self._mode, self._client = mode, Client()

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any:
        sides = {"sources": sources, "destinations": destinations}
        listed = {key: ";".join(map(str, it)) for key, it in sides.items() if len(it) < len(points)}
        return self._ask("table", points, annotations="duration,distance", **listed)

    def route(self, points: Sequence[Point]) -> Any:
        return self._ask(
            "route", points, geometries="geojson", overview="full", continue_straight="false"
        )

    def _ask(self, service: str, points: Sequence[Point], **options: str) -> Any:
        where = ";".join(f"{x:.6f},{y:.6f}" for x, y in points)
        path = f"{self._address.path.rstrip('/')}/{service}/v1/{self._mode.name}/{where}"
        asked = [f"{key}={value}" for key, value in options.items()]
        query = "&".join(filter(None, [self._address.query, *asked, "generate_hints=false"]))
        url = self._address._replace(path=path, query=query).geturl()
        try:
            reply = self._client.get(url, timeout=_TIME_OUTS)
        except BusyError as error:
            raise InputError(f"{self.label} {error}") from None
        except requests.RequestException as error:
            raise InputError(f"{self.label} {_what_happened(error)}") from None
        try:
            code = (content := reply.json())["code"]
        except (ValueError, KeyError, TypeError):
            content, code = None, None
        # `osrm-routed` gives a bare 400 for a request that is too long to read.
        is_too_long = reply.status_code in _TOO_LONG or (code is None and reply.status_code == 400)
        if code == "TooBig" or is_too_long:
            raise TooBig(f"{self.label} refuses even a request for {len(points)} points")
        if content is None:
            cause = "with something else than OSRM's reply" if reply.ok else f"{reply.status_code}"
            raise InputError(f"{self.label} answered {cause}")
        if code != "Ok" or not reply.ok:
            message = shown(content.get("message", ""))
            raise InputError(f"{self.label} answered {shown(code)}: {message}")
        return content


def _what_happened(error: requests.RequestException) -> str:
    """Describes a failed request briefly, since the error's own text has every point in it."""
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return "did not answer in time"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "broke off its reply"
    if isinstance(error, requests.exceptions.SSLError):
        return "has a certificate that cannot be verified"
    return "cannot be reached"
