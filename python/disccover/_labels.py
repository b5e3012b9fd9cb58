"""Puts the caller's own labels, ids and types in place of the engine's positions and texts."""

from typing import Any

from ._errors import extra
from ._frames import column, is_a
from ._scene import Answer


def index_of(value: Any) -> Any:
    """The labels of its rows, if it has any."""
    return value.index if is_a(value, "pandas", "DataFrame", "Series") else None


def labels(index: Any, position: Any) -> Any:
    """The labels at these positions, which are the positions themselves if there is no index."""
    return position if index is None else index.take(position)


def column_of(table: Any, name: str | None) -> Any:
    """A DataFrame's column or level of its index, by its name in any letter case; else None."""
    if name is None or not is_a(table, "pandas", "DataFrame"):
        return None
    levels = [(own, table.index.get_level_values(i)) for i, own in enumerate(table.index.names)]
    named = [(str(label), values) for label, values in [*table.items(), *levels]]
    loosely = (values for label, values in named if label.lower() == name.lower())
    return next((values for label, values in named if label == name), next(loosely, None))


def with_own_ids(found: Answer, given: Any, role: str = "circles") -> Answer:
    """Ids that a DataFrame had as numbers come back as those, so that tables can be joined."""
    read = [own["columns"].get("id") for own in found.figures["inputs"] if own["role"] == role]
    if read and read[0] is not None and (index := index_of(given)) is not None:
        values = column_of(given, read[0])
        values = index if values is None and read[0] == "id" else values
        if values is not None and values.dtype.kind in "iuf":
            found.columns["id"] = values.take(found.columns["position"]).tolist()
    return found


def with_own_names(found: Answer, key: str, table: Any, field: str | None) -> Answer:
    """The same for the names of groups."""
    values = column_of(table, field)
    if values is None:
        return found
    kind = getattr(values.dtype, "categories", values).dtype.kind
    if kind in "iufb":
        typed = {"f": float, "b": "True".__eq__}.get(kind, int)
        for group in found.figures[key]:
            group["name"] = typed(group["name"]) if group["name"] else None
    elif extra("pandas", "A table").api.types.infer_dtype(values) != "string":
        # Dates, intervals and the like went to the engine as their texts.
        distinct = values.dropna().drop_duplicates()
        own = dict(zip(column(distinct), distinct, strict=True))
        for group in found.figures[key]:
            group["name"] = own.get(group["name"], group["name"])
    return found


def own_rows(found: Answer, given: Any, position: Any) -> Any:
    """Some rows of an input: the caller's own if it is a DataFrame, and else as they were read."""
    if is_a(given, "pandas", "DataFrame"):
        return given.take(position)
    cells, names = found.figures.get("cells"), found.figures.get("names")
    return extra("pandas", "A table").DataFrame(cells, labels(index_of(given), position), names)
