"""Each form of input means what it should, or is refused with its cause."""

from decimal import Decimal
from math import pi

import geopandas as gpd
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import rasterio
import shapely
from rasterio.transform import Affine

import disccover

ROWS = np.array([[0.0, 0, 1], [10, 0, 2], [20, 0, 3]])
NAMED = pd.DataFrame(ROWS, columns=["x", "y", "r"])
POINTS = shapely.points(ROWS[:, :2])
UNALIGNED = np.frombuffer(b"\0" + ROWS.tobytes(), offset=1).reshape(3, 3)


@pytest.mark.parametrize(
    "circles",
    [
        ROWS.tolist(),
        map(tuple, ROWS),
        np.asfortranarray(ROWS),
        np.repeat(ROWS, 2, axis=1)[::-1, ::2],
        UNALIGNED,
        *(ROWS.astype(kind) for kind in ["f4", "f2", ">f8", "i1", "u8", object, np.longdouble]),
        np.ma.masked_array(ROWS),
        pd.DataFrame(ROWS),
        NAMED[["r", "y", "x"]],
        *(NAMED.astype(kind) for kind in ["f4", "Int64", "Float64", object, str, "category"]),
        NAMED.convert_dtypes(dtype_backend="pyarrow"),
        NAMED.apply(lambda own: own.map(Decimal)),
        NAMED.set_index(["x", "y"]),
        NAMED.assign(
            note=pd.Series(["a\tb", '"\n', "\ud800"], dtype=object),
            when=pd.Timestamp(0),
            odd=[[1], {}, None],
        ),
        NAMED[["r", "y", "x"]].to_records(index=False),
        NAMED.to_dict("list"),
        NAMED.to_dict("records"),
        NAMED[["r", "y", "x"]].itertuples(),
        dict(NAMED.items()),
        gpd.GeoDataFrame({"r": ROWS[:, 2]}, geometry=POINTS).to_wkb(),
        pa.table(NAMED[["r", "y", "x"]]),
        gpd.GeoDataFrame({"r": ROWS[:, 2]}, geometry=POINTS),
        gpd.GeoDataFrame({"r": ROWS[:, 2]}, geometry=shapely.force_3d(POINTS, 7)),
    ],
)
def test_forms_of_circles(circles):
    assert disccover.area(circles).covered_area == pytest.approx(14 * pi, rel=1e-14)


@pytest.mark.parametrize(
    "centres",
    [ROWS[:, :2], ROWS, list(POINTS), POINTS, gpd.GeoSeries(POINTS), shapely.MultiPoint(POINTS)],
)
def test_forms_of_centres(centres):
    assert disccover.area(centres, radius=2).covered_area == pytest.approx(12 * pi)
    cap = 2 * pi * (1 - np.cos(np.radians(2)))
    assert disccover.area(centres, radius="2deg", earth="unit").covered_area == pytest.approx(
        3 * cap
    )


class Shape:
    __geo_interface__ = shapely.box(0, 0, 500, 500).__geo_interface__


@pytest.mark.parametrize(
    "region",
    [
        shapely.box(0, 0, 500, 500),
        [shapely.box(0, 0, 300, 500), shapely.box(200, 0, 500, 500)],
        gpd.GeoSeries([shapely.box(0, 0, 500, 500)]),
        Shape(),
        [Shape(), Shape()],
        Shape.__geo_interface__,
        [(0, 0), (500, 0), (500, 500), (0, 500)],
    ],
)
def test_forms_of_regions(region):
    answer = disccover.area(ROWS, region)
    assert (answer.covered_area, answer.region_area) == (pytest.approx(6.75 * pi), 250_000)


# The last is a projection that only PROJ knows.
@pytest.mark.parametrize(
    "crs", [4269, 3857, 5070, 2163, "ESRI:102003", "+proj=poly +lon_0=-96", "+proj=wink2"]
)
def test_any_system_gives_the_same_answer(radars, crs):
    radars = radars[radars.lon.between(-120, -70) & radars.lat.between(25, 50)]
    points = gpd.GeoSeries.from_xy(radars.lon, radars.lat, crs=4326)
    region = gpd.GeoSeries([shapely.box(-105, 35, -100, 40).segmentize(0.01)], crs=4326)
    expected = disccover.area(radars, region, radius="150km").covered_area
    found = disccover.area(points.to_crs(crs), region.to_crs(crs), radius="150km")
    assert found.covered_area == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "nothing", [[], np.empty((0, 3)), NAMED[:0], gpd.GeoDataFrame(NAMED, geometry=POINTS)[:0]]
)
def test_no_circles_cover_nothing(nothing):
    assert disccover.area(nothing, shapely.box(0, 0, 500, 1)).coverage == 0
    assert disccover.per_circle(nothing).empty and disccover.covered(nothing).empty


