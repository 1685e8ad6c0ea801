"""`read` takes a dict, bytes or an open file in place of a path."""

import io
import json

import pytest

import routewright as rw
from tests.support.texts import REQUEST

WORK = 30_000_000


def test_a_request_is_read_from_a_dict_bytes_or_an_open_file(tmp_path):
    (path := tmp_path / "data.json").write_text(text := json.dumps(REQUEST))
    with path.open("rb") as file:
        sources = [REQUEST, text.encode(), io.StringIO(text), io.BytesIO(text.encode()), file]
        day = rw.read(path)
        assert [rw.read(source) for source in sources] == [day] * 5
    plan = rw.solve(day, work=WORK)
    for kind, suffix in (("json", "json"), ("vroom", "vroom.json")):
        plan.write(path := tmp_path / f"plan.{suffix}")
        assert plan.to_dict(kind) == json.loads(path.read_text())
        assert rw.read_plan(plan.to_dict(kind), day).routes == plan.routes
    assert rw.solve(day, initial=plan.to_dict(), work=0).routes == plan.routes


def test_tables_and_matrices_in_memory_but_no_file_that_they_name():
    orders, matrix = b"name,demand\nDepot,0\nA,1\n", io.StringIO("0,5\n7,0\n")
    day = rw.read(orders, vehicles=b"name,capacity\nvan,3\n", distances=matrix)
    assert rw.solve(day, work=WORK).distance == 12
    with pytest.raises(rw.InputError, match="names files, but is not a file itself"):
        rw.read(orders, vehicles=b"name,capacity,distances\nvan,3,secret.csv\n")
    with pytest.raises(rw.InputError, match="cannot be read"):
        rw.read({"vehicles": {1, 2}})
