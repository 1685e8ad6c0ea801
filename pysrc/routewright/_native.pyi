from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict

SCAN: str
VERSION: str
WORK_PER_SECOND: int

Tree: TypeAlias = tuple[str, list[int | str], list[Tree], int]
Contents: TypeAlias = list[tuple[int, list[int]]]
Limits: TypeAlias = tuple[float | None, int | None, int | None]
Fault: TypeAlias = tuple[str, int, float, float]

class CheckedRoute(TypedDict):
    distance: float
    cost: float
    departure: float
    end: float
    visits: list[tuple[float, float, float, float]]
    breaks: list[tuple[int, float, float]]
    loads: list[list[float]]
    lengths: list[float]
    times: list[float]
    setups: list[float]
    faults: list[Fault]

# Seconds, work, the required tasks left out, the resources in use, and the cost.
Milestone: TypeAlias = tuple[float, int, int, int, float]

class Request(TypedDict):
    term: str
    target: int | None
    seed: int
    limits: Limits
    threads: int
    initial: Contents
    listener: Callable[[Milestone | None], bool]

class Solved(TypedDict):
    contents: Contents
    missing: int
    cost: float
    insertions: int
    work: int
    interrupted: bool
    steps: list[tuple[int, int, float]]
    features: list[tuple[str, float]]
    trace: list[Milestone]

class Problem:
    @staticmethod
    def routing(record: Mapping[str, object]) -> Problem: ...
    @staticmethod
    def other(kind: str, *arguments: object) -> Problem: ...
    @staticmethod
    def custom(
        domain: object, empties: Sequence[tuple[object, float]], near: Sequence[Sequence[int]]
    ) -> Problem: ...
    def check(self, routes: Contents) -> tuple[list[CheckedRoute], float]: ...
    def check_route(self, vehicle: int, stops: list[int]) -> CheckedRoute: ...
    def obstacles(
        self, vehicles: list[int], orders: Sequence[Sequence[int]]
    ) -> list[list[list[Fault]]]: ...
    def features(self, work: int) -> list[tuple[str, float]]: ...
    def abilities(self) -> list[str]: ...
    def may_fit_in_company(self, customer: int) -> bool: ...

class Live:
    def __init__(
        self, problem: Problem, routes: Contents, types: list[int], sites: list[int]
    ) -> None: ...
    def quote(
        self, order: Mapping[str, object]
    ) -> tuple[int | None, int, list[int], float] | None: ...

class WaveDay:
    def __init__(
        self,
        routing: Problem,
        times: Sequence[float],
        counts: Sequence[int | None],
        points: Sequence[tuple[float, float]],
        geographic: bool,
    ) -> None: ...
    def hindsight(self, locked: list[int], change_cost: float) -> Problem: ...
    def dispatch(
        self,
        history: list[WaveDay],
        first: int,
        end: int,
        gone: list[int],
        out: list[tuple[int, float]],
    ) -> Problem: ...
    def is_on_duty(self, departure: int) -> bool: ...
    def back_for(self, departure: int, end: float) -> int: ...
    def with_first_waves(self, routes: Contents, given: Sequence[int | None]) -> Contents: ...
    def last_chances(self, now: int) -> list[tuple[list[int], int]]: ...

def order_features(day: Problem, term: str, work: int) -> list[list[tuple[str, float]]]: ...
def parse(text: str, must_run: bool) -> Tree: ...
def work_out(text: str, features: dict[str, float]) -> Tree: ...
def evaluate(formula: str, features: dict[str, float]) -> float: ...
def aloud(formula: str) -> str: ...
def features() -> list[dict[str, Any]]: ...
def estimate(text: str, tasks: int) -> float: ...
def operators() -> list[dict[str, Any]]: ...
def solve(problem: Problem, request: Request) -> Solved: ...
def run_batch(
    runs: Sequence[tuple[Problem, str, int | None, int, Limits]], threads: int, patience: float
) -> list[tuple[float, int, float, int, int]]: ...
