"""The Python package: what a call adds to its method, and the call against the GeoPandas recipe."""

import statistics
import time
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import numpy as np

from .earth import USA, columns
from .scenes import on_earth, uniform
from .timing import ROOT, ROUNDS, Timed, header, in_turn, row, theirs, versus


def overhead() -> None:
    """Wall time, for a million circles in an array."""
    import disccover

    header("A million circles", "Threads", "The call", "Its method", "Ratio")
    scenes: dict[str, Any] = {f"depth {own}": (uniform(10**6, own), None) for own in (1, 3, 100)}
    scenes["depth 3, on the Earth"] = on_earth(uniform(10**6, 3)), "km"
    for name, (circles, unit) in scenes.items():
        for threads in 1, 2:
            runs = []
            for _ in range(ROUNDS):
                start = time.perf_counter()
                method = disccover.area(circles, radius_unit=unit, threads=threads).seconds
                runs.append((time.perf_counter() - start, method))
            times = (Timed(0, statistics.median(own)) for own in zip(*runs, strict=True))
            row(name, threads, *times, f"{statistics.median(a / b for a, b in runs):.2f}")


def recipe(sites: Any, region: Any, km: float) -> float:
    """Project, buffer, dissolve and clip."""
    buffers = geopandas.GeoDataFrame(geometry=sites.to_crs(5070).buffer(1e3 * km))
    return float(buffers.dissolve().clip(region.to_crs(5070)).area.sum()) / 1e6


def package(_: Path, sites: Path | None) -> None:
    """Both sides start from the same GeoDataFrames, in degrees, and run on one thread."""
    import disccover

    def call(points: Any, km: float) -> float:
        return float(disccover.area(points, usa, radius=f"{km}km", threads=1).covered_area)

    overhead()
    warnings.simplefilter("ignore", disccover.InputWarning)
    usa, radars = geopandas.read_file(USA), ROOT / "experiments/nexrad_wsr88d.csv"
    many = np.random.default_rng(1).uniform([-125, 25], [-67, 49], (42_049, 2))
    many = many if sites is None else columns(sites, "longitude", "latitude")
    header("Scene", "disccover.area", "GeoPandas")
    for places, km in (columns(radars, "lon", "lat"), 230), (many, 10), (many, 100):
        points = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(*places.T, crs=4326))
        sides = partial(call, points, km), partial(recipe, points, usa, km)
        own, peer = in_turn(*(partial(theirs, side) for side in sides))
        row(f"{len(points):,} sites at {km} km", own, versus(own, peer, 3e-3))
