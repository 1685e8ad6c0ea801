"""Requests to other programs' servers."""

import ipaddress
import socket
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter, Retry
from urllib3.exceptions import InvalidHeader

# In seconds: the longest that a server's `Retry-After` is waited for.
_LONGEST_WAIT = 60


class BusyError(OSError):
    """A server has asked for a longer wait than `_LONGEST_WAIT`."""


class _Retry(Retry):
    def get_retry_after(self, response: Any) -> float | None:
        with suppress(InvalidHeader):
            if (seconds := super().get_retry_after(response)) and seconds > _LONGEST_WAIT:
                raise _TooLong(seconds)
            return seconds
        return None


class _TooLong(Exception):
    """Carries a long wait through Requests, which takes an OSError for a lost connection."""


class Client:
    """Tries a request up to three times, and heeds `Retry-After`."""

    def __init__(self) -> None:
        busy = (429, 502, 503, 504)
        retry = _Retry(total=2, backoff_factor=0.5, status_forcelist=busy, raise_on_status=False)
        self._session = requests.Session()
        for scheme in ("http://", "https://"):
            self._session.mount(scheme, HTTPAdapter(max_retries=retry))

    def get(self, url: str, **options: Any) -> requests.Response:
        """Sends a GET request. One for this machine never goes to the environment's proxy."""
        host = urlsplit(url).hostname or ""
        direct = {"no_proxy": host} if _is_loopback(host) else None
        try:
            return self._session.get(url, proxies=direct, **options)
        except _TooLong as wait:
            raise BusyError(f"is busy, and asks to try again in {wait.args[0]:,.0f} s") from None


def _is_loopback(host: str) -> bool:
    if host.rstrip(".").rpartition(".")[2] == "localhost":
        return True
    try:
        # This takes every way to write an address, such as 127.1, and looks up no name.
        found = socket.getaddrinfo(host, None, flags=socket.AI_NUMERICHOST)[0][4][0]
    except (OSError, UnicodeError):
        return False
    address = ipaddress.ip_address(found)
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified
