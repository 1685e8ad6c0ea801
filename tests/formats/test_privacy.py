"""No output holds an ignored or hidden column, a folder, a server's address or a password."""

import json
import zipfile

import openpyxl
import pytest
import xlwt

import routewright as rw
from tests.support.files import ods
from tests.support.maps import serving

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SECRET = "owes-us"
ORDERS = [
    ["name", "lat", "lon", "remark", "street"],
    ["Depot", 52, 5, SECRET, "Quay 1"],
    ["Mill", 52.1, 5, SECRET, "Mill Lane"],
]
SHIPMENTS = [
    ["pickup lat", "pickup lon", "delivery lat", "remark", "delivery lon", "street"],
    [52.1, 5, 52, SECRET, 5.1, "Mill Lane"],
]
OUTPUTS = ["p.xlsx", "p.csv", "p.json", "p.html", "p.geojson", "p.vroom.json"]


def everything_from(day, folder):
    """The text of all that a plan and its instance can be written as."""
    plan = rw.solve(day, work=0)
    texts = [str(plan), plan._repr_html_(), json.dumps(day.to_dict())]
    for path in (folder / name for name in OUTPUTS):
        plan.write(path)
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                texts += [book.read(name).decode() for name in book.namelist()]
        else:
            texts.append(path.read_text("utf-8"))
    return "\n".join(texts)


def xlsx(rows, path):
    sheet = (book := openpyxl.Workbook()).active
    for row in rows:
        sheet.append(row)
    sheet.column_dimensions["D"].hidden = True
    book.save(path)


def xls(rows, path):
    sheet = (book := xlwt.Workbook()).add_sheet("Day")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            sheet.write(down, across, cell)
    sheet.col(3).hidden = True
    book.save(path)


@pytest.mark.parametrize("rows", [ORDERS, SHIPMENTS], ids=["orders", "shipments"])
@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_hidden_column_is_in_no_output(rows, save, tmp_path):
    save(rows, path := tmp_path / f"day.{save.__name__}")
    day = rw.read(path, speed=30, depot=None if rows is ORDERS else (52, 5))
    text = everything_from(day, tmp_path)
    assert "Mill Lane" in text and SECRET not in text


@pytest.mark.parametrize("rows", [ORDERS, SHIPMENTS], ids=["orders", "shipments"])
def test_an_ignored_column_is_in_no_output(rows, table, tmp_path):
    orders = "\n".join(",".join(map(str, row)) for row in rows)
    fleet, depot = f"name,wage\nVan,{SECRET}\n", None if rows is ORDERS else (52, 5)
    day = table(orders, fleet, speed=30, depot=depot, columns={"ignore": ["remark", "wage"]})
    text = everything_from(day, tmp_path)
    assert "Mill Lane" in text and SECRET not in text


def test_a_hidden_column_of_drivers_is_not_quoted_in_a_note(tmp_path):
    xlsx([[*ORDERS[0][:3], "driver", "street"], *ORDERS[1:]], path := tmp_path / "day.xlsx")
    text = everything_from(rw.read(path, speed=30), tmp_path)
    assert "no vehicle is named" in text and SECRET not in text


def test_a_hidden_column_of_dates_is_in_no_output(tmp_path):
    xlsx([[*ORDERS[0][:3], "date", "street"], *ORDERS[1:]], path := tmp_path / "day.xlsx")
    assert SECRET not in everything_from(rw.read(path, speed=30), tmp_path)


def test_inspect_shows_no_value_of_a_private_column(run, tmp_path):
    xlsx([[*row, "wage" if row is ORDERS[0] else SECRET] for row in ORDERS], tmp_path / "day.xlsx")
    inspect = ["inspect", "day.xlsx", "--speed", 30, "--columns", "ignore=wage"]
    for text in (run(*inspect).stdout, run(*inspect, "--json").stdout):
        assert "Mill Lane" in text or "Quay 1" in text
        assert SECRET not in text


def test_notes_name_a_file_without_its_folder(tmp_path):
    (folder := tmp_path / SECRET).mkdir()
    (folder / "day.csv").write_text("name,x,y,colour\nYard,0,0,1\nMill,3,4,2\n")
    (folder / "km.csv").write_text("0,5\n5,0\n")
    (folder / "fleet.csv").write_text(f"name,distances,age\nVan,{folder / 'km.csv'},3\n")
    day = rw.read(folder / "day.csv", vehicles=folder / "fleet.csv")
    text = everything_from(day, tmp_path)
    assert "day.csv" in text and SECRET not in text


def test_a_plan_does_not_tell_of_a_server_that_failed_to_draw_it(tmp_path):
    def answer(request):
        ways = {"distances": [[0, 900], [900, 0]], "durations": [[0, 60], [60, 0]]}
        is_table = "/table/" in request.path
        request.send_response(200 if is_table else 500)
        request.end_headers()
        reply = {"code": "Ok", "sources": [{"distance": 0}] * 2} | ways
        request.wfile.write(json.dumps(reply).encode())

    with serving(answer) as address:
        roads = address.replace("//", f"//me:{SECRET}@")
        day = rw.read(b"name,lat,lon\nDepot,52,5\nMill,52.1,5\n", roads=roads)
        text = everything_from(day, tmp_path)
    assert "straight lines" in text
    assert SECRET not in text and "127.0.0.1" not in text


@pytest.mark.parametrize(
    "storage", [f"nosuch://me:{SECRET}@localhost/db", f"nosuch:///db?password={SECRET}"]
)
def test_an_error_does_not_show_a_storages_password(days, storage):
    with pytest.raises(rw.InputError, match="cannot be opened") as error:
        rw.tune(days, insertions=200, trials=1, storage=storage)
    assert SECRET not in str(error.value)
