"""The public interface as plain data. `python tests/surface.py` prints it, to pin a release."""

import dataclasses
import inspect
import json
import re

import typer

import routewright as rw
from routewright.cli import app
from routewright.terms import OPERATORS


def parameters(function):
    """For each: its position if it has one, whether it has a name, and its default."""

    def described(index, parameter):
        is_required = parameter.default is parameter.empty and "VAR" not in parameter.kind.name
        return {
            "position": index if "POSITIONAL" in parameter.kind.name else None,
            "keyword": "KEYWORD" in parameter.kind.name,
            "default": "required" if is_required else repr(parameter.default),
        }

    listed = inspect.signature(function).parameters.values()
    return {parameter.name: described(index, parameter) for index, parameter in enumerate(listed)}


def members(name, kind):
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    inherited = {*dir(tuple), *dir(ValueError)} - {*vars(kind)}
    for member in sorted({*dir(kind), *fields} - inherited):
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            yield f"{name}.{member}", parameters(value) if callable(value) else {}


def python_names():
    for name in rw.__all__:
        value = getattr(rw, name)
        has_signature = callable(value) and value not in (rw.InputError, rw.Domain)
        yield name, parameters(value) if has_signature else {}
        if inspect.isclass(value):
            yield from members(name, value)


def choices(usage):
    """Those that --help lists, as in `--objective <distance|fleet>`."""
    return sorted(re.findall(r"[\w.,]+(?=\|)|(?<=\|)[\w.,]+", usage))


def commands():
    def flags(command):
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        for parameter in command.params:
            for flag in parameter.opts:
                yield (
                    flag,
                    {
                        "position": arguments.index(parameter) if parameter in arguments else None,
                        "default": "required" if parameter.required else str(parameter.default),
                        "repeats": parameter.multiple or parameter.nargs == -1,
                        "choices": choices(parameter.get_help_record(typer.Context(command))[0]),
                    },
                )

    group = typer.main.get_command(app)
    yield "routewright", dict(flags(group))
    for name, command in group.commands.items():
        yield f"routewright {name}", dict(flags(command))


def operators():
    for row in OPERATORS.values():
        numbers = {
            number.name: {"position": index, "default": "required", "legal": list(number.legal)}
            for index, number in enumerate(row.numbers)
        }
        yield f"{row.name}({','.join(row.children)}): {row.sort}", numbers


def surface():
    return dict([*python_names(), *commands(), *operators()])


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(parts)}" for name, parts in surface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
