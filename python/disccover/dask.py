"""Coverage by more circles than one process can hold.

Each circle is owned by one tile, and is sent to the later tiles that it may reach, as their halo. A
tile's sum is the figure of its own circles and its halo, less that of its halo alone. The sums add
up to the figure of the whole.
"""

from __future__ import annotations

import math
import os
import re
import time
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _engine, _inputs
from ._errors import InputError, RequestError, extra
from ._frames import column
from ._handover import Floats, packed
from ._inputs import Given
from ._keywords import check_names, checked
from ._labels import column_of, with_own_names
from ._options import Length, Options
from ._results import Area
from ._scene import Answer, built

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["area"]

_SAMPLE = 1 << 16
"""The tiles are cut by a sample of about so many circles."""
_TILE = 500_000
"""A tile of so many circles takes some 200 MB to solve."""
_DEALT = {"x": "f8", "y": "f8", "r": "f8", "serial": "i8", "group": "i4", "is_owned": "?"}
_SUMS = [
    ("at_least", "covered_area", "region_area", "coverage"),
    ("weight_at_least", "covered_weight", "total_weight", "weight_coverage"),
]
_COVERAGE = {key for keys in _SUMS for key in keys}


@dataclass
class _Job:
    """What every task needs. A worker gets one copy, and builds its scene once."""

    region: Given | None
    weights: Given | None
    keywords: dict[str, Any]
    sample: Any = None
    """Some rows of the circles, which say which space the scene is in."""
    most: int = 1
    """How many of those a tile may own."""
    groups: dict[str, int] = field(default_factory=dict)
    """The values of `circles_by`, numbered."""

    def read(self, rows: Any, weights: Given | None = None) -> _engine.Scene:
        rows = rows if any(rows.index.names) else rows.reset_index(drop=True)
        circles = _inputs.circles("circles", rows, self.keywords, self.region)
        return built([circles, self.region, weights, None], self.keywords, is_plan=False)

    @cached_property
    def scene(self) -> _engine.Scene:
        return self.read(self.sample, self.weights)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "scene"}


def _placed(text: str, number: int) -> str:
    """A message about the circles, with the partition that its rows are counted in."""
    names_rows = any(own in text for own in ("position ", "(first `", "`, at ("))
    is_placed = text.startswith("circles") and names_rows
    return f"circles, partition {number}{text.removeprefix('circles')}" if is_placed else text


def _digest(rows: Floats) -> int:
    """A checksum that is the same in any order."""
    return int(rows.view(np.uint64).sum())


@dataclass
class _Survey:
    """What the first pass finds in a partition."""

    count: int
    sample: Any
    figures: dict[str, Any]
    groups: list[str]
    values: Any
    """A row for each value of `circles_by`, if that is given."""
    digest: int
    fault: str | None
    """Why it has no circle. That is a mistake in a whole table, and may be chance in a part."""


def _survey(job: _Job, rows: Any, number: int, size: int) -> _Survey:
    fault = None
    try:
        found = Answer.quietly(job.read(rows).rows())
    except InputError as error:
        fault, is_skipped = _placed(str(error), number), "no row has a usable" in str(error)
        if not is_skipped and "it has no point, only" not in fault:
            raise InputError(fault) from None
        found = Answer.quietly(job.read(rows.iloc[:0]).rows())
        found.figures["inputs"][0]["skipped_rows"] = len(rows) * is_skipped
        text = f"circles: left out all {len(rows)} rows of partition {number}, as none is a circle"
        found.figures["warnings"].append(["Unused", text])
    for role, name in found.figures["inputs"][0]["columns"].items():
        values = column_of(rows, name)
        if role not in ("id", "unit") and values is not None and isinstance(column(values), list):
            # What a text means is judged from its whole column, which no worker sees.
            raise InputError(f"circles: `{name}` holds text; on Dask, convert it to numbers first")
    position = found.columns["position"]
    drawn = np.random.default_rng(number).choice(position, min(size, len(position)), replace=False)
    for warning in found.figures["warnings"]:
        warning[1] = _placed(warning[1], number)
    groups = list(dict.fromkeys(found.columns.get("group", [])))
    digest = _digest(found.columns["rows"])
    values = column_of(rows, job.keywords.get("circles_by"))
    values = None if values is None else rows[~np.asarray(values.duplicated())]
    return _Survey(len(position), rows.take(drawn), found.figures, groups, values, digest, fault)


