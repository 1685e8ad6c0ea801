"""VROOM's JSON, with pyvroom as the oracle."""

import json

import pytest
import vroom

import routewright as rw
from tests.support.texts import TINY, random_problem

WORK = 20_000_000


@pytest.fixture
def saved(tmp_path):
    def save(problem, name="day.json"):
        (tmp_path / name).write_text(json.dumps(problem))
        return tmp_path / name

    return save


@pytest.fixture
def answered(saved, tmp_path):
    def answer(problem, **options):
        rw.solve(rw.read(saved(problem), **options), work=WORK).write(tmp_path / "a.vroom.json")
        return json.loads((tmp_path / "a.vroom.json").read_text())

    return answer


def changed(part, **fields):
    return TINY | {part: [TINY[part][0] | fields, *TINY[part][1:]]}


def pyvroom_answer(file):
    return vroom.Input.from_json(file).solve(exploration_level=1, nb_threads=1).to_dict()


def rank(answer):
    return -answer["summary"]["priority"], answer["summary"]["unassigned"]


@pytest.mark.parametrize("seed", range(40))
def test_we_price_pyvrooms_plans_as_it_does(saved, tmp_path, seed):
    file = saved(problem := random_problem(seed))
    theirs = pyvroom_answer(file)
    plan = rw.read_plan(saved(theirs, "theirs.json"), rw.read(file))
    assert plan.faults == ()
    plan.write(tmp_path / "ours.vroom.json")
    ours = json.loads((tmp_path / "ours.vroom.json").read_text())
    assert rank(ours) == rank(theirs)
    for mine, its in zip(ours["routes"], theirs["routes"], strict=True):
        for key in ("vehicle", "setup", "service", "priority", "delivery", "pickup"):
            assert mine[key] == its[key], key
        # With a speed factor, it cuts each step's times to whole seconds.
        noise = len(its["steps"]) * ("speed_factor" in problem["vehicles"][its["vehicle"]])
        assert mine["duration"] == pytest.approx(its["duration"], abs=noise)
        assert mine["cost"] == pytest.approx(its["cost"], abs=noise + 1)
        assert stops(mine, "load", "location_index") == stops(its, "load", "location_index")


def stops(route, *keys):
    tasks = (step for step in route["steps"] if step["type"] != "break")
    return [[step.get(key) for key in ("type", "id", *keys)] for step in tasks]


@pytest.mark.parametrize("seed", range(40))
def test_pyvroom_accepts_our_plans_and_finds_none_better(saved, answered, seed):
    problem = random_problem(seed)
    ours, theirs = answered(problem), pyvroom_answer(saved(problem))
    assert (*rank(ours), ours["summary"]["cost"] - 15) <= (*rank(theirs), theirs["summary"]["cost"])
    for route in ours["routes"]:
        for step, following in zip(route["steps"], route["steps"][1:], strict=False):
            left = step["arrival"] + step["waiting_time"] + step["setup"] + step["service"]
            drive = following["duration"] - step["duration"]
            assert following["arrival"] == pytest.approx(left + drive, abs=1)
        steps = [{"type": kind, "id": key} for kind, key in stops(route) if key is not None]
        pauses = [s["arrival"] + s["waiting_time"] for s in route["steps"] if s["type"] == "break"]
        vehicle = problem["vehicles"][route["vehicle"]]
        assert [1500 <= start <= 2500 for start in pauses] == [True] * len(
            vehicle.get("breaks", ())
        )
        # It places breaks greedily, and so refuses some routes that its own rules allow.
        vehicle |= {"steps": steps, "breaks": []}
    # It does not start from a route that breaks a rule.
    assert rank(pyvroom_answer(saved(problem))) <= rank(ours)


def test_an_answer_has_vrooms_steps(answered):
    answer = answered(TINY)
    [route] = answer["routes"]
    assert stops(route, "arrival", "waiting_time", "duration", "load") == [
        ["start", None, 70, 0, 0, [2]],
        ["job", 1, 80, 0, 10, [0]],
        ["job", 2, 100, 0, 25, [3]],
        ["end", None, 125, 0, 50, [3]],
    ]
    assert (answer["code"], route["vehicle"], route["steps"][1]["description"]) == (0, 7, "Bakery")
    assert (answer["summary"]["cost"], answer["summary"]["waiting_time"]) == (50, 0)


