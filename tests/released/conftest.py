import importlib
import os
import sys

import pytest


@pytest.fixture(scope="session")
def program(matchrun):
    return matchrun


@pytest.fixture(scope="session")
def package(build):
    os.environ["MPLBACKEND"] = "agg"
    sys.path.insert(0, str(build / "python"))
    return importlib.import_module("matchrun")
