"""Random days, and their tables in a random mix of the spellings that the manual lists."""

import csv
import datetime as dt
import io
import math
import random

import openpyxl

import routewright as rw

NAMES = ["Bäckerei Müller", "Gärtnerei Süß", "Mill", "Inn, The", "0042", "School", "Total"]
KILOGRAMS = {"kg": 1, "t": 1000, "lb": 0.45359237}
DATE = dt.date(2026, 10, 14)


def random_day(rng):
    """The orders and the vehicles, as values in kg and minutes."""
    step = rng.choice([5, 15, 30, 60])

    def window():
        opens = rng.randrange(7 * 60, 16 * 60, step)
        return opens, opens + rng.randrange(60, 240, step)

    def order(name):
        return {
            "name": name,
            "lat": round(52 + rng.random() / 4, rng.choice([3, 5])),
            "lon": round(5 + rng.random() / 4, 5),
            "weight": rng.choice([rng.randint(1, 40) * 50, rng.randint(20, 1800), 12.5]),
            "pallets": rng.randint(0, 5),
            "window": window() if rng.random() < 0.8 else None,
            "service": rng.choice([5, 10, 15, 30, 90]),
            "skills": rng.sample(["cold", "lift"], rng.choice([0, 0, 1, 2])),
        }

    def vehicle(name):
        return {
            "name": name,
            "weight": rng.choice([2000, 3500, 7250]),
            "pallets": rng.randint(6, 18),
            "window": (rng.choice([360, 420]), rng.choice([1080, 1140])),
            "longest": rng.choice([480, 540]),
            "cost": rng.choice([80, 120.5, 1250]),
            "skills": rng.sample(["cold", "lift"], rng.randint(1, 2)),
        }

    depot = {"name": "Depot", "lat": 52.1, "lon": 5.1, "window": (360, 1200)}
    orders = [order(name) for name in rng.sample(NAMES, rng.randint(1, len(NAMES)))]
    orders.insert(rng.choice([0, 0, len(orders)]), depot)
    return orders, [vehicle(f"Van {number}") for number in range(1, rng.randint(2, 4))]


def facts_of(day):
    """An instance in the terms of `random_day`."""
    size = KILOGRAMS[day.units.load[0]]

    def loads(amounts):
        weight, pallets = amounts or (0, 0)
        return {"weight": round(weight * size, 2), "pallets": pallets}

    def span(window):
        return None if window == (0, math.inf) else tuple(round(end, 1) for end in window)

    def place(it):
        own = {"name": it.name, "lat": it.y, "lon": it.x, "window": span(it.window)}
        if isinstance(it, rw.Customer):
            own |= loads(it.demand) | {"service": round(it.service, 3), "skills": set(it.skills)}
        return own

    def vehicle(it):
        own = {"name": it.name, "window": span(it.shift), "longest": it.max_duration}
        return own | loads(it.capacity) | {"cost": it.fixed_cost, "skills": set(it.skills)}

    return [*map(place, day.places)], [*map(vehicle, day.vehicles)]


def expected(rows):
    return [row | ({"skills": set(row["skills"])} if "skills" in row else {}) for row in rows]


