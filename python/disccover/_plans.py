"""Where more circles should go."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ._display import check_picture, plotted
from ._errors import RequestError, extra
from ._frames import is_a
from ._keywords import check_names
from ._labels import own_rows, with_own_ids, with_own_names
from ._options import FilePath, Length, Options, PlaceOptions
from ._results import Grouped, frame
from ._scene import Answer, answer, scene
from ._tables import system

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame
    from typing_extensions import Unpack

_FIGURES = "lost_if_removed", "weight_lost_if_removed", "gain", "upper_bound"


class Plan(Grouped):
    """New circles. The coverage is theirs together with the existing ones'."""

    gain: float
    """The weight, or with no weights the area, that the new circles add together."""
    count: int
    radius: float
    """On the Earth, it is in km."""
    interrupted: bool

    def _title(self) -> str:
        return f"With {self.count} new circle{'s' * (self.count != 1)}, {super()._title()}"

    def _new(self) -> DataFrame:
        """The circles, with such columns that `area` reads them back. `label` is the map's."""
        columns, unit = self._columns, self._figures["length_unit"]
        x, y = ("lon", "lat") if unit else ("x", "y")
        place = {x: columns["x"], y: columns["y"], "r": columns["r"]}
        figures = {key: columns[key] for key in _FIGURES if key in columns}
        label = {} if "chosen" in columns else {"label": np.arange(1, self.count + 1)}
        return frame(place | ({"unit": [unit] * self.count} if unit else {}) | figures | label)

    @cached_property
    def points(self) -> GeoDataFrame:
        """The table of new circles, with their centres as its geometry."""
        geopandas = extra("geopandas", "`points`")
        centres = geopandas.points_from_xy(self._columns["x"], self._columns["y"])
        return geopandas.GeoDataFrame(self._new(), geometry=centres, crs=system(self._figures))


class SitePlan(Plan):
    """The answer of `site`."""

    def _tables(self) -> list[str]:
        return ["sites", "points", *super()._tables()]

    @cached_property
    def sites(self) -> DataFrame:
        """Each site's place, `r`, `gain`, losses if removed, and any proven `upper_bound`."""
        return self._new()


class Layout(Plan):
    """The answer of `place`."""

    upper_bound: float | None
    """With `count`: no choice covers more weight, or with no weights more area."""
    lower_bound: int | None
    """With `target`: no choice of fewer sites reaches it."""
    optimal: bool | None
    """Whether the bound proves the answer the best."""

    def _tables(self) -> list[str]:
        return ["circles", "points", *super()._tables()]

    def _new(self) -> DataFrame:
        table = super()._new()
        if "chosen" not in self._columns:
            return table
        chosen, rows = self._columns["chosen"], self._columns.get("rows")
        if rows is None:
            rows = own_rows(Answer(self._figures, {}), None, self._columns["position"][chosen])
        table.index = rows.index
        table.insert(0, "id", [self._columns["id"][own] for own in chosen])
        read = [own["columns"] for own in self.inputs if own["role"] == "candidates"]
        # A column that may give the place or the radius must not be read in the stead of ours.
        taken = {*table, *self._figures["rivals"]}
        for name, values in rows.items():
            own = values.to_numpy()
            if values.dtype.name == "geometry" or (name == "id" and read[0].get("id") == "id"):
                continue
            if name not in taken:
                table[name] = values.array
            elif not any(np.array_equal(own, table[ours]) for ours in table.columns[1:5]):
                table[f"given_{name}"] = values.array
        return table

    @cached_property
    def circles(self) -> DataFrame:
        """Each new circle's place, `r` and losses if removed, the most missed first.

        A candidate has its `id` and own columns too, and its label in your index.
        """
        return self._new()

    @cached_property
    def not_chosen(self) -> list[Any] | None:
        """The ids of the other candidates. For their rows, drop `circles.index` from yours."""
        if "chosen" not in self._columns:
            return None
        chosen = set(self._columns["chosen"].tolist())
        return [own for index, own in enumerate(self._columns["id"]) if index not in chosen]


Kind = TypeVar("Kind", bound=Plan)


