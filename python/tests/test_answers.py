"""Each function against the command, a closed form, or Shapely and PROJ."""

from math import pi, sqrt

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

import disccover

LENS = 2 * pi / 3 - sqrt(3) / 2
DISKS = pd.DataFrame({"x": [0.0, 1, 9], "y": 0.0, "r": 1.0}, index=[30, 10, 20])


def test_area_has_the_commands_figures(command, data, radars, usa, towns):
    flags = ["--radius", "100km", "--region", data / "usa_contiguous.geojson", "--depth", 2]
    flags += ["--weights", data / "us_towns.csv", "--weight-field", "population"]
    expected = command("area", data / "nexrad_wsr88d.csv", *flags, "--radius-steps", "50km,60mi")
    with pytest.warns(disccover.InputWarning, match="outside the region"):
        answer = disccover.area(
            radars,
            usa,
            radius="100km",
            depth=2,
            weights=towns,
            weight_field="population",
            radius_steps=["50km", "60mi"],
        )
    assert set(expected) - set(answer.to_dict()) == {"radius_steps"}
    for key in set(expected) - {"seconds", "inputs", "warnings", "radius_steps"}:
        assert getattr(answer, key) == expected[key], key
    assert answer.radius_steps.to_dict("records") == expected["radius_steps"]


def test_groups_of_the_region_and_of_the_circles():
    halves = [shapely.box(-9, -9, 0.5, 9), shapely.box(0.5, -9, 20, 9)]
    region = gpd.GeoDataFrame({"side": ["west", "east"]}, geometry=halves)
    answer = disccover.area(
        DISKS.assign(owner=["b", "a", "b"]), region, by="side", circles_by="owner"
    )
    half = pi - LENS / 2
    assert answer.groups["covered_area"].to_dict() == pytest.approx(
        {"west": half, "east": half + pi}
    )
    assert answer.circle_groups["covered_area"].to_dict() == pytest.approx({"b": 2 * pi, "a": pi})
    assert answer.radius_steps is None and answer.covered_weight is None


def test_per_circle_keeps_the_index_past_rows_that_are_left_out():
    rows = pd.DataFrame({"x": [np.nan, 5, 7], "y": [np.nan, 5, 7], "r": [np.nan, 1, 1]})
    table = pd.concat([rows[:1], DISKS[:1], rows[1:], DISKS[1:]])
    table["keep"] = [0, 1, 0, 0, 1, 1]
    for own in (
        table,
        gpd.GeoDataFrame(table[["r", "keep"]], geometry=shapely.points(table.x, table.y)),
    ):
        found = disccover.per_circle(own, circles_where={"keep": 1}, skip_invalid=True)
        expected = {30: pi - LENS, 10: pi - LENS, 20: pi}
        assert found["lost_if_removed"].to_dict() == pytest.approx(expected, rel=1e-12)
    with pytest.warns(disccover.InputWarning, match="position 0"):
        found = disccover.per_circle(table[["x", "y", "r"]], skip_invalid=True)
    assert found.index.tolist() == [30, 1, 2, 10, 20]


def test_per_point_measures_geodesics(radars, towns):
    some = towns.iloc[::500]
    found = disccover.per_point(radars, weights=some, weight_field="population", radius="200km")
    assert found[some.columns].equals(some)
    ends = np.broadcast_arrays(
        *some[["lon", "lat"]].to_numpy().T[..., None], radars.lon, radars.lat
    )
    km = pyproj.Geod(ellps="WGS84").inv(*ends)[2] / 1000
    assert found["distance"].tolist() == pytest.approx(km.min(axis=1), rel=1e-9)
    assert found["reached_by"].tolist() == (km <= 200).sum(axis=1).tolist()
    assert found["nearest_circle"].tolist() == radars.id.iloc[km.argmin(axis=1)].tolist()


def test_shapes_on_the_earth_are_valid_and_have_their_areas(radars, usa):
    whole = disccover.area(radars, usa, radius="230km")
    covered, gaps = (
        own(radars, usa, radius="230km") for own in (disccover.covered, disccover.gaps)
    )
    for shapes, area in (
        (covered, whole.covered_area),
        (gaps, whole.region_area - whole.covered_area),
    ):
        assert shapes.crs == "EPSG:4326" and shapes.is_valid.all()
        # On the Earth these are the areas of the polygons, as docs/accuracy.md says.
        assert shapes["area"].sum() == pytest.approx(area, rel=2e-8)
        equal_area = shapes.geometry.apply(shapely.segmentize, args=[0.01]).to_crs(6933)
        assert equal_area.area.sum() / 1e6 == pytest.approx(area, rel=1e-4)


