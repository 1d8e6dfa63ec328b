"""The library under ThreadSanitizer, called from a user's threads."""

import subprocess


def test_threads_share_nothing(root, tmp_path):
    options = ["-DMATCHRUN_SANITIZE=thread"]
    subprocess.run(["cmake", "-S", root, "-B", tmp_path, "-G", "Ninja", *options], check=True)
    subprocess.run(["cmake", "--build", tmp_path, "--target", "unit_tests"], check=True)
    done = subprocess.run(
        [tmp_path / "bin/unit_tests", "--gtest_filter=*Threads*:Batch.*-*Fork*"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr[-5000:]
    assert "ThreadsGiveTheBitsOfASerialRun" in done.stdout
