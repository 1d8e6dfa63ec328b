"""Each check passes on the true calculation, and fails once a fault is put in."""

import shutil
from dataclasses import replace

import pytest

from derive import amplitudes, gauge_checks, observables, theories
from derive.amplitudes import Calculation
from derive.beta_functions import published_running
from derive.errors import CheckError
from derive.expression import Function, constant, product, tadpole
from derive.fields import GHOSTS, particle
from derive.observables import OBSERVABLES
from derive.rational import EPSILON, rational
from derive.series import Series
from derive.theories import GAUGELESS, ONE_LOOP, finite_results
from derive.topologies import bridges
from numerics import FORMULAS


def bare_series(theory, name, work):
    return OBSERVABLES[name].bare(Calculation(theory.model, theory.loops, work)).through(theory.loops)


def check(theory, bare, beta_functions=FORMULAS / "rg"):
    return finite_results(theory, bare, published_running(beta_functions, theory.model, theory.loops))


@pytest.fixture(scope="module")
def gaugeless(tmp_path_factory):
    return {name: bare_series(GAUGELESS, name, tmp_path_factory.mktemp("work")) for name in GAUGELESS.observables}


@pytest.fixture(scope="module")
def one_loop(tmp_path_factory):
    return {name: bare_series(ONE_LOOP, name, tmp_path_factory.mktemp("work")) for name in ONE_LOOP.observables}


@pytest.fixture
def leave_out(monkeypatch):
    """Removes the diagrams with this number of loops for which a condition holds."""
    complete = amplitudes.diagrams

    def install(loops, condition):
        def incomplete(*arguments):
            return [diagram for diagram in complete(*arguments) if arguments[-1] != loops or not condition(diagram)]

        monkeypatch.setattr(amplitudes, "diagrams", incomplete)

    return install


def has_ghost(diagram):
    return any(particle(field) in GHOSTS for field in diagram.fields)


def has_tadpole(diagram):
    return 0 in bridges(diagram.graph).values()


def test_the_true_calculation_passes(gaugeless, one_loop):
    assert set(check(GAUGELESS, gaugeless)) == {"H", "t", "b", "G_F", "v"}
    assert set(check(ONE_LOOP, one_loop)) == set(OBSERVABLES)


@pytest.mark.parametrize("name", ["H", "t", "b", "G_F"])
def test_missing_diagrams_leave_a_double_pole(name, gaugeless, leave_out, tmp_path):
    leave_out(2, lambda diagram: has_tadpole(diagram) and "G0" in diagram.fields)
    with pytest.raises(CheckError, match=rf"the pole ep\^\(-2\) of {name} does not cancel"):
        check(GAUGELESS, gaugeless | {name: bare_series(GAUGELESS, name, tmp_path)})


def test_a_pole_equation_solved_to_first_order_only_leaves_poles(gaugeless, monkeypatch, tmp_path):
    monkeypatch.setattr(observables, "self_energy", lambda *x: replace(amplitudes.self_energy(*x), slope=Series()))
    with pytest.raises(CheckError, match=r"pole .*of H"):
        check(GAUGELESS, gaugeless | {"H": bare_series(GAUGELESS, "H", tmp_path)})


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        (constant(rational("h") ** 2 / EPSILON), "simple pole of H differs from the beta functions"),
        (product(Function("M", ("h",) * 5, "h")) / EPSILON, r"simple pole of H contains M\("),
    ],
)
def test_a_stray_simple_pole(fault, complaint, gaugeless):
    with pytest.raises(CheckError, match=complaint):
        check(GAUGELESS, gaugeless | {"H": gaugeless["H"] + Series([((2, 0), fault)])})


def test_a_term_of_order_epsilon_of_an_integral_must_not_be_needed(gaugeless, monkeypatch):
    renormalise = theories.renormalise
    remainder = Series([((2, 0), product(Function("A_remainder", ("h",))))])

    def faulty(*arguments):
        result = renormalise(*arguments)
        return replace(result, finite=result.finite + remainder)

    monkeypatch.setattr(theories, "renormalise", faulty)
    with pytest.raises(CheckError, match=r"H needs A_remainder\(h\)"):
        check(GAUGELESS, gaugeless)


def test_a_misprint_in_a_two_loop_beta_function(gaugeless, tmp_path):
    folder = shutil.copytree(FORMULAS / "rg", tmp_path / "rg")
    path = folder / "at.formula"
    path.write_text(path.read_text().replace("36*as*at^2", "63*as*at^2"))
    with pytest.raises(CheckError, match=r"t differs from the beta functions; at order \(1, 1\)"):
        check(GAUGELESS, gaugeless, folder)


def test_a_wrong_logarithm_shows_as_dependence_on_mu(gaugeless, monkeypatch):
    closed_form = theories.closed_form

    def faulty(mass, function):
        return closed_form(mass, function) * (2 if product(function) == tadpole("b") else 1)

    monkeypatch.setattr(theories, "closed_form", faulty)
    with pytest.raises(CheckError, match="b depends on mu"):
        check(GAUGELESS, gaugeless)


@pytest.mark.parametrize("name", [name for name in ONE_LOOP.observables if name != "v"])  # it has one gauge
@pytest.mark.parametrize("condition", [has_ghost, has_tadpole])
def test_one_loop_depends_on_the_gauge_without_ghosts_or_tadpoles(name, condition, one_loop, leave_out, tmp_path):
    leave_out(1, condition)
    with pytest.raises(CheckError, match=f"{name} depends on the gauge through wxi"):
        check(ONE_LOOP, {name: bare_series(ONE_LOOP, name, tmp_path)} | {x: one_loop[x] for x in one_loop if x != name})


def test_a_missing_gluon_diagram_leaves_its_gauge_parameter(gaugeless, leave_out, tmp_path):
    def gluon_crosses_the_loop(diagram):
        gluons = [edge for edge, field in zip(diagram.graph, diagram.fields, strict=True) if field == "g"]
        ends = [{edge.start, edge.end} for edge in diagram.graph]
        return any(ends.count({edge.start, edge.end}) == 1 for edge in gluons)

    leave_out(2, gluon_crosses_the_loop)
    with pytest.raises(CheckError, match=r"H depends on the gauge through xiG at order \(1, 1\)"):
        check(GAUGELESS, gaugeless | {"H": bare_series(GAUGELESS, "H", tmp_path)})


def test_the_photon_has_a_mass_without_two_loop_ghosts(leave_out, tmp_path):
    leave_out(2, has_ghost)
    with pytest.raises(CheckError, match=r"the photon has a mass; at order \(2, 0\)"):
        gauge_checks.check_photon_mass(tmp_path)


def test_an_incomplete_fermi_constant_depends_on_the_gauge_at_two_loops(leave_out, tmp_path):
    leave_out(2, lambda diagram: "u" not in diagram.fields or "A" not in diagram.fields)
    with pytest.raises(CheckError, match=r"fermion loops of G_F depend on the gauge; at order \(2, 0\)"):
        gauge_checks.check_fermion_loops_of_fermi_constant(tmp_path)
    with pytest.raises(CheckError, match=r"G_F depends on the gauge; at order \(2, 0\)"):
        gauge_checks.check_in_general_gauge("G_F", tmp_path)
