"""What the learner does with the full grammar."""

import json
import re
from statistics import fmean

import pytest
from hypothesis import given, settings

import routewright as rw
from conftest import FIXTURES
from routewright.solving import library
from routewright.solving.runner import LocalRunner
from samples import mixed_costs
from strategies import terms

COLD = rw.Settings(warm_start=False)
DAYS = [rw.generate(60, seed=seed) for seed in range(8)]
# What release 0.1 chose for such days. Its terms were started by hand.
[BY_HAND] = (
    rw.Term.parse(entry["term"])
    for entry in json.loads((FIXTURES / "shipped-0.1.json").read_text())
    if entry["name"] == "mixed-costs"
)


@pytest.fixture(scope="module")
def learned():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(library, "best_term", lambda *_: BY_HAND)
        return rw.learn([*map(mixed_costs, range(8))], seconds=0.004, iterations=16, settings=COLD)


def operators(term):
    return {step.operator for step in term.steps()}


def test_a_term_from_nothing_beats_a_hand_started_one_on_unseen_days(learned):
    runs = [(mixed_costs(day), seed) for day in range(20, 30) for seed in range(8)]

    def cost(term):
        return fmean(rw.solve(day, term, work=1_400_000, seed=seed).cost for day, seed in runs)

    assert cost(learned.term) < cost(BY_HAND)


def test_the_verdict_is_one_sentence_in_the_result_and_the_report(learned, tmp_path):
    found = r"On 2 held-out days, [\d.]+% cheaper than the default, which needs .+ times as long"
    assert re.fullmatch(f"{found} to match it.", learned.verdict)
    learned.write(tmp_path / "learned.html")
    assert learned.verdict in (tmp_path / "learned.html").read_text()


def test_the_command_prints_the_term_readably_and_the_verdict(run):
    job = ["learn", "examples:random", "--first", "20", "--seconds", "0.001", "--iterations", "2"]
    one_line, pretty, ending = run(*job).stdout.split("\n\n")
    assert rw.Term.parse(one_line) == rw.Term.parse(pretty)
    assert max(map(len, pretty.splitlines())) <= 100
    assert "the default" in ending


def test_a_learned_term_uses_a_longer_limit(learned):
    assert rw.solve(DAYS[0], learned, work=70_000_000).work == pytest.approx(70_000_000, rel=0.15)


def test_operators_that_can_do_nothing_are_never_tried(monkeypatch):
    tried, run = set(), LocalRunner.run
    monkeypatch.setattr(
        LocalRunner, "run", lambda *a: tried.update(r.term for r in a[1]) or run(*a)
    )

    def used(days, **options):
        tried.clear()
        rw.learn(days, seconds=0.0005, iterations=4, settings=COLD, **options)
        return set().union(*(operators(rw.Term.parse(term)) for term in tried if "COOL" in term))

    mixed = DAYS[0].replace(vehicles=[rw.Vehicle("a", capacity=100), rw.Vehicle("b", capacity=200)])
    assert {"REFIT", "REDUCE"}.isdisjoint(used(DAYS[:1]))
    assert {"REFIT", "REDUCE"} <= used([mixed], objective="fleet")


@settings(max_examples=25)
@given(terms(depth=2))
def test_any_starting_term_breeds_terms_that_fill_their_budget(start):
    few = COLD.replace(pool_size=5, refine_share=0, final_runs=1)
    result = rw.learn(rw.generate(8), seconds=0.0002, iterations=3, settings=few, start=start)
    assert rw.Term.parse(result.term.pretty()) == result.term
    assert all(entry.term.fills_budget for entry in result.history)


def test_long_solves_are_screened_on_cuts_and_confirmed_at_real_size(monkeypatch):
    runs, run = [], LocalRunner.run
    monkeypatch.setattr(LocalRunner, "run", lambda *a: runs.extend(a[1]) or run(*a))
    result = rw.learn(rw.generate(900), seconds=0.3, time_limit=8, threads=2, settings=COLD)
    real = [run for run in runs if run.problem == 0 and "COOL" in run.term]
    on_cuts = [run for run in runs if run.problem > 0 and "COOL" in run.term]
    assert min(run.limits[1] for run in real) == 0.3 * rw.WORK_PER_SECOND
    assert max(run.limits[1] for run in on_cuts) < rw.WORK_PER_SECOND // 8
    assert result.verdict.startswith("On 1 training day")


def test_with_no_time_to_test_a_term_the_default_is_returned_and_says_so():
    result = rw.learn(DAYS, seconds=100, time_limit=0.5)
    assert result.is_shipped
    assert result.verdict == "There was no time to test a new term, so this is the default."
