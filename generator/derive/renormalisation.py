"""From bare to MS-bar parameters.

A bare parameter is x Z with ln Z = (g1 + g2/2)/ep + g1'/(2 ep^2), where g1 + g2 = d ln x/d ln mu^2 and g1' is the
derivative of g1 along the running. The published beta functions have no tag nH, so g1 and g2 are read off the
poles here, and checks.py demands that they are the published ones at nH = 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from derive.derivatives import Rates, variation
from derive.laurent import expand
from derive.observables import OBSERVABLES, Observable
from derive.rational import EPSILON
from derive.series import ONE, Series


@dataclass(frozen=True)
class Renormalised:
    finite: Series
    """The observable over its tree-level value in MS-bar parameters."""
    running: Series
    """d ln(parameter)/d ln mu^2 of the observable's own parameter, as the simple poles require it."""
    higher_poles: dict[int, Series]
    """What the counterterms leave of the other poles, by the power of ep; it must be empty."""


def one_loop_running(bare: Mapping[str, Series]) -> Rates:
    """d ln x/d ln mu^2 of the parameter of each observable."""
    poles = {name: expand(series.at(1)).get(-1, Series()) for name, series in bare.items()}
    return {OBSERVABLES[name].parameter: pole * (-1 / OBSERVABLES[name].power) for name, pole in poles.items()}


def renormalise(observable: Observable, bare: Series, rates: Rates, loops: int) -> Renormalised:
    own = rates[observable.parameter] * observable.power
    counterterm = ONE + own * (1 / EPSILON) + (own * own + variation(own, rates)) * (Fraction(1, 2) / EPSILON**2)
    terms = expand((counterterm * (bare + variation(bare, rates) * (1 / EPSILON))).through(loops))
    # The counterterm g2/(2 ep) is a pure pole: it removes the simple pole and changes nothing else.
    finite, simple_pole = terms.pop(0), terms.pop(-1, Series())
    running = (own - simple_pole.at(1) - simple_pole.at(2) * 2) * (1 / observable.power)
    return Renormalised(finite, running, terms)
