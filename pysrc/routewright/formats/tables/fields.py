"""The fields of each kind of table, named as in the manual, and the headings that mean them."""

from typing import NamedTuple

from routewright.formats.tables.units import QUANTITIES

DETAIL, IGNORE = "detail", "ignore"
# The unit of a detail that has one date. With two, a later file may hold two days.
ONE_DAY = "one day"


class Field(NamedTuple):
    """What a column can mean. Its headings have no case or spaces, the most telling first.

    Attributes:
        holds: "text", "labels", "flag", "number", "degrees", "moment", "window", "position", a
            quantity that has a unit, or a "typed time", which is read once the day is known.
        likely: More headings. They give way to the others, and need cells that suit the field.
        with_unit: Headings that mean this field only beside a unit that fits; "-" is none at all.
        repeats: Whether it may come again with a label, as in `demand 2` or `service for Truck`.
    """

    holds: str
    headings: str = ""
    likely: str = ""
    with_unit: str = ""
    repeats: bool = False

    @property
    def quantity(self) -> str | None:
        kinds = {"moment": "time", "window": "time", "typed time": "time", "position": "distance"}
        return kinds.get(self.holds, self.holds if self.holds in QUANTITIES else None)


_UNUSED = {DETAIL: Field("text"), IGNORE: Field("text")}
_AXES = {
    "x": Field("position", "x xcoord xcoordinate easting"),
    "y": Field("position", "y ycoord ycoordinate northing"),
    "latitude": Field("degrees", "latitude lat", "locationlatitude"),
    "longitude": Field("degrees", "longitude lon lng long", "locationlongitude"),
}
SIZES = ("height", "width", "length", "gross weight")
PLANE, GLOBE = ("x", "y"), ("longitude", "latitude")
# Beside a column of pickups, these head an amount. Elsewhere they may head anything.
DELIVERY = "delivery deliveries deliver linehaul"
_ORDERS = {
    "name": Field("text", "name customername customer client stop location label"),
    "id": Field("text", "id orderid orderno ordernumber order customerid custno no nr number"),
    "customer id": Field("text"),
    "type": Field("text", "type kind role", repeats=True),
    "is depot": Field("flag", "isdepot", "depot"),
    **_AXES,
    "demand": Field(
        "amount",
        "demand quantity qty load weight amount size units pallets volume",
        "mass grossweight totalweight orderweight deliveryweight deliveryvolume totalvolume "
        f"ordervolume cube vol parcels packages boxes cartons crates cases passengers {DELIVERY} "
        "pupils students portions",
        with_unit="-",
        repeats=True,
    ),
    "pickup": Field(
        "amount",
        "pickup pickups pickupquantity pickupamount pickupweight collect backhaul returns",
        "pickupvolume pickuppallets",
        repeats=True,
    ),
    "ready": Field(
        "moment",
        "ready readytime opens open opening earliest from start starttime twstart windowstart "
        "timewindowstart twearly timefrom",
        "openingtime earliesttime windowfrom timewindowfrom openfrom deliverfrom deliveryfrom "
        "notbefore earliestarrival earliestdelivery earliestpickup deliverafter appointmentstart "
        "accessfrom availablefrom",
        repeats=True,
    ),
    "due": Field(
        "moment",
        "due duetime duedate closes close closing latest to until end endtime twend windowend "
        "timewindowend twlate timeto deadline",
        "closingtime latesttime windowto timewindowto openuntil deliverby deliveruntil deliveryto "
        "notafter latestarrival latestdelivery latestpickup deliverbefore appointmentend accessto "
        "availableto",
        repeats=True,
    ),
    "window": Field(
        "window",
        "window windows timewindow timewindows",
        "deliverywindow",
        repeats=True,
    ),
    "opening hours": Field("window", "openinghours", "businesshours accesshours openingtimes"),
    "service": Field(
        "time",
        "service servicetime serviceduration duration stoptime",
        "unloadtime unloadingtime unloading visitduration visitlength stopduration timeonsite "
        "unload dwell dwelltime estimatedduration joblength jobduration timerequired",
        with_unit="visit visittime",
        repeats=True,
    ),
    "setup": Field("time", "setup setuptime", repeats=True),
    "skills": Field(
        "labels",
        "skills skill requires",
        "requiredskills skillsrequired qualification qualifications",
        repeats=True,
    ),
    "vehicles": Field("labels", "vehicles allowedvehicles"),
    "preferred": Field(
        "labels",
        likely="preferred preferreddriver preferredvehicle preferredvehicles usualdriver driver "
        "preferredcarer",
    ),
    "preference cost": Field("money", "preferencecost"),
    "prize": Field("money", "prize"),
    "priority": Field("number", "priority"),
    "late cost": Field("money per time", "latecost"),
    "deliver to": Field("text", "deliverto dropoff dropoffat"),
    "pair": Field("text", "pair pairid shipment shipmentid request requestid"),
    "max ride": Field("time", "maxride maxridetime"),
    "release": Field("moment", "release releasetime released releasedat"),
    "ordered at": Field(
        "moment",
        likely="ordered orderedat ordertime received receivedat camein placed placedat created "
        "createdat",
    ),
    "site": Field("text", "site"),
    "reload time": Field("time", "reloadtime"),
    "date": Field(
        "text",
        likely="deliverydate servicedate routedate plandate planningdate visitdate deliveryday "
        "date day deliverydays weekday shipdate",
        repeats=True,
    ),
    "status": Field("text"),
    "absent": Field("text"),
}
_RATE = "cost costs rate price variablecost -"
_LIMITS = " ".join(
    f"max{amount} maximum{amount} {amount}capacity capacity{amount} {amount}limit {amount}"
    for amount in ("weight", "volume", "pallets", "parcels", "packages", "boxes", "cases", "crates")
)
_VEHICLES = {
    "name": Field(
        "text",
        "name vehicle vehicletype type id truck driver",
        "carer staff employee technician courier",
    ),
    "id": Field("text"),
    "count": Field(
        "number",
        "count number quantity",
        "available qty noofvehicles numberofvehicles numberavailable howmany",
    ),
    "available": Field("text", likely="inservice onduty"),
    "absent": Field("text"),
    "date": Field(
        "text", likely="date day days weekday weekdays workdays workingdays shiftdate", repeats=True
    ),
    "capacity": Field(
        "amount",
        "capacity maxload payload",
        f"{_LIMITS} maxcapacity loadcapacity maxpayload cap maxquantity maxunits seats "
        "vehiclecapacity vancapacity truckcapacity",
        with_unit="max load -",
        repeats=True,
    ),
    "start depot": Field("text", "startdepot depot"),
    "end depot": Field("text", "enddepot"),
    **{
        f"{end} {axis}": Field(it.holds, " ".join(e + a for e in ends for a in it.headings.split()))
        for end, ends in (("start", ("start", "home")), ("end", ("end",)))
        for axis, it in _AXES.items()
    },
    "open route": Field("flag", "openroute"),
    "open start": Field("flag", "openstart"),
    "shift start": Field(
        "moment",
        "shiftstart ready from earliest start starttime",
        "workstart availablefrom",
        repeats=True,
    ),
    "shift end": Field(
        "moment",
        "shiftend due to until latest end endtime",
        "workend availableto finish finishtime",
        repeats=True,
    ),
    "shift": Field("window", "shift", "window workinghours hours availability", repeats=True),
    "break from": Field("moment", "breakready breakfrom breakstart", "lunchstart", repeats=True),
    "break to": Field("moment", "breakdue breakto breakuntil", repeats=True),
    "break end": Field("moment", "breakend", "lunchend", repeats=True),
    "break window": Field(
        "window", "breakwindow breaks", "break lunch lunchbreak pause", repeats=True
    ),
    "break length": Field("time", "breaklength breakduration break", repeats=True),
    "break max load": Field("number", "breakmaxload", repeats=True),
    "max duration": Field(
        "time",
        "maxduration",
        "maxtime maxroutetime maxshift maxshiftlength maxworkingtime",
        with_unit="max maxworking",
    ),
    "max distance": Field("distance", "maxdistance range", "maxrange", with_unit="max"),
    "fixed cost": Field("money", "fixedcost", "fixedcosts costperday dailycost dayrate dailyrate"),
    "distance cost": Field("money per distance", "distancecost", with_unit=_RATE),
    "time cost": Field("money per time", "timecost", with_unit=f"{_RATE} wage drivercost"),
    "driving cost": Field("money per time", "drivingcost"),
    "service cost": Field("money per time", "servicecost"),
    "overtime after": Field("time", "overtimeafter"),
    "overtime cost": Field("money per time", "overtimecost"),
    "skills": _ORDERS["skills"],
    "reload depots": Field("labels", "reloaddepots reloaddepot reloadat"),
    "max reloads": Field("number", "maxreloads"),
    "max stops": Field("number", "maxstops maxtasks", "maxjobs maxvisits"),
    "max driving": Field("time", "maxdriving maxdrivingtime maxtraveltime"),
    "speed": Field("speed", "speed", "avgspeed averagespeed"),
    "distances": Field("text", "distances distancematrix"),
    "times": Field("text", "times timematrix"),
    # These count only on real roads, and are details elsewhere.
    "profile": Field("text", "profile mode"),
    "height": Field("text", "height vehicleheight"),
    "width": Field("text", "width vehiclewidth"),
    "length": Field("text", "length vehiclelength"),
    "gross weight": Field("text", "grossweight vehicleweight totalweight gvw"),
}
_LEGS = {
    "from": Field("text", "from origin source fromid originid fromname start"),
    "to": Field("text", "to destination target toid destinationid toname end"),
    "distance": Field("distance", "distance dist roaddistance", with_unit="- driving"),
    "time": Field("time", "time duration traveltime drivingtime drivetime", with_unit="- driving"),
}
_TRAFFIC = {
    "from": Field("typed time", "from start begins"),
    "to": Field("typed time", "to until end ends"),
    "speed": Field("text", "speed factor speedfactor share"),
    "class": Field("text", "class roads road roadclass"),
    "date": Field("text", "date day days weekday weekdays dayofweek"),
}
_PROGRESS = {
    "route": Field("text", "route routeno routenumber"),
    "driver": Field("text", "driver vehicle"),
    "stop": Field("text", "stop id orderid orderno order name customer at place"),
    "leaves": Field("typed time", "leaves leavesat left departure time until"),
}
_TABLES = {"orders": _ORDERS, "depots": _ORDERS, "vehicles": _VEHICLES, "traffic": _TRAFFIC}
_TABLES |= {"distances": _LEGS, "times": _LEGS, "progress": _PROGRESS}
# For each topic that a table can have, its fields.
FIELDS = {topic: fields | _UNUSED for topic, fields in _TABLES.items()}
