"""Errors and warnings."""

import sys
import warnings
from importlib import import_module
from types import FrameType
from typing import Any


class Error(ValueError):
    """The base of disccover's errors."""


class InputError(Error):
    """A file, a table or a geometry is at fault. The message names the place and the cause."""


class RequestError(Error):
    """The keywords make no sense, or ask for what cannot be had."""


class MethodError(Error):
    """The method could not answer."""


class InputWarning(UserWarning):
    """An input may not mean what it was taken to mean, or a part of it played no part."""

    kind: str
    """`Guessed`, `SuspectRow`, `Unused`, `Coordinates`, `Ring`, `Flattened`, `NoContact` or
    `Config`."""


for _class in (Error, InputError, RequestError, MethodError, InputWarning):
    _class.__module__ = "disccover"


def warn(kind: str, text: str) -> None:
    """Warns at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warning = InputWarning(text)
    warning.kind = kind
    warnings.warn(warning, stacklevel=level)


def extra(module: str, purpose: str) -> Any:
    """An optional dependency, or an error that says how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        name = module.partition(".")[0]
        advice = f"{purpose} needs {name}: pip install 'disccover[{name}]'"
        raise ImportError(advice, name=name) from error
