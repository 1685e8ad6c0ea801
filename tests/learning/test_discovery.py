"""What the learner does with the full grammar."""

import json
import re
from statistics import fmean, median, stdev

import pytest
from hypothesis import given, settings, strategies as st

import routewright as rw
from routewright.learning.job import Job, budget_from
from routewright.learning.ladder import with_cuts
from routewright.solving import library
from routewright.solving.runner import LocalRunner
from routewright.terms import OPERATORS
from tests.conftest import FIXTURES
from tests.support.clocks import learn_by_work
from tests.support.samples import mixed_costs
from tests.support.strategies import terms

COLD = rw.Settings(warm_start=False)
INTERVAL = r"\(95% interval: (-?[\d.]+)% to ([\d.]+)%\)"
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
        patch.setattr(library, "default_term", lambda *_: BY_HAND)
        return rw.learn(
            [*map(mixed_costs, range(100, 124))], seconds=0.004, iterations=16, settings=COLD
        )


def operators(term):
    return {step.operator for step in term.steps()}


@pytest.mark.slow
def test_a_term_from_nothing_beats_a_hand_started_one_on_unseen_days(learned):
    runs = [(mixed_costs(day), seed) for day in range(20, 30) for seed in range(8)]

    def cost(term):
        return fmean(rw.solve(day, term, work=1_400_000, seed=seed).cost for day, seed in runs)

    assert cost(learned.term) < cost(BY_HAND)


@pytest.mark.slow
def test_the_verdict_is_one_sentence_in_the_result_and_the_report(learned, tmp_path):
    found = rf"On 6 held-out days, [\d.]+% cheaper than the default {INTERVAL}"
    assert re.fullmatch(f"{found}, which needs .+ times as long to match it.", learned.verdict)
    learned.write(tmp_path / "learned.html")
    assert learned.verdict in (tmp_path / "learned.html").read_text()


def test_the_command_prints_the_term_readably_and_the_verdict(run):
    job = ["learn", "examples:random", "--first", "20", "--seconds", "0.001", "--iterations", "2"]
    one_line, pretty, ending = run(*job).stdout.split("\n\n")
    assert rw.Term.parse(one_line) == rw.Term.parse(pretty)
    assert len(pretty.splitlines()) > 5
    assert "the default" in ending


@pytest.mark.slow
def test_a_learned_term_uses_a_longer_limit(learned):
    assert rw.solve(DAYS[0], learned, work=70_000_000).work == pytest.approx(70_000_000, rel=0.15)


def test_operators_that_can_do_nothing_are_never_tried(runs):
    def used(days, **options):
        runs.clear()
        rw.learn(days, seconds=0.0005, iterations=4, settings=COLD, **options)
        tried = {run.term for run, _ in runs} - {str(rw.solve(days[0], work=0, **options).term)}
        return set().union(*(operators(rw.Term.parse(term)) for term in tried))

    mixed = DAYS[0].replace(vehicles=[rw.Vehicle("a", capacity=100), rw.Vehicle("b", capacity=200)])
    assert {"REFIT", "CLOSE"}.isdisjoint(used(DAYS[:1]))
    assert {"REFIT", "CLOSE"} <= used([mixed], objective="fleet")


@pytest.fixture
def runs(monkeypatch):
    """Each run that the learner makes, with its measure."""
    made, run = [], LocalRunner.run

    def recorded(runner, batch, *rest):
        measures = run(runner, batch, *rest)
        made.extend(zip(batch, measures, strict=True))
        return measures

    monkeypatch.setattr(LocalRunner, "run", recorded)
    return made


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the term reads")
@settings(max_examples=15)
@given(terms(depth=2) | terms(depth=2, with_formulas=True))
def test_any_starting_term_can_be_bred_from(start):
    few = COLD.replace(pool_size=5, refine_share=0, final_runs=1)
    result = rw.learn(rw.generate(8), seconds=0.0002, iterations=3, settings=few, start=start)
    assert rw.Term.parse(result.term.pretty()) == result.term


def test_a_starting_term_of_fixed_cost_races_as_it_is_given(runs):
    start = "DO(LDS(3,2,100),LOOP(5,LNS(10,4,INSERT(3))))"
    rw.learn(DAYS[:2], seconds=0.005, iterations=1, settings=COLD, start=start)
    outlines = [re.sub(r"\d+", "", run.term) for run, _ in runs]
    assert outlines.count(re.sub(r"\d+", "", start)) > 4
    assert start in [run.term for run, _ in runs]


