"""What all commands do that Typer does not: they group their options, and refuse repeated ones."""

from collections import Counter
from typing import Any

from typer.core import TyperCommand

from routewright.errors import InputError

_GROUPS = {
    "The order": "order window",
    "The fleet": "vehicles capacity speed",
    "Depot and roads": "depot roads distances times traffic",
    "The goal": "objective target_routes earliest_finish backhauls duration_balance load_balance",
    "The search": "term time_limit work insertions seconds seed runs threads scheduler",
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
        """Typer would keep the last of an option's values, and drop the others in silence."""
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option, count in Counter(given).items():
            if count > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                raise InputError(f"{option.opts[0]} is given {count} times, but takes one value")
        return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Typer groups options only with Rich, which loads slowly."""
        left = {parameter.name: parameter for parameter in self.get_params(ctx)}
        arguments = [name for name, each in left.items() if each.param_type_name == "argument"]
        groups = {title: names.split() for title, names in _GROUPS.items()}
        groups["Waves"] += ["now"] * ("sent" in left)
        for title, names in {"Arguments": arguments, **groups, "Other": list(left)}.items():
            records = [left.pop(name).get_help_record(ctx) for name in names if name in left]
            if any(records):
                with formatter.section(title):
                    formatter.write_dl(list(filter(None, records)))
