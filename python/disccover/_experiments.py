"""The harness, and the lists of methods and of built-in experiments."""

from __future__ import annotations

import html
import io
import json
import os
import tempfile
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _engine
from ._errors import RequestError, extra
from ._keywords import as_json, checked
from ._options import FilePath
from ._scene import answer

if TYPE_CHECKING:
    from pandas import DataFrame


class Run:
    """The results of an experiment."""

    text: str
    """Its tables and verdicts, as the command prints them."""
    folder: Path | None
    """Where its files are, if they were kept."""

    def __init__(self, text: str, folder: Path, is_kept: bool) -> None:
        self.text, self.folder = text, folder if is_kept else None
        names = "trials.csv", "summary.csv", "tests.csv", "report.html"
        self._files = {own: (folder / own).read_bytes() for own in names if (folder / own).exists()}

    def _table(self, name: str) -> DataFrame:
        if name not in self._files:
            advice = "merge the shards with `report`" if self._files else "leave out `dry_run=`"
            raise RequestError(f"this run has no {name}; {advice}")
        pandas = extra("pandas", "A table")
        is_inexact = [int(own) for own in pandas.__version__.split(".")[:2]] < [3, 1]
        options = {"keep_default_na": False, "na_values": [""], "low_memory": False}
        options["dtype"] = dict.fromkeys(["scene", "method", "variant", "against"], str)
        options |= {"float_precision": "round_trip"} if is_inexact else {}
        table: DataFrame = pandas.read_csv(io.BytesIO(self._files[name]), **options)
        return table

    @cached_property
    def trials(self) -> DataFrame:
        """A row for each block, trial and variant."""
        return self._table("trials.csv")

    @cached_property
    def summary(self) -> DataFrame:
        """The count, mean, standard deviation, least, median and greatest of each metric."""
        return self._table("summary.csv")

    @cached_property
    def tests(self) -> DataFrame:
        """Friedman's test, and Wilcoxon's with Holm's correction."""
        return self._table("tests.csv")

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        if "report.html" not in self._files:
            return f"<pre>{html.escape(self.text)}</pre>"
        page = html.escape(self._files["report.html"].decode())
        return f'<iframe sandbox style="width:100%;height:40em;border:0" srcdoc="{page}"></iframe>'


def run(
    config: FilePath | Mapping[str, Any],
    *,
    out: FilePath | None = None,
    trials: int | None = None,
    shard: str | tuple[int, int] | None = None,
    threads: int | None = None,
    dry_run: bool = False,
) -> Run:
    """Runs an experiment.

    Args:
        config: A path, the name of a built-in one, or a dict with the keys of a config file. Paths
            in a dict start from the working folder.
        out: Keep the results in this folder. A run that was stopped resumes there.
        trials: Run so many in place of the config's.
        shard: Run part I of N, as `"I/N"`; `report` merges the parts.
        dry_run: Only check the config, and count its rows.

    >>> methods = [{"name": "quadtree", "C": [1, 4], "N_min": [50, 500]}]
    >>> config = {"problem": "area", "scenes": [{"kind": "synthetic"}], "methods": methods}
    >>> len(run(config, trials=2).trials)
    8
    """
    keywords = json.dumps(checked({"trials": trials, "shard": shard, "threads": threads}))
    if shard is not None and out is None and not dry_run:
        raise RequestError("`shard=` needs `out=`, for `report` to merge")
    try:
        path, text = ("config", as_json(config)) if isinstance(config, Mapping) else (config, None)
    except (TypeError, ValueError) as error:
        raise RequestError(f"`config=` is not valid: {error}") from None
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if out is None or dry_run else out)
        raw = _engine.run(os.fspath(path), text, None if dry_run else str(folder), keywords)
        found = answer(raw).figures
        said = f"It would run {found['rows']} rows." if dry_run else found["text"]
        return Run(said, folder, is_kept=out is not None and not dry_run)


def report(folders: FilePath | Iterable[FilePath], *, out: FilePath | None = None) -> Run:
    """Rebuilds a result folder's report from its rows, or merges shards into `out`."""
    paths = [folders] if isinstance(folders, str | os.PathLike) else list(folders)
    if not paths or (out is None and len(paths) > 1):
        raise RequestError("give one folder, or all the shards and `out=`")
    folder = Path(paths[0] if out is None else out)
    return Run(_engine.report([os.fspath(own) for own in paths], str(folder)), folder, is_kept=True)


def experiments() -> dict[str, str]:
    """The names of the built-in experiments, with their titles.

    >>> "quadtree-caribbean" in experiments()
    True
    """
    return dict(_engine.experiments())


def copy_experiment(name: str, out: FilePath = ".") -> Path:
    """Copies a built-in experiment and its data into a folder, and returns its config's path."""
    return Path(_engine.copy_experiment(name, os.fspath(out)))


def methods(name: str | None = None) -> list[dict[str, Any]]:
    """The methods with their parameters: all, those of a problem, or those of one name.

    >>> [own["name"] for own in methods("area") if own["default"]]
    ['exact']
    """
    found: list[dict[str, Any]] = json.loads(_engine.methods(name))
    return found
