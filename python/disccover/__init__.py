"""Exact coverage by circles: how much is covered, how often, by which circles, where the gaps are,
and where more should go.

>>> import disccover, shapely
>>> answer = disccover.area([(0, 0, 1), (2, 2, 1)], region=shapely.box(0, 0, 2, 2))
>>> round(answer.coverage, 6)
0.392699

Keywords are the command's flags with underscores, and attributes are its JSON keys.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from ._coverage import area, boolean, overlaps, surface
from ._engine import VERSION as __version__
from ._errors import Error, InputError, InputWarning, MethodError, RequestError
from ._experiments import Run, copy_experiment, experiments, methods, report, run
from ._plans import Layout, SitePlan, place, site
from ._results import Area, Boolean, Overlaps, Surface
from ._tables import covered, gaps, per_circle, per_point

__all__ = [
    "Area",
    "Boolean",
    "Error",
    "InputError",
    "InputWarning",
    "Layout",
    "MethodError",
    "Overlaps",
    "RequestError",
    "Run",
    "SitePlan",
    "Surface",
    "__version__",
    "area",
    "boolean",
    "copy_experiment",
    "covered",
    "experiments",
    "gaps",
    "methods",
    "overlaps",
    "per_circle",
    "per_point",
    "place",
    "report",
    "run",
    "site",
    "surface",
]

if TYPE_CHECKING:
    from . import dask as dask
else:

    def __getattr__(name: str) -> ModuleType:
        if name == "dask":
            return import_module(".dask", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
