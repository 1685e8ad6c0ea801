"""An output replaces only an earlier output of ours, of the same kind."""

import json
import shutil
import subprocess
import sys

import openpyxl
import pytest

import routewright as rw
from tests.conftest import FIXTURES

ORDERS = "name,lat,lon,demand\nDepot,52,5,\nMill,52.1,5,2\nFarm,52,5.1,3\n"
SUFFIXES = {
    "plan": [".xlsx", ".csv", ".json", ".geojson", ".vroom.json", ".sol"],
    "re-plan": [".xlsx", ".csv", ".json"],
    "answer": [".csv", ".json"],
    "instance": [".json", ".npz"],
    "term": [".json"],
    "tuning": [".json"],
    "bench": [".json", ".csv", ".md", ".tex"],
}
OUTPUTS = [(kind, suffix) for kind, suffixes in SUFFIXES.items() for suffix in suffixes]
BRIEF = ["--work", 1000]


@pytest.fixture(scope="module")
def results():
    day = rw.read(ORDERS.encode(), speed=30)
    plan, jobs = rw.solve(day, work=0), rw.GeneralisedAssignment([[1]], [[1]], [1])
    return {
        "plan": plan,
        "re-plan": rw.solve(day, initial=plan, now=5, work=0),
        "answer": rw.solve(jobs, work=0),
        "instance": day,
        "term": rw.LearnResult.read(FIXTURES / "1c874fe/term.json"),
        "tuning": rw.TuneResult.read(FIXTURES / "1c874fe/tuning.json"),
        "bench": rw.bench([day], work=0),
    }


def is_refused(result, path):
    before = path.read_bytes()
    try:
        result.write(path)
    except rw.InputError as error:
        assert "would be lost" in str(error) and "--overwrite" in str(error)
        assert path.read_bytes() == before
        return True
    return False


@pytest.mark.parametrize(("kind", "suffix"), OUTPUTS)
def test_a_file_of_the_users_is_replaced_only_at_their_word(results, tmp_path, kind, suffix):
    path = tmp_path / f"mine{suffix}"
    for content in (ORDERS.encode(), b'{"format": "mine"}', b"[1]", b"PK\x03\x04\xff", b"\n"):
        path.write_bytes(content)
        assert is_refused(results[kind], path)
    results[kind].write(path, overwrite=True)
    assert len(path.read_bytes()) > 10


@pytest.mark.parametrize(("kind", "suffix"), OUTPUTS)
def test_only_the_same_kind_is_replaced_and_a_past_is_never_dropped(
    results, tmp_path, kind, suffix
):
    path = tmp_path / f"out{suffix}"
    for earlier in (other for other, suffixes in SUFFIXES.items() if suffix in suffixes):
        results[earlier].write(path, overwrite=True)
        may = earlier == kind or (earlier, kind) == ("plan", "re-plan")
        assert is_refused(results[kind], path) != may, earlier


def test_a_report_replaces_a_report_and_no_other_page(results, file):
    page = file("<!doctype html><title>Our shop</title>", "index.html")
    assert is_refused(results["plan"], page)
    results["term"].write(page, overwrite=True)
    assert not is_refused(results["plan"], page)


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("plan", "plan.csv plan.json plan.xlsx plan.geojson plan.vroom.json plan.html"),
        ("re-plan", "under-way.csv under-way.json under-way.xlsx plan.xlsx"),
        ("bench", "bench.csv bench.json bench.md bench.tex comparison.json"),
        ("answer", "answer.csv answer.json"),
    ],
)
def test_outputs_of_1c874fe_are_known_as_ours(results, tmp_path, kind, names):
    for name in names.split():
        shutil.copy(FIXTURES / "1c874fe" / name, tmp_path)
        assert not is_refused(results[kind], tmp_path / name), name


