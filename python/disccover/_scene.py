"""Hands a call to the engine, and takes its answer."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _engine, _inputs
from ._errors import InputError, warn
from ._handover import Cells, Table
from ._inputs import Given
from ._keywords import checked


@dataclass
class Answer:
    """Figures under their JSON keys, long columns as arrays, and a map that is not yet drawn."""

    figures: dict[str, Any]
    columns: dict[str, Any]
    drawing: _engine.Drawing | None = None

    @classmethod
    def quietly(cls, raw: tuple[str, dict[str, Any], _engine.Drawing | None]) -> "Answer":
        """The engine's answer. Each of its `warnings` is a kind and a text."""
        return cls(json.loads(raw[0]), raw[1], raw[2])

    def warned(self) -> "Answer":
        """Gives its warnings, and keeps only their texts."""
        for kind, text in self.figures["warnings"]:
            warn(kind, text)
        self.figures["warnings"] = [text for _, text in self.figures["warnings"]]
        return self


def answer(raw: tuple[str, dict[str, Any], _engine.Drawing | None]) -> Answer:
    """The engine's answer, once its warnings are given."""
    return Answer.quietly(raw).warned()


def scene(keywords: Mapping[str, object], **inputs: Any) -> _engine.Scene:
    """The scene of `circles`, or for a plan of `existing` ones, with the other inputs."""
    if inputs.get("circles", ()) is None:
        raise InputError("circles: it is None; give an array, a table or a path")
    inputs, is_plan = {k: v for k, v in inputs.items() if v is not None}, "existing" in inputs
    plain = checked(keywords, inputs)
    region = _inputs.region(inputs["region"]) if "region" in inputs else None
    weights = _inputs.weights(inputs["weights"], plain) if "weights" in inputs else None
    circles, candidates = (
        _inputs.circles(name, inputs[name], plain, region) if name in inputs else None
        for name in ("existing" if is_plan else "circles", "candidates")
    )
    return built([circles, region, weights, candidates], plain, is_plan)


def built(given: list[Given | None], keywords: Mapping[str, Any], is_plan: bool) -> _engine.Scene:
    """The scene of circles, a region, weights and candidates.

    Where the engine cannot take a GeoDataFrame's system to the Earth, PROJ does.
    """
    given = [own.packed() if isinstance(own, Table | Cells) else own for own in given]
    systems = {own.crs for own in given if isinstance(own, Table | Cells) and own.crs}
    unknown = {own for own in systems if not _engine.can_convert(own)}
    if not unknown or len(systems) == 1:
        try:
            return _engine.Scene(given, json.dumps(keywords), is_plan)
        except InputError as error:
            # In the plane of one system, nothing has to be converted.
            if not unknown or "cannot convert its coordinates" not in str(error):
                raise
    given = [
        own.in_degrees() if isinstance(own, Table) and own.crs in unknown else own for own in given
    ]
    return _engine.Scene(given, json.dumps(keywords), is_plan)