@pytest.mark.parametrize("centre", [(180, 0), (0, 90), (10, -89.9)])
def test_shapes_at_the_antimeridian_and_the_poles(centre):
    shapes = disccover.covered([centre], radius="100km")
    assert len(shapes) == 1 and shapes.is_valid.all()
    assert shapes.to_crs(6933).area.sum() / 1e6 == pytest.approx(pi * 1e4, rel=1e-3)


def test_shapes_in_the_plane_keep_their_system():
    points = gpd.GeoSeries.from_xy([500_000, 500_100], [4e6, 4e6], crs=32617)
    shapes = disccover.covered(points, radius=100)
    assert shapes.crs == points.crs
    assert shapes.area.sum() == pytest.approx(1e4 * (2 * pi - LENS), rel=1e-6)
    assert disccover.gaps([(0, 0, 9)], shapely.box(0, 0, 1, 1)).empty


def test_overlaps_name_ids_and_rows():
    found = disccover.overlaps(DISKS.assign(id=list("abc")), inclusive=True)
    exclusive = dict(zip(found.exclusive["rows"], found.exclusive["area"], strict=True))
    assert exclusive == pytest.approx(
        {(20,): pi, (30,): pi - LENS, (10,): pi - LENS, (30, 10): LENS}
    )
    inclusive = dict(zip(found.inclusive["circles"], found.inclusive["area"], strict=True))
    assert inclusive == pytest.approx({("a",): pi, ("b",): pi, ("c",): pi, ("a", "b"): LENS})
    assert disccover.overlaps(DISKS).inclusive is None


def test_numbers_as_ids_and_names_come_back_as_numbers():
    plan = disccover.place(candidates=DISKS.assign(r=[3, 1, 2]), count=1)
    assert (plan.circles["id"].tolist(), plan.not_chosen) == ([30], [10, 20])
    own = DISKS.reset_index(drop=True).assign(id=[7, 8, 2**60 + 1], band=[900, 700, 900])
    assert disccover.per_circle(own)["id"].equals(own["id"])
    point = disccover.per_point(own, weights={"x": [8], "y": [0]})
    assert (point.nearest_circle.item(), point.nearest_row.item()) == (2**60 + 1, 2)
    region = gpd.GeoDataFrame({"code": [3, 1]}, geometry=shapely.box([-5, 5], -5, [5, 500], 5))
    answer = disccover.area(own, region, by="code", circles_by="band")
    assert region.code.map(answer.groups.covered_area).tolist() == pytest.approx(
        [2 * pi - LENS, pi]
    )
    assert answer.circle_groups.index.tolist() == [900, 700]


def test_boolean_takes_ids_from_an_index_of_texts():
    assert disccover.boolean(DISKS.set_axis(list("abc")), "a & b").area == pytest.approx(LENS)
    caps = disccover.boolean([(0, 90, 90), (0, 0, 90)], "1 & 2", radius_unit="deg", earth="unit")
    assert (caps.area, caps.unit) == (pytest.approx(pi), "sr")


def test_surface_by_ball():
    found = disccover.surface(DISKS.assign(z=0))
    assert found.per_ball["area"].to_dict() == pytest.approx({30: 3 * pi, 10: 3 * pi, 20: 4 * pi})


def test_sites_are_the_commands_and_read_back(command, data, radars, usa):
    flags = ["--existing", data / "nexrad_wsr88d.csv", "--region", data / "usa_contiguous.geojson"]
    expected = pd.DataFrame(command("site", *flags, "--radius", "230km", "--count", 2)["sites"])
    plan = disccover.site(radars, usa, radius="230km", count=2)
    assert plan.sites[expected.columns].equals(expected)
    both = pd.concat([radars[["lon", "lat"]].assign(r=230, unit="km"), plan.sites])
    assert disccover.area(both, usa).covered_area == pytest.approx(plan.covered_area, rel=1e-12)
    assert plan.points.crs == "EPSG:4326" and plan.points.geometry.x.equals(plan.sites.lon)


def test_a_choice_keeps_the_candidates_rows(command, data, radars, towns):
    flags = ["--candidates", data / "nexrad_wsr88d.csv", "--weights", data / "us_towns.csv"]
    expected = command(
        "place", *flags, "--weight-field", "population", "--radius", "99km", "--count", 9
    )
    own = radars.rename(columns={"lon": "longitude"}).set_axis(radars.index * 7).assign(unit_cost=3)
    options = {"weights": towns, "weight_field": "population", "radius": "99km"}
    for candidates in data / "nexrad_wsr88d.csv", own:
        plan = disccover.place(candidates=candidates, count=9, **options)
        for key in "covered_weight", "upper_bound", "optimal", "not_chosen":
            assert getattr(plan, key) == expected[key]
        assert plan.circles["id"].tolist() == [circle["id"] for circle in expected["circles"]]
        again = disccover.area(plan.circles, weights=towns, weight_field="population")
        assert again.covered_weight == plan.covered_weight
    assert own.loc[plan.circles.index, "id"].tolist() == plan.circles["id"].tolist()
    assert "unit_cost" in plan.circles and "longitude" not in plan.circles


