"""How one-loop terms change with the parameters, in d dimensions."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from derive.errors import DerivationError
from derive.expression import Expression, Function, product, total
from derive.on_shell import bubble, mass_derivative, momentum_derivative
from derive.rational import EPSILON, rational
from derive.series import Series

LOOP_FACTOR = "1/v^2"
"""The name of the parameter that counts the electroweak loops."""

VEV_RATIO = "v^2/v_landau^2"
"""The name of a parameter on which no series depends."""

Rates = Mapping[str, Series]
"""The relative change of each squared mass and of LOOP_FACTOR."""


@cache
def logarithmic_derivative(mass: str, function: Function) -> Expression:
    """m d/dm of a d-dimensional A or B. If p^2 is that mass, it moves too."""
    if function.name == "A":
        return product(function) * (1 - EPSILON) if function.masses == (mass,) else Expression()
    if function.name != "B":
        raise DerivationError(f"{function} is not a one-loop integral")
    integral = bubble(*function.masses)
    parts = [mass_derivative(integral, line, function.s) for line in (0, 2) if integral.masses[line] == mass]
    if function.s == mass:
        parts.append(momentum_derivative(integral, mass))
    return total(parts)


def variation(
    series: Series, rates: Rates, rule: Callable[[str, Function], Expression] = logarithmic_derivative
) -> Series:
    """The first-order change of the one-loop terms. At our orders the strong coupling does not change."""
    one_loop, result = series.at(1), Series()
    for parameter, rate in rates.items():
        if parameter == VEV_RATIO:
            continue
        if parameter == LOOP_FACTOR:
            change = Series((order, value * order[0]) for order, value in one_loop.terms.items())
        else:
            change = one_loop.map(partial(_scale_mass, parameter, rule))
        result += change * rate
    return result


def _scale_mass(mass: str, rule: Callable[[str, Function], Expression], value: Expression) -> Expression:
    explicit = value.map(lambda coefficient: coefficient.derivative(mass)) * rational(mass)
    return explicit + value.differentiate(partial(rule, mass))