@pytest.mark.parametrize(
    "grammar",
    [
        "INSERT,REGRET",
        "DO,INSERT,LOOP,RANDOM",
        "DO,SAVINGS,PLACE,COOL,MIX,STRINGS,TAILS",
        "DO,PUSH,SORT,WALK,SLIP,BLOB,MOVES,IF",
        "DO,INSERT,REPEAT,EITHER,LNS,CHAIN",
    ],
)
def test_a_grammar_may_be_a_set_of_operators(runs, grammar):
    result = rw.learn(DAYS[:2], seconds=0.002, iterations=4, grammar=set(grammar.split(",")))
    assert result.grammar == ",".join(sorted(grammar.split(",")))
    assert all(operators(entry.term) <= set(grammar.split(",")) for entry in result.history)
    assert operators(result.term) <= set(grammar.split(","))
    assert len({run.term for run, _ in runs}) > 5


@settings(max_examples=40)
@given(st.sets(st.sampled_from(list(OPERATORS)), max_size=30))
def test_any_set_of_operators_is_kept_to_or_refused(some):
    few, grammar = COLD.replace(pool_size=5, refine_share=0, final_runs=1), some | {"DO"}
    try:
        result = rw.learn(
            rw.generate(8), seconds=0.0002, iterations=3, settings=few, grammar=grammar
        )
    except rw.InputError as error:
        assert "the grammar needs" in str(error)
    else:
        assert operators(result.term) <= grammar


@pytest.mark.slow
def test_a_formula_is_learned_where_days_differ_and_it_pays():
    """On long routes, SAVINGS should weigh the new link far more without windows than with."""
    kinds = [{"windows": "none", "stops": 40}, {"windows": "tight", "stops": 40}]
    days = [rw.generate(150, seed=seed, **kind) for seed in range(6) for kind in kinds]
    start = "DO(SAVINGS(100,0),REPEAT(100,RANDOM(5,PUSH(1,9,0))))"
    only_tuning = COLD.replace(pool_size=2, elites=1, refine_share=0.95, validation_share=0)
    result = rw.learn(
        days,
        seconds=0.003,
        iterations=40,
        settings=only_tuning,
        start=[start, start.replace("9", "8")],
    )
    free, tight = (result.term.worked_out(rw.features(day)).children[0] for day in days[:2])
    assert (free.operator, tight.operator) == ("SAVINGS", "SAVINGS")
    assert free.numbers[0] > tight.numbers[0] + 20


@pytest.mark.slow
def test_a_gate_is_learned_where_days_differ_in_the_step_that_suits_them():
    """SAVINGS is far the best start, unless the fleet is too small: then small orders go first."""
    kinds = [{"windows": "none"}, {"windows": "none", "room": 0.6}]
    days = [rw.generate(150, seed=seed, **kind) for seed in range(6) for kind in kinds]
    start = "DO(IF(1,SAVINGS(100,0),SORT(-demand,INSERT(0))),REPEAT(100,RANDOM(5,PUSH(1,9,0))))"
    only_tuning = COLD.replace(pool_size=2, elites=1, refine_share=0.95, validation_share=0)
    starts = [start, start.replace("9", "8")]
    result = rw.learn(days, seconds=0.003, iterations=40, settings=only_tuning, start=starts)
    firsts = [result.term.worked_out(rw.features(day)).children[0].operator for day in days[:2]]
    assert firsts == ["SAVINGS", "SORT"]


@pytest.mark.slow
def test_a_short_solve_for_the_fleet_learns_not_to_give_up_on_a_route():
    days = [rw.generate(60, "random", seed, windows="varied", stops=10) for seed in range(12)]
    term = rw.learn(days, objective="fleet", seconds=0.002, iterations=6, settings=COLD).term
    [stall] = {step.numbers[-1] for step in term.steps() if step.operator == "CLOSE"}
    assert stall > 75


@pytest.mark.slow
def test_days_of_one_kind_give_plain_numbers():
    result = rw.learn(DAYS, seconds=0.001, iterations=12, settings=COLD)
    features = re.findall(r"^# (\w+):", result.term.pretty(), re.M)
    assert {"tasks", "effort", "pairs", "stops"}.isdisjoint(features)


def test_a_range_of_budgets_is_learned_on_runs_of_every_length(runs):
    rw.learn(DAYS[:2], seconds=0.02, shortest=0.002, iterations=2, settings=COLD)
    seconds = [run.limits[1] / rw.WORK_PER_SECOND for run, _ in runs if "WALK" in run.term]
    assert 0.002 <= min(seconds) < 0.003 < 0.01 < max(seconds)


