"""Goods are real: they get on at a depot, and take room until they get off."""

import random
from dataclasses import replace

import pytest

import routewright as rw
from routewright import Customer, Depot, Instance, Vehicle

HOME, WORK = Depot("Yard", 0, 0), 1_000_000
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
BAKERY = Customer("Bakery", 10, 0, demand=2, service=5)
HOTEL = Customer("Hotel", 20, 0, demand=8, window=(0, 40))
MILL = Customer("Mill", 30, 0, pickup=9)
STUCK = "its goods are on a vehicle that can no longer deliver them"


def day_of(*orders, **van):
    return Instance([HOME, *orders], [Vehicle("van", **{"count": 1, "capacity": 10} | van)])


def again(day, plan, **news):
    return rw.solve(day, initial=plan, work=WORK, **news)


def stops(plan):
    return [[stop.name for stop in route.stops] for route in plan.schedules]


@pytest.fixture
def morning():
    return rw.check(day_of(BAKERY, HOTEL, MILL), [[1, 2, 3]])


@pytest.fixture(params=["plan", "json", "csv", "xlsx"])
def kept(request, tmp_path):
    """A plan as it comes back from storage."""

    def kept(plan):
        if request.param == "plan":
            return plan
        plan.write(path := tmp_path / f"plan.{request.param}")
        return path

    return kept


def test_a_cancelled_orders_goods_take_room_until_the_van_is_home(morning, kept):
    later = day_of(BAKERY, MILL)
    plan = again(later, kept(morning), now=12)
    assert stops(plan) == [["Bakery", "Yard", "Mill"]]
    assert [stop.load for stop in plan.schedules[0].stops] == [8, 0, 9]
    assert again(later, kept(plan), now=13).schedules == plan.schedules
    assert "route 1 still has on board the goods of Hotel" in plan.changes
    assert not any("on board" in text for text in again(later, kept(plan), now=26).changes)


def test_a_van_on_its_way_to_a_cancelled_order_does_not_go_on_to_what_no_longer_fits(morning, kept):
    later = day_of(BAKERY, MILL)
    plan = again(later, kept(morning), now=18)
    assert stops(plan) == [["Bakery", "Yard", "Mill"]]
    # It has driven for 3 since the bakery, and is back at the yard 3 + 10 after that.
    assert plan.schedules[0].stops[1].arrival == 31
    assert again(later, kept(plan), now=19).schedules == plan.schedules
    assert stops(again(day_of(BAKERY, MILL, capacity=17), morning, now=18)) == [["Bakery", "Mill"]]


def test_stranded_goods_take_room_and_can_be_sent_anew(morning, kept):
    plan = again(morning.instance, morning, now=12, progress={1: ("Bakery", 50)})
    assert (stops(plan), plan.reasons) == ([["Bakery", "Yard", "Mill"]], {2: STUCK})
    assert plan.schedules[0].stops[0].load == 8
    day = day_of(BAKERY, replace(HOTEL, window=(0, 40)), MILL, count=2)
    anew = again(day, kept(plan), now=13, at_depot=["Hotel"])
    assert (stops(anew)[1][0], anew.schedules[0].stops[0].load) == ("Hotel", 8)


def test_a_dispatcher_can_deliver_late_and_need_say_so_only_once(morning, kept):
    plan = again(morning.instance, morning, now=12, progress={1: ("Bakery", 50)}, late_cost=2)
    assert (stops(plan), plan.schedules[0].stops[1].late) == ([["Bakery", "Hotel", "Mill"]], 20)
    assert (plan.cost, plan.instance) == (60 + 2 * 20, morning.instance)
    assert "late on route 1: Hotel" in plan.changes
    assert again(morning.instance, kept(plan), now=55).schedules == plan.schedules


def test_a_late_cost_makes_no_order_late_that_can_be_on_time():
    east, west = (Customer(name, x, 0, window=(0, 12)) for name, x in (("E", 10), ("W", -10)))
    day = day_of(east, west, count=2, fixed_cost=500)
    assert len(again(day, rw.check(day, [[1], [2]]), now=0, late_cost=0.1).routes) == 2


def test_what_was_collected_stays_on_board_when_its_row_is_deleted():
    inn = Customer("Inn", 10, 0, pickup=6)
    farm, new = Customer("Farm", 20, 0, service=10), Customer("New", 21, 0, pickup=6)
    plan = again(day_of(farm, new), rw.check(day_of(inn, farm), [[1, 2]]), now=25)
    assert stops(plan) == [["Farm", "Yard", "New"]]


def test_a_changed_demand_does_not_change_what_the_van_left_with(morning):
    less = again(day_of(BAKERY, replace(HOTEL, demand=3), MILL), morning, now=12)
    assert stops(less) == [["Bakery", "Hotel", "Yard", "Mill"]]
    day = day_of(BAKERY, replace(HOTEL, demand=9, window=(0, 99)), capacity=11)
    assert stops(again(day, morning, now=12)) == [["Bakery", "Yard", "Hotel"]]
    assert stops(again(day, morning, now=12, on_board=["Hotel"])) == [["Bakery", "Hotel"]]
    with pytest.raises(rw.InputError, match="has gone to Hotel with less than it now needs"):
        again(day, morning, now=18)


