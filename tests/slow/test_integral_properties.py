"""The seeded property tests of the integrals, on a hundred times as many points."""

import os
import subprocess


def test_thousands_of_points(build):
    command = [build / "bin/integral_tests", "--gtest_filter=IntegralProperties.*"]
    done = subprocess.run(command, env=os.environ | {"MATCHRUN_TEST_SCALE": "100"}, stdout=subprocess.PIPE, check=False)
    print(done.stdout.decode())
    assert done.returncode == 0
    assert b"[  PASSED  ] 0 tests" not in done.stdout
