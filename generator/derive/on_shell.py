"""Reduces self-energy integrals, with p^2 equal to one of the squared masses, to Martin's basis functions."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

from derive.basis import SYMMETRIES, basis_functions, is_scaleless
from derive.errors import DerivationError
from derive.expression import Expression, Monomial, total
from derive.laporta import Powers, Reduction, Sector, dots, rank, sector, shift
from derive.rational import DIMENSION, MASSES, Rational, rational
from derive.scalar_integrals import Integral


class _Family(NamedTuple):
    """The integrals below one sector, with s = MASSES[0] and the other masses named in their order of appearance.

    Integrals that differ only in the names of their masses thus share one reduction.
    """

    masses: tuple[str, ...]
    lines: Sector
    loops: int
    dots: int
    rank: int

    def sectors(self) -> list[Sector]:
        subsets = (frozenset(part) for size in range(1, 6) for part in combinations(sorted(self.lines), size))
        return [lines for lines in subsets if not is_scaleless(self.masses, lines, self.loops)]


def _renaming(masses: Iterable[str], s: str) -> dict[str, str]:
    return dict(zip(dict.fromkeys(["0", s, *masses]), ["0", *MASSES], strict=False))


def _family(integral: Integral, s: str, loops: int) -> _Family:
    generic, powers = _renaming(integral.masses, s), integral.powers
    masses = tuple(generic[mass] for mass in integral.masses)
    return _Family(masses, sector(powers), loops, max(dots(powers), 1), max(rank(powers), 1))


@cache
def _reduction(family: _Family) -> Reduction:
    return Reduction(family.masses, MASSES[0], family.sectors(), family.loops, family.dots, family.rank)


@cache
def _generic_result(family: _Family, powers: Powers) -> dict[Powers, Rational]:
    """Adds dots to the seeds until only basis functions are left."""
    for extra in range(3):
        result = _reduction(family._replace(dots=family.dots + extra)).reduce(powers)
        if all(basis_functions(family.masses, master, MASSES[0], family.loops) for master in result):
            return result
    raise DerivationError(f"the integral {powers} with masses {family.masses} does not reduce to the basis")


def _in_basis(family: _Family, integral: Integral, s: str) -> Expression:
    actual = {generic: mass for mass, generic in _renaming(integral.masses, s).items()}
    terms: list[tuple[Monomial, Rational]] = []
    for master, coefficient in _generic_result(family, integral.powers).items():
        monomial = basis_functions(integral.masses, master, s, family.loops)
        assert monomial is not None
        terms.append((monomial, coefficient.substitute(actual)))
    return Expression(terms)


def standard_form(integral: Integral, s: str, loops: int) -> Integral:
    """The image of the integral under the symmetries that does not depend on the names of the masses."""
    orders = SYMMETRIES if loops == 2 else SYMMETRIES[::2]
    masses, powers = integral
    images = [Integral(tuple(masses[n] for n in order), tuple(powers[n] for n in order)) for order in orders]
    return max(images, key=lambda x: (sorted(sector(x.powers)), _family(x, s, loops).masses, x.powers, x.masses))


@cache
def reduce_on_shell(integral: Integral, s: str, loops: int) -> Expression:
    if is_scaleless(integral.masses, sector(integral.powers), loops):
        return Expression()
    return _in_basis(_family(integral, s, loops), integral, s)


def relations(integrals: Iterable[Integral], s: str) -> Iterator[Expression]:
    """The sums of two-loop basis functions, below these integrals, that vanish on the mass shell."""
    seen = set()
    for masses, lines in sorted({(x.masses, tuple(sorted(sector(x.powers)))) for x in integrals}):
        family = _family(Integral(masses, tuple(int(line in lines) for line in range(5))), s, 2)
        for part in family.sectors():
            corner = tuple(int(line in part) for line in range(5))
            for powers in (corner, *(shift(corner, line, 1) for line in sorted(part))):
                monomial = basis_functions(masses, powers, s, 2)
                if monomial and len(monomial) == 1:
                    relation = _in_basis(family, Integral(masses, powers), s) - Expression([(monomial, rational(1))])
                    if relation and (text := repr(relation)) not in seen:
                        seen.add(text)
                        yield relation


def bubble(x: str, y: str) -> Integral:
    return Integral((x, "0", y, "0", "0"), (1, 0, 1, 0, 0))


def mass_derivative(integral: Integral, line: int, s: str) -> Expression:
    """m d/dm of a one-loop integral, for the mass m of one line, at fixed p^2 = s."""
    mass, power = integral.masses[line], integral.powers[line]
    if mass == "0":
        return Expression()
    raised = Integral(integral.masses, shift(integral.powers, line, 1))
    return reduce_on_shell(raised, s, 1) * (-power * rational(mass))


def momentum_derivative(integral: Integral, s: str) -> Expression:
    """p^2 d/dp^2 of a one-loop integral at p^2 = s, by dimensional analysis.

    Differentiating before going on shell lets d regulate the infrared divergence of a massless line.
    """
    scaling = reduce_on_shell(integral, s, 1) * (DIMENSION / 2 - sum(integral.powers))
    return scaling - total(mass_derivative(integral, line, s) for line in (0, 2))
