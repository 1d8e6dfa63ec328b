"""Fixtures for the tests that use the built programs as a user would."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from support.tables import rows_of

ROOT = Path(__file__).resolve().parents[1]


def _refuse_constant(name):
    raise ValueError(f"{name} in JSON")


class Program:
    def __init__(self, path):
        self.path = path

    def __call__(self, *words, status=0):
        done = subprocess.run([self.path, *map(str, words)], capture_output=True, text=True, check=False)
        assert status in (done.returncode, None), done.stderr
        return done

    def json(self, *words, number=float):
        return json.loads(self(*words, "--format", "json").stdout, parse_float=number, parse_constant=_refuse_constant)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return ROOT / os.environ.get("MATCHRUN_BUILD", "build")


@pytest.fixture(scope="session")
def build_options(build):
    """With these, a compiler cache serves another build from the one under test."""
    lines = (build / "CMakeCache.txt").read_text().splitlines()
    return [f"-D{line}" for line in lines if line.startswith(("CMAKE_CXX_COMPILER_LAUNCHER:", "MATCHRUN_WERROR:"))]


@pytest.fixture(scope="session")
def matchrun(build):
    return Program(build / "bin/matchrun")


@pytest.fixture(scope="session")
def mrgen(build):
    return Program(build / "bin/mrgen")


@pytest.fixture(scope="session")
def prefix(build, tmp_path_factory):
    """Where the build is installed."""
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["cmake", "--install", build, "--prefix", folder], check=True, capture_output=True)
    return folder


@pytest.fixture(scope="session")
def literature():
    """The rows of a table in tests/data/literature."""
    return lambda name: rows_of("literature/" + name)
