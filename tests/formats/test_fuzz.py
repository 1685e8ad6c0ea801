"""A damaged file is read or refused, and never crashes. FUZZ_EXAMPLES=20000 fuzzes for longer."""

import json
import random
from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import routewright as rw
from routewright.model.plan import required_unserved
from tests.support import texts
from tests.support.strategies import damaged
from tests.support.texts import ORDERS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
EXPLICIT = (
    f"{texts.HEAD}EDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 4\n3 5 6\n{texts.DATA}"
)
RICH = texts.VRPLIB.replace(
    "EOF", "VEHICLES_DEPOT_SECTION\n1 1\n2 1\nVEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 4"
)
DATED = """\
id,x,y,from,to,window 2,priority
1,0,0,1.3.2026 8:00,2026-03-02T01:00Z,,
2,1,1,,,9:00-10:00,2"""
FLEET = """\
name,count,capacity,shift,start depot,open route,break from,break to,break
A,2,9,8:00-17:00,Depot,no,9:00,9:30,5"""
TYPED = """\
customer,lat,lon,weight (t),volume,slot,service (mm:ss),prize,phone
Depot,52.1,5.1,,,22-6,,,
Mill,52.2,5.2,800 kg,2 m3,11-1 pm,10:00,$20,0301
Mill,52.2,5.2,0.5,30 l,8.30-9.30,1h30,,"""
PRICED = "name,capacity (kg),cost per hour,speed,shift\nA,1 t,€30,20 mph,0800-1630"
TRIANGLE = 'km,Depot,Öl & Co,"=Sum, Inc",42\nDepot\nÖl & Co,1\n"=Sum, Inc",2,500 m\n42,3,4,5'
WAYPOINTS = [{"location": point, "distance": 3} for point in ([0, 0], [-3, 4], [4.5, 6], [9, 12])]
ROADS = ",0,1,2,3\n0,0,1,2,3\n1,1,0,4,5\n2,2,4,0,6\n3,3,5,6,0"
OSRM = '{"code":"Ok","durations":[[0,1,2,3],[1,0,4,null],[2,4,0,6],[3,5,6,0]]}'
LOCATED = json.dumps(json.loads(OSRM) | {"sources": WAYPOINTS, "destinations": WAYPOINTS})
VROOM = json.dumps(texts.TINY), json.dumps(texts.random_problem(1))
SHIPMENTS = f"""\
id,{texts.ENDS},pickup date,delivery date,drop window,kg
Depot,52,5,,,,,,
A7,{texts.POINTS},14 Oct 2026,2026-10-15,"8-12, 2-6",3"""
STOPS = ["Depot", "Öl & Co", '"=Sum, Inc"', "42"]
LEGS = "from,to,km,time\n" + "".join(f"{a},{b},3,0:05\n" for a, b in combinations(STOPS, 2))
TRAFFIC = "from,to,speed,days\n7:00,9:00,50%,Mon-Fri\n22:00,02:00,1.2,Mon-Fri"


def assert_is_a_whole_answer(day, plan):
    """Each order is served once or has a reason, and none that is required is left out while a
    spare vehicle could take it. A plan without routes is feasible too, so that says little."""
    served = [row for route in plan.routes for row in route if row in day.customers]
    assert sorted(served + plan.unserved) == list(day.customers)
    used = Counter(route.vehicle.name for route in plan.schedules)
    spare = [v.name for v in day.vehicles if v.count is None or v.count > used[v.name]]
    for row, vehicle in product(required_unserved(plan), spare):
        alone = [row, day.pairs[row]] if row in day.pairs else [row]
        assert not rw.check(day, [alone], [vehicle]).feasible, plan.reasons[row]


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (text, None)
        for text in (texts.SOLOMON, texts.VRPLIB, EXPLICIT, RICH, ORDERS, texts.EUROPE, DATED)
    ]
    + [
        (text, None)
        for text in (texts.LI_LIM, texts.PAIRED, texts.TRIPS, texts.CORDEAU, SHIPMENTS, *VROOM)
    ]
    + [(FLEET, "vehicles"), (ROADS, "distances"), (OSRM, "times")]
    + [(TYPED, None), (PRICED, "vehicles"), (TRIANGLE, "distances"), (LOCATED, "times")]
    + [(texts.ROSTER, "vehicles"), (LEGS, "distances"), (TRAFFIC, "traffic")],
    ids=range(24),
)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(draws=st.data())
def test_a_damaged_file_is_solved_or_refused(tmp_path, text, option, draws):
    file, orders = tmp_path / "damaged", tmp_path / "orders.csv"
    file.write_text(draws.draw(damaged(text)), errors="replace")
    orders.write_text(ORDERS)
    try:
        speed = 30 if text in (TYPED, SHIPMENTS, TRIANGLE, LOCATED) else None
        instance = rw.read(
            orders if option else file, speed=speed, **{option: file} if option else {}
        )
    except rw.InputError as error:
        assert "damaged" in str(error) or "orders.csv" in str(error)
    else:
        assert_is_a_whole_answer(instance, rw.solve(instance, work=50_000))


