"""Routes for an instance, as the independent checker sees them."""

from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict, Unpack, cast, overload

from numpy.typing import ArrayLike

from routewright import _native, hooks
from routewright.errors import InputError, at, one_of, real, whole
from routewright.model.assignment import Assignment, Other
from routewright.model.checking import fault_text, schedule_of
from routewright.model.core import Core
from routewright.model.departures import wave_at, wave_faults
from routewright.model.instance import Instance
from routewright.model.matrices import Profile
from routewright.model.pairs import prizes_of
from routewright.model.past import DayLog
from routewright.model.places import Customer
from routewright.model.reasons import reasons_unserved
from routewright.model.schedule import Schedule
from routewright.model.snapshot import Snapshot
from routewright.model.values import Window, is_many
from routewright.phrases import counted, with_unit
from routewright.terms import Term

if TYPE_CHECKING:
    from matplotlib.axes import Axes


Asked = Customer | Sequence[Customer] | str
# In the news of a day, a route goes by its number or its driver, and an order by its name or id.
Route = int | str
Progress = Mapping[Any, tuple[str, float]]
Locks = Sequence[int] | Mapping[Any, int]
OnBoard = Collection[str] | Mapping[str, Route]


class _QuoteOptions(TypedDict, total=False):
    instance: Instance | None
    now: float | None
    progress: Progress | str | PathLike[str] | None
    broken: Collection[Route]
    locked: Locks | None
    late_cost: float | None
    on_board: bool | OnBoard
    at_depot: bool | Collection[str]
    distances: ArrayLike | None
    times: ArrayLike | None
    profiles: Mapping[str, Profile] | None


class StepRecord(NamedTuple):
    """What one step of a term did in a run, the steps inside it included."""

    calls: int
    work: int
    gain: float


@dataclass(frozen=True)
class Quote:
    """The cheapest way to add an order to a plan.

    Attributes:
        cost: How much more the routes then cost.
        route: The number of the route that takes the order.
    """

    cost: float
    route: int
    _make: "Callable[[], Plan]" = field(repr=False, compare=False)

    @cached_property
    def plan(self) -> "Plan":
        """The plan with the order. Its instance has the new stops as its last places."""
        return self._make()


