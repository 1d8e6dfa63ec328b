"""A scan holds no more than a few rows at a time, and a run little more than its output."""

import re
import subprocess
from pathlib import Path

import pytest


def peak_kilobytes(matchrun, words, count):
    """Read from the process itself, near its end: the figure of wait4 starts at the parent's size."""
    with subprocess.Popen([matchrun.path, "scan", *words], stdout=subprocess.PIPE) as process:
        for _ in range(count - 500):
            process.stdout.readline()
        status = Path(f"/proc/{process.pid}/status").read_text()
        assert len(process.stdout.readlines()) == 501
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1])


@pytest.mark.parametrize("source", ["grid", "points"])
def test_memory_is_flat_from_ten_to_a_hundred_thousand_points(matchrun, tmp_path, source):
    def peak(count):
        path = tmp_path / "points.csv"
        path.write_text("label,Mt\n" + "".join(f"p{i},{170 + i / count}\n" for i in range(count)))
        words = ["--points", path] if source == "points" else ["--grid", f"Mt=170:171:{count}"]
        return peak_kilobytes(matchrun, words, count)

    assert peak(100_000) < peak(10_000) + 2000


def test_json_with_errors_takes_a_few_times_its_own_size(matchrun):
    scales = ",".join(str(200 + i) for i in range(10_000))
    words = [matchrun.path, "run", "--to", scales, "--uncertainty", "--format", "json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        first = process.stdout.read(1)
        status = Path(f"/proc/{process.pid}/status").read_text()
        size = len(first + process.stdout.read())
    assert 1024 * int(re.search(r"VmHWM:\s+(\d+)", status)[1]) < 4 * size
