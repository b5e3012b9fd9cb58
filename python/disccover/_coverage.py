"""The questions that are answered by figures."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _engine, _inputs
from ._display import check_picture, plotted
from ._errors import Error
from ._keywords import check_names, checked
from ._labels import column_of, index_of, with_own_ids, with_own_names
from ._options import FilePath, Length, Options, SceneOptions, TableOptions
from ._results import Area, Boolean, Overlaps, Surface
from ._scene import answer, scene

if TYPE_CHECKING:
    from typing_extensions import Unpack


def area(
    circles: Any,
    region: Any = None,
    *,
    radius: Length | None = None,
    weights: Any = None,
    depth: int | None = None,
    by: str | None = None,
    circles_by: str | None = None,
    radius_steps: Iterable[Length] | None = None,
    plot: FilePath | None = None,
    **options: Unpack[Options],
) -> Area:
    """How much ground, and how many people, the circles cover.

    Args:
        circles: Rows of x, y and a radius, a DataFrame, a GeoDataFrame, Shapely points or a path.
            A radius with a unit puts them on the Earth, and an array then has lon and lat.
        region: Count only what lies in this: a Shapely geometry, a GeoDataFrame, anything with
            `__geo_interface__`, or a path.
        radius: One radius for all, such as `2.5` or `"5km"`, in place of a column.
        weights: Count these too: points or polygons with `weight_field=`, a path, an open rasterio
            dataset, or `(array, transform, crs)`.
        depth: Also give what is covered at least 1, 2, … so many times.
        by: Also give `groups`, for each value of this field of the region.
        circles_by: Also give `circle_groups`, for each value of this column of the circles.
        radius_steps: Also give the coverage if all circles had each of these radii.
        plot: Write the map to this `.svg` or `.png` file.
        options: The command's other flags, with underscores, such as `skip_invalid=True`,
            `lon_lat=("E", "N")`, `where={"state": "Utah"}`, `method=`, `set=` and `threads=`.

    Raises:
        InputError: An input is at fault.
        RequestError: A keyword is.

    >>> area([(0, 0, 1), (1, 0, 1)], depth=2).at_least
    [5.0548156085..., 1.2283696986...]
    >>> round(area([(2.35, 48.86)], radius="10km").covered_area, 2)  # km²
    314.16
    """
    check_names(area, options, Options)
    check_picture(plot)
    own = {"depth": depth, "by": by, "circles_by": circles_by, "radius_steps": radius_steps}
    keywords = {**options, **own, "radius": radius}
    try:
        raw = scene(keywords, circles=circles, region=region, weights=weights).area()
    except Error as error:
        if f"no field `{by}`" not in str(error) or column_of(circles, by) is None:
            raise
        raise type(error)(f"{error}; for the circles' column, give `circles_by=`") from None
    found = with_own_names(answer(raw), "groups", region, by)
    return plotted(Area(with_own_names(found, "circle_groups", circles, circles_by)), plot)


def overlaps(
    circles: Any,
    region: Any = None,
    *,
    radius: Length | None = None,
    weights: Any = None,
    inclusive: bool = False,
    plot: FilePath | None = None,
    **options: Unpack[Options],
) -> Overlaps:
    """What lies in exactly each set of circles, and with `inclusive` in at least each set.

    The other arguments are those of `area`.

    >>> overlaps([(0, 0, 2), (0, 0, 1)]).exclusive.round(3)
      circles   area    rows
    0    (1,)  9.425    (0,)
    1  (1, 2)  3.142  (0, 1)
    """
    check_names(overlaps, options, Options)
    check_picture(plot)
    keywords = {**options, "radius": radius, "inclusive": inclusive}
    raw = scene(keywords, circles=circles, region=region, weights=weights).overlaps()
    return plotted(Overlaps(with_own_ids(answer(raw), circles), index_of(circles)), plot)


def boolean(
    circles: Any,
    expr: str,
    *,
    region: Any = None,
    radius: Length | None = None,
    plot: FilePath | None = None,
    **options: Unpack[SceneOptions],
) -> Boolean:
    """The area of an expression in the circles' ids.

    `!` binds tightest, then `&` and `-`, then `^`, then `|`. The ids are a column `id` or `name`,
    or an index of your own, or else the rows' numbers from 1. Other arguments are those of `area`.

    >>> round(boolean([(0, 0, 2), (0, 0, 1)], "1 - 2").area, 6)  # 3π
    9.424778
    """
    check_names(boolean, options, SceneOptions)
    check_picture(plot)
    keywords = {**options, "radius": radius, "expr": expr}
    return plotted(Boolean(answer(scene(keywords, circles=circles, region=region).boolean())), plot)


def surface(balls: Any, *, radius: float | None = None, **options: Unpack[TableOptions]) -> Surface:
    """The surface of a union of balls, which are rows of x, y, z and a radius, a table or a path.

    >>> round(surface([(0, 0, 0, 1), (1, 0, 0, 1)]).area, 6)  # 6π
    18.849556
    """
    check_names(surface, options, TableOptions)
    keywords = json.dumps(checked({**options, "radius": radius}))
    raw = _engine.surface(_inputs.balls(balls), keywords)
    return Surface(with_own_ids(answer(raw), balls, "balls"), index_of(balls))