def test_goods_on_board_of_one_named_van_stay_with_it(kept):
    fleet = [Vehicle(name, count=1) for name in ("Anna", "Bob")]
    east, west = Customer("E", 30, 0, demand=1), Customer("W", -30, 0, demand=1)
    morning = rw.check(Instance([HOME, east, west], fleet), [[1], [2]], ["Anna", "Bob"])
    later = Instance([HOME, east, west, Customer("Kiosk", 29, 0, demand=1, id="K7")], fleet)
    assert stops(again(later, morning, now=5, on_board=["K7"])) == [["E", "Kiosk"], ["W"]]
    plan = again(later, morning, now=5, on_board={"K7": "bob"})
    assert stops(plan) == stops(again(later, kept(plan), now=6)) == [["E"], ["W", "Kiosk"]]
    quote = morning.quote(later.places[3], now=5, on_board={"Kiosk": "Bob"})
    assert stops(again(later, kept(quote.plan), now=6)) == stops(plan)


def test_a_mended_van_still_has_the_goods_that_were_sent_anew(morning):
    broken = again(morning.instance, morning, now=12, broken=[1])
    later = day_of(BAKERY, replace(HOTEL, window=(0, 200)), MILL)
    news = {"now": 20, "progress": {1: ("Bakery", 25)}}
    assert stops(again(later, broken, **news)) == [["Bakery", "Yard", "Hotel", "Mill"]]
    assert stops(again(later, broken, **news, on_board="Hotel")) == [["Bakery", "Hotel", "Mill"]]


def test_a_row_that_is_moved_to_another_van_does_not_move_the_goods(tmp_path):
    orders = [
        Customer(name, x, 0, demand=1, service=9)
        for name, x in zip("ABC", (10, 20, 11), strict=True)
    ]
    day = day_of(*orders, count=2)
    again(day, rw.check(day, [[1, 2], [3]]), now=5).write(path := tmp_path / "plan.csv")
    path.write_text(path.read_text("utf-8-sig").replace("1,van,2,B", "2,van,2,B"))
    assert rw.read_plan(path, day).faults[0] == "route 2: this vehicle may not serve customer B"
    plan = again(day, path, now=6)
    assert stops(plan) == [["A", "B"], ["C"]]
    assert "the initial plan breaks a rule, so it has been changed: route 2" in plan.notes[-1]


def test_a_quote_takes_the_news_and_serves_what_was_planned_first(morning):
    kiosk = Customer("Kiosk", 15, 0, pickup=5, window=(0, 30))
    assert morning.quote(kiosk, now=12).plan.routes == [[1, 2, 4, 0, 3]]
    assert morning.quote(kiosk, now=12, instance=day_of(BAKERY, MILL)) is None
    assert morning.quote(kiosk, now=12, progress={1: ("Bakery", 28)}) is None
    day = day_of(BAKERY, HOTEL, count=2)
    first = rw.check(day, [[1, 2]])
    assert first.quote(Customer("Big", 5, 0, demand=3, window=(0, 19)), now=11).route == 2
    assert first.quote(Customer("Big", 5, 0, demand=3, window=(0, 19)), now=11, broken=[1]) is None
    plan = first.quote(Customer("Small", 5, 0, demand=2), now=11, broken=[1]).plan
    assert (sorted(stops(plan)[1]), plan.unserved) == (["Hotel", "Small"], [])


def test_a_stranded_order_can_be_quoted_for_a_later_window(morning):
    plan = again(morning.instance, morning, now=12, progress={1: ("Bakery", 50)})
    [quote] = plan.quote("Hotel", windows=[(55, 70)])
    assert stops(quote.plan) == [["Bakery", "Hotel", "Yard", "Mill"]]
    assert (quote.plan.faults, quote.plan.schedules[0].stops[1].load) == ((), 0)


def random_order(rng, name):
    goods = {rng.choice(["demand", "demand", "pickup"]): rng.randint(1, 6)}
    opens = rng.randint(0, 120)
    window = (opens, opens + rng.randint(20, 120))
    prize = rng.choice([None, None, None, 40])
    point = rng.randint(-25, 25), rng.randint(-25, 25)
    return Customer(name, *point, window=window, service=4, prize=prize, **goods)


class Yard:
    """Follows the goods as a storeman would: by what each van took when it last left."""

    def __init__(self):
        self.trips, self.cargo = {}, {}

    def see(self, earlier, route, now):
        """Notes a trip that has begun since `earlier` was planned, and says what is on board."""
        made = [stop for stop in route.stops if stop.start < now]
        trip = sum(stop.kind == "reload" for stop in made)
        if self.trips.get(route.number) != (route.departure, trip):
            [planned] = (each for each in earlier.schedules if each.number == route.number)
            trips = [[]]
            for stop in planned.stops:
                trips += [[]] if stop.kind == "reload" else []
                trips[-1].append(earlier.instance.places[stop.customer])
            took = {it.name: it.demand for it in trips[trip] if getattr(it, "demand", 0)}
            self.trips[route.number], self.cargo[route.number] = (route.departure, trip), took
        return self.cargo[route.number], trip