@pytest.mark.parametrize(
    ("circles", "words"),
    [
        ([(0, 0, 1), (np.nan, 0, 1)], "index 1"),
        ([(0, 0, 1), (0, 0, np.inf)], "index 1"),
        ([(0, 0, -1)], "index 0"),
        ([(0, None, 1)], "index 0"),
        (np.ma.masked_equal(ROWS, 10), "index 1"),
        (NAMED.where(NAMED != 10), "position 1"),
        (NAMED.where(NAMED.x != 10), "position 1"),
        (NAMED.astype("Int64").where(NAMED != 10), "position 1"),
        (NAMED.assign(r=[True] * 3), "position 0"),
        (NAMED.assign(r=pd.to_timedelta([1, 2, 3])), "position 0"),
        (NAMED.assign(r=1j), "position 0"),
        (NAMED.set_axis(["a", "b", "c"], axis=1), "`xy=`"),
        (gpd.GeoDataFrame({"r": 1}, index=[0, 1], geometry=[POINTS[0], None]), "position 1"),
        (
            gpd.GeoDataFrame({"r": 1}, index=[0, 1], geometry=[POINTS[0], shapely.Point()]),
            "position 1",
        ),
        (ROWS[:, :2], "`radius=`"),
        (ROWS.ravel(), r"shape is \(9,\)"),
        (ROWS[None], "shape"),
        (ROWS.astype(complex), "complex"),
        (ROWS.astype(str), "not rows of numbers"),
        ([(0, 0, 1), (0, 0)], "not rows of numbers"),
        ({"x": [1, 2], "y": [1], "r": [1]}, "differ in length"),
        (object(), "not rows of numbers"),
        (dict(NAMED.items()) | {"r": NAMED.r[::-1]}, "differ in index"),
        ([gpd.GeoSeries(POINTS, crs=32631)], "one GeoDataFrame"),
        (None, "None"),
        ("no-such-file.csv", "no-such-file.csv"),
    ],
)
def test_faulty_circles_are_refused(circles, words):
    with pytest.raises(disccover.InputError, match=words) as caught:
        disccover.area(circles)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    "keywords",
    [
        {"depth": 0},
        {"depth": 1.5},
        {"radius": np.nan},
        {"radius": "5 parsecs"},
        {"radius": True},
        {"radius_steps": "1,000m"},
        {"earth": "flat"},
        {"skip_invalid": "no"},
        {"xy": "x"},
        {"crs": 99999},
        {"by": "name"},
        {"weight_field": "people"},
        {"seed": -1},
        {"threads": 0},
        {"set": [1]},
    ],
)
def test_faulty_keywords_are_named(keywords):
    with pytest.raises(disccover.RequestError, match=f"`{next(iter(keywords))}="):
        disccover.area(ROWS, **keywords)


def test_a_misspelt_keyword_gets_a_hint():
    with pytest.raises(TypeError, match="try 'weights'"):
        disccover.area(ROWS, weigths=NAMED)


def test_ordinary_mistakes_are_told_their_fix():
    sites = pd.DataFrame({"x": [0], "y": [0], "r": [1], "operator": ["a"]})
    region = gpd.GeoDataFrame({"zone": [1]}, geometry=[shapely.box(0, 0, 1, 1)])
    config = {"problem": "area", "scenes": [{"kind": "files", "region": region}]}
    for words, call in {
        "circles_by=": lambda: disccover.area(sites, region, by="operator"),
        "one name": lambda: disccover.area(sites, region, by=["a", "b"]),
        "no rows": lambda: disccover.area(sites, weights=sites[:0], weight_field="r"),
        "weight_field": lambda: disccover.area(sites, weight_column="r"),
        "disccover.gaps": lambda: disccover.area(sites, gaps="g.gpkg"),
        "its path": lambda: disccover.run(config),
    }.items():
        with pytest.raises((disccover.Error, TypeError), match=words):
            call()


def test_a_warning_points_at_the_call():
    with pytest.warns(disccover.InputWarning, match="no circle touches") as caught:
        answer = disccover.area(ROWS, shapely.box(500, 500, 501, 501))
    assert (caught[0].filename, caught[0].message.kind) == (__file__, "NoContact")
    assert answer.warnings == [str(caught[0].message)]


