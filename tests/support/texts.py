"""Small files in each format that the package reads, as their text."""

import csv
import io
import math
import random

LI_LIM = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 4 -5 10 50 2 2 0\n2 6 8 5 0 40 1 0 1\n"
PAIRED = """\
name,x,y,type,demand,pair,max ride
Yard,0,0,depot,,,
Mill,1,0,pickup,3,A,30
Bakery,2,0,delivery,3,A,
Shop,3,0,Pick-up,2,,
Cafe,4,0,,1,,
"""
TRIPS = """\
TYPE: MTVRPTWR
DIMENSION: 3
VEHICLES: 1
CAPACITY: 5
VEHICLES_MAX_RELOADS: 2
NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8
LINEHAUL_SECTION\n1 0\n2 4\n3 4
BACKHAUL_SECTION\n1 0\n2 1\n3 0
TIME_WINDOW_SECTION\n1 0 99\n2 0 9\n3 0 99
RELEASE_TIME_SECTION\n1 0\n2 0\n3 30
VEHICLES_RELOAD_DEPOT_SECTION\n1 1
"""
ENDS = "pickup lat,pickup lon,delivery lat,delivery lon"
POINTS = "52.1,5.1,52.2,5.2"
ROSTER = """\
name,date,shift
Anna,2026-10-14,8-12
Anna,15 Oct 2026,9-17
Ben,Mon-Wed,7-15
Cy,,6-14
"""
CORDEAU = (
    "2 1 2 2\n0 10\n50 10\n1 1 0 5 7 1 2 1 2\n2 19 0 5 7 1 2 1 2\n3 0 0 0 0 0 0\n4 20 0 0 0 0 0\n"
)
ORDERS = """\
name,x,y,demand,ready,due,service
Depot,0,0,,08:00,17:00,0
Öl & Co,4.5,6,4,08:00,08:30,5
"=Sum, Inc",-3,4,5,08:20,13:00,5
0042,9,12,3,08:00,09:30,5
"""
ROWS = list(csv.reader(io.StringIO(ORDERS)))
EUROPE = "Orders, Monday;;\n;;\n" + "".join(
    ";".join(r).replace("4.5", "4,5") + "\r\n" for r in ROWS
)
SOLOMON = """\
SMALL

VEHICLE
NUMBER CAPACITY
 2 9

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
 0 0 0 0 0 200 0
 1 4.5 6 4 0 30 5
 2 -3 4 5 20 60 5
 3 9 12 3 0 90 5
"""
HEAD = "NAME: small\nTYPE: CVRPTW\nDIMENSION: 4\nVEHICLES: 2\nCAPACITY: 9\nSERVICE_TIME: 5\n"
COORDINATES = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 4.5 6\n3 -3 4\n4 9 12\n"
DATA = """\
DEMAND_SECTION
1 0
2 4
3 5
4 3
TIME_WINDOW_SECTION
1 0 200
2 0 30
3 20 60
4 0 90
"""
VRPLIB = HEAD + COORDINATES + DATA + "DEPOT_SECTION\n1\n-1\nEOF\n"
DISTANCE = 2 * 15 + 2 * 5
REQUEST = {
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "description": "van"}],
    "jobs": [{"id": 11, "location_index": 1}, {"id": 12, "location_index": 2}],
    "matrices": {"car": {"durations": [[0, 100, 200], [110, 0, 150], [200, 160, 0]]}},
}
TINY = {
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [4]}],
    "jobs": [
        {"id": 1, "location_index": 1, "delivery": [2], "service": 5, "description": "Bakery"},
        {"id": 2, "location_index": 2, "pickup": [3], "time_windows": [[100, 200]]},
    ],
    "matrices": {"car": {"durations": [[0, 10, 20], [10, 0, 15], [25, 30, 0]]}},
}


def random_problem(seed):
    rng = random.Random(seed)
    points = [(rng.uniform(0, 900), rng.uniform(0, 900)) for _ in range(9)]

    def some(**fields):
        return {key: value for key, value in fields.items() if rng.random() < 0.4}

    def matrix(scale):
        return [[round(scale * math.dist(a, b)) for b in points] for a in points]

    def step(number):
        opens = rng.randint(0, 3000)
        windows = [[opens, opens + 900], [opens + 2000, opens + 3000]][: rng.randint(1, 2)]
        times = some(service=rng.randint(0, 300), setup=120, time_windows=windows)
        times |= some(service_per_type={"slow": 400}, setup_per_type={"slow": 30})
        return {"id": number, "location_index": rng.randrange(9), **times}

    def order():
        return some(skills=[1], priority=rng.randint(0, 100))

    def vehicle(number):
        ends = rng.choice(
            [{"start_index": 0}, {"end_index": 1}, {"start_index": 0, "end_index": 2}]
        )
        profile = rng.choice(["car", "bike", "toll"])
        rates = {} if profile == "toll" else some(per_hour=1800, per_km=250)
        limits = some(max_tasks=5, max_travel_time=2500, time_window=[200, 5000])
        limits |= some(max_distance=30_000) if profile != "toll" else {}
        pause = {"id": 3, "service": 200, "time_windows": [[1500, 2500]]}
        more = some(skills=[1], type="slow", speed_factor=rng.choice([0.7, 1.3]), breaks=[pause])
        costs = rates | some(fixed=400, per_task_hour=900)
        fields = {"id": number, "capacity": [9, 9], "profile": profile, "costs": costs}
        return fields | ends | limits | more

    def amount():
        return [rng.randint(0, 4), rng.randint(0, 4)]

    return {
        "vehicles": [vehicle(number) for number in range(3)],
        "jobs": [step(n) | order() | some(delivery=amount(), pickup=amount()) for n in range(7)],
        "shipments": [
            {"pickup": step(n), "delivery": step(n), "amount": amount(), **order()}
            for n in range(3)
        ],
        "matrices": {
            "car": {"durations": matrix(1), "distances": matrix(12)},
            "bike": {"durations": matrix(1.6), "distances": matrix(10)},
            "toll": {"durations": matrix(0.8), "distances": matrix(13), "costs": matrix(1.2)},
        },
    }
