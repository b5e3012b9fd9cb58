"""Checks a call's keywords as the command's parser does its flags, and puts them as JSON."""

import difflib
import json
import math
import numbers
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import RequestError


def is_list(value: object) -> bool:
    """Whether it holds several values."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def crs_text(crs: Any) -> str:
    """A coordinate system by its EPSG code if it has exactly that one, and else spelt out."""
    if isinstance(crs, numbers.Integral):
        return f"EPSG:{crs}"
    if not hasattr(crs, "to_wkt"):
        return os.fspath(crs)  # type: ignore[no-any-return]
    code = crs.to_epsg(100)
    return f"EPSG:{code}" if code else str(crs.to_wkt())


def _number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not math.isfinite(value):
        raise ValueError("give a finite number")
    return float(value)


def _amount(value: object) -> str:
    return value if isinstance(value, str) else repr(_number(value))


def _radius(value: object) -> str:
    if is_list(value) or (isinstance(value, str) and value.isidentifier()):
        raise ValueError("give one length; for a column of radii, name it with `radius_column=`")
    return _amount(value)


def _amounts(value: Any) -> list[str]:
    if isinstance(value, str):
        value = value.split(",")
        if any(own.startswith("00") for own in value):
            raise ValueError("commas part the radii, so write thousands without one")
    amounts = [_amount(own) for own in (value if is_list(value) else [value])]
    if not amounts:
        raise ValueError("give at least one radius")
    return amounts


def _whole(least: int, most: int) -> Callable[[Any], int]:
    def check(value: Any) -> int:
        is_whole = isinstance(value, numbers.Integral) or _number(value).is_integer()
        if isinstance(value, bool) or not is_whole or not least <= value <= most:
            raise ValueError(f"give a whole number from {least} to {most:,}")
        return int(value)

    return check


def _flag(value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError("give True or False")
    return bool(value)


def _name(value: Any) -> str:
    if is_list(value):
        raise ValueError("give one name, and not several")
    return value if isinstance(value, str) else str(operator.index(value))


def _two_names(value: Any) -> list[str]:
    names = [own.strip() for own in value.split(",")] if isinstance(value, str) else list(value)
    if len(names) != 2:
        raise ValueError("give two columns")
    return [_name(own) for own in names]


def _filters(value: Any) -> list[list[str]]:
    if isinstance(value, Mapping):
        kept = {name: list(own) if is_list(own) else [own] for name, own in value.items()}
        if not all(kept.values()):
            raise ValueError("give at least one value for each field")
        return [[_name(name), str(own)] for name, values in kept.items() for own in values]
    pairs = [str(own).split("=", 1) for own in (value if is_list(value) else [value])]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError('write it like {"FIELD": "VALUE"}')
    return pairs


def _shard(value: Any) -> str:
    return value if isinstance(value, str) else "/".join(_two_names(value))


def _parameters(value: Any) -> object:
    if not isinstance(value, Mapping):
        raise ValueError('write it like {"KEY": value}')
    return json.loads(as_json(value))


def as_json(value: object) -> str:
    """JSON, with NumPy's values, ranges and paths as the plain ones that they stand for."""

    def plain(own: Any) -> object:
        if hasattr(own, "tolist"):
            return own.tolist()
        if isinstance(own, Mapping):
            return dict(own)
        if hasattr(own, "columns"):
            raise TypeError("it holds a table; write that to a file, and give its path")
        return list(own) if is_list(own) else os.fspath(own)

    return json.dumps(value, default=plain, allow_nan=False)


_KINDS: dict[str, Callable[[Any], object]] = {
    "radius": _radius,
    "tolerance target": _amount,
    "radii radius_steps": _amounts,
    "epsilon max_seconds": _number,
    "count depth trials": _whole(1, 1_000_000),
    "threads": _whole(1, 1024),
    "max_evaluations tile_size": _whole(1, 2**64 - 1),
    "seed": _whole(0, 2**64 - 1),
    "skip_invalid density inclusive free_centres": _flag,
    "xy lon_lat weights_columns candidates_columns": _two_names,
    "where circles_where candidates_where": _filters,
    "crs region_crs weights_crs candidates_crs": crs_text,
    "shard": _shard,
    "set": _parameters,
}
_CONVERTERS = {name: kind for names, kind in _KINDS.items() for name in names.split()}

_NEEDS = {
    "region": "by where layer region_crs edges",
    "weights": "weight_field density band weights_crs weights_layer weights_columns",
    "candidates": "candidates_where candidates_crs candidates_layer candidates_columns "
    "candidates_id_column candidates_radius_column",
}
_CONFLICTS = {
    "xy": "lon_lat",
    "band": "weight_field",
    "radii": "count radius target candidates",
    "target": "count",
    "candidates": "free_centres",
}


_MEANT = {
    "weight_column": "try 'weight_field'",
    "out_all": "join the existing circles and the plan's with pandas.concat",
    "title": "give it to the result's `plot`",
    "circles_by": "only `area` has that",
    "radius_steps": "only `disccover.area` has that",
    "out": "the result has the tables, which pandas writes",
    **{own: f"call disccover.{own}" for own in ("covered", "gaps", "per_circle", "per_point")},
}


def check_names(function: Callable[..., object], options: Iterable[str], kind: Any) -> None:
    """Refuses the options that their `TypedDict` lacks, as Python would for a plain signature."""
    for name in options:
        if name not in kind.__optional_keys__:
            known = [*kind.__optional_keys__, *function.__annotations__]
            close = "".join(f"; try {own!r}" for own in difflib.get_close_matches(name, known, 1))
            cause = f"got an unexpected keyword argument {name!r}"
            advice = f"; {_MEANT[name]}" if name in _MEANT else close
            raise TypeError(f"{function.__name__}() {cause}{advice}")


def checked(keywords: Mapping[str, object], inputs: Iterable[str] = ()) -> dict[str, Any]:
    """The keywords that have a value, as the engine takes them. `inputs` names those given."""
    plain = {}
    for name, value in keywords.items():
        try:
            if value is not None:
                plain[name] = _CONVERTERS.get(name, _name)(value)
        except (TypeError, ValueError, OverflowError) as error:
            raise RequestError(f"`{name}=` is not valid: {error}") from None
    given = {*inputs, *(name for name, value in plain.items() if value not in (False, []))}
    for needed, names in _NEEDS.items():
        for name in given.intersection(names.split()):
            if needed not in given:
                raise RequestError(f"`{name}=` needs `{needed}=`")
    for first, names in _CONFLICTS.items():
        for name in given.intersection(names.split()):
            if first in given:
                raise RequestError(f"give `{first}=` or `{name}=`, not both")
    return plain
