"""The one interface through which solving, learning and benchmarks see any kind of problem."""

import hashlib
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from routewright import _native

Given = TypeVar("Given")


@dataclass(frozen=True)
class Problem(ABC, Generic[Given]):
    """Wraps a problem as its user stated it, so that its public class needs none of these names.

    Attributes:
        deadline: When a slow set-up must be cut short, on the clock of `time.perf_counter`.
        kind: Names the term that ships for it. Without one, it gets the objective's term.
    """

    given: Given
    deadline: float = math.inf
    kind: ClassVar[str] = ""

    @property
    def name(self) -> str:
        return str(getattr(self.given, "name", "") or type(self.given).__name__)

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of tasks."""

    @property
    def waves(self) -> int:
        """The number of waves, which only a routing instance can have."""
        return 0

    @property
    def searches(self) -> int:
        """How many times one run spends its budget: once, or in a replay for each wave."""
        return 1

    @property
    def seconds_to_finish(self) -> float:
        """About how long it takes to check the search's result and to build the answer."""
        return (self.size - min(self.size, 2000) / 2) * 10e-6

    @abstractmethod
    def native(self) -> _native.Problem:
        """Returns the problem in the form that the Rust core searches."""

    def features(self, work: int) -> dict[str, float]:
        """Returns what a term's formulas can read of the problem, at this budget."""
        return dict(self.native().features(work))

    def objective(self, wanted: str) -> str:
        """Returns the objective that the search follows when the user asks for this one."""
        return wanted

    def fingerprint(self) -> str:
        """Returns a hash of the content, by which checkpoints and studies know their problems."""
        digest = hashlib.sha256()
        for part in self.content():
            digest.update(part if isinstance(part, bytes) else repr(part).encode())
        return digest.hexdigest()[:16]

    @abstractmethod
    def content(self) -> Iterator[Any]:
        """Yields what the fingerprint covers. Users have stored those, so it must not change."""


def code_name(code: object) -> str:
    """Returns the name of a user's function or class, which stands for it in a fingerprint."""
    return str(getattr(code, "__qualname__", type(code).__qualname__))
