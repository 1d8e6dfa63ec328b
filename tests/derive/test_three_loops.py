"""The derivation at three loops: its parts against known results, and each check with a fault put in."""

import random
import shutil
from fractions import Fraction

import pytest

from derive.errors import CheckError, DerivationError
from derive.expression import Function, product, total
from derive.fields import GLUON_GHOST
from derive.formula_text import formula_entry, formula_file
from derive.rational import EPSILON, VARIABLES, rational
from derive.three_loops import amplitudes, derivation, functions, reduction
from derive.three_loops.amplitudes import Part, Scope
from derive.three_loops.counterterms import counterterms
from derive.three_loops.derivation import AT_REST, reduced
from derive.three_loops.graphs import irreducible_graphs
from derive.three_loops.observables import finite_results
from derive.three_loops.reconstruction import reconstruct
from derive.topologies import degrees
from numerics import FORMULAS

QCD = Scope("qcd", with_scalars=False)


@pytest.fixture(scope="module")
def reducer(tmp_path_factory):
    return reduction.build_reducer(tmp_path_factory.mktemp("reducer"))


@pytest.fixture(scope="module")
def whole(reducer, tmp_path_factory):
    return reduced(AT_REST, reducer, tmp_path_factory.mktemp("work"))


@pytest.fixture
def derive_qcd(reducer, tmp_path):
    return lambda: finite_results(QCD, reduced(QCD, reducer, tmp_path)[0], counterterms(FORMULAS / "rg"))


@pytest.fixture
def leave_out(monkeypatch):
    complete = amplitudes.diagrams
    return lambda condition: monkeypatch.setattr(
        amplitudes, "diagrams", lambda *arguments: [x for x in complete(*arguments) if not condition(x)]
    )


@pytest.mark.parametrize(("valence", "weights"), [(3, ["1/2", "1", "35/8"]), (4, ["1/2", "5/12", "5/6"])])
def test_symmetry_factors_add_up_to_the_self_energy_in_zero_dimensions(valence, weights):
    for loops, weight in enumerate(weights, 1):
        pure = [factor for graph, factor in irreducible_graphs(loops, 2) if set(degrees(graph).values()) == {valence}]
        assert sum(pure) == Fraction(weight)


def probe_of(*exact):
    def probe(prime, ep, h):
        point = [{"ep": ep, "h": h}.get(name, 0) for name in VARIABLES]
        return [int(f.numerator(*point)) * pow(int(f.denominator(*point)), -1, prime) % prime for f in exact]

    return probe


def test_reconstruction_takes_as_many_primes_and_points_as_it_needs():
    h = rational("h")
    exact = [(10**30 + 1 + EPSILON * h**5) / (7 * EPSILON**3 * (3 * EPSILON - 2) * (h - 4) ** 2), h**30 / 3 + EPSILON]
    assert reconstruct(probe_of(*exact)) == exact
    with pytest.raises(DerivationError, match="a denominator mixes ep and h"):
        reconstruct(probe_of(1 / (EPSILON - h)))


def test_the_identities_of_the_reduction_hold_for_the_integrals_of_the_library(whole, mrgen, tmp_path):
    draw = random.Random(1610)
    identities = whole[1]
    assert len(identities) == 60
    mixture = total(identity * draw.randrange(1, 1000) for identity in identities) + 1
    (tmp_path / "sum.formula").write_text(formula_file("At t = 1.", [formula_entry("mixture", (1,), mixture)]))
    for _ in range(2):
        point = f"t=1,h={draw.randrange(1, 500)}/101,Q2={draw.randrange(1, 500)}/101"
        value = mrgen("eval", "mixture[1]", "--formulas", tmp_path, "--at", point, "--digits", 20).stdout
        assert abs(Fraction(value.strip()) - 1) < 1e-18, point


def test_the_loops_of_quarks_and_gluons_alone_give_the_orders_without_scalars(derive_qcd, whole):
    alone, together = derive_qcd(), finite_results(AT_REST, whole[0], counterterms(FORMULAS / "rg"))
    assert {name: series[1, 2] for name, series in alone.items()} == {
        name: together[name][1, 2] for name in ("G_F", "Z")
    }


@pytest.mark.parametrize(
    ("name", "term", "complaint"),
    [
        ("ln_Phi", "as^2*at*(", r"G_F does not cancel at order \(1, 2\)"),
        ("ln_Phi", "at^3*(", r"G_F does not cancel at order \(3, 0\)"),
        ("alam", "as*at^3*(", r"m2 does not cancel at order \(2, 1\)"),
        ("ln_m2", "at^3*(", r"m2 does not cancel at order \(3, 0\)"),
    ],
)
def test_a_misprint_in_a_three_loop_beta_function(name, term, complaint, whole, tmp_path):
    path = shutil.copytree(FORMULAS / "rg", tmp_path / "rg") / f"{name}.formula"
    path.write_text(path.read_text().replace(f"+ {term}", f"+ {term}1 + "))
    with pytest.raises(CheckError, match=complaint):
        finite_results(AT_REST, whole[0], counterterms(path.parent))


def test_without_the_ghost_a_pole_remains(leave_out, derive_qcd):
    leave_out(lambda diagram: any(field.startswith(GLUON_GHOST) for field in diagram.fields))
    with pytest.raises(CheckError, match=r"the pole .* of G_F does not cancel at order \(1, 2\)"):
        derive_qcd()


def test_without_one_class_of_gluon_diagrams_the_gauge_parameter_remains(leave_out, derive_qcd):
    leave_out(lambda diagram: diagram.fields.count("g") == 3)
    with pytest.raises(CheckError, match=r"G_F depends on the gauge of the gluon at order \(1, 2\)"):
        derive_qcd()


def test_a_basis_that_needs_the_order_epsilon_of_an_integral_leaves_a_pole(monkeypatch, derive_qcd):
    def the_master_itself(master, relations):
        return master._replace(name=master.name.split()[-1])

    monkeypatch.setattr(reduction, "_replacement", the_master_itself)
    monkeypatch.setattr(derivation, "check_identities", list)
    with pytest.raises(CheckError, match=r"does not cancel .* E\(t, t, t, t\)"):
        derive_qcd()


def test_a_wrong_definition_of_a_function_leaves_a_pole_in_an_identity(monkeypatch, derive_qcd):
    poles = functions._poles_of_g
    monkeypatch.setattr(functions, "_poles_of_g", lambda masses: poles(masses) + 1 / EPSILON)
    functions.bare.cache_clear()
    with pytest.raises(CheckError, match="an identity between the integrals has the pole"):
        derive_qcd()
    functions.bare.cache_clear()


@pytest.mark.parametrize(
    ("symbols", "factor", "complaint"),
    [
        ((("gs", 4), ("sw2", 1)), EPSILON, "the vector current of the Z has a mass"),
        ((("gs", 4), ("nL", 2)), EPSILON**-3, "Z has a pole beyond its number of loops"),
    ],
)
def test_a_stray_term(symbols, factor, complaint, whole):
    stray = {Part("Z", 3, symbols): product(Function("H", ("t",) * 6)) * factor}
    with pytest.raises(CheckError, match=complaint):
        finite_results(AT_REST, whole[0] | stray, counterterms(FORMULAS / "rg"))
