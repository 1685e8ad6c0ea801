"""A result's methods work in a process that has only unpickled it, and load late what they need."""

import pickle
import subprocess
import sys

import routewright as rw


def printed(code, given=b""):
    done = subprocess.run([sys.executable, "-c", code], input=given, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().split()


def test_unpickled_results_are_written_and_quoted_for(tmp_path):
    plan = rw.solve(rw.generate(5, windows="none"), "INSERT(0)")
    answer = rw.solve(rw.GeneralisedAssignment([[1]], [[1]], [1]), "INSERT(0)")
    code = f"""if True:
        import pickle, sys
        plan, answer, order = pickle.load(sys.stdin.buffer)
        plan.write({str(tmp_path / "plan.json")!r})
        print(*(it.to_dict()["format"] for it in (plan.instance, answer)), plan.quote(order).route)
    """
    found = printed(code, pickle.dumps((plan, answer, rw.Customer("new", 1, 1))))
    assert found == ["routewright-instance", "routewright-answer", "1"]
    assert rw.read_plan(tmp_path / "plan.json", plan.instance).routes == plan.routes


def test_a_small_solve_loads_no_reader_or_writer():
    code = "import sys, routewright as rw; rw.solve(rw.generate(5), work=9); print(*sys.modules)"
    heavy = ("routewright.report", "routewright.formats.plans", "msgspec", "jinja2", "requests")
    assert [name for name in printed(code) if name.startswith(heavy)] == []
