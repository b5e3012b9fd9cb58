"""The answers about circles that are there."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ._display import Result
from ._errors import extra
from ._labels import labels

if TYPE_CHECKING:
    from pandas import DataFrame


def frame(columns: Mapping[str, Any], index: Any = None) -> DataFrame:
    """A DataFrame of the columns. Any `position` among them picks its labels from the `index`."""
    columns = dict(columns)
    position = columns.pop("position", None)
    table: DataFrame = extra("pandas", "A table").DataFrame(columns, labels(index, position))
    return table


class Coverage(Result):
    """How much is covered."""

    covered_area: float
    region_area: float | None
    coverage: float | None
    """The share of the region that is covered, from 0 to 1."""
    covered_weight: float | None
    total_weight: float | None
    """The weight in the region, or with none all that there is."""
    weight_coverage: float | None

    def _title(self) -> str:
        for share, whole in (self.weight_coverage, "weight"), (self.coverage, "region"):
            if share is not None:
                # A share that falls short must not be rounded up to all.
                percent = min(100 * share, 99.999) if share < 1 - 1e-12 else 100
                return f"{percent:.5g} % of the {whole} is covered"
        return f"{self.covered_area:.7g} {self.unit} are covered"


class Grouped(Coverage):
    """A coverage that may be broken down."""

    def _tables(self) -> list[str]:
        return [key for key in ("groups", "circle_groups", "radius_steps") if key in self._figures]

    def _breakdown(self, key: str, label: str) -> DataFrame | None:
        if (rows := self._figures.get(key)) is None:
            return None
        names = list(rows[0]) if rows else [label, "covered_area"]
        is_deep = len(self._figures.get("at_least", ())) > 1
        names = [own for own in names if is_deep or "at_least" not in own]
        columns: dict[str, Any] = {name: [row[name] for row in rows] for name in names}
        if {type(own) for own in columns[label]} == {int, type(None)}:
            # Beside a missing value, whole numbers would become floats, and long ids lose digits.
            columns[label] = extra("pandas", "A table").array(columns[label])
        table = frame(columns)
        return table.set_index(label, drop=False).rename_axis(None)

    @cached_property
    def groups(self) -> DataFrame | None:
        """With `by`, the figures for each value of that field, which is the `name` and index."""
        return self._breakdown("groups", "name")


class Area(Grouped):
    """The answer of `area`."""

    at_least: list[float]
    """The areas that are covered at least 1, 2, … `depth` times."""
    weight_at_least: list[float] | None

    @cached_property
    def circle_groups(self) -> DataFrame | None:
        """As `groups`, for `circles_by`."""
        return self._breakdown("circle_groups", "name")

    @cached_property
    def radius_steps(self) -> DataFrame | None:
        """The figures for each `radius` of `radius_steps`; on the Earth it is in km."""
        return self._breakdown("radius_steps", "radius")


class Overlaps(Coverage):
    """The answer of `overlaps`."""

    def _tables(self) -> list[str]:
        return ["exclusive", "inclusive"][: 1 + self._figures["is_inclusive"]]

    def _sets(self, chosen: slice) -> DataFrame:
        columns, ends = self._columns, np.cumsum(self._columns["count"])
        spans = list(zip((ends - columns["count"])[chosen], ends[chosen], strict=True))
        rows = labels(self._index, columns["position"]).tolist()
        members = columns["members"].tolist()

        def named(names: list[Any]) -> list[tuple[Any, ...]]:
            return [tuple(names[own] for own in members[start:end]) for start, end in spans]

        figures = {key: own[chosen] for key, own in columns.items() if key in ("area", "weight")}
        return frame({"circles": named(columns["id"]), **figures, "rows": named(rows)})

    @cached_property
    def exclusive(self) -> DataFrame:
        """The `area`, and any `weight`, in exactly each set of circles, largest first.

        `circles` has their ids, and `rows` their labels in your index.
        """
        return self._sets(slice(self._figures["exclusive_count"]))

    @cached_property
    def inclusive(self) -> DataFrame | None:
        """With `inclusive=True`, the same for what lies in at least each set."""
        chosen = slice(self._figures["exclusive_count"], None)
        return self._sets(chosen) if self._figures["is_inclusive"] else None


class Boolean(Result):
    """The answer of `boolean`."""

    area: float

    def _title(self) -> str:
        return f"{self.area:.7g} {self.unit}"


class Surface(Result):
    """The answer of `surface`."""

    area: float

    def _tables(self) -> list[str]:
        return ["per_ball"]

    @cached_property
    def per_ball(self) -> DataFrame:
        """Each ball's `id` and exposed `area`, on your index."""
        return frame(self._columns, self._index)
