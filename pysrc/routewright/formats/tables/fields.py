"""The fields of a table of orders and of one of vehicles, and the headings that mean them."""

from functools import cache

from routewright.formats.tables.headings import Field, Vocabulary

_RATE = "cost costs rate price variablecost -"
_ORDERS = {
    "name": Field("text", "name customername customer client stop location label"),
    "id": Field("text", "id orderid orderno ordernumber order customerid custno no nr number"),
    "type": Field("text", "type kind role isdepot depot"),
    "x": Field("position", "x xcoord xcoordinate easting"),
    "y": Field("position", "y ycoord ycoordinate northing"),
    "latitude": Field("number", "latitude lat"),
    "longitude": Field("number", "longitude lon lng long"),
    "demand": Field(
        "amount",
        "demand quantity qty load weight amount size units pallets volume",
        likely="mass grossweight totalweight orderweight deliveryweight deliveryvolume totalvolume "
        "ordervolume cube vol parcels packages boxes cartons crates cases passengers",
        with_unit="-",
        repeats=True,
    ),
    "ready": Field(
        "moment",
        "ready readytime opens open opening earliest from start starttime twstart windowstart "
        "timewindowstart twearly timefrom",
        likely="openingtime earliesttime windowfrom timewindowfrom",
        repeats=True,
    ),
    "due": Field(
        "moment",
        "due duetime duedate closes close closing latest to until end endtime twend windowend "
        "timewindowend twlate timeto deadline",
        likely="closingtime latesttime windowto timewindowto",
        repeats=True,
    ),
    "window": Field("window", "window windows timewindow timewindows", repeats=True),
    "service": Field(
        "time", "service servicetime serviceduration duration stoptime", "unloadtime unloadingtime"
    ),
    "skills": Field("text", "skills skill requires"),
    "vehicles": Field("text", "vehicles allowedvehicles"),
    "preferred": Field(
        "text",
        "",
        likely="preferred preferreddriver preferredvehicle preferredvehicles usualdriver driver",
    ),
    "preferencecost": Field("money", "preferencecost"),
    "prize": Field("money", "prize"),
    "priority": Field("number", "priority"),
    "latecost": Field("money per time", "latecost"),
    "pickup": Field(
        "amount",
        "pickup pickups pickupquantity pickupamount pickupweight collect backhaul returns",
        likely="pickupvolume pickuppallets",
        repeats=True,
    ),
    "deliverto": Field("text", "deliverto dropoff dropoffat"),
    "pair": Field("text", "pair pairid shipment shipmentid request requestid"),
    "maxride": Field("time", "maxride maxridetime"),
    "release": Field("moment", "release releasetime released releasedat"),
    "setup": Field("time", "setup setuptime"),
    "site": Field("text", "site"),
    "reloadtime": Field("time", "reloadtime"),
    "date": Field(
        "text",
        "",
        likely="deliverydate servicedate routedate plandate planningdate visitdate deliveryday "
        "date day",
    ),
}
_WHAT = "orders, such as name,x,y,demand; or it is in a format that is not read"
ORDERS = Vocabulary(_WHAT, _ORDERS)
# Beside a column of pickups, these head an amount. Elsewhere they may head anything.
_DELIVERY = Field("amount", "delivery deliveries deliver linehaul", repeats=True)
# Only with waves does it matter when an order came in.
_CAME_IN = _ORDERS["release"]._replace(
    likely="ordered orderedat ordertime received receivedat camein placed placedat "
    "created createdat"
)


@cache
def orders_vocabulary(has_pickups: bool, has_waves: bool) -> Vocabulary:
    fields = _ORDERS | ({"demand": _DELIVERY} if has_pickups else {})
    return Vocabulary(_WHAT, fields | ({"release": _CAME_IN} if has_waves else {}))


_LIMITS = " ".join(
    f"max{amount} maximum{amount} {amount}capacity capacity{amount} {amount}limit {amount}"
    for amount in ("weight", "volume", "pallets", "parcels", "packages", "boxes", "cases", "crates")
)
_AXES = {axis: _ORDERS[axis][:2] for axis in ("x", "y", "latitude", "longitude")}
FLEET = Vocabulary(
    "vehicles, such as name,capacity",
    {
        "name": Field("text", "name vehicle vehicletype type id truck driver"),
        "count": Field("number", "count number available quantity"),
        "capacity": Field(
            "amount",
            "capacity maxload payload",
            likely=f"{_LIMITS} maxcapacity loadcapacity maxpayload cap maxquantity maxunits seats",
            with_unit="max load -",
            repeats=True,
        ),
        "start": Field("text", "startdepot depot"),
        "end": Field("text", "enddepot"),
        **{
            f"{end}{axis}": Field(holds, " ".join(f"{e}{a}" for e in ends for a in axes.split()))
            for end, ends in (("start", ("start", "home")), ("end", ("end",)))
            for axis, (holds, axes) in _AXES.items()
        },
        "openroute": Field("text", "openroute"),
        "ready": Field("moment", "shiftstart ready from earliest start starttime", repeats=True),
        "due": Field("moment", "shiftend due to until latest end endtime", repeats=True),
        "window": Field("window", "shift", repeats=True),
        "maxduration": Field(
            "time",
            "maxduration",
            "maxtime maxroutetime maxshift maxshiftlength maxworkingtime",
            "max maxworking",
        ),
        "maxdistance": Field("distance", "maxdistance range", "maxrange", "max"),
        "fixedcost": Field("money", "fixedcost", "fixedcosts"),
        "distancecost": Field("money per distance", "distancecost", with_unit=_RATE),
        "timecost": Field("money per time", "timecost", with_unit=f"{_RATE} wage drivercost"),
        "skills": Field("text", "skills skill"),
        "breakready": Field("moment", "breakready breakfrom breakstart", repeats=True),
        "breakdue": Field("moment", "breakdue breakto breakuntil", repeats=True),
        "breaklength": Field("time", "breaklength breakduration break", repeats=True),
        "breakmaxload": Field("number", "breakmaxload", repeats=True),
        "openstart": Field("text", "openstart"),
        "reloaddepots": Field("text", "reloaddepots reloaddepot reloadat"),
        "maxreloads": Field("number", "maxreloads"),
        "maxstops": Field("number", "maxstops maxtasks"),
        "maxdriving": Field("time", "maxdriving maxdrivingtime maxtraveltime"),
        "drivingcost": Field("money per time", "drivingcost"),
        "servicecost": Field("money per time", "servicecost"),
        "overtimeafter": Field("time", "overtimeafter"),
        "overtimecost": Field("money per time", "overtimecost"),
        "speed": Field("speed", "speed", "avgspeed averagespeed"),
        "distances": Field("text", "distances distancematrix"),
        "times": Field("text", "times timematrix"),
    },
)
# Only on real roads does it matter what kind of vehicle it is.
_ON_ROADS = {
    "profile": Field("text", "profile mode"),
    "height": Field("text", "height vehicleheight"),
    "width": Field("text", "width vehiclewidth"),
    "length": Field("text", "length vehiclelength"),
    "grossweight": Field("text", "grossweight vehicleweight totalweight gvw"),
}


@cache
def fleet_vocabulary(has_roads: bool) -> Vocabulary:
    return Vocabulary(FLEET.what, {**FLEET.fields, **_ON_ROADS}) if has_roads else FLEET
