"""Finds the files of the public sets: in the user's folder, or else in a verified cache."""

import os
from pathlib import Path

from routewright.errors import InputError
from routewright.formats.shipped import table

DATA_VARIABLE = "ROUTEWRIGHT_DATA"


def downloads(family: str) -> dict[str, tuple[str, str, str]]:
    """Returns the arguments of `fetch` for each instance of a public set."""
    rows = (row for row in table("downloads.csv") if row["set"] == family)
    return {row["instance"]: (row["file"], row["sha256"], row["url"]) for row in rows}


def fetch(file: str, sha256: str, url: str) -> Path:
    """Returns the path of a file such as `solomon/R101.txt`, and downloads it if need be."""
    if folder := os.environ.get(DATA_VARIABLE):
        path = Path(folder).expanduser() / file
        if not path.is_file():
            raise InputError(f"{DATA_VARIABLE} is {folder}, which has no {file}; it is at {url}")
        return path

    import pooch

    from routewright.web import BusyError

    pooch.get_logger().setLevel("WARNING")
    cached = Path(pooch.os_cache("routewright")) / file
    advice = f"or put the files in a folder, as FOLDER/{file}, and set {DATA_VARIABLE}=FOLDER"
    try:
        return Path(
            pooch.retrieve(url, f"sha256:{sha256}", cached.name, cached.parent, None, _download)
        )
    except BusyError as error:
        raise InputError(f"cannot download {url}: its server {error}; wait, {advice}") from None
    except OSError as error:
        cause = type(error).__name__
        raise InputError(f"cannot download {url} ({cause}); go online, {advice}") from None
    except ValueError:
        raise InputError(f"{url} does not have the expected SHA-256; try again, {advice}") from None


def _download(url: str, file: str, _pooch: object) -> None:
    from routewright.web import Client

    reply = Client().get(url, timeout=20)
    reply.raise_for_status()
    Path(file).write_bytes(reply.content)
