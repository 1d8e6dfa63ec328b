"""Exact rational functions of the masses, of ep = (4 - d)/2 and of the tags, on FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from flint import fmpz_mpoly, fmpz_mpoly_ctx

MASSES = ("w", "z", "h", "t", "b", "tau", "g")
"""The squared masses of W, Z, Higgs, top, bottom, tau and, away from the minimum, the Goldstone bosons."""

GAUGE_PARAMETERS = ("wxi", "zxi", "xiA", "xiG")
"""xi_W w, xi_Z z, and the gauge parameters of the photon and the gluon."""

VARIABLES = ("ep", *MASSES, "s", "nL", "nH", "gs2", *GAUGE_PARAMETERS, "sw2", "zeta3")
"""s is the squared external momentum, gs2 the square of the strong coupling, and sw2 is sin^2(theta_W)."""

RING = fmpz_mpoly_ctx.get(VARIABLES, "lex")
_UNIT = RING.constant(1)


class Rational:
    """A quotient of integer polynomials without a common factor. Immutable."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly = _UNIT) -> None:
        """The two polynomials must be coprime already; divide two instances otherwise."""
        self.numerator = numerator
        self.denominator = denominator

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rational | int | Fraction) and not self - other

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __neg__(self) -> Rational:
        return Rational(-self.numerator, self.denominator)

    def __add__(self, other: Scalar) -> Rational:
        other = rational(other)
        if self.denominator == other.denominator:
            shared, rest = self.denominator, _UNIT
            numerator = self.numerator + other.numerator
        else:
            shared = self.denominator.gcd(other.denominator)
            mine, theirs = self.denominator / shared, other.denominator / shared
            numerator, rest = self.numerator * theirs + other.numerator * mine, mine * theirs
        # Only a factor that the two denominators share can cancel.
        numerator, shared = _cancel(numerator, shared)
        return Rational(numerator, shared * rest)

    def __mul__(self, other: Scalar) -> Rational:
        other = rational(other)
        top, other_bottom = _cancel(self.numerator, other.denominator)
        other_top, bottom = _cancel(other.numerator, self.denominator)
        return Rational(top * other_top, bottom * other_bottom)

    def __pow__(self, exponent: int) -> Rational:
        if exponent >= 0:
            return Rational(self.numerator**exponent, self.denominator**exponent)
        if not self:
            raise ZeroDivisionError("division by the zero rational function")
        return Rational(self.denominator**-exponent, self.numerator**-exponent)

    def __sub__(self, other: Scalar) -> Rational:
        return self + -rational(other)

    def __rsub__(self, other: Scalar) -> Rational:
        return -self + other

    def __truediv__(self, other: Scalar) -> Rational:
        return self * rational(other) ** -1

    def __rtruediv__(self, other: Scalar) -> Rational:
        return self**-1 * other

    __radd__ = __add__
    __rmul__ = __mul__

    def variables(self) -> set[str]:
        """The variables on which the function depends."""
        degrees = zip(VARIABLES, self.numerator.degrees(), self.denominator.degrees(), strict=True)
        return {name for name, top, bottom in degrees if self and (top > 0 or bottom > 0)}

    def derivative(self, name: str) -> Rational:
        top, bottom = Rational(self.numerator.derivative(name)), Rational(self.denominator.derivative(name))
        return (top - self * bottom) / Rational(self.denominator)

    def substitute(self, values: Mapping[str, str | int]) -> Rational:
        """Replaces variables, all at once, by other variables or by integers."""
        images = [rational(values.get(name, name)).numerator for name in VARIABLES]
        return Rational(self.numerator.compose(*images)) / Rational(self.denominator.compose(*images))

    def leading_power(self, name: str) -> int:
        """The exponent of the first term of the Laurent series in `name`; the function must not be zero."""
        place = VARIABLES.index(name)
        top, bottom = self.numerator.term_content(), self.denominator.term_content()
        return int(top.degrees()[place] - bottom.degrees()[place])

    def laurent(self, name: str, last: int) -> dict[int, Rational]:
        """The non-zero Laurent coefficients around `name` = 0, through the exponent `last`."""
        coefficients, rest = {}, self
        while rest and (power := rest.leading_power(name)) <= last:
            monomial = rational(name) ** power
            regular = rest / monomial
            top, bottom = regular.numerator.subs({name: 0}), regular.denominator.subs({name: 0})
            coefficients[power] = Rational(top) / Rational(bottom)
            if power == last:
                break
            rest -= coefficients[power] * monomial
        return coefficients


Scalar = Rational | int | Fraction

_NAMED = {name: Rational(generator) for name, generator in zip(VARIABLES, RING.gens(), strict=True)}
_NAMED["0"] = Rational(RING.constant(0))


def rational(value: Scalar | str) -> Rational:
    """A number, or the variable of that name, as a rational function; "0" names the zero mass."""
    if isinstance(value, Rational):
        return value
    if isinstance(value, str):
        return _NAMED[value]
    return Rational(RING.constant(value.numerator), RING.constant(value.denominator))


def polynomial(text: str) -> Rational:
    """Reads an expanded polynomial with integer coefficients."""
    return Rational(fmpz_mpoly(text, RING))


def _cancel(top: fmpz_mpoly, bottom: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    if bottom.is_one():
        return top, bottom
    common = top.gcd(bottom)
    return (top, bottom) if common.is_one() else (top / common, bottom / common)


EPSILON = rational("ep")
DIMENSION = 4 - 2 * EPSILON
