"""The seeded property tests of the integrals, on many more points."""

import os
import subprocess

import pytest


@pytest.mark.parametrize(
    ("program", "tests", "scale"), [("integral_tests", "IntegralProperties.*", "100"), ("vacuum_tests", "*", "10")]
)
def test_thousands_of_points(build, program, tests, scale):
    command = [build / "bin" / program, f"--gtest_filter={tests}"]
    done = subprocess.run(command, env=os.environ | {"MATCHRUN_TEST_SCALE": scale}, stdout=subprocess.PIPE, check=False)
    print(done.stdout.decode())
    assert done.returncode == 0
    assert b"[  PASSED  ] 0 tests" not in done.stdout
