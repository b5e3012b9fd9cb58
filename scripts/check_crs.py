"""Checks every current two-dimensional EPSG system against PROJ, as a code and as an Esri .prj.

    python scripts/check_crs.py target/release/disccover [CODE...]

Five points in each system's area of use go through the command. A system is right if all come
within 10 m of PROJ's answer without grids; for a .prj, that is its answer for the file or for the
code that the file was made from. Otherwise the command must warn of the system or refuse it, by
name, and a warning excuses no more than a datum's shift. The exit code is 1 if any system is wrong.
"""

import json
import math
import struct
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from pyproj import CRS, Geod, Transformer
from pyproj.database import query_crs_info
from pyproj.exceptions import CRSError, ProjError

Points = list[tuple[float, float]]

WITHIN_METRES = 10.0
LARGEST_SHIFT = 1500.0
SHARES = [(0.52, 0.52), (0.2, 0.25), (0.8, 0.25), (0.2, 0.75), (0.8, 0.75)]


def convert(source: CRS, target: CRS, points: Points) -> Points | None:
    """PROJ's answer, if it has one."""
    try:
        transform = Transformer.from_crs(source, target, always_xy=True).transform
    except ProjError:
        return None
    found = [transform(x, y) for x, y in points]
    return found if all(math.isfinite(x + y) for x, y in found) else None


def skips_shift(system: CRS, points: Points) -> bool:
    """Whether PROJ falls back on a "ballpark" answer, with no datum shift, at any of the points."""
    transformer = Transformer.from_crs(system, 4326, always_xy=True)

    def is_ballpark(point: tuple[float, float]) -> bool:
        transformer.transform(*point)
        return "allpark" in transformer.get_last_used_operation().description

    return not transformer.operations and any(map(is_ballpark, points))


def places(system: CRS) -> Points:
    west, south, east, north = system.area_of_use.bounds
    width = (east - west) % 360.0001
    return [((west + u * width + 180) % 360 - 180, south + v * (north - south)) for u, v in SHARES]


def shapefile(points: Points) -> bytes:
    records = b"".join(
        struct.pack(">2i", number, 10) + struct.pack("<i2d", 1, x, y)
        for number, (x, y) in enumerate(points, 1)
    )
    start = struct.pack(">7i", 9994, 0, 0, 0, 0, 0, 50 + len(records) // 2)
    return start + struct.pack("<2i8d", 1000, 1, *[0.0] * 8) + records


def ours(command: str, points: Points, code: str, prj: str | None) -> tuple[Points | None, str]:
    """Where the command puts the points, and what it says."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.shp").write_bytes(shapefile(points))
        if prj:
            Path(folder, "a.prj").write_text(prj)
        flags = "area a.shp --radius 1m --covered a.geojson --tolerance 0.2m --threads 1 --json"
        words = [command, *flags.split(), *([] if prj else ["--crs", f"EPSG:{code}"])]
        run = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
        if run.returncode:
            return None, run.stderr
        found = []
        for feature in json.loads(Path(folder, "a.geojson").read_text())["features"]:
            ring = feature["geometry"]["coordinates"]
            while isinstance(ring[0][0], list):
                ring = ring[0]
            # The circle's centre is midway between two opposite corners.
            first, opposite = ring[0], ring[len(ring) // 2]
            found.append(((first[0] + opposite[0]) / 2, (first[1] + opposite[1]) / 2))
        return found, run.stderr


def error(found: Points, expected: Points) -> float:
    """The most by which a point is off, in metres."""
    geod = Geod(ellps="WGS84")
    return float(max(min(geod.inv(*a, *b)[2] for b in found) for a in expected))


def check(command: str, code: str) -> list[tuple[str, str, str]]:
    """For each form of the system: the form, the verdict, and the particulars."""
    warnings.simplefilter("ignore")
    system, wgs84 = CRS.from_epsg(code), CRS(4326)
    points = convert(wgs84, system, places(system))
    by_code = points and convert(system, wgs84, points)
    verdicts = []
    for form in ["code", ".prj"]:
        try:
            prj = system.to_wkt("WKT1_ESRI") if form == ".prj" else None
        except CRSError:
            verdicts.append((form, "has no such form", code))
            continue
        by_file = points and prj and convert(CRS(prj), wgs84, points)
        found, said = ours(command, points or places(system), code, prj)
        answers = [answer for answer in (by_code, by_file) if answer]
        off = min((error(found, answer) for answer in answers if found), default=math.inf)
        is_named = f"`{(prj.split(chr(34))[1] if prj else system.name)[:50]}" in said
        if found is None:
            verdict = "refused by name" if is_named else "WRONG"
        elif said:
            verdict = (
                "warned of by name"
                if is_named and not (answers and off > LARGEST_SHIFT)
                else "WRONG"
            )
        elif not answers:
            verdict = "read, where PROJ has no answer"
        elif off <= WITHIN_METRES:
            verdict = "within 10 m"
        elif points and off <= LARGEST_SHIFT and skips_shift(system, points):
            verdict = "shifted, where PROJ finds no shift"
        else:
            verdict = "WRONG"
        verdicts.append((form, verdict, f"{code} {system.name}: {off:.1f} m {said.strip()}"))
    return verdicts


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    listed = query_crs_info("EPSG", ["GEOGRAPHIC_2D_CRS", "PROJECTED_CRS"])
    codes = sys.argv[2:] or [entry.code for entry in listed]
    counts: Counter[tuple[str, str]] = Counter()
    with ProcessPoolExecutor() as pool:
        for verdicts in pool.map(partial(check, str(Path(sys.argv[1]).resolve())), codes):
            for form, verdict, particulars in verdicts:
                counts[form, verdict] += 1
                if verdict != "within 10 m":
                    print(f"{form}: {verdict}: {particulars}", flush=True)
    for (form, verdict), count in sorted(counts.items()):
        print(f"{count:5} as a {form}: {verdict}")
    sys.exit(any(verdict == "WRONG" for _, verdict in counts))


if __name__ == "__main__":
    main()