@dataclass(frozen=True, repr=False)
class Plan:
    """The answer to an instance. Every figure comes from the checker.

    Attributes:
        cost: What the vehicles cost, with lateness, the rule's costs and the prizes missed.
        reasons: For the row of each unserved customer, why.
        faults: The rules that it breaks; `solve` returns no plan that has any.
        last_chances: For the row of each order that `dispatch` holds back, the last wave for it.
        term: The algorithm that made it, as it was written.
        features: What its formulas read of the instance and the budget.
        steps: A record for each of `term.steps()`.
        interrupted: Whether Ctrl-C or `stop` ended the search early.
        notes: What `solve` assumed or left aside. The instance has its own.
        past: What had happened when it was made. It is for `solve` and `quote` to read.
        changes: How it differs from the `initial` plan, in sentences.
        trace: The best so far whenever the search improved, and at its end. No file holds it.
    """

    instance: Instance
    schedules: tuple[Schedule, ...]
    cost: float
    reasons: dict[int, str]
    faults: tuple[str, ...] = ()
    term: Term | None = None
    insertions: int = 0
    work: int = 0
    steps: tuple[StepRecord, ...] = field(default=(), compare=False)
    interrupted: bool = False
    notes: tuple[str, ...] = field(default=(), compare=False)
    features: dict[str, float] | None = field(default=None, compare=False)
    last_chances: dict[int, float] | None = None
    past: DayLog | None = None
    trace: tuple[Snapshot, ...] = field(default=(), compare=False)
    changes: tuple[str, ...] = field(default=(), compare=False)

    @property
    def routes(self) -> list[list[int]]:
        """The customers of each route by row. A depot's row stands only for a reload, or for the
        unloading of goods that are bound for it."""
        return [[stop.customer for stop in schedule.stops] for schedule in self.schedules]

    @property
    def distance(self) -> float:
        return sum((schedule.distance for schedule in self.schedules), 0.0)

    @property
    def unserved(self) -> list[int]:
        return list(self.reasons)

    @property
    def waiting(self) -> list[int]:
        """The rows of the orders that wait for a later wave."""
        return list(self.last_chances or ())

    @property
    def feasible(self) -> bool:
        """Whether it breaks no rule. It may still leave customers unserved."""
        return not self.faults

    @overload
    def quote(
        self, order: Asked, *, windows: None = None, **options: Unpack[_QuoteOptions]
    ) -> Quote | None: ...
    @overload
    def quote(
        self, order: Asked, *, windows: Iterable[Window], **options: Unpack[_QuoteOptions]
    ) -> list[Quote | None]: ...
    def quote(
        self,
        order: Asked,
        *,
        windows: Iterable[Window] | None = None,
        instance: Instance | None = None,
        now: float | None = None,
        progress: Progress | str | PathLike[str] | None = None,
        broken: Collection[Route] = (),
        locked: Locks | None = None,
        late_cost: float | None = None,
        on_board: bool | OnBoard = False,
        at_depot: bool | Collection[str] = False,
        distances: ArrayLike | None = None,
        times: ArrayLike | None = None,
        profiles: Mapping[str, Profile] | None = None,
    ) -> Quote | list[Quote | None] | None:
        """Finds the cheapest way to add an order, or returns None if it does not fit.

        Every other stop keeps its vehicle and its turn, and none becomes late or later. The
        arguments that are not listed here are the news that `solve` takes.

        Args:
            order: A new Customer, a pickup with its drop-off, or an unserved order's name or id.
            windows: Gives a list, with a quote for each of these in place of the order's own.
            instance: The day as it is now, if orders were added or cancelled since the plan.
            now: By default, the time at which the plan was made.
            on_board: True if the vehicles that are out have the order's goods.
            at_depot: True to send new goods for an order whose own are stuck on a vehicle.
            distances: Where the instance has this matrix: the way from each place to the new
                one, and the way back, as two rows or one for both; or else the whole new matrix.
                An instance with `roads` needs none.
            times: Likewise, and `profiles` for those of the instance's profiles.
        """
        news = {"now": now, "progress": progress, "broken": broken, "locked": locked}
        news |= {"late_cost": late_cost, "on_board": on_board, "at_depot": at_depot}
        if windows is not None and not is_many(windows):
            raise InputError("windows must be a list of pairs (opens, closes)")
        roads = Profile(distances, times), profiles
        quoting = hooks.module_for("quoting")
        quotes: list[Quote | None] = quoting.quotes_of(self, instance, order, windows, roads, news)
        return quotes[0] if windows is None else quotes

    def write(
        self, path: str | PathLike[str], *, tiles: str | None = None, overwrite: bool = False
    ) -> None:
        """Save as `.xlsx`, `.csv`, `.json`, `.geojson`, `.vroom.json`, `.sol` or `.html`.

        Args:
            tiles: For the page's map, the address of a tile server, with {z}, {x} and {y} in it.
            overwrite: Whether any file may be replaced, and not just an earlier plan of ours.
        """
        hooks.module_for("writing").write_plan(self, path, tiles, overwrite)

    def to_dict(self, format: Literal["json", "vroom", "geojson"] = "json") -> dict[str, Any]:
        """Returns what `write` would put in a `.json`, `.vroom.json` or `.geojson` file."""
        return dict(hooks.module_for("writing").plan_as_dict(self, format))

    def to_dataframe(self) -> Any:
        """Returns the rows of its CSV file, as a pandas DataFrame. Times are numbers in the
        instance's unit, and the column `place` has each stop's row in `instance.places`."""
        return hooks.module_for("frames").plan_frame(self)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the routes with Matplotlib."""
        return cast("Axes", hooks.module_for("plots").plot_routes(self, axes))

    def plot_timeline(self, axes: "Axes | None" = None) -> "Axes":
        """Draw each vehicle's day with Matplotlib."""
        return cast("Axes", hooks.module_for("plots").plot_timeline(self, axes))

    def plot_trace(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the cost against the time of the search with Matplotlib."""
        return cast("Axes", hooks.module_for("plots").plot_trace(self, axes))

    def _repr_html_(self) -> str:
        return str(hooks.module_for("documents").in_notebook(self.to_dict()))

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_prepared"}

    def __repr__(self) -> str:
        parts = [counted(len(self.schedules), "route")]
        parts += [with_unit(f"distance {self.distance:.2f}", self.instance.units.distance)]
        cost = with_unit(f"cost {self.cost:.2f}", self.instance.units.cost)
        parts += [cost] * (abs(self.cost - self.distance) > 1e-6)
        parts += [f"{len(self.waiting)} waiting"] * bool(self.waiting)
        parts += [f"{len(self.reasons)} unserved"] * bool(self.reasons)
        parts += [counted(len(self.faults), "fault")] * bool(self.faults)
        return f"<Plan: {', '.join(parts)}>"


def notes_of(plan: Plan) -> list[str]:
    """Returns all notes that the plan's outputs should show."""
    return list(dict.fromkeys([*plan.instance.notes, *road_notes(plan.instance), *plan.notes]))


def road_notes(instance: Instance) -> list[str]:
    advice = "give roads, or distances or times, for real ones"
    is_real = instance.straight_lines and (instance.geographic or instance.clock)
    return [f"straight lines stand in for roads; {advice}"] if is_real else []


def required_unserved(plan: Plan) -> list[int]:
    """Returns the rows of the unserved orders that have no prize, alone or as a pair."""
    prizes = prizes_of(plan.instance.customers, plan.instance.pairs)
    return [row for row in plan.unserved if row not in prizes]


@overload
def check(
    instance: Instance,
    routes: Iterable[Iterable[int]],
    vehicles: Sequence[str] | None = None,
    *,
    departures: Sequence[float | None] | None = None,
) -> Plan: ...
@overload
def check(instance: Other, routes: Iterable[Any]) -> Assignment: ...
def check(
    instance: Instance | Other,
    routes: Iterable[Any],
    vehicles: Sequence[str] | None = None,
    *,
    departures: Sequence[float | None] | None = None,
) -> Plan | Assignment:
    """Recompute routes from any source. The plan's `faults` list the rules that they break.

    Args:
        routes: Customers by row, without depots; a depot's row inside a route is a reload,
            or the unloading of the goods on board that are bound for it. For another
            problem, the `choices` of an `Assignment`.
        vehicles: The name of each route's vehicle type, if the instance has several.
        departures: With waves, when each route leaves. By default, with the first wave that can.
    """
    if isinstance(instance, Other):
        return instance.__problem__().check(routes)
    core = Core.of(instance)
    if departures is not None and not instance.waves:
        raise InputError("departures are for a day with waves")
    return plan_from(core, contents_of(core, routes, vehicles, departures))


def contents_of(
    core: Core,
    routes: Iterable[Iterable[int]],
    vehicles: Sequence[str] | None,
    departures: Sequence[float | None] | None = None,
    reloads: Sequence[Container[int]] = (),
) -> "_native.Contents":
    """Checks a user's routes, and numbers them for Rust. For `reloads`, see `Stops.calls_of`."""
    try:
        listed = [list(route) for route in routes]
    except TypeError:
        raise InputError("routes must be a list of lists of customers' rows") from None
    instance = core.instance
    names = [vehicle.name for vehicle in instance.vehicles]
    if vehicles is None and len(names) == 1:
        vehicles = names * len(listed)
    if vehicles is None or len(vehicles) != len(listed):
        raise InputError("name the type of vehicle of each route")
    times = departures if departures is not None and instance.waves else [None] * len(listed)
    if not is_many(times) or len(times) != len(listed):
        raise InputError("give the departure of each route")
    contents, waves = [], []
    for number, (route, name, time) in enumerate(zip(listed, vehicles, times, strict=True), 1):
        with at(f"route {number}"):
            for row in route:
                if not core.stops.may_hold(whole("a customer", row)):
                    raise InputError(f"row {row} is no customer of this instance")
            entry = names.index(one_of("vehicle", name, names))
            if not route:
                continue
            _, end = core.depots(core.fleet[entry])
            calls = core.stops.calls_of(route, end, reloads[number - 1] if reloads else ())
            contents.append((entry, [stop for call in calls for stop in call]))
            time = None if time is None else real("departure", time, -1e15)
            waves.append(None if time is None else wave_at(instance, time))
    # With waves, each type becomes the fleet entry of its wave, or of the first that it can take.
    return core.wave_day.with_first_waves(contents, waves) if instance.waves else contents


def unloaded_early(core: Core, entry: int, route: list[int]) -> list[int]:
    """Unloads all goods for a depot at the route's first call there, as files have it.

    A later call that is left with nothing to unload goes, unless the route needs its roads.
    """
    early = core.stops.unloaded_early(route)
    is_shorter = early != route and len(core.stops.spans(early)) < len(core.stops.spans(route))
    return route if is_shorter and core.problem.check_route(entry, early)["faults"] else early


def log_of(plan: Plan) -> DayLog:
    return plan.past or DayLog().following(plan.schedules, plan.instance)


def plan_from(
    core: Core,
    contents: "_native.Contents",
    numbers: Sequence[int] = (),
    elsewhere: Collection[int] = (),
) -> Plan:
    """Runs the checker on the routes, and makes their plan. They count from 1 unless they have
    `numbers`. The rows that are `elsewhere` belong to other plans, and are not unserved."""
    contents = [(entry, unloaded_early(core, entry, route)) for entry, route in contents]
    findings, cost = core.problem.check(contents)
    numbers = numbers or range(1, len(contents) + 1)
    schedules, faults = [], list[str]()
    for number, (index, route), found in zip(numbers, contents, findings, strict=True):
        entry = core.fleet[index]
        schedules.append(schedule_of(core, entry, route, found, number))
        faults += (f"route {number}: {fault_text(core, entry, it)}" for it in found["faults"])
    reasons = reasons_unserved(core, contents, elsewhere)
    if core.instance.waves:
        faults += wave_faults(core, [entry for entry, _ in contents], schedules)
    if elsewhere:
        prizes = prizes_of(core.instance.customers, core.instance.pairs)
        missed = (prizes.get(row, 0.0) for row in reasons)
        cost = sum(schedule.cost for schedule in schedules) + sum(missed, 0.0)
    return Plan(core.instance, tuple(schedules), cost, reasons, tuple(faults))
