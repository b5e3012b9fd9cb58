"""Threads, signals, forks, pickles, notebooks, and missing extras."""

import base64
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import disccover

FIELD = shapely.box(0, 0, 1000, 1000)
DISKS = np.random.default_rng(1).random((20_000, 3)) * [1000, 1000, 5]


@pytest.mark.parametrize(
    ("ask", "table"),
    [
        (lambda: disccover.area(DISKS[:9], FIELD, radius_steps=[1, 2]), "radius_steps"),
        (lambda: disccover.overlaps(DISKS[:9]), "exclusive"),
        (lambda: disccover.site(DISKS[:9], FIELD, radius=300), "sites"),
        (lambda: disccover.place(candidates=DISKS[:9], count=2), "circles"),
    ],
)
def test_results_pickle_with_their_tables_and_maps(ask, table, tmp_path):
    result = ask()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict() == result.to_dict() and repr(copy) == repr(result)
    assert getattr(copy, table).equals(getattr(result, table))
    assert f"{result.covered_area:.10g}" in repr(result)
    picture = base64.b64decode(re.search('base64,(.*?)"', copy._repr_html_())[1])
    assert ElementTree.fromstring(picture).tag.endswith("svg")
    copy.plot(tmp_path / "map.png")
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_users_text_stays_text_in_a_notebook():
    with pytest.warns(disccover.InputWarning) as caught:
        answer = disccover.area({"x": [0, "<b>"], "y": [0, 0], "r": [1, 1]}, skip_invalid=True)
    assert "<b>" in str(caught[0].message) and "<b>" not in answer._repr_html_()
    assert pickle.loads(pickle.dumps(caught[0].message)).kind == caught[0].message.kind


def covered_area(count):
    return disccover.area(DISKS[:count], FIELD, threads=2).covered_area


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_worker_answers_after_its_parent():
    expected = [covered_area(10_000), covered_area(20_000)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(covered_area, [10_000, 20_000]).get(timeout=120) == expected
        with pytest.raises(disccover.InputError):
            pool.apply_async(disccover.area, [[(0, 0, -1)]]).get(timeout=120)


@pytest.fixture
def ctrl_c_after():
    # A shell's background job starts with the signal ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda seconds: threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()
    signal.signal(signal.SIGINT, earlier)


def test_ctrl_c_from_another_thread_ends_a_search_with_its_best(ctrl_c_after):
    # The timer's thread can only run if the search has let go of the GIL.
    ctrl_c_after(1)
    with pytest.raises(KeyboardInterrupt) as caught:
        disccover.place(region=FIELD, radius=30, count=400, max_seconds=300)
    plan = caught.value.plan
    assert plan.interrupted and plan.count == 400 and plan.seconds < 300
    assert disccover.area(plan.circles, FIELD).covered_area == pytest.approx(plan.covered_area)


def test_ctrl_c_ends_a_run(ctrl_c_after):
    ctrl_c_after(0.5)
    with pytest.raises(KeyboardInterrupt):
        disccover.run("quadtree-table1", trials=1000)


def test_only_numpy_is_needed_and_a_missing_extra_is_named():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "shapely", "geopandas", "dask", "typing_extensions"]))
import disccover
print(round(disccover.area([(0, 0, 1)]).covered_area, 2))
for function in disccover.per_circle, disccover.covered, disccover.dask.area:
    try:
        function([(0, 0, 1)])
    except ImportError as error:
        print(str(error).split()[-1])
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    extras = [f"'disccover[{name}]'" for name in ("pandas", "geopandas", "dask")]
    assert printed.stdout.split() == ["3.14", *extras], printed.stderr


def test_the_command_keeps_its_exit_codes():
    for words, code in [(["--version"], 0), (["area", "no-such.csv"], 1), (["area"], 2)]:
        done = subprocess.run([sys.executable, "-m", "disccover", *words], capture_output=True)
        assert done.returncode == code and done.stdout + done.stderr
