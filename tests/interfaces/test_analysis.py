"""Uncertainties, fit formulas, stability and its boundary."""

import math
import re

import pytest


def test_a_shift_is_the_change_at_fixed_mu_and_the_shares_add_up(matchrun):
    result = matchrun.json("match", "--uncertainty", "--error", "Mt=0.5")
    errors = result["uncertainty"]
    assert list(errors["experimental"]) == list(errors["theory"]) == list(result["parameters"])
    up, down = (matchrun.json("match", "--mu", 172.6, "--Mt", Mt)["parameters"]["yt"] for Mt in (173.1, 172.1))
    assert errors["shifts"]["yt"]["Mt"] == pytest.approx((up - down) / 2, rel=1e-4)
    assert errors["experimental"]["yt"] == pytest.approx(math.hypot(*errors["shifts"]["yt"].values()))
    assert sum(errors["shares"]["yt"].values()) == pytest.approx(1)
    assert result["correlation"]["gs"]["yb"] == result["correlation"]["yb"]["gs"] < -0.9


def test_the_theory_error_follows_its_stated_method(matchrun):
    def yt(*flags):
        return matchrun.json("run", "--to", 1e10, *flags)["trajectory"][0]["yt"]

    errors = matchrun.json("run", "--to", 1e10, "--uncertainty")["trajectory"][0]["uncertainty"]
    parts = errors["theory_parts"]["yt"]
    assert parts["scale"] == pytest.approx(max(abs(yt("--mu", mu) - yt()) for mu in (86.3, 345.2)))
    assert parts["qcd_order"] == pytest.approx(abs(yt("--qcd-loops", 3) - yt()))
    orders = math.hypot(parts["ew_order"], parts["qcd_order"], parts["rg_order"])
    assert errors["theory"]["yt"] == pytest.approx(max(parts["scale"], orders / 3))


def test_linear_and_monte_carlo_errors_agree(matchrun):
    words = ["run", "--to", "172.6,1e6"]
    linear = matchrun.json(*words, "--uncertainty")["trajectory"]
    sampled = matchrun.json(*words, "--monte-carlo", 8000)["trajectory"]
    for first, second in zip(linear, sampled, strict=True):
        assert second["uncertainty"]["experimental"] == pytest.approx(first["uncertainty"]["experimental"], rel=0.03)
        assert second["correlation"]["yt"] == pytest.approx(first["correlation"]["yt"], abs=0.04)


def test_the_samples_depend_on_the_seed_and_not_on_the_threads(matchrun, monkeypatch):
    def errors(seed, threads):
        monkeypatch.setenv("OMP_NUM_THREADS", str(threads))
        return matchrun.json("match", "--monte-carlo", 50, "--seed", seed, number=str)["uncertainty"]["experimental"]

    assert errors(1, 1) == errors(1, 3) != errors(2, 1)


@pytest.mark.parametrize("scale", [[], ["--to", "1e12"]])
def test_a_printed_fit_formula_holds_to_its_stated_accuracy(matchrun, scale):
    text = matchrun("fit-formula", *scale).stdout
    point = {"Mt": 173.3, "MH": 124.85, "alphas": 0.1202, "mb_msbar": 4.17}
    flags = [word for key, value in point.items() for word in ("--" + key.replace("_", "-"), value)]
    full = matchrun.json("run", *flags, *scale)["trajectory"][0]
    for key in ("gp", "gs", "yt", "yb", "lambda"):
        value, terms, accuracy = re.search(rf"  {key}\(\S+\) = (\S+)(.*)\n +good to (\S+)", text).groups()
        total = float(value)
        for sign, slope, name, centre in re.findall(r"([+-]) (\S+) \((\w+) - (\S+)\)", terms):
            total += float(sign + slope) * (point.get(name, float(centre)) - float(centre))
        assert abs(total - full[key]) < float(accuracy) < 1e-3, key


def test_the_slopes_are_the_published_ones_of_1307_3536(matchrun):
    flags = ["--preset", "paper", "--Mt", 173.34, "--MH", 125.15, "--alphas", 0.1184, "--qcd-loops", 3]
    fit = matchrun.json("fit-formula", *flags)["fit_formulas"]
    ours = [fit["yt"]["slopes"]["Mt"], fit["lambda"]["slopes"]["MH"], fit["gs"]["slopes"]["Mt"]]
    assert ours == pytest.approx([0.00556, 0.00206, -0.00046], abs=2e-5)
    assert r"y_t(M_t) &= 0.937" in matchrun("fit-formula", *flags, "--format", "latex").stdout


