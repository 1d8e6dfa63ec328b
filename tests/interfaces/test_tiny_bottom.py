"""People write a tiny mass for 0."""

import pytest

START = "gp=0.358,g2=0.648,gs=1.167,yt=0.937,ytau=0.01,lambda=0.126,mphi=131.6"


@pytest.mark.parametrize("flag", ["--Mb", "--mb-msbar"])
@pytest.mark.parametrize("mass", ["1e-6", "1e-20", "1e-50", "1e-300", "1e-4000"])
def test_a_tiny_bottom_is_massless_and_says_so(matchrun, flag, mass):
    massless = matchrun.json("match", "--Mb", 0)["parameters"]
    assert matchrun.json("match", flag, mass)["parameters"] == pytest.approx(massless, rel=1e-13, abs=0)
    assert "is taken as 0" in matchrun("match", flag, mass).stderr


def test_a_tiny_bottom_keeps_its_coupling_where_the_series_gives_one(matchrun):
    assert matchrun.json("match", "--Mb", "1e-20", "--qcd-loops", 0, "--ew-loops", 1)["parameters"]["yb"] > 0


def test_the_poles_of_a_tiny_yb_are_those_of_none(matchrun):
    tiny, none = (matchrun.json("poles", "--mu", 173, "--start", f"{START},yb={yb}") for yb in ("1e-52", 0))
    assert tiny["poles"] == none["poles"]
