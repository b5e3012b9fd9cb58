"""From DataFrames, other tables and Shapely geometries to a `Table`."""

import numbers
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ._errors import InputError, extra
from ._handover import Column, Table
from ._keywords import crs_text


def is_a(value: object, module: str, *classes: str) -> bool:
    """`isinstance`, with no import: if the module is not loaded, nothing is of its classes."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, own) for own in classes))


def _is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or value is np.ma.masked or (pandas and value is pandas.NA):
        return True
    return isinstance(value, float | np.floating) and value != value


def _text(value: object) -> str:
    if isinstance(value, bytes):
        is_binary_shape = value[:1] in (b"\0", b"\1")
        return value.hex() if is_binary_shape else value.decode(errors="replace")
    text = str(value)
    return text if text.isascii() else text.encode(errors="replace").decode()


def column(values: Any) -> Column:
    """Numbers where all are such, and else texts."""
    if is_a(values, "pandas", "Series", "Index"):
        is_plain = isinstance(values.dtype, np.dtype) and values.dtype.kind in "fiu"
        values = values.to_numpy() if is_plain else values.astype(object).where(values.notna())
    if np.ma.is_masked(values):
        values = np.ma.filled(values.astype(object), np.nan)
    array = np.asarray(values, dtype=None if hasattr(values, "dtype") else object)
    if array.ndim != 1:
        raise ValueError("it is not one value to a row")
    if array.dtype.kind == "f":
        return np.require(array, np.float64, ["C", "A"])
    if array.dtype.kind in "iu" and array.max(initial=0) <= np.iinfo(np.int64).max:
        return np.require(array, np.int64, ["C", "A"])
    cells = [None if type(own) is not str and _is_missing(own) else own for own in array]
    if all(own is None or _is_a_double(own) for own in cells):
        return np.array([np.nan if own is None else own for own in cells], np.float64)
    return ["" if own is None else _text(own) for own in cells]


def _is_a_double(value: Any) -> bool:
    """Whether it is a number, and if a whole one, such as an id, keeps its digits as a double."""
    if isinstance(value, numbers.Integral):
        return not isinstance(value, bool | np.timedelta64) and abs(int(value)) <= 2**53
    return isinstance(value, numbers.Number) and not isinstance(value, complex | np.complexfloating)


def of_columns(name: str, named: Any, rows: int | None = None) -> Table:
    """A table of pairs of a label and its values."""
    columns, index = [], None
    for label, values in named:
        if is_a(values, "pandas", "Series"):
            if index is not None and not index.equals(values.index):
                raise InputError(f"{name}: its Series differ in index; align them in a DataFrame")
            index = values.index
        try:
            columns.append((_text(label), column(values)))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"{name}: column `{label}` cannot be read: {error}") from None
    lengths = {len(values) for _, values in columns}
    if len(lengths) > 1:
        raise InputError(f"{name}: its columns differ in length; give each a value for every row")
    return Table(name, max(lengths, default=rows or 0), columns)


def with_shapes(table: Table, shapes: Any, crs: Any = None) -> Table:
    """Gives each row its Shapely geometry, or none."""
    shapely = extra("shapely", "Reading geometries")
    shapes = np.fromiter((None if _is_missing(own) else own for own in shapes), object, table.rows)
    if not shapely.is_valid_input(shapes).all():
        place = np.argmin(shapely.is_valid_input(shapes))
        raise InputError(f"{table.name}: at position {place}: it is no geometry; give all as such")
    table = replace(table, crs=None if crs is None else crs_text(crs))
    if ((shapely.get_type_id(shapes) == 0) & ~shapely.is_empty(shapes)).all():
        return replace(table, points=shapely.get_coordinates(shapes))
    return replace(table, shapes=list(shapely.to_wkb(shapes, output_dimension=2)))


def _of_frame(name: str, frame: Any) -> Table:
    geometric = [label for label, kind in frame.dtypes.items() if kind.name == "geometry"]
    active = getattr(frame, "active_geometry_name", None) if geometric else None
    active = active if active in geometric else next(iter(geometric), None)
    named = [(label, values) for label, values in frame.items() if label not in geometric]
    labels = {str(label).lower() for label, _ in named}
    # An index that has a name can be asked for by it, and one that is not the default gives ids.
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if label is not None and str(label).lower() not in labels:
            named.append((label, values))
            labels.add(str(label).lower())
    kind = frame.index.inferred_type
    is_counting = kind == "integer" and np.array_equal(frame.index, np.arange(len(frame)))
    if not labels & {"id", "name"} and kind in ("string", "integer") and not is_counting:
        named.append(("id", frame.index))
    table = of_columns(name, named, len(frame))
    if active is None:
        return table
    return with_shapes(table, np.asarray(frame[active].array), frame[active].array.crs)


def as_table(name: str, value: Any) -> Table | None:
    """A table, if the value has named columns or is made of geometries."""
    if is_a(value, "geopandas", "GeoSeries"):
        return _of_frame(name, value.to_frame("geometry"))
    if is_a(value, "pandas", "DataFrame"):
        # Columns that nobody named are read as an array's are.
        is_unnamed = value.shape[1] > 0 and list(value.columns) == list(range(value.shape[1]))
        return None if is_unnamed else _of_frame(name, value)
    if is_a(value, "shapely", "Geometry"):
        is_points = value.geom_type == "MultiPoint"
        value = list(value.geoms) if is_points else [value]
        return with_shapes(Table(name, len(value), []), value)
    if isinstance(value, Mapping):
        return of_columns(name, value.items())
    if isinstance(value, np.ndarray) and value.dtype.names:
        return of_columns(name, ((label, value[label]) for label in value.dtype.names))
    if labels := getattr(value, "column_names", None) or getattr(value, "columns", None):
        return of_columns(name, ((label, np.asarray(value[label])) for label in labels))
    is_flat = isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1
    if is_flat and len(value):
        first = next((own for own in value if not _is_missing(own)), None)
        if is_a(first, "shapely", "Geometry"):
            return with_shapes(Table(name, len(value), []), value, getattr(value, "crs", None))
        if hasattr(first, "_asdict") and all(hasattr(own, "_asdict") for own in value):
            return as_table(name, [own._asdict() for own in value])
        if isinstance(first, Mapping) and all(isinstance(own, Mapping) for own in value):
            keys = dict.fromkeys(key for row in value for key in row)
            return of_columns(name, ((key, [row.get(key) for row in value]) for key in keys))
    return None
