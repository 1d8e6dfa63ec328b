"""Recognises Martin's basis functions (hep-ph/0307101) among the integrals over the five standard lines."""

from collections.abc import Sequence

from derive.expression import Function, Monomial
from derive.laporta import Powers, Sector, dots, rank, sector

SYMMETRIES = ((0, 1, 2, 3, 4), (1, 0, 3, 2, 4), (2, 3, 0, 1, 4), (3, 2, 1, 0, 4))
"""The permutations of the lines by k1 <-> k2 and by k -> p - k."""

_FIRST_LOOP, _SECOND_LOOP, _MIDDLE = frozenset({0, 2}), frozenset({1, 3}), 4
_SUNRISES = (frozenset({0, 3, 4}), frozenset({1, 2, 4}))
_VACUUM_SUNSETS = (frozenset({0, 1, 4}), frozenset({2, 3, 4}))


def _independent_loops(lines: Sector, loops: int) -> list[Sector] | None:
    """The lines of each loop if the integral is a product of one-loop integrals."""
    first, second = lines & _FIRST_LOOP, lines & _SECOND_LOOP
    if loops == 1:
        return [first]
    if _MIDDLE not in lines:
        return [first, second]
    return None if first and second else [first or second, frozenset({_MIDDLE})]


def is_scaleless(masses: Sequence[str], lines: Sector, loops: int) -> bool:
    def massless(part: Sector) -> bool:
        return all(masses[line] == "0" for line in part)

    if parts := _independent_loops(lines, loops):
        return any(len(part) < 2 and massless(part) for part in parts)
    return lines in _VACUUM_SUNSETS and massless(lines)


def basis_functions(masses: Sequence[str], powers: Powers, s: str, loops: int) -> Monomial | None:
    """The integral as a product of d-dimensional basis functions, or None if it is no such product.

    Tbar(0, y, z) stands for the d-dimensional T(0, y, z).
    """
    lines = sector(powers)

    def of(part: Sector) -> tuple[str, ...]:
        return tuple(sorted(masses[line] for line in part))

    if rank(powers) or dots(powers) > (lines in _SUNRISES):
        return None
    if parts := _independent_loops(lines, loops):
        return tuple(
            sorted(Function("B", of(part), s) if len(part) == 2 else Function("A", of(part)) for part in parts)
        )
    if dots(powers):
        dotted = powers.index(2)
        return (Function("Tbar" if masses[dotted] == "0" else "T", (masses[dotted], *of(lines - {dotted})), s),)
    if len(lines) == 3:
        return (Function("S", of(lines), s) if lines in _SUNRISES else Function("I", of(lines)),)
    if len(lines) == 4:
        # The bubble is the middle line and what remains of the loop that lost a line.
        (missing,) = set(range(5)) - lines
        x, y, bubble = SYMMETRIES[1][missing], SYMMETRIES[3][missing], SYMMETRIES[2][missing]
        return (Function("U", (masses[x], masses[y], *of(frozenset({bubble, _MIDDLE}))), s),)
    return (Function("M", min(tuple(masses[line] for line in order) for order in SYMMETRIES), s),)
