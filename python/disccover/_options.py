"""The keywords that functions share, with their types. Each is the flag of the same name."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

FilePath: TypeAlias = str | PathLike[str]
Length: TypeAlias = float | str
"""A bare number in the coordinates' unit, or a text with a unit, such as `"5km"`."""
Filters: TypeAlias = Mapping[str, object] | str | Sequence[str]
"""`{"FIELD": value}`, where the value may be a list of those to keep, or `"FIELD=VALUE"`."""
TwoColumns: TypeAlias = Sequence[str] | str
System: TypeAlias = Any
"""A code such as `"EPSG:27700"` or 27700, WKT, a .prj file, or a CRS of pyproj or rasterio."""


class TableOptions(TypedDict, total=False):
    """How a table is read, and which method answers."""

    xy: TwoColumns | None
    radius_column: str | None
    id_column: str | None
    sheet: str | None
    decimal: Literal["point", "comma"] | None
    skip_invalid: bool
    circles_where: Filters | None
    method: str | None
    set: Mapping[str, object] | None
    seed: int
    threads: int | None


class SceneOptions(TableOptions, total=False):
    """Those, and where the circles and the region lie."""

    lon_lat: TwoColumns | None
    radius_unit: str | None
    crs: System
    earth: Literal["wgs84", "sphere", "unit"] | None
    where: Filters | None
    layer: str | None
    region_crs: System
    edges: Literal["straight", "geodesic"] | None


class Options(SceneOptions, total=False):
    """Those, and how the weights are read."""

    weight_field: str | None
    density: bool
    band: int | str | None
    weights_crs: System
    weights_layer: str | None
    weights_columns: TwoColumns | None


class PlaceOptions(Options, total=False):
    """Those, and how the candidates are read."""

    candidates_where: Filters | None
    candidates_crs: System
    candidates_layer: str | None
    candidates_columns: TwoColumns | None
    candidates_id_column: str | None
    candidates_radius_column: str | None
