"""Frequency allocation."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from routewright import _native, limits
from routewright.errors import InputError, real, shown, whole
from routewright.model.assignment import Other
from routewright.model.others.tabled import (
    Findings,
    Row,
    TabledProblem,
    each_checked,
    fields_of,
    items_of,
)
from routewright.model.values import settle
from routewright.phrases import counted, listed

_RULES = {"hard": "link, link, distance", "soft": "link, link, distance, cost"}


class Group(NamedTuple):
    """Links that hard distances tie together. Each of the `ways` gives them all a frequency."""

    links: list[int]
    ways: list[tuple[int, ...]]


def groups_of(
    frequencies: Sequence[Sequence[int]], hard: Sequence[tuple[int, int, int]]
) -> list[Group]:
    ties = defaultdict(list)
    for one, other, distance in hard:
        ties[one].append((other, distance))
        ties[other].append((one, distance))
    groups, seen = [], set()
    for first in (link for link in range(len(frequencies)) if link not in seen):
        links, places, ways = [first], dict[int, int](), [tuple[int, ...]()]
        seen.add(first)
        for link in links:
            earlier = [(places[other], apart) for other, apart in ties[link] if other in places]
            ways = _with_one_more(ways, frequencies[link], earlier)
            places[link] = len(places)
            links += dict.fromkeys(other for other, _ in ties[link] if other not in seen)
            seen.update(links)
            if len(ways) > limits.WAYS or len(links) > limits.TIED_LINKS:
                most = f"{limits.TIED_LINKS} links, with {limits.WAYS:,} ways to keep them"
                tied = listed(each + 1 for each in links)
                raise InputError(f"hard distances tie links {tied} together; the limit is {most}")
        groups.append(Group(links, ways))
    return groups


def _with_one_more(
    ways: list[tuple[int, ...]], own: Sequence[int], earlier: list[tuple[int, int]]
) -> list[tuple[int, ...]]:
    allowed, longer = set(own), []
    for way in ways:
        fitting = allowed
        for place, distance in earlier:
            fitting = fitting & {way[place] - distance, way[place] + distance}
        longer += [(*way, frequency) for frequency in sorted(fitting)]
    return longer


@dataclass(frozen=True, repr=False)
class FrequencyAllocation(Other):
    """Each link gets a frequency, for the least interference. Those are an answer's choices.

    Attributes:
        frequencies: For each link, the whole numbers that it may have.
        hard: `(link, link, distance)`: the two are exactly that far apart.
        soft: `(link, link, distance, cost)`: they cost that if they are no further apart.
    """

    frequencies: Sequence[Sequence[int]]
    hard: Sequence[tuple[int, int, int]] = ()
    soft: Sequence[tuple[int, int, int, float]] = ()
    name: str = ""

    def __post_init__(self) -> None:
        given = items_of("frequencies", self.frequencies, limits.LINKS)
        settle(self, frequencies=each_checked("frequencies", given, checked_frequencies))
        for name, parts in _RULES.items():
            rules = each_checked(name, getattr(self, name), partial(self._rule, parts))
            settle(self, **{name: rules})
        self._check_size()

    def __repr__(self) -> str:
        rules = f"{len(self.hard):,} hard and {counted(len(self.soft), 'soft rule')}"
        return f"<FrequencyAllocation: {counted(len(self.frequencies), 'link')}, {rules}>"

    @cached_property
    def _groups(self) -> list[Group]:
        return groups_of(self.frequencies, self.hard)

    @cached_property
    def _places(self) -> dict[int, tuple[int, int]]:
        """The number of each link's group, and the link's position in that group."""
        groups = enumerate(self._groups)
        return {link: (n, at) for n, group in groups for at, link in enumerate(group.links)}

    def _rule(self, parts: str, given: Any) -> Row:
        return checked_rule(fields_of(given, parts), range(len(self.frequencies)))

    def _check_size(self) -> None:
        """Refuses too many cells, since the search has a table for each two groups that clash."""
        ways = [len(group.ways) for group in self._groups]
        pairs = {frozenset((self._places[a][0], self._places[b][0])) for a, b, *_ in self.soft}
        cells = sum(math.prod(ways[n] + 7 for n in pair) for pair in pairs)
        whole("the pairs of frequencies that could interfere", cells, most=limits.FREQUENCY_CELLS)

    def __problem__(self) -> "_Frequencies":
        return _Frequencies(self)


class _Frequencies(TabledProblem[FrequencyAllocation]):
    kind, columns = "frequency", ("link", "frequency")

    @property
    def size(self) -> int:
        return len(self.given.frequencies)

    def native(self) -> _native.Problem:
        places, ways = self.given._places, [group.ways for group in self.given._groups]
        clashes = [(places[a], places[b], *rest) for a, b, *rest in self.given.soft]
        return _native.Problem.other("frequencies", ways, clashes)

    def choices(self, contents: "_native.Contents") -> list[Any]:
        chosen: dict[int, int] = {}
        for way, tasks in contents:
            for group in (self.given._groups[task] for task in tasks):
                chosen |= zip(group.links, group.ways[way], strict=True)
        return [chosen.get(link) for link in range(self.size)]

    def checked_choice(self, choice: Any) -> Any:
        return None if choice is None else whole("a frequency", choice, most=limits.FREQUENCY)

    def judge(self, choices: Sequence[Any]) -> Findings:
        def apart(one: int, other: int) -> Any:
            first, second = choices[one], choices[other]
            return math.nan if None in (first, second) else abs(first - second)

        faults = [
            f"link {link + 1} may not have the frequency {choice}"
            for link, (choice, own) in enumerate(zip(choices, self.given.frequencies, strict=True))
            if choice is not None and choice not in own
        ]
        faults += [
            f"links {a + 1} and {b + 1} are {apart(a, b)} apart, and must be exactly {distance}"
            for a, b, distance in self.given.hard
            if abs(apart(a, b) - distance) > 0
        ]
        if left := [link + 1 for link, choice in enumerate(choices) if choice is None]:
            faults.append(f"link {listed(left)} has no frequency")
        for group in (each for each in self.given._groups if not each.ways):
            links = listed(link + 1 for link in group.links)
            faults.append(f"no frequencies keep the hard distances between links {links}")
        clashes = [
            [a + 1, b + 1, cost] for a, b, most, cost in self.given.soft if apart(a, b) <= most
        ]
        return Findings(math.fsum(clash[2] for clash in clashes), faults, {"clashes": clashes})


def checked_frequencies(given: Any) -> tuple[int, ...]:
    listed = items_of("it", given, limits.WAYS)
    own = {whole("a frequency", each, most=limits.FREQUENCY) for each in listed}
    whole("the number of frequencies", len(own), 1)
    return tuple(sorted(own))


def checked_rule(rule: Row, links: range) -> Row:
    one, other = (whole("a link", link, links.start, links.stop - 1) for link in rule[:2])
    if one == other:
        raise InputError(f"has link {shown(one)} twice")
    distance = whole("the distance", rule[2], most=limits.FREQUENCY)
    costs = (real("the cost", it) for it in rule[3:])
    return one - links.start, other - links.start, distance, *costs
