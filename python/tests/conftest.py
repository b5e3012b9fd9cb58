import json
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest

DATA = Path(__file__).resolve().parents[2] / "experiments"
EXACT = {"lon": float, "lat": float}


@pytest.fixture(scope="session")
def data():
    return DATA


@pytest.fixture(scope="session")
def command():
    """The JSON that the installed command prints."""

    def run(*words):
        line = [Path(sys.executable).with_name("disccover"), *map(str, words), "--json"]
        return json.loads(subprocess.run(line, check=True, capture_output=True).stdout)

    return run


@pytest.fixture
def radars():
    return pd.read_csv(DATA / "nexrad_wsr88d.csv", converters=EXACT)


@pytest.fixture
def towns():
    return pd.read_csv(DATA / "us_towns.csv", converters=EXACT)


@pytest.fixture
def usa():
    return gpd.read_file(DATA / "usa_contiguous.geojson")
