"""Top, Higgs, Z and W leave: each parameter of QCD x QED over that of the whole model, through two loops."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from derive import processes
from derive.amplitudes import Calculation, hard_amplitude
from derive.beta_functions import published_running, running_of
from derive.checks import check_finite_basis, check_gauge_independence, require_zero
from derive.derivatives import LOOP_FACTOR, Rates, variation
from derive.laurent import expand
from derive.model import Bottom, Model
from derive.observables import low_energy_charge, low_energy_mass
from derive.rational import EPSILON, rational
from derive.scale_dependence import scale_derivative
from derive.series import ONE, Series


class Constant(NamedTuple):
    model: Model
    bare: Callable[[Calculation], Series]
    low_equation: str
    matrix: str = ""
    """The equation of a light Yukawa coupling."""


def _strong_coupling(calculation: Calculation) -> Series:
    return (ONE + hard_amplitude(calculation, processes.GLUON_KINETIC_TERM)) ** -1


_LIGHT = Model(light_fermions=True)
CONSTANTS = {
    "b": Constant(Model(Bottom.LIGHT), partial(low_energy_mass, "b"), "low.ln_md"),
    "alpha": Constant(Model(), low_energy_charge, "low.ae"),
    "d": Constant(_LIGHT, partial(low_energy_mass, "down"), "low.ln_md", "matrix.Yd.1"),
    "u": Constant(_LIGHT, partial(low_energy_mass, "up"), "low.ln_mu", "matrix.Yu.1"),
    "e": Constant(_LIGHT, partial(low_energy_mass, "lepton"), "low.ln_me", "matrix.Ye.1"),
    "as": Constant(Model(), _strong_coupling, "low.as"),
}


def bare_constant(name: str, work: Path, loops: int = 2) -> Series:
    constant = CONSTANTS[name]
    return constant.bare(Calculation(constant.model, loops, work)).through(loops).substitute({"nH": 1})


def _running_above(name: str, folder: Path, rates: Rates) -> Series:
    if name == "as":
        return running_of(folder, "as")
    if name == "alpha":
        cosine = rational("w") / rational("z")  # squared, of the weak angle
        return running_of(folder, "a1") * cosine + running_of(folder, "a2") * (1 - cosine)
    if name == "b":
        return rates["b"] * Fraction(1, 2)
    return running_of(folder, CONSTANTS[name].matrix) - rates[LOOP_FACTOR] * Fraction(1, 2)


def _counterterm(running: Series, change: Series) -> Series:
    """Z of a parameter, from its running and the derivative of the one-loop part of that."""
    first, second = running.at(1), running.at(2)
    double_pole = (first * first + change) * (Fraction(1, 2) / EPSILON**2)
    return ONE + (first + second * Fraction(1, 2)) * (1 / EPSILON) + double_pole


def finite_constant(name: str, bare: Series, bare_charge: Series, folder: Path) -> Series:
    """Renormalises with the beta functions of both theories. Raises CheckError unless every identity holds."""
    check_gauge_independence(name, bare)
    rates = published_running(folder, Model(), 2)
    one_loop = {parameter: rate.at(1) for parameter, rate in rates.items()}
    above, below = _running_above(name, folder, rates), running_of(folder, CONSTANTS[name].low_equation)
    charge_below = running_of(folder, "low.ae").at(1)

    # The counterterm below has its own charge. That is kept in d dimensions, as its term in ep meets the pole.
    charge = bare_charge.at(1) + (_running_above("alpha", folder, rates).at(1) - charge_below) * (1 / EPSILON)
    in_qed = Series([((1, 0), below[1, 0])])
    z_above = _counterterm(above, variation(above, one_loop))
    z_below = _counterterm(below, in_qed * charge_below) + in_qed * charge * (1 / EPSILON)
    terms = expand(z_above * (bare + variation(bare, one_loop) * (1 / EPSILON)) * z_below**-1)
    finite = terms.pop(0)
    for power, pole in terms.items():
        require_zero(pole, f"the pole ep^({power}) of the decoupling of {name} differs from the beta functions")
    check_finite_basis(name, finite)
    expected = finite * (below + in_qed * expand(charge)[0] - above)
    require_zero(scale_derivative(finite, one_loop) - expected, f"the decoupling of {name} has the wrong logarithms")
    return finite
