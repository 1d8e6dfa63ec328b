"""A short way for a fitter's calls: one point, plain numbers, and the same other keywords each time."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _core
from ._keywords import DECLARED, VARIABLES, Request, columns_of
from .errors import Error

# Their meaning depends on no file, and on the value of no input.
PLAIN_KEYS = {"method", "preset", "flavour", "ew_input", "ew_loops", "qcd_loops", "alpha", "rg_loops", "tolerance"}
NUMBERS = (float, int, np.float64)
NO_POINTS = np.empty((1, 0))


class Prepared:
    """Settings that were read once. A method gives None if there is more to say than numbers."""

    def __init__(self, keys: tuple[str, ...], fixed: tuple[tuple[str, Any], ...]) -> None:
        request = Request({**dict(fixed), **{key: [1.0] for key in keys}})
        self.has_notes = bool(request.notes)
        self.settings = request.settings
        self.matching = _core.Matching(request.settings, list(keys))
        self.columns = columns_of(request.settings)
        self.names = [*self.columns, *DECLARED["derived"]]
        self.predicted = self.matching.predicted()

    def match(self, point: list[float]) -> tuple[list[float | None], _core.States] | None:
        try:
            values, states, has_notes = self.matching.of_one(point)
        except Error:
            return None
        return None if has_notes else (values, states)

    def run(self, states: _core.States, scales: Any) -> tuple[list[float | None], list[float | None]] | None:
        """The values and the derivatives at one scale."""
        values, derivatives, notes = _core.run(self.settings, states, scales, [], NO_POINTS)
        return None if notes else (present(values), present(derivatives))


def present(column: Any) -> list[float | None]:
    return [None if math.isnan(x) else x for x in column.ravel().tolist()]


@functools.lru_cache(maxsize=32)
def prepared(keys: tuple[str, ...], fixed: tuple[tuple[str, Any], ...]) -> Prepared | None:
    try:
        found = Prepared(keys, fixed)
    except Error:
        return None
    return None if found.has_notes else found


def split(keywords: Mapping[str, Any]) -> tuple[Prepared | None, list[float]]:
    """The settings, if the keywords are of that kind, and the numbers."""
    keys, point, fixed = [], [], []
    for key, value in keywords.items():
        if key in VARIABLES and type(value) in NUMBERS and abs(value) < 1e15:
            keys.append(key)
            point.append(float(value))
        elif key in PLAIN_KEYS and type(value) in (str, int, float):
            fixed.append((key, value))
        else:
            return None, []
    return prepared(tuple(keys), tuple(fixed)), point
