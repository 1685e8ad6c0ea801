"""Lets instances, plans and answers call the modules that stand above them.

`plan.write` needs the writers, and the writers need `Plan`. So the top of the package registers
those modules here, and a method asks for one when it is called.
"""

import importlib
from types import ModuleType

_MODULES: dict[str, str] = {}


def register(**modules: str) -> None:
    """Records the full name of the module that does each job."""
    _MODULES.update(modules)


def module_for(job: str) -> ModuleType:
    """Returns the module that does a job, and loads it on first use."""
    return importlib.import_module(_MODULES[job])
