"""Every overlap's area, against polygonising in Shapely."""

from collections import defaultdict
from functools import partial
from pathlib import Path

import shapely

from .plane import uniform
from .timing import Array, header, ours, race, row, save


def with_shapely(disks: Array) -> float:
    """Labels each face by the disks over it. The check is the sum of areas times depths."""
    buffers = shapely.buffer(shapely.points(disks[:, :2]), disks[:, 2], quad_segs=16)
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all(shapely.boundary(buffers))]))
    pairs = shapely.STRtree(shapely.point_on_surface(faces)).query(buffers, predicate="contains")
    labels: dict[int, list[int]] = defaultdict(list)
    for disk, face in pairs.T.tolist():
        labels[face].append(disk)
    sizes = shapely.area(faces).tolist()
    areas: dict[tuple[int, ...], float] = defaultdict(float)
    for face, label in labels.items():
        areas[tuple(label)] += sizes[face]
    return sum(area * len(label) for label, area in areas.items())


def overlaps(folder: Path) -> None:
    """1,000 circles at a mean depth of 10."""
    disks = uniform(1000, 10)
    own = partial(ours, "overlaps", save(folder / "disks.csv", "x,y,r", disks))
    header("Scene", "arrangement", "Shapely")
    row("1,000 circles, depth 10", *race(own, partial(with_shapely, disks), 2e-3))
