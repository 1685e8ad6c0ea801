"""From a plan and the news to quotes. The orders that the news displace get a new place first."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from routewright import _native
from routewright.errors import InputError
from routewright.live import goods
from routewright.live.labels import OrderLabels, route_number
from routewright.live.matching import Use, matched
from routewright.live.news import News
from routewright.live.quoting import Quoter, Whereabouts
from routewright.live.repair import with_sound_locks
from routewright.live.replanning import replanned, start_of
from routewright.live.resuming import resumed
from routewright.model import Customer, Instance, Profile, values
from routewright.model.core import Core
from routewright.model.identity import orders_of
from routewright.model.past import DayLog
from routewright.model.plan import Plan, Quote, Route, log_of
from routewright.model.schedule import check_near
from routewright.model.values import Window
from routewright.solving.searcher import Searcher
from routewright.solving.starting import with_progress_read
from routewright.terms import Term

# The roads to a new order: those of the instance, and of its profiles.
Roads = tuple[Profile, Any]
# It gives each order that has no place the cheapest, and moves no other.
_INSERTION = "INSERT(0)"


def quotes_of(
    plan: Plan,
    instance: Instance | None,
    order: object,
    windows: Iterable[Window] | None,
    roads: Roads,
    news: Mapping[str, Any],
) -> list[Quote | None]:
    """Answers `Plan.quote`. The plan keeps its prepared day while only `now` is given."""
    told, goods_at = apart_from(order, news)
    if instance is not None and not isinstance(instance, Instance):
        raise InputError("instance must be an Instance; read() makes one from a file")
    if instance is not None or set(told.given) - {"now"}:
        day, log = instance or plan.instance, log_of(plan)
        use: Use = "record" if log.is_under_way or told.now is not None else "check"
        prepared = PreparedDay(day, matched(log, day, use, told.given_time()), told, plan.term)
    else:
        if "_prepared" not in vars(plan) or vars(plan)["_prepared"].now != told.now:
            vars(plan)["_prepared"] = PreparedDay(plan.instance, log_of(plan), told, plan.term)
        prepared = vars(plan)["_prepared"]
    return prepared.quotes(order, windows, roads, goods_at)


@dataclass(frozen=True)
class OwnGoods:
    """What the news say of the goods of the order that is quoted for."""

    is_on_board: bool = False
    is_at_depot: bool = False
    route: Route | None = None


def apart_from(order: object, news: Mapping[str, Any]) -> tuple[News, OwnGoods]:
    """Splits the news into those of the other orders and those of this one, which True means."""
    first = next(iter(order), None) if isinstance(order, list | tuple) else order
    labels = (first.name, first.id) if isinstance(first, Customer) else (first,)
    own, others = {}, dict(news)
    for key in ("on_board", "at_depot"):
        if not isinstance(given := news[key], Mapping):
            given = dict.fromkeys(given if values.is_many(given) else [given] if given else [])
        others[key] = {it: route for it, route in given.items() if not (it is True or it in labels)}
        own[key] = [route for label, route in given.items() if label not in others[key]]
    if own["on_board"] and own["at_depot"]:
        raise InputError("the order cannot be both on board and at the depot")
    route = next(iter(own["on_board"]), None)
    return News(**others), OwnGoods(bool(own["on_board"]), bool(own["at_depot"]), route)


class PreparedDay:
    """A day as it stands after the news, ready for quotes. The log is in the instance's names."""

    def __init__(self, instance: Instance, log: DayLog, news: News, term: Term | None) -> None:
        if instance.waves:
            raise InputError("a day with waves has no quotes; dispatch decides each of its waves")
        self.now, self._term = news.now, term
        news.check(has_initial=True)
        if news.given or log.orders is not orders_of(instance):
            instance, log = _after_news(instance, log, with_progress_read(news, instance))
        self._instance, self._log = instance, log
        self.labels, self._stranded = OrderLabels(log.orders.values()), log.stranded
        self._quoter = Quoter(instance, log, self._stranded, term)

    def quotes(
        self, order: object, windows: Iterable[Window] | None, roads: Roads, told: OwnGoods
    ) -> list[Quote | None]:
        """Returns a quote for each window, or just one for the order's own."""
        goods_at, quoter = self._whereabouts(told), self._quoter
        if isinstance(order, str):
            order = self.labels.name_of(order)
            if order in self._stranded:
                carrier = {order: goods_at} if isinstance(goods_at, int) else {}
                log = goods.as_told(self._log, carrier, {order} if goods_at == "depot" else set())
                quoter = Quoter(self._instance, log, self._stranded - {order}, self._term)
        asked = quoter.enquiry(order, *roads)
        each = [asked] if windows is None else [asked.within(window) for window in windows]
        for stop in (stop for enquiry in each for stop in enquiry.stops):
            check_near(self._instance, stop.windows[0][0], stop.windows[-1][1])
        return [quoter.quote(enquiry, goods_at) for enquiry in each]

    def _whereabouts(self, told: OwnGoods) -> Whereabouts:
        if told.route is None:
            return "anywhere" if told.is_on_board else "depot" if told.is_at_depot else "usual"
        number = route_number(told.route, self._log, self._instance, "on_board")
        if not any(it.number == number and it.is_out for it in self._log.routes):
            raise InputError(f"on_board names route {number}, whose vehicle is not out")
        return number


def _after_news(instance: Instance, earlier: DayLog, news: News) -> tuple[Instance, DayLog]:
    """Applies the news, and puts back the planned orders that they displace, since those have the
    first claim on room. The orders that were not planned stay out."""
    start = start_of(instance, earlier, news)
    instance, log = start.core.instance, start.log
    planned, kept = earlier.called_at, log.called_at
    is_whole = not (planned - kept) & log.orders.keys() and not log.stranded - planned
    if is_whole and not any(found["faults"] for found in start.core.problem.check(start.routes)[0]):
        return instance, log

    def insert(core: Core, routes: "_native.Contents", _: int) -> tuple[Core, "_native.Contents"]:
        searcher = Searcher(Term.parse(_INSERTION), None, 1, 1, None, None, None)
        return core, searcher.run(core.problem, routes)["contents"]

    options = replace(start.options, barred=log.orders.keys() - planned)
    plan = replanned(with_sound_locks(resumed(instance, log, options))[0], insert)
    return instance, log_of(plan)
