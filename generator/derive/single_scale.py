"""Closed forms of the integrals that depend on a light mass alone, so that its logarithms are explicit."""

from fractions import Fraction

from derive.errors import DerivationError
from derive.expression import Expression, Function, product
from derive.rational import rational

_PI_SQUARED = product(Function("Pi"), Function("Pi"))
_LOG_2 = product(Function("log(2)"))
_ZETA_3 = product(Function("zeta(3)"))


def closed_form(mass: str, function: Function) -> Expression:
    """The finite function in terms of log(mass/Q2) if it depends on that mass, and otherwise itself."""
    if mass not in (*function.masses, function.s):
        return product(function)
    x, log = rational(mass), product(Function("log", (mass,)))
    if function == Function("A", (mass,)):
        return (log - 1) * x
    if function == Function("S", ("0", "0", mass), mass):
        return (log * (log - 3) * Fraction(-1, 2) - _PI_SQUARED / 3 - Fraction(3, 8)) * x
    if function == Function("M", ("0", mass, mass, "0", mass), mass):
        return (_PI_SQUARED * _LOG_2 - _ZETA_3 * Fraction(3, 2)) / x
    raise DerivationError(f"no closed form is known for {function}")
