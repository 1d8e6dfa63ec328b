"""Masses on a special surface, and masses many orders of magnitude apart."""

import pytest


def coefficients(matchrun, *words):
    rows = matchrun.json("coefficients", *words)["coefficients"]
    return {(row["quantity"], row["particle"], row["i"], row["j"]): row for row in rows}


@pytest.mark.parametrize(
    ("fixed", "moving", "on", "beside"),
    [
        (["--MW", 80], "--Mt", "80", "80.000000000001"),
        (["--Mt", 173], "--MH", "346", "346.0000000000000001"),
        (["--MW", 45], "--MZ", "90", "90.00000000000000002"),
    ],
)
def test_coefficients_on_a_surface_meet_their_aim_and_their_neighbours(matchrun, fixed, moving, on, beside):
    near = coefficients(matchrun, *fixed, moving, beside)
    for key, row in coefficients(matchrun, *fixed, moving, on).items():
        size = max(abs(row["value"]), 1)
        assert row["error"] <= 2e-12 * size, key
        # At a cusp the neighbour differs by the square root of its distance, 3e-19.
        assert abs(row["value"] - near[key]["value"]) < 1e-8 * size, key


@pytest.mark.parametrize("Mt", ["80.00000000000000001", "79.9999999999999", "80.0000000000004"])
def test_coefficients_a_few_roundings_from_a_corner_meet_their_aim(matchrun, Mt):
    for key, row in coefficients(matchrun, "--MW", 80, "--Mt", Mt).items():
        assert row["error"] <= 2e-12 * max(abs(row["value"]), 1), key


@pytest.mark.parametrize("words", [["--MW", "1e-8"], ["--MH", "1e8"]])
def test_masses_too_far_apart_are_refused_by_the_limit_of_work(matchrun, words):
    assert "within the limit of work" in matchrun("match", *words, status=3).stderr


def test_a_light_w_is_within_the_limit_of_work(matchrun):
    assert matchrun.json("match", "--MW", "1e-3")["parameters"]["g2"] > 0
    for key, row in coefficients(matchrun, "--MW", "1e-2").items():
        assert row["error"] <= 2e-12 * max(abs(row["value"]), 1), key


@pytest.mark.parametrize("mass", ["1e-50", "1e-300", "1e-4000"])
def test_the_coefficients_of_a_negligible_bottom_are_those_of_none(matchrun, mass):
    assert coefficients(matchrun, "--Mb", mass) == coefficients(matchrun, "--Mb", 0)


@pytest.mark.parametrize("mass", ["1e-3", "1e-10", "1e-29", "1e-50", "1e-300", "1e-4000"])
def test_a_tiny_running_mass_removes_the_bottom(matchrun, mass):
    assert matchrun.json("match", "--mb-msbar", mass)["parameters"] == matchrun.json("match", "--Mb", 0)["parameters"]


@pytest.mark.parametrize("mass", ["1e-50", "1e-300", "1e-4000"])
def test_a_tiny_tau_mass_runs_like_none(matchrun, mass):
    tiny, none = (matchrun.json("run", "--to", "1e10", "--Mtau", x)["trajectory"][0] for x in (mass, 0))
    assert tiny == pytest.approx(none, rel=1e-13, abs=1e-40)
