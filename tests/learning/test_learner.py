"""`learn` returns a good term within its budget and its time limit."""

import pytest

import routewright as rw
from routewright.learning.settings import births
from tests.support.clocks import learn_by_work
from tests.support.learning import PAPER, SMALL, trace

COLD = rw.Settings(warm_start=False)


@pytest.mark.parametrize("options", [{}, {"grammar": "paper", "settings": "al2"}])
def test_the_seed_decides_the_term_on_any_number_of_threads(days, options):
    one, three = (trace(rw.learn(days, **SMALL, **options, threads=n)) for n in (1, 3))
    assert one == three != trace(rw.learn(days, **SMALL, **options, seed=2))


@pytest.mark.parametrize("grammar", ["paper", "full"])
def test_a_learned_term_beats_insertion_on_unseen_instances_within_budget(days, grammar):
    result = rw.learn(days, insertions=3000, iterations=6, grammar=grammar, settings=COLD)
    assert result.score.insertions <= 1.15 * 3000
    assert grammar == "full" or {step.operator for step in result.term.steps()} <= PAPER
    unseen = [rw.generate(25, seed=seed) for seed in range(10, 16)]
    learned, plain = (sum(rw.solve(day, t).cost for day in unseen) for t in (result, "INSERT(3)"))
    assert learned < 0.98 * plain


def test_a_term_over_budget_does_not_win(days):
    greedy = "DO(INSERT(3),LOOP(100000,LNS(8,5,INSERT(3))))"
    result = rw.learn(days, **SMALL, grammar="paper", start=[greedy])
    assert str(result.term) != greedy
    assert result.score.within_budget


@pytest.mark.parametrize(
    ("pool", "counts"),
    [
        ("al2", (9, 3, 3)),
        ("am2", (12, 1, 2)),
        ("ag2", (1, 10, 4)),
        ("ai2", (6, 1, 8)),
        ("ap0", (6, 1, 2)),
        ("ap1", (18, 10, 6)),
        ("ap2", (15, 6, 2)),
    ],
)
def test_the_named_pools_are_the_papers(pool, counts):
    assert births(rw.Settings.named(pool)) == counts


def test_fifty_iterations_make_four_rounds_and_a_final(days):
    result = rw.learn(days[:1], insertions=200, iterations=50, grammar="paper", settings="ap0")
    assert [entry.round for entry in result.history] == sorted([1, 2, 3, 4, 5] * 10)


@pytest.mark.slow
def test_refinement_cools_a_term_that_is_far_too_hot():
    hot = "DO(INSERT(0),ANNEAL(100,9000,9000,0,STRINGS(10,10,50,GREEDY(7,10,20))))"
    settings = COLD.replace(pool_size=2, elites=1, refine_share=0.95, prune=False)
    days = [rw.generate(50, seed=seed) for seed in range(3)]
    result = rw.learn(
        days, seconds=0.005, iterations=40, settings=settings, start=[hot, hot.replace("20", "21")]
    )
    assert result.term.children[1].numbers[2] < 3000


@pytest.mark.slow
def test_the_shipped_term_is_returned_unless_it_is_beaten_on_held_out_instances(days):
    results = [rw.learn(days, seconds=0.002, iterations=2, seed=seed) for seed in range(20)]
    for result in results:
        assert len(result.validated_on) == 1
        assert not set(result.validated_on) & set(result.trained_on)
    leads = {
        kept: [
            r.validation["shipped"] - r.validation["learned"]
            for r in results
            if r.is_shipped == kept
        ]
        for kept in (True, False)
    }
    assert min(leads[False]) > 0
    assert max(leads[True]) > 0, "a lead that may well be luck is not enough"


@pytest.mark.parametrize("grammar", ["paper", "full"])
@pytest.mark.parametrize("prune", [True, False])
def test_a_step_that_contributes_nothing_is_pruned(grammar, prune):
    # No plan of one route has another to move a task to, so TREE does nothing.
    days = [rw.generate(20, seed=seed, windows="none", stops=90) for seed in range(3)]
    padded = "DO(INSERT(0),THEN(LOOP({},LNS(6,4,INSERT(2))),TREE(1,1,0)))"
    settings = COLD.replace(pool_size=2, elites=1, prune=prune, evaluation="plain")
    job = {"insertions": 3000, "iterations": 1, "grammar": grammar, "settings": settings}
    result = rw.learn(days, **job, start=[padded.format(turns) for turns in (30, 31)])
    assert "TREE" in str(result.history[-1].term)
    assert ("LNS" in str(result.term), "TREE" in str(result.term)) == (True, not prune)


def test_a_result_is_saved_whole_and_solves_with_its_budget(days, tmp_path):
    result = rw.learn(days, seconds=0.002, iterations=2)
    result.write(tmp_path / "term.json")
    assert rw.LearnResult.read(tmp_path / "term.json") == result
    assert rw.solve(days[0], tmp_path / "term.json") == rw.solve(days[0], result.term, work=700_000)


def test_learning_takes_a_folder_of_days_and_writes_its_report(tmp_path):
    for day in ("monday.csv", "tuesday.csv", "~$monday.csv"):
        (tmp_path / day).write_text("name,x,y\nDepot,0,0\nA,1,2\nB,3,1\n")
    result = rw.learn(tmp_path, insertions=50, iterations=1)
    assert result.trained_on == ("monday", "tuesday")
    result.write(tmp_path / "learned.html")
    assert "Trained on monday, tuesday" in (tmp_path / "learned.html").read_text()


@pytest.mark.parametrize("limit", [0.05, 0.2])
def test_learning_uses_its_time_limit_and_no_more(days, monkeypatch, limit):
    clock = learn_by_work(monkeypatch, threads=2)
    started = clock()
    result = rw.learn(days, insertions=300, time_limit=limit, threads=2)
    assert 0.6 * limit < clock() - started <= limit + 1e-9
    assert result.score is not None


def test_a_time_limit_cuts_off_a_run_that_is_longer(days):
    assert rw.learn(days, seconds=100, time_limit=0.5).score is None


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda days: rw.learn(days), "either insertions or seconds"),
        (lambda days: rw.learn([], insertions=9), "no instances"),
        (lambda days: rw.learn([101], insertions=9), "not an Instance"),
        (lambda days: rw.learn("nowhere", insertions=9), "unknown file or set 'nowhere'"),
        (lambda days: rw.learn(days, insertions=9, settings="al9"), "unknown pool 'al9'"),
        (lambda days: rw.learn(days, insertions=9, grammar="paper", start="REGRET(2)"), "paper's"),
        (lambda days: rw.learn(days, insertions=9, grammar={"INSERT", "LSN"}), "operator 'LSN'"),
        (lambda days: rw.learn(days, insertions=9, grammar={"DO", "LNS"}), "makes a plan"),
        (lambda days: rw.learn(days, insertions=9, grammar="INSERT,LNS"), "needs DO"),
        (lambda days: rw.learn(days, insertions=9, grammar="INSERT", start="REGRET(2)"), "not in"),
        (lambda days: rw.learn(days, insertions=9, shortest=1), "shortest needs seconds"),
        (lambda days: rw.learn(days, seconds=1, shortest=2), "at most seconds"),
        (lambda days: rw.Settings(elites=99), "elites must be at most 12"),
        (lambda days: rw.Settings(crossover_share=0.7, invention_share=0.7), "more than 1"),
    ],
)
def test_bad_arguments_are_named(days, make, message):
    with pytest.raises(rw.InputError, match=message):
        make(days)
