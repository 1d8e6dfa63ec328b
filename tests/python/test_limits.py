"""Long runs, large arrays, seeds, and the end of the interpreter."""

import math
import subprocess
import sys

import numpy as np
import pytest

import matchrun


def python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize(
    "call", ["match(", "run(1e10, ", "stability(", "boundary(MH=125, ", "boundary(MH=[124, 126], "]
)
def test_ctrl_c_ends_a_monte_carlo_run(call):
    # Outside the tables these samples take hours. The limit only ends a child that is deaf to the signal.
    code = f"""
import resource, signal, matchrun
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_VIRTUAL, 1)
try:
    matchrun.{call}MW=70, monte_carlo=1_000_000)
except KeyboardInterrupt:
    print("stopped", matchrun.match(monte_carlo=10).uncertainty.experimental.yt > 0)
"""
    assert python(code).stdout == "stopped True\n"


def test_an_error_comes_out_of_a_monte_carlo_run():
    with pytest.raises(matchrun.InvalidInput, match="must be below MZ"):
        matchrun.stability(MW=95, monte_carlo=10)


def gaussians(seed):
    """GSL's polar method on NumPy's Mersenne twister."""
    twister = np.random.RandomState(seed % 2**32)
    while True:
        x, y = twister.randint(2**32, size=2, dtype=np.uint32) / 2**31 - 1
        if (square := x * x + y * y) <= 1:
            yield y * math.sqrt(-2 * math.log(square) / square)


@pytest.mark.parametrize("seed", [0, 1, 4357, -1])
def test_each_seed_has_the_stream_of_the_twister(seed):
    p = matchrun.match(MW=80, ew_loops=0, error={"MW": 0.01, "GF": 0}, monte_carlo=20, seed=seed)
    stream = gaussians(seed)
    drawn = [[next(stream) for _ in p.inputs["error"]][0] for _ in range(20)]  # noqa: RUF015
    assert p.uncertainty.experimental.g2 == pytest.approx(p.g2 * 0.01 / 80 * np.std(drawn, ddof=1), rel=1e-9)


def test_alphas_takes_arrays():
    found = matchrun.alphas([10, 100.0, "planck"])
    assert found.alphas.tolist() == [matchrun.alphas(to).alphas for to in (10, 100, "planck")]
    assert found.nf.tolist() == [5, 5, 6]
    assert found.inputs["to"].tolist() == [10, 100, matchrun.PLANCK_MASS]
    grid = matchrun.alphas(np.array([10, 100])[:, None], alphas=[0.117, 0.118, 0.119], from_=91.2)
    assert grid.shape == (2, 3)
    assert grid.alphas[1, 2] == matchrun.alphas(100, alphas=0.119, from_=91.2).alphas
    assert matchrun.alphas(50, alphas=0.1, from_=[10, 200]).inputs["nf"].tolist() == [5, 6]


@pytest.mark.parametrize(("to", "message"), [([], "is empty"), ([10, -1], "positive"), ([10, "x"], "'x'")])
def test_alphas_refuses_a_bad_array(to, message):
    with pytest.raises(matchrun.InvalidInput, match=message):
        matchrun.alphas(to)


def test_a_million_scales_take_less_than_twice_the_size_of_the_result():
    code = """
import numpy as np, matchrun
def peak():
    return next(1024 * int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
scales = np.geomspace(200, 1e18, 1_000_000)
before = peak()
t = matchrun.run(scales)
print((peak() - before) / sum(x.nbytes for x in [*t.to_dict().values(), *t.derivatives.values()]))
"""
    assert float(python(code).stdout) < 2


def test_many_scales_give_the_values_of_few():
    scales = np.geomspace(1e18, 200, 150_000)
    chosen = [0, 65_535, 65_536, 131_072, 149_999]
    many, few = matchrun.run(scales), matchrun.run(scales[chosen])
    for name in ("mu", "yt", "lam", "v"):
        np.testing.assert_allclose(many[name][chosen], few[name], rtol=1e-12)
    np.testing.assert_allclose(many.derivatives.yt[chosen], few.derivatives.yt, rtol=1e-11)


def test_a_result_that_another_extension_keeps_makes_no_noise_at_exit():
    code = "import ctypes, matchrun; ctypes.pythonapi.Py_IncRef(ctypes.py_object(matchrun.match()))"
    assert python(code).stderr == ""


def test_a_locale_with_a_decimal_comma_changes_nothing(root, tmp_path, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    results = "; ".join(
        f"print(matchrun.{call})"
        for call in (
            "fit_formula().text",
            "fit_formula().latex",
            f"match(input='{root}/tests/data/inputs/point.json').to_slha()",
            f"match(input='{root}/tests/data/inputs/point.toml', uncertainty=True)",
            "integral('B', '0.1', 4, s=10.5, Q2=1, wide=True)",
        )
    )
    german = "import locale; locale.setlocale(locale.LC_ALL, 'de_DE'); assert locale.str(0.5) == '0,5'"
    assert python(f"{german}; import matchrun; {results}").stdout == python(f"import matchrun; {results}").stdout