def _deal(job: _Job, sample: Floats, rows: Any, number: int, digest: int) -> Any:
    """A row for each circle of a partition and each tile that it goes to."""
    scene = job.read(rows)
    own, dealt = scene.rows()[1], scene.deal(packed(sample), job.most)[1]
    if _digest(own["rows"]) != digest:
        raise InputError(f"circles: partition {number} changed between reads; persist the frame")
    circle = dealt["circle"]
    x, y, r = own["rows"].reshape(-1, 3)[circle].T
    group = np.array([job.groups[name] for name in own["group"]])[circle] if job.groups else 0
    columns = {"x": x, "y": y, "r": r, "serial": (number << 36) + circle, "group": group}
    columns |= {"is_owned": dealt["is_owned"], "tile": dealt["tile"]}
    return extra("pandas", "Dask").DataFrame(columns).astype(_DEALT)


def _solve(job: _Job, dealt: Any) -> list[tuple[int, int, dict[str, Any]]]:
    """A tile's terms: each a group of circles (-1 for all), a sign, and figures."""
    # The shuffle's order depends on the workers, and the last digits on the order.
    dealt = dealt.sort_values("serial")
    parts = [(-1, dealt), *(dealt.groupby("group") if job.groups else [])]
    terms = []
    for group, part in parts:
        rows, is_owned = part[["x", "y", "r"]].to_numpy(), part["is_owned"].to_numpy()
        for sign, chosen in [(1, rows), (-1, rows[~is_owned])] if is_owned.any() else []:
            scene = job.scene.with_rows(np.ascontiguousarray(chosen))
            found = scene.area() if group == -1 else scene.whole()
            terms.append((group, sign, Answer.quietly(found).figures))
    return terms


def _summed(empty: dict[str, Any], terms: list[tuple[int, dict[str, Any]]]) -> dict[str, Any]:
    """The figures of no circles, with the signed terms added."""
    total = dict(empty)
    for depths, covered, whole, share in _SUMS:
        if depths in empty:
            signed = [empty[depths], *([sign * own for own in of[depths]] for sign, of in terms)]
            sums = [math.fsum(column) for column in zip(*signed, strict=True)]
            total[depths] = np.clip(sums, 0, empty.get(whole, math.inf)).tolist()
            total[covered] = total[depths][0]
            if empty.get(whole):
                total[share] = total[covered] / empty[whole]
    return total


def _check_agreement(surveys: list[_Survey]) -> None:
    """Each partition was read by itself, so they might have been taken to mean different things."""

    def meaning(survey: _Survey) -> dict[str, object]:
        read = survey.figures["inputs"][0]
        columns = {role: name for role, name in read["columns"].items() if role != "id"}
        keys = "space", "radius_unit", "coordinate_unit", "crs"
        return {"columns": columns} | {key.replace("_", " "): read[key] for key in keys}

    filled = [(number, meaning(own)) for number, own in enumerate(surveys) if own.count]
    if not filled and (fault := next((own.fault for own in surveys if own.fault), None)):
        raise InputError(fault)
    for number, own in filled:
        first, theirs = filled[0]
        if key := next((key for key in own if own[key] != theirs[key]), None):
            raise InputError(
                f"circles: partitions {first} and {number} are read in different ways, with the "
                f"{key} {theirs[key]} and {own[key]}; give all rows one unit, and name the columns"
            )


def _figures(job: _Job, surveys: list[_Survey], terms: list[Any]) -> dict[str, Any]:
    """The whole answer."""
    empty = Answer.quietly(job.scene.with_rows(np.empty((0, 3))).area()).figures
    of_group: dict[int, list[Any]] = {group: [] for group in range(-1, len(job.groups))}
    for group, sign, figures in terms:
        of_group[group].append((sign, figures))
    total = _summed(empty, of_group[-1])
    if "groups" in empty:
        total["groups"] = [
            _summed(own, [(sign, figures["groups"][place]) for sign, figures in of_group[-1]])
            for place, own in enumerate(empty["groups"])
        ]
    if "circles_by" in job.keywords:
        kept = {key: own for key, own in empty.items() if key in _COVERAGE}
        total["circle_groups"] = [
            _summed({"name": name} | kept, of_group[group]) for name, group in job.groups.items()
        ]
    # That a tile meets nothing is no news, unless none does.
    is_met = total.get("covered_weight", total["covered_area"]) > 0
    surveyed = [warning for own in surveys for warning in own.figures["warnings"]]
    # The sample's rows have been surveyed, and its own numbers for them would mean nothing.
    solved = [
        (kind, text)
        for own in [empty, *(own for _, own in of_group[-1])]
        for kind, text in own["warnings"]
        if kind == "NoContact" or not text.startswith("circles")
    ]
    # A warning about a whole table comes from each partition, with figures of its own.
    warnings: dict[str, tuple[str, str]] = {}
    for kind, text in surveyed + solved:
        warnings.setdefault(text if "partition" in text else re.sub(r"\d", "", text), (kind, text))
    total["warnings"] = [own for own in warnings.values() if not (is_met and own[0] == "NoContact")]
    total["skipped_rows"] += sum(own.figures["inputs"][0]["skipped_rows"] for own in surveys)
    read = max(surveys, key=lambda own: own.count).figures["inputs"][0] | {
        "rows": sum(own.count for own in surveys)
    }
    read["skipped_rows"] = total["skipped_rows"] - empty["skipped_rows"]
    total["inputs"] = [read, *empty["inputs"]]
    return total


