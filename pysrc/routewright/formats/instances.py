"""An instance as our own JSON. A field that has its default is left out, and null is infinity."""

import datetime as dt
import json
import math
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routewright import limits
from routewright.errors import InputError, at, one_of
from routewright.formats import stored
from routewright.formats.files import write_text
from routewright.formats.validation import having, list_of, optional, valid
from routewright.model import Break, Customer, Depot, Instance, Profile, Units, Vehicle
from routewright.model.matrices import matrices_of
from routewright.model.values import Source

_PLACES: dict[str, type[Any]] = {"depot": Depot, "customer": Customer}
Keep = Callable[[NDArray[Any]], Any]
# The classes check their own values, so this has only what they take for granted.
_NAMES = dict.fromkeys(("start_depot", "end_depot", "profile"), str | None)
_VEHICLE = having(**optional(**_NAMES, breaks=list_of(having(window=Any, length=Any)), vroom=dict))
INSTANCE_FILE = having(
    places=list_of(having(kind=Any, name=Any, **optional(vroom=dict))),
    **optional(
        vehicles=list_of(_VEHICLE), profiles=dict[str, dict[str, Any]], units=dict, name=str
    ),
)


def _as_lists(matrix: NDArray[Any]) -> Any:
    return np.ma.masked_invalid(matrix).tolist()


def recognises(text: str) -> bool:
    return re.match(r"\s*\{", text) is not None and '"routewright-instance"' in text


def instance_document(instance: Instance, keep: Keep = _as_lists) -> stored.Document:
    """Returns the instance as plain data, with what `keep` gives in place of each matrix. It leaves
    out `roads`, since a file must not be able to send its reader to an address."""
    if instance.rule is not None:
        raise InputError("a rule is code, which no file holds; save replace(rule=None)")
    content = _plain(instance, keep)
    content.pop("roads", None)
    for place, saved in zip(instance.places, content["places"], strict=True):
        saved["kind"] = "depot" if isinstance(place, Depot) else "customer"
    return stored.labelled("instance", content)


def write_instance(instance: Instance, path: Path) -> None:
    too_large = InputError(f"{path}: would be too large to read back; let its name end in .npz")
    owners = (instance, *(instance.profiles or {}).values())
    cells = sum(matrix.size for owner in owners for matrix in matrices_of(owner).values())
    if cells * len("0.0, ") > limits.FILE_BYTES:
        raise too_large
    text = stored.as_text(instance_document(instance), indent=None)
    if len(text.encode(errors="replace")) > limits.FILE_BYTES:
        raise too_large
    write_text(path, text)


def _plain(value: Any, keep: Keep) -> Any:
    if isinstance(value, np.ndarray):
        return keep(value)
    if isinstance(value, tuple | list):
        return [_plain(each, keep) for each in value]
    if isinstance(value, dict):
        return {key: _plain(each, keep) for key, each in value.items()}
    if not is_dataclass(value):
        return None if value == math.inf else value.isoformat() if type(value) is dt.date else value
    given = ((each.name, getattr(value, each.name), each.default) for each in fields(value))
    content = {
        name: _plain(it, keep)
        for name, it, default in given
        if name != "details" and (isinstance(it, np.ndarray) or it != default)
    }
    if (details := getattr(value, "details", None)) is not None:
        text = json.dumps(
            details, default=lambda it: getattr(it, "tolist", it.__str__)(), skipkeys=True
        )
        key = "vroom" if isinstance(details, Source) else "details"
        content[key] = json.loads(text, parse_constant=str)
    return content


def parse(text: str, path: Path) -> Instance:
    return instance_in(stored.checked(stored.parsed(text, path), path, "instance"), path)


def instance_in(document: stored.Document, path: Path) -> Instance:
    with at(str(path)):
        valid(document, INSTANCE_FILE)
        given = {key: it for key, it in document.items() if key not in ("format", "version")}
        for name in {"roads", "rule"} & given.keys():
            raise InputError(f"has {name}, which a file cannot give")
        limits.check_places(len(given["places"]))
        for name, make in (("places", _place), ("vehicles", _vehicle)):
            for index, each in enumerate(given.get(name, ())):
                with at(f"{name}[{index}]"):
                    given[name][index] = make(each)
        profiles = given.get("profiles", {}).items()
        given["profiles"] = {name: _made(Profile, each) for name, each in profiles}
        given["units"] = _made(Units, given.get("units", {}))
        given["day"] = valid(given.get("day"), dt.date | None)
        instance: Instance = _made(Instance, given)
        return instance


def _place(given: dict[str, Any]) -> Any:
    return _made(_PLACES[one_of("kind", given.pop("kind"), _PLACES)], given)


def _vehicle(given: dict[str, Any]) -> Any:
    return _made(Vehicle, given | {"breaks": [_made(Break, it) for it in given.get("breaks", ())]})


def _made(kind: type[Any], given: dict[str, Any]) -> Any:
    if "vroom" in given and kind in (Customer, Depot, Vehicle):
        given["details"] = Source(given.pop("vroom"))
    names = [each.name for each in fields(kind)]
    for name, value in given.items():
        if one_of("field", name, names) != "details":
            given[name] = _with_infinity(value)
    return kind(**given)


def _with_infinity(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    return [
        it if type(it) is float else math.inf if it is None else _with_infinity(it) for it in value
    ]
