"""The package is taken from the build tree, here and in the processes that the tests start."""

import os
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[2] / os.environ.get("MATCHRUN_BUILD", "build") / "python"
sys.path.insert(0, str(PACKAGE))
os.environ["PYTHONPATH"] = str(PACKAGE)
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def program(matchrun):
    """The compiled program, under a name that does not hide the package."""
    return matchrun
