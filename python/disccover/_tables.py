"""The questions that are answered by a DataFrame or a GeoDataFrame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import RequestError, extra
from ._keywords import check_names
from ._labels import index_of, labels, own_rows, with_own_ids
from ._options import Length, Options
from ._results import frame
from ._scene import Answer, answer, scene

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame
    from typing_extensions import Unpack


def per_circle(
    circles: Any,
    region: Any = None,
    *,
    radius: Length | None = None,
    weights: Any = None,
    **options: Unpack[Options],
) -> DataFrame:
    """Each circle's `id`, its `area` in the region, and the area `lost_if_removed`, on your index.

    Weights add `weight` and `weight_lost_if_removed`. Rows that were skipped or filtered out are
    not there, and a multipoint has a row for each point. `attrs["unit"]` is the unit of the areas.
    The arguments are those of `area`.

    >>> per_circle([(0, 0, 2), (0, 0, 1)]).round(3)
      id    area  lost_if_removed
    0  1  12.566            9.425
    1  2   3.142            0.000
    """
    check_names(per_circle, options, Options)
    extra("pandas", "`per_circle`")
    keywords = {**options, "radius": radius}
    found = answer(scene(keywords, circles=circles, region=region, weights=weights).per_circle())
    table = frame(with_own_ids(found, circles).columns, index_of(circles))
    table.attrs["unit"] = found.figures["unit"]
    return table


def per_point(
    circles: Any,
    region: Any = None,
    *,
    weights: Any,
    radius: Length | None = None,
    **options: Unpack[Options],
) -> DataFrame:
    """The points of `weights`, each with `reached_by`, `nearest_circle` and the `distance` to it.

    `nearest_circle` is an id, and `nearest_row` that circle's label in your index. A region adds
    `in_region`. On the Earth the distance is in km. The arguments are those of `area`.

    >>> per_point([(0, 0, 2)], weights={"x": [1, 3], "y": [0, 4]})
       x  y  reached_by nearest_circle  nearest_row  distance
    0  1  0           1              1            0       1.0
    1  3  4           0              1            0       5.0
    """
    check_names(per_point, options, Options)
    extra("pandas", "`per_point`")
    keywords = {**options, "radius": radius}
    found = answer(scene(keywords, circles=circles, region=region, weights=weights).per_point())
    columns = with_own_ids(found, circles).columns
    table: DataFrame = own_rows(found, weights, columns["point_position"])
    nearest, none = columns["nearest"], [None] * len(table)
    added = {
        "reached_by": columns["reached_by"],
        "nearest_circle": [columns["id"][own] for own in nearest] or none,
        "nearest_row": labels(index_of(circles), columns["position"][nearest]).tolist() or none,
        "distance": columns["distance"],
    }
    added |= {} if region is None else {"in_region": columns["in_region"].astype(bool)}
    table = table.rename(columns={name: f"given_{name}" for name in added}).assign(**added)
    table.attrs["unit"] = found.figures["length_unit"]
    return table


def covered(
    circles: Any,
    region: Any = None,
    *,
    radius: Length | None = None,
    weights: Any = None,
    tolerance: Length | None = None,
    **options: Unpack[Options],
) -> GeoDataFrame:
    """The covered ground: a row for each part, with its `"area"` and any `weight`.

    Arcs are flattened to within `tolerance`, by default 1e-4 of the median radius. On the Earth the
    shapes are in EPSG:4326, and the areas are their polygons'. In the plane they are in the inputs'
    system, and the areas are exact. The other arguments are those of `area`.

    >>> covered([(0, 0, 1), (5, 0, 2)])["area"].round(3).tolist()
    [12.566, 3.142]
    """
    check_names(covered, options, Options)
    extra("geopandas", "`covered`")
    keywords = {**options, "radius": radius, "tolerance": tolerance}
    own = scene(keywords, circles=circles, region=region, weights=weights)
    return _shapes(answer(own.shapes(False)))


def gaps(
    circles: Any,
    region: Any,
    *,
    radius: Length | None = None,
    weights: Any = None,
    tolerance: Length | None = None,
    **options: Unpack[Options],
) -> GeoDataFrame:
    """The parts of the region that no circle covers, as `covered` gives the rest.

    The largest comes first, or with weights the one that holds most.

    >>> import shapely
    >>> len(gaps([(0, 0, 1.1)], shapely.box(-1, -1, 1, 1)))
    4
    """
    check_names(gaps, options, Options)
    extra("geopandas", "`gaps`")
    if region is None:
        raise RequestError("gaps need `region=`")
    keywords = {**options, "radius": radius, "tolerance": tolerance}
    own = scene(keywords, circles=circles, region=region, weights=weights)
    return _shapes(answer(own.shapes(True)))


def system(figures: dict[str, Any]) -> str | None:
    """The coordinate system of an answer's places."""
    return "EPSG:4326" if figures["length_unit"] else figures["crs"]


def _shapes(found: Answer) -> GeoDataFrame:
    import geopandas
    import shapely

    columns = found.columns
    counts = [columns.pop(key) for key in ("rings", "polygons", "shapes")]
    offsets = [np.concatenate([[0], np.cumsum(own)]) for own in counts]
    corners = columns.pop("corners").reshape(-1, 2)
    shapes = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, corners, offsets)
    # Arcs that touch, or lie nearer than the tolerance, may cross once they are flattened.
    crossed = ~shapely.is_valid(shapes)
    shapes[crossed] = shapely.make_valid(shapes[crossed], method="structure", keep_collapsed=False)
    single = (shapely.get_num_geometries(shapes) == 1) & (shapely.get_type_id(shapes) == 6)
    shapes[single] = shapely.get_geometry(shapes[single], 0)
    table = geopandas.GeoDataFrame(columns, geometry=shapes, crs=system(found.figures))
    table.attrs.update(unit=found.figures["unit"], tolerance=found.figures["tolerance"])
    return table
