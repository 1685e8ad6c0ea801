"""Writes counts, lists and amounts for use in sentences."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    """Returns a count with its noun, as in `1 route` or `2 routes`."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(items: Iterable[object], most: int = 5, word: str = "and") -> str:
    """Joins the items as in `a, b and c`, or `a, b and 7 more`."""
    texts = [f"{item!s:.60}" for item in items]
    if len(texts) > most + 1:
        texts[most:] = [f"{len(texts) - most:,} more"]
    return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def with_unit(figure: str, unit: str) -> str:
    if figure == "1" and len(unit) > 3:
        unit = unit.removesuffix("es" if unit.endswith("xes") else "s")
    return f"{figure} {unit}" if figure and unit else figure


def printable(text: str) -> str:
    """Replaces line ends, and codes that a terminal would act on, with spaces."""
    return "".join(character if character.isprintable() else " " for character in text)
