"""Matching and running."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._commands import Poles, poles
from ._keywords import Array, Keywords, Request, scales_of
from ._result import Named, Numbers, Result, joined, shaped
from ._stability import Stability, stability_of
from ._uncertainty import gathered
from .errors import InvalidInput

if TYPE_CHECKING:
    from typing_extensions import Unpack

Scales: TypeAlias = "ArrayLike | Sequence[float | str]"

USUAL_SCALES = [1e3, 1e4, 1e6, 1e8, 1e10, 1e12, 1e14, 1e16, 1e18, _core.planck_mass]
# A start is kept as pairs of floats, so that no digit is lost before the running. The first is its scale.
PACKED_WIDTH = 20
# Python sees Ctrl-C only between calls into the library.
LOCAL_CHUNK = 256 * (os.cpu_count() or 1)


def chunks(points: Array, size: int = LOCAL_CHUNK) -> Iterator[Array]:
    """At least one, so that an empty table still gets its columns."""
    return (points[first : first + size] for first in range(0, max(len(points), 1), size))


class Parameters(Result):
    """MS-bar parameters, with V = -mphi^2/2 |phi|^2 + lam |phi|^4."""

    mu: Numbers
    """The scale, in GeV."""
    g1: Numbers
    """sqrt(5/3) g'."""
    gp: Numbers
    """g'."""
    g2: Numbers
    gs: Numbers
    yt: Numbers
    yb: Numbers
    ytau: Numbers
    lam: Numbers
    mphi: Numbers
    """In GeV."""
    v: Numbers
    """The tree-level minimum in GeV. It does not exist once lam has changed sign."""


class Trajectory(Parameters):
    """The parameters at other scales. The shape is that of the points, followed by that of the scales."""

    _title = "MS-bar parameters (mu, mphi, v in GeV)"
    derivatives: Named
    """Of each parameter, with respect to ln mu^2."""

    def __init__(self, request: Request, starts: Array, to: Scales, uncertainty: bool, notes: list[str]) -> None:
        scales = scales_of(to)
        self._request, self._starts, self._to = request, starts, scales.ravel().tolist()
        if not self._to:
            raise InvalidInput("to is empty; give at least one scale")
        shape = request.shape + scales.shape
        parts = [_core.run(request.settings, chunk, self._to) for chunk in chunks(starts)]
        notes = notes + [note for part in parts for note in part[2]]
        self.derivatives = shaped(joined(part[1] for part in parts), shape)
        del self.derivatives["mu"]
        if uncertainty:
            budgets = _core.uncertainties(request.one_point("uncertainty").settings, self._to)
            self.uncertainty = gathered(budgets, shape, request)
            notes += [note for budget in budgets for note in budget["notes"]]
        varied = {
            key: np.broadcast_to(value.reshape(value.shape + (1,) * scales.ndim), shape)
            for key, value in request.arrays.items()
            if key != "mu"
        }
        super().__init__(varied | shaped(joined(part[0] for part in parts), shape), request.inputs(), notes)

    def to_slha(self) -> str:
        """The text of an SLHA file, with the inputs and the parameters at each scale."""
        return _core.slha(self._request.one_point("SLHA").settings, self._starts, self._to)


class Matched(Parameters):
    """The parameters at the matching scale, and the running masses there (GeV, with tadpoles)."""

    _title = "MS-bar parameters at the matching scale"
    alpha: Numbers
    mW: Numbers
    mZ: Numbers
    mH: Numbers
    mt: Numbers
    mb: Numbers

    def __init__(self, request: Request, threads: int) -> None:
        if request.described["start"] is not None:
            raise InvalidInput("start replaces the matching; give it to run() or stability()")
        keys = list(request.arrays)
        threads = threads or (1 if request.size == 1 else 0)
        parts = [_core.match(request.settings, keys, chunk, threads) for chunk in chunks(request.points())]
        self._request = request
        self._starts = np.concatenate([part[1] for part in parts]).reshape(-1, PACKED_WIDTH)
        notes = request.described["notes"] + [note for part in parts for note in part[2]]
        if request.described["uncertainty"]:
            budgets = _core.uncertainties(request.one_point("uncertainty").settings, None)
            self.uncertainty = gathered(budgets, (), request)
            notes += budgets[0]["notes"]
        values = request.arrays | shaped(joined(part[0] for part in parts), request.shape)
        super().__init__(values, request.inputs(), notes)

    def run(self, to: Scales, *, uncertainty: bool | None = None) -> Trajectory:
        """The parameters at the scales `to` (GeV, or "planck"), with errors if these have them.

        The orders of the running are keywords of match(). Raises LandauPole if a coupling diverges on the way.
        """
        with_errors = self.uncertainty is not None if uncertainty is None else uncertainty
        return Trajectory(self._request, self._starts, to, with_errors, [])

    def stability(self) -> Stability:
        """As matchrun.stability() for the same inputs."""
        return stability_of(self._request)

    def poles(self) -> Poles:
        """The way back, at the same orders. It returns the inputs up to terms of higher order."""
        self._request.one_point("poles")
        start = {name: self[name] for name in ("g1", "g2", "gs", "yt", "yb", "ytau", "lam", "mphi")}
        orders = {key: self.inputs[key] for key in ("ew_loops", "qcd_loops", "with_", "without", "variant")}
        return poles(start, mu=self.mu, **orders)

    def to_slha(self) -> str:
        """The text of an SLHA file, with the inputs and these parameters."""
        return _core.slha(self._request.one_point("SLHA").settings, self._starts, [])


def match(*, threads: int = 0, **keywords: Unpack[Keywords]) -> Matched:
    """The MS-bar parameters from measured quantities. See Keywords; masses and scales are in GeV.

    Inputs may be arrays, which broadcast, and are matched on `threads` cores (0: all). A point without a result
    raises InvalidInput or NoResult; scan() goes on instead.
    """
    return Matched(Request(keywords), threads)


def run(to: Scales | None = None, **keywords: Unpack[Keywords]) -> Trajectory:
    """The MS-bar parameters at the scales `to` (GeV, or "planck"), from measured quantities or from `start`.

    The default is the scales of an input file, or else a dozen up to the Planck mass.
    """
    request = Request(keywords)
    if to is None and request.described["to"]:
        to = request.described["to"]
    if request.arrays:
        return Matched(request, 0).run(USUAL_SCALES if to is None else to)
    start, notes = _core.start(request.settings)
    if to is None:
        to = [start[0], *(mu for mu in USUAL_SCALES if mu > start[0])]
    notes = request.described["notes"] + notes
    return Trajectory(request, start.reshape(1, PACKED_WIDTH), to, request.described["uncertainty"], notes)
