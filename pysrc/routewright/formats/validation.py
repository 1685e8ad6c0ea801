"""Checks the structure of parsed JSON with msgspec, before any reader relies on it.

A reader then catches nothing, so that a bug of ours is not blamed on the user's file.
"""

from dataclasses import fields
from typing import Annotated, Any, Literal, NotRequired, TypedDict, get_type_hints

import msgspec

from routewright.errors import InputError

# The bounds keep out NaN, and what would overflow in a drawing.
Number = Annotated[float, msgspec.Meta(ge=-1e100, le=1e100)]
Count = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
Load = Number | list[Number]
Scalar = bool | Count | Number | str | None


def valid(data: object, kind: Any, *, strict: bool = True) -> Any:
    """Returns the data as this type, without the keys that the type does not name.

    Unless it is `strict`, text may stand for a number.
    """
    try:
        return msgspec.convert(data, kind, strict=strict)
    except msgspec.ValidationError as error:
        raise InputError(f"is damaged: {str(error).replace('`$.', '`')}") from None


def having(**keys: Any) -> Any:
    """Returns the type of a JSON object that has these keys, each with a value of its type."""
    return TypedDict("Object", keys)  # type: ignore[operator]


def list_of(kind: Any, least: int = 0) -> Any:
    return Annotated[list[kind], msgspec.Meta(min_length=least)]


def optional(**keys: Any) -> dict[str, Any]:
    """Marks keys that an object may lack, as in `having(name=str, **optional(id=str))`."""
    return {key: NotRequired[kind] for key, kind in keys.items()}


def fields_of(record: type, **changed: Any) -> Any:
    """Returns the type of a JSON object with the fields of a named tuple."""
    bounded = {float: Number, float | None: Number | None}
    hints = {key: bounded.get(kind, kind) for key, kind in get_type_hints(record).items()}
    return having(**hints | changed)


def arguments_of(settings: Any) -> Any:
    """Returns the type of a JSON object with any fields of a dataclass that checks itself."""
    names = Literal[tuple(each.name for each in fields(settings))]  # type: ignore[valid-type]
    return dict[names, Scalar | list[Number]]  # type: ignore[valid-type]
