"""What all commands do that Typer does not: they group their options, and refuse repeated ones."""

import functools
import inspect
from collections import Counter
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any

from typer.core import TyperCommand

from routewright.errors import InputError

_GROUPS = {
    "The order": "order window",
    "The fleet": "vehicles capacity speed",
    "Depot and roads": "depot roads distances times traffic",
    "The goal": "objective target_routes earliest_finish backhauls duration_balance load_balance",
    "The search": "term time_limit work insertions seconds seed runs threads client",
    "Learning": "shortest grammar iterations settings changes start checkpoint",
    "Tuning": "trials repeats learner_seconds space storage study",
    "Waves": "waves history sent",
    "Planning again": "initial now late_cost change_cost afresh",
    "The news": "progress broken on_board at_depot",
    "Usual drivers": "usual preference_cost",
    "Output": "out report tiles overwrite as_json",
    "Reading tables": "schema columns sheet vehicles_sheet date hidden_rows",
    "Spellings": "decimal date_order encoding matrix_units",
    "Benchmark files": "rounding first",
}


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuses a repeated option, of which Typer would keep only the last value in silence."""
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option, count in Counter(given).items():
            if count > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                raise InputError(f"{option.opts[0]} is given {count} times, but takes one value")
        return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Lists the options in groups, which Typer does only with Rich, a slow import."""
        left = {parameter.name: parameter for parameter in self.get_params(ctx)}
        arguments = [name for name, each in left.items() if each.param_type_name == "argument"]
        groups = {title: names.split() for title, names in _GROUPS.items()}
        groups["Waves"] += ["now"] * ("sent" in left)
        for title, names in {"Arguments": arguments, **groups, "Other": list(left)}.items():
            records = [left.pop(name).get_help_record(ctx) for name in names if name in left]
            if any(records):
                with formatter.section(title):
                    formatter.write_dl(list(filter(None, records)))


def with_groups_spread(command: Callable[..., None]) -> Callable[..., None]:
    """Turns each parameter whose type is a dataclass into one option for each of its fields."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {n: p.annotation for n, p in own.items() if is_dataclass(p.annotation)}
    fields = {name: inspect.signature(group).parameters for name, group in groups.items()}

    @functools.wraps(command)
    def spread(**given: Any) -> None:
        made = {n: group(*map(given.pop, fields[n])) for n, group in groups.items()}
        command(**given, **made)

    shown = [p for name, p in own.items() if name not in groups]
    shown += [p.replace(kind=p.KEYWORD_ONLY) for each in fields.values() for p in each.values()]
    vars(spread)["__signature__"] = inspect.Signature(shown)
    spread.__annotations__ = {p.name: p.annotation for p in shown}
    return spread