class Writer:
    """One firm's way to write tables."""

    def __init__(self, rng):
        self.rng, self.form = rng, rng.choice(["csv", "csv", "csv", "xlsx", "records", "columns"])
        self.decimal = rng.choice(".,") if self.form == "csv" else "."
        self.groups = self.form == "csv" and rng.random() < 0.3
        self.nothing = rng.choice([None, None, "-"])

    def orders(self, rows):
        pick = self.rng.choice
        columns = [
            self._plain(rows, "name", "name", "Customer", "client", "Customer Name"),
            self._degrees(rows, "lat", pick(["lat", "Latitude"])),
            self._degrees(rows, "lon", pick(["lon", "lng", "LONGITUDE"])),
            *self._times(rows, pick(["ready", "From", "TW_START"]), pick(["due", "To"]), "window"),
            self._duration(rows, "service", pick(["service", "Service time", "stop_time"])),
            self._plain(rows, "skills", "skills", "Requires", "Qualification"),
            ["Phone", *(f"030 5550 {number:03}" for number, _ in enumerate(rows))],
        ]
        self.rng.shuffle(columns)
        weight = self._weight(rows, pick(["weight", "Demand", "Load"]))
        return [*columns, weight, self._plain(rows, "pallets", "pallets", "demand (pallets)")]

    def vehicles(self, rows):
        pick = self.rng.choice
        cost = pick(["fixed cost", "Cost per day", "fixed cost (€)"])
        columns = [
            self._plain(rows, "name", "name", "Vehicle"),
            self._weight(rows, pick(["capacity", "Payload", "max weight"])),
            self._plain(rows, "pallets", "max pallets", "capacity (pallets)"),
            *self._times(rows, pick(["shift start", "From"]), pick(["shift end", "To"]), "shift"),
            self._duration(rows, "longest", "max duration"),
            [cost, *(self._number(row["cost"]) for row in rows)],
            self._plain(rows, "skills", "skills", "Qualifications"),
        ]
        self.rng.shuffle(columns)
        return columns

    def saved(self, columns):
        """The table as `read` takes it."""
        rng, rows = self.rng, [list(row) for row in zip(*columns, strict=True)]
        if self.form == "columns":
            return {heading: cells for heading, *cells in columns}
        if self.form == "records":
            return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        rows = [["Plan for Wednesday"], [], *rows] if rng.random() < 0.3 else rows
        if self.form == "xlsx":
            book, content = openpyxl.Workbook(), io.BytesIO()
            for row in rows:
                book.active.append(row)
            book.save(content)
            return content.getvalue()
        separator = rng.choice(";;\t" if self.decimal == "," else ",,;\t|")
        csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
        return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))

    def _plain(self, rows, key, *headings):
        cells = (row.get(key) for row in rows)
        joined = (", ".join(cell) or None if isinstance(cell, list) else cell for cell in cells)
        return [self.rng.choice(headings), *(self.nothing if it is None else it for it in joined)]

    def _number(self, value, unit=""):
        if self.form != "csv" and not unit:
            return value
        text = format(value, ",.10g" if self.groups else ".10g")
        return (text.translate({44: 46, 46: 44}) if self.decimal == "," else text) + unit

    def _degrees(self, rows, key, heading):
        is_pasted = self.form == "csv" and self.rng.random() < 0.5
        return [heading, *(str(row[key]) if is_pasted else self._number(row[key]) for row in rows)]

    def _weight(self, rows, heading):
        unit = self.rng.choice(["kg", "kg", "t", "lb"])
        form = self.rng.choice(["{} ({})", "{}_{}", "{} [{}]", "{} in {}", "{}"])
        after = f" {unit}" if form == "{}" else ""
        figures = (row.get("weight") for row in rows)
        cells = (it and self._number(it / KILOGRAMS[unit], after) for it in figures)
        return [form.format(heading, unit), *(it or self.nothing for it in cells)]

    def _duration(self, rows, key, heading):
        unit, spelled = self.rng.choice(
            [
                ("", lambda it: it),
                (" (min)", lambda it: it),
                (" (s)", lambda it: self._number(60 * it)),
                (" (h)", lambda it: self._number(it / 60)),
                ("", lambda it: f"{it} min"),
                ("", lambda it: f"{it // 60}:{it % 60:02}"),
                ("", lambda it: f"{it // 60}h{it % 60:02}"),
                (" (mm:ss)", lambda it: f"{it}:00"),
                ("", lambda it: f"PT{it}M"),
            ]
        )
        return [
            heading + unit,
            *(spelled(row[key]) if key in row else self.nothing for row in rows),
        ]

    def _times(self, rows, opens, closes, both):
        clock = [
            lambda h, m: f"{h:02}:{m:02}",
            lambda h, m: f"{h}:{m:02}",
            lambda h, m: f"{h}h{m:02}",
            lambda h, m: f"{h}.{m:02}",
            lambda h, m: f"{h:02}{m:02}",
            lambda h, m: f"{h}{m:02}",
            lambda h, m: f"{(h - 1) % 12 + 1}:{m:02} {'pm' if h > 11 else 'am'}",
            lambda h, m: f"{h}:{m:02} Uhr",
        ]
        apart = [
            lambda h, m: 60 * h + m,
            lambda h, m: self._number(h + m / 60),
            lambda h, m: f"{DATE}T{h:02}:{m:02}:00",
            lambda h, m: f"{DATE}T{h:02}:{m:02}:00+02:00",
            lambda h, m: f"{DATE:%d.%m.%Y} {h}:{m:02}",
            lambda h, m: f"{DATE:%m/%d/%Y} {h}:{m:02}",
            lambda h, m: f"{DATE:%d %b %Y} {h}:{m:02}",
            lambda h, m: dt.time(h, m),
            lambda h, m: dt.datetime.combine(DATE, dt.time(h, m)),
        ]
        is_one = self.rng.random() < 0.4
        spelled = self.rng.choice(clock if is_one else clock + apart)
        windows = (row["window"] for row in rows)
        ends = [it and [spelled(*divmod(end, 60)) for end in it] for it in windows]
        if is_one:
            dash = self.rng.choice(["-", " - ", "\u2013", " to "])
            return [[both, *(dash.join(it) if it else self.nothing for it in ends)]]
        own = ([it[side] if it else self.nothing for it in ends] for side in (0, 1))
        return [[heading, *cells] for heading, cells in zip((opens, closes), own, strict=True)]


def written(seed):
    """A day, its writer, and the columns of its two tables."""
    rng = random.Random(seed)
    (orders, vehicles), writer = random_day(rng), Writer(rng)
    tables = writer.orders(orders), writer.vehicles(vehicles)
    return (expected(orders), expected(vehicles)), writer, tables