@pytest.mark.parametrize(
    ("mass", "verdict"),
    [
        (100, "stable"),
        (170, "stable"),
        (171.1, "metastable"),
        (176, "metastable"),
        (180, "unstable"),
        (400, "unstable"),
    ],
)
def test_the_verdict(matchrun, mass, verdict):
    result = matchrun.json("stability", "--Mt", mass)
    assert result["verdict"] == verdict
    assert (result["lambda_zero_scale"] is None) == (verdict == "stable")
    assert result["critical_Mt"] == pytest.approx(171, abs=0.1)


@pytest.mark.parametrize("loops", [1, 2, 3, 4])
def test_a_heavy_higgs_is_non_perturbative_at_every_order(matchrun, loops):
    done = matchrun("stability", "--MH", 200, "--rg-loops", loops, status=3)
    assert "non-perturbative" in done.stdout
    assert re.search(r"Landau pole: .* at mu = [\d.]+e\+1[01] GeV", done.stderr)


def test_at_a_critical_mass_lambda_and_its_slope_vanish(matchrun):
    result = matchrun.json("stability")
    for name in ("Mt", "MH"):
        flags = [f"--{name}", result[f"critical_{name}"], "--to", result[f"critical_{name}_scale"]]
        there = matchrun.json("run", *flags, "--derivatives")
        assert (there["trajectory"][0]["lambda"], there["derivatives"][0]["lambda"]) == pytest.approx((0, 0), abs=2e-8)


def test_the_errors_of_stability_are_the_changes_of_the_full_calculation(matchrun):
    result = matchrun.json("stability", "--uncertainty")
    errors = result["uncertainty"]
    up, down = (matchrun.json("stability", "--alphas", alphas) for alphas in (0.11809, 0.11791))
    for key in ("critical_Mt", "critical_MH", "lambda_min", "log10_decay_rate", "lambda_zero_scale"):
        assert errors["shifts"][key]["alphas"] == pytest.approx(5 * (up[key] - down[key]), rel=0.01), key
    total = math.hypot(0.27, errors["experimental"]["critical_Mt"])
    assert result["sigmas_from_stability"] == pytest.approx((172.6 - result["critical_Mt"]) / total, rel=1e-3)
    assert "gauge independent" in result["criteria"]["critical_Mt"]


@pytest.mark.parametrize(("along", "sought"), [("alphas=0.117", "Mt"), ("Mt=172", "MH"), ("mt_msbar=163", "alphas")])
def test_the_boundary_in_any_plane_parts_the_verdicts(matchrun, along, sought):
    (point,) = matchrun.json("boundary", "--grid", along, "--for", sought)["boundary"]
    stable, unstable = point[f"stable_{sought}"], point[f"unstable_{sought}"]
    step = 1e-4 * (unstable - stable)
    values = ",".join(str(edge + shift) for edge in (stable, unstable) for shift in (-step, step))
    rows = matchrun.json("scan", "--grid", along, "--grid", f"{sought}={values}", "--stability")["points"]
    assert [row["verdict"] for row in rows] == ["stable", "metastable", "metastable", "unstable"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--grid mu=100,200", "measured inputs"),
        ("--grid Mt=171 --for mt_msbar", "two quantities"),
        ("--grid alphas=0.118 --alphas 0.119", "--alphas"),
        ("--for top", "'top'"),
    ],
)
def test_the_boundary_refuses(matchrun, words, message):
    assert message in matchrun("boundary", *words.split(), status=2).stderr


def test_the_boundary_parts_the_verdicts(matchrun):
    for point in matchrun.json("boundary", "--grid", "MH=122:128:2")["boundary"]:
        masses = ",".join(str(point[key] + step) for key in ("critical_Mt", "unstable_Mt") for step in (-1e-3, 1e-3))
        rows = matchrun.json("scan", "--grid", f"Mt={masses}", "--MH", point["MH"], "--stability")["points"]
        assert [row["verdict"] for row in rows] == ["stable", "metastable", "metastable", "unstable"]
