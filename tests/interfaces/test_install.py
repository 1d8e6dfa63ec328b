"""A program outside the checkout links the installed library."""

import os
import shutil
import subprocess

import pytest


def output_of(*command, **environment):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | environment).stdout


@pytest.fixture
def example(root, tmp_path):
    return shutil.copytree(root / "examples/first_program", tmp_path / "example")


@pytest.fixture(scope="module")
def expected(matchrun):
    top, planck = matchrun.json("run", "--Mt", 172.5, "--to", "172.5,planck")["trajectory"]
    return f"yt(Mt) = {top['yt']:.12f}, lambda(Planck) = {planck['lambda']:.12f}\n"


def test_cmake_package(prefix, example, expected):
    output_of("cmake", "-S", example, "-B", example / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", example / "build")
    assert output_of(example / "build/first_program") == expected


def test_pkg_config_module(prefix, example, expected):
    folder = next(prefix.glob("**/pkgconfig"))
    flags = output_of("pkg-config", "--cflags", "--libs", "matchrun", PKG_CONFIG_PATH=str(folder))
    assert "ginac" not in flags
    assert "cln" not in flags
    output_of("c++", "-std=c++17", "-Wall", "-Werror", example / "main.cpp", "-o", example / "program", *flags.split())
    assert output_of(example / "program") == expected


def test_every_built_in_formula_is_installed(prefix, matchrun):
    for formula in matchrun.json("formulas")["formulas"]:
        assert (prefix / "share/matchrun/formulas" / formula["file"]).is_file()
