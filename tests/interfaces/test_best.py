"""The method best on the command line."""

import csv
import io
import json
import math

import pytest

BEST = ["--method", "best"]
COUPLINGS = "gp=0.3586,g2=0.6476,gs=1.1635,yt=0.931,yb=0.0155,ytau=0.01,lambda=0.1263"


@pytest.mark.parametrize("words", ["match", "run --to 1e3", "stability", "boundary --MH 125", "fit-formula"])
def test_every_output_names_its_method_and_a_table_the_better_one(matchrun, words):
    assert matchrun.json(*words.split())["inputs"]["method"] == "paper"
    assert matchrun.json(*words.split(), *BEST)["inputs"]["method"] == "best"
    assert "--method best" in matchrun(*words.split()).stdout
    assert "--method best" not in matchrun(*words.split(), *BEST).stdout


def test_only_best_has_the_landau_vev(matchrun):
    for flags, expected in (([], False), (BEST, True)):
        assert ("v_landau" in matchrun.json("match", *flags)["parameters"]) == expected
        assert ("v_landau" in matchrun.json("run", *flags)["trajectory"][-1]) == expected
        assert ("v_landau" in matchrun("scan", "--grid", "Mt=171,172", *flags).stdout) == expected
    found = matchrun.json("match", *BEST)["parameters"]
    assert found["v"] == pytest.approx(found["mphi"] / (2 * found["lambda"]) ** 0.5, rel=1e-14)


def test_the_theory_errors_are_below_the_experimental_ones_and_above_what_is_missing(matchrun):
    found = matchrun.json("match", *BEST, "--MW-bw", 80.3625, "--uncertainty")
    theory, experimental = found["uncertainty"]["theory"], found["uncertainty"]["experimental"]
    assert all(theory[key] < experimental[key] for key in ("gp", "g2", "yt", "lambda"))
    assert theory["gp"] > 1.3e-4 * found["parameters"]["gp"]
    assert theory["g2"] > 4e-5 * found["parameters"]["g2"]


def test_the_two_methods_agree_within_their_theory_errors(matchrun):
    paper, best = (matchrun.json("match", "--uncertainty", *flags) for flags in ([], [*BEST, "--ew-input", "MW"]))
    # The method paper decouples alpha_s in pure QCD, and its error of gs knows no electroweak term.
    assert best["parameters"]["gs"] == pytest.approx(paper["parameters"].pop("gs"), abs=1e-4)
    for key, value in paper["parameters"].items():
        errors = (found["uncertainty"]["theory"][key] for found in (paper, best))
        assert abs(best["parameters"][key] - value) <= math.hypot(*errors), key


def test_poles_takes_the_json_of_match_with_its_orders(matchrun, tmp_path):
    flags = [*BEST, "--mu", 120, "--without", "1,2", "--qcd-loops", 3, "--MH", 126]
    (tmp_path / "m.json").write_text(matchrun("match", *flags, "--format", "json").stdout)
    matched = json.loads((tmp_path / "m.json").read_text())
    inputs = matched["inputs"] | matched["predictions"]
    back = matchrun.json("poles", "--input", tmp_path / "m.json", "--uncertainty")
    for key in ("MW_bw", "MZ_bw", "MH", "Mt", "GF"):
        assert back["poles"][key] == pytest.approx(inputs[key], rel=1e-11)
    assert back["notes"] == []
    assert 0.003 < back["uncertainty"]["theory"]["MW"] < 0.02
    assert back["widths"]["Z"] == pytest.approx(2.4955, abs=0.01)  # the measured one


def test_the_landau_vev_selects_best_and_stands_for_mphi(matchrun):
    start = ["--mu", 172.4, "--start", f"{COUPLINGS},v_landau=246.6"]
    mphi = matchrun.json("poles", *start)["poles"]["mphi"]
    assert matchrun.json("run", *start, "--to", 172.4)["trajectory"][0]["mphi"] == mphi
    back = matchrun.json("poles", *BEST, "--mu", 172.4, "--start", f"{COUPLINGS},mphi={mphi}")
    assert back["poles"]["v_landau"] == pytest.approx(246.6, rel=1e-12)
    assert "needs the method best" in matchrun("poles", *start, "--method", "paper", status=2).stderr
    both = matchrun("poles", "--mu", 172.4, "--start", f"{COUPLINGS},mphi=100,v_landau=246.6")
    assert "mphi = 100 GeV is not used" in both.stderr


def test_a_file_of_smdr_gives_its_vev_to_best_only(matchrun, root):
    words = ["poles", "--input", root / "tests/data/inputs/msbar.dat"]
    paper, best = matchrun.json(*words), matchrun.json(*words, *BEST)
    assert paper["inputs"]["method"] == "paper"
    assert "the method best" in paper["notes"][0]
    assert 246 < best["inputs"]["start"]["v_landau"] < 247


def test_a_scan_keeps_breit_wigner_masses_and_names_what_fails(matchrun):
    done = matchrun("scan", *BEST, "--grid", "MW_bw=80.36", "--grid", "MH=125,400")
    good, bad = csv.DictReader(io.StringIO(done.stdout))
    single = matchrun.json("match", *BEST, "--MW-bw", 80.36, "--MH", 125, number=str)["parameters"]
    assert ("MW" not in good, good["g2"], good["status"]) == (True, single["g2"], "ok")
    assert "requires h/t < 4" in bad["status"]
    assert "method paper" in bad["status"]


def test_the_four_loop_term_of_the_higgs_mass_is_off_by_default(matchrun):
    default, further = (matchrun.json("match", *BEST, *more)["parameters"] for more in ([], ["--with", "1,3"]))
    assert further["lambda"] / default["lambda"] - 1 == pytest.approx(-1.35e-4, rel=0.1)


def test_a_higgs_boson_above_the_top_earns_a_warning(matchrun):
    assert "lighter than the top" in matchrun("match", *BEST, "--MH", 200).stderr
    assert "lighter than the top" not in matchrun("match", *BEST, "--MH", 200, "--ew-loops", 2).stderr


@pytest.mark.parametrize("ratio", [1, 2, 3, 4])
def test_the_observables_are_smooth_across_a_removable_pole(matchrun, ratio):
    """h/t = 4 lambda/yt^2. The series of the order 1,2 ends at the last of these."""

    def at(distance):
        start = f"gp=0.36,g2=0.65,gs=1.16,yt=1,yb=0,ytau=0,lambda={ratio / 4 * (1 + distance)},v_landau=246"
        return matchrun.json("poles", "--mu", 170, "--start", start, "--without", "1,2")["poles"]

    on, near, far = at(0), [at(1e-4), at(-1e-4)], [at(2e-4), at(-2e-4)]
    for key in ("GF", "MW", "MZ", "mphi"):
        assert on[key] == pytest.approx(sum(4 * a[key] - b[key] for a, b in zip(near, far, strict=True)) / 6, rel=1e-12)
