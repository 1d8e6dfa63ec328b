"""Series in ep and in the couplings, through three loops."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from derive.expression import Expression, constant
from derive.rational import Scalar, rational
from derive.series import TREE, Order
from derive.three_loops.amplitudes import LOOPS

DEPTH = 7
"""The last power of ep in a term without loops. A product of three integrals is then right through ep^4."""

Key = tuple[int, Order]
"""The power of ep, and the order."""


class Expansion:
    """A term with loops keeps one power of ep for each loop that may still multiply it, as that brings one pole."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Key, Expression]] = ()) -> None:
        sums: dict[Key, Expression] = {}
        for key, value in terms:
            sums[key] = sums[key] + value if key in sums else value
        self.terms = {key: value for key, value in sums.items() if value}

    def __add__(self, other: Operand) -> Expansion:
        return Expansion([*self.terms.items(), *expansion(other).terms.items()])

    def __sub__(self, other: Operand) -> Expansion:
        return self + expansion(other) * -1

    def __mul__(self, other: Operand) -> Expansion:
        return self.times(expansion(other), DEPTH)

    def times(self, other: Expansion, last: int) -> Expansion:
        """`last` takes the place of DEPTH."""
        return Expansion(
            ((m + n, (i + k, j + p)), left * right)
            for (m, (i, j)), left in self.terms.items()
            for (n, (k, p)), right in other.terms.items()
            if (loops := i + j + k + p) <= LOOPS and m + n <= (LOOPS - loops if loops else last)
        )

    def __pow__(self, exponent: int) -> Expansion:
        """A negative power needs the form 1 + loops."""
        if exponent >= 0:
            return self * self ** (exponent - 1) if exponent else expansion(1)
        rest = expansion(1) - self**-exponent
        return ((rest + 1) * rest + 1) * rest + 1

    def exp(self) -> Expansion:
        """Each term must have a loop, or a positive power of ep."""
        result = expansion(1)
        for n in range(DEPTH, 0, -1):
            result = result * self * Fraction(1, n) + 1
        return result

    def through_finite(self) -> Expansion:
        return Expansion(term for term in self.terms.items() if term[0][0] <= 0)


Operand = Expansion | Expression | Scalar


def expansion(value: Operand, order: Order = TREE, last: int = DEPTH) -> Expansion:
    """The Laurent series of an expression, as a term of this order."""
    if isinstance(value, Expansion):
        return value
    value = value if isinstance(value, Expression) else constant(rational(value))
    return Expansion(((power, order), part) for power, part in value.laurent("ep", last).items())
