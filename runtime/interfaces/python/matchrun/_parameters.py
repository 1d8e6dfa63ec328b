"""Matching and running."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._commands import Poles
from ._declared import MatchedValues, ParameterValues, Unpack
from ._flavour import LIGHT_COUPLINGS
from ._functions import poles
from ._keywords import ANGLES, DECLARED, Keywords, Notes, Request, columns_of
from ._result import Named, Result, shaped
from ._stability import Stability, stability_of
from ._uncertainty import gathered
from .errors import InvalidInput

__all__ = ["Matched", "Trajectory", "match", "run"]

Scales: TypeAlias = "ArrayLike | Sequence[float | str]"


class Trajectory(Result, ParameterValues):
    """The parameters at other scales. The shape is that of the points, followed by that of the scales."""

    _title = "MS-bar parameters (mu, mphi, v in GeV)"
    derivatives: Named
    """Of each parameter, with respect to ln mu^2."""

    def __init__(self, request: Request, starts: _core.States, to: Scales, uncertainty: bool, notes: Notes) -> None:
        scales = request.scales(to)
        self._request, self._starts, self._to = request, starts, scales.ravel()
        if not scales.size:
            raise InvalidInput("to is empty; give at least one scale")
        shape = request.shape + scales.shape
        values, derivatives, more = _core.run(
            request.settings, starts, self._to, list(request.arrays), request.points()
        )
        notes = notes + more
        columns = columns_of(request.settings)
        self.derivatives = shaped(dict(zip(columns[1:], derivatives[1:], strict=True)), shape)
        if uncertainty:
            budgets, more = _core.uncertainties(request.one_point("uncertainty").settings, self._to)
            self.uncertainty = gathered(budgets, shape)
            notes += more
        varied = {
            key: np.broadcast_to(value.reshape(value.shape + (1,) * scales.ndim), shape)
            for key, value in request.varied().items()
            if key != "mu"
        }
        super().__init__(varied | shaped(dict(zip(columns, values, strict=True)), shape), request.inputs(), notes)

    def to_slha(self) -> str:
        """The text of an SLHA file, with the inputs and the parameters at each scale."""
        return _core.slha(self._request.one_point("SLHA").settings, self._starts, self._to)


class Matched(Result, MatchedValues):
    """The parameters at the matching scale, and the running masses there (GeV, with tadpoles)."""

    _title = "MS-bar parameters at the matching scale"
    predictions: Named
    """Of the method best: MW_bw or inv_alpha0, inv_alpha_hat_MZ and sin2_hat_MZ."""

    def __init__(self, request: Request, threads: int) -> None:
        if "start" in request.values:
            raise InvalidInput("start replaces the matching; give it to run() or stability()")
        self._request = request
        found = _core.match(request.settings, list(request.arrays), request.points(), threads)
        table, self._starts, predicted, notes = found
        if "uncertainty" in request.values:
            budgets, more = _core.uncertainties(request.one_point("uncertainty").settings, np.empty(0))
            self.uncertainty = gathered(budgets, ())
            notes += more
        names = [*columns_of(request.settings, False), *DECLARED["derived"], *predicted]
        values = shaped(dict(zip(names, table, strict=True)), request.shape)
        self.predictions = Named({name: values.pop(name) for name in predicted})
        super().__init__(request.varied() | values, request.inputs(), request.notes + notes)

    def comparison(self) -> Named:
        """The predicted MW_bw or inv_alpha0 with its errors, the measured one, and the pull."""
        found = _core.command("match", {}, self._request.one_point("a comparison").settings)[0].get("comparison")
        if found is None:
            raise InvalidInput("there is no prediction with errors here; the method best makes them")
        return Named(found)

    def run(self, to: Scales, *, uncertainty: bool | None = None) -> Trajectory:
        """The parameters at the scales `to` (GeV, or a name such as "MZ" or "planck"), with errors if these have them.

        The orders of the running are keywords of match(). Raises LandauPole if a coupling diverges on the way.
        """
        with_errors = self.uncertainty is not None if uncertainty is None else uncertainty
        return Trajectory(self._request, self._starts, to, with_errors, [])

    def stability(self) -> Stability:
        """As matchrun.stability() for the same inputs."""
        return stability_of(self._request)

    def poles(self) -> Poles:
        """The way back, at the same orders. The method best returns the inputs; paper, up to higher orders."""
        self._request.one_point("poles")
        names = columns_of(self._request.settings, False)
        start = {name: self[name] for name in names if name not in ("mu", "gp", "v", *LIGHT_COUPLINGS, *ANGLES)}
        orders = {key: self.inputs[key] for key in ("method", "ew_loops", "qcd_loops", "with_", "without", "variant")}
        return poles(start, mu=self.mu, **orders)

    def to_slha(self) -> str:
        """The text of an SLHA file, with the inputs and these parameters."""
        return _core.slha(self._request.one_point("SLHA").settings, self._starts, np.empty(0))


def match(*, threads: int = 0, **keywords: Unpack[Keywords]) -> Matched:
    """The MS-bar parameters from measured quantities. See Keywords; masses and scales are in GeV.

    Inputs may be arrays, which broadcast, and are matched on `threads` cores (0: all). A point without a result
    raises InvalidInput or NoResult; scan() goes on instead.
    """
    return Matched(Request(keywords), threads)


def run(to: Scales | None = None, **keywords: Unpack[Keywords]) -> Trajectory:
    """The MS-bar parameters at the scales `to` (GeV, "MZ" or "planck"), from measured quantities or from `start`.

    The default is the scales of an input file, or else a dozen up to the Planck mass.
    """
    request = Request(keywords)
    to = request.values.get("to") if to is None else to
    if request.arrays.keys() - request.of_model.keys():
        return Matched(request, 0).run(DECLARED["usual_scales"] if to is None else to)
    start, mu, notes = _core.start(request.settings)
    if to is None:
        to = [mu, *(scale for scale in DECLARED["usual_scales"] if scale > mu)]
    return Trajectory(request, start, to, "uncertainty" in request.values, request.notes + notes)
