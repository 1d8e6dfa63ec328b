"""Perturbative series in 1/(16 pi^2 v^2) and alpha_s/(4 pi), cut off after the orders that we derive."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from derive.errors import DerivationError
from derive.expression import Expression, constant
from derive.rational import Scalar

Order = tuple[int, int]
"""The electroweak and the strong power."""

TREE: Order = (0, 0)
ORDERS: tuple[Order, ...] = (TREE, (1, 0), (0, 1), (1, 1), (2, 0))


class Series:
    """A sum of expressions, one for each of ORDERS; other orders are dropped."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Order, Expression]] = ()) -> None:
        sums: dict[Order, Expression] = {}
        for order, value in terms:
            sums[order] = sums[order] + value if order in sums else value
        self.terms = {order: sums[order] for order in ORDERS if sums.get(order)}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and not self - other

    def __repr__(self) -> str:
        return repr(self.terms)

    def __getitem__(self, order: Order) -> Expression:
        return self.terms.get(order, Expression())

    def __add__(self, other: Series) -> Series:
        return Series([*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Series) -> Series:
        return self + other * -1

    def __mul__(self, other: Series | Scalar) -> Series:
        if not isinstance(other, Series):
            return self.map(lambda value: value * other)
        return Series(
            ((i + k, j + n), left * right)
            for (i, j), left in self.terms.items()
            for (k, n), right in other.terms.items()
            if (i + k, j + n) in ORDERS
        )

    def __pow__(self, exponent: int | Fraction) -> Series:
        if self[TREE] != constant(1):
            raise DerivationError(f"only a series that starts with 1 has powers, but this starts with {self[TREE]}")
        small = self - ONE
        return ONE + small * exponent + small * small * Fraction(exponent * (exponent - 1), 2)

    def map(self, change: Callable[[Expression], Expression]) -> Series:
        return Series((order, change(value)) for order, value in self.terms.items())

    def substitute(self, values: Mapping[str, str | int]) -> Series:
        """Replaces variables in the coefficients; the arguments of the functions stay."""
        return self.map(lambda value: value.map(lambda coefficient: coefficient.substitute(values)))

    def at(self, loops: int) -> Series:
        """The terms with this number of loops."""
        return Series(term for term in self.terms.items() if sum(term[0]) == loops)

    def through(self, loops: int) -> Series:
        """The terms with at most this number of loops."""
        return Series(term for term in self.terms.items() if sum(term[0]) <= loops)


ONE = Series([(TREE, constant(1))])


def split_by_strong_coupling(value: Expression, loops: int) -> Series:
    """Sorts a term of the loop expansion, a polynomial in gs2, into its orders."""
    return Series(((loops - power, power), part) for power, part in value.laurent("gs2", 1).items())
