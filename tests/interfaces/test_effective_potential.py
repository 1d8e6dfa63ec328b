"""The effective potential against SMDR's value at the minimum, the fit, and its own definitions."""

import math

import pytest
from support.tables import rows_of

POINTS = {row["point"]: row for row in rows_of("best/points.tsv")}
LOOP = 1 / (16 * math.pi**2)


def start_of(point):
    names = {name: name for name in ("gs", "g2", "gp", "lambda", "yt", "yb", "ytau")} | {"v_landau": "v"}
    return "--mu", point["Q"], "--start", ",".join(f"{name}={point[column]}" for name, column in names.items())


def curve(matchrun, fields, *words):
    return matchrun.json("potential", "--to", ",".join(map(str, fields)), *words)["potential"]


@pytest.mark.parametrize("row", rows_of("best/potential.tsv"), ids=lambda row: f"{row['point']}-{row['loops']}")
def test_the_minimum_is_smdrs(matchrun, row):
    point = POINTS[row["point"]]
    found = matchrun.json("potential", *start_of(point), "--ew-loops", int(row["loops"]))
    b, tau = ((float(point[name]) * float(point["v"])) ** 2 / 2 for name in ("yb", "ytau"))
    assert found["m2"] == pytest.approx(float(row["m2"]), rel=1e-10)
    assert found["minimum_V"] == pytest.approx(float(row["Vmin"]) + LOOP * (3 * b**2 + tau**2) / 2, rel=1e-10)


def test_the_minimum_lies_at_the_vev_of_the_fit(matchrun):
    fit = matchrun.json("match", "--method", "best", "--ew-loops", 2)["parameters"]
    v, step = fit["v_landau"], 0.02
    below, centre, above = (point["V"] for point in curve(matchrun, [v - step, v, v + step], "--ew-loops", 2))
    curvature = (above + below - 2 * centre) / step**2
    assert abs((above - below) / (2 * step) / curvature) < 1e-8 * v
    assert curvature > 0
    assert matchrun.json("potential", "--ew-loops", 2)["m2"] == pytest.approx(-(fit["mphi"] ** 2) / 2, rel=1e-10)


def test_the_features_are_where_the_curve_has_them(matchrun):
    found = matchrun.json("potential")
    barrier, zero = found["barrier_field"], found["zero_field"]
    before, top, after, inside, outside = curve(
        matchrun, [0.999 * barrier, barrier, 1.001 * barrier, 0.9999 * zero, 1.0001 * zero]
    )
    assert before["V"] < top["V"] > after["V"]
    assert top["V"] == pytest.approx(found["barrier_V"], rel=1e-12)
    assert top["V"] == pytest.approx(top["lambda_eff"] * barrier**4 / 4, rel=1e-10)
    assert inside["V"] > 0 > outside["V"]


def test_the_minima_are_degenerate_at_the_critical_mass(matchrun):
    found = matchrun.json("potential")
    mass = found["critical_Mt_degenerate"]
    assert found["critical_Mt"] == pytest.approx(
        matchrun.json("stability", "--method", "best")["critical_Mt"], abs=1e-5
    )
    assert (round(found["critical_Mt"], 2), round(mass, 2)) == (171.01, 171.07)  # as in the manual
    lighter, heavier = (matchrun.json("potential", "--Mt", mass + step, "--mu", 172.6) for step in (-0.005, 0.005))
    assert lighter["zero_field"] is None
    assert heavier["zero_field"] == pytest.approx(found["degenerate_field"], rel=0.9)
    assert matchrun.json("potential", "--Mt", 170)["barrier_field"] is None


def test_the_scale_of_the_loops_matters_less_with_each_order(matchrun):
    def change(loops):
        (point,) = curve(matchrun, [1e6], "--ew-loops", loops, "--uncertainty")
        return point["uncertainty"]["theory_parts"]["lambda_eff"]["field_scale"]

    assert change(2) < change(1) / 5 < change(0) / 25


def test_every_result_says_whether_it_depends_on_the_gauge(matchrun):
    found = matchrun.json("potential", "--to", 1e3)
    names = {*found, *found["potential"][0]} - {"inputs", "potential", "orders", "criteria", "notes"}
    assert all("gauge" in found["criteria"][name] for name in names)
    assert found["orders"] == [[1, 0], [1, 1], [1, 2], [2, 0], [1, 3]]


@pytest.mark.parametrize(
    ("words", "message"), [("--to 99", "at least 100 GeV"), ("--method paper", "best"), ("--with 2,2", "2")]
)
def test_bad_input(matchrun, words, message):
    assert message in matchrun("potential", *words.split(), status=2).stderr
