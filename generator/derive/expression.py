"""Polynomials in the master integrals, with rational functions as coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from derive.rational import Rational, Scalar, rational


class Function(NamedTuple):
    """A master integral, a logarithm or a constant, written as in formulas/.

    `masses` are names of squared masses or "0"; `s` is the squared momentum, empty for a vacuum integral.
    """

    name: str
    masses: tuple[str, ...] = ()
    s: str = ""

    def __str__(self) -> str:
        if self.name == "log":
            return f"log({self.masses[0]}/Q2)"
        if not self.masses:
            return self.name
        return f"{self.name}({', '.join(self.masses)}{'; ' + self.s if self.s else ''})"


Monomial = tuple[Function, ...]
"""A product of functions, sorted."""


class Expression:
    """A sum of coefficient * monomial. No stored coefficient is zero."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        sums: dict[Monomial, Rational] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums[monomial] + coefficient if monomial in sums else coefficient
        self.terms = {monomial: coefficient for monomial, coefficient in sums.items() if coefficient}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and not self - other

    def __repr__(self) -> str:
        terms = sorted(self.terms.items())
        return " + ".join("*".join([*map(str, monomial), str(value)]) for monomial, value in terms) or "0"

    def __neg__(self) -> Expression:
        return self.map(lambda coefficient: -coefficient)

    def __add__(self, other: Expression | Scalar) -> Expression:
        return total([self, other if isinstance(other, Expression) else constant(other)])

    def __sub__(self, other: Expression | Scalar) -> Expression:
        return self + -other

    def __mul__(self, other: Expression | Scalar) -> Expression:
        if not isinstance(other, Expression):
            factor = rational(other)
            return self.map(lambda coefficient: coefficient * factor)
        return Expression(
            (tuple(sorted(left + right)), x * y) for left, x in self.terms.items() for right, y in other.terms.items()
        )

    def __truediv__(self, other: Scalar) -> Expression:
        return self * (1 / rational(other))

    def map(self, change: Callable[[Rational], Rational]) -> Expression:
        """Changes every coefficient."""
        return Expression((monomial, change(coefficient)) for monomial, coefficient in self.terms.items())

    def functions(self) -> set[Function]:
        return {function for monomial in self.terms for function in monomial}

    def variables(self) -> set[str]:
        """The variables in the coefficients and in the arguments of the functions."""
        arguments = {name for function in self.functions() for name in (*function.masses, function.s)}
        return (arguments - {"0", ""}).union(*(coefficient.variables() for coefficient in self.terms.values()))

    def replace(self, value_of: Callable[[Function], Expression]) -> Expression:
        """Replaces every function by an expression."""
        parts = []
        for monomial, coefficient in self.terms.items():
            factors = constant(1)
            for function in monomial:
                factors *= value_of(function)
            parts.append(factors * coefficient)
        return total(parts)

    def differentiate(self, derivative_of: Callable[[Function], Expression]) -> Expression:
        """The product rule, with the coefficients held fixed."""
        return total(
            derivative_of(function) * product(*monomial[:place], *monomial[place + 1 :]) * coefficient
            for monomial, coefficient in self.terms.items()
            for place, function in enumerate(monomial)
        )

    def laurent(self, name: str, last: int) -> dict[int, Expression]:
        """The non-zero Laurent coefficients in the variable `name`, through the exponent `last`."""
        terms: dict[int, list[tuple[Monomial, Rational]]] = {}
        for monomial, coefficient in self.terms.items():
            for power, value in coefficient.laurent(name, last).items():
                terms.setdefault(power, []).append((monomial, value))
        return {power: Expression(found) for power, found in terms.items()}


def constant(value: Scalar) -> Expression:
    return Expression([((), rational(value))])


def product(*functions: Function) -> Expression:
    return Expression([(tuple(sorted(functions)), rational(1))])


def total(parts: Iterable[Expression]) -> Expression:
    return Expression(term for part in parts for term in part.terms.items())


def tadpole(mass: str) -> Expression:
    """A(mass), which vanishes for a massless line."""
    return Expression() if mass == "0" else product(Function("A", (mass,)))
