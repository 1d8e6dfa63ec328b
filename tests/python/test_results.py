"""Each function against the compiled program, and what its result can do."""

import pickle
import subprocess
import sys
import threading
import warnings
from decimal import Decimal

import numpy as np
import pytest

import matchrun

START = {"g1": 0.46, "g2": 0.65, "gs": 1.17, "yt": 0.94, "yb": 0.016, "ytau": 0.01, "lambda": 0.126, "mphi": 131.5}
START_FLAG = "--start=" + ",".join(f"{key}={value}" for key, value in START.items())


def assert_same(ours, theirs):
    """The program prints 20 digits, whose nearest double may be the neighbour of ours."""
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, rel=3e-16, abs=0)


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, ""),
        ({"Mt": 172.3, "MH": 125.1, "mu": 200, "alpha": "series"}, "--Mt 172.3 --MH 125.1 --mu 200 --alpha series"),
        ({"preset": "paper", "variant": "paper", "without": [(1, 1)]}, "--preset paper --variant paper --without 1,1"),
        ({"ew_loops": 1, "qcd_loops": 2, "with_": [(1, 1)]}, "--ew-loops 1 --qcd-loops 2 --with 1,1"),
        ({"MW_bw": 80.4, "mt_msbar": 163, "Mb": 4.8, "Mtau": 0}, "--MW-bw 80.4 --mt-msbar 163 --Mb 4.8 --Mtau 0"),
    ],
)
@pytest.mark.filterwarnings("ignore:yb from the pole mass")
def test_match(program, keywords, flags):
    expected = program.json("match", *flags.split())
    p = matchrun.match(**keywords)
    assert_same(p, expected["parameters"] | expected["masses"])
    assert p.lam == p["lambda"]
    assert matchrun.match(**p.inputs).to_dict() == pytest.approx(p.to_dict(), rel=1e-14)


@pytest.mark.parametrize(
    ("call", "flags"),
    [
        (lambda to: matchrun.match(Mt=171.9, rg_loops=3).run(to), ["--Mt=171.9", "--rg-loops=3"]),
        (lambda to: matchrun.run(to, start=START, mu=173, generations=4), [START_FLAG, "--mu=173", "--generations=4"]),
    ],
)
def test_run(program, call, flags):
    expected = program.json("run", "--to=50,1e6,planck", "--derivatives", *flags)
    t = call([50, 1e6, "planck"])
    for i, (values, slopes) in enumerate(zip(expected["trajectory"], expected["derivatives"], strict=True)):
        assert_same({key: t[key][i] for key in values}, {key: x for key, x in values.items() if x is not None})
        assert np.isnan(t.v[i]) == (values["v"] is None)
        assert t.derivatives.lam[i] == pytest.approx(slopes["lambda"], rel=3e-16)


def test_one_scale_gives_plain_numbers():
    end = matchrun.run("planck")
    assert type(end.yt) is float
    assert end.v is None
    assert end.mu == matchrun.PLANCK_MASS


def test_arrays_broadcast_with_the_bits_of_single_points():
    p = matchrun.match(Mt=np.array([171.1, 173.3])[:, None], MH=[124.1, 125.2, 126.3])
    t = p.run([1e3, 1e10])
    single = matchrun.match(Mt=173.3, MH=124.1)
    assert (p.shape, t.shape) == ((2, 3), (2, 3, 2))
    assert (p.yt[1, 0], p.alpha[1, 0], t.lam[1, 0, 1]) == (single.yt, single.alpha, single.run(1e10).lam)
    assert matchrun.match(mu=[100, 300]).yt[1] == matchrun.match(mu=300).yt
    assert t.to_frame().loc[7, ["Mt", "MH", "mu"]].tolist() == [173.3, 124.1, 1e10]
    assert matchrun.match(Mt=[]).run([1e3]).lam.shape == (0, 1)


def test_uncertainties(program):
    expected = program.json("match", "--uncertainty", "--error=Mt=0.5")["uncertainty"]
    p = matchrun.match(uncertainty=True, error={"Mt": 0.5})
    for kind in ("experimental", "theory"):
        assert_same(getattr(p.uncertainty, kind), {key: expected[kind][key] for key in ("g1", "yt", "lambda")})
    assert sum(p.uncertainty.shares.yt.values()) == pytest.approx(1)
    assert np.diag(p.uncertainty.correlation) == pytest.approx(1)

    (row,) = program.json("run", "--uncertainty", "--error=Mt=0.5", "--to=1e10")["trajectory"]
    frame = p.run([1e10]).to_frame()
    assert frame.lam_experimental[0] == pytest.approx(row["uncertainty"]["experimental"]["lambda"], rel=1e-15)
    assert frame.lam_theory[0] == pytest.approx(row["uncertainty"]["theory"]["lambda"], rel=1e-15)


