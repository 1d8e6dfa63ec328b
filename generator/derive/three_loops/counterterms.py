"""The MS-bar counterterms of the gaugeless model, from the published beta functions alone."""

from pathlib import Path
from typing import NamedTuple

from derive.beta_functions import read_beta_function
from derive.expression import Function, constant, product
from derive.rational import EPSILON, Rational, rational
from derive.three_loops.amplitudes import LOOPS
from derive.three_loops.expansion import Expansion, expansion

_ABSENT = dict.fromkeys(("w", "z", "b", "tau"), 0)
# The variable that stands for each coupling, and their ratio, in units of 1/(16 pi^2 v^2).
_COUPLINGS = {"at": ("t", rational(2)), "alam": ("h", rational(1) / 2), "as": ("gs2", rational(1))}


class Counterterms(NamedTuple):
    """Each bare quantity over the renormalised one."""

    yukawa: Expansion
    """Squared, like the next."""
    strong: Expansion
    quartic: Expansion
    vev: Expansion
    """Squared, in Landau gauge."""
    mass: Expansion
    """The squared mass in the potential."""


def counterterms(folder: Path) -> Counterterms:
    rates = {
        name: [read_beta_function(folder, name, loops).substitute(_ABSENT) for loops in range(1, LOOPS + 1)]
        for name in (*_COUPLINGS, "ln_Phi", "ln_m2")
    }

    def poles(name: str) -> Expansion:
        """Such that the bare coupling, or the bare logarithm, does not depend on mu."""
        tree = rational(_COUPLINGS[name][0]) if name in _COUPLINGS else rational(0)
        terms = [tree]
        for loops in range(1, LOOPS + 1):
            change = rational(0) if tree else rates[name][loops - 1]
            for coupling, (variable, ratio) in _COUPLINGS.items():
                for rate, lower in zip(rates[coupling], reversed(terms), strict=False):
                    change += rate / ratio * lower.derivative(variable)
            terms.append(change / (loops * EPSILON))
        return sum((_by_order(term / (tree or 1), loops) for loops, term in enumerate(terms)), Expansion())

    return Counterterms(poles("at"), poles("as"), poles("alam"), (poles("ln_Phi") * 2).exp(), poles("ln_m2").exp())


def _by_order(value: Rational, loops: int) -> Expansion:
    result = Expansion()
    for strong, part in value.substitute({"t": 1}).laurent("gs2", loops).items():
        for power, factor in part.laurent("zeta3", 1).items():
            result += expansion(constant(factor) * product(*[Function("zeta(3)")] * power), (loops - strong, strong))
    return result
