"""The total derivative of a finite result with respect to ln mu^2."""

from derive.derivatives import Rates, logarithmic_derivative, variation
from derive.expression import Expression, Function, constant, tadpole, total
from derive.laurent import in_finite_functions
from derive.observables import Observable
from derive.on_shell import bubble, reduce_on_shell
from derive.rational import rational
from derive.series import Series


def _finite_part(value: Expression) -> Expression:
    return value.replace(in_finite_functions).laurent("ep", 0).get(0, Expression())


def _mass_derivative(mass: str, function: Function) -> Expression:
    if function.name == "log":
        return constant(int(function.masses == (mass,)))
    return _finite_part(logarithmic_derivative(mass, function))


def _scale_derivative(function: Function) -> Expression:
    """d/d ln Q2 of a finite function (hep-ph/0307101)."""
    masses, s = function.masses, function.s
    match function.name:
        case "log":
            return constant(-1)
        case "A":
            return constant(-rational(masses[0]))
        case "B":
            return constant(1)
        case "I" | "S":
            return total(tadpole(mass) - rational(mass) for mass in masses) + rational(s or 0) / 2
        case "T":
            return -tadpole(masses[0]) / rational(masses[0])
        case "Tbar":
            return -_finite_part(reduce_on_shell(bubble(*masses[1:]), s, 1)) + 1
        case "U":
            return _finite_part(reduce_on_shell(bubble(*masses[:2]), s, 1)) + 1
        case _:
            assert function.name == "M" or not masses
            return Expression()


def scale_derivative(finite: Series, running: Rates) -> Series:
    """d/d ln mu^2, through the integrals and through the parameters."""
    explicit = finite.map(lambda value: value.differentiate(_scale_derivative))
    return explicit + variation(finite, running, _mass_derivative)


def total_derivative(observable: Observable, finite: Series, running: Rates, loops: int) -> Series:
    """d/d ln mu^2 of parameter^power * finite, over parameter^power."""
    prefactor = finite * running[observable.parameter] * observable.power
    return (scale_derivative(finite, running) + prefactor).through(loops)
