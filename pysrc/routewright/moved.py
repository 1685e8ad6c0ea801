"""A pickle names each class by its module, so a module that a release had stays importable."""

import importlib
import sys
from types import ModuleType

# For each former module, its classes and where they are now.
_MOVED: dict[str, dict[str, str]] = {
    "benchmark.comparing": {"Row": "benchmark.runs", "Summary": "benchmark.summaries"},
    "domains": {},
    "domains.assignment": {"Assignment": "model.assignment"},
    "domains.custom": {"Domain": "model.custom"},
    "domains.packing": {"BinPacking": "model.packing"},
    "goal": {"Budget": "solving.budget"},
    "plan": {"Plan": "model.plan", "StepRecord": "model.plan"},
}


class _Former(ModuleType):
    def __getattr__(self, name: str) -> object:
        home = _MOVED[self.__name__.removeprefix("routewright.")].get(name)
        if home is None:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"routewright.{home}"), name)


def leave_forwarding_addresses() -> None:
    for name in _MOVED:
        sys.modules[f"routewright.{name}"] = _Former(f"routewright.{name}")
