"""A made-up town, as an OpenStreetMap extract, and servers on loopback."""

import contextlib
import http.server
import itertools
import math
import threading

import routewright as rw

# Streets are a hundredth of a degree apart. Near the equator, that is this many km.
BLOCK, SIDE = 1.11, 6
WEST, SOUTH = 30.0, 0.5


def at(east, north):
    """Returns the longitude and latitude of a corner, which is counted in blocks."""
    return round(WEST + east / 100, 6), round(SOUTH + north / 100, 6)


def town_map():
    """A grid of streets. A river runs east of the third; it has a low bridge in the south, a cycle
    bridge, and a weak and a strong bridge in the north. An island lies to the east."""
    bridges = {0: {"maxheight": "3"}, 2: {"highway": "cycleway"}, 4: {"maxweight": "10"}, 5: {}}
    ways = [([(x, y) for y in range(SIDE)], {}) for x in range(SIDE)]
    ways += [([(x, y) for x in half], {}) for y in range(SIDE) for half in ((0, 1, 2), (3, 4, 5))]
    ways += [([(2, y), (3, y)], tags) for y, tags in bridges.items()]
    ways += [([(15, 0), (16, 0), (16, 1)], {})]
    points = sorted({point for way, _ in ways for point in way})
    lines = ['<osm version="0.6">']
    lines += [
        '<node id="{}" lon="{}" lat="{}"/>'.format(n, *at(*p)) for n, p in enumerate(points, 1)
    ]
    for number, (way, tags) in enumerate(ways, 1):
        lines += [f'<way id="{number}">', *(f'<nd ref="{points.index(p) + 1}"/>' for p in way)]
        lines += [f'<tag k="{k}" v="{v}"/>' for k, v in ({"highway": "residential"} | tags).items()]
        lines += ["</way>"]
    return "\n".join([*lines, "</osm>"])


def town_day(roads, *stops, fleet=None):
    """Makes a day in that town, with the depot at the west end of the low bridge."""
    places = [rw.Depot("Yard", *at(2, 0))]
    places += [rw.Customer(f"Shop {n}", *at(*stop)) for n, stop in enumerate(stops, 1)]
    return rw.Instance(places, fleet or [rw.Vehicle()], geographic=True, roads=roads)


def length_of(line):
    """Returns the length in km of a line of longitudes and latitudes."""
    return 111.2 * sum(
        math.hypot((b[0] - a[0]) * math.cos(math.radians(a[1])), b[1] - a[1])
        for a, b in itertools.pairwise(line)
    )


@contextlib.contextmanager
def serving(answer):
    """Yields the address of a server that has `answer(request)` handle each GET."""

    class Handler(http.server.BaseHTTPRequestHandler):
        do_GET = answer

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
