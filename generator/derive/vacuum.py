"""Reduces vacuum integrals of up to two loops to A and I, exactly in d."""

from functools import cache
from math import comb

from derive.errors import DerivationError
from derive.expression import Expression, Function, constant, product, tadpole, total
from derive.rational import DIMENSION, Rational, rational
from derive.scalar_integrals import Integral

Line = tuple[str, int]
"""The Euclidean propagator 1/(k^2 + mass)^power."""


def reduce_vacuum(integral: Integral, loops: int) -> Expression:
    first, second, third, fourth, fifth = zip(integral.masses, integral.powers, strict=True)
    if third[1] or fourth[1]:
        raise DerivationError(f"{integral} depends on the external momentum")
    if loops == 2:
        return _sunset(first, second, fifth)
    return _one_loop(*first) if loops == 1 else constant(1)


@cache
def _one_loop(mass: str, power: int, numerators: int = 0) -> Expression:
    """The integral of (k^2)^numerators/(k^2 + mass)^power."""
    if mass == "0" or power <= 0:
        return Expression()
    if numerators:
        return _one_loop(mass, power - 1, numerators - 1) - _one_loop(mass, power, numerators - 1) * rational(mass)
    if power == 1:
        return tadpole(mass)
    return _one_loop(mass, power - 1) * ((power - 1 - DIMENSION / 2) / (power - 1) / rational(mass))


def _sunset(*lines: Line) -> Expression:
    """The integral over three lines whose momenta add up to zero; only a massless line has a negative power."""
    return _sorted_sunset(*sorted(lines, key=lambda line: (-line[1], line[0])))


@cache
def _sorted_sunset(first: Line, second: Line, third: Line) -> Expression:
    """Integration by parts lowers the sum of the powers, which come in descending order, by one at a time."""
    (x, a), (y, b), (z, c) = first, second, third
    if c <= 0:
        return _factorised(first, second, -c)
    if x == y == z == "0":
        return Expression()
    mx, my, mz = rational(x), rational(y), rational(z)
    kallen = (mx - my - mz) ** 2 - 4 * my * mz
    if not kallen:
        return _at_threshold(*sorted((first, second, third)))
    if a == 1:
        return product(Function("I", tuple(sorted((x, y, z)))))

    def shifted(da: int, db: int, dc: int) -> Expression:
        return _sunset((x, a + da), (y, b + db), (z, c + dc))

    n = a - 1
    along_first = shifted(-1, 0, 0) * (DIMENSION - 2 * n - c) + (shifted(-1, -1, 1) - shifted(-2, 0, 1)) * c
    along_third = shifted(-1, 0, 0) * (DIMENSION - 2 * c - n) + (shifted(0, -1, 0) - shifted(0, 0, -1)) * n
    return (along_first * (2 * mz) - along_third * (mx + mz - my)) / (n * kallen)


def _at_threshold(massless: Line, second: Line, third: Line) -> Expression:
    """Masses (0, y, y): the triangle rule removes a line."""
    (_, a), (y, b), (_, c) = massless, second, third
    difference = _sunset(("0", a - 1), second, (y, c + 1)) - _sunset(massless, (y, b - 1), (y, c + 1))
    return difference * (c / (DIMENSION - 2 * a - c))


def _factorised(first: Line, second: Line, rank: int) -> Expression:
    """Two one-loop integrals under the numerator (k1^2 + k2^2 + 2 k1.k2)^rank."""
    return total(
        _one_loop(*first, pairs + left)
        * _one_loop(*second, rank - pairs - left)
        * (comb(rank, 2 * pairs) * comb(rank - 2 * pairs, left) * 4**pairs * _mean_cosine(2 * pairs))
        for pairs in range(rank // 2 + 1)
        for left in range(rank - 2 * pairs + 1)
    )


def _mean_cosine(power: int) -> Rational:
    """The average of an even power of the cosine over the sphere in d dimensions."""
    return _mean_cosine(power - 2) * (power - 1) / (DIMENSION + power - 2) if power else rational(1)
