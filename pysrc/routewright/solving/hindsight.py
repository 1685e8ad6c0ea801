"""`solve` for a day with waves: all orders are known, but none leaves before its release."""

from routewright import _native
from routewright.errors import InputError
from routewright.live.news import News
from routewright.model.core import Core
from routewright.model.instance import Instance
from routewright.model.plan import Plan, contents_of, log_of, plan_from
from routewright.phrases import listed
from routewright.solving.finishing import finish_early
from routewright.solving.searcher import Searcher


def with_hindsight(
    day: Instance, initial: object, news: News, earliest_finish: bool, searcher: Searcher
) -> Plan:
    if refused := [name for name in news.given if name not in ("locked", "change_cost")]:
        advice = "dispatch decides a wave of a day that is under way"
        raise InputError(f"a day with waves takes no {listed(refused, 9, 'or')}; {advice}")
    core = Core.of(day)
    start, locked = ([], []) if initial is None else _start_from(initial, core, news)
    if earliest_finish and news.given:
        raise InputError("a day with waves takes earliest_finish without locked or change_cost")
    if earliest_finish:
        core, solved = finish_early(core, start, searcher)
    else:
        solved = searcher.run(core.wave_day.hindsight(locked, news.price_of_a_change()), start)
    return searcher.signed(plan_from(core, sorted(solved["contents"])))


def _start_from(initial: object, core: Core, news: News) -> tuple["_native.Contents", list[int]]:
    """Return the routes of an initial plan, and how many of the core's stops are locked on each."""
    from routewright.formats.plans.reading import checked, log_in  # Slow to load.

    day = core.instance
    if (given := checked(log_in(initial, day), day)).faults:
        raise InputError(f"the initial plan breaks a rule: {given.faults[0]}")
    log = log_of(given)
    vehicles, times = [it.vehicle for it in log.planned], [it.departure for it in log.planned]
    routes = contents_of(core, given.routes, vehicles, times, [it.reloads() for it in log.planned])
    promises, locked = news.promises(log, day), []
    for route, (_, stops) in zip(log.planned, routes, strict=True):
        calls = core.stops.spans(stops)[: promises.get(route.number, 0)]
        locked.append(calls[-1][1] + 1 if calls else 0)
    return routes, locked