@pytest.mark.parametrize("seed", range(150))
def test_every_re_plan_can_be_driven_with_the_goods_that_are_really_on_board(seed):
    rng, yard, now = random.Random(seed), Yard(), 0
    orders = [random_order(rng, f"order {number}") for number in range(10)]
    van = {"count": 2, "capacity": 12, "reload_depots": rng.choice([(), "Yard"])}
    plan = rw.solve(day_of(*orders, **van), work=WORK)
    for step in range(5):
        now += rng.uniform(5, 35)
        ahead = [s.name for route in plan.schedules for s in route.stops if s.arrival > now + 1]
        cancelled = rng.sample(ahead, min(len(ahead), 2))
        orders = [each for each in orders if each.name not in cancelled]
        orders.append(random_order(rng, f"new {step}"))
        news = {"late_cost": 1} if rng.random() < 0.2 else {}
        for route in plan.schedules:
            for stop in route.stops:
                if stop.kind != "reload" and stop.start < now < stop.departure + 3:
                    news["progress"] = {route.number: (stop.name, now + rng.uniform(0, 60))}
        earlier, plan = plan, again(day_of(*orders, **van), plan, now=now, **news)
        for route in (route for route in plan.schedules if route.departure < now):
            took, trip = yard.see(earlier, route, now)
            load = sum(took.values())
            for stop in route.stops:
                trip -= stop.kind == "reload"
                if trip == 0 and stop.kind != "reload":
                    order = plan.instance.customers[stop.customer]
                    assert took.get(order.name, 0) == order.demand
                    assert (load := load - order.demand + order.pickup) <= 12


def test_a_van_cannot_have_left_with_more_than_it_holds(morning):
    more = day_of(BAKERY, HOTEL, MILL, Customer("Kiosk", 15, 0, demand=1))
    message = "^route 1 would have left with 11, and its vehicle holds 10"
    with pytest.raises(rw.InputError, match=message):
        again(more, morning, now=12, on_board={"Kiosk": 1})
    with pytest.raises(rw.InputError, match="left with 10, and its vehicle holds 9"):
        again(day_of(BAKERY, HOTEL, MILL, capacity=9), morning, now=12)


@pytest.mark.parametrize("capacity", [1, 9, 9.5])
@pytest.mark.parametrize("broken", [[], [1]])
def test_a_capacity_that_is_lowered_under_way_gives_a_plan_or_a_message(morning, capacity, broken):
    for now in range(0, 80, 4):
        try:
            plan = again(
                day_of(BAKERY, HOTEL, MILL, capacity=capacity), morning, now=now, broken=broken
            )
        except rw.InputError as error:
            assert "capacity" in str(error)
        else:
            assert plan.faults == ()


def test_new_goods_are_not_sent_for_a_stop_that_is_locked(morning):
    with pytest.raises(rw.InputError, match="Hotel is locked on route 1"):
        again(morning.instance, morning, now=5, at_depot=["Hotel"], locked={1: 2})


def test_goods_that_are_sent_anew_are_not_reported_as_an_overload(morning):
    plan = again(day_of(BAKERY, HOTEL, MILL, count=2), morning, now=5, at_depot=["Hotel"])
    faults = [change for change in plan.changes if change.startswith("could not stay")]
    assert [fault.rpartition(": ")[2] for fault in faults] == [
        "it has left without the goods for some of its stops"
    ]


def test_a_re_plan_says_that_the_orders_do_not_have_the_window_that_was_quoted(morning):
    kiosk = Customer("Kiosk", 5, 0)
    [quote] = morning.quote(kiosk, windows=[(200, 220)], now=5)
    plan = again(day_of(BAKERY, HOTEL, MILL, kiosk), quote.plan, now=6)
    assert "the orders now give another window to: Kiosk" in plan.changes


def test_a_delay_that_breaks_a_ride_names_it_and_its_remedies_work():
    fish = Customer("Fish", 20, 0, demand=1, max_ride=60)
    day, news = day_of(BAKERY, fish), {"now": 12, "progress": {1: ("Bakery", 60)}}
    plan = rw.check(day, [[1, 2]])
    late = again(day, plan, **news, late_cost=1)
    ride = "the ride to customer Fish takes 70, and its limit is 60"
    assert late.reasons == {2: f"{STUCK} within the longest ride: {ride}"}
    told = str(late.to_dict())
    assert "send new goods from the depot, or allow a longer max ride" in told
    assert "late cost" not in told
    assert not again(day, plan, **news, at_depot=["Fish"]).unserved
    assert not again(day_of(BAKERY, replace(fish, max_ride=70)), plan, **news).unserved
