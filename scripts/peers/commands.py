"""The whole command on hard scenes, each against the plain command or a tenth of the scene."""

import statistics
import subprocess
from functools import partial
from pathlib import Path

import numpy as np

from . import scenes
from .earth import USA, columns
from .timing import ROOT, ROUNDS, Array, header, in_turn, ours, row, save


def cost(words: list[object]) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of `disccover area`, on one thread."""
    script = 'TIMEFORMAT="%3U %3S"; time command time -f %M "$@" --threads 1'
    command = ["bash", "-c", script, "-", ROOT / "target/release/disccover", "area", *words]
    said = subprocess.run(list(map(str, command)), check=True, capture_output=True).stderr
    kilobytes, user, system = map(float, said.split()[-3:])
    return user + system, kilobytes / 1000


def compare(name: str, words: list[object], base: str, base_words: list[object]) -> None:
    """Prints the medians of two commands that take turns."""
    rounds = [(*cost(words), *cost(base_words)) for _ in range(ROUNDS)]
    own, memory, other, its_memory = map(statistics.median, zip(*rounds, strict=True))
    times = [f"{own:.3f} s, {memory:.0f} MB", f"{base}: {other:.3f} s, {its_memory:.0f} MB"]
    row(name, *times, f"{own / other:.1f}")


def commands(folder: Path, sites: Path | None) -> None:
    """Reading and writing files are timed too."""

    def plane(disks: Array) -> Path:
        return save(folder / f"plane{len(disks)}.csv", "x,y,r", disks)

    def earth(disks: Array) -> Path:
        return save(folder / f"earth{len(disks)}.csv", "lon,lat,radius_km", scenes.on_earth(disks))

    header("Scene", "Cost", "Against", "Ratio")
    per_circle: list[object] = ["--per-circle", folder / "out.csv"]
    for name, table, radius in [("through a point", plane, 10), ("on the Earth", earth, 50)]:
        many, few = (table(scenes.ring(count, radius)) for count in (200_000, 20_000))
        compare(f"A ring of 200,000, {name}", [many], "20,000", [few])
    many, few = (plane(scenes.copies(count)) for count in (200_000, 20_000))
    compare("200,000 copies, `--per-circle`", [many, *per_circle], "20,000", [few, *per_circle])
    deep: list[list[object]] = [[many, "--depth", 200_000], [few, "--depth", 20_000]]
    compare("200,000 copies, `--depth` as many", deep[0], "20,000", deep[1])
    for depth in (100, 3):
        disks = plane(scenes.uniform(100_000, depth))
        compare(f"`--per-circle` at depth {depth}", [disks, *per_circle], "plain", [disks])
    compare("`--covered` at depth 3", [disks, "--covered", folder / "o.geojson"], "plain", [disks])
    for count in (100_000, 1_000_000):
        rows = scenes.uniform(count, 3)
        compare(f"{count:,} at depth 3 on the Earth", [earth(rows)], "the plane", [plane(rows)])
    rows = scenes.uniform(100_000, 3)
    own, flat = in_turn(partial(ours, "wgs84", earth(rows)), partial(ours, "area-1", plane(rows)))
    row(
        "The method alone, for 100,000",
        own,
        f"the plane: {flat}",
        f"{own.seconds / flat.seconds:.1f}",
    )
    points = np.random.default_rng(1).uniform([-125, 25], [-67, 49], (42_049, 2))
    points = points if sites is None else columns(sites, "longitude", "latitude")
    codes = [save(folder / "sites.csv", "lon,lat", points), "--radius", "200km", "--region", USA]
    compare("`--per-circle`, the sites at 200 km", [*codes, *per_circle], "plain", [*codes])
