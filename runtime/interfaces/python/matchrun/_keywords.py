"""From keyword arguments to the library's settings."""

from __future__ import annotations

import math
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._declared import Keywords
from ._model import Model
from .errors import InvalidInput, MatchrunWarning

__all__ = ["Keywords"]

Array: TypeAlias = NDArray[np.float64]
Notes: TypeAlias = list[tuple[str, str]]
"""The kind and the text of each."""

MOST_NOTES = 10
DECLARED = _core.declarations()
# What may be an array, by the quantity that it gives.
VARIABLES = {name: variable["quantity"] for name, variable in DECLARED["variables"].items()}
NOT_REPEATED = ("error", "to", "model_text", "model_file", "model_hash")
ANGLES = ("s12", "s23", "s13", "delta")


def python_name(name: str) -> str:
    return "lam" if name == "lambda" else name


def columns_of(settings: _core.Settings, with_model: bool = True) -> list[str]:
    """The scale, and the parameters that the method and the model give."""
    return list(map(python_name, settings.columns(with_model)))


def text_of(value: object) -> str:
    """A value as it is written after its flag."""
    if isinstance(value, np.ndarray):
        value = value[()] if value.ndim == 0 else list(value)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        given = (item for item in value.items() if item[1] is not None)
        return ",".join(f"{key}={text_of(item)}" for key, item in given)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return ",".join(map(text_of, value))
    return str(value)


def texts_of(key: str, value: object) -> list[str]:
    """None and an empty list stand for the default."""
    items = value if key == "input" and isinstance(value, list | tuple) else [value]
    return [text_of(item) for item in items if is_given(item)]


def words_of(command: str, keywords: Mapping[str, Any]) -> dict[str, list[str]]:
    """What a command's options would be given."""
    placeholders = {key: option["placeholder"] for key, option in DECLARED["commands"][command]["options"].items()}
    words: dict[str, list[str]] = {}
    for keyword, value in keywords.items():
        key = keyword.rstrip("_")
        if not is_given(value) or not (placeholders[key] or value):
            continue
        if "@" in placeholders[key]:
            words[key] = [text_of(item).replace(",", "@") for item in value]
        else:
            words[key] = texts_of(key, int(value) if isinstance(value, bool) else value) if placeholders[key] else []
    return words


def is_given(value: object) -> bool:
    return value is not None and not (isinstance(value, list | tuple | dict) and len(value) == 0)


def numbers_of(name: str, value: object) -> Array:
    try:
        if np.iscomplexobj(np.asarray(value)) or np.ma.is_masked(value):
            raise TypeError("it has complex or masked entries")
        return np.array(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name} must be a real number or an array of them: {error}") from None


def broadcast(arrays: Mapping[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    try:
        return dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))
    except ValueError:
        shapes = ", ".join(f"{key} {value.shape}" for key, value in arrays.items())
        raise InvalidInput(f"the shapes of {shapes} do not broadcast; for a grid, use x[:, None]") from None


def noted(notes: Notes) -> list[str]:
    """Warns of each, once, at the user's own line."""
    distinct = [note for note in dict.fromkeys(notes) if note[0] != "remark"]
    if len(distinct) > MOST_NOTES:
        distinct[MOST_NOTES:] = [("scan", f"and {len(distinct) - MOST_NOTES} further notes")]
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for kind, text in distinct:
        warnings.warn(MatchrunWarning(text, kind), stacklevel=level)
    return [text for _, text in distinct]


def check_names(keywords: Iterable[str]) -> None:
    """Letter case matters here, unlike in files, because `mt` is also the name of a running mass."""
    for key in keywords:
        if key == "to":
            raise InvalidInput("to is not a keyword here; run() and scan() take scales")
        if key != "with" and key not in Keywords.__annotations__:
            meant = _core.suggested_key(key)
            advice = f"did you mean '{meant}'?" if meant else "see help(matchrun.Keywords)"
            raise InvalidInput(f"unknown keyword '{key}'; {advice}")