def test_four_circles_cover_a_square_at_the_known_radius():
    plan = disccover.place(region=shapely.box(0, 0, 100, 100), count=4)
    assert plan.radius == pytest.approx(25 * sqrt(2), rel=1e-5)
    assert disccover.area(plan.circles, shapely.box(0, 0, 100, 100)).coverage == pytest.approx(1)


def test_methods_and_their_parameters(command, tmp_path):
    assert disccover.methods() == command("methods")["methods"]
    DISKS.to_csv(tmp_path / "disks.csv", index=False)
    flags = ["--method", "monte-carlo", "--set", "samples=999", "--seed", 5]
    found = disccover.area(DISKS, method="monte-carlo", set={"samples": np.int64(999)}, seed=5)
    assert found.covered_area == command("area", tmp_path / "disks.csv", *flags)["covered_area"]


def test_candidates_have_their_own_column_of_radii():
    sites = pd.DataFrame({"x": [9.0], "y": [0.0], "service_radius": [2.0]})
    scene = {"existing": [(0, 0, 1)], "candidates": sites, "count": 1}
    with pytest.warns(UserWarning, match="`service_radius` is not used"):
        assert disccover.place(**scene, radius=1).gain == pytest.approx(np.pi)
    plan = disccover.place(**scene, candidates_radius_column="service_radius")
    assert plan.gain == pytest.approx(4 * np.pi)


def test_a_candidates_unused_radius_is_not_read_back():
    sites = pd.DataFrame({"x": [0.0], "y": [0.0], "size": [2.0], "radius": [9.0]})
    plan = disccover.place(candidates=sites, count=1, candidates_radius_column="size")
    assert disccover.area(plan.circles).covered_area == pytest.approx(4 * np.pi)
    assert plan.circles["given_radius"].tolist() == [9.0]


def test_existing_circles_that_take_one_of_several_radii_draw_a_warning():
    with pytest.warns(UserWarning, match="all get the first"):
        disccover.place([(1, 1)], shapely.box(0, 0, 9, 9), radii=[1, 2], max_evaluations=9)


def test_a_plan_gives_its_gain_and_its_districts():
    halves = [shapely.box(0, 0, 5, 5), shapely.box(5, 0, 10, 5)]
    region = gpd.GeoDataFrame({"zone": [7, 8]}, geometry=halves)
    sites = pd.DataFrame({"code": [31, 32], "x": [7, 9.9], "y": [2, 2], "r": [2, 1]})
    plan = disccover.place(
        [(2, 2, 1)], region, candidates=sites, count=1, by="zone", candidates_id_column="code"
    )
    assert plan.circles["id"].tolist() == [31]
    assert plan.gain == pytest.approx(4 * np.pi)
    assert plan.groups["covered_area"].to_dict() == pytest.approx({7: np.pi, 8: 4 * np.pi})
    site = disccover.site([(2, 2, 1)], region, radius=1, by="zone")
    assert site.groups["covered_area"].sum() == pytest.approx(np.pi + site.gain)


def test_a_file_with_an_empty_row_has_the_index_of_read_csv(tmp_path):
    (path := tmp_path / "c.csv").write_text("name,x,y,r\na,0,0,1\n,,,\n\nb,9,0,2\nc,19,0,3\n")
    joined = pd.read_csv(path).join(disccover.per_circle(path), how="inner")
    assert joined["name"].tolist() == joined["id"].tolist() == ["a", "b", "c"]


@pytest.mark.parametrize(
    "values",
    [
        pd.array([2**60 + 1, 2**60 + 2, None], "Int64"),
        pd.to_datetime(["2020-01-01", "2021-06-01", "2020-01-01"]),
        pd.cut([1, 5, 9], [0, 3, 10]),
    ],
)
def test_groups_keep_their_own_values(values):
    table = pd.DataFrame({"x": [0, 9, 19], "y": 0, "r": [1, 2, 3], "key": values})
    expected = (pi * table.r**2).groupby(table.key, observed=True).sum()
    found = disccover.area(table, circles_by="key").circle_groups.covered_area
    assert [found.loc[key] for key in expected.index] == pytest.approx(expected.tolist())


def test_a_map_takes_a_title_after_it_was_shown(tmp_path):
    answer = disccover.area(DISKS)
    shown = answer.to_svg()
    answer.plot(tmp_path / "m.svg", title="Masts & more")
    assert ">Masts &amp; more<" in (tmp_path / "m.svg").read_text() and answer.to_svg() == shown
