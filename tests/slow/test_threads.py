"""The library under ThreadSanitizer, called from a user's threads."""

import subprocess


def test_threads_share_nothing(root, tmp_path):
    # GCC's OpenMP library is not instrumented, so the sanitizer would take its locks for races.
    options = ["-DMATCHRUN_SANITIZE=thread", "-DMATCHRUN_OPENMP=OFF"]
    subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", *options], check=True)
    subprocess.run(["cmake", "--build", tmp_path, "--target", "unit_tests"], check=True)
    done = subprocess.run(
        [tmp_path / "bin/unit_tests", "--gtest_filter=*Threads*"], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-5000:]
    assert "ThreadsGiveTheBitsOfASerialRun" in done.stdout
