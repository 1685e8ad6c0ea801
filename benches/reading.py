"""How long a table of orders takes to read, beside pandas, which only fills a DataFrame."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import routewright as rw
from benches.live import seconds


def orders(count: int) -> pd.DataFrame:
    """Makes a table of orders with names, ids, places, weights, windows, times and addresses."""
    rng = random.Random(count)

    def order(number: int) -> dict[str, object]:
        hour, minute = divmod(rng.randrange(480, 900, 15), 60)
        place = {"lat": round(52 + rng.random(), 5), "lon": round(5 + rng.random(), 5)}
        times = {"ready": f"{hour:02}:{minute:02}", "due": f"{hour + 2}:{minute:02}"}
        goods = {"weight (kg)": rng.randint(1, 900), "service": rng.randint(3, 20)}
        labels = {"name": f"Shop {number}", "order no": f"A{number}", "address": f"Way {number}"}
        return labels | place | times | goods

    return pd.DataFrame([{"name": "Depot", "lat": 52.5, "lon": 5.5}, *map(order, range(count))])


def tables() -> Iterator[str]:
    """Times `read` against pandas, by the least processor time of three runs."""
    with tempfile.TemporaryDirectory() as folder:
        for count in (100, 10_000, 50_000):
            (frame := orders(count)).to_csv(text := Path(folder, "day.csv"), index=False)
            frame.to_excel(book := Path(folder, "day.xlsx"), index=False)
            for path, peer in ((text, pd.read_csv), (book, pd.read_excel)):
                ours = min(seconds(rw.read, path, speed=30) for _ in range(3))
                theirs = min(seconds(peer, path) for _ in range(3))
                ratio = f"{ours / theirs:.1f} times pandas"
                yield f"{count:,} rows, {path.suffix}: {ours:.3f} s, {ratio}"


PARTS = {"tables": tables}
