"""The Green functions as sums of scalar integrals, from FORM."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement
from pathlib import Path
from typing import NamedTuple

from derive.fields import DOUBLET_OF, GLUON_GHOST, SCALARS, particle
from derive.model import Model
from derive.scalar_integrals import call_form
from derive.three_loops.graphs import ENDS, diagrams
from derive.three_loops.integrands import integrand

MODEL = Model(gaugeless=True, non_abelian=True)
LOOPS = 3
_TERM = re.compile(r"[+-]?(?:\^-|[^+-])+")


@dataclass(frozen=True)
class Scope:
    """How much of the gaugeless model is calculated."""

    name: str
    with_scalars: bool
    """Or else the loops have quarks and gluons only."""
    powers: int = 0
    """The highest power of p^2."""

    def loop_fields(self) -> list[str]:
        """Loops of leptons are scaleless."""
        quarks = {name for name, doublet in DOUBLET_OF.items() if doublet.colours > 1}
        present = {*quarks, "g", GLUON_GHOST, *(SCALARS if self.with_scalars else ())}
        return [field for field in MODEL.loop_fields() if particle(field) in present]

    def processes(self) -> dict[str, tuple[tuple[str, ...], str]]:
        """The legs and the projector. That of a vector gives d, or with a momentum d - 1, times Pi/m^2."""
        vector = "(d_(x1,x2)-p(x1)*p(x2)/s)" if self.powers else "d_(x1,x2)"
        found = {"W": (("Wp", "Wm"), f"{vector}/mW^2"), "Z": (("Z", "Z"), f"{vector}/mZ^2"), "tadpole": (("H",), "1")}
        return found | ({"H": (("H", "H"), "(-1)")} if self.powers else {})


Integral = tuple[tuple[int, int], ...]
"""For each line its mass, 0, 1 or 2 for 0, h or t, and its index."""


class Part(NamedTuple):
    """The terms of a Green function that share their loops and the powers of all symbols but ep and h."""

    process: str
    loops: int
    powers: tuple[tuple[str, int], ...]


class Term(NamedTuple):
    integral: Integral
    number: Fraction = Fraction(1)
    powers: tuple[int, ...] = (0, 0, 0)
    """Of ep, h and 1/(h - 1), at t = 1."""


def scalar_amplitudes(scope: Scope, work: Path) -> dict[Part, list[Term]]:
    (work / "products.h").write_text("".join(_scalar_products()))
    parts: dict[Part, list[Term]] = {}
    for process, (incoming, projector) in scope.processes().items():
        for loops in range(1, LOOPS + 1):
            found = diagrams(MODEL, incoming, scope.loop_fields(), loops)
            integrands = filter(None, (integrand(MODEL, diagram, projector, scope.powers > 0) for diagram in found))
            options = {"LOOPS": loops, "POWERS": scope.powers}
            for powers, term in _read(call_form("three_loops.frm", work / f"{process}.{loops}", integrands, options)):
                parts.setdefault(Part(process, loops, powers), []).append(term)
    return parts


def _scalar_products() -> Iterator[str]:
    """2 (a - b).(c - d) is a sum of four squares, which are Euclidean."""
    square = {frozenset(ends): f"N{line}" for line, ends in enumerate(ENDS, 1)}
    for (m, (a, b)), (n, (c, d)) in combinations_with_replacement(enumerate(ENDS, 1), 2):
        ac, bd, ad, bc = (square.get(frozenset(ends), "0") for ends in ((a, c), (b, d), (a, d), (b, c)))
        yield f"id q{m}.q{n} = ({ac}+{bd}-{ad}-{bc})/2;\n"


def _read(text: str) -> Iterator[tuple[tuple[tuple[str, int], ...], Term]]:
    for term in _TERM.findall(re.sub(r"[\s\\]", "", text)):
        number, powers, lines = Fraction(-1 if term[0] == "-" else 1), {}, [(0, 0)] * len(ENDS)
        for factor in term.lstrip("+-").split("*"):
            name, _, power = factor.partition("^")
            if name[0].isdigit():
                number *= Fraction(name)
            elif name[0] == "P":
                lines[int(name[1]) - 1] = int(name[3]), int(power or 1)
            else:
                powers[name] = int(power or 1)
        rational_powers = tuple(powers.pop(name, 0) for name in ("ep", "x", "over"))
        yield tuple(sorted(powers.items())), Term(tuple(lines), number, rational_powers)
