"""Yukawa matrices, in L = -Qbar Yu phi~ u - Qbar Yd phi d - Lbar Ye phi e: the row is the doublet's index."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._keywords import ANGLES
from ._result import Named, Result
from .errors import InvalidInput

__all__ = ["ckm_matrix", "decompose", "yukawa_matrices"]

LIGHT_COUPLINGS = ("yu", "yc", "yd", "ys", "ye", "ymu")
Matrices: TypeAlias = NDArray[np.complex128]
Values: TypeAlias = Result | Mapping[str, Any]


def decompose(Yu: ArrayLike, Yd: ArrayLike, Ye: ArrayLike) -> Named:
    """The nine couplings and four angles of three complex 3 x 3 matrices in any basis, as a part of `start`."""
    matrices = []
    for name, given in (("Yu", Yu), ("Yd", Yd), ("Ye", Ye)):
        try:
            matrices.append(np.asarray(given, np.complex128))
        except (TypeError, ValueError) as error:
            raise InvalidInput(f"{name} must be a 3 x 3 matrix of numbers: {error}") from None
        if matrices[-1].shape != (3, 3):
            raise InvalidInput(f"{name} has the shape {matrices[-1].shape}, and must be 3 x 3")
    return Named(_core.decompose(np.ascontiguousarray(matrices).view(np.float64).ravel()))


def stacked(values: Values, names: tuple[str, ...]) -> NDArray[np.float64]:
    for name in names:
        if name not in values:
            raise InvalidInput(f"there is no {name} here; it comes with flavour='all'")
    return np.stack([np.array(values[name], float) for name in names], axis=-1)


def ckm_matrix(values: Values) -> Matrices:
    """In the PDG's parametrisation, with two axes more than the result. It is NaN where the angles do not exist."""
    angles = stacked(values, ANGLES)
    if np.any(angles[..., :3] < 0) or np.any(angles[..., :3] > 1):
        raise InvalidInput("s12, s23 and s13 are sines, and must be between 0 and 1")
    parts = _core.mixing(angles.reshape(-1, 4))
    return np.ascontiguousarray(parts.T).view(np.complex128).reshape((*angles.shape[:-1], 3, 3))


def yukawa_matrices(values: Values) -> tuple[Matrices, Matrices, Matrices]:
    """Yu, Yd and Ye. The first and the last are diagonal, and Yd is the CKM matrix times a diagonal one."""
    up, down, lepton = (
        stacked(values, names)[..., None, :]
        for names in (("yu", "yc", "yt"), ("yd", "ys", "yb"), ("ye", "ymu", "ytau"))
    )
    return (np.eye(3) * up).astype(np.complex128), ckm_matrix(values) * down, (np.eye(3) * lepton).astype(np.complex128)
