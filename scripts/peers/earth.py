"""Coverage on the Earth against S2 and Shapely, and surfaces against Voronota-LT."""

import csv
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapely
import spherely
import voronotalt

from .scenes import on_earth, track
from .timing import ROOT, Array, header, ours, race, row, save, theirs, versus

USA = ROOT / "experiments/usa_contiguous.geojson"
MEAN_RADIUS = 6371008.8


def columns(path: Path, *names: str) -> Array:
    """The named columns of a CSV file."""
    with path.open(newline="", encoding="utf-8") as file:
        return np.array([[float(line[name]) for name in names] for line in csv.DictReader(file)])


def with_s2(sites: Array, metres: float, region: Any) -> float:
    """32-sided circles, united in pairs, and clipped."""
    around = np.broadcast_arrays(sites[:, :1], sites[:, 1:], np.linspace(360, 0, 33)[:-1], metres)
    lon, lat, _ = pyproj.Geod(a=MEAN_RADIUS, f=0).fwd(around[0], around[1], around[2], around[3])
    parts = spherely.from_wkb(shapely.to_wkb(shapely.polygons(np.stack([lon, lat], axis=-1))))
    while len(parts) > 1:
        half = len(parts) // 2
        parts = np.concatenate([spherely.union(parts[:half], parts[-half:]), parts[half:-half]])
    return float(spherely.area(spherely.intersection(parts[0], region), MEAN_RADIUS)) / 1e6


def with_shapely(sites: Array, metres: float, region: Any, albers: Any) -> float:
    """Project the sites, buffer, dissolve, and clip to the region, which is projected already."""
    points = shapely.points(np.column_stack(albers.transform(sites[:, 0], sites[:, 1])))
    union = shapely.union_all(shapely.buffer(points, metres, quad_segs=16))
    return float((union if region is None else union.intersection(region)).area) / 1e6


def earth(folder: Path, sites: Path | None) -> None:
    """Both sides start with the region built. Turning sites into shapes is timed on both."""

    def table(points: Array, km: float) -> Path:
        rows = np.column_stack([points, np.full(len(points), km)])
        return save(folder / "sites.csv", "lon,lat,radius_km", rows)

    usa = shapely.union_all(shapely.from_geojson(USA.read_text()))
    header("Scene", "Peer", "disccover", "Its time")
    radars = columns(ROOT / "experiments/nexrad_wsr88d.csv", "lon", "lat")
    peer = partial(with_s2, radars, 230e3, spherely.from_wkb(usa.wkb))
    for model in ("sphere", "wgs84"):
        own = partial(ours, model, table(radars, 230), USA)
        row(f"{len(radars)} radars at 230 km, {model}", "S2", *race(own, peer, 2e-3))

    points = np.random.default_rng(1).uniform([-125, 25], [-67, 49], (42_049, 2))
    if sites is not None:
        points = columns(sites, "longitude", "latitude")
    albers = pyproj.Transformer.from_crs(4326, 5070, always_xy=True)
    projected = shapely.transform(usa, albers.transform, interleaved=False)
    for km in (10, 100):
        own = partial(ours, "wgs84", table(points, km), USA)
        peer = partial(with_shapely, points, 1e3 * km, projected, albers)
        row(f"{len(points):,} sites at {km} km, wgs84", "Shapely", *race(own, peer, 3e-3))

    points = on_earth(track(100_000))[:, :2]
    europe = pyproj.Transformer.from_crs(4326, 3035, always_xy=True)
    once = ours("wgs84", table(points, 2))
    slow = theirs(partial(with_shapely, points, 2e3, None, europe))
    row("a track of 100,000 sites at 2 km, wgs84", "Shapely", once, versus(once, slow, 3e-3))


def with_voronota(balls: list[Any]) -> float:
    """The radii include the probe already."""
    return float(sum(cell.sas_area for cell in voronotalt.RadicalTessellation(balls, 0.0).cells))


def some_balls(path: Path | None) -> Array:
    """With no file, a cube of balls about as dense as a protein's atoms."""
    if path is not None:
        return columns(path, "x", "y", "z", "r")
    rng = np.random.default_rng(1)
    return np.column_stack([rng.uniform(0, 60, (12_000, 3)), rng.uniform(2.8, 3.3, 12_000)])


def surface(folder: Path, path: Path | None) -> None:
    """The surface of a union of balls."""
    balls = some_balls(path)
    own = partial(ours, "surface", save(folder / "balls.csv", "x,y,z,r", balls))
    peer = partial(with_voronota, [voronotalt.Ball(*ball) for ball in balls.tolist()])
    header("Scene", "disccover", "Voronota-LT")
    # On the protein 2ISK, Voronota-LT is 4.6e-4 below the known area, which ours matches to 1e-9.
    row(f"{len(balls):,} balls", *race(own, peer, 1e-3))
