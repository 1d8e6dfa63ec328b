"""The derivatives of results by the inputs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from . import _core
from ._keywords import Array, Request, python_name

__all__ = ["Jacobian"]


@dataclass(frozen=True)
class Jacobian:
    """Central differences, good to about seven digits. `jacobian["yt", "Mt"]` is one entry."""

    quantities: list[str]
    inputs: list[str]
    matrix: Array
    """The shape of the scales, then a row for each quantity and a column for each input. NaN where there is none."""

    def __getitem__(self, names: tuple[str, str]) -> Array:
        quantity, by = python_name(names[0]), names[1]
        if quantity not in self.quantities or by not in self.inputs:
            raise KeyError(names)
        entry: Array = self.matrix[..., self.quantities.index(quantity), self.inputs.index(by)][()]
        return entry


def jacobian_of(request: Request, to: Array | None = None, stability: bool = False, critical: bool = False) -> Jacobian:
    scales = np.empty(0) if to is None else to.ravel()
    found = _core.jacobians(request.one_point("a Jacobian").settings, scales, stability, critical)
    matrix = np.array([rows for _, _, rows in found], float)
    shape = () if to is None else to.shape
    return Jacobian(list(map(python_name, found[0][0])), found[0][1], matrix.reshape(shape + matrix.shape[1:]))
