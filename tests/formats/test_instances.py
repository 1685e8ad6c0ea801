"""An instance is saved whole, and a damaged one is refused."""

import datetime as dt

import pytest

import routewright as rw
from tests.support.mixes import random_mix
from tests.support.texts import REQUEST


@pytest.mark.parametrize("seed", range(40))
def test_an_instance_is_saved_whole(tmp_path, seed):
    day = random_mix(seed, 8).replace(rule=None, notes=["a note"], day=dt.date(2026, 1, 2))
    day.write(tmp_path / "day.json")
    for back in (rw.read(tmp_path / "day.json"), rw.read(day.to_dict())):
        assert (back, back.notes, back.units) == (day, day.notes, day.units)


def test_a_saved_instance_keeps_its_rounding_traffic_details_and_vrooms_ids():
    day = rw.generate(9, waves=2, one_way=True).replace(rounding="dimacs", traffic=[(9, 90, 0.5)])
    day = day.replace(places=[rw.Depot("d", 1, 2, details={"tel": "007"}), *day.places[1:]])
    back = rw.read(day.to_dict())
    assert (back, back.places[0].details) == (day, {"tel": "007"})
    first, second = rw.read(REQUEST), rw.read(rw.read(REQUEST).to_dict())
    assert rw.solve(first, work=9).to_dict("vroom") == rw.solve(second, work=9).to_dict("vroom")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 99}, "upgrade routewright"),
        ({"roads": "http://127.0.0.1:9"}, "has roads, which a file cannot give"),
        ({"places": [{"kind": "depot", "name": "d", "colour": 1}]}, r"places\[0\]: unknown field"),
        ({"places": 3}, "is damaged"),
    ],
)
def test_a_damaged_instance_is_refused(change, cause):
    with pytest.raises(rw.InputError, match=cause):
        rw.read(rw.generate(3).to_dict() | change)


def test_a_rule_is_not_lost_in_silence():
    with pytest.raises(rw.InputError, match="a rule is code"):
        rw.generate(3).replace(rule=lambda *_: True).to_dict()
