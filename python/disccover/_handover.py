"""The forms in which the engine takes inputs, besides paths and arrays of circles. They pickle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Column: TypeAlias = Floats | NDArray[np.int64] | list[str]


def packed(array: Any) -> Any:
    """An array in C's order, and aligned, which one that came over a network need not be."""
    return np.require(array, requirements=["C", "A"]) if isinstance(array, np.ndarray) else array


@dataclass(frozen=True)
class Table:
    """Named columns, and for each row any point, or any shape as well-known binary."""

    name: str
    rows: int
    columns: list[tuple[str, Column]]
    points: Floats | None = None
    shapes: list[bytes | None] | None = None
    crs: str | None = None

    def packed(self) -> Table:
        """The same, as the engine must have it."""
        columns = [(name, packed(values)) for name, values in self.columns]
        return replace(self, columns=columns, points=packed(self.points))

    def in_degrees(self) -> Table:
        """The same in EPSG:4326 by PROJ, which is there, as only GeoPandas gives a `crs`."""
        import geopandas
        import shapely

        if self.points is not None:
            shapes: Any = shapely.points(self.points)
        else:
            shapes = shapely.from_wkb(self.shapes)
        # Edges are straight on the table's own map. A side of s strays by about s² / 8R in degrees.
        series = geopandas.GeoSeries(shapes, crs=self.crs)
        if series.crs.is_projected:
            series = series.segmentize(200 / series.crs.axis_info[0].unit_conversion_factor)
        binary = list(series.to_crs(4326).to_wkb())
        return replace(self, points=None, shapes=binary, crs="EPSG:4326")


@dataclass(frozen=True)
class Cells:
    """A raster, with NaN for no data, and the a to f of its affine transform."""

    values: Floats
    transform: list[float]
    crs: str | None

    def packed(self) -> Cells:
        """The same, as the engine must have it."""
        return replace(self, values=packed(self.values))


@dataclass(frozen=True)
class Text:
    """What a file would hold."""

    name: str
    text: str
