"""What vector instructions gain in each kernel that has them, through the command."""

import json
import subprocess
from functools import partial
from pathlib import Path

from .earth import some_balls
from .plane import COUNT, small, uniform
from .timing import ROOT, Timed, header, in_turn, row, save, versus


def run(arguments: list[object], key: str, simd: bool) -> Timed:
    """One cold call on one thread."""
    command = [ROOT / "target/release/disccover", *arguments, "--threads=1", "--json"]
    command.append(f"--set=simd={str(simd).lower()}")
    printed = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout
    answer = json.loads(printed)
    return Timed(answer[key], answer["seconds"])


def vectors(folder: Path, balls: Path | None) -> None:
    """The two paths must give the same answer, to the last bit."""
    disks, star = small()
    region = folder / "region.wkt"
    region.write_text(star.wkt)
    few = save(folder / "few.csv", "x,y,r", disks)
    many = save(folder / "many.csv", "x,y,r", uniform(COUNT, 3))
    atoms = save(folder / "balls.csv", "x,y,z,r", some_balls(balls))
    kernels: list[tuple[str, list[object], str]] = [
        ("`exact`, mean depth 3", ["area", many], "covered_area"),
        ("`quadtree`, 30 circles", ["area", few, "--method=quadtree"], "covered_area"),
        ("`surface`", ["surface", atoms], "area"),
        (
            "`adaptive`, 50 vertices",
            ["site", "--region", region, "--radius=4", "--method=adaptive"],
            "covered_area",
        ),
    ]
    header("Kernel", "Vector", "Scalar")
    for name, arguments, key in kernels:
        vector, scalar = in_turn(*(partial(run, arguments, key, simd) for simd in (True, False)))
        row(name, vector, versus(vector, scalar, 0))
