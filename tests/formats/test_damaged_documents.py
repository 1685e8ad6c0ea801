"""Whatever is wrong in one of our JSON files, it is read or refused. Our own bugs stay visible."""

import json
import random
from contextlib import suppress

import pytest
from hypothesis import settings
from typer.testing import CliRunner

import routewright as rw
from routewright.cli import app
from routewright.formats.plans import document_reading
from tests.conftest import FIXTURES
from tests.support.files import FOLDER, read
from tests.support.texts import TINY

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
WRONG = [
    None,
    True,
    -1,
    0,
    7,
    0.5,
    1e200,
    10**30,
    "",
    "x",
    [],
    [None],
    [[]],
    ["x", 1],
    {},
    {"x": 1},
]
JOBS = rw.GeneralisedAssignment([[1, 5], [4, 2]], [[1, 1], [1, 1]], [1, 1])
LINKS = rw.FrequencyAllocation([[10, 20]] * 2, soft=[(0, 1, 30, 1)])
WEEK = rw.Roster(2, {"early": 60}, {"A": {}}, [(0, "early", 2, 9, 1)], [("A", 0, "early", -1)])


def slots(value):
    """Yields each list or dict inside the value, with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(min(len(value), 4)):
            yield value, key
            yield from slots(value[key])


def damaged_copies(text, file):
    """Yields the file time and again, each time with one value replaced or removed."""
    for seed in range(settings().max_examples // 4):
        rng, document = random.Random(seed), json.loads(text)
        owner, key = rng.choice(list(slots(document)))
        owner[key] = rng.choice(WRONG)
        if rng.random() < 0.2:
            del owner[key]
        file.write_text(json.dumps(document))
        yield file


def report(file):
    arguments = ["report", str(file), "--out", str(file.with_suffix(".html"))]
    CliRunner().invoke(app, arguments, catch_exceptions=False)


def replan(file):
    assert rw.solve(read(), initial=file, now=530, work=2000).feasible


def check(file):
    rw.read_plan(file, read())


@pytest.mark.parametrize(
    ("file", "uses"),
    [
        (FOLDER / "plan.json", [report, check, replan]),
        (FOLDER / "under-way.json", [report, check, replan]),
        *((FIXTURES / f"plan-{version}.json", [report, check]) for version in (1, 2, 3)),
        (FOLDER / "instance.json", [lambda file: rw.solve(rw.read(file), work=2000)]),
        (FOLDER / "term.json", [report, rw.LearnResult.read]),
        (FOLDER / "tuning.json", [report, rw.TuneResult.read]),
        (FOLDER / "bench.json", [report, lambda file: repr(rw.BenchResult.read(file))]),
        (FOLDER / "comparison.json", [report, lambda file: repr(rw.Comparison.read(file))]),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_a_stored_file_with_one_wrong_value(file, uses, tmp_path):
    for copy in damaged_copies(file.read_text(), tmp_path / "copy.json"):
        for use in uses:
            with suppress(rw.InputError):
                use(copy)


@pytest.mark.parametrize("problem", [JOBS, LINKS, WEEK], ids=["jobs", "links", "week"])
def test_an_answer_with_one_wrong_value(problem, tmp_path):
    text = json.dumps(rw.solve(problem, work=10**5).to_dict())
    for copy in damaged_copies(text, tmp_path / "copy.json"):
        for use in (report, lambda file: rw.read_plan(file, problem)):
            with suppress(rw.InputError):
                use(copy)


def test_an_answer_of_vroom_with_one_wrong_value(tmp_path):
    day = rw.read(TINY)
    text = json.dumps(rw.solve(day, work=10**5).to_dict("vroom"))
    for copy in damaged_copies(text, tmp_path / "copy.json"):
        with suppress(rw.InputError):
            rw.read_plan(copy, day)


def test_a_plan_of_today_with_one_wrong_value(tmp_path):
    plan = rw.solve(read(), initial=FOLDER / "under-way.json", now=520, work=10**5)
    for copy in damaged_copies(json.dumps(plan.to_dict()), tmp_path / "copy.json"):
        for use in (report, check, replan):
            with suppress(rw.InputError):
                use(copy)


def test_the_error_names_the_place_in_the_document():
    document = rw.solve(read(), work=2000).to_dict()
    document["routes"][0]["stops"][1]["start"] = "noon"
    with pytest.raises(rw.InputError, match=r"is damaged: .* at `routes\[0\].stops\[1\].start`"):
        rw.read_plan(document, read())


@pytest.mark.parametrize("bug", [TypeError, KeyError, AttributeError, IndexError, ValueError])
def test_a_bug_in_a_reader_is_not_blamed_on_the_file(bug, monkeypatch):
    def broken(_):
        raise bug("ours")

    monkeypatch.setattr(document_reading, "order_in", broken)
    with pytest.raises(bug, match="ours") as raised:
        check(FOLDER / "plan.json")
    assert raised.type is bug
