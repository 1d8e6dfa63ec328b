"""The two-loop Fermi constant against the on-shell calculation of Delta r by Awramik, Czakon and Freitas.

This decides the constant 3 (nL + nH)/sw^4 in dr.MS, which mr lacks and which no identity can see.
"""

import pytest
from mpmath import log, mpf, pi, zeta

from derive.amplitudes import Calculation
from derive.beta_functions import published_running
from derive.derivatives import LOOP_FACTOR, variation
from derive.laurent import expand
from derive.model import Model
from derive.observables import low_energy_charge
from derive.rational import EPSILON, rational
from derive.series import ONE
from numerics import FORMULAS, PAPER_POINT, TINY, evaluate, formula

POLES = PAPER_POINT | {"b": TINY}
ALPHA = 1 / mpf("137.036")
FIT_ACCURACY = 2.7e-5

# x.MS.W and x.MS.Z of order (2, 0) at this point. They need the self-energy integrals, and mr agrees on both
# once its M(0, w, 0, z, 0) is mended.
TWO_LOOP_POLE = {"w": mpf("7792.14388205"), "z": mpf("13288.9126293")}


def published_remainder():
    """The fit to Delta r_rem of order alpha^2 of hep-ph/0608099, as HEPfit quotes it."""
    mw, mz, mh, mt = (POLES[name] ** 0.5 for name in "wzht")
    # The fit takes the masses of a running-width resonance, which lie Gamma^2/(2 M) above the complex pole.
    dw, dz = (mw + 0.027) / 80.404 - 1, (mz + 0.034) / 91.1876 - 1
    lh, dt = log(mh / 100), (mt / 178) ** 2 - 1
    higgs = -2.09e-4 * lh + 2.54e-5 * lh**2 - 7.85e-6 * lh**4 - 2.33e-6 * ((mh / 100) ** 2 - 1)
    top = dt * (7.83e-3 + 3.38e-3 * dt - 9.89e-6 * lh + 0.204 * dw)
    return 0.003354 + higgs + top + 0.0939 * dw - 0.103 * dz


@pytest.fixture(scope="module")
def decoupling(tmp_path_factory):
    """The coefficients of a^0 and a^1 in 1/a(five quarks and the leptons) - 1/a, with a = alpha/(4 pi)."""
    w, z = rational("w"), rational("z")
    squared_charge = 4 * w * (z - w) / z
    charge = low_energy_charge(Calculation(Model(), 2, tmp_path_factory.mktemp("work")))
    bare = (charge**-1 - ONE).substitute({"nH": 1}) * (1 / squared_charge)
    rates = {name: rate for name, rate in published_running(FORMULAS / "rg", Model(), 1).items() if name != LOOP_FACTOR}
    terms = expand(bare + variation(bare, rates) * (1 / EPSILON))
    assert set(terms) == {-1, 0}
    assert not terms[-1][2, 0].functions()
    return repr(terms[0][1, 0]), repr(terms[0][2, 0] / squared_charge)


def running_masses(a):
    point = POLES
    for _ in range(3):
        ratios = {
            "w": 1 + a * formula("w/x10", point) + a**2 * TWO_LOOP_POLE["w"],
            "z": 1 + a * formula("z/x10", point) + a**2 * TWO_LOOP_POLE["z"],
            "h": 1 + a * formula("higgs/x10", point),
            "t": 1 + 2 * a * formula("top/x10", point),
        }
        point = POLES | {name: POLES[name] / ratio for name, ratio in ratios.items()}
    return point


def light_vacuum_polarisation(a):
    """1/a of the effective charge at MZ, alpha/(1 - Delta alpha), minus that of the five-quark MS-bar charge."""
    squares, fourth_powers, scale = mpf(20) / 3, mpf(116) / 27, log(POLES["Q2"] / POLES["z"])
    return squares * (4 * scale / 3 + mpf(20) / 9) + a * fourth_powers * (4 * scale + mpf(55) / 3 - 16 * zeta(3))


def delta_r_over_coupling(a, decoupling, two_loop_fermi):
    """Delta r/a with Delta alpha resummed, and that effective a."""
    point = running_masses(a)
    fermi = 1 + a * formula("fermi/dr10", point) + a**2 * two_loop_fermi
    on_shell, running = (x["w"] * (1 - x["w"] / x["z"]) for x in (POLES, point))
    first, second = evaluate(decoupling[0], point), evaluate(decoupling[1], POLES)
    inverse = 1 / a + first + a * second + light_vacuum_polarisation(a)
    return (a * fermi * on_shell / running * inverse - 1) * inverse, 1 / inverse


def derived_remainder(decoupling, two_loop_fermi):
    """The term of second order, by a finite difference in a tiny coupling."""
    (r1, a1), (r2, a2) = (delta_r_over_coupling(mpf(a), decoupling, two_loop_fermi) for a in ("1e-15", "2e-15"))
    return (r2 - r1) / (a2 - a1) * (ALPHA / (4 * pi)) ** 2


def test_the_derived_fermi_constant_meets_the_published_delta_r(decoupling):
    assert abs(derived_remainder(decoupling, formula("fermi/dr20", POLES)) - published_remainder()) < FIT_ACCURACY


def test_without_the_constant_it_does_not(decoupling):
    constant = 3 * (POLES["nL"] + POLES["nH"]) / (1 - POLES["w"] / POLES["z"]) ** 2
    without = derived_remainder(decoupling, formula("fermi/dr20", POLES) - constant)
    assert abs(without - published_remainder()) > 2 * FIT_ACCURACY
