"""Finds, with Shapely alone, the radius at which a layout's centres cover a region.

    python scripts/check_covering.py REGION.wkt LAYOUT.csv

It exits with 1 if the layout's own radius is smaller than that.
"""

import sys
from pathlib import Path

import numpy as np
import shapely


def main(region_path: str, layout_path: str) -> int:
    region = shapely.from_wkt(Path(region_path).read_text())
    layout = np.genfromtxt(layout_path, delimiter=",", names=True)
    centres = np.column_stack([layout["x"], layout["y"]])
    frame = region.buffer(region.length).envelope
    cells = shapely.voronoi_polygons(shapely.MultiPoint(centres), extend_to=frame, ordered=True)
    needed = max(
        np.hypot(*(shapely.get_coordinates(cell & region) - centre).T).max(initial=0)
        for cell, centre in zip(cells.geoms, centres, strict=True)
    )
    print(f"needed {needed:.15g}, given {layout['r'].min():.15g}")
    return int(needed > layout["r"].min())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
