"""The terms that releases shipped, which users may have stored, still give plans as good."""

import json
from statistics import fmean

import pytest

import routewright as rw
from tests.conftest import FIXTURES
from tests.support.samples import FOR_SHIPPED

SHIPPED = [
    entry for file in sorted(FIXTURES.glob("shipped-*")) for entry in json.loads(file.read_text())
]


@pytest.mark.slow
@pytest.mark.parametrize("entry", SHIPPED, ids=lambda entry: entry["name"])
def test_a_term_that_shipped_is_as_good_at_equal_work(entry):
    options = {"objective": entry["objective"], "work": 20_000_000}
    make = FOR_SHIPPED[entry["name"]]
    plans = [rw.solve(make(seed), entry["term"], seed=seed, **options) for seed in range(8)]
    assert str(plans[0].term) == entry["term"]
    is_fleet = entry["name"].startswith("fleet")
    routes = fmean(len(plan.routes) for plan in plans) if is_fleet else 0
    # Routes count first, and fewer of them are longer.
    has_fewer = is_fleet and routes < entry["routes"]
    assert fmean(plan.cost for plan in plans) <= (1.03 if has_fewer else 1.01) * entry["cost"]
    if "unserved" in entry:
        assert fmean(len(plan.unserved) for plan in plans) <= 1.02 * entry["unserved"]
    if is_fleet:
        assert routes <= entry["routes"] + 0.25
