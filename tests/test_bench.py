"""Public sets and benchmarks from Python, beside the commands."""

import json

import pandas as pd
import pytest

import routewright as rw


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
