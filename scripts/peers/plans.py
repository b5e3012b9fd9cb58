"""Plans: the census blocks against their best known values and HiGHS, new clinics against greedy
adding, and a million points."""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pyproj
import rasterio
from scipy import signal, sparse, spatial

from .people import KM, places
from .timing import ROOT, Array, header, row, save

# Máximo, Cordeau and Nascimento, doi:10.1111/itor.13387: each city's radius in metres on a sphere
# of 6,378,100 m, and its best known values for 50, 60, … 100 sites.
BEST_KNOWN = {
    "manhattan": (400, [1153640, 1288174, 1396333, 1481434, 1539992, 1574256]),
    "bronx": (600, [1205051, 1290635, 1348232, 1376061, 1384376, 1385099]),
    "san_francisco": (600, [617592, 683139, 733772, 769781, 791562, 802307]),
    "brooklyn": (800, [2022077, 2227025, 2380660, 2467701, 2502669, 2504700]),
}


def answer(*words: object) -> tuple[Any, float]:
    """The command's JSON, and its wall time."""
    command = [str(ROOT / "target/release/disccover"), *map(str, words), "--json"]
    start = time.perf_counter()
    printed = subprocess.run(command, check=True, capture_output=True).stdout
    return json.loads(printed), time.perf_counter() - start


def choose(blocks: Path, city: str, count: int, *more: object) -> tuple[Any, float]:
    """The best so many of a city's blocks, once the answer is seen to cover what it says."""
    path, angle = blocks / f"blocks_{city}.csv", BEST_KNOWN[city][0] / 6378100
    weights = ["--weights", path, "--weight-field", "population", "--earth", "sphere"]
    goal = ["--candidates", path, "--radius", f"{angle * 6371008.8!r}m", "--count", count]
    found, seconds = answer("place", *weights, *goal, *more)
    reach, people = incidence(path, angle)
    chosen = [int(circle["id"]) - 1 for circle in found["circles"]]
    if people[reach[chosen].sum(axis=0) > 0].sum() != found["covered_weight"]:
        raise SystemExit(f"the choice for {city} does not cover what it says")
    return found, seconds


def incidence(path: Path, angle: float) -> tuple[Any, Array]:
    """Which blocks each block reaches, and their people."""
    lat, lon, people = np.loadtxt(path, delimiter=",", skiprows=1).T
    lat, lon = np.radians(lat), np.radians(lon)
    points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    pairs = spatial.KDTree(points).query_pairs(2 * np.sin(angle / 2), output_type="ndarray")
    half = sparse.coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    return sparse.csr_array(half + half.T + sparse.eye_array(len(points))), people


def cities(_: Path, blocks: Path | None) -> None:
    """All 24 instances at the default effort."""
    if blocks is None:
        return
    header("City", "Sites", "Best known", "Short by", "Bound above by", "Time", "Greedy is short")
    for city, (_radius, values) in BEST_KNOWN.items():
        for count, best in zip(range(50, 101, 10), values, strict=True):
            found, seconds = choose(blocks, city, count)
            greedy = choose(blocks, city, count, "--method", "greedy")[0]["covered_weight"]
            bound = "proven" if found["optimal"] else f"{found['upper_bound'] / best - 1:.2%}"
            short = f"{best - found['covered_weight']:.0f}"
            row(city, count, best, short, bound, f"{seconds:.1f} s", f"{1 - greedy / best:.1%}")


def highs(_: Path, blocks: Path | None) -> None:
    """Manhattan's 50 sites on one thread: HiGHS to its proof, and we to the same value."""
    if blocks is None:
        return
    reach, people = incidence(blocks / "blocks_manhattan.csv", 400 / 6378100)
    count, model = len(people), highspy.HighsLp()
    # The columns are the sites and then the blocks. A block counts only if a site reaches it.
    rows = [[reach, -sparse.eye_array(count)], [np.ones((1, count)), None]]
    matrix = sparse.csc_array(sparse.block_array(rows))
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_ = np.concatenate([np.zeros(count), -people])
    model.col_lower_, model.col_upper_ = np.zeros(2 * count), np.ones(2 * count)
    model.row_lower_ = np.append(np.zeros(count), 50)
    model.row_upper_ = np.append(np.full(count, highspy.kHighsInf), 50)
    model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
    model.a_matrix_.value_ = matrix.data
    kinds = highspy.HighsVarType
    model.integrality_ = [kinds.kInteger] * count + [kinds.kContinuous] * count
    solver: Any = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    improved: list[float] = []
    solver.cbMipImprovingSolution += lambda _: improved.append(time.perf_counter())
    start = time.perf_counter()
    solver.run()
    proof, best = time.perf_counter() - start, round(-solver.getObjectiveValue())

    def time_to_best(seed: int) -> float:
        """That of the least budget, in steps of a half, that reaches the value."""
        for step in range(30):
            budget = ["--max-evaluations", int(10_000 * 1.5**step), "--seed", seed, "--threads", 1]
            found, seconds = choose(blocks, "manhattan", 50, *budget)
            if found["covered_weight"] == best:
                return seconds
        raise SystemExit(f"seed {seed} does not reach {best}")

    times = sorted(time_to_best(seed) for seed in range(7))
    header("Value", "HiGHS finds it", "HiGHS proves it", "We find it: median", "Slowest of 7 seeds")
    ratios = [f"{own:.2f} s ({proof / own:.0f}×)" for own in (times[3], times[-1])]
    row(best, f"{improved[-1] - start:.1f} s", f"{proof:.1f} s", *ratios)


