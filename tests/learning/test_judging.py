"""How terms are raced and compared."""

import pytest

import routewright as rw
from routewright.learning.judging.statistics import t_quantile
from routewright.solving.runner import LocalRunner
from tests.support.learning import SMALL, trace


def test_instances_of_different_scale_weigh_alike(days):
    def plain(day, scale):
        points = [(scale * place.x, scale * place.y) for place in day.places]
        return rw.Instance.from_arrays(points, demands=1, capacity=6)

    def learned(scale):
        return trace(rw.learn([plain(days[0], 1), plain(days[1], scale)], **SMALL))

    assert learned(1) == learned(1024)


def test_a_race_repeats_no_run_and_costs_less_than_plain_evaluation(monkeypatch):
    batch, run = [], LocalRunner.run
    monkeypatch.setattr(LocalRunner, "run", lambda *a: batch.extend(a[1]) or run(*a))
    days = [rw.generate(15, seed=seed) for seed in range(16)]
    options = {"insertions": 500, "iterations": 5, "grammar": "paper"}
    raced = rw.learn(days, **options)
    assert len(batch) == len(set(batch))
    plain = rw.learn(days, **options, settings=rw.Settings(evaluation="plain"))
    assert raced.history[-1].work < 0.7 * plain.history[-1].work


@pytest.mark.parametrize(("degrees", "table"), [(1, 12.706), (2, 4.303), (5, 2.571), (30, 2.042)])
def test_students_t_matches_its_table(degrees, table):
    assert t_quantile(0.975, degrees) == pytest.approx(table, abs=0.002)
