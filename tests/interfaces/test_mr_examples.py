"""Programs in mr's interface, compiled against the installed package as arXiv:1601.08143 tells."""

import math
import os
import subprocess

import pytest

# Sec. 4 of the paper.
TOP_X = [108.36879199119430404, -412.09726673991774271, -13725.00152946124629]
TOP_Y = [2.1032409021919717513, -79.271276023543769118, 685.749556148969868]


@pytest.fixture
def table(root, prefix, tmp_path):
    environment = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.glob("**/pkgconfig")))}
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "mr"], env=environment, text=True).split()

    def of(name, *options):
        warnings = ["-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"]
        source = root / f"examples/mr/{name}.cpp"
        subprocess.run(["c++", "-o", tmp_path / name, *warnings, *options, *flags, source], check=True)
        done = subprocess.run([tmp_path / name], capture_output=True, text=True, check=True)
        assert done.stderr == ""
        return [line.split() for line in done.stdout.splitlines()[1:]]

    return of


@pytest.fixture(scope="module")
def inputs(matchrun):
    alphas = matchrun.json("alphas", "--preset", "paper", "--to", 173.21, "--loops", 4)["alphas"]
    return ["--preset", "paper", "--alphas-mu", alphas]


def test_coefficients_as_published(table):
    rows = table("coefficients", "-std=c++11", "-DMR_AS_PUBLISHED")
    found = {(particle, quantity): list(map(float, values)) for particle, quantity, *values in rows}
    assert found["t", "x"] == pytest.approx(TOP_X, abs=1e-8)
    assert found["t", "y"] == pytest.approx(TOP_Y, abs=1e-8)


def test_matching(table, matchrun, inputs):
    rows = table("matching", "-std=c++14")
    for row, (ew, qcd) in zip(rows, [(0, 0), (1, 1), (2, 2), (2, 4)], strict=True):
        expected = matchrun.json("match", *inputs, "--ew-loops", ew, "--qcd-loops", qcd)["parameters"]
        keys = ["g1", "g2", "yt", "lambda", "mphi"]
        assert list(map(float, row[1:])) == pytest.approx([expected[key] for key in keys], abs=1e-10)


def test_running(table, matchrun, inputs):
    rows = table("running", "-std=c++11")
    assert [row[0] for row in rows] == [f"1e{power}" for power in range(3, 21)]
    scales = ",".join(row[0] for row in rows)
    trajectory = matchrun.json("run", *inputs, "--rg-loops", 3, "--to", scales)["trajectory"]
    for row, p in zip(rows, trajectory, strict=True):
        couplings = [p[key] ** 2 for key in ("g1", "g2", "gs", "yt", "yb", "ytau")] + [p["lambda"]]
        expected = [value / (4 * math.pi) ** 2 for value in couplings] + [p["mphi"]]
        assert list(map(float, row[1:])) == pytest.approx(expected, rel=1e-9, abs=0)
