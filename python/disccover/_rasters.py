"""From arrays with a transform, and rasterio's datasets, to `Cells` or a path."""

import os
import sys
from typing import Any

import numpy as np

from ._errors import InputError
from ._frames import is_a
from ._handover import Cells
from ._keywords import crs_text

MOST_READ_WHOLE = 1 << 24
"""A dataset of no more cells is read through rasterio, whatever its format."""


def as_raster(value: Any, keywords: dict[str, Any]) -> Cells | str | None:
    """The raster that the value is, if any. A band that is read here leaves the `keywords`."""
    if hasattr(value, "transform") and hasattr(value, "read_masks"):
        return _of_dataset(value, keywords)
    if hasattr(value, "ds") and isinstance(getattr(value, "bidx", None), int):
        keywords["band"] = str(value.bidx)
        return _of_dataset(value.ds, keywords)
    if not isinstance(value, tuple | list) or len(value) not in (2, 3):
        return None
    first = value[0]
    if getattr(first, "ndim", 0) < 2 and not (isinstance(first, list) and np.ndim(first[:1]) > 1):
        return None
    # A lazy array's mask shows only once it is computed.
    first = first.compute() if hasattr(first, "__dask_graph__") else first
    try:
        values: Any = np.ma.asarray(first)
        if values.dtype.kind not in "fiubO":
            raise TypeError(f"they are of the type {values.dtype}")
        values = np.ma.filled(values.astype(np.float64), np.nan)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"weights: its cells must be numbers, but {error}") from None
    if values.ndim == 3:
        values = values[_band(keywords, [None] * len(values))]
    if values.ndim != 2:
        raise InputError(f"weights: its shape is {values.shape}; give rows and columns")
    crs = value[2] if len(value) == 3 else None
    return Cells(values, _transform(value[1]), _system(crs))


def _system(crs: Any) -> str | None:
    try:
        return crs_text(crs) if crs else None
    except TypeError:
        raise InputError(f"weights: {crs!r:.80} is no coordinate system; give its code") from None


def _transform(transform: Any) -> list[float]:
    advice = "give an Affine, or its a, b, c, d, e and f; from GDAL's order, use Affine.from_gdal"
    try:
        terms = [float(own) for own in np.ravel(transform[:])]
    except (TypeError, ValueError):
        terms = []
    if len(terms) < 6 or terms[6:] not in ([], [0, 0, 1]):
        raise InputError(f"weights: its transform cannot be read; {advice}")
    if not is_a(transform, "affine", "Affine") and terms[1] != 0 == terms[2]:
        raise InputError(f"weights: its transform is rotated, or in another order; {advice}")
    return terms[:6]


def _band(keywords: dict[str, Any], descriptions: Any) -> int:
    """The index of the band that was chosen, or of the only one."""
    chosen = keywords.pop("band", "1" if len(descriptions) == 1 else None)
    for index, description in enumerate(descriptions):
        if chosen is not None and chosen in (str(index + 1), description):
            return index
    raise InputError(f"weights: choose one of its {len(descriptions)} bands with `band=`, from 1")


def _is_as_stored(dataset: Any) -> bool:
    """Whether it is a plain GeoTIFF, and its name still leads to it, as far as samples show."""
    is_file = is_a(dataset, "rasterio.io", "DatasetReader") and os.path.isfile(dataset.name)
    if not is_file or dataset.driver != "GTiff" or getattr(dataset, "options", None):
        return False
    rows = np.linspace(0, dataset.height - 1, 16).astype(int).tolist()
    windows = [((row, row + 1), (0, dataset.width)) for row in rows]
    with sys.modules["rasterio"].open(dataset.name) as stored:
        described, sampled = zip(
            *(
                (repr(own.profile), [own.read(window=window).tobytes() for window in windows])
                for own in (dataset, stored)
            ),
            strict=True,
        )
        return len(stored.files) == 1 and described[0] == described[1] and sampled[0] == sampled[1]


def _of_dataset(dataset: Any, keywords: dict[str, Any]) -> Cells | str:
    if dataset.closed:
        raise InputError(f"{dataset.name}: the dataset is closed; give it open, or give its path")
    # The engine reads a large GeoTIFF by windows. Anything else has only rasterio to go through.
    if dataset.width * dataset.height > MOST_READ_WHOLE and _is_as_stored(dataset):
        return os.path.abspath(str(dataset.name))
    index = _band(keywords, dataset.descriptions)
    values = np.ma.filled(dataset.read(index + 1, masked=True, out_dtype=np.float64), np.nan)
    values = values * dataset.scales[index] + dataset.offsets[index]
    return Cells(values, _transform(dataset.transform), _system(dataset.crs))
