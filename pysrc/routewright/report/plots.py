"""The report's pictures in Matplotlib, for notebooks."""

import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from routewright.errors import InputError
from routewright.model.plan import Plan
from routewright.model.schedule import path_of
from routewright.phrases import counted, with_unit
from routewright.report.axes import COLOURS, stretch
from routewright.report.curves import curves_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _canvas(axes: "Axes | None") -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError:
        raise InputError(
            "plots need Matplotlib; install routewright with the extra 'plot'"
        ) from None
    return axes or pyplot.subplots(figsize=(8, 6), layout="constrained")[1]


def plot_routes(plan: Plan, axes: "Axes | None") -> "Axes":
    instance = plan.instance
    if any(place.x is None for place in instance.places):
        raise InputError("the instance has no coordinates to draw; plot_timeline() needs none")

    def xy(rows: Any) -> Any:
        places = [instance.places[row] for row in rows if row is not None]
        return [place.x for place in places], [place.y for place in places]

    axes = _canvas(axes)
    for route, colour in zip(plan.schedules, itertools.cycle(COLOURS)):
        axes.plot(*xy(path_of(route)), "o-", color=colour, markersize=3, linewidth=1.2)
    axes.plot(*xy(instance.depots), "ks", markersize=8)
    axes.plot(*xy(plan.unserved), "rx")
    axes.set_aspect(1 / stretch(xy(range(len(instance.places)))[1], instance.geographic))
    title = f"{instance.name}: {counted(len(plan.routes), 'route')}, distance {plan.distance:,.1f}"
    title = with_unit(title, instance.units.distance)
    axes.set_title(title.removeprefix(": "), parse_math=False)
    return axes


def plot_timeline(plan: Plan, axes: "Axes | None") -> "Axes":
    axes = _canvas(axes)
    for line, (route, colour) in enumerate(zip(plan.schedules, itertools.cycle(COLOURS)), 1):
        axes.plot([route.departure, route.end], [line, line], color=colour, linewidth=1, zorder=0)
        band = (line - 0.3, 0.6)
        axes.broken_barh([(s.arrival, s.wait) for s in route.stops], band, color="lightgrey")
        stays = [(stop.start, stop.departure - stop.start) for stop in route.stops]
        axes.broken_barh(stays, band, color=colour)
        axes.broken_barh([(start, end - start) for start, end in route.breaks], band, color="black")
    axes.set(xlabel="time", ylabel="route", ylim=(len(plan.schedules) + 1, 0))
    return axes


def plot_trace(plan: Plan, axes: "Axes | None") -> "Axes":
    """Draws the cost over time, from when the plan serves as many as in the end."""
    if not plan.trace:
        raise InputError("only a plan that was just solved has a trace")
    points = [(it.seconds, it.cost) for it in plan.trace if it.unserved == plan.trace[-1].unserved]
    axes = _canvas(axes)
    axes.step(*zip(*points, strict=True), where="post", marker=".")
    axes.set(xlabel="seconds", ylabel="cost", xscale="log")
    return axes


def plot_bench(document: dict[str, Any], axes: "Axes | None") -> "Axes":
    axes = _canvas(axes)
    curves = curves_of(document)
    lines = [axes.plot(*zip(*curve, strict=True))[0] for curve in curves.values()]
    axes.set(xlabel="seconds", ylabel="mean gap, %", xscale="log")
    if any(curves):
        for text in axes.legend(lines, curves).get_texts():
            text.set_parse_math(False)
    return axes


def plot_learning(history: Iterable[Any], axes: "Axes | None") -> "Axes":
    axes = _canvas(axes)
    for _, entries in itertools.groupby(history, lambda entry: entry.round):
        axes.plot(*zip(*((entry.number, entry.value) for entry in entries), strict=True), "o-")
    axes.set(xlabel="iteration", ylabel="value of the best term")
    return axes


def plot_tuning(all_trials: Iterable[Any], axes: "Axes | None") -> "Axes":
    axes = _canvas(axes)
    for pruned, style, label in ((False, "o", "complete"), (True, "x", "pruned")):
        trials = [trial for trial in all_trials if trial.pruned == pruned]
        axes.plot([t.number for t in trials], [t.value for t in trials], style, label=label)
    axes.set(xlabel="trial", ylabel="value on held-out instances")
    axes.legend()
    return axes
