"""Help pages with their options in groups. Typer groups them only with Rich, which loads slowly."""

from typing import Any

from typer.core import TyperCommand

_GROUPS = {
    "The order": "order window",
    "The fleet": "vehicles capacity speed",
    "Depot and roads": "depot roads distances times traffic",
    "The goal": "objective target_routes earliest_finish backhauls duration_balance load_balance",
    "The search": "term time_limit work insertions seconds seed runs threads scheduler",
    "Learning": "shortest grammar iterations settings changes start checkpoint",
    "Tuning": "trials repeats learner_seconds space storage study",
    "Waves": "waves history sent",
    "Planning again": "initial now progress at_depot broken change_cost",
    "Usual drivers": "usual preference_cost",
    "Output": "out report tiles as_json",
    "Reading files": "columns sheet date decimal encoding rounding first",
}


class Grouped(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        left = {parameter.name: parameter for parameter in self.get_params(ctx)}
        arguments = [name for name, each in left.items() if each.param_type_name == "argument"]
        groups = {title: names.split() for title, names in _GROUPS.items()}
        groups["Waves"] += ["now"] * ("sent" in left)
        for title, names in {"Arguments": arguments, **groups, "Other": list(left)}.items():
            records = [left.pop(name).get_help_record(ctx) for name in names if name in left]
            if any(records):
                with formatter.section(title):
                    formatter.write_dl(list(filter(None, records)))
