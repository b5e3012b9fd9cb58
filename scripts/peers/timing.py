"""Times disccover and a peer on the same input, and checks that their answers agree."""

import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 7
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Timed:
    """An answer, and the median time that it took."""

    answer: float
    seconds: float

    def __str__(self) -> str:
        return f"{1e3 * self.seconds:.3g} ms" if self.seconds < 1 else f"{self.seconds:.3g} s"


def build() -> None:
    """Builds the command and the stopwatch."""
    targets = ["--bin", "disccover", "--example", "stopwatch"]
    subprocess.run(["cargo", "build", "--quiet", "--release", *targets], cwd=ROOT, check=True)


def save(path: Path, header: str, rows: Array) -> Path:
    """Writes a table with every digit."""
    np.savetxt(path, rows, delimiter=",", header=header, comments="", fmt="%.17g")
    return path


def ours(question: str, *files: Path, threads: int = 1) -> Timed:
    """Wall time, which on one thread is no less than CPU time."""
    command = [ROOT / "target/release/examples/stopwatch", question, str(threads), *files]
    printed = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE).stdout
    answer, seconds = map(float, printed.split())
    return Timed(answer, seconds)


def theirs(call: Callable[[], float]) -> Timed:
    """The CPU time of one call, or the median of as many as fit in half a second."""
    times: list[float] = []
    while sum(times) < 0.5:
        start = time.process_time()
        answer = call()
        times.append(time.process_time() - start)
    return Timed(answer, statistics.median(times))


def in_turn(*sides: Callable[[], Timed]) -> list[Timed]:
    """Each side's median. They take turns, so a slow spell of the machine falls on all alike."""
    rounds = [[side() for side in sides] for _ in range(ROUNDS)]
    return [
        Timed(runs[0].answer, statistics.median(run.seconds for run in runs))
        for runs in zip(*rounds, strict=True)
    ]


def race(own: Callable[[], Timed], peer: Callable[[], float], tolerance: float) -> list[str]:
    """Our time, and the peer's with its ratio."""
    first, second = in_turn(own, lambda: theirs(peer))
    return [str(first), versus(first, second, tolerance)]


def versus(own: Timed, peer: Timed, tolerance: float) -> str:
    """The peer's time and its ratio to ours, once the answers are seen to agree."""
    if not abs(peer.answer / own.answer - 1) <= tolerance:
        raise SystemExit(f"the answers differ: ours {own.answer!r}, the peer's {peer.answer!r}")
    return f"{peer} ({peer.seconds / own.seconds:.1f}×)"


def row(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    """Starts a Markdown table."""
    print()
    row(*cells)
    print("|---" + "|--:" * (len(cells) - 1) + "|")
