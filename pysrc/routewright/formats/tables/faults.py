"""Gathers all that is wrong or in doubt in a day's tables, so that one error can list it."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from routewright.errors import InputError
from routewright.phrases import counted, printable

_OF_A_KIND, _MOST = 3, 40
_IN_PYTHON = "In Python, --columns demand=Kisten is columns={'demand': 'Kisten'}, and so on."
_IN_SCHEMA = 'In a schema, --columns demand=Kisten is the line "Kisten" = "demand".'


def option(meaning: object, heading: str) -> str:
    """Returns the option that says what a column means, as it is typed in a shell."""
    return f"--columns {shlex.quote(f'{meaning}={heading}')}"


def either(cause: str, readings: Mapping[str, str]) -> str:
    """Writes a doubt, with the option that picks each of its readings."""
    return "; ".join([cause, *(f"{reading}, give {fix}" for reading, fix in readings.items())])


class Faults:
    def __init__(self, has_schema: bool = False) -> None:
        self._hint = _IN_SCHEMA if has_schema else _IN_PYTHON
        self._found: dict[object, list[str]] = {}

    def add(self, place: str, cause: object, kind: object = None) -> None:
        """Records a fault. Of one `kind`, such as those in one column, only a few are shown."""
        text = printable(f"{place}: {cause}")
        self._found.setdefault(kind or text, []).append(text)

    def doubt(self, place: str, cause: str, readings: Mapping[str, str]) -> None:
        self.add(place, either(cause, readings))

    def check(self) -> None:
        """Raises the error, if there are any faults so far."""
        found, self._found, lines = list(self._found.values())[:_MOST], {}, []
        for texts in (list(dict.fromkeys(texts)) for texts in found):
            # An option settles a doubt for all rows at once.
            shown = texts[: 1 if "give --" in texts[0] else _OF_A_KIND]
            more = len(texts) - len(shown)
            lines += [*shown[:-1], shown[-1] + f" (and {counted(more, 'more row')})" * bool(more)]
        if len(lines) > 1:
            count = f"at least {len(lines)}" if len(found) == _MOST else len(lines)
            lines = [f"{count} things need settling:", *(f"- {line}" for line in lines)]
        if lines:
            hint = [self._hint] if any("--columns" in line for line in lines) else []
            raise InputError("\n".join(lines + hint))

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Raises one error at the end of the block, with all faults that were found in it."""
        try:
            yield
        except InputError as error:
            if not self._found:
                raise
            self._found[error] = [str(error)]
        self.check()
