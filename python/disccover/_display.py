"""What all results share: their figures, printing, pickling, and the map."""

from __future__ import annotations

import base64
import html
import inspect
import os
from contextlib import suppress
from functools import cached_property
from typing import Any, TypeVar

from . import _engine
from ._errors import Error, RequestError, warn
from ._options import FilePath
from ._scene import Answer

Self = TypeVar("Self", bound="Result")


def _shown(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value[:6]))}{', …' * (len(value) > 6)}]"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


class Result:
    """An answer. Each annotated attribute is the JSON key of that name, or None if it has none."""

    unit: str
    """Of areas: `square units`, `km2` or `sr`."""
    method: str
    seconds: float
    """The time in the method alone."""
    details: dict[str, Any]
    """The method's own counts."""
    inputs: list[dict[str, Any]]
    """How each table or file was read."""
    skipped_rows: int
    warnings: list[str]

    def __init__(self, answer: Answer, index: Any = None) -> None:
        self._figures, self._columns, self._index = answer.figures, answer.columns, index
        self._drawing = answer.drawing
        self._svg: str | None = None
        vars(self).update({key: answer.figures.get(key) for key in self._keys()})

    @classmethod
    def _keys(cls) -> list[str]:
        """Those that are particular to it come first, but for the coverage."""
        own, *bases = (list(inspect.get_annotations(base)) for base in cls.__mro__[:-1])
        return [key for keys in (*bases[:-1], own, *bases[-1:]) for key in keys]

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain values, without the tables."""
        return {key: getattr(self, key) for key in self._keys() if getattr(self, key) is not None}

    def _tables(self) -> list[str]:
        """The names of the tables that it has."""
        return []

    def _title(self) -> str:
        return type(self).__name__

    def _lines(self) -> list[tuple[str, str]]:
        figures = self.to_dict()
        hidden = {"details", "inputs", "warnings"}
        hidden |= {key for key in ("skipped_rows", "interrupted") if not figures.get(key)}
        hidden |= {key for key, own in figures.items() if "at_least" in key and len(own) == 1}
        lines = [(key, _shown(value)) for key, value in figures.items() if key not in hidden]
        lines += [("tables", ", ".join(self._tables()))] * bool(self._tables())
        return lines + [("warning", text) for text in self.warnings]

    def __repr__(self) -> str:
        width = max(len(key) for key, _ in self._lines())
        lines = [f"  {key:{width}}  {value}" for key, value in self._lines()]
        return "\n".join([type(self).__name__, *lines])

    def to_svg(self) -> str:
        """The map. It is drawn when it is first asked for, or the result is pickled."""
        if self._svg is None and self._drawing is not None:
            self._svg = self._drawing.svg(self._title())
        if self._svg is None:
            raise RequestError("this result has no map")
        return self._svg

    def plot(self: Self, path: FilePath, *, title: str | None = None) -> Self:
        """Writes the map as `.svg` or `.png`, under any other `title`, and returns the result."""
        if title is None:
            svg = self.to_svg()
        elif self._drawing is None:
            raise RequestError("this result has no map to draw anew; a pickled one keeps its title")
        else:
            svg = self._drawing.svg(title)
        if warning := _engine.write_picture(svg, os.fspath(path)):
            warn("Unused", warning)
        return self

    def _repr_svg_(self) -> str | None:
        with suppress(Error):
            return self.to_svg()
        return None

    def _repr_html_(self) -> str:
        cell = '<td style="text-align:left">{}</td>'.format
        rows = ("".join(cell(html.escape(text)) for text in line) for line in self._lines())
        page = f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
        if svg := self._repr_svg_():
            # As an image, its ids cannot clash with those of another map on the page.
            source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
            page += f'<img alt="Map" style="max-width:100%" src="{source}">'
        return page

    def __getstate__(self) -> dict[str, Any]:
        self._repr_svg_()
        # Tables are made again, so that a pickle opens where pandas is another version.
        lazy = dict(inspect.getmembers(type(self), lambda own: isinstance(own, cached_property)))
        return {k: v for k, v in vars(self).items() if k not in lazy} | {"_drawing": None}


def plotted(result: Self, path: FilePath | None) -> Self:
    """The result, once its map is written to any path."""
    return result if path is None else result.plot(path)


def check_picture(path: FilePath | None) -> None:
    """Refuses a path that no map can be written to, before any long work."""
    if path is not None and not os.fspath(path).lower().endswith((".svg", ".png")):
        raise RequestError(f"`plot={os.fspath(path)!r}` is not valid: end it in .svg or .png")
