"""Prints the tables of docs/benchmarks.md."""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import cluster, commands, earth, grid, overlaps, package, people, plane, plans, vectors
from .timing import build


def main() -> None:
    """Runs the groups asked for."""
    parser = argparse.ArgumentParser(prog="python -m scripts.peers", description=__doc__)
    parser.add_argument(
        "groups",
        nargs="*",
        help="plane, growth, commands, grid, earth, surface, overlaps, people, world, vectors, "
        "cities, highs, clinics, million, package, cluster",
    )
    parser.add_argument("--sites", type=Path, help="a CSV with latitude and longitude, for earth")
    parser.add_argument("--balls", type=Path, help="a CSV with x, y, z and r, for surface")
    parser.add_argument("--clinics", type=Path, help="a CSV of places, for people")
    parser.add_argument("--people", type=Path, help="a GeoTIFF in degrees, for people")
    parser.add_argument("--airports", type=Path, help="a CSV of places, for world")
    parser.add_argument("--blocks", type=Path, help="a folder with blocks_CITY.csv, for cities")
    parser.add_argument("--no-shapely", action="store_true", help="skip the plane's slowest peer")
    args = parser.parse_args()
    groups: dict[str, Callable[[Path], None]] = {
        "plane": partial(plane.plane, shapely_too=not args.no_shapely),
        "growth": plane.growth,
        "commands": partial(commands.commands, sites=args.sites),
        "grid": grid.grid,
        "earth": partial(earth.earth, sites=args.sites),
        "surface": partial(earth.surface, path=args.balls),
        "overlaps": overlaps.overlaps,
        "people": partial(people.people, clinics=args.clinics, raster=args.people),
        "world": partial(people.world, airports=args.airports),
        "vectors": partial(vectors.vectors, balls=args.balls),
        "cities": partial(plans.cities, blocks=args.blocks),
        "highs": partial(plans.highs, blocks=args.blocks),
        "clinics": partial(plans.clinics, existing=args.clinics, raster=args.people),
        "million": plans.million,
        "package": partial(package.package, sites=args.sites),
        "cluster": cluster.cluster,
    }
    if unknown := set(args.groups) - set(groups):
        parser.error(f"there is no group {unknown.pop()}; choose from {', '.join(groups)}")
    build()
    with tempfile.TemporaryDirectory() as folder:
        for name in args.groups or groups:
            groups[name](Path(folder))


if __name__ == "__main__":
    main()
