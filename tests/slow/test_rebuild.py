"""The formula files, and nothing else, decide the numbers."""

import json
import shutil
import subprocess

import pytest


class Checkout:
    def __init__(self, root, folder):
        self.source = shutil.copytree(root, folder / "source", ignore=shutil.ignore_patterns("build*", ".*"))
        self.build = folder / "build"

    def compile(self, *options):
        subprocess.run(["cmake", "-S", self.source, "-B", self.build, "-G", "Ninja", *options], check=True)
        command = ["cmake", "--build", self.build, "--target", "matchrun_program", "reference_tests"]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    def planck(self):
        command = [self.build / "bin/matchrun", "run", "--to", "planck", "--format", "json"]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["trajectory"][0]

    def passes_tests(self):
        return subprocess.run([self.build / "bin/reference_tests"], capture_output=True, check=False).returncode == 0


@pytest.fixture(scope="module")
def checkout(root, tmp_path_factory):
    copy = Checkout(root, tmp_path_factory.mktemp("checkout"))
    copy.compile()
    return copy


def test_a_changed_coefficient_changes_the_result_and_fails_a_test(checkout):
    before = checkout.planck()
    assert checkout.passes_tests()
    path = checkout.source / "formulas/rg/a1.formula"
    original = path.read_text()
    path.write_text(original.replace("1/10", "1/11", 1))
    compiled = [line for line in checkout.compile().splitlines() if "Building CXX" in line]
    changed, passes = checkout.planck(), checkout.passes_tests()
    path.write_text(original)
    assert len(compiled) == 4, compiled  # its kernels, the fused ones, the catalogue, and the text for models
    assert changed["g1"] != before["g1"]
    assert not passes


@pytest.mark.parametrize("level", ["-O0", "-O2"])
def test_kernels_give_the_same_at_each_optimisation_level(checkout, matchrun, level):
    checkout.compile(f"-DMATCHRUN_KERNEL_OPTIMISATION={level}")
    found, expected = checkout.planck(), matchrun.json("run", "--to", "planck")["trajectory"][0]
    assert found.pop("v") == expected.pop("v")  # null
    assert found == pytest.approx(expected, rel=1e-14)
    assert checkout.passes_tests()
