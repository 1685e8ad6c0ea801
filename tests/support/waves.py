"""What the tests of waves share."""

import routewright as rw

WORK = 3_000_000
ROUTING = "DO(INSERT(1),WALK(100,800,50,100,1,STRINGS(8,10,50,GREEDY(7,10,20))))"
FORESEEING = f"FORESEE(50,3,2,HOLD(2 * foreseen * 2^leaves,{ROUTING}))"


def at_once(day, **options):
    return rw.replay(day, rw.solve(rw.generate(5), work=0).term, **{"work": WORK} | options)


def departures(plan):
    return [(route.departure, [stop.name for stop in route.stops]) for route in plan.schedules]


def assert_keeps_to_the_waves(plan):
    """Written apart from the package's own check of these rules."""
    day = plan.instance
    for route in plan.schedules:
        assert route.departure in day.waves
        orders = [day.customers[s.customer] for s in route.stops if s.customer in day.customers]
        assert all((order.release or 0) <= route.departure for order in orders)
        out = [
            other
            for other in plan.schedules
            if other.vehicle == route.vehicle
            and other.departure <= route.departure
            and (other.end > route.departure + 1e-6 or other.start_depot != other.end_depot)
        ]
        assert route.vehicle.count is None or len(out) <= route.vehicle.count