def best_cells(sites: Array, raster: Path, count: int) -> Array:
    """Adds the cell whose circle holds the most people in cells not yet reached, one at a time."""
    with rasterio.open(raster) as file:
        people, place = file.read(1, masked=True).filled(0).astype(float), file.transform
    rows, columns = np.indices(people.shape)
    lon, lat = place * (columns + 0.5, rows + 0.5)
    geod, reach = pyproj.Geod(ellps="WGS84"), int(KM / 50 / abs(place.e)) + 1

    def about(site: Array) -> tuple[Any, Any]:
        """The window about a place, and which of its cells' middles the circle holds."""
        column, line = (int(own) for own in ~place * site)
        window = np.s_[
            max(line - reach, 0) : max(line + reach + 1, 0),
            max(column - reach, 0) : max(column + reach + 1, 0),
        ]
        ends = np.broadcast_arrays(*site, lon[window], lat[window])
        return window, geod.inv(*ends)[2] <= 1e3 * KM

    middle = len(people) // 2, people.shape[1] // 2
    stencil, chosen = about(np.array([lon[middle], lat[middle]]))[1].astype(float), list(sites)
    for turn in range(len(sites) + count):
        if turn >= len(sites):
            best = np.argmax(signal.fftconvolve(people, stencil, "same"))
            chosen.append(np.array([lon.flat[best], lat.flat[best]]))
        window, is_reached = about(chosen[turn])
        people[window][is_reached] = 0
    return np.array(chosen)


def clinics(folder: Path, existing: Path | None, raster: Path | None) -> None:
    """100 new clinics. Both plans are measured exactly."""
    if existing is None or raster is None:
        return
    sites, flags = places(existing, 0, [], []), ["--weights", raster, "--radius", f"{KM}km"]
    old = save(folder / "old.csv", "lon,lat", sites)
    before = answer("area", old, *flags)[0]["covered_weight"]
    greedy = save(folder / "greedy.csv", "lon,lat", best_cells(sites, raster, 100))
    theirs = answer("area", greedy, *flags)[0]["covered_weight"] - before
    found, seconds = answer("place", "--existing", old, *flags, "--count", 100)
    ours = found["covered_weight"] - before
    header("Best cell, one at a time", "place", "More by", "Time")
    row(f"{theirs:,.0f}", f"{ours:,.0f}", f"{ours / theirs - 1:.2%}", f"{seconds:.1f} s")


def million(folder: Path) -> None:
    """100,000 candidates for a million points, at 100 points to a circle."""
    rng = np.random.default_rng(3)
    points = np.column_stack([rng.random((1_000_000, 2)), rng.integers(1, 100, 1_000_000)])
    weights = ["--weights", save(folder / "points.csv", "x,y,people", points)]
    sites = ["--candidates", save(folder / "sites.csv", "x,y", rng.random((100_000, 2)))]
    flags = [*weights, "--weight-field", "people", *sites, "--radius", np.sqrt(1e-4 / np.pi)]
    header("Goal", "Answer", "Bound", "Greedy", "Wall time", "Peak memory")
    for goal, key, bound in [
        (["--count", 5000], "covered_weight", "upper_bound"),
        (["--target", 0.9], "count", "lower_bound"),
    ]:
        greedy = answer("place", *flags, *goal, "--method", "greedy")[0]
        report = folder / "time.txt"
        timed = ["time", "-o", report, "-f", "%e %M", ROOT / "target/release/disccover", "place"]
        command = list(map(str, [*timed, *flags, *goal, "--json"]))
        found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        seconds, kilobytes = report.read_text().split()
        figures = [f"{own:,.0f}" for own in (found[key], found[bound], greedy[key])]
        row(" ".join(map(str, goal)), *figures, f"{seconds} s", f"{int(kilobytes) // 1000} MB")
