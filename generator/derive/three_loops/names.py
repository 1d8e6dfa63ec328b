"""Which scalar integrals are the functions A, I, E, F, G and H of arXiv:1610.07720, or products of them."""

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations

from derive.expression import Function, Monomial
from derive.three_loops.amplitudes import Integral
from derive.three_loops.graphs import ENDS

_MASSES = "0ht"


def name_of(integral: Integral) -> Monomial | None:
    dotted = [_MASSES[mass] for mass, index in integral if index == 2]
    if any(index not in (0, 1, 2) for _, index in integral) or len(dotted) > 1:
        return None
    lines = {frozenset(ends): _MASSES[mass] for ends, (mass, index) in zip(ENDS, integral, strict=True) if index}
    turned = (
        tuple(lines.get(frozenset((corners[a], corners[b])), "") for a, b in ENDS) for corners in permutations(range(4))
    )
    return min((name for masses in turned for name in _standard_name(masses, dotted)), default=None)


def _standard_name(masses: tuple[str, ...], dotted: list[str]) -> Iterator[Monomial]:
    """The name, if the lines that are present stand in their standard places."""
    u, v, w, x, y, z = masses
    present = sorted(filter(None, masses))
    if u and v and y and z and len(present) == 4:
        for mass in dotted:
            present.remove(mass)
        yield (Function("F" if dotted else "E", (*dotted, *present)),)
    elif dotted:
        return
    elif len(present) == 6:
        yield (Function("H", masses),)
    elif len(present) == 5 and not x:
        yield (Function("G", (w, *sorted((u, z)), *sorted((v, y)))),)
    elif len(present) == 4 and u and v and w and x:
        yield Function("A", (w,)), Function("I", tuple(sorted((u, v, x))))
    elif len(present) == 3:
        yield tuple(Function("A", (mass,)) for mass in present)


def functions_below(integrals: Iterable[Integral]) -> dict[Function, Integral]:
    """An integral for each E, F, G and H whose lines are among those of one of these integrals."""
    found: dict[Function, Integral] = {}
    for sector in sorted({tuple((mass, 1) if index > 0 else (0, 0) for mass, index in lines) for lines in integrals}):
        present = [line for line, (_, index) in enumerate(sector) if index]
        for kept in (lines for size in (4, 5, 6) for lines in combinations(present, size)):
            for dot in (None, *kept):
                integral = tuple((mass, 1 + (n == dot)) if n in kept else (0, 0) for n, (mass, _) in enumerate(sector))
                if (name := name_of(integral)) and len(name) == 1:
                    found.setdefault(name[0], integral)
    return found
