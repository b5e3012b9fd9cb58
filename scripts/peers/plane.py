"""The covered area in the plane, against pysdot and Shapely."""

import subprocess
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pysdot import PowerDiagram
from pysdot.domain_types import ConvexPolyhedraAssembly
from pysdot.radial_funcs import RadialFuncInBall

from .scenes import clustered, giant, scatter, track, uniform
from .timing import ROOT, Array, header, in_turn, ours, row, save, theirs, versus

COUNT = 100_000


def small() -> tuple[Array, Any]:
    """Like the synthetic scene of Yi et al. (2026)."""
    rng = np.random.default_rng(5)
    angles = np.linspace(0, 2 * np.pi, 50, endpoint=False)
    star = np.column_stack([np.cos(angles), np.sin(angles)]) * rng.uniform(3, 5, (50, 1))
    disks = np.column_stack([rng.uniform(-4, 4, (30, 2)), rng.uniform(1, 2.5, 30)])
    return disks, shapely.Polygon(star)


def scenes() -> Iterator[tuple[str, Array, Any]]:
    """Each scene's name, disks and region."""
    rng = np.random.default_rng(4)
    for depth in (1, 3, 10, 100):
        yield f"mean depth {depth}", uniform(COUNT, depth), None
    yield "clustered centres", clustered(COUNT), None
    yield "radii from 1 to 1,000, depth 3", scatter(1000 ** rng.uniform(0, 1, COUNT), 3), None
    yield "one giant disk", giant(COUNT), None
    yield "a track", track(COUNT), None
    yield "a track, jittered by 0.001", track(COUNT, 1e-3), None
    usa = shapely.union_all(
        shapely.from_geojson((ROOT / "experiments/usa_contiguous.geojson").read_text())
    )
    disks = uniform(COUNT, 3)
    disks *= 58 / disks[:, 0].max()
    yield "15,942-vertex region, depth 3", disks + [-125, 10, 0], usa
    yield "50 vertices, 30 circles", *small()


def with_pysdot(disks: Array) -> float:
    """The power diagram's cells, each cut to its disk."""
    centres, radii = np.ascontiguousarray(disks[:, :2]), disks[:, 2]
    box = ConvexPolyhedraAssembly()
    box.add_box(centres.min(0) - 2 * radii.max(), centres.max(0) + 2 * radii.max(), 1.0, 0)
    return float(PowerDiagram(centres, radii**2, box, RadialFuncInBall()).integrals().sum())


def with_shapely(disks: Array, region: Any) -> float:
    """Buffer at 16 segments a quarter, dissolve and clip."""
    buffers = shapely.buffer(shapely.points(disks[:, :2]), disks[:, 2], quad_segs=16)
    union = shapely.union_all(buffers)
    return float((union if region is None else union.intersection(region)).area)


def plane(folder: Path, shapely_too: bool = True) -> None:
    """Every scene on one thread and on two. pysdot takes no region, and neither peer a depth."""
    header("Scene", "1 thread", "2 threads", "Depth 4", "pysdot", "Shapely")
    for name, disks, region in scenes():
        files = [save(folder / "disks.csv", "x,y,r", disks)]
        if region is not None:
            files.append(folder / "region.wkt")
            files[1].write_text(shapely.to_wkt(region, rounding_precision=-1))
        sides = [partial(ours, "area-1", *files, threads=count) for count in (1, 2)]
        # pysdot aborts on the giant. On 100,000 disks, Shapely is too slow to take turns.
        takes_pysdot = region is None and "giant" not in name
        is_small = len(disks) < COUNT
        in_shapely = partial(theirs, partial(with_shapely, disks, region))
        if takes_pysdot:
            sides.append(partial(theirs, partial(with_pysdot, disks)))
        own, two, *peer = in_turn(*sides, *([in_shapely] if is_small else []))
        cells = [versus(own, peer[0], 1e-9) if takes_pysdot else "–", "–"]
        if is_small or shapely_too:
            cells[1] = versus(own, peer[0] if is_small else in_shapely(), 2e-3)
        row(name, own, f"{two} ({own.seconds / two.seconds:.2f}×)", ours("area-4", *files), *cells)


def growth(folder: Path) -> None:
    """Ten times the disks, and the peak memory of the whole command."""
    header("Scene", "100,000 disks", "1,000,000 disks", "Ratio", "Peak memory")
    makers: dict[str, Callable[[int], Array]] = {
        f"mean depth {depth}": partial(uniform, depth=depth) for depth in (1, 10, 100)
    }
    for name, make in {**makers, "clustered centres": clustered, "one giant disk": giant}.items():
        paths = [save(folder / f"{n}.csv", "x,y,r", make(n)) for n in (COUNT, 10 * COUNT)]
        few, many = in_turn(*(partial(ours, "area-1", path) for path in paths))
        path = paths[1]
        command = ["time", "-f", "%M", str(ROOT / "target/release/disccover"), "area", str(path)]
        kilobytes = int(subprocess.run(command, check=True, capture_output=True).stderr.split()[-1])
        row(name, few, many, f"{many.seconds / few.seconds:.1f}", f"{kilobytes // 1000} MB")
