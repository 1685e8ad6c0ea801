"""Reads a plan in whichever format it has."""

import os
from typing import Any, overload

from routewright.errors import InputError, at, one_of, shown
from routewright.formats import stored
from routewright.formats.files import Loaded, PathLike, decoded, is_in_memory, loaded
from routewright.formats.others.answers import read_answer
from routewright.formats.plans import sol
from routewright.formats.plans.listing import Listing
from routewright.formats.plans.table_reading import listing_in
from routewright.formats.tables.workbook import is_workbook
from routewright.formats.vroom import answer
from routewright.live.replanning import rechecked
from routewright.model import Assignment, Instance
from routewright.model.core import Core
from routewright.model.others import Other
from routewright.model.plan import Plan, check, contents_of, plan_from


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
    with stored.blamed(file.path):
        if isinstance(found, dict):
            found = Listing.of_document(found)
        return checked(found, instance)


def listing_of(plan: object, instance: Instance) -> Listing:
    """Of a plan, or of its file."""
    if isinstance(plan, Plan):
        return Listing.of_plan(plan)
    if not isinstance(plan, str | os.PathLike) and not is_in_memory(plan):
        raise InputError(f"{shown(plan)} is no Plan, and no file of one")
    found = plan_in(file := loaded(plan), instance)
    if isinstance(found, dict):
        with stored.blamed(file.path):
            return Listing.of_document(found)
    return Listing.of_plan(found) if isinstance(found, Plan) else found


def plan_in(source: Loaded, instance: Instance) -> Plan | Listing | stored.Document:
    """Our own JSON and tables go by names, so they still have their routes' numbers and times."""
    file, content = source
    text = None if is_workbook(content) else decoded(content, file)
    if text is None or not (text.lstrip().startswith("{") or sol.recognises(text, file)):
        return listing_in(content if text is None else text, file, instance)
    if not text.lstrip().startswith("{"):
        return check(instance, *sol.parse(text, file, instance))
    document = stored.parsed(text, file)
    if "format" in document or "routes" not in document:
        return stored.checked(document, file, "plan")
    with stored.blamed(file):
        return answer.plan_in(document, instance)


def checked(listing: Listing, instance: Instance) -> Plan:
    core = Core.of(instance)
    rows = {instance.places[row].name: row for row in (core.stops if listing.past else core).rows}
    routes = [route for route in listing.routes if route.stops]
    stops = []
    for route in routes:
        with at(f"route {route.number}"):
            stops.append([rows[one_of("customer", stop.name, rows)] for stop in route.stops])
            if listing.past:
                one_of("vehicle", route.vehicle, core.records.types)
    if listing.past and not instance.waves:
        return rechecked(instance, listing.earlier())
    vehicles, times = [r.vehicle for r in routes], [r.departure for r in routes]
    reloads = [{at for at, stop in enumerate(r.stops) if stop.is_reload} for r in routes]
    contents = contents_of(core, stops, vehicles, times, reloads)
    return plan_from(core, contents, [route.number for route in routes])
