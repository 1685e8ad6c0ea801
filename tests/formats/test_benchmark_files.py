"""Solomon and VRPLIB files, in the ways that people save them."""

import numpy as np
import pytest

import routewright as rw
from tests.support.texts import COORDINATES, DATA, DISTANCE, HEAD, SOLOMON, VRPLIB

# Customers 1 and 3 are on one ray, 15 long, and 2 needs the other vehicle.
MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        file = tmp_path / "day.txt"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return rw.read(file, **options)

    return read


def distance(instance):
    plan = rw.solve(instance, work=500_000)
    assert plan.unserved == []
    return pytest.approx(plan.distance)


@pytest.mark.parametrize("text", [SOLOMON, VRPLIB], ids=["solomon", "vrplib"])
@pytest.mark.parametrize(
    "save",
    [
        str,
        str.lower,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", " \n\n"),
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace(" ", "\xa0"),
        lambda text: text.replace("4.5", "4,5"),
        lambda text: text.replace("4.5", "45e-1").rstrip(),
        lambda text: "# Monday\n" + text,
    ],
)
def test_a_file_as_people_save_it_gives_the_same_plan(read, text, save):
    assert distance(read(save(text))) == DISTANCE


@pytest.mark.parametrize(
    "text",
    [
        COORDINATES + DATA + HEAD,
        "COMMENT: GEOFF's run: EOF soon\n" + VRPLIB.replace(":", " : "),
        VRPLIB.replace("_SECTION", "_SECTION :"),
        VRPLIB.replace("VEHICLES", "SALESMEN").replace("EUC_2D", "EXACT_2D\nSCALE: 1000"),
        VRPLIB.replace("1 0\n2 4\n", "2 4\n1 0\n"),
        VRPLIB + "and some words after the end\n",
    ],
)
def test_vrplib_in_its_real_variety(read, text):
    assert distance(read(text)) == DISTANCE


def test_a_depot_that_is_not_first_keeps_its_row(read):
    text = "DIMENSION: 3\nNODE_COORD_SECTION\n1 1 0\n2 2 0\n3 0 0\nDEPOT_SECTION\n3\n-1"
    assert sorted(rw.solve(read(text), "INSERT(0)").routes[0]) == [0, 1]


@pytest.mark.parametrize(
    ("layout", "values"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0\n4 5 2 4 0 6\n3 5 6 0"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "9999 1 2 3 9999 4 5 9999 6 9999"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_layout_of_a_matrix(read, layout, values):
    text = f"{HEAD}EDGE_WEIGHT_SECTION\n{values}\n{DATA}EDGE_WEIGHT_FORMAT: {layout}"
    assert np.array_equal(read(text).distances, MATRIX)


def test_a_limit_on_a_routes_length_counts_service_where_there_are_no_windows(read):
    text = "DIMENSION: 4\nDISTANCE: 33\n" + COORDINATES
    assert rw.solve(read(text), "INSERT(0)").unserved == []
    assert rw.solve(read("SERVICE_TIME: 5\n" + text), "INSERT(0)").unserved == [3]


def test_a_mixed_fleets_solution_keeps_its_vehicle_numbers(read, tmp_path):
    fleet = "VEHICLES: 3\nCAPACITY_SECTION\n1 1\n2 1\n3 20\n"
    instance = read("DIMENSION: 4\n" + fleet + COORDINATES + DATA)
    plan = rw.solve(instance, "INSERT(0)")
    plan.write(tmp_path / "plan.sol")
    assert (tmp_path / "plan.sol").read_text().startswith("Route #1:\nRoute #2:\nRoute #3: ")
    assert rw.read_plan(tmp_path / "plan.sol", instance).schedules == plan.schedules


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 120)), "a format that is not read"),
        ("Dear all,\nsee attached", "a format that is not read"),
        (SOLOMON.replace("20 60", "60 20"), r"line 11 \(customer 2\): window closes at 20, before"),
        (SOLOMON.replace("4.5", "NaN"), r"line 10 \(customer 1\): 'NaN' is not a number"),
        (SOLOMON.replace("4.5", "4,500"), "line 10 .* a fraction or over a thousand"),
        (SOLOMON.replace("12 3", "12 -3"), "line 12 .* demand must be at least 0"),
        (SOLOMON.replace(" 3 9 12", " 1 9 12"), "line 12 .* line 10 has the same number"),
        (SOLOMON[:-8], "line 12 .* cut off"),
        (SOLOMON.replace(" 2 9\n", ""), "NUMBER and CAPACITY"),
        (VRPLIB.replace("3 20 60", "3 60 20"), r"line 21 \(node 3\): window closes at 20"),
        (VRPLIB.replace("3 5\n", "2 5\n"), "line 16 .* line 15 has the same number"),
        (VRPLIB.replace("4 9 12\n", ""), "line 8 .* lacks number 4"),
        (HEAD + COORDINATES, "no DEMAND_SECTION; is the file cut off"),
        (VRPLIB.replace("DEPOT", "PICKUP"), "line 23: PICKUP_SECTION is not supported"),
        (VRPLIB.replace("CVRPTW", "PDPTW"), "line 2 .* 'PDPTW' is not supported"),
        (VRPLIB.replace("EUC_2D", "GEO"), "line 7 .* 'GEO'"),
        (VRPLIB.replace("DIMENSION: 4", "DIMENSION: 4000000000"), "line 3 .* over the limit"),
        ("DIMENSION: 40000\nEDGE_WEIGHT_SECTION\n1", "over the limit of 5,000 with a matrix"),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1 1", "has 3 values; FULL_MATRIX of 2 nodes has 4"),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1\nnan 0", "line 4 .* 'nan' is not a number"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_fault_is_named_with_its_file_and_line(read, content, message):
    with pytest.raises(rw.InputError, match=f"day.txt.*{message}"):
        read(content)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.vrp").open("wb") as file:
        file.truncate(2**33)
    with pytest.raises(rw.InputError, match="over the limit of 300 MB"):
        rw.read(tmp_path / "huge.vrp")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #1: 1 9", "line 1: '9' is not the row"),
        ("Route 1 2", "line 1"),
        ("hello", "no line"),
    ],
)
def test_a_faulty_solution_is_named(read, tmp_path, text, message):
    (tmp_path / "plan.sol").write_text(text)
    with pytest.raises(rw.InputError, match=message):
        rw.read_plan(tmp_path / "plan.sol", read(SOLOMON))


@pytest.mark.parametrize(
    ("metric", "scale", "arc"),
    [("FLOOR_2D", 10, 1.4), ("CEIL_2D", 100, 1.42), ("FLOOR_2D", 1, 1), ("MAN_2D", 10, 2)],
)
def test_scale_sets_the_precision_of_a_metric_that_is_made_whole(tmp_path, metric, scale, arc):
    keys = f"DIMENSION: 2\nSCALE: {scale}\nEDGE_WEIGHT_TYPE: {metric}\n"
    (tmp_path / "s.vrp").write_text(keys + "NODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n")
    assert rw.read(tmp_path / "s.vrp").distances[0, 1] == pytest.approx(arc)