@pytest.mark.parametrize("use", ["read", "start", "resume"])
def test_a_damaged_plan_is_used_or_refused(tmp_path, table, use):
    day, file, outcomes = table(ORDERS, FLEET), tmp_path / "plan.csv", Counter()
    rw.solve(day, "INSERT(0)").write(file)

    @given(damaged(file.read_text()))
    def attempt(text):
        file.write_text(text, errors="replace")
        try:
            if use == "read":
                plan = rw.read_plan(file, day)
            else:
                plan = rw.solve(day, work=5000, initial=file, now=500 if use == "resume" else None)
        except rw.InputError as error:
            assert str(error).startswith((str(file), "route "))
            outcomes["refused"] += 1
            return
        served = {row for route in plan.routes for row in route if row in day.customers}
        assert sorted([*served, *plan.unserved]) == list(day.customers)
        if use == "start":
            assert plan.unserved == []
        plan.write(tmp_path / "again.xlsx", overwrite=True)
        assert rw.read_plan(tmp_path / "again.xlsx", day).routes == plan.routes
        outcomes["used"] += 1

    attempt()
    assert min(outcomes["used"], outcomes["refused"]) > 0.1 * outcomes.total()


HEADINGS = "name,id,lat,lon,x,y,weight (t),pallets,Chilled kg,pickup,type,depot,ready,due,window,"
HEADINGS += "slot,service,skills,date,status,Mon,Tue,pair,deliver to,unit,start time,driver,count,"
HEADINGS += "capacity,max chilled kg,payload,shift,lunch,break length,available,speed,on leave,to,"
HEADINGS += "pickup lat,pickup lon,drop lat,drop lon,delivery date,pickup date,delivery window,from"
CELLS = [
    "",
    "",
    "-",
    "0",
    "1",
    "2",
    "3.5",
    "52.1",
    "5.1",
    "800",
    "1.250",
    "8:30",
    "9-5",
    "2:00-4:00",
]
CELLS += [
    "Depot",
    "Mill",
    "Total",
    "yes",
    "no",
    "off",
    "x",
    "pickup",
    "cancelled",
    "Mon",
    "kg",
    "2 t",
]
CELLS += ["2026-10-14", "2026-10-15 09:00", "01/02/2026", "46309", "#N/A", "inf", "\u22125"]


def random_table(rng, first):
    headings = [*first, *rng.sample(HEADINGS.split(","), rng.randint(0, 4))]
    kinds = [rng.sample(CELLS, rng.randint(1, 2)) for _ in headings]
    rows = [dict(zip(headings, map(rng.choice, kinds), strict=True)) for _ in range(3)]
    usual = [{"name": "Depot"}, {"name": "Mill"}, {"name": "Inn"}]
    for at, (row, own) in enumerate(zip(rows, usual, strict=True)):
        row |= {heading: own.get(heading, 1 + at / 100) for heading in first}
    return [{key: it for key, it in rows[0].items() if key in first}, *rows[1:]]


def test_any_mix_of_headings_and_cells_is_solved_or_refused():
    solved = 0
    for seed in range(10 * settings().max_examples):
        rng = random.Random(seed)
        axes = rng.choice(["x,y", "lat,lon", "pickup lat,pickup lon,drop lat,drop lon"]).split(",")
        options = {"vehicles": random_table(rng, ["name"])[1:]} if rng.random() < 0.5 else {}
        options |= {"date": rng.choice(["Mon", "2026-10-14"])} if rng.random() < 0.1 else {}
        options |= {"depot": "1,1"} if axes[2:] else {}
        try:
            day = rw.read(random_table(rng, ["name", *axes]), speed=30, **options)
        except rw.InputError:
            continue
        assert_is_a_whole_answer(day, rw.solve(day, work=2000))
        solved += 1
    assert solved > settings().max_examples
