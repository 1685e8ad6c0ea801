"""The runner of the benchmarks, and how it turns plans into figures."""

import re
import subprocess
import sys

import pytest

import routewright as rw
from benches import __main__ as command, runner
from benches.scores import needs, unseen
from benches.trades import TRADES, day_of


def test_the_listing_has_every_part_that_the_manual_names():
    listing = subprocess.check_output([sys.executable, "-m", "benches"], cwd=runner.ROOT, text=True)
    manual = "".join(page.read_text() for page in (runner.ROOT / "docs").glob("*.md"))
    commands = re.findall(r"python -m benches ([\w .-]+)", manual)
    named = {name for names in commands for name in names.split() if name[0] != "-"}
    assert [name for name in named if not command.parts_named(name)] == []
    assert set(re.findall(r"^\w+", listing, re.M)) <= {name.partition(".")[0] for name in named}


def test_a_part_is_recorded_and_its_record_is_shown_only_as_such(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(command, "RECORDS", tmp_path)
    for gap in (1, 2):
        command.run("tiny", lambda gap=gap: [("set", "gap"), ("a", gap), "A sentence."])
        printed = capsys.readouterr().out
        assert f"| set | gap |\n|---|---|\n| a | {gap} |\n\nA sentence.\n" in printed
    assert re.match(r"Measured on \d{4}-.*at commit", (tmp_path / "tiny.md").read_text())
    command.run("tiny", lambda: ["Anew."], resume=True)
    assert re.search(r"Not run again.*\| a \| 2 \|", capsys.readouterr().out, re.S)


def test_a_part_without_its_rival_is_skipped(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(command, "RECORDS", tmp_path)
    monkeypatch.setattr(runner, "RIVALS", tmp_path)
    command.run("filo2", command.parts_named("specialists.filo2")["specialists.filo2"])
    assert "Skipped: there is no rivals/filo2" in capsys.readouterr().out
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("behind", "expected"),
    [
        ({1: -0.1, 3: -0.5}, "under 1 x"),
        ({1: 0.0, 3: 0.0}, "1.0 x"),
        ({1: 0.5, 4: -0.5}, "2.0 x"),
        ({1: 0.9, 3: 0.4, 9: 0.0}, "9.0 x"),
        ({1: 0.9, 3: 0.4}, "more than 3 x"),
    ],
)
def test_the_time_that_a_rival_needs_is_read_off_its_curve(behind, expected):
    assert needs(behind) == expected


def test_what_a_term_was_learned_on_is_left_out(data):
    assert [case.problem.name for case in unseen("solomon:R10[1-4]")] == ["R102", "R104"]


@pytest.mark.parametrize("trade", TRADES)
def test_every_required_order_of_a_trade_can_be_served(trade):
    plan = rw.solve(day := day_of(trade, 1), work=10**7)
    assert [row for row in plan.unserved if day.places[row].prize is None] == []
