"""Experimental and theoretical errors, gathered by quantity."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._keywords import Array, Request
from ._result import Named, shaped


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


def gathered(budgets: Sequence[Mapping[str, Any]], shape: tuple[int, ...], request: Request) -> Uncertainty:
    """From the library's budgets, one for each point."""
    entries: dict[str, list[Mapping[str, Any]]] = {}
    for budget in budgets:
        for entry in budget["quantities"]:
            entries.setdefault("lam" if entry["quantity"] == "lambda" else entry["quantity"], []).append(entry)

    def totals(member: str) -> Named:
        return shaped({name: np.array([e[member] for e in each], float) for name, each in entries.items()}, shape)

    def parts(member: str) -> Named:
        found = Named()
        for name, each in entries.items():
            tables = [dict(entry[member]) for entry in each]
            keys = dict.fromkeys(key for table in tables for key in table)
            found[name] = shaped({key: np.array([table.get(key) for table in tables], float) for key in keys}, shape)
        return found

    correlation = np.array([budget["correlation"] for budget in budgets], float)
    return Uncertainty(
        totals("experimental"),
        totals("theory"),
        parts("shifts"),
        parts("shares"),
        parts("theory_parts"),
        correlation.reshape(*shape, len(entries), len(entries)),
        request.settings.methods(),
    )
