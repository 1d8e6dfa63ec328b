"""Exact rational functions of ep and h from their values modulo primes.

Each denominator is a function of ep times one of h. Two lines find these, and a grid gives the numerators. A result is
accepted only if it holds at a further point with a further prime.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from math import isqrt, lcm, prod
from random import Random

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_mat, nmod_poly

from derive.errors import DerivationError
from derive.rational import RING, VARIABLES, Rational

Probe = Callable[[int, int, int], list[int]]
"""The values of all functions, given a prime, ep and h."""

Polynomial = dict[tuple[int, int], Fraction]
"""By the powers of ep and h."""

_MOST_PRIMES = 6
_MOST_POINTS = 240
_POINTS_AT_ONCE = 24
_SPARE_POINTS = 4


def reconstruct(probe: Probe) -> list[Rational]:
    random, primes = Random(1610), (n for n in count(2**62 - 1, -2) if fmpz(n).is_prime())
    first = next(primes)
    fixed = random.randrange(first)
    in_ep, degree_in_ep = _denominators(lambda ep: probe(first, ep, fixed), first, random)
    in_h, degree_in_h = _denominators(lambda h: probe(first, fixed, h), first, random)
    below = list(zip(in_ep, in_h, strict=True))
    residues: list[dict[tuple[int, int], int]] = [{} for _ in below]
    modulus = 1
    for prime in islice(primes, _MOST_PRIMES):
        axes = [[random.randrange(prime) for _ in range(degree + 1)] for degree in (degree_in_ep, degree_in_h)]
        step = modulus * pow(modulus, -1, prime)
        for known, found in zip(residues, _numerators(probe, below, axes, prime), strict=True):
            for powers, value in found.items():
                known[powers] = known.get(powers, 0) + (value - known.get(powers, 0)) * step
        modulus *= prime
        above = [{powers: _small_fraction(c, modulus) for powers, c in known.items() if c} for known in residues]
        functions = [_quotient(top, *bottom) for top, bottom in zip(above, below, strict=True)]
        if _agree(functions, probe, next(primes), random):
            return functions
    raise DerivationError("the coefficients of the masters cannot be reconstructed: a denominator mixes ep and h")


def _interpolation(points: Sequence[int], prime: int) -> nmod_mat:
    """The matrix that takes values to coefficients."""
    return nmod_mat([[pow(point, n, prime) for n in range(len(points))] for point in points], prime).inv()


def _small_fraction(value: int, modulus: int) -> Fraction:
    remainder, next_remainder, factor, next_factor = modulus, value % modulus, 0, 1
    while next_remainder > isqrt(modulus // 2):
        quotient, rest = divmod(remainder, next_remainder)
        remainder, next_remainder = next_remainder, rest
        factor, next_factor = next_factor, factor - quotient * next_factor
    return Fraction(next_remainder, next_factor)


def _denominators(probe: Callable[[int], list[int]], prime: int, random: Random) -> tuple[list[fmpz_poly], int]:
    """Of functions of one variable, and the highest degree of their numerators."""
    points: list[int] = []
    values: list[list[int]] = []
    while len(points) < _MOST_POINTS:
        points += [random.randrange(prime) for _ in range(_POINTS_AT_ONCE)]
        values += map(probe, points[len(values) :])
        vanishing = prod((nmod_poly([-point, 1], prime) for point in points), start=nmod_poly([1], prime))
        columns = (_interpolation(points, prime) * nmod_mat(values, prime)).transpose().tolist()
        fractions = [_low_degree_fraction(nmod_poly(column, prime), vanishing, prime) for column in columns]
        if not any(top.is_zero() for top, _ in fractions):
            return [_lifted(bottom, prime) for _, bottom in fractions], max(top.degree() for top, _ in fractions)
    raise DerivationError(f"the coefficient of a master has a degree of over {_MOST_POINTS}")


def _low_degree_fraction(value: nmod_poly, modulus: nmod_poly, prime: int) -> tuple[nmod_poly, nmod_poly]:
    """Euclid's algorithm, stopped when there are points to spare. The numerator is zero if there never are."""
    remainder, next_remainder, factor, next_factor = modulus, value, nmod_poly([], prime), nmod_poly([1], prime)
    most = modulus.degree() - _SPARE_POINTS
    while not next_remainder.is_zero() and next_remainder.degree() + next_factor.degree() > most:
        quotient, rest = divmod(remainder, next_remainder)
        remainder, next_remainder = next_remainder, rest
        factor, next_factor = next_factor, factor - quotient * next_factor
    return next_remainder, next_factor


def _lifted(polynomial: nmod_poly, prime: int) -> fmpz_poly:
    """Its factors have smaller coefficients than it has itself."""
    result = fmpz_poly([1])
    for factor, power in polynomial.factor_squarefree()[1]:
        coefficients = (_small_fraction(int(c), prime) for c in factor.coeffs())
        result *= fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients]).numer() ** power
    return result


def _numerators(
    probe: Probe, below: Sequence[tuple[fmpz_poly, fmpz_poly]], axes: Sequence[Sequence[int]], prime: int
) -> Iterator[dict[tuple[int, int], int]]:
    eps, hs = axes
    values = [[probe(prime, ep, h) for h in hs] for ep in eps]
    left, right = _interpolation(eps, prime), _interpolation(hs, prime).transpose()
    for n, (in_ep, in_h) in enumerate(below):
        rows, columns = [int(in_ep(ep)) % prime for ep in eps], [int(in_h(h)) % prime for h in hs]
        grid = [
            [value[n] * row * column % prime for value, column in zip(line, columns, strict=True)]
            for line, row in zip(values, rows, strict=True)
        ]
        yield {
            divmod(place, len(hs)): int(c) for place, c in enumerate((left * nmod_mat(grid, prime) * right).entries())
        }


def _exact(polynomial: Polynomial) -> Rational:
    scale = lcm(*(c.denominator for c in polynomial.values()))
    terms = {
        tuple({"ep": i, "h": j}.get(name, 0) for name in VARIABLES): int(c * scale) for (i, j), c in polynomial.items()
    }
    return Rational(RING.from_dict(terms)) / scale


def _quotient(above: Polynomial, in_ep: fmpz_poly, in_h: fmpz_poly) -> Rational:
    first = _exact({(n, 0): Fraction(int(c)) for n, c in enumerate(in_ep.coeffs())})
    second = _exact({(0, n): Fraction(int(c)) for n, c in enumerate(in_h.coeffs())})
    return _exact(above) / (first * second)


def _agree(functions: Sequence[Rational], probe: Probe, prime: int, random: Random) -> bool:
    ep, h = random.randrange(prime), random.randrange(prime)
    point = [{"ep": ep, "h": h}.get(name, 0) for name in VARIABLES]
    return all(
        (int(function.numerator(*point)) - value * int(function.denominator(*point))) % prime == 0
        for function, value in zip(functions, probe(prime, ep, h), strict=True)
    )
