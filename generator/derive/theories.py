"""The settings in which the observables are derived, and the way from bare to checked finite results."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from derive.checks import check_gauge_independence, check_poles, check_scale_independence
from derive.derivatives import Rates
from derive.model import Bottom, Model
from derive.observables import BOTTOM, OBSERVABLES
from derive.renormalisation import one_loop_running, renormalise
from derive.series import Series
from derive.single_scale import closed_form


@dataclass(frozen=True)
class Theory:
    """A model and a loop order. The observables are one for each parameter, as each gives its counterterm."""

    name: str
    model: Model
    loops: int
    observables: tuple[str, ...] = tuple(OBSERVABLES)


ONE_LOOP = Theory("one_loop", Model(Bottom.MASSIVE, general_gauge=True), 1)
TWO_LOOP = Theory("two_loop", Model(), 2)
GAUGELESS = Theory("gaugeless", Model(gaugeless=True), 2, ("H", "t", "b", "G_F", "v"))
WITH_TAU = Theory("with_tau", Model(Bottom.MASSIVE, tau=True), 1)
THEORIES = (TWO_LOOP, GAUGELESS, ONE_LOOP, WITH_TAU)


def finite_results(theory: Theory, bare: Mapping[str, Series], published: Rates) -> dict[str, Series]:
    """Renormalises the bare series of each observable, and runs every check on it."""
    rates = one_loop_running(bare)
    finite, running = {}, {}
    for name, series in bare.items():
        observable = OBSERVABLES[name]
        check_gauge_independence(name, series)
        result = renormalise(observable, series, rates, theory.loops)
        check_poles(observable, result, published)
        finite[name], running[observable.parameter] = result.finite, result.running
        if observable is BOTTOM and theory.model.bottom is not Bottom.MASSIVE:
            finite[name] = result.finite.map(lambda value: value.replace(partial(closed_form, "b")))
    for name, series in finite.items():
        check_scale_independence(OBSERVABLES[name], series, running, theory.loops)
    return finite
