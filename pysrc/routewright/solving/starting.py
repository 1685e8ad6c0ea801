"""Solving from an initial plan. The readers are slow to load, so each loads on its first use."""

from dataclasses import replace
from os import PathLike

from routewright.live.changes import changes_of, faults_of
from routewright.live.news import News
from routewright.live.replanning import Search, replanned, start_of
from routewright.model import Instance
from routewright.model.plan import Plan
from routewright.model.schedule import time_text
from routewright.notes import note


def solved_again(
    instance: Instance, initial: object, news: News, search: Search, deadline: float
) -> Plan:
    """Plans again from an initial plan and the news, and lists what has changed."""
    from routewright.formats.plans.initial import initial_log

    earlier = initial_log(initial, instance, news.given_time(), news.afresh)
    if earlier.is_under_way and news.now is None:
        when, advice = time_text(instance, earlier.now), "for another day, say afresh"
        note(f"the initial plan was made at {when}, so that is now; {advice}")
    start = start_of(instance, earlier, with_progress_read(news, instance), deadline)
    faults = faults_of(start)
    if faults and {"progress", "at_depot"}.isdisjoint(news.given):
        more = f", and {len(faults) - 1:,} more" if faults[1:] else ""
        note(f"the initial plan breaks a rule, so it has been changed: {faults[0]}{more}")
    plan = replanned(start, search)
    return replace(plan, changes=changes_of(earlier, faults, plan))


def with_progress_read(news: News, instance: Instance) -> News:
    if not (isinstance(news.progress, str | bytes | PathLike) or hasattr(news.progress, "columns")):
        return news
    from routewright.formats.progress import read_progress

    return replace(news, progress=read_progress(news.progress, instance))
