"""Matching and running."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _quick
from ._commands import Poles
from ._declared import MatchedValues, ParameterValues, Unpack
from ._flavour import LIGHT_COUPLINGS
from ._functions import poles
from ._jacobian import Jacobian, jacobian_of
from ._keywords import ANGLES, DECLARED, Keywords, Notes, Request, columns_of
from ._result import Named, Result, shaped
from ._stability import Stability, stability_of
from ._uncertainty import gathered
from .errors import InvalidInput

__all__ = ["Matched", "Trajectory", "match", "run"]

Scales: TypeAlias = "ArrayLike | Sequence[float | str]"


Kind = TypeVar("Kind", bound="FromRequest")


class FromRequest(Result):
    """If it was found the short way, its keywords are read in full only when something else needs them."""

    _keywords: dict[str, Any] | None = None
    _starts: _core.States

    @classmethod
    def _of_numbers(cls: type[Kind], keywords: dict[str, Any], starts: _core.States, values: Iterable[Any]) -> Kind:
        result = cls.__new__(cls)
        named = Named(values)
        result.__dict__.update(named, _values=named, notes=[], _keywords=keywords, _starts=starts)
        return result

    @functools.cached_property
    def _request(self) -> Request:
        return Request(self._keywords or {})

    @functools.cached_property
    def inputs(self) -> dict[str, Any]:  # type: ignore[override]
        """All that the result depends on, defaults included."""
        return self._request.inputs()


class Trajectory(FromRequest, ParameterValues):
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

    def jacobian(self) -> Jacobian:
        """The derivatives of these parameters by the inputs."""
        return jacobian_of(self._request, self._to.reshape(self.shape) if not self._request.arrays else self._to)

    def to_slha(self) -> str:
        """The text of an SLHA file, with the inputs and the parameters at each scale."""
        return _core.slha(self._request.one_point("SLHA").settings, self._starts, self._to)


class Matched(FromRequest, MatchedValues):
    """The parameters at the matching scale, and the running masses there (GeV, with tadpoles)."""

    _title = "MS-bar parameters at the matching scale"
    predictions: Named
    """Of the method best: MW_bw or inv_alpha0, inv_alpha_hat_MZ and sin2_hat_MZ."""

    def __init__(self, request: Request, threads: int) -> None:
        if "start" in request.values:
            raise InvalidInput("start replaces the matching; give it to run() or stability()")
        self._request = request
        matching = _core.Matching(request.settings, list(request.arrays))
        table, self._starts, notes = matching.of_many(request.points(), threads)
        predicted = matching.predicted()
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
        if self._keywords is not None and type(to) in _quick.NUMBERS and not uncertainty:
            prepared, scales = _quick.split(self._keywords)[0], np.array([to], float)
            if prepared is not None and (found := prepared.run(self._starts, scales)):
                result = Trajectory._of_numbers(
                    self._keywords, self._starts, zip(prepared.columns, found[0], strict=True)
                )
                result._to, result.derivatives = scales, Named(zip(prepared.columns[1:], found[1][1:], strict=True))
                return result
        with_errors = self.uncertainty is not None if uncertainty is None else uncertainty
        return Trajectory(self._request, self._starts, to, with_errors, [])

    def stability(self, *, critical: bool = True) -> Stability:
        """As matchrun.stability() for the same inputs."""
        return stability_of(self._request, critical)

    def jacobian(self) -> Jacobian:
        """The derivatives of the parameters and predictions by the inputs. Unless mu is given, it moves with Mt."""
        return jacobian_of(self._request)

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


def quickly_matched(keywords: dict[str, Any]) -> Matched | None:
    prepared, point = _quick.split(keywords)
    if prepared is None or (found := prepared.match(point)) is None:
        return None
    result = Matched._of_numbers(keywords, found[1], zip(prepared.names, found[0], strict=False))
    result.predictions = Named(zip(prepared.predicted, found[0][len(prepared.names) :], strict=True))
    return result


def match(*, threads: int = 0, **keywords: Unpack[Keywords]) -> Matched:
    """The MS-bar parameters from measured quantities. See Keywords; masses and scales are in GeV.

    Inputs may be arrays, which broadcast, and are matched on `threads` cores (0: all). A point without a result
    raises InvalidInput or NoResult; scan() goes on instead.
    """
    return (quickly_matched(dict(keywords)) if threads == 0 else None) or Matched(Request(keywords), threads)


def run(to: Scales | None = None, **keywords: Unpack[Keywords]) -> Trajectory:
    """The MS-bar parameters at the scales `to` (GeV, "MZ" or "planck"), from measured quantities or from `start`.

    The default is the scales of an input file, or else a dozen up to the Planck mass.
    """
    if to is not None and type(to) in _quick.NUMBERS and (matched := quickly_matched(dict(keywords))):
        return matched.run(to)
    request = Request(keywords)
    to = request.values.get("to") if to is None else to
    if request.arrays.keys() - request.of_model.keys():
        return Matched(request, 0).run(DECLARED["usual_scales"] if to is None else to)
    start, mu, notes = _core.start(request.settings)
    if to is None:
        to = [mu, *(scale for scale in DECLARED["usual_scales"] if scale > mu)]
    return Trajectory(request, start, to, "uncertainty" in request.values, request.notes + notes)
