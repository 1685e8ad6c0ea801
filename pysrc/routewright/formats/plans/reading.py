"""Reads a plan in whichever format it has."""

import math
import os
from dataclasses import replace
from itertools import pairwise
from typing import Any, overload

from routewright.errors import InputError, at, one_of, shown
from routewright.formats import stored
from routewright.formats.answers import read_answer
from routewright.formats.files import Loaded, PathLike, decoded, is_in_memory, loaded
from routewright.formats.plans import sol
from routewright.formats.plans.document_reading import log_in_document
from routewright.formats.plans.table_reading import TableLog, log_in_table
from routewright.formats.tables.workbook import is_workbook
from routewright.formats.vroom import answer
from routewright.live import goods
from routewright.live.matching import matched
from routewright.live.replanning import rechecked
from routewright.model import Instance
from routewright.model.assignment import Assignment, Other
from routewright.model.core import Core
from routewright.model.past import DayLog, RouteLog
from routewright.model.plan import Plan, check, contents_of, log_of, plan_from
from routewright.model.values import is_after


@overload
def read_plan(path: PathLike | Any, instance: Instance) -> Plan: ...
@overload
def read_plan(path: PathLike | Any, instance: Other) -> Assignment: ...
def read_plan(path: PathLike | Any, instance: Instance | Other) -> Plan | Assignment:
    """Read a plan from `.sol`, JSON, CSV, XLSX or VROOM's answer, and check it.

    As with `read`, it may also be a dict, bytes or an open file.
    """
    file = loaded(path)
    if isinstance(instance, Other):
        return read_answer(file, instance)
    found = plan_in(file, instance)
    if isinstance(found, Plan):
        return found
    with at(str(file.path)):
        return checked(found.log if isinstance(found, TableLog) else found, instance)


def log_in(plan: object, instance: Instance) -> DayLog:
    """Returns the log of a plan or of its file, in that plan's own names."""
    if not isinstance(plan, Plan | str | os.PathLike) and not is_in_memory(plan):
        raise InputError(f"{shown(plan)} is no Plan, and no file of one")
    found = plan if isinstance(plan, Plan) else plan_in(loaded(plan), instance)
    if isinstance(found, Plan):
        return log_of(found)
    return found.log if isinstance(found, TableLog) else found


def plan_in(source: Loaded, instance: Instance) -> Plan | DayLog | TableLog:
    """Reads a plan's file. Our JSON and tables give a log, and the other formats a plan."""
    file, content = source
    text = None if is_workbook(content) else decoded(content, file)
    if text is None or not (text.lstrip().startswith("{") or sol.recognises(text, file)):
        table = log_in_table(content if text is None else text, file, instance)
        with at(str(file)):
            _check_past(table.log)
        return table
    if not text.lstrip().startswith("{"):
        return check(instance, *sol.parse(text, file, instance))
    document = stored.parsed(text, file)
    if "format" in document or "routes" not in document:
        document = stored.checked(document, file, "plan")
        with at(str(file)):
            return _check_past(log_in_document(document))
    with at(str(file)):
        return answer.plan_in(document, instance)


def checked(log: DayLog, instance: Instance) -> Plan:
    """Checks the routes of a log, all of whose stops must be in the instance, as a plan."""
    log, core = matched(log, instance, "check"), Core.of(instance)
    rows = {instance.places[row].name: row for row in (core.stops if log.has_past else core).rows}
    routes, stops = log.planned, []
    for route in routes:
        with at(f"route {route.number}"):
            stops.append([rows[one_of("customer", call.name, rows)] for call in route.calls])
            if log.has_past:
                one_of("vehicle", route.vehicle, core.records.types)
    if log.has_past and not instance.waves:
        return rechecked(instance, among(log, instance))
    times = [None if math.isnan(route.departure) else route.departure for route in routes]
    vehicles, reloads = [it.vehicle for it in routes], [it.reloads() for it in routes]
    contents = contents_of(core, stops, vehicles, times, reloads)
    return plan_from(core, contents, [route.number for route in routes])


def among(log: DayLog, instance: Instance) -> DayLog:
    """Returns the log as far as the instance still has its vehicles and places."""
    places, fleet = ({each.name for each in part} for part in (instance.places, instance.vehicles))

    def known(route: RouteLog) -> RouteLog:
        gone = {name for name in route.on_board if name not in places}
        route = goods.without(route, gone, route.done, log.orders, log.now)
        route = route.keeping([at for at, call in enumerate(route.calls) if call.name in places])
        return replace(route, loaded=route.loaded & places) if route.done else goods.unloaded(route)

    routes = (known(route) for route in log.routes if route.vehicle in fleet)
    return replace(log, routes=tuple(route for route in routes if route.calls or route.is_held))


def _check_past(log: DayLog) -> DayLog:
    for route in log.routes:
        with at(f"route {route.number}"):
            if route.locked > len(route.calls):
                raise InputError("lacks stops that are done or promised")
            if route.loaded and not (route.done and route.loaded <= log.orders.keys()):
                raise InputError("has goods on board that it cannot have")
            if route.done and not log.is_under_way:
                raise InputError("has stops that are done, but the plan has lost its time")
            times = route.times(route.done)
            is_in_order = not any(is_after(a, b) for a, b in pairwise(times))
            if route.done and not (is_in_order and all(map(math.isfinite, times))):
                raise InputError("the times of the stops that are done are not in order")
    return log
