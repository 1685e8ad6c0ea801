"""Workbooks as people keep them."""

import datetime as dt
import re
import zipfile

import openpyxl
import pytest
import xlwt

import routewright as rw
from tests.support.files import ods

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ORDERS = [
    ["name", "x", "y", "demand", "ready", "due"],
    ["Depot", 0, 0],
    ["Mill", 3, 4, 3, "08:00", "10:00"],
    ["Farm", 6, 8, 4],
]


@pytest.fixture
def book(tmp_path):
    def book(change=lambda sheet: None, **sheets):
        made = openpyxl.Workbook()
        made.remove(made.active)
        for title, rows in (sheets or {"Day": ORDERS}).items():
            sheet = made.create_sheet(title)
            for row in rows:
                sheet.append(row)
        change(sheet)
        made.save(tmp_path / "day.xlsx")
        return tmp_path / "day.xlsx"

    return book


def test_sheets_are_known_by_their_headings(book):
    chart = [["km", "Depot", "Mill", "Farm"], ["Depot"], ["Mill", 7], ["Farm", 9, 2]]
    fleet = [["name", "capacity"], ["Van", 4]]
    file = book(
        Help=[["Fill in a row"]], A=fleet, Monday=ORDERS, Tuesday=ORDERS[:3], Distances=chart
    )
    with pytest.raises(rw.InputError, match="Monday and Tuesday each have orders; choose one"):
        rw.read(file)
    day = rw.read(file, sheet="Monday", speed=30)
    assert (len(day.customers), day.vehicles[0].name, day.distances[1, 2]) == (2, "Van", 2)
    assert len(rw.read(file, sheet="Tuesday", speed=30).customers) == 1
    with pytest.raises(rw.InputError, match="sheet A: has the vehicles, so a count would lose"):
        rw.read(file, sheet="Monday", vehicles=3)
    assert rw.read(book(Orders=ORDERS, Old=ORDERS)).notes[0].endswith("are not read: Old")


def test_a_sheet_of_depots(book):
    day = rw.read(
        book(Orders=[ORDERS[0], *ORDERS[2:]], Depots=[["name", "x", "y"], ["Yard", 1, 1]])
    )
    assert day.depots == {0: rw.Depot("Yard", 1, 1)}


def test_a_merged_cell_holds_for_its_rows(book):
    day = rw.read(book(lambda sheet: [sheet.merge_cells(cells) for cells in ("E3:E4", "F3:F4")]))
    assert day.places[2].window == (480, 600)


def test_a_heading_of_two_rows(book):
    def merge(sheet):
        for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1"):
            sheet.merge_cells(cells)

    top = [["name", "x", "y", "Delivery"], [None, None, None, "from", "to"]]
    day = rw.read(book(merge, Day=[*top, ["Depot", 0, 0], ["Mill", 3, 4, "8:00", "9:00"]]))
    assert day.places[1] == rw.Customer("Mill", 3, 4, window=(480, 540))


def test_hidden_rows_need_the_users_word_and_a_hidden_column_still_sets_its_rule(book):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["D"].hidden = True

    with pytest.raises(rw.InputError, match=r"hidden rows, or a filter \(3\); if they count"):
        rw.read(file := book(hide))
    demands = {
        choice: [each.demand for each in rw.read(file, hidden_rows=choice).customers.values()]
        for choice in ("read", "skip")
    }
    assert demands == {"read": [3, 4], "skip": [4]}


def test_a_formula_without_a_value_is_refused_unless_it_is_a_total(book):
    with pytest.raises(rw.InputError, match=r"row 5 \(Inn\): demand: the formula '=2\*3' has no"):
        rw.read(book(Day=[*ORDERS, ["Inn", 1, 1, "=2*3"]]))
    assert len(rw.read(book(Day=[*ORDERS, ["Total", None, None, "=SUM(D2:D4)"]])).customers) == 2


@pytest.mark.parametrize("style", ["hh:mm", "[h]:mm"])
def test_times_past_midnight(book, style):
    def as_times(sheet):
        sheet["E3"], sheet["F3"] = dt.time(23), 25.5 / 24
        sheet["F3"].number_format = style

    assert rw.read(book(as_times)).places[1].window == pytest.approx((1380, 1530))


def test_a_unit_in_a_cells_format_counts(book):
    def in_tonnes(sheet):
        sheet["D1"], sheet["D3"], sheet["D3"].number_format = "weight (kg)", 1.125, '0.0 "t"'

    assert rw.read(book(in_tonnes)).places[1].demand == 1125


def test_a_fleet_is_not_lost_on_a_hidden_sheet_or_on_a_second_one(book):
    def hide(sheet):
        sheet.sheet_state = "hidden"

    vans, trucks = ([["name", "capacity"], [name, 4]] for name in ("Van", "Truck"))
    with pytest.raises(rw.InputError, match="the sheet Vehicles is hidden"):
        rw.read(book(hide, Day=ORDERS, Vehicles=vans))
    with pytest.raises(rw.InputError, match="Vans and Trucks each have vehicles"):
        rw.read(book(Day=ORDERS, Vans=vans, Trucks=trucks))
    assert rw.read(book(hide, Day=ORDERS, Vans=vans, Old=trucks)).vehicles[0].name == "Van"


