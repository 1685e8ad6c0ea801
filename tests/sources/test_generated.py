"""Sources that name generated days."""

import pytest

import routewright as rw


def test_a_source_names_generated_days():
    named = rw.read("generated:seeds=3,customers=30,layout=towns,pairs,shifts=no,fixed_cost=7.5")
    direct = rw.generate(30, "towns", 3, pairs=True, fixed_cost=7.5)
    assert (named.places, named.vehicles) == (direct.places, direct.vehicles)


def test_each_day_of_a_source_draws_among_its_values():
    runs = rw.bench("generated:seeds=1-12,customers=5/7", "INSERT(0)")
    assert {run.instance.rsplit("-", 1)[0] for run in runs} == {"random-5", "random-7"}
    assert len(runs) == 12


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("custmers=5", "unknown option 'custmers'; the closest are customers"),
        ("windows=narrow", "unknown windows 'narrow'; use varied, tight"),
        ("pairs=2", "unknown value of pairs '2'; use yes, no"),
        ("customers=5,pairs", "pairs need an even number of customers, not 5"),
        ("customers=many", "customers must be a whole number"),
        ("stops=5,stops=6", "stops is given twice"),
        ("seeds=9-1", "seeds must name from 1 to 1,000 days"),
        ("seeds=all", "seeds must be a number or a range"),
        ("room=0", "room must be more than 0"),
        ("customers=5001,one_way", "5,001 customers are over the limit of 5,000 with a matrix"),
        ("customers=50001", "50,001 customers are over the limit of 50,000"),
    ],
)
def test_a_faulty_source_is_named_with_its_cause(options, cause):
    with pytest.raises(rw.InputError, match=f"generated:{options}: {cause}"):
        rw.read(f"generated:{options}")
