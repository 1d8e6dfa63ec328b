"""From diagrams to finite basis functions, against integrals that are known in closed form."""

from fractions import Fraction

import pytest

from derive.amplitudes import Calculation, hard_amplitude, self_energy
from derive.basis import basis_functions
from derive.errors import DerivationError
from derive.expression import Function, constant, product, tadpole
from derive.finite_basis import apply_rules, finite_rules
from derive.laurent import expand
from derive.model import Bottom, Model
from derive.observables import BOTTOM
from derive.on_shell import bubble, reduce_on_shell, relations
from derive.processes import PHOTON_KINETIC_TERM, higgs_self_energy
from derive.rational import DIMENSION, EPSILON, rational
from derive.scalar_integrals import Integral, read_integrals, run_form
from derive.series import Series
from derive.vacuum import reduce_vacuum

w, z, h, t, b = map(rational, "wzhtb")
d = DIMENSION


def test_reading_the_output_of_form():
    found = read_integrals("over(w-z)*D1w^2*D3O^-1*(2*h^-1*w-1/\\\n  2)+3*t")
    assert found == {
        Integral(("w", "0", "0", "0", "0"), (2, 0, -1, 0, 0)): (2 * w / h - Fraction(1, 2)) / (w - z),
        Integral(("0",) * 5, (0,) * 5): 3 * t,
    }
    with pytest.raises(DerivationError, match="left the factor mW"):
        read_integrals("D1w*(mW)")


def test_form_takes_traces_and_partial_fractions(tmp_path):
    found = run_form(tmp_path / "loop", ["g_(1,mu0,mu0)*D1w*D1z"], 1, expand=False, light_bottom=False)
    assert found == {
        Integral((mass, "0", "0", "0", "0"), (1, 0, 0, 0, 0)): 4 * d * sign / (z - w)
        for mass, sign in (("w", 1), ("z", -1))
    }


def test_a_failure_of_form_is_reported(tmp_path, monkeypatch):
    with pytest.raises(DerivationError, match="FORM failed"):
        run_form(tmp_path / "loop", ["undeclared"], 1, expand=False, light_bottom=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(DerivationError, match="FORM is not installed"):
        run_form(tmp_path / "loop", ["1"], 1, expand=False, light_bottom=False)


def test_the_bubble_on_its_threshold_is_a_tadpole():
    assert reduce_on_shell(bubble("0", "t"), "t", 1) == tadpole("t") * ((2 - d) / (2 * (d - 3) * t))


def test_the_massless_kite_obeys_the_triangle_rule():
    kite = reduce_on_shell(Integral(("0",) * 5, (1,) * 5), "h", 2)
    loop, sunrise = Function("B", ("0", "0"), "h"), Function("S", ("0", "0", "0"), "h")
    expected = product(loop, loop) * (2 * (d - 3) / ((d - 4) * h))
    assert kite == expected + product(sunrise) * (2 * (3 * d - 8) * (3 * d - 10) / ((d - 4) * h) ** 2)


def test_the_vacuum_sunset_on_its_threshold_is_a_product():
    sunset = reduce_vacuum(Integral(("t", "t", "0", "0", "0"), (1, 1, 0, 0, 1)), 2)
    assert sunset == tadpole("t") * tadpole("t") * ((2 - d) / (2 * (d - 3) * t))


@pytest.mark.parametrize("powers", [(2, 1, 0, 0, 1), (1, 2, 0, 0, 2), (3, 1, 0, 0, 1)])
def test_the_vacuum_recurrence_agrees_with_laporta(powers):
    integral = Integral(("w", "z", "0", "0", "h"), powers)
    assert reduce_vacuum(integral, 2) == reduce_on_shell(integral, "t", 2)


def test_the_names_of_the_basis_functions():
    masses = ("w", "z", "h", "t", "b")
    assert basis_functions(masses, (2, 0, 0, 1, 1), "w", 2) == (Function("T", ("w", "b", "t"), "w"),)
    assert basis_functions(masses, (1, 0, 1, 1, 1), "w", 2) == (Function("U", ("w", "h", "b", "t"), "w"),)
    assert basis_functions(masses, (2, 1, 1, 1, 1), "w", 2) is None


def test_the_finite_basis_keeps_a_kite_that_reduces_with_a_pole():
    kite = Integral(("w", "w", "w", "w", "0"), (1,) * 5)
    assert min(value.leading_power("ep") for value in reduce_on_shell(kite, "h", 2).terms.values()) < 0
    identities = list(relations([kite], "h"))
    rules = finite_rules(identities)
    assert basis_functions(*kite, "h", 2) not in rules
    assert min(value.leading_power("ep") for rule in rules.values() for value in rule.terms.values()) >= 0
    assert not any(apply_rules(rules, identity) for identity in identities)


def test_expansion_in_epsilon():
    terms = expand(Series([((1, 0), tadpole("w") * (1 + EPSILON))]))
    assert {power: series[1, 0] for power, series in terms.items()} == {-1: constant(-w), 0: tadpole("w") - w}


def test_the_top_loop_of_the_higgs_self_energy(tmp_path):
    value = self_energy(Calculation(Model(gaugeless=True), 1, tmp_path), higgs_self_energy()).value[1, 0]
    assert value.terms[(Function("B", ("t", "t"), "h"),)] == 6 * rational("nH") * t * (4 * t - h)


def test_the_top_loop_of_the_vacuum_polarisation(tmp_path):
    polarisation = hard_amplitude(Calculation(Model(gaugeless=True), 1, tmp_path), PHOTON_KINETIC_TERM)
    squared_charge = 4 * w * (z - w) / z
    assert expand(polarisation)[-1][1, 0] == constant(squared_charge * rational("nH") * Fraction(16, 9))


def test_the_one_loop_pole_mass_in_qcd(tmp_path):
    bare = BOTTOM.bare(Calculation(Model(Bottom.MASSIVE, low_energy=True), 1, tmp_path))
    assert expand(bare)[0][0, 1] == tadpole("b") * (-4 / b) + Fraction(4, 3)