CELLS = np.array([[1, 2], [3, -9]], "i2")
GRID = Affine(10, 0, -10, 0, -10, 10)


def written(path, driver, transform=GRID, crs=None):
    shape = {"width": 2, "height": 2, "count": 2, "dtype": "int16", "nodata": -9}
    with rasterio.open(path, "w", driver, transform=transform, crs=crs, **shape) as file:
        file.write(np.stack([CELLS * 0, CELLS]))
    return rasterio.open(path)


@pytest.mark.parametrize("on_earth", [False, True])
def test_forms_of_rasters(tmp_path, on_earth):
    crs = "EPSG:4326" if on_earth else None
    masked = np.ma.masked_equal(CELLS, -9)
    forms = [
        ((masked, GRID, crs), None),
        ((masked.astype("f4").filled(np.nan)[::-1], (10, 0, -10, 0, 10, -10), crs), None),
        ((np.ma.stack([masked * 0, masked]), GRID, crs), 2),
        (written(tmp_path / "a.tif", "GTiff", crs=crs), 2),
        (written(tmp_path / "a.img", "HFA", crs=crs), 2),
        (tmp_path / "a.tif", 2),
    ]
    # A quarter of the circle is in each cell. On the Earth, one so small is as good as flat.
    size = {"radius": "0.001deg", "earth": "sphere"} if on_earth else {"radius": 0.001}
    for weights, band in forms:
        answer = disccover.area([(0, 0)], weights=weights, band=band, **size)
        assert answer.total_weight == pytest.approx(6)
        assert answer.covered_weight == pytest.approx(6 * pi / 4 * 1e-8, rel=1e-5)


@pytest.mark.parametrize("most_read_whole", [0, 99])
def test_an_open_dataset_counts_though_its_file_is_replaced(tmp_path, monkeypatch, most_read_whole):
    monkeypatch.setattr("disccover._rasters.MOST_READ_WHOLE", most_read_whole)
    dataset = written(tmp_path / "a.tif", "GTiff")
    before = disccover.area(ROWS[:1], weights=dataset, band=2)
    assert before.inputs[0]["file"].endswith("a.tif") == (most_read_whole == 0)
    written(tmp_path / "b.tif", "GTiff").close()
    with rasterio.open(tmp_path / "b.tif", "r+") as file:
        file.write(abs(CELLS), 2)
    (tmp_path / "b.tif").replace(tmp_path / "a.tif")
    assert (
        before.total_weight == disccover.area(ROWS[:1], weights=dataset, band=2).total_weight == 6
    )


def test_two_systems_that_only_proj_knows_are_not_taken_for_one():
    centre = gpd.GeoSeries.from_xy([0], [0], crs="+proj=bonne +lat_1=50")
    region = gpd.GeoSeries([shapely.box(0, 0, 9e3, 9e3)], crs=centre.crs).to_crs(
        "+proj=bonne +lat_1=50.01"
    )
    assert disccover.area(centre, region, radius="1km").covered_area == pytest.approx(
        pi / 4, rel=1e-4
    )
    with pytest.raises(disccover.InputError, match="unit"):
        disccover.area(centre, region, radius=1000)


def test_polygons_as_weights():
    tracts = gpd.GeoDataFrame({"people": [800]}, geometry=[shapely.box(0, 0, 200, 200)])
    answer = disccover.area([(0, 0, 100)], weights=tracts, weight_field="people")
    assert answer.covered_weight == pytest.approx(50 * pi)


@pytest.mark.parametrize(
    ("weights", "words"),
    [
        (CELLS, "transform"),
        ((CELLS, GRID), "negative"),
        ((abs(CELLS), GRID.to_gdal()), "from_gdal"),
        ((abs(CELLS), Affine.rotation(30)), "rotated"),
        ((abs(CELLS), None), "transform"),
        ((abs(CELLS), (np.nan, 0, 0, 0, 1, 0)), "no usable size"),
        ((np.empty((0, 0)), GRID), "no cells"),
        ((np.full((2, 2), np.inf), GRID), "inf"),
        ((np.ones((3, 2, 2)), GRID), "`band=`"),
    ],
)
def test_faulty_rasters_are_refused(weights, words):
    with pytest.raises(disccover.InputError, match=words):
        disccover.area(ROWS, weights=weights)
