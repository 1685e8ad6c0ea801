import csv
import json
import subprocess
import sys

import pytest

import routewright as rw
from tests.support.texts import DISTANCE, ORDERS, SOLOMON

QUICK = ("--work", 1_000_000)


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "day.txt").write_text(SOLOMON)
    (tmp_path / "orders.csv").write_text(ORDERS.replace("Öl & Co", "[red]Öl"))


def test_solve_writes_a_plan_that_check_accepts(run):
    solved = run("solve", "day.txt", *QUICK, "--out", "plan.sol", "--json")
    assert json.loads(solved.stdout)["distance"] == pytest.approx(DISTANCE)
    assert run("check", "day.txt", "plan.sol").stdout.endswith("\nfeasible\n")


@pytest.mark.parametrize(
    ("route", "verdict"), [("1 2 3", "over the capacity"), ("1", "incomplete")]
)
def test_check_fails_a_bad_plan(run, tmp_path, route, verdict):
    (tmp_path / "plan.sol").write_text(f"Route #1: {route}")
    assert verdict in run("check", "day.txt", "plan.sol", status=1).stdout


def test_solve_shows_names_and_reasons_and_says_that_lines_are_straight(run):
    done = run("solve", "orders.csv", "--vehicles", 3, "--capacity", 4, *QUICK)
    assert "[red]Öl" in done.stdout
    assert "needs 5, the largest vehicle carries 4" in done.stdout
    assert "straight lines stand in for roads" in done.stderr


def test_solve_plans_again_from_a_time_of_day(run, tmp_path):
    (tmp_path / "old.sol").write_text("Route #1: 3 2")
    done = run("solve", "orders.csv", "--initial", "old.sol", "--now", "08:01", *QUICK, "--json")
    routes = json.loads(done.stdout)["routes"]
    assert ("0042", 480) in [(route["stops"][0]["name"], route["departure"]) for route in routes]


def test_a_term_learned_from_a_folder_is_benchmarked(run, tmp_path):
    (tmp_path / "days").mkdir()
    for day in ("monday", "tuesday"):
        (tmp_path / "days" / f"{day}.csv").write_text(ORDERS)
    job = ("--insertions", 100, "--iterations", 2, "--set", "pool_size=5", "--capacity", 9)
    learned = run("learn", "days", *job, "--out", "term.json")
    result = rw.LearnResult.read(tmp_path / "term.json")
    assert learned.stdout.startswith(f"{result.term}\n")
    assert (result.trained_on, result.settings.pool_size) == (("monday", "tuesday"), 5)
    run("bench", "examples:mixed", "--term", "term.json", "--runs", 2, "--out", "runs.csv")
    assert len(list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))) == 6


@pytest.mark.parametrize(
    ("objective", "figures"), [("distance", ("1173.6", "1188.0")), ("fleet", ("11.92", "12.33"))]
)
def test_bench_shows_the_best_known_and_the_papers_figures(run, data, objective, figures):
    table = run("bench", "solomon", "--term", "INSERT(3)", "--objective", objective).stdout
    rows = {line.split()[0]: line.split() for line in table.splitlines()[2:]}
    assert list(rows) == ["C1", "C2", "R1", "R2", "RC1", "RC2", "all"]
    assert set(figures) <= set(rows["R1"])


def test_figures_under_another_rounding_are_not_compared(run, data):
    done = run("bench", "solomon:R101", "--term", "INSERT(0)", "--rounding", "round", "--json")
    assert json.loads(done.stdout)["runs"][0]["gap"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.txt"], "absent.txt: cannot be read"),
        (["solve", "day.txt", "--term", "INSERT(9)"], "column 8"),
        (["solve", "day.txt", "--out", "nowhere/plan.sol", "--time-limit", 999], "no folder"),
        (["solve", "day.txt", "--out", "plan.pdf", "--time-limit", 999], "ends in one of"),
        (["solve", "orders.csv", "--out", "orders.csv"], "in use by this command"),
        (["solve", "examples"], "has 9 instances"),
        (["bench", "solomn"], "unknown file or set 'solomn'"),
        (["bench", "solomon:R3"], "the closest are"),
        (["learn", "day.txt"], "either insertions or seconds"),
        (["learn", "day.txt", "--seconds", 1, "--set", "pool=3"], "unknown setting 'pool'"),
        (["tune", "day.txt", "--seconds", 1], "at least two instances"),
        (["report", "day.txt"], "give JSON files"),
    ],
)
def test_a_fault_in_the_input_exits_with_2(run, arguments, message):
    done = run(*arguments, status=2)
    assert (done.stdout, message in done.stderr) == ("", True)


def test_importing_loads_nothing_heavy():
    heavy = "{'numpy', 'optuna', 'matplotlib', 'dask', 'pandas', 'openpyxl', 'pooch', 'jinja2'}"
    code = f"import sys, routewright.cli; print(*{heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