class Request:
    """Keywords, read once: the arrays among them, and the settings that all points share."""

    def __init__(self, keywords: Mapping[str, object], to: object = None) -> None:
        check_names(keywords)
        keywords = {**keywords, "to": to}
        if isinstance(model := keywords.get("model"), Model):
            keywords |= {"model": None, "model_text": model.text, "model_file": model.path or None}
        of_model = {}
        if isinstance(chosen := keywords.get("set"), Mapping):
            of_model = {key: numbers_of(key, x) for key, x in chosen.items() if is_list(x)}
            keywords["set"] = {key: x for key, x in chosen.items() if key not in of_model}
        arrays = {key: numbers_of(key, value) for key, value in keywords.items() if is_array(key, value)}
        self.arrays = broadcast(arrays | of_model)
        for key in arrays:
            for other, value in keywords.items():
                if other != key and value is not None and VARIABLES.get(other) == VARIABLES[key]:
                    raise InvalidInput(f"{key} and {other} give the same quantity; leave out one")
        self.shape = np.broadcast_shapes(*(value.shape for value in self.arrays.values()))
        self.size = math.prod(self.shape)
        fixed = ((key, value) for key, value in keywords.items() if key not in arrays)
        self.settings = _core.Settings([(key.rstrip("_"), text) for key, x in fixed for text in texts_of(key, x)])
        if arrays:
            self.settings = self.settings.varying(list(arrays))
        self.values = self.settings.values()
        self.of_model: dict[str, dict[str, str]] = self.settings.of_model()
        for key in of_model.keys() - self.of_model.keys():
            raise InvalidInput(f"set has {key}, but the model has: {', '.join(self.of_model) or 'nothing to set'}")
        self.notes = self.settings.notes()

    def points(self) -> Array:
        """A row for each point, and a column for each array."""
        columns = [value.reshape(-1) for value in self.arrays.values()]
        return np.column_stack(columns) if columns else np.empty((1, 0))

    def scales(self, value: object) -> Array:
        """A scale may be a word: planck, MZ, MW, MH or Mt."""
        if isinstance(value, list | tuple):
            value = [self.scales(item) if isinstance(item, str) else item for item in value]
        if not isinstance(value, str) or value.lower() not in ("planck", "mz", "mw", "mh", "mt"):
            return numbers_of("to", value)
        if any(VARIABLES.get(key, "").lower() == value.lower() for key in self.arrays):
            raise InvalidInput(f"to = {value} is not one scale, since that mass is an array")
        return numbers_of("to", self.settings.scale(value))

    def varied(self) -> dict[str, Array]:
        """The arrays. An angle or a model's coupling is input_s12 and so on, since a result has its name."""
        results = columns_of(self.settings)[1:] if self.arrays else []
        return {f"input_{key}" if key in results else key: value for key, value in self.arrays.items()}

    def one_point(self, task: str) -> Request:
        if self.arrays:
            raise InvalidInput(f"{task} needs one point, but {next(iter(self.arrays))} is an array; see scan()")
        return self

    def inputs(self) -> dict[str, Any]:
        """Keywords that give the same result."""
        absent: dict[str, Any] = {"mu": None, "without": [], "with": []} if "start" not in self.values else {}
        varied = {VARIABLES[key] for key in self.arrays if key in VARIABLES}
        found: dict[str, Any] = {}
        for key, value in (self.values | absent | self.values).items():
            if key == "start":
                found[key] = {python_name(name): x for name, x in value.items()}
            elif key == "error" and "uncertainty" in self.values:
                found[key] = {VARIABLES[name]: x for name, x in value.items()}
            elif key in ("with", "without"):
                found["with_" if key == "with" else key] = list(map(tuple, value))
            elif key == "model":
                found[key] = Model.from_text(self.values["model_text"], self.values.get("model_file", ""))
            elif key == "set":
                found[key] = {name: self.arrays.get(name, x) for name, x in value.items()}
            elif key not in NOT_REPEATED and VARIABLES.get(key) not in varied:
                found[key] = value
        return found | {key: x for key, x in self.arrays.items() if key in VARIABLES}

    def measured(self, name: str) -> tuple[float, float]:
        """The value and standard deviation of an input, whether or not an array replaces it."""
        if name not in self.values:
            raise InvalidInput(f"this needs the input {name} itself, as a pole mass if it is a mass, and no other form")
        return self.values[name], self.values["error"][name]


def is_array(key: str, value: object) -> bool:
    return key in VARIABLES and is_list(value)


def is_list(value: object) -> bool:
    return not isinstance(value, str | bytes) and np.iterable(value)
