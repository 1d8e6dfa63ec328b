"""The six physical quantities and the vev over their tree-level values, in bare parameters and d dimensions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from derive import processes
from derive.amplitudes import Calculation, SelfEnergy, basis_rules, hard_amplitude, self_energy
from derive.derivatives import LOOP_FACTOR, VEV_RATIO, variation
from derive.feynman_rules import LEFT, RIGHT
from derive.finite_basis import apply_rules
from derive.model import Bottom
from derive.processes import Process
from derive.rational import rational
from derive.series import ONE, TREE, Series

HALF = Fraction(1, 2)


@dataclass(frozen=True)
class Observable:
    """A quantity that equals parameter^power times a series."""

    name: str
    parameter: str
    power: Fraction
    bare: Callable[[Calculation], Series]
    """Calculates that series."""


def _solve_pole_equation(value: Series, slope: Series, parts: list[SelfEnergy], mass: str) -> Series:
    """Solves s/m = F(s) by iteration, given F and s dF/ds at s = m."""
    return (value + value.at(1) * slope).map(partial(apply_rules, basis_rules(parts, mass)))


def boson_pole(process: Process, calculation: Calculation) -> Series:
    """s/m at the zero of s - m - P(s)."""
    assert process.shell is not None
    part, scale = self_energy(calculation, process), 1 / rational(process.shell)
    return _solve_pole_equation(ONE + part.value * scale, part.slope * scale, [part], process.shell)


def _mass_ratio(left: Series, right: Series, scalar: Series) -> Series:
    """The mass in pslash (1 + L P_L + R P_R) - m (1 - S), over m, once the fields are normalised."""
    return (ONE - scalar) * ((ONE + left) * (ONE + right)) ** -HALF


def _inverse_propagator(quark: str, shell: str | None) -> list[Process]:
    return [*(processes.kinetic_term(quark, side, shell) for side in (LEFT, RIGHT)), processes.mass_term(quark, shell)]


def quark_pole(quark: str, calculation: Calculation) -> Series:
    """The square root of the complex pole, over the mass."""
    left, right, scalar = parts = [self_energy(calculation, process) for process in _inverse_propagator(quark, quark)]
    squared = _mass_ratio(left.value, right.value, scalar.value) ** 2
    slope = (left.slope + right.slope + scalar.slope * 2) * -1
    return _solve_pole_equation(squared, slope, parts, quark) ** HALF


def _over_tree(amplitude: Series) -> Series:
    return amplitude * (1 / amplitude[TREE].terms[()])


def _field_factor(calculation: Calculation, fermion: str, side: str) -> Series:
    return ONE + hard_amplitude(calculation, processes.kinetic_term(fermion, side))


def fermi_constant(calculation: Calculation) -> Series:
    """sqrt(2) G_F v^2. All loops of the Fermi theory are scaleless, so the hard amplitude is its coupling."""
    fields = _field_factor(calculation, "e", LEFT) * _field_factor(calculation, "ne", LEFT)
    return _over_tree(hard_amplitude(calculation, processes.MUON_DECAY)) * fields**-1


def low_energy_charge(calculation: Calculation) -> Series:
    """The squared bare charge of the theory without W, Z, Higgs and top, over that of the full one."""
    vertex = _over_tree(hard_amplitude(calculation, processes.PHOTON_VERTEX))
    electron = _field_factor(calculation, "e", RIGHT)
    photon = ONE + hard_amplitude(calculation, processes.PHOTON_KINETIC_TERM)
    return (vertex**2 * electron**-2 * photon**-1).through(calculation.loops)


def low_energy_mass(fermion: str, calculation: Calculation) -> Series:
    """The bare mass of a light fermion in that theory, over its mass in the full one."""
    return _mass_ratio(*(hard_amplitude(calculation, process) for process in _inverse_propagator(fermion, None)))


def bottom_pole(calculation: Calculation) -> Series:
    """Exact if the model's bottom is massive, and otherwise at leading power in its mass.

    Then the heavy fields only set the mass and the charge of QED x QCD, in which the pole is found.
    """
    model = calculation.model
    if model.bottom is Bottom.MASSIVE:
        return quark_pole("b", calculation)
    heavy = calculation.in_model(replace(model, bottom=Bottom.LIGHT))
    mass = low_energy_mass("b", heavy)
    shifts = {"b": mass.at(1) * 2}
    if not model.gaugeless:
        # The only electroweak coupling of the low-energy theory is the charge.
        shifts[LOOP_FACTOR] = low_energy_charge(replace(heavy, loops=1)).at(1)
    pole = quark_pole("b", calculation.in_model(replace(model, bottom=Bottom.MASSIVE, low_energy=True)))
    return mass * (pole + variation(pole, shifts))


def landau_vev(calculation: Calculation) -> Series:
    """The squared minimum of the Landau-gauge effective potential, over that of the tree-level one."""
    landau = calculation.in_model(replace(calculation.model, general_gauge=False, landau_gauge=True))
    return (ONE + hard_amplitude(landau, processes.HIGGS_TADPOLE) * (1 / rational("h"))) ** 2


W = Observable("W", "w", Fraction(1), partial(boson_pole, processes.vector_self_energy("Wp", "w")))
Z = Observable("Z", "z", Fraction(1), partial(boson_pole, processes.vector_self_energy("Z", "z")))
HIGGS = Observable("H", "h", Fraction(1), partial(boson_pole, processes.higgs_self_energy()))
TOP = Observable("t", "t", HALF, partial(quark_pole, "t"))
BOTTOM = Observable("b", "b", HALF, bottom_pole)
FERMI = Observable("G_F", LOOP_FACTOR, Fraction(1), fermi_constant)
VEV = Observable("v", VEV_RATIO, Fraction(1), landau_vev)

OBSERVABLES = {observable.name: observable for observable in (W, Z, HIGGS, TOP, BOTTOM, FERMI, VEV)}