def _finished(plan: Kind, plot: FilePath | None) -> Kind:
    if plan.interrupted:
        stop = KeyboardInterrupt("the best plan so far is this exception's `plan`")
        vars(stop)["plan"] = plan
        raise stop
    return plotted(plan, plot)


def site(
    existing: Any = None,
    region: Any = None,
    *,
    radius: Length,
    weights: Any = None,
    count: int = 1,
    epsilon: float | None = None,
    by: str | None = None,
    plot: FilePath | None = None,
    **options: Unpack[Options],
) -> SitePlan:
    """Where one more circle covers the most new ground, or with `weights` people.

    Args:
        existing: Circles that are there already; without radii, they get `radius`.
        count: Place so many, one after another. It stops early when all is covered.
        epsilon: The most by which a gain may fall short of the best.

    The other arguments are those of `area`. Ctrl-C raises `KeyboardInterrupt`, whose `plan` has the
    sites so far.

    >>> import shapely
    >>> site(region=shapely.box(0, 0, 2, 2), radius=1).sites[["x", "y", "gain"]].round(2)
         x    y  gain
    0  1.0  1.0  3.14
    """
    check_names(site, options, Options)
    check_picture(plot)
    if region is None and weights is None:
        raise RequestError("give what is to be covered: `region=` or `weights=`")
    keywords = {**options, "radius": radius, "count": count, "epsilon": epsilon, "by": by}
    raw = scene(keywords, existing=existing, region=region, weights=weights).site()
    return _finished(SitePlan(with_own_names(answer(raw), "groups", region, by)), plot)


def place(
    existing: Any = None,
    region: Any = None,
    *,
    radius: Length | None = None,
    count: int | None = None,
    target: float | str | None = None,
    radii: Iterable[Length] | None = None,
    weights: Any = None,
    candidates: Any = None,
    free_centres: bool = False,
    max_evaluations: int | None = None,
    max_seconds: float | None = None,
    by: str | None = None,
    plot: FilePath | None = None,
    **options: Unpack[PlaceOptions],
) -> Layout:
    """Lays out several circles at once, or chooses among given sites.

    Args:
        existing: Circles that are there already; without radii, they get `radius`.
        count: Find the most coverage by so many; with no `radius`, the smallest that covers all.
        target: Find as few as cover this share: `0.9`, `"90%"`, or `"max"` for all within reach.
        radii: Find the most coverage by one circle of each of these.
        candidates: Choose among these sites, which are given as circles are.
        free_centres: Let centres lie outside the region.
        max_evaluations: Stop after so many evaluations of the coverage.
        max_seconds: Search for so long; the result then varies from run to run.

    The other arguments are those of `area`. Ctrl-C raises `KeyboardInterrupt`, whose `plan` is the
    best so far.

    >>> sites = {"id": ["a", "b", "c"], "x": [0, 2, 4], "y": [0, 0, 0]}
    >>> plan = place(candidates=sites, radius=2.5, weights=sites, target="max")
    >>> plan.circles["id"].tolist(), plan.optimal
    (['b'], True)
    """
    check_names(place, options, PlaceOptions)
    check_picture(plot)
    if region is None and weights is None and candidates is None:
        raise RequestError("give what is to be covered: `region=`, `weights=` or `candidates=`")
    if count is None and target is None and radii is None:
        raise RequestError("give a goal: `count=`, `target=` or `radii=`")
    if target is not None and radius is None and candidates is None:
        raise RequestError("`target=` needs `radius=` or `candidates=`")
    goal = {"radius": radius, "count": count, "target": target, "radii": radii}
    budget = {"max_evaluations": max_evaluations, "max_seconds": max_seconds}
    keywords = {**options, **goal, **budget, "free_centres": free_centres, "by": by}
    own = scene(keywords, existing=existing, region=region, weights=weights, candidates=candidates)
    found = with_own_names(answer(own.place()), "groups", region, by)
    if is_a(candidates, "pandas", "DataFrame", "Series") and "chosen" in found.columns:
        position = found.columns["position"][found.columns["chosen"]]
        with_own_ids(found, candidates, "candidates")
        found.columns["rows"] = own_rows(found, candidates, position)
    return _finished(Layout(found), plot)
