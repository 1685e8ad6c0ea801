"""Where a result may be written: under a suffix that suits it, and not over a user's own file."""

import json
import re
import zipfile
from pathlib import Path
from typing import Any, Literal

from routewright import limits
from routewright.errors import InputError
from routewright.formats import stored
from routewright.formats.files import as_path, check_writable

Kind = Literal[
    "plan", "re-plan", "answer", "instance", "term", "tuning", "bench", "report", "schema"
]
_PLANS = (".xlsx", ".csv", ".json", ".geojson", ".sol", ".txt", ".html")
# What messages call each kind, and its suffixes.
_KINDS: dict[str, tuple[str, tuple[str, ...]]] = {
    "plan": ("a plan", _PLANS),
    "re-plan": ("a plan with a past", _PLANS),
    "answer": ("an answer", (".csv", ".json", ".html")),
    "instance": ("an instance", (".json", ".npz")),
    "term": ("a learned term", (".json", ".html")),
    "tuning": ("a result of tuning", (".json", ".html")),
    "bench": ("a benchmark", (".json", ".csv", ".md", ".tex", ".html")),
    "report": ("a report", (".html", ".htm")),
    "schema": ("a schema", (".toml",)),
}
# A `.sol` file of ours ends in this comment, or it could not be told from a published solution.
SOL_MARK = "# routewright"
# The first line of a table of ours, whatever a spreadsheet has made of its commas and quotes.
_HEADINGS = {
    r"route,vehicle,stop,name,arrival,wait,start,departure,load,note,.*exact times.*": "re-plan",
    r"route,vehicle,stop,name,arrival,wait,start,departure,load,note(,.*)?": "plan",
    r"(term,)?instance,set,group,rounding,seed,.*": "bench",
    r"task,resource|link,frequency|employee,day,shift": "answer",
}
# For a benchmark's tables as text: their first line, and what all lines look like.
_TABLES = {
    "## Classes": r"|## .*|\|.*\|",
    "% Classes": r"|% .*|\\hline|\\(begin|end)\{tabular\}.*|.*\\\\",
}
_PLAN_SHEETS = re.compile(r"Routes|Waiting|Unserved|Past|\d+( .*)?")


def checked_output(given: object, kind: Kind, overwrite: bool) -> Path:
    """Returns the path if a result of this kind may be written there, and else refuses it.

    A file that is there already must be an output of ours, and of the same kind. A plan with a past
    may replace any plan. A name without a suffix, such as that of a pipe, suits every kind.
    """
    path, (name, suffixes) = as_path(given), _KINDS[kind]
    if path.suffix and path.suffix.lower() not in suffixes and not path.is_dir():
        raise InputError(f"{path}: the file of {name} ends in one of {', '.join(suffixes)}")
    check_writable(path)
    if overwrite or not path.is_file() or path.stat().st_size == 0:
        return path
    kind = "report" if path.suffix.lower() == ".html" else kind
    if (found := _kind_in(path)) != kind and (found, kind) != ("plan", "re-plan"):
        held = _KINDS[found][0] if found in _KINDS else f"a {found}" if found else None
        cause = f"holds {held}" if held else f"is not {_KINDS[kind][0]} that routewright wrote"
        cause = "may have been edited" if kind == "schema" else cause
        raise InputError(
            f"{path}: {cause}, and would be lost; name another file, "
            "or replace it with --overwrite (overwrite=True in Python)"
        )
    return path


def check_json_name(path: Path) -> None:
    """Refuses a suffix that promises another format."""
    others = {suffix for _, suffixes in _KINDS.values() for suffix in suffixes} - {".json", ".txt"}
    if path.suffix.lower() in others:
        raise InputError(f"{path}: would hold JSON; let its name end in .json")


def _kind_in(path: Path) -> str | None:
    """Returns the kind of output that the file is, or None if we did not write it."""
    try:
        if zipfile.is_zipfile(path):
            return _kind_of_archive(path)
        if path.stat().st_size > limits.FILE_BYTES:
            return None
        text = path.read_text("utf-8-sig", "replace")
        return _kind_of_json(json.loads(text), text) if text[:1] == "{" else _kind_of_text(text)
    except (OSError, ValueError, RecursionError, zipfile.BadZipFile):
        return None


def _kind_of_archive(path: Path) -> str | None:
    """Returns the kind of a ZIP file. A workbook with added sheets is no longer ours."""
    from routewright.formats.tables.workbook import Workbook

    with zipfile.ZipFile(path) as archive:
        if "routewright-instance.npy" in archive.namelist():
            return "instance"
    book = Workbook(path.read_bytes(), path)
    if "routewright-plan" in book.keywords and all(map(_PLAN_SHEETS.fullmatch, book.all_titles)):
        return "re-plan" if "Past" in book.all_titles else "plan"
    return None


def _kind_of_json(document: dict[str, Any], text: str) -> str | None:
    if (kind := stored.kind_of(document)) == "plan" and document.get("past"):
        return "re-plan"
    if kind is not None:
        return "bench" if kind == "comparison" else kind
    is_geojson = {"features", "units", "notes"} <= document.keys()
    # Only the layout tells our answer from VROOM's own.
    is_answer = list(document) == ["code", "summary", "unassigned", "routes"]
    return "plan" if is_geojson or (is_answer and text == stored.as_text(document)) else None


def _kind_of_text(text: str) -> str | None:
    first, *others = text.splitlines() or [""]
    if "<title>routewright report</title>" in text[:1000]:
        return "report"
    if others[-1:] == [SOL_MARK]:
        return "plan"
    if first in _TABLES and all(re.fullmatch(_TABLES[first], line) for line in others):
        return "bench"
    heading = re.sub(r"[;\t]", ",", first.replace('"', ""))
    return next((kind for words, kind in _HEADINGS.items() if re.fullmatch(words, heading)), None)
