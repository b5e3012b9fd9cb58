"""Random scenes through Python and the command, and through Shapely, PROJ and exactextract.

`DISCCOVER_CROSSED_SEEDS=0..2000 pytest -k crossed` searches longer.
"""

import os

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
import shapely
from exactextract import exact_extract

import disccover

SEEDS = range(*map(int, os.environ.get("DISCCOVER_CROSSED_SEEDS", "0..18").split("..")))
SIDES = 2048
WIDENED = np.sqrt(2 * np.pi / SIDES / np.sin(2 * np.pi / SIDES))
GEODS = {"wgs84": pyproj.Geod(ellps="WGS84"), "sphere": pyproj.Geod(a=6371008.8, f=0)}


class Peer:
    """Polygons of many sides, in the scene's own coordinates."""

    def __init__(self, earth, middle):
        self.geod, self.middle = GEODS.get(earth), middle

    def disk(self, x, y, r):
        turn = np.linspace(0, 360, SIDES, endpoint=False)
        if self.geod is None:
            way = WIDENED * r * np.exp(1j * np.radians(turn))
            return shapely.Polygon(np.column_stack([x + way.real, y + way.imag]))
        lon, lat, _ = self.geod.fwd(*np.broadcast_arrays(x, y, turn, 1e3 * WIDENED * r))
        return shapely.Polygon(np.column_stack([x + (lon - x + 180) % 360 - 180, lat]))

    def area(self, shape):
        if self.geod is None:
            return shape.area
        equal_area = pyproj.Proj(proj="cea", lon_0=self.middle, a=self.geod.a, b=self.geod.b)
        return shapely.transform(shape.segmentize(1e-3), equal_area, interleaved=False).area / 1e6


def weights_of(kind, rng, corner, crs, path):
    """The weights, their file, and a function that gives the weight in a shape."""
    if kind == "raster":
        grid = {
            "transform": rasterio.Affine(0.1, 0, corner[0], 0, -0.125, corner[1] + 1),
            "crs": crs,
        }
        cells, path = rng.integers(0, 50, (8, 10)).astype(float), path / "weights.tif"
        with rasterio.open(path, "w", "GTiff", 10, 8, 1, dtype="float64", **grid) as file:
            file.write(cells, 1)

        def within(shape, _):
            feature = {"type": "Feature", "geometry": shapely.geometry.mapping(shape)}
            return exact_extract(path, feature, "sum")[0]["properties"]["sum"]

        return (cells, grid["transform"], crs), path, within
    shapes = shapely.points(corner + 0.2 + 0.6 * rng.random((12, 2)))
    shapes = shapes if kind == "points" else shapely.buffer(shapes, 0.15, quad_segs=1)
    table = gpd.GeoDataFrame({"people": rng.integers(1, 50, 12)}, geometry=shapes, crs=crs)
    table.to_file(path / "weights.gpkg")

    def within(shape, peer):
        if kind == "points":
            return table.people[table.within(shape)].sum()
        return table.people @ [peer.area(own & shape) / peer.area(own) for own in shapes]

    return table, path / "weights.gpkg", within


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_python_the_command_and_the_peers_agree(seed, command, tmp_path):
    rng = np.random.default_rng(seed)
    earth, kind = [None, *GEODS][seed % 3], ["raster", "points", "polygons"][seed // 3 % 3]
    west = rng.choice([179.5, rng.uniform(-180, 179)]) if earth else 1000
    corner, crs = np.array([west, rng.uniform(-75, 75)]), earth and "EPSG:4326"
    rows = np.column_stack(
        [corner + rng.random((7, 2)), rng.uniform(0.05, 0.3, 7) * (60 if earth else 1)]
    )
    circles = pd.DataFrame(rows, columns=["lon", "lat", "radius_km"] if earth else ["x", "y", "r"])
    outline = shapely.concave_hull(shapely.multipoints(corner + rng.random((15, 2))), 0.4)
    region, peer = gpd.GeoDataFrame(geometry=[outline], crs=crs), Peer(earth, west)
    weights, path, within = weights_of(kind, rng, corner, crs, tmp_path)
    options = {"earth": earth, "weight_field": None if kind == "raster" else "people"}
    answer = disccover.area(circles, region, weights=weights, depth=2, **options)
    each = disccover.per_circle(circles, region, weights=weights, **options)

    circles.to_csv(tmp_path / "circles.csv", index=False)
    region.to_file(tmp_path / "region.gpkg")
    flags = [f"--{name.replace('_', '-')}={own}" for name, own in options.items() if own]
    flags += ["--region", tmp_path / "region.gpkg", "--weights", path, "--depth", 2]
    printed = command(
        "area", tmp_path / "circles.csv", *flags, "--per-circle", tmp_path / "each.csv"
    )
    for key in "at_least", "weight_at_least", "region_area", "total_weight":
        assert getattr(answer, key) == pytest.approx(printed[key], rel=1e-12, abs=1e-12)
    pd.testing.assert_frame_equal(each, pd.DataFrame(printed["per_circle"]), rtol=1e-12, atol=1e-11)

    # The peers' polygons are within 1e-6 of a radius of the circles, and exactextract keeps floats.
    # Clipping comes last: slivers along the outline would have `segmentize` drop whole parts.
    disks = [peer.disk(*row) for row in rows]
    covered, alone = shapely.union_all(disks), disks[0] - shapely.union_all(disks[1:])
    shapes = [outline, covered & outline, alone & outline]
    areas = [answer.region_area, answer.covered_area, each["lost_if_removed"][0]]
    assert [peer.area(own) for own in shapes] == pytest.approx(areas, abs=2e-6 * areas[0])
    people = [answer.total_weight, answer.covered_weight, each["weight_lost_if_removed"][0]]
    found = [0 if own.is_empty else within(own, peer) for own in shapes]
    assert found == pytest.approx(people, abs=2e-6 * people[0])