def area(
    circles: Any,
    region: Any = None,
    *,
    radius: Length | None = None,
    weights: Any = None,
    depth: int | None = None,
    by: str | None = None,
    circles_by: str | None = None,
    tile_size: int | None = None,
    **options: Unpack[Options],
) -> Area:
    """`disccover.area` for a Dask DataFrame or a dask-geopandas frame, in any order of rows.

    It runs at once, on Dask's current scheduler, and reads the circles twice. Every worker gets the
    region and the weights, so a path must lead to the same file on all. The result has no map, and
    its `seconds` are those of the whole call.

    Args:
        tile_size: About how many circles a tile owns. The default is the size of a mean partition,
            and at most 500,000.

    >>> import dask.dataframe, pandas
    >>> disks = pandas.DataFrame({"x": range(100), "y": 0, "r": 0.5})
    >>> round(area(dask.dataframe.from_pandas(disks, npartitions=4)).covered_area, 6)  # 25π
    78.539816
    """
    frames, dask = extra("dask.dataframe", "`disccover.dask`"), extra("dask", "`disccover.dask`")
    check_names(area, options, Options)
    if isinstance(circles, frames.Series) and circles.dtype.name == "geometry":
        circles = circles.to_frame("geometry")
    if not isinstance(circles, frames.DataFrame):
        raise InputError("circles: it is no Dask DataFrame; make it one, or use disccover.area")
    if options.get("circles_where"):
        raise RequestError("`circles_where=` does not work on Dask; filter the frame first")
    if options.get("method") not in (None, "exact"):
        raise RequestError("on Dask only the exact method adds up; leave out `method=`")
    start = time.perf_counter()
    own = {"radius": radius, "depth": depth, "by": by, "circles_by": circles_by}
    given = [
        name for name, value in (("region", region), ("weights", weights)) if value is not None
    ]
    keywords = checked({"threads": 1, **options, **own, "tile_size": tile_size}, given)
    tile_size = keywords.pop("tile_size", None)
    inputs = [
        None if region is None else _inputs.region(region),
        None if weights is None else _inputs.weights(weights, keywords),
    ]
    ground, weights = (os.path.abspath(own) if isinstance(own, str) else own for own in inputs)

    parts = circles.to_delayed()
    size = max(64, _SAMPLE // len(parts))
    reader = dask.delayed(_Job(ground, None, keywords), traverse=False)
    tasks = [dask.delayed(_survey)(reader, own, place, size) for place, own in enumerate(parts)]
    surveys = list(dask.compute(*tasks))
    _check_agreement(surveys)

    counts = [own.count for own in surveys]
    rate = min(1, size / max(*counts, 1))
    sample = [own.sample.iloc[: math.ceil(rate * own.count)] for own in surveys if own.count]
    sample_rows = extra("pandas", "Dask").concat(sample) if sample else surveys[0].sample
    most = max(1, round(rate * (tile_size or min(_TILE, math.ceil(sum(counts) / len(parts))))))
    names = dict.fromkeys(name for own in surveys for name in own.groups)
    job = _Job(ground, weights, keywords, sample_rows, most, {k: v for v, k in enumerate(names)})
    rows = job.scene.rows()[1]["rows"].reshape(-1, 3)
    tiles = Answer.quietly(job.scene.with_rows(rows[:0]).deal(rows, most)).figures["tiles"]

    terms = []
    if sample:
        shared, cuts = (dask.delayed(own, traverse=False) for own in (job, rows))
        tasks = [
            dask.delayed(_deal)(shared, cuts, own, place, surveys[place].digest)
            for place, own in enumerate(parts)
            if counts[place]
        ]
        dealt = frames.from_delayed(tasks, meta=_DEALT | {"tile": "i8"}, verify_meta=False)
        shuffled = dealt.set_index("tile", divisions=[*range(tiles), tiles - 1])
        solved = dask.compute(*(dask.delayed(_solve)(shared, own) for own in shuffled.to_delayed()))
        terms = [term for tile in solved for term in tile]
    figures = _figures(job, surveys, terms)
    details = {"tiles": tiles - 1, "partitions": len(parts)}
    figures |= {"seconds": time.perf_counter() - start, "details": details}
    found = with_own_names(Answer(figures, {}).warned(), "groups", region, by)
    values = [own.values for own in surveys if own.values is not None]
    named = extra("pandas", "Dask").concat(values) if values else None
    return Area(with_own_names(found, "circle_groups", named, circles_by))
