"""Tiles' sums against the answer of one machine."""

import dask.array
import dask.dataframe as dd
import dask_geopandas
import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from distributed import Client

import disccover

pytestmark = pytest.mark.filterwarnings("ignore::disccover.InputWarning")


def disks(seed, count=3000):
    """Scattered ones, a town, a track, copies and a few giants, in a random order."""
    rng = np.random.default_rng(seed)
    rows = rng.random((count, 3)) * [100, 100, 2]
    town, track, copies = np.array_split(rows[count // 2 :], 3)
    town[:] = rng.normal([30, 60, 0.2], [1, 1, 0.02], town.shape)
    track[:, 1] = 20 + 3 * np.sin(track[:, 0] / 5)
    copies[: len(copies) // 2] = [50, 50, 3]
    rows[:3, 2] = 15, 20, 25
    table = pd.DataFrame(rng.permutation(rows), columns=["x", "y", "r"])
    return table.assign(owner=rng.choice(["a", "b", "c"], count))


def assert_same(table, tolerance, lazy=None, tile_size=200, **keywords):
    lazy = dd.from_pandas(table, npartitions=5) if lazy is None else lazy
    found = disccover.dask.area(lazy, tile_size=tile_size, **keywords)
    expected = disccover.area(table, **keywords)
    for key, value in expected.to_dict().items():
        if isinstance(value, str):
            assert getattr(found, key) == value
        elif key not in ("seconds", "details", "inputs", "warnings"):
            assert getattr(found, key) == pytest.approx(value, rel=tolerance, abs=0), key
    for key in "groups", "circle_groups":
        if (own := getattr(expected, key)) is not None:
            theirs = getattr(found, key)
            assert list(theirs) == list(own) and theirs.index.equals(own.index)
            for name in own.columns[1:]:
                assert np.vstack(theirs[name]) == pytest.approx(np.vstack(own[name]), rel=tolerance)
    return found, expected


def weights_over(bounds, kind, crs):
    rng, (west, south, east, north) = np.random.default_rng(0), bounds
    if kind == "raster":
        transform = (east - west) / 50, 0, west, 0, (south - north) / 40, north
        return {"weights": (rng.random((40, 50)), transform, crs)}
    shapes = shapely.points(rng.uniform([west + 3, south + 3], [east - 3, north - 3], (300, 2)))
    shapes = shapely.buffer(shapes, 2, quad_segs=1) if kind == "polygons" else shapes
    table = gpd.GeoDataFrame({"people": rng.integers(1, 99, 300)}, geometry=shapes, crs=crs)
    return {"weights": table, "weight_field": "people"}


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(["raster", "points", "polygons"])))
def test_the_plane(seed, kind):
    shapes = [shapely.box(-5, 10, 45, 90), shapely.Point(70, 50).buffer(35)]
    region = gpd.GeoDataFrame({"name": ["west", "east"]}, geometry=shapes)
    weights = weights_over((0, 0, 100, 100), kind, None)
    found, expected = assert_same(
        disks(seed), 1e-11, region=region, depth=3, by="name", circles_by="owner", **weights
    )
    assert found.details["tiles"] >= 15 and sorted(found.warnings) == sorted(expected.warnings)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(["raster", "points", "polygons"])))
def test_the_whole_earth(seed, kind):
    own = disks(seed, 1000)
    place = {"lon": own.x * 3.6 - 180, "lat": own.y * 1.8 - 90, "radius_km": own.r * 200}
    shapes = [shapely.box(-180, 20, 180, 90), shapely.box(100, -70, 180, 0)]
    region = gpd.GeoDataFrame({"name": ["north", "south"]}, geometry=shapes, crs=4326)
    weights = weights_over((-180, -90, 180, 90), kind, 4326)
    table = pd.DataFrame(place).assign(owner=own.owner)
    assert_same(table, 1e-9, region=region, depth=2, by="name", circles_by="owner", **weights)


@pytest.mark.parametrize("radius", [500, "500m"])
def test_projected_points(radius):
    own = disks(5)
    table = gpd.GeoDataFrame(
        geometry=gpd.points_from_xy(5e5 + 400 * own.x, 4e6 + 400 * own.y, crs=32617)
    )
    assert_same(
        table,
        1e-11 if radius == 500 else 1e-9,
        dask_geopandas.from_geopandas(table, 4),
        radius=radius,
    )


def test_empty_and_faulty_partitions():
    table = disks(6, 600).sort_values("x", ignore_index=True)
    lazy = dd.from_pandas(table, npartitions=6)
    assert_same(table[table.x > 60], 1e-11, lazy[lazy.x > 60], 50)
    assert_same(table[table.x > 600], 1e-11, lazy[lazy.x > 600], region=shapely.box(0, 0, 500, 1))
    table.loc[200:310, "y"] = np.nan
    assert (
        assert_same(table, 1e-11, dd.from_pandas(table, npartitions=6), skip_invalid=True)[
            0
        ].skipped_rows
        == 111
    )
    with pytest.raises(disccover.InputError, match="partition [23].*position 0"):
        disccover.dask.area(dd.from_pandas(table, npartitions=6))


def test_what_partitions_could_read_differently_is_refused():
    texts = pd.DataFrame({"x": [0, 1e4], "y": 0.0, "r": ["1.500", "1.234,5"]})
    pairs = pd.DataFrame({"position": ["40.5, 10.5", "100.5, 20.5"], "radius_km": 9})
    for table in texts, pairs:
        with pytest.raises(disccover.InputError, match="holds text"):
            disccover.dask.area(dd.from_pandas(table, npartitions=2))
    fickle = dd.from_pandas(disks(8, 300), npartitions=2).map_partitions(
        pd.DataFrame.sample, frac=0.5
    )
    with pytest.raises(disccover.InputError, match="changed between"):
        disccover.dask.area(fickle)
    units = disks(8, 300).rename(columns={"x": "lon"}).assign(lat=5, unit="km").drop(columns="y")
    assert_same(units, 1e-9)


def test_worker_processes_give_the_same_bits(tmp_path):
    dd.from_pandas(disks(7, 20_000), npartitions=8).to_parquet(tmp_path)
    expected = disccover.dask.area(dd.read_parquet(tmp_path), depth=2, tile_size=2000)
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        found = disccover.dask.area(dd.read_parquet(tmp_path), depth=2, tile_size=2000)
    assert found.at_least == expected.at_least


def test_a_lazy_raster_keeps_its_mask():
    cells = np.ma.array([[5.0, 65535]], mask=[[False, True]])
    weights = dask.array.from_array(cells, chunks=1), (1, 0, 0, 0, -1, 1)
    assert disccover.area([(0.5, 0.5, 0.1)], weights=weights).total_weight == 5


def test_a_warning_about_rows_comes_once_with_its_partition():
    table = pd.DataFrame({"lon": np.linspace(34.1, 35.1, 50), "lat": -13.3})
    table.iloc[25] = 0
    found = disccover.dask.area(dd.from_pandas(table, npartitions=5), radius="1km")
    assert (
        len(found.warnings) == 1 and "partition 2: 1 row at 0, 0 (first `6`)" in found.warnings[0]
    )


def test_groups_of_dates_are_dates():
    days = pd.to_datetime(["2020-01-01", "2021-06-01"])
    assert_same(disks(1, 200).assign(day=np.repeat(days, [199, 1])), 1e-11, circles_by="day")