def test_a_step_of_an_unknown_type_is_refused_and_not_dropped(saved, answered):
    answer = answered(TINY)
    answer["routes"][0]["steps"][1]["type"] = "Job"
    with pytest.raises(rw.InputError, match=r"answer\.json.*unknown type of step 'Job'"):
        rw.read_plan(saved(answer, "answer.json"), rw.read(saved(TINY)))


def test_the_older_spelling_reads_the_same(saved):
    jobs = [{"id": 1, "location_index": 1, "amount": [2], "service": 5}, TINY["jobs"][1]]
    old = {
        "vehicles": TINY["vehicles"],
        "jobs": jobs,
        "matrix": TINY["matrices"]["car"]["durations"],
    }
    assert rw.read(saved(old)) == rw.read(saved(TINY))


def test_two_lesser_priorities_outweigh_one_greater(answered):
    sizes = {1: (4, 60), 2: (2, 40), 3: (2, 40)}
    jobs = [
        {"id": n, "location_index": 1, "delivery": [d], "priority": p}
        for n, (d, p) in sizes.items()
    ]
    answer = answered(TINY | {"jobs": jobs})
    assert (answer["summary"]["priority"], [job["id"] for job in answer["unassigned"]]) == (80, [1])


def test_without_matrices_straight_lines_need_a_speed(saved, answered):
    problem = {"vehicles": [{"id": 1, "start": [5, 52]}], "jobs": [{"id": 1, "location": [5, 53]}]}
    with pytest.raises(rw.InputError, match="give a speed"):
        rw.read(saved(problem))
    summary = answered(problem, speed=60)["summary"]
    assert (summary["distance"], summary["duration"], summary["cost"]) == (111_195, 6672, 6672)


def test_any_plan_without_reloads_can_be_answered(tmp_path):
    day = rw.generate(12)
    plan = rw.solve(day, "INSERT(1)")
    plan.write(tmp_path / "plan.vroom.json")
    assert rw.read_plan(tmp_path / "plan.vroom.json", day).routes == plan.routes


def test_unknown_keys_get_a_note(saved):
    with pytest.warns(UserWarning, match="not used: time_window"):
        rw.read(saved(changed("jobs", time_window=[0, 5])))


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (changed("vehicles", breaks=[{"id": 1, "max_load": [0] * 5}]), "max_load"),
        (
            changed("vehicles", breaks=[{"id": 1, "time_windows": [[0, 1], [5, 6]]}]),
            "several time_w",
        ),
        (changed("vehicles", max_distance=5), "max_distance needs a matrix of distances"),
        (changed("vehicles", profile="bike"), "profile 'bike' has no matrices"),
        (changed("vehicles", start_index=None, end_index=None), "needs a start or an end"),
        (
            changed("jobs", location_index=3),
            r"jobs\[0\] \(id 1\): location_index must be at most 2",
        ),
        (changed("jobs", id=2), "an earlier job has the same id"),
        (changed("jobs", delivery=[1, 2]), "delivery has 2 amounts"),
        (changed("jobs", priority=101), "priority must be at most 100"),
        (TINY | {"shipments": [{"pickup": TINY["jobs"][0]}]}, "delivery: expected an object"),
        (TINY | {"matrices": {"car": {"durations": [[0, 1], [1]]}}}, "rows of equal length"),
        ({"routes": []}, "no VROOM problem"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(saved, problem, message):
    with pytest.raises(rw.InputError, match=f"day.json.*{message}"):
        rw.read(saved(problem))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "vehicle",
    [
        {"start": [5.1, 52.1, 12.0]},
        {"time_window": [0, 900, 5]},
        {"profile": ""},
        {"steps": [{"type": "job", "id": 2}]},
    ],
)
def test_what_vroom_tolerates_changes_nothing(answered, vehicle):
    odd = TINY | {"vehicles": [TINY["vehicles"][0] | vehicle]}
    odd["matrices"] = TINY["matrices"] | {"unused": {"distances": [[0]]}}
    assert answered(odd)["summary"] == answered(TINY)["summary"]


def test_vehicles_may_share_an_id(answered, saved, tmp_path):
    twins = TINY | {"vehicles": [TINY["vehicles"][0] | {"max_tasks": 1}] * 2}
    assert [route["vehicle"] for route in answered(twins)["routes"]] == [7, 7]
    assert rw.read_plan(tmp_path / "a.vroom.json", rw.read(saved(twins))).feasible
