"""From what users have to what the engine takes."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from ._errors import InputError
from ._frames import as_table, is_a, of_columns
from ._handover import Cells, Floats, Table, Text
from ._keywords import as_json, crs_text
from ._rasters import as_raster

Given: TypeAlias = str | Floats | Table | Cells | Text

# With any of these an array is read as a table, by the slower rules for files.
_FOR_TABLES = {"xy", "lon_lat", "radius_column", "id_column", "sheet", "crs", "circles_by"}
_FOR_TABLES |= {"circles_where", "skip_invalid"}


def _listed(value: Any) -> Any:
    """An iterator's items, which are looked at more than once."""
    return list(value) if hasattr(value, "__next__") and not hasattr(value, "crs") else value


def _named(name: str, value: Any) -> Given | None:
    """The forms that say what they hold: all but arrays and lists of numbers."""
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Table | Cells | Text):
        return value
    if isinstance(value, list | tuple) and any(hasattr(own, "crs") for own in value):
        raise InputError(f"{name}: give one GeoDataFrame; join several in one system with concat")
    if hasattr(value, "__dask_graph__"):
        raise InputError(f"{name}: it is lazy; compute it, or give circles to disccover.dask.area")
    is_geojson = isinstance(value, Mapping) and isinstance(value.get("type"), str)
    if not is_geojson and (table := as_table(name, value)) is not None:
        return table
    is_listed = isinstance(value, list | tuple) and len(value) > 0
    try:
        if is_listed and all(hasattr(own, "__geo_interface__") for own in value):
            return Text(name, "\n".join(as_json(own.__geo_interface__) for own in value))
        if is_geojson or hasattr(value, "__geo_interface__"):
            shape = dict(getattr(value, "__geo_interface__", value))
            if crs := getattr(value, "crs", None):
                shape["crs"] = {"type": "name", "properties": {"name": crs_text(crs)}}
            return Text(name, as_json(shape))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: it is not valid GeoJSON: {error}") from None
    return None


def _numbers(name: str, value: Any, widths: Sequence[int], wanted: str) -> Floats:
    """Rows of numbers, as the engine takes them. What is missing is NaN."""
    try:
        if is_a(value, "pandas", "DataFrame"):
            value = value.to_numpy(na_value=np.nan)
        array = np.asanyarray(value)
        if array.dtype.kind not in "fiuO" and array.size:
            raise TypeError(f"its values are of the type {array.dtype}")
        if np.ma.isMaskedArray(array):
            array = np.ma.filled(array.astype(np.float64), np.nan)
        rows = np.require(array, np.float64, ["C", "A", "E"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: it is not rows of numbers ({error}); give {wanted}") from None
    rows = rows.reshape(0, widths[-1]) if rows.shape == (0,) else rows
    if rows.ndim != 2 or rows.shape[1] not in widths:
        raise InputError(f"{name}: its shape is {np.shape(array)}; give {wanted}")
    return rows


def _tabled(name: str, rows: Floats, labels: Sequence[str]) -> Table:
    return of_columns(name, zip(labels, rows.T, strict=False))


def circles(name: str, value: Any, keywords: Mapping[str, Any], ground: Given | None) -> Given:
    """Circles beside a region, which is the `ground`. An array's radii say which space it is in."""
    value = _listed(value)
    if (given := _named(name, value)) is not None:
        return given
    rows = _numbers(name, value, (2, 3), "rows of x, y and a radius, a table or a path")
    is_plan = name != "circles"
    if "radius" in keywords and not is_plan:
        rows = np.ascontiguousarray(rows[:, :2])
    lengths = [
        keywords.get("radius", "0"),
        *keywords.get("radius_steps", keywords.get("radii", [])),
    ]
    has_unit = "radius_unit" in keywords or not all(map(_is_bare, lengths))
    if has_unit and rows.shape[1] == 3 and "radius_unit" not in keywords:
        raise InputError(f"{name}: its radii have no unit, and others do; give `radius_unit=`")
    # The rules for tables notice x and y that lie beside a region in degrees, or in another unit.
    is_mapped = isinstance(ground, str | Text) or (isinstance(ground, Table) and bool(ground.crs))
    is_plain = not is_plan and not any(map(keywords.get, _FOR_TABLES))
    if is_plain and (has_unit or not is_mapped):
        return rows
    is_degrees = has_unit and not {"xy", "lon_lat", "crs", f"{name}_crs"} & set(keywords)
    return _tabled(name, rows, ("lon", "lat", "r") if is_degrees else ("x", "y", "r"))


def _is_bare(length: str) -> bool:
    try:
        float(length)
    except ValueError:
        return False
    return True


def region(value: Any) -> Given:
    """Polygons, or the corners of one."""
    value = _listed(value)
    if (given := _named("region", value)) is not None:
        return given
    corners = _numbers("region", value, (2,), "a geometry, a GeoDataFrame, a path or corners")
    ring = ", ".join(f"{x!r} {y!r}" for x, y in [*corners.tolist(), *corners[:1].tolist()])
    return Text("region", f"POLYGON (({ring}))")


def weights(value: Any, keywords: dict[str, Any]) -> Given:
    """A raster, polygons or points."""
    if is_a(value, "pandas", "DataFrame") and not len(value):
        raise InputError("weights: it has no rows; check any filter that was applied to it")
    given = as_raster(value, keywords) or _named("weights", value)
    if given is None:
        advice = "for a raster give (array, transform, crs), and for points a table with names"
        raise InputError(f"weights: it does not say where its values lie; {advice}")
    return given


def balls(value: Any) -> Given:
    """Balls, with their radii or without."""
    value = _listed(value)
    if (given := _named("balls", value)) is not None:
        return given
    rows = _numbers("balls", value, (3, 4), "rows of x, y, z and a radius, a table or a path")
    return _tabled("balls", rows, "xyzr")
