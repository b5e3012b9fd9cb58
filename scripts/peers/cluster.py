"""50 million circles from Parquet on a Dask cluster, whole and with a worker killed midway."""

import os
import resource
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas

from .timing import header, row

FILES, ROWS = 50, 1_000_000


def write(folder: Path) -> None:
    """Each file has disks from all over. A fifth are in 20 towns; the rest lie three deep."""
    rng, side = np.random.default_rng(4), np.sqrt(FILES * ROWS)
    towns = rng.uniform(0, side, (20, 2))
    for number in range(FILES):
        x, y = centres = rng.uniform(0, side, (2, ROWS))
        centres[:, ::5] = rng.normal(towns[rng.integers(0, 20, ROWS // 5)], side / 200).T
        table = pandas.DataFrame({"x": x, "y": y, "r": rng.uniform(0.5, 1.5, ROWS)})
        table.to_parquet(folder / f"{number}.parquet")


def tiles_solved(dask_scheduler: Any) -> int:
    """How many are done."""
    tasks = dask_scheduler.tasks.values()
    return sum(own.prefix.name.endswith("solve") and own.state == "memory" for own in tasks)


def peak_megabytes() -> int:
    """Of this process."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000


def cluster(folder: Path) -> None:
    """Two workers of one thread and 2 GB each. The check in one process takes some 10 GB."""
    import dask.dataframe
    import disccover
    import distributed

    folder = folder / "disks"
    folder.mkdir()
    write(folder)
    header("Run", "Covered area", "Tiles", "Wall time", "A worker's peak", "Workers lost")
    workers = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": "2GB"}
    answers = []
    for name in "Undisturbed", "A worker killed after 20 tiles":
        with (
            distributed.Client(**workers, host="127.0.0.1", dashboard_address=None) as client,
            ThreadPoolExecutor() as pool,
        ):
            first = set(client.run(os.getpid).values())
            call = pool.submit(disccover.dask.area, dask.dataframe.read_parquet(folder))
            if "killed" in name:
                while not call.done() and client.run_on_scheduler(tiles_solved) < 20:
                    time.sleep(0.2)
                os.kill(min(first), signal.SIGKILL)
            found = call.result()
            peak = max(client.run(peak_megabytes).values())
            lost = len(first - set(client.run(os.getpid).values()))
        answers.append(found.covered_area)
        cost = f"{found.seconds:.0f} s", f"{peak} MB"
        row(name, repr(found.covered_area), found.details["tiles"], *cost, lost)
    circles, start = pandas.read_parquet(folder).to_numpy(), time.perf_counter()
    whole = disccover.area(circles).covered_area
    cost = f"{time.perf_counter() - start:.0f} s", f"{peak_megabytes()} MB"
    row("One process, from an array", repr(whole), "", *cost, "")
    if answers[0] != answers[1] or abs(answers[0] / whole - 1) > 1e-11:
        raise SystemExit("the answers differ")
