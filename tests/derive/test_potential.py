"""The checks of the effective potential fail when they should."""

import pytest

from derive import potential
from derive.beta_functions import running_off_minimum
from derive.errors import CheckError
from derive.expression import constant, tadpole
from derive.rational import rational
from derive.series import Series


@pytest.fixture(scope="module")
def running(root):
    return running_off_minimum(root / "formulas/rg")


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return potential.bare_potential(tmp_path_factory.mktemp("potential"))


def test_the_scale_cancels_but_for_the_vacuum_energy(bare, running):
    energy = potential.energy_running(potential.finite_potential(bare, running), running)
    assert energy[1, 0] == constant(1)  # four real scalars, each with m^4/4


def test_a_missing_diagram_leaves_a_pole(bare, running):
    with pytest.raises(CheckError, match="pole"):
        potential.finite_potential(bare + Series([((2, 0), tadpole("h") * tadpole("g") * rational("h"))]), running)


@pytest.mark.parametrize("mass", ["g", "h"])
def test_a_wrong_two_loop_beta_function_shows(bare, running, mass):
    wrong = running | {mass: running[mass] + Series([((2, 0), constant(rational("t") ** 2))])}
    with pytest.raises(CheckError, match="depends on mu"):
        potential.energy_running(potential.finite_potential(bare, running), wrong)
