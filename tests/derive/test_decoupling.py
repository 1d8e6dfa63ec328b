"""Each check of the decoupling constants fails when a fault is put in."""

import shutil

import pytest

from derive.decoupling import bare_constant, finite_constant
from derive.errors import CheckError
from derive.expression import constant
from derive.rational import EPSILON, rational
from derive.series import Series


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    work = tmp_path_factory.mktemp("decoupling")
    return bare_constant("u", work), bare_constant("alpha", work, 1)


@pytest.mark.parametrize(
    ("fault", "message"), [(rational("xiG"), "depends on the gauge"), (1 / EPSILON, "the pole"), (rational("t"), None)]
)
def test_a_fault_in_the_diagrams(root, bare, fault, message):
    mass, charge = bare
    order = (1, 1) if message else (1, 0)
    with pytest.raises(CheckError, match=message):
        finite_constant("u", mass + Series([(order, constant(fault))]), charge, root / "formulas/rg")


@pytest.mark.parametrize(
    ("file", "old", "new"), [("matrix/Yu", "19/30*a1*as", "19/31*a1*as"), ("low/ln_mu", "-8/27", "-8/25")]
)
def test_a_fault_in_a_beta_function(root, bare, tmp_path, file, old, new):
    folder = shutil.copytree(root / "formulas/rg", tmp_path / "rg")
    assert finite_constant("u", *bare, folder)
    path = folder / f"{file}.formula"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(CheckError, match="the pole"):
        finite_constant("u", *bare, folder)