def test_stability_and_its_boundary(program):
    expected = program.json("stability", "--MH=126")
    s = matchrun.match(MH=126).stability()
    assert s.verdict == expected["verdict"]
    assert_same(s, {key: expected[key] for key in ("lambda_min", "critical_Mt", "critical_MH", "log10_decay_rate")})
    line = matchrun.boundary(MH=[125, 126])
    assert line.critical_Mt[1] == pytest.approx(s.critical_Mt, abs=1e-5)
    assert matchrun.stability(start=START, mu=173).critical_Mt is None


def test_fit_formula(program):
    fit = matchrun.fit_formula()
    assert fit.formulas.yt.value == matchrun.match().yt
    assert fit.formulas.yt.centres["Mt"] == fit.inputs["Mt"]
    assert repr(fit) in program("fit-formula").stdout
    assert "align" in fit.latex


def test_the_smaller_commands(program):
    assert_same(
        matchrun.poles(START, mu=173, qcd_loops=2),
        program.json("poles", START_FLAG, "--mu=173", "--qcd-loops=2")["poles"],
    )
    assert matchrun.match(Mt=172).poles().Mt == pytest.approx(172, abs=0.5)

    table = matchrun.coefficients(Mb=4.4, MW=80, MZ=91, MH=125, Mt=173, variant="paper")
    assert table.get("y", "t", 2, 0) == pytest.approx(685.749556148969868, rel=1e-12)  # arXiv:1601.08143, Sec. 4
    with pytest.raises(matchrun.InvalidInput, match="no coefficient"):
        table.get("dr", None, 7, 0)

    flags = ["--alphas=0.118", "--from=91", "--to=3", "--nf=5", "--thresholds=4.18@5", "--scheme=msbar"]
    low = matchrun.alphas(3, alphas=0.118, from_=91, nf=5, thresholds=[(4.18, 5)], scheme="msbar")
    assert (float(low), low.nf) == (program.json("alphas", *flags)["alphas"], 4)

    assert complex(matchrun.integral("B", 0, 0, s=1, Q2=1)) == pytest.approx(2 + np.pi * 1j, rel=1e-15)
    assert matchrun.integral("H", 0, 0, 0, 0, 0, 1, Q2=1).re == pytest.approx(6 * 1.2020569031595943 + np.pi**4 / 30)
    assert abs(matchrun.integral("A", 2, Q2=1, wide=True).re - 2 * (Decimal(2).ln() - 1)) < Decimal("1e-26")
    assert matchrun.formulas() == program.json("formulas")["formulas"]


def test_files(tmp_path):
    file = tmp_path / "point.toml"
    file.write_text("Mt = 171.5\nMH = 124\n")
    p = matchrun.match(input=file, MH=126)
    assert p.yt == matchrun.match(Mt=171.5, MH=126).yt
    file.unlink()
    assert pickle.loads(pickle.dumps(p)).run(1e5, uncertainty=True).to_dict() == p.run(1e5, uncertainty=True).to_dict()
    assert p.run([1e3, 1e4]).to_slha().upper().count("BLOCK GAUGE") == 2


