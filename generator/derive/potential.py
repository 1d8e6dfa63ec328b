"""The Landau-gauge effective potential through two loops, at any value of the field.

The field takes the place of the vev. The series is in the powers (1, 0), (1, 1) and (2, 0) of 1/(16 pi^2 phi^2) and
alpha_s/(4 pi), and is V/phi^2; at one loop it is therefore 16 pi^2 V.
"""

from pathlib import Path

from derive.amplitudes import Calculation, hard_amplitude
from derive.beta_functions import running_off_minimum
from derive.checks import check_finite_basis, check_gauge_independence, require_zero
from derive.derivatives import LOOP_FACTOR, Rates, variation
from derive.errors import CheckError
from derive.expression import constant, tadpole, total
from derive.formula_text import formula_entry, formula_file
from derive.laurent import expand
from derive.model import Bottom, Model
from derive.processes import VACUUM
from derive.rational import DIMENSION, EPSILON, Scalar, rational
from derive.scale_dependence import scale_derivative
from derive.series import Series

MODEL = Model(Bottom.MASSIVE, landau_gauge=True, tau=True, off_minimum=True)

_g, _h = rational("g"), rational("h")
_TREE = (5 * _g - _h) / 8
_SQUARED_MASS = (3 * _g - _h) / 2
"""m^2 in V = m^2 phi^2/2 + lambda phi^4/4."""

_STATES: dict[str, Scalar] = {
    "h": 1,
    "g": 3,
    "w": 2 * (DIMENSION - 1),
    "z": DIMENSION - 1,
    "t": -12,
    "b": -12,
    "tau": -4,
}

_COMMENT = (
    "The effective potential in Landau gauge is m^2 phi^2/2 + lambda phi^4/4 + phi^2 times the sum of "
    "potential.V[i,j] (1/(16 Pi^2 phi^2))^i (alpha_s/(4 Pi))^j. The squared masses are those in the field phi, with "
    "h = m^2 + 3 lambda phi^2, and g = m^2 + lambda phi^2 for the Goldstone bosons; nL counts the massless "
    "generations. The potential is independent of Q2 = mu^2 if it has a constant whose derivative by ln Q2 is m^4 "
    "times the same sum of potential.energy, times phi^2."
)


def bare_potential(work: Path) -> Series:
    """Each state adds x A(x)/d at one loop, whose derivative by x is the tadpole A(x)/2."""
    one_loop = total(tadpole(mass) * (count * rational(mass) / DIMENSION) for mass, count in _STATES.items())
    two_loops = hard_amplitude(Calculation(MODEL, 2, work), VACUUM).substitute({"nH": 1})
    return Series([((1, 0), one_loop)]) + two_loops


def finite_potential(bare: Series, running: Rates) -> Series:
    """The counterterms of the tree level are pure poles: they can remove only poles that have no integral."""
    check_gauge_independence("the potential", bare)
    of_masses = {name: rate.at(1) for name, rate in running.items() if name != LOOP_FACTOR}
    terms = expand(bare + variation(bare, of_masses) * (1 / EPSILON))
    finite = terms.pop(0)
    for power, pole in terms.items():
        if found := sorted({function for value in pole.terms.values() for function in value.functions()}):
            raise CheckError(f"the pole ep^({power}) of the potential contains {found[0]}")
    check_finite_basis("the potential", finite)
    return finite


def energy_running(finite: Series, running: Rates) -> Series:
    """What the constant must do, over m^4. Raises CheckError unless that is independent of the field."""
    of_masses = {name: rate for name, rate in running.items() if name != LOOP_FACTOR}
    of_tree = running["g"] * (5 * _g / 8) - running["h"] * (_h / 8) - running[LOOP_FACTOR] * _TREE
    needed = (of_tree + scale_derivative(finite, of_masses)) * (-1 / _SQUARED_MASS**2)
    for (i, j), value in needed.terms.items():
        # It must be a polynomial in the couplings, of which lambda goes as h - g, with one less than it has loops.
        coefficient = value.terms.get((), rational(0))
        rest = value - coefficient + constant(coefficient.derivative("g") + coefficient.derivative("h"))
        require_zero(Series([((i, j), rest)]), "the potential depends on mu")
        if not coefficient.denominator.is_constant() or coefficient.numerator.total_degree() != i - 1:
            raise CheckError(f"the potential depends on mu; at order {i, j} there remains m^4 {coefficient}")
    return needed


def formula_files(work: Path, beta_functions: Path) -> dict[Path, str]:
    running = running_off_minimum(beta_functions)
    finite = finite_potential(bare_potential(work), running)
    entries = [
        formula_entry(f"potential.{name}", order, value)
        for name, series in (("V", finite), ("energy", energy_running(finite, running)))
        for order, value in series.terms.items()
    ]
    return {Path("landau", "derived", "potential.formula"): formula_file(_COMMENT, entries)}
