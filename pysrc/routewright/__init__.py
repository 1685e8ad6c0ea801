"""Learns vehicle routing algorithms, and solves with them.

The names in `__init__.pyi` are the public interface, and each is loaded on its first use. Every
submodule is private.
"""

import lazy_loader

from routewright import hooks
from routewright._native import VERSION

hooks.register(
    instances="routewright.formats.instances",
    documents="routewright.report.documents",
    writing="routewright.report.writing",
    frames="routewright.report.frames",
    plots="routewright.report.plots",
    quoting="routewright.solving.quoting",
)
__version__ = VERSION
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
del lazy_loader, VERSION
