"""Whether the vacuum is stable, and the boundary in the plane of two inputs."""

from __future__ import annotations

import os

import numpy as np

from . import _core
from ._declared import Numbers, StabilityValues, Unpack
from ._jacobian import Jacobian, jacobian_of
from ._keywords import VARIABLES, Keywords, Request, columns_of, numbers_of, text_of
from ._result import Result, shaped
from ._scan import scan_of
from ._uncertainty import gathered
from .errors import InvalidInput

__all__ = ["Boundary", "Stability", "boundary", "stability"]


class Stability(Result, StabilityValues):
    """The fate of the electroweak vacuum. Masses and scales are in GeV."""

    _title = "Stability of the vacuum"
    sigmas_from_stability: float | None
    """Mt minus its largest stable value, over the experimental error; needs uncertainty=True."""
    sigmas_with_theory: float | None
    cause: str | None
    """With a model there are only the verdict, this first bound or coupling that fails, and its `scale`."""
    scale: float | None
    _request: Request
    _critical: bool

    def jacobian(self) -> Jacobian:
        """The derivatives by the inputs, with the two scales as logarithms."""
        return jacobian_of(self._request, None, True, self._critical)

    @property
    def criteria(self) -> dict[str, str]:
        """The criterion, cut-off and gauge dependence of each value."""
        return dict(_core.criteria())


class Boundary(Result):
    """Pole masses in GeV: the vacuum is stable below stable_Mt, and metastable from there to unstable_Mt.

    For another pair of inputs, the columns have their names in place of MH and Mt.
    """

    _title = "Boundary of stability (GeV)"
    MH: Numbers
    critical_Mt: Numbers
    critical_Mt_scale: Numbers
    stable_Mt: Numbers
    unstable_Mt: Numbers
    status: Numbers
    """"ok", or why a mass is absent."""


def stability_of(request: Request, critical: bool) -> Stability:
    if request.arrays and "uncertainty" not in request.values:
        rows = scan_of(request, True, critical and "model" not in request.values)
        parameters = columns_of(request.settings)
        result = Stability({name: rows[name] for name in rows if name not in parameters}, rows.inputs, [])
        result.notes = rows.notes
    else:
        words: dict[str, list[str]] = {} if critical else {"no_critical": []}
        found, _, notes = _core.command("stability", words, request.one_point("uncertainty").settings)
        result = Stability(found["values"], request.inputs(), notes)
        if "budget" in found:
            result.uncertainty = gathered([found["budget"]], ())
    result._request, result._critical = request, critical
    return result


def stability(*, critical: bool = True, **keywords: Unpack[Keywords]) -> Stability:
    """The verdict, the lifetime of the vacuum and, if `critical`, the critical masses (GeV), which take far longer.

    Inputs may be arrays, which broadcast. As in scan(), `status` then says why a point has no result.
    """
    return stability_of(Request(keywords), critical)


def boundary(*, for_: str | None = None, **keywords: Unpack[Keywords]) -> Boundary:
    """The critical values of the input `for_`, for each entry of the one input that is an array, on all cores.

    By default these are the top masses (GeV) along `MH`, or the Higgs masses along `Mt`.
    """
    request = Request(keywords)
    if len(request.arrays) > 1:
        raise InvalidInput(f"{' and '.join(request.arrays)} are arrays, but the boundary is a curve along one input")
    along = next(iter(request.arrays), "Mt" if for_ == "MH" else "MH")
    sought = for_ or ("MH" if VARIABLES.get(along) == "Mt" else "Mt")
    values = request.arrays[along] if request.arrays else numbers_of(along, request.measured(along)[0])
    rows, budgets, notes = [], [], request.notes
    chunk = 4 * (os.cpu_count() or 1)  # outside a Monte Carlo run, Python sees Ctrl-C only between chunks
    for first in range(0, values.size, chunk):
        words = {"grid": [f"{along}={text_of(values.ravel()[first : first + chunk])}"], "for": [sought]}
        found, _, more = _core.command("boundary", words, request.settings)
        notes = notes + more
        rows += found["boundary"]
        budgets += found["budgets"]
    names = [along, f"critical_{sought}", f"critical_{sought}_scale", f"stable_{sought}", f"unstable_{sought}"]
    types = dict.fromkeys(names, float) | {"status": object}
    columns = {name: np.array([row[name] for row in rows], kind) for name, kind in types.items()}
    result = Boundary(shaped(columns, values.shape), request.inputs(), notes)
    if "uncertainty" in request.values and budgets:
        result.uncertainty = gathered(budgets, values.shape)
    return result
