"""The files of the other problems, their answers, and their commands."""

import json

import pytest

import routewright as rw

FILES = {
    "jobs.txt": " 2 3\n4 1 3\n2 5\n6\n3 3 3\n2 2 2\n3 4\n",
    "links.dzn": """% Four links.
costs = [100, 1]; num_categories = 2;
categories = [{10, 20, 30}, {20, 40}];
num_variables = 4; domains = [1, 1, 2, 2];
hardctrx = [1]; hardctry = [2]; hardctrk = [20];
softctrx = [1, 2, 3]; softctry = [3, 4, 4];
softctrk = [10, 15, 25]; softctrw = [1, 1, 2];
""",
    "ward.txt": """# A short week.
SECTION_HORIZON
3

SECTION_SHIFTS
E,480,
L,480,E

SECTION_STAFF
=Ann <b>,E=3|L=3,960,960,3,1,1,1
007,E=0|L=3,960,480,3,1,1,1

SECTION_DAYS_OFF
007,0

SECTION_SHIFT_ON_REQUESTS
007,1,L,2

SECTION_SHIFT_OFF_REQUESTS
=Ann <b>,1,E,3

SECTION_COVER
0,E,1,100,1
0,L,0,100,1
1,E,1,100,1
1,L,0,100,5
2,E,0,100,1
2,L,1,100,1
""",
}
ANSWERS = {
    "jobs.txt": (9, "task,resource\n1,2\n2,1\n3,2\n"),
    "links.dzn": (101, None),
    "ward.txt": (5, "employee,day,shift\n'=Ann <b>,0,E\n'=Ann <b>,1,E\n'007,2,L\n"),
}
each_file = pytest.mark.parametrize("name", FILES)


@each_file
def test_the_commands_solve_check_and_report(name, run, file):
    folder, (cost, table) = file(FILES[name], name).parent, ANSWERS[name]
    outputs = ["--out", "answer.csv", "--out", "answer.json", "--report", "answer.html"]
    assert f"cost {cost}, feasible" in run("solve", name, "--work", 5_000_000, *outputs).stdout
    assert table in (None, (folder / "answer.csv").read_text())
    for answer in ("answer.csv", "answer.json"):
        assert json.loads(run("check", name, answer, "--json").stdout)["cost"] == cost
    run("report", "answer.json")
    page = (folder / "report.html").read_text("utf-8")
    assert page == (folder / "answer.html").read_text("utf-8")
    assert ("<svg" in page or 'class="roster"' in page) and "<b>" not in page


@each_file
@pytest.mark.parametrize(("old", "new"), [("\n", "\r\n"), ("\n", " \n\n")])
def test_a_file_from_another_system_reads_the_same(name, old, new, file):
    clean = rw.read(file(FILES[name], name))
    assert rw.read(file("\ufeff" + FILES[name].replace(old, new), name)) == clean


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("jobs.txt", "2 5", "2 x", "line 3: 'x' is not a number"),
        ("jobs.txt", "3 4\n", "3\n", "line 7: ends after 13, .* need 14 values; is it cut off"),
        ("jobs.txt", "3 4\n", "3 4 5\n", "line 7: goes on after the last capacity"),
        ("jobs.txt", "2 2 2", "2 -2 2", "line 6: a load or capacity must be at least 0"),
        ("jobs.txt", " 2 3", "2000 50000", "line 1: tasks times resources must be at most"),
        ("links.dzn", "[1, 1, 2, 2]", "[1, 1, 2]", r"line 4 \(domains\): has 3 entries"),
        ("links.dzn", "[1, 1, 2, 2]", "[1, 1, 2, 3]", "line 4 .* a category must be at most 2"),
        ("links.dzn", "[3, 4, 4]", "[3, 4, 5]", "line 6 .* soft rule 3: a link must be at most 4"),
        ("links.dzn", "[1, 1, 2];", "[1, 1", "line 7: a list is not closed"),
        ("links.dzn", "hardctrk = [20];", "", "has no hardctrk"),
        ("links.dzn", "costs =", "prices =", "line 2: unknown name 'prices'"),
        ("ward.txt", "L,480,E", "L,480,X", "line 7: unknown shift 'X'"),
        ("ward.txt", "960,480,3", "480,960,3", "line 11: min_minutes is 960"),
        ("ward.txt", "007,0", "007,3", "line 14: the day must be at most 2"),
        ("ward.txt", "007,1,L,2", "008,1,L,2", "line 17: unknown employee '008'"),
        ("ward.txt", "2,L,1,100,1", "2,L,1", "line 28: a row of COVER has 5 values, not 3"),
        ("ward.txt", "2,L,1,100,1", "", "cover of only 5 of the 6 shifts; is it cut off"),
        ("ward.txt", "2,L,1,100,1", "2,E,1,100,1", "line 28: shift E of day 2 has its cover"),
    ],
)
def test_a_faulty_file_names_its_line(name, old, new, message, file):
    with pytest.raises(rw.InputError, match=message):
        rw.read(file(FILES[name].replace(old, new), name))


@pytest.mark.parametrize(
    ("name", "table", "status", "message"),
    [
        ("jobs.txt", "task;resource\n1;1\n2;1\n3;2\n", 1, "load of 6, over its capacity of 3"),
        ("jobs.txt", "task,resource\n1,2\n", 1, "no resource has task 2 and 3"),
        ("jobs.txt", "task,resource\n1,2\n1,1\n", 2, "row 3: task 1 is listed twice"),
        ("jobs.txt", "job,worker\n1,2\n", 2, "must have the headings task,resource"),
        ("links.dzn", "link,frequency\n1,10\n2,20\n3,20\n4,20\n", 1, "must be exactly 20"),
        ("links.dzn", "link,frequency\n1,10\n2,30\n3,30\n4,20\n", 1, "may not have the frequency"),
        ("ward.txt", "employee,day,shift\n=Ann <b>,0,L\n=Ann <b>,1,E\n", 1, "may not follow L"),
    ],
)
def test_check_says_what_is_wrong_with_an_answer(name, table, status, message, run, file):
    done = run("check", file(FILES[name], name), file(table), status=status)
    assert message in done.stdout + done.stderr


def test_what_only_routing_has_is_refused(run, file):
    file(FILES["jobs.txt"], "jobs.txt")
    for asked in (["solve", "--capacity", 3], ["solve", "--now", 3], ["replay"], ["inspect"]):
        assert "is not about routing" in run(*asked, "jobs.txt", status=2).stderr


def test_learn_and_bench_take_their_files(run, file):
    file(FILES["ward.txt"], "ward.txt")
    run("learn", "ward.txt", "--seconds", 0.0005, "--iterations", 1, "--out", "term.json")
    done = run("bench", "ward.txt", "--term", "term.json", "--work", 5_000_000, "--json")
    assert json.loads(done.stdout)["runs"][0]["cost"] == 5
