"""Expands the d-dimensional basis functions in ep, into Martin's finite ones (hep-ph/0307101)."""

from functools import cache

from derive.expression import Expression, Function, constant, product, tadpole, total
from derive.on_shell import bubble, reduce_on_shell
from derive.rational import EPSILON, rational
from derive.series import Series

REMAINDER = "_remainder"
"""X_remainder is all that X leaves out of the d-dimensional function, over ep. It must drop out of a result."""


@cache
def in_finite_functions(function: Function) -> Expression:
    """The d-dimensional function, exactly."""
    remainder = product(function._replace(name=function.name + REMAINDER)) * EPSILON
    return product(function) + remainder + _divergences(function).replace(in_finite_functions)


def _divergences(function: Function) -> Expression:
    """The terms that the definition of the finite function subtracts, with d-dimensional one-loop integrals."""
    ep, masses = EPSILON, function.masses
    double_pole = (1 - ep) / (2 * ep**2)
    match function.name:
        case "A":
            return constant(-rational(masses[0]) / ep)
        case "B":
            return constant(1 / ep)
        case "I" | "S":
            lines = total(tadpole(mass) / ep + rational(mass) * double_pole for mass in masses)
            return lines + rational(function.s or 0) / (4 * ep)
        case "T":
            return tadpole(masses[0]) * ((ep - 1) / ep / rational(masses[0])) - double_pole
        case "Tbar":
            return -reduce_on_shell(bubble(*masses[1:]), function.s, 1) / ep + (1 + ep) / (2 * ep**2)
        case "U":
            return reduce_on_shell(bubble(*masses[:2]), function.s, 1) / ep - double_pole
        case _:
            assert function.name == "M"
            return Expression()


def expand(series: Series) -> dict[int, Series]:
    """The non-zero coefficients of the poles and of ep^0."""
    result: dict[int, Series] = {}
    for order, value in series.terms.items():
        for power, part in value.replace(in_finite_functions).laurent("ep", 0).items():
            result[power] = result.get(power, Series()) + Series([(order, part)])
    return result