def test_results_print_and_convert():
    p = matchrun.match(Mt=172.5, uncertainty=True)
    (line,) = (line.split() for line in repr(p).splitlines() if line.startswith("  mphi"))
    assert line == [
        "mphi",
        f"{p.mphi:.10g}",
        f"{p.uncertainty.experimental.mphi:.2g}",
        f"{p.uncertainty.theory.mphi:.2g}",
        "GeV",
    ]
    assert "Mt=172.5" in repr(p)
    assert f"<td>{p.yt:.10g}</td>" in p._repr_html_()
    assert dict(p)["yt"] == p.to_dict()["yt"] == p.to_frame().yt[0] == p.yt

    t = p.run(np.geomspace(1e3, 1e19, 200), uncertainty=False)
    assert len(repr(t).splitlines()) < 25
    assert "1e+19" in repr(t)
    assert t.to_frame().shape == (200, 11)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: matchrun.match(Mt=-1), "Mt"),
        (lambda: matchrun.match(Mt=float("nan")), "Mt"),
        (lambda: matchrun.match(Mt=[172, np.inf]), "Mt"),
        (lambda: matchrun.match(Mt=[172, 1j]), "Mt must be a real number"),
        (lambda: matchrun.match(Mt="heavy"), "heavy"),
        (lambda: matchrun.match(MW=[80, 95]), "MW = 95"),
        (lambda: matchrun.match(alphas=11.8), "alphas"),
        (lambda: matchrun.match(Mtop=172), "did you mean 'Mt'"),
        (lambda: matchrun.match(mt=163), "unknown keyword 'mt'"),
        (lambda: matchrun.match(ew_loops=9), "9"),
        (lambda: matchrun.match(with_=[(7, 7)]), r"\(7, 7\)"),
        (lambda: matchrun.match(variant="mine"), "mine"),
        (lambda: matchrun.match(Mt=[1, 2], MH=[1, 2, 3]), "do not broadcast"),
        (lambda: matchrun.match(Mt=[172, 173], mt_msbar=163), "the same quantity"),
        (lambda: matchrun.match(Mt=[172, 173], uncertainty=True), "one point"),
        (lambda: matchrun.match(to=1e3), "run"),
        (lambda: matchrun.match(start=START, mu=173), "start"),
        (lambda: matchrun.run([1e3, -1]), "-1"),
        (lambda: matchrun.run([]), "empty"),
        (lambda: matchrun.boundary(Mt=[172, 173], MH=[125, 126]), "along one input"),
        (lambda: matchrun.coefficients(MW=95), "MW = 95"),
        (lambda: matchrun.integral("B", -1, 0, s=1, Q2=1), "negative"),
    ],
)
@pytest.mark.filterwarnings("ignore::matchrun.MatchrunWarning")
def test_bad_input_is_a_value_error_that_names_it(call, words):
    with pytest.raises(ValueError, match=words) as caught:
        call()
    assert isinstance(caught.value, matchrun.InvalidInput)


def test_no_result():
    with pytest.raises(matchrun.LandauPole, match="diverges") as caught:
        matchrun.run("planck", MH=400)
    assert 400 < pickle.loads(pickle.dumps(caught.value)).scale < matchrun.PLANCK_MASS
    with pytest.raises(matchrun.Singularity):
        matchrun.match(MW=80, MH=160)
    with pytest.raises(matchrun.Singularity):
        matchrun.coefficients(MW=80, MH=160)
    with pytest.raises(matchrun.Singularity):
        matchrun.integral("T", 0, 1, 2, s=1, Q2=1)
    with pytest.raises(matchrun.LandauPole) as caught:
        matchrun.alphas(0.01)
    assert 0.2 < caught.value.scale < 1


@pytest.mark.filterwarnings("ignore:yb from the pole mass")
def test_a_likely_slip_warns_at_the_line_of_the_call():
    with pytest.warns(matchrun.MatchrunWarning, match="4.18") as caught:
        p = matchrun.match(Mb=4.18)
    assert caught[0].filename == __file__
    assert {warning.message.kind for warning in caught} == {"form"}
    assert p.notes == [str(warning.message) for warning in caught]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        matchrun.match().run("planck")


def test_other_threads_run_during_a_calculation():
    settings, points = matchrun._core.Settings([]), np.linspace(170, 175, 1000)[:, None]
    order = []

    def work():
        matchrun._core.Matching(settings, ["Mt"]).of_many(points, 1)
        order.append("library")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so a thread keeps the GIL until it gives it up
    try:
        thread = threading.Thread(target=work)
        thread.start()
        order.append("python")
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["python", "library"]


def test_the_package_has_the_command(program):
    def command(*words):
        return subprocess.run([sys.executable, "-m", "matchrun", *words], capture_output=True, text=True, check=False)

    assert command("run", "--format=csv").stdout == program("run", "--format=csv").stdout
    refused = command("match", "--Mt=-1")
    assert (refused.returncode, refused.stderr) == (2, program("match", "--Mt=-1", status=2).stderr)


def test_the_method_best():
    p = matchrun.match(method="best", Mt=[172, 173], MW_bw=80.36)
    assert p.v_landau.shape == p.run(1e10).v_landau.shape == (2,)
    assert matchrun.scan(method="best", Mt=[172, 173], MW_bw=80.36).yt.tolist() == p.yt.tolist()
    assert "v_landau" not in matchrun.match()
    one = matchrun.match(method="best", uncertainty=True)
    assert matchrun.match(**one.inputs).to_dict() == one.to_dict()
    back = one.poles()
    assert (back.MW_bw, back.Mt) == pytest.approx((one.predictions.MW_bw, 172.6), rel=1e-11)
    assert back.widths.t == back.width_t == pytest.approx(1.36, abs=0.01)
    assert matchrun.poles(back.inputs["start"], mu=172.6, uncertainty=True).uncertainty.theory.MH > 0.03
    assert matchrun.stability(method="best").critical_Mt == pytest.approx(matchrun.stability().critical_Mt, abs=0.1)
