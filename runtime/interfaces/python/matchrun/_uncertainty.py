"""Experimental and theoretical errors, gathered by quantity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._keywords import Array, python_name
from ._result import Named, shaped

__all__ = ["Uncertainty"]


@dataclass(frozen=True)
class Uncertainty:
    """Each member is keyed by quantity, as in `experimental.yt`, and has that quantity's unit and shape."""

    experimental: Named
    """One standard deviation, from the errors of the inputs."""
    theory: Named
    """From varying the matching scale and dropping the last orders."""
    shifts: Named = field(repr=False)
    """`shifts.yt.Mt` is the change of yt when Mt goes up by its error."""
    shares: Named = field(repr=False)
    """`shares.yt.Mt` is the part of Mt in the variance of yt; they add up to 1."""
    theory_parts: Named = field(repr=False)
    """`theory_parts.yt.scale` is the change of yt in one of the variations."""
    correlation: Array = field(repr=False)
    """Of the experimental errors. Its last two axes follow the order of `experimental`."""
    methods: tuple[str, str] = field(repr=False)
    """How the experimental and the theoretical errors were found."""

    @property
    def covariance(self) -> Array:
        """Of the experimental errors, with the axes of `correlation`."""
        errors = np.stack([np.array(error, float) for error in self.experimental.values()], axis=-1)
        covariance: Array = np.nan_to_num(self.correlation) * errors[..., :, None] * errors[..., None, :]
        return covariance


def gathered(budgets: Sequence[Mapping[str, Any]], shape: tuple[int, ...]) -> Uncertainty:
    """From the library's budgets, one for each point, which have the layout of the JSON."""
    errors = [budget["uncertainty"] for budget in budgets]

    def stacked(tables: list[Mapping[str, Any]]) -> Named:
        keys = dict.fromkeys(key for table in tables for key in table)
        return shaped({python_name(key): np.array([table.get(key) for table in tables], float) for key in keys}, shape)

    def parts(kind: str) -> Named:
        return Named({python_name(name): stacked([e[kind][name] for e in errors]) for name in errors[0][kind]})

    rows = np.array([[list(row.values()) for row in budget["correlation"].values()] for budget in budgets], float)
    totals = stacked([e["experimental"] for e in errors]), stacked([e["theory"] for e in errors])
    split = parts("shifts"), parts("shares"), parts("theory_parts")
    return Uncertainty(*totals, *split, rows.reshape(shape + rows.shape[1:]), tuple(errors[0]["method"].values()))
