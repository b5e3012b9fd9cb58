"""Every question on every kind of scene, in both spaces, at one size and at ten times that."""

import json
import resource
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from . import scenes
from .timing import ROOT, Array, header, row, save

COUNT = 10_000
MOST_SECONDS = 60
SCENES: dict[str, Callable[[int], Array]] = {
    "depth 3": partial(scenes.uniform, depth=3),
    "depth 100": partial(scenes.uniform, depth=100),
    "clustered": scenes.clustered,
    "giant": scenes.giant,
    "track": scenes.track,
    "jittered track": partial(scenes.track, jitter=1e-3),
    "ring through a point": partial(scenes.ring, radius=10),
    "ring within a radius": partial(scenes.ring, radius=50),
    "copies": scenes.copies,
}
QUESTIONS = {
    "Area": "area disks.csv",
    "Depth 3": "area disks.csv --depth 3",
    "By group": "area disks.csv --by name",
    "Per circle": "area disks.csv --per-circle out.csv",
    "Gaps": "area disks.csv --gaps out.geojson",
    "Overlaps": "overlaps disks.csv",
    "Site": "site --existing disks.csv --radius 1",
    "Plot": "area disks.csv --plot out.png",
}


def districts(disks: Array, place: Callable[[Array], Array]) -> str:
    """A ragged polygon about the disks' middle, as 16 wedges of 32 edges each."""
    low, high = (disks[:, :2] - disks[:, 2:]).min(0), (disks[:, :2] + disks[:, 2:]).max(0)
    angles = np.arange(513) % 512 * (2 * np.pi / 512)
    reach = 0.55 + 0.05 * np.sin(37 * angles)
    middle = (low + high) / 2
    rim = middle + (high - low) * reach[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])
    rings = [np.vstack([middle, rim[32 * i : 32 * i + 33], middle]) for i in range(16)]
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [place(ring).tolist()]},
        }
        for name, ring in enumerate(rings)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def cpu_seconds(folder: Path, words: list[str]) -> float | str:
    """The whole command's CPU time on one thread, or why there is none."""
    command = [str(ROOT / "target/release/disccover"), *words, "--threads", "1"]
    times: list[float] = []
    while len(times) < 3 and sum(times) < 0.3:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        try:
            run = subprocess.run(command, cwd=folder, capture_output=True, timeout=MOST_SECONDS)
        except subprocess.TimeoutExpired:
            return f"over {MOST_SECONDS} s"
        if b"`max_sets`" in run.stderr:
            return "too many"
        if run.returncode:
            raise SystemExit(f"{' '.join(words)} failed: {run.stderr.decode()}")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def times_of(folder: Path, disks: Array, is_on_earth: bool) -> list[float | str]:
    """Each question's time, within the districts."""
    place = scenes.on_earth if is_on_earth else np.array
    save(folder / "disks.csv", "lon,lat,radius_km" if is_on_earth else "x,y,r", place(disks))
    (folder / "region.geojson").write_text(districts(disks, place))
    lines = [line + "km" * (is_on_earth and "--radius" in line) for line in QUESTIONS.values()]
    return [cpu_seconds(folder, [*line.split(), "--region", "region.geojson"]) for line in lines]


def cell(few: float | str, many: float | str) -> str:
    """The larger scene's seconds, and their ratio to the smaller one's."""
    if isinstance(many, str) or isinstance(few, str):
        return str(many)
    return f"{many:.2f} ({many / few:.0f}×)"


def grid(folder: Path) -> None:
    """Seconds for 100,000 circles, and how many times that is the time for 10,000."""
    for space in ("The plane", "The Earth"):
        header(space, *QUESTIONS)
        for name, make in SCENES.items():
            sizes = [times_of(folder, make(n), space == "The Earth") for n in (COUNT, 10 * COUNT)]
            row(name, *map(cell, *sizes))
