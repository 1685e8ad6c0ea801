"""Public sets and benchmarks from Python, beside the commands."""

import json

import numpy as np
import pandas as pd
import pytest

import routewright as rw
from routewright.learning.judging.statistics import p_value
from tests.conftest import FIXTURES


def test_read_takes_an_instance_of_a_set_with_the_sets_rounding(data):
    day = rw.read("solomon:R101")
    assert (day.name, day.rounding, len(day.customers)) == ("R101", "dimacs", 100)
    assert rw.read("solomon:R101", rounding="exact", first=25).rounding == "exact"
    with pytest.raises(rw.InputError, match="12 instances; name one, such as solomon:R101"):
        rw.read("solomon:R1")


def test_learn_takes_a_set_as_the_command_does(run):
    job = ("--insertions", 300, "--iterations", 2, "--json")
    result = rw.learn("examples:random", insertions=300, iterations=2)
    assert json.loads(run("learn", "examples:random", *job).stdout)["term"] == str(result.term)


def test_bench_gives_what_the_command_does(run, data, tmp_path):
    result = rw.bench("solomon:C2", term="INSERT(1)", runs=2)
    printed = json.loads(
        run("bench", "solomon:C2", "--term", "INSERT(1)", "--runs", 2, "--json").stdout
    )
    frame = result.to_dataframe()
    assert frame.drop(columns="seconds").equals(
        pd.DataFrame(printed["runs"]).drop(columns="seconds")
    )
    assert frame.equals(pd.DataFrame(result))
    heading, row = map(str.split, str(result).splitlines())
    assert (heading[:2], row[:2]) == (["class", "instances"], ["C2", "8"])
    assert f"{frame.gap.mean():.2f}" in row
    result.write(tmp_path / "runs.csv")
    assert len(pd.read_csv(tmp_path / "runs.csv")) == 16


def test_bench_takes_instances_and_refuses_other_things(days):
    assert [run.instance for run in rw.bench(days, "INSERT(0)")] == [day.name for day in days]
    for wrong in ([], [3], "solomn"):
        with pytest.raises(rw.InputError):
            rw.bench(wrong)


@pytest.mark.parametrize("name", ["mine.jsn", "results/mine", "mine"])
def test_a_mistyped_term_file_is_said_to_be_missing(days, name):
    with pytest.raises(rw.InputError, match=f"{name}: cannot be read: No such file"):
        rw.solve(days[0], name)


def test_the_help_has_its_options_in_groups_with_their_defaults(run):
    text = run("solve", "--help").stdout
    groups = [group.splitlines() for group in text.split("\n\n")[2:]]
    assert max(sum(line.startswith("  -") for line in group) for group in groups) <= 7
    assert [line for line in groups[-1] if line.startswith("  -")] == [groups[-1][-1]]
    assert "[default: straight lines]" in " ".join(text.split())


TERMS = {"plain": "INSERT(0)", "50% & <b>|_": "DO(INSERT(3),LOOP(20,LNS(8,4,INSERT(3))))"}


@pytest.fixture(scope="module")
def comparison():
    return rw.bench([rw.generate(30, seed=seed) for seed in range(5)], TERMS, runs=3)


def test_terms_are_compared_instance_by_instance(comparison):
    first, second = (np.reshape([r.cost for r in it], (5, 3)) for it in comparison.results.values())
    spread = comparison.results["50% & <b>|_"].instances[2]
    expected = second[2].min(), second[2].mean(), second[2].std(ddof=1)
    assert (spread.best, spread.mean, spread.deviation) == pytest.approx(expected)
    more, [found] = 100 * (second.mean(1) / first.mean(1) - 1), comparison.differences
    half = 2.7764 * more.std(ddof=1) / 5**0.5  # Student's t for 4 degrees of freedom
    assert (found.low, found.high) == pytest.approx((more.mean() - half, more.mean() + half), 1e-2)
    assert (found.measure, found.better, found.worse, found.p < 0.05) == ("cost %", 5, 0, True)


@pytest.mark.parametrize(("count", "t"), [(2, 12.706), (3, 4.303), (6, 2.571), (31, 2.042)])
def test_the_p_value_is_that_of_students_table(count, t):
    noise = np.arange(count) - (count - 1) / 2
    assert p_value(noise + t * noise.std(ddof=1) / count**0.5) == pytest.approx(0.05, abs=1e-4)


def test_under_fleet_costs_are_compared_only_where_routes_are_equal(data):
    closing = "DO(INSERT(3),REDUCE(100,1000,100,STRINGS(8,8,50,GREEDY(7,20,16))))"
    both = rw.bench("solomon:C101,R207,R104", ["INSERT(1)", closing], objective="fleet", work=10**7)
    routes, *cost = both.differences
    assert (routes.measure, routes.instances, routes.better > 0) == ("routes", 3, True)
    assert sum(each.instances for each in cost) == 3 - routes.better - routes.worse
    runs = [run for result in both.results.values() for run in result]
    assert [run.gap is None for run in runs] == [run.routes != run.best_routes for run in runs]


def test_rounded_distances_get_a_note_under_fleet(data):
    with pytest.warns(UserWarning, match="rounded down"):
        assert rw.solve(rw.read("solomon:C101"), objective="fleet", work=1).notes


def test_results_are_written_by_their_suffix_and_read_back(comparison, tmp_path):
    def written(result, suffix):
        result.write(path := tmp_path / f"result.{suffix}")
        return path.read_text()

    assert r"& 50\% \& \textless{}b\textgreater{}\textbar{}\_ &" in written(comparison, "tex")
    assert written(comparison, "tex").count(r"\begin{tabular}") == 3
    assert r"| 50% \& \<b\>\|\_ |" in written(comparison, "md")
    assert len(written(comparison, "csv").splitlines()) == 1 + len(comparison.to_dataframe()) == 31
    assert "<b>" not in written(comparison, "html") + comparison._repr_html_()
    for result in (comparison, comparison.results["plain"]):
        written(result, "json")
        back = type(result).read(tmp_path / "result.json")
        assert (back, repr(back)) == (result, repr(result))
    assert back.traces == result.traces
    assert len(rw.BenchResult.read(FIXTURES / "bench-1.json")) > 0


def test_the_gap_is_drawn_against_time_for_each_term(comparison):
    plain, better = (line.get_ydata() for line in comparison.plot().lines)
    assert better[-1] < plain[-1]
    assert (np.diff(better) < 1e-9).all()


def test_the_command_compares_terms(run, tmp_path):
    terms = ("--term", "default", "--term", "INSERT(0)")
    done = run(
        "bench", "examples:mixed", *terms, "--work", 10**6, "--out", "a.md", "--out", "a.json"
    )
    assert "Against default" in done.stdout
    assert "Against default" in (tmp_path / "a.md").read_text()
    run("report", "a.json", "--out", "a.html")


def test_any_problem_that_is_solved_can_be_benched():
    [run] = rw.bench(rw.BinPacking([4, 4, 6, 6], capacity=10, name="four"), work=10**5)
    assert (run.instance, run.cost, run.unserved, run.gap) == ("four", 2, 0, None)
