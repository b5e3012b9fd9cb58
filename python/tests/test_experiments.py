import pickle

import numpy as np
import pandas as pd
import pytest

import disccover

SWEEP = {
    "problem": "area",
    "reference": "exact",
    "trials": 6,
    "scenes": [{"kind": "synthetic"}],
    "methods": [{"name": "quadtree", "C": np.array([1.0, 4.0]), "N_min": range(50, 151, 100)}],
}
AS_TOML = """problem = "area"
reference = "exact"
trials = 6
scenes = [{ kind = "synthetic" }]
methods = [{ name = "quadtree", C = [1.0, 4.0], N_min = [50, 150] }]
"""


def test_a_dict_runs_as_its_file_does(command, tmp_path):
    (tmp_path / "sweep.toml").write_text(AS_TOML)
    command("run", tmp_path / "sweep.toml", "--out", tmp_path / "out")
    expected = pd.read_csv(tmp_path / "out/trials.csv", converters={"rel_error": float})
    run = pickle.loads(pickle.dumps(disccover.run(SWEEP)))
    assert run.folder is None and len(run.trials) == 24
    assert run.trials["rel_error"].equals(expected["rel_error"])
    means = run.summary.query("metric == 'rel_error'").set_index("variant")["mean"].to_dict()
    assert means == pytest.approx(run.trials.groupby("variant")["rel_error"].mean().to_dict())
    assert set(run.tests["test"]) == {"friedman", "wilcoxon"}


def test_shards_merge(tmp_path):
    parts = [disccover.run(SWEEP, shard=(own, 2), out=tmp_path / str(own)).folder for own in (1, 2)]
    merged = disccover.report(parts, out=tmp_path / "all")
    assert merged.trials["rel_error"].equals(disccover.run(SWEEP).trials["rel_error"])


def test_built_in_experiments_by_name_and_as_copies(tmp_path):
    for name in disccover.experiments():
        assert "rows" in disccover.run(name, dry_run=True).text
    copy = disccover.copy_experiment("quadtree-caribbean", tmp_path)
    assert disccover.run(copy, dry_run=True).text == disccover.run(copy.stem, dry_run=True).text


def test_a_faulty_config_is_named():
    with pytest.raises(disccover.InputError, match="quadtree"):
        disccover.run(SWEEP | {"methods": [{"name": "quadtre"}]})
    with pytest.raises(disccover.InputError, match="quadtree-table1"):
        disccover.run("quadtree-tabel1")
