"""Disks to time, as rows of x, y and radius."""

import numpy as np

from .timing import Array

KM_IN_A_DEGREE = 111.195


def scatter(radii: Array, depth: float) -> Array:
    """Disks in a square sized for a mean depth."""
    side = np.sqrt(np.pi * (radii**2).sum() / depth)
    return np.column_stack([np.random.default_rng(2).uniform(0, side, (len(radii), 2)), radii])


def uniform(count: int, depth: float) -> Array:
    """The standard scene, with radii from 0.5 to 1.5."""
    return scatter(np.random.default_rng(1).uniform(0.5, 1.5, count), depth)


def clustered(count: int) -> Array:
    """Twenty Gaussian clusters, about 200 deep in their middles."""
    rng = np.random.default_rng(3)
    disks = uniform(count, 1)
    centres = disks[rng.integers(0, 20, count), :2]
    disks[:, :2] = centres + rng.normal(0, np.sqrt(count / 7400), (count, 2))
    return disks


def giant(count: int) -> Array:
    """One disk over a quarter of all the rest."""
    disks = uniform(count, 1)
    disks[0] = [0, 0, 0.56 * disks[:, 0].max()]
    return disks


def track(count: int, jitter: float = 0) -> Array:
    """Disks of radius 2 along y = 3 sin(x/5), for x up to 100; `jitter` moves all three numbers."""
    x = np.linspace(0, 100, count)
    disks = np.column_stack([x, 3 * np.sin(x / 5), np.full(count, 2.0)])
    return disks + np.random.default_rng(6).uniform(-jitter, jitter, disks.shape)


def ring(count: int, radius: float) -> Array:
    """Centres on a circle of radius 10. Disks of that radius all pass through one point."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([10 * np.cos(angles), 10 * np.sin(angles), np.full(count, radius)])


def copies(count: int) -> Array:
    """One disk, many times."""
    return np.tile([0.3, 0.7, 1.0], (count, 1))


def on_earth(rows: Array) -> Array:
    """The first two columns as kilometres east and north of 10° E, 45° N."""
    placed = rows.copy()
    placed[:, :2] = [10, 45] + rows[:, :2] / (KM_IN_A_DEGREE * np.array([np.sqrt(0.5), 1]))
    return placed
