"""Learning when to dispatch."""

import re
from statistics import fmean

import pytest

import routewright as rw

FROM_NOTHING = rw.Settings(warm_start=False)


@pytest.fixture(scope="module")
def month():
    return [rw.generate(40, "towns", seed, waves=4, windows="wide") for seed in range(16)]


def quickly(days, **options):
    settings = FROM_NOTHING.replace(pool_size=3, final_runs=1)
    return rw.learn(days[:5], **{"seconds": 0.001, "iterations": 3, "settings": settings} | options)


@pytest.mark.slow
def test_a_price_is_learned_from_nothing_and_pays_on_other_days(month):
    result = rw.learn(month[:8], seconds=0.002, iterations=20, settings=FROM_NOTHING)
    routing = result.term.children[0]
    untuned = rw.Term("HOLD", ("later",), (routing,))

    def cost(term):
        options = {"history": month[:4], "work": result.budget.work}
        return fmean(rw.replay(day, term, **options).cost for day in month[8:])

    assert cost(result) < 0.99 * cost(untuned) < 0.99 * cost(routing)
    money = r"A day costs (\S+) with the new policy, (\S+) sending at once, \S+ with the shipped "
    found = re.search(money + r"policy, and (\S+) with hindsight\.", result.verdict)
    learned, at_once, hindsight = (float(text.replace(",", "")) for text in found.groups())
    assert hindsight < learned < at_once


def test_the_policy_is_the_same_on_any_threads_and_after_a_break(month, tmp_path):
    def crash(record, _):
        if record.number == 2:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        quickly(month, checkpoint=tmp_path / "run.json", on_iteration=crash)
    assert quickly(month, checkpoint=tmp_path / "run.json").term == quickly(month, threads=1).term


def test_a_held_out_day_is_no_part_of_learning(month):
    result = quickly(month)
    changed = [
        month[9 + at].replace(name=day.name) if day.name in result.validated_on else day
        for at, day in enumerate(month[:5])
    ]
    assert changed != month[:5]
    assert quickly(changed).history[-1].term == result.history[-1].term


@pytest.mark.slow
def test_with_time_for_futures_the_learner_tries_them(month):
    result = quickly(month, seconds=0.03, iterations=4)
    assert [step.term.operator for step in result.history] == [*["HOLD"] * 3, "FORESEE"]


@pytest.mark.parametrize("price", ["3", "0.5 * alone^0.5", "later + peers", "2^(joining < due)"])
def test_learning_goes_on_from_a_users_price_and_keeps_their_routing(month, price):
    result = quickly(month, start=[f"HOLD({price},INSERT(2))"])
    assert str(result.history[-1].term.children[0]) == "INSERT(2)"
    assert result.history[-1].term.numbers[0] != price


def test_the_learners_settings_can_be_tuned_on_waves(month):
    options = {"trials": 2, "repeats": 1, "learner_seconds": 0.3, "storage": None}
    assert rw.tune(month[:4], seconds=0.0005, **options).gain is not None
