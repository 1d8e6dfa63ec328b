"""The C++ tests that are too slow for every change."""

import re
import subprocess


def test_every_special_surface_and_sweep(build):
    flags = ["--gtest_also_run_disabled_tests", "--gtest_filter=*DISABLED_*"]
    done = subprocess.run([build / "bin/identity_tests", *flags], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-5000:]
    assert re.search(r"PASSED +\] 14 tests", done.stdout)
