"""People within reach, against buffers and exactextract; and a raster of the whole world."""

import csv
import subprocess
from functools import partial
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pyproj
import rasterio
import shapely
from exactextract import exact_extract
from exactextract.raster import NumPyRasterSource
from rasterio.transform import from_origin
from rasterio.windows import Window

from .commands import cost
from .timing import ROOT, Array, header, ours, race, row, save

SIDES = 128
KM = 5


def places(path: Path | None, count: int, low: list[float], high: list[float]) -> Array:
    """The longitudes and latitudes in a CSV file, whatever it calls them, or else random ones."""
    if path is None:
        return np.random.default_rng(1).uniform(low, high, (count, 2))
    with path.open(newline="", encoding="utf-8") as file:
        names, *lines = csv.reader(file)
    found = [[name[:3].lower() for name in names].index(start) for start in ("lon", "lat")]
    return np.array([[float(line[i]) for i in found] for line in lines if line[found[0]]])


def write_raster(path: Path, corner: tuple[float, float], width: int, height: int) -> Path:
    """Random counts at 30 arc seconds, in tiles, with no data in two thirds of them."""
    rng = np.random.default_rng(2)
    layout = {"width": width, "height": height, "count": 1, "dtype": "float32", "nodata": -1}
    storage = {"tiled": True, "compress": "deflate", "zlevel": 1, "bigtiff": "yes"}
    place = {"crs": "EPSG:4326", "transform": from_origin(*corner, 1 / 120, 1 / 120)}
    with rasterio.open(path, "w", driver="GTiff", **layout, **storage, **place) as file:
        for top in range(0, height, 256):
            counts = rng.standard_exponential((min(256, height - top), width), np.float32)
            counts[:, (np.arange(width) // 256 + top // 256) % 3 > 0] = -1
            file.write(counts, 1, window=Window(0, top, width, len(counts)))
    return path


def buffers(sites: Array) -> Any:
    """Geodesic polygons, widened so that each has its circle's area."""
    metres = 1e3 * KM * np.sqrt(2 * np.pi / SIDES / np.sin(2 * np.pi / SIDES))
    around = np.linspace(360, 0, SIDES + 1)[:-1]
    lon, lat, azimuth, length = np.broadcast_arrays(sites[:, :1], sites[:, 1:], around, metres)
    lon, lat, _ = pyproj.Geod(ellps="WGS84").fwd(lon, lat, azimuth, length)
    return shapely.polygons(np.stack([lon, lat], axis=-1))


def extracted(cells: Any, shapes: Any) -> Array:
    """The count in each shape. GeoPandas hands shapes over faster than GeoJSON does."""
    frame = geopandas.GeoDataFrame(geometry=shapes, crs=4326)
    return np.asarray(exact_extract(cells, frame, "sum", output="pandas")["sum"])


def union(sites: Array, cells: Any) -> float:
    """Buffer, dissolve and extract."""
    return float(extracted(cells, shapely.get_parts(shapely.union_all(buffers(sites)))).sum())


def each(sites: Array, cells: Any) -> float:
    """Each circle's count, and that in it alone, which takes its neighbours out of it."""
    disks = buffers(sites)
    tree = shapely.STRtree(disks)
    others = [tree.query(disk, "intersects") for disk in disks]
    alone = [
        disk.difference(shapely.union_all(disks[near[near != own]]))
        for own, (disk, near) in enumerate(zip(disks, others, strict=True))
    ]
    extracted(cells, [shape for shape in alone if not shape.is_empty])
    return float(extracted(cells, disks).sum())


def people(folder: Path, clinics: Path | None, raster: Path | None) -> None:
    """Both sides start with the cells in memory. The whole command reads the files too."""
    sites = places(clinics, 639, [33, -17], [36, -9.5])
    raster = raster or write_raster(folder / "people.tif", (32.7, -9.4), 389, 932)
    rows = np.column_stack([sites, np.full(len(sites), KM)])
    table = save(folder / "clinics.csv", "lon,lat,radius_km", rows)
    with rasterio.open(raster) as file:
        cells = NumPyRasterSource(
            file.read(1), *file.bounds, nodata=file.nodata, srs_wkt=file.crs.wkt
        )
    header("Question", "disccover", "exactextract", "The whole command")
    for name, question, peer, flags in [
        ("Covered weight", "weight", union, []),
        ("Each circle's figures", "weight-each", each, ["--per-circle", folder / "out.csv"]),
    ]:
        times = race(partial(ours, question, table, raster), partial(peer, sites, cells), 1e-6)
        whole = min(cost([table, "--weights", raster, *flags])[0] for _ in range(5))
        row(name, *times, f"{1e3 * whole:.0f} ms")


def world(folder: Path, airports: Path | None) -> None:
    """43,200 by 21,600 cells, under circles of 50 km, on all threads."""
    raster = write_raster(folder / "world.tif", (-180, 90), 43_200, 21_600)
    table = save(folder / "airports.csv", "lon,lat", places(airports, 5220, [-180, -60], [180, 80]))
    words = [ROOT / "target/release/disccover", "area", table, "--weights", raster]
    command = ["time", "-f", "%e %M", *map(str, words), "--radius", "50km"]
    said = subprocess.run(command, check=True, capture_output=True).stderr
    seconds, kilobytes = map(float, said.split()[-2:])
    header("File", "Wall time", "Peak memory")
    row(f"{raster.stat().st_size / 1e9:.1f} GB", f"{seconds} s", f"{kilobytes / 1000:.0f} MB")
