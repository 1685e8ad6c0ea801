"""Writes a result in the format that the file's name asks for."""

import json
from pathlib import Path

from routewright.errors import InputError, at, one_of
from routewright.formats import answers, archives, instances, stored
from routewright.formats.files import replacing, write_text
from routewright.formats.outputs import checked_output
from routewright.formats.plans import geojson, sol, table
from routewright.formats.plans.document import plan_document
from routewright.formats.spreadsheet import as_csv
from routewright.formats.vroom.answer import answer_of, check_answerable
from routewright.model import Instance
from routewright.model.assignment import Assignment
from routewright.model.plan import Plan
from routewright.report.documents import write_document


def check_plan_format(path: Path, instance: Instance) -> None:
    """Refuses a format that cannot hold a plan for `instance`."""
    if path.suffix.lower() == ".geojson" and any(place.x is None for place in instance.places):
        raise InputError(f"{path}: GeoJSON needs coordinates, and the instance has none")
    if instance.waves and (_is_for_vroom(path) or path.suffix.lower() in ("", ".sol", ".txt")):
        raise InputError(f"{path}: this format has no waves; use .xlsx, .csv or .json")
    if _is_for_vroom(path):
        with at(str(path)):
            check_answerable(instance)


def _is_for_vroom(path: Path) -> bool:
    return path.name.lower().endswith(".vroom.json")


def write_plan(plan: Plan, path: object, tiles: str | None, overwrite: bool) -> None:
    file = checked_output(path, "re-plan" if plan.past else "plan", overwrite)
    check_plan_format(file, plan.instance)
    match file.suffix.lower():
        case ".csv":
            # Excel needs the mark to know that the file is UTF-8.
            write_text(file, table.as_text(plan), "utf-8-sig")
        case ".xlsx":
            from routewright.formats.plans import sheets  # openpyxl is slow to load.

            with replacing(file) as book:
                book.write(sheets.as_bytes(plan))
        case ".json" if _is_for_vroom(file):
            stored.save(file, answer_of(plan))
        case ".json" | ".html":
            write_document(plan_document(plan), file, tiles)
        case ".geojson":
            stored.save(file, geojson.features_of(plan))
        case _:
            write_text(file, sol.as_text(plan.instance, plan.schedules, plan.cost))


def write_answer(answer: Assignment, path: object, overwrite: bool) -> None:
    file = checked_output(path, "answer", overwrite)
    document = answers.answer_document(answer)
    if file.suffix.lower() != ".csv":
        return write_document(document, file)
    text = as_csv([document["columns"], *document["rows"]])
    return write_text(file, text, "utf-8" if text.isascii() else "utf-8-sig")


def write_instance(instance: Instance, path: object, overwrite: bool) -> None:
    file = checked_output(path, "instance", overwrite)
    write = archives.write_archive if file.suffix.lower() == ".npz" else instances.write_instance
    write(instance, file)


def plan_as_dict(plan: Plan, format: str) -> stored.Document:
    makers = {"json": plan_document, "vroom": answer_of, "geojson": geojson.features_of}
    return _as_read_back(makers[one_of("format", format, makers)](plan))


def answer_as_dict(answer: Assignment) -> stored.Document:
    return _as_read_back(answers.answer_document(answer))


def _as_read_back(document: stored.Document) -> stored.Document:
    return dict(json.loads(stored.as_text(document, None)))