def test_what_only_looks_like_ours_is_kept(results, tmp_path, file):
    results["plan"].write(path := tmp_path / "plan.xlsx")
    (book := openpyxl.load_workbook(path)).create_sheet("My notes").append(["call the mill"])
    book.save(path)
    published = file("Route #1: 1 2\nCost 40\n", "best.sol")
    of_vroom = file(json.dumps(results["plan"].to_dict("vroom")), "theirs.vroom.json")
    assert all(is_refused(results["plan"], each) for each in (path, published, of_vroom))


@pytest.mark.parametrize("kind", SUFFIXES)
def test_a_suffix_that_we_cannot_write_is_refused(results, tmp_path, kind):
    for suffix in {".pdf", ".xls", ".xlsx", ".csv", ".npz"} - {*SUFFIXES[kind]}:
        with pytest.raises(rw.InputError, match="ends in one of"):
            results[kind].write(tmp_path / f"out{suffix}", overwrite=True)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    "command",
    [
        "solve day.csv --time-limit 999 --out other.csv",
        "solve day.csv --time-limit 999 --report other.html",
        "check day.csv plan.json --report other.html",
        "replay day.csv --waves 0,9 --time-limit 999 --out other.csv",
        "dispatch day.csv --waves 0,9 --now 0 --time-limit 999 --out other.json",
        "bench day.csv --time-limit 999 --out other.csv",
        "learn day.csv --seconds 99 --out other.json",
        "tune day.csv --seconds 99 --out other.json",
        "report plan.json --out other.html",
    ],
)
def test_a_command_refuses_before_it_works(command, run, file):
    day = rw.read(file("name,x,y,release\nDepot,0,0,\nMill,3,4,0\nFarm,5,0,5\n"))
    other = file("mine", command.split()[-1])
    rw.solve(day, work=0).write(other.with_name("plan.json"))
    assert "would be lost" in run(*command.split(), status=2).stderr
    assert other.read_text() == "mine"


def test_overwrite_replaces_any_file_but_the_commands_input(run, file):
    orders, other = file(ORDERS), file("mine", "other.csv")
    solve = ["solve", "day.csv", "--speed", 30, *BRIEF, "--overwrite", "--out"]
    run(*solve, "other.csv")
    assert "in use by this command" in run(*solve, "./day.csv", status=2).stderr
    assert (orders.read_text(), other.read_text("utf-8-sig")[:6]) == (ORDERS, "route,")


@pytest.mark.parametrize(
    "options",
    ["--capacity 5 --capacity 9", "--speed 1 --speed 2", "--columns demand=x --columns demand=y"],
)
def test_a_repeated_option_is_not_dropped(run, file, options):
    file("name,x,y,demand\nDepot,0,0,\nMill,3,4,1\n")
    assert run("solve", "day.csv", *BRIEF, *options.split(), status=2).stderr


def test_a_study_of_another_space_is_refused_and_goes_on_with_its_own(days, tmp_path):
    job = {"insertions": 200, "repeats": 1, "learner_seconds": 0.01, "storage": tmp_path / "s.db"}
    small = rw.SearchSpace.only(pool_size=(5, 6))
    rw.tune(days, **job, trials=1, space=small)
    for other in (rw.SearchSpace.only(pool_size=(7, 9)), rw.SearchSpace()):
        with pytest.raises(rw.InputError, match="was made for another space"):
            rw.tune(days, **job, trials=1, space=other)
    assert len(rw.tune(days, **job, trials=2, space=small).trials) == 2


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json", ".html"])
def test_a_full_disk_leaves_the_earlier_plan(tmp_path, suffix):
    rw.solve(rw.generate(3), work=0).write(path := tmp_path / f"plan{suffix}")
    before = path.read_bytes()
    limited = "import resource, runpy; resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999))\n"
    limited += "runpy.run_module('routewright', run_name='__main__')"
    solve = ["solve", "examples:mixed-100-1", "--work", "0", "--out", path]
    done = subprocess.run([sys.executable, "-Bc", limited, *solve], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert ([*tmp_path.iterdir()], path.read_bytes()) == ([path], before)