def test_far_below_its_range_a_term_starts_by_insertion():
    result = rw.learn(DAYS[:2], seconds=0.02, shortest=0.002, iterations=2, settings=COLD)
    day = rw.generate(1000, windows="tight")
    assert rw.solve(day, result, work=0).cost <= rw.solve(day, "INSERT(0)").cost
    assert rw.solve(day, result, work=5_000_000).cost <= rw.solve(day, "INSERT(1)").cost


def test_the_interval_counts_days_and_uses_every_one(runs):
    days = [rw.generate(30, seed=seed) for seed in range(120)]
    result = rw.learn(days, seconds=0.001, iterations=2, settings=COLD)
    held_out = [at for at, day in enumerate(days) if day.name in result.validated_on]
    default = str(rw.solve(days[0], work=0).term)

    def saving(day):
        def costs(term):
            on_day = ((run, found) for run, found in runs if run.limits[1] == 350_000)
            return {r.seed: m.cost for r, m in on_day if (r.problem, r.term) == (day, term)}

        new, old = costs(str(result.term)), costs(default)
        return fmean(100 * (1 - new[seed] / old[seed]) for seed in new)

    savings = list(map(saving, held_out))
    half = 2.045 * stdev(savings) / 30**0.5
    ends = map(float, re.search(INTERVAL, result.verdict).groups())
    assert result.verdict.startswith("On 30 held-out days")
    assert list(ends) == pytest.approx([abs(fmean(savings)) + s * half for s in (-1, 1)], abs=0.01)
    assert ("no clear gain" in result.verdict) == (fmean(savings) < half)


def test_one_day_gives_no_clear_gain_however_many_seeds_agree(monkeypatch):
    monkeypatch.setattr(library, "default_term", lambda *_: rw.Term.parse("INSERT(0)"))
    verdict = rw.learn(DAYS[0], seconds=0.002, iterations=2, settings=COLD).verdict
    assert re.fullmatch(r"On 1 training day, no clear gain: [1-9][\d.]+% cheaper .*", verdict)


def test_the_verdict_says_why_it_leaves_held_out_days_unused(monkeypatch):
    learn_by_work(monkeypatch, threads=1)
    days = [rw.generate(20, seed=seed) for seed in range(200)]
    verdict = rw.learn(days, seconds=0.3, time_limit=4, threads=1, settings=COLD).verdict
    assert re.match(r"On \d+ of the 50 held-out days, since the limit allowed no more", verdict)


@pytest.mark.slow
def test_long_solves_are_screened_on_cuts_and_confirmed_at_real_size(runs, monkeypatch):
    learn_by_work(monkeypatch, threads=2)
    result = rw.learn(rw.generate(900), seconds=0.3, time_limit=8, threads=2, settings=COLD)
    real = [run for run, _ in runs if run.problem == 0 and "WALK" in run.term]
    on_cuts = [run for run, _ in runs if run.problem > 0 and "WALK" in run.term]
    assert min(run.limits[1] for run in real) == 0.3 * rw.WORK_PER_SECOND
    assert max(run.limits[1] for run in on_cuts) < 0.15 * rw.WORK_PER_SECOND
    assert median(run.limits[1] for run in on_cuts) < rw.WORK_PER_SECOND // 20
    assert result.verdict.startswith("On 1 training day")


@pytest.mark.slow
def test_cuts_have_several_sizes_and_budgets_and_a_trend_reaches_the_real_ones():
    days, budget = (rw.generate(6000), rw.generate(50)), budget_from(None, 60)
    job = with_cuts(Job(days, (None, None), "distance", budget, "full", COLD, 1, time_limit=90))
    sizes = [len(cut.instance.customers) for cut in job.cuts]
    assert {round(size / 300) for size in sizes} == {0, 1, 4, 20}

    real = rw.features(days[0], seconds=60)
    runs = [job.features((at, seed)) for at in job.stand_ins[:-1] for seed in range(0, 10_000, 99)]
    efforts = [run["effort"] for run in runs]
    assert 30 * min(efforts) < max(efforts) < real["effort"]
    for name in ("tasks", "effort"):
        [gene] = (gene for gene in job.genes.simple if name in gene)
        usual, most = map(float, re.findall(r"\d[\d.e+]*", gene))
        assert usual * most > 0.7 * real[name]


def test_with_no_time_to_test_a_term_the_default_is_returned_and_says_so():
    result = rw.learn(DAYS, seconds=100, time_limit=0.5)
    assert result.is_shipped
    assert result.verdict == "There was no time to test a new term, so this is the default."
