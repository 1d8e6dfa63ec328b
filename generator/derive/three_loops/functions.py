"""The d-dimensional integrals in the finite functions of arXiv:1610.07720; docs/integrals.md has the definitions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import prod

from derive.expression import Expression, Function, Monomial, product
from derive.rational import EPSILON, Rational, rational
from derive.three_loops.expansion import DEPTH, Expansion, expansion

Gamma = tuple[int, int]
"""(n, b) stands for Gamma(n + b ep)."""

_ZERO = Expansion()
_EVEN_ZETAS = {2: Fraction(1), 4: Fraction(2, 5), 6: Fraction(8, 35)}
"""Over a power of zeta(2)."""


def is_known_to_all_orders(function: Function) -> bool:
    return function.name == "E" and function.masses[:2] == ("0", "0") and function.masses[2:] != ("h", "t")


@cache
def bare(monomial: Monomial) -> Expansion:
    """At t = 1, and without the order ep of a finite function. If that mattered, the function would stand in a pole."""
    if len(monomial) != 1:
        return prod((bare((function,)) for function in monomial), start=expansion(1))
    function = monomial[0]
    name, masses = function.name, function.masses
    if name in ("A", "I"):
        return _tadpole(masses[0]) if name == "A" else _sunset(masses)
    if is_known_to_all_orders(function):
        if masses[2] == "0":
            return _gammas(masses[3], 2, 3, [(1, -1)] * 3 + [(-1, 2), (-2, 3)], [(2, -1)])
        return _gammas(masses[3], 2, 3, [(0, 1), (1, -1), (1, -1), (-1, 2), (-1, 2), (-2, 3)], [(2, -1), (-2, 4)])
    divergent = {"E": _poles_of_e, "F": _poles_of_f, "G": _poles_of_g, "H": _poles_of_h}[name](masses)
    return _finite(function._replace(name="Fbar") if (name, masses[0]) == ("F", "0") else function, divergent)


def _finite(function: Function, divergent: Expansion) -> Expansion:
    return divergent.through_finite() + product(function)


def _mass(name: str) -> Rational:
    return rational(1 if name == "t" else name)


def _poles(*numerators: int, over: int = 1) -> Expansion:
    """The first is that of 1/ep."""
    return expansion(sum((EPSILON**-n * Fraction(c, over) for n, c in enumerate(numerators, 1)), rational(0)))


def _zeta(n: int) -> Expression:
    return product(Function(f"zeta({n})")) if n % 2 else product(*[Function("zeta(2)")] * (n // 2)) * _EVEN_ZETAS[n]


def _gammas(mass: str, dimension: int, loops: int, above: Sequence[Gamma], below: Sequence[Gamma] = ()) -> Expansion:
    """mass^dimension (Q2 exp(gamma)/mass)^(loops ep) times a ratio of Gamma functions. The mass may be Q2."""
    if mass == "0":
        return _ZERO
    factor, exponent = rational(1), Expression()
    if mass != "Q2":
        factor, exponent = _mass(mass) ** dimension, product(Function("log", (mass,))) * (-loops * EPSILON)
    for sign, (n, b) in [(1, gamma) for gamma in above] + [(-1, gamma) for gamma in below]:
        for k in range(min(n, 1), max(n, 1)):
            factor *= (k + b * EPSILON) ** (sign if n > 1 else -sign)
        for k in range(2, DEPTH + 1):
            exponent += _zeta(k) * ((-b * EPSILON) ** k * Fraction(sign, k))
    return expansion(factor) * expansion(exponent).exp()


@cache
def _tadpole(mass: str) -> Expansion:
    return _gammas(mass, 1, 1, [(-1, 1)])


def _sunset(masses: Sequence[str]) -> Expansion:
    low, middle, high = sorted(masses)
    if middle == "0":
        return _gammas(high, 1, 2, [(0, 1), (1, -1), (1, -1), (-1, 2)], [(2, -1)])
    if low == "0" and middle == high:
        return _tadpole(high) ** 2 * ((EPSILON - 1) / (1 - 2 * EPSILON) / _mass(high))
    divergent = sum((_poles(1) * _tadpole(x) + _poles(-1, 1, over=2) * _mass(x) for x in masses), _ZERO)
    return _finite(Function("I", (low, middle, high)), divergent)


def _poles_of_e(masses: Sequence[str]) -> Expansion:
    singles = (_poles(1, over=4) * _tadpole(x) * _mass(x) + _poles(-9, 4, over=24) * _mass(x) ** 2 for x in masses)
    pairs = (
        _poles(1) * _tadpole(x) * _tadpole(y)
        + _poles(-1, 1, over=2) * (_tadpole(x) * _mass(y) + _tadpole(y) * _mass(x))
        + _poles(1, -2, 1, over=3) * (_mass(x) * _mass(y))
        for x, y in combinations(masses, 2)
    )
    return sum([*singles, *pairs], _ZERO)


def _poles_of_f(masses: Sequence[str]) -> Expansion:
    """-dE/du. At u = 0 the finite function is Fbar, which lacks the region in which that line is soft."""
    u, *others = masses
    bubble = _gammas("Q2" if u == "0" else u, 0, 1, [(0, 1)])
    result = _poles(1, over=4) * (bubble * _mass(u) - _tadpole(u)) + _poles(9, -4, over=12) * _mass(u)
    for x in others:
        result += (_poles(1) * bubble + _poles(1, -1, over=2)) * _tadpole(x)
        result += (_poles(-1, 1, over=2) * bubble + _poles(-1, 2, -1, over=3)) * _mass(x)
    return result - bubble * _sunset(others) if u == "0" else result


def _poles_of_g(masses: Sequence[str]) -> Expansion:
    w, u, z, v, y = masses
    result = _poles(1) * (_sunset((w, u, z)) + _sunset((w, v, y))) + _poles(0, -1) * _tadpole(w)
    outer = (_poles(1, -1, over=2) * _tadpole(x) + _poles(-4, 3, -1, over=6) * _mass(x) for x in (u, z, v, y))
    return sum(outer, result + _poles(1, 1, -1, over=3) * _mass(w))


def _poles_of_h(_: Sequence[str]) -> Expansion:
    return _poles(2) * _zeta(3)
