"""Whether the vacuum is stable, and the boundary in the plane of MH and Mt."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _core
from ._keywords import Keywords, Request, numbers_of
from ._result import Numbers, Result, shaped
from ._uncertainty import gathered
from .errors import InvalidInput

if TYPE_CHECKING:
    from typing_extensions import Unpack


class StabilityValues(Result):
    """Masses and scales are in GeV."""

    verdict: Numbers
    """"stable", "metastable", "unstable" or "non-perturbative"."""
    lambda_zero_scale: Numbers
    lambda_min: Numbers
    lambda_min_scale: Numbers
    nonperturbative_scale: Numbers
    critical_Mt: Numbers
    """The pole mass at which lambda and its beta function vanish together, at critical_Mt_scale."""
    critical_Mt_scale: Numbers
    critical_MH: Numbers
    critical_MH_scale: Numbers
    log10_decay_rate: Numbers
    """Per Gyr and Gpc^3."""
    log10_expected_decays: Numbers
    log10_lifetime: Numbers
    """In years."""
    log10_lifetime_over_age: Numbers


class Stability(StabilityValues):
    """The fate of the electroweak vacuum at one point. Masses and scales are in GeV."""

    _title = "Stability of the vacuum"
    sigmas_from_stability: float | None
    """Mt - critical_Mt over its experimental error; needs uncertainty=True."""
    sigmas_with_theory: float | None

    @property
    def criteria(self) -> dict[str, str]:
        """The criterion, cut-off and gauge dependence of each value."""
        return dict(_core.criteria())


class Boundary(Result):
    """Pole masses in GeV: the vacuum is stable below critical_Mt, and metastable from there to unstable_Mt."""

    _title = "Boundary of stability (GeV)"
    MH: Numbers
    critical_Mt: Numbers
    critical_Mt_scale: Numbers
    unstable_Mt: Numbers
    status: Numbers
    """"ok", or why a mass is absent."""


def stability_of(request: Request) -> Stability:
    verdict, columns, budget, notes = _core.stability(request.one_point("stability").settings)
    result = Stability({"verdict": verdict} | shaped(columns, ()), request.inputs(), request.described["notes"] + notes)
    if budget is not None:
        result.uncertainty = gathered([budget], (), request)
    return result


def stability(**keywords: Unpack[Keywords]) -> Stability:
    """The verdict, the critical masses (GeV) and the lifetime of the vacuum. For arrays, see scan()."""
    return stability_of(Request(keywords))


def boundary(**keywords: Unpack[Keywords]) -> Boundary:
    """The critical top masses (GeV) for each entry of `MH`, found by root finding on all cores."""
    request = Request(keywords)
    for key in request.arrays.keys() - {"MH"}:
        raise InvalidInput(f"{key} is an array, but the boundary is a curve in MH alone")
    masses = numbers_of("MH", request.inputs().get("MH", []))
    columns, statuses, errors = _core.boundary(request.settings, masses.ravel().tolist())
    values = shaped({**columns, "status": np.array(statuses, dtype=object)}, masses.shape)
    result = Boundary(values, request.inputs(), request.described["notes"])
    if request.described["uncertainty"]:
        budgets = [{"quantities": [error | {"quantity": "critical_Mt"}], "correlation": [[1]]} for error in errors]
        result.uncertainty = gathered(budgets, masses.shape, request)
    return result
