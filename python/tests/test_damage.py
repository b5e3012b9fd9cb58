"""GeoTIFFs as GDAL writes them, with seeded damage, give an error or a finite answer.

`DISCCOVER_FUZZ_ROUNDS` makes the search longer.
"""

import math
import os
from contextlib import suppress

import numpy as np
import pytest
import rasterio

import disccover

ROUNDS = int(os.environ.get("DISCCOVER_FUZZ_ROUNDS", 100))
TILED = {"tiled": True, "blockxsize": 16, "blockysize": 16}
LAYOUTS = [
    {"dtype": "uint8", "compress": "packbits", "blockysize": 5},
    {"dtype": "int16", "compress": "lzw", "predictor": 2, "endianness": "big"},
    {"dtype": "float32", "compress": "deflate", "predictor": 3, **TILED},
    {"dtype": "float64", "compress": "zstd", "bigtiff": "yes", "sparse_ok": True, **TILED},
    {"dtype": "float32", "compress": "lerc", **TILED},
    {"dtype": "uint32", "crs": "ESRI:54009", "transform": rasterio.Affine(5e3, 0, 0, 0, -5e3, 1e5)},
    {
        "dtype": "uint8",
        "crs": "+proj=laea +lat_0=1",
        "transform": rasterio.Affine(5e3, 0, 0, 0, -5e3, 0),
    },
]


@pytest.mark.filterwarnings("ignore::disccover.InputWarning")
@pytest.mark.parametrize("seed", range(len(LAYOUTS)))
def test_damaged_rasters(seed, tmp_path):
    def total(content):
        path.write_bytes(content)
        answer = disccover.area([(0.5, 0.5)], radius="40km", weights=path, threads=1)
        assert math.isfinite(answer.covered_weight + answer.total_weight)
        return answer.total_weight

    rng, path = np.random.default_rng(seed), tmp_path / "damaged.tif"
    layout = {
        "crs": "EPSG:4326",
        "transform": rasterio.Affine(0.05, 0, 0, 0, -0.05, 1),
        "nodata": 0,
    }
    cells = rng.integers(0, 4, (20, 24))
    with rasterio.open(path, "w", "GTiff", 24, 20, 1, **layout | LAYOUTS[seed]) as file:
        file.write(cells, 1)
    whole = path.read_bytes()
    assert total(whole) == cells.sum()
    for _ in range(ROUNDS):
        with suppress(disccover.Error):
            assert total(whole[: rng.integers(len(whole))]) == cells.sum()
        damaged = np.frombuffer(whole, np.uint8).copy()
        places = rng.integers(min(len(whole), rng.choice([300, 9999])), size=rng.integers(1, 4))
        damaged[places] = rng.choice([0, 1, 127, 255, rng.integers(256)], len(places))
        with suppress(disccover.Error):
            total(damaged.tobytes())