def test_a_hidden_column_of_names_is_said_to_be_unused(book):
    def hide(sheet):
        sheet.column_dimensions["A"].hidden = True

    notes = rw.read(book(hide)).notes
    assert sum("the column of names is hidden" in note for note in notes) == 1


def test_a_hidden_column_of_names_still_says_which_row_is_the_depot(book):
    def hide(sheet):
        sheet.column_dimensions["A"].hidden = True

    day = rw.read(book(hide, Day=[["name", "x", "y"], ["Mill", 9, 0], ["Depot", 0, 0]]))
    assert (list(day.depots), [place.name for place in day.places]) == ([1], ["0", "1"])


def test_an_error_cell_is_refused_in_every_format(book, tmp_path):
    rows = [["name", "x", "y", "unseen", "demand"], ["Depot", 0, 0], ["Mill", 3, 4, 1]]
    failed = '<table:table-cell calc:value-type="error" office:value-type="string" '
    failed += 'office:string-value=""><text:p>#NV</text:p></table:table-cell>'
    ods([*rows[:2], [*rows[2], failed]], tmp_path / "day.ods")
    sheet = (old := xlwt.Workbook()).add_sheet("Day")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            sheet.write(down, across, cell)
    sheet.row(2).set_cell_error(4, "#DIV/0!")
    old.save(tmp_path / "day.xls")
    book(Day=[*rows[:2], [*rows[2], "#N/A"]])
    for suffix in ("xlsx", "xls", "ods"):
        with pytest.raises(rw.InputError, match=r"row 3 \(Mill\): demand: #.* error"):
            rw.read(tmp_path / f"day.{suffix}")


def test_a_merged_cell_in_ods_holds_for_its_rows_but_a_merged_amount_is_unclear(book, tmp_path):
    merged = '<table:table-cell table:number-rows-spanned="2" office:value-type="string">'
    merged += "<text:p>8:00-9:00</text:p></table:table-cell>"
    rows = [["window", "x", "y"], ["7:00-18:00", 0, 0], [merged, 1, 1]]
    ods([*rows, ["<table:covered-table-cell/>", 2, 2]], tmp_path / "day.ods")
    assert rw.read(tmp_path / "day.ods").places[2].window == (480, 540)
    with pytest.raises(rw.InputError, match="row 3: demand: a merged cell could be each row's"):
        rw.read(book(lambda sheet: sheet.merge_cells("D3:D4")))


def test_a_format_may_show_thousands_or_per_cent(book):
    def in_thousands(sheet):
        sheet["D1"], sheet["D3"], sheet["D3"].number_format = "weight (kg)", 2500, '0.0," t"'

    def in_per_cent(sheet):
        sheet["C2"].number_format = "0%"

    assert rw.read(book(in_thousands)).places[1].demand == 2500
    traffic = book(in_per_cent, Day=[["from", "to", "speed (%)"], [dt.time(7), dt.time(9), 0.7]])
    assert rw.read(b"name,x,y\nDepot,0,0\n", traffic=traffic).traffic == ((420, 540, 0.7),)


def test_strict_open_xml_is_read_with_what_it_hides(book, tmp_path):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    usual = zipfile.ZipFile(book(hide))
    with zipfile.ZipFile(tmp_path / "strict.xlsx", "w") as strict:
        for name in usual.namelist():
            pattern = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
            strict.writestr(name, re.sub(pattern, rb"purl.oclc.org/ooxml/\1", usual.read(name)))
    assert rw.read(tmp_path / "strict.xlsx", hidden_rows="skip").places[1].name == "Farm"


def test_the_sheet_of_the_fleet_can_be_chosen(book):
    vans, trucks = ([["name", "capacity"], [name, 4]] for name in ("Van", "Truck"))
    file = book(Day=ORDERS, Vans=vans, Trucks=trucks)
    assert rw.read(file, vehicles_sheet="Trucks").vehicles[0].name == "Truck"
    day = rw.read(b"name,x,y\nDepot,0,0\n", vehicles=file, vehicles_sheet="Trucks")
    assert day.vehicles[0].name == "Truck"


def test_a_sheet_of_traffic_is_no_fleet_and_a_weekdays_sheet_is_for_that_day(book):
    day = rw.read(book(Day=ORDERS, Slow=[["from", "to", "speed"], ["7:00", "9:00", 0.6]]))
    assert (day.traffic, day.vehicles) == (((420, 540, 0.6),), (rw.Vehicle(),))
    staff = [["name", "day", "capacity"], ["Anna", "Mon", 9], ["Ben", "Tue", 9]]
    with pytest.raises(rw.InputError, match="sheet Mon: is named for another day"):
        rw.read(book(Mon=ORDERS, Tue=ORDERS, Fleet=staff), sheet="Mon", date="Tue")
