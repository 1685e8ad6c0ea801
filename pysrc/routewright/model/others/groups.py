"""Links that hard distances tie together can only be given their frequencies as one."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from routewright import limits
from routewright.errors import InputError
from routewright.phrases import listed


class Group(NamedTuple):
    """Links that are tied together. Each of the `ways` gives them all legal frequencies."""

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
            earlier = [
                (places[other], distance) for other, distance in ties[link] if other in places
            ]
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
