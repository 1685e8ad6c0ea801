"""A program written against a release keeps working. Fixtures are never made anew."""

import json
from statistics import fmean

import pytest

import routewright as rw
from conftest import FIXTURES
from samples import FOR_SHIPPED
from surface import surface

RELEASES = ("0.1", "adeda0b")


def pinned(kind, release):
    return json.loads((FIXTURES / f"{kind}-{release}.json").read_text())


def breaks(released, present):
    """What a program could trip over. Names, optional arguments and choices may be added."""
    for name, parameters in released.items():
        if name not in present:
            yield f"{name} is gone"
            continue
        for key, now in present[name].items():
            if key not in parameters and now["default"] == "required":
                yield f"{name} now needs {key}"
        for key, then in parameters.items():
            if key not in present[name]:
                yield f"{name} has lost {key}"
            elif not still_takes(then, present[name][key]):
                yield f"{name} has changed {key}"


def still_takes(then, now):
    (least, most), (low, high) = (side.get("legal", (0, 0)) for side in (then, now))
    return (
        then["position"] in (None, now["position"])
        and then["default"] in ("required", now["default"])
        and all(now[kind] for kind in ("keyword", "repeats") if then.get(kind))
        and set(then.get("choices", ())) <= set(now.get("choices", ()))
        and low <= least <= most <= high
    )


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_name_argument_flag_and_operator_is_in_its_place(release):
    assert list(breaks(pinned("surface", release), surface())) == []


@pytest.mark.parametrize(
    ("damage", "found"),
    [
        (lambda names: names.pop("Plan.routes"), "Plan.routes is gone"),
        (lambda names: names["routewright solve"].pop("--now"), "routewright solve has lost --now"),
        (lambda names: names["solve"]["term"].update(position=2), "solve has changed term"),
        (lambda names: names["solve"]["seed"].update(default="2"), "solve has changed seed"),
        (lambda names: names["read"].update(unit={"default": "required"}), "read now needs unit"),
    ],
)
def test_a_break_is_noticed(damage, found):
    present = surface()
    damage(present)
    assert list(breaks(pinned("surface", "0.1"), present)) == [found]


@pytest.mark.parametrize(
    "entry",
    [entry for release in RELEASES for entry in pinned("shipped", release)],
    ids=lambda entry: entry["name"],
)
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
