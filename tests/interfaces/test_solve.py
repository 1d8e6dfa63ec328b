"""Conditions at two scales."""

import json

import pytest
from support.models import FROM_START, START, name_or_path
from support.tables import rows_of

SUSY_INPUTS = ["--MW-bw", 80.36, "--MZ-bw", 91.1876, "--GF", 1.1663787e-5, "--mb-msbar", 4.18, "--Mtau", 1.777]
COUPLINGS = ("g1", "g2", "gs", "yt", "yb", "ytau", "lambda")


def listed(row, names):
    return ",".join(f"{name}={row[name]}" for name in names)


def root_of(matchrun, *words):
    (solution,) = matchrun.json("solve", *words)["solutions"]
    return solution


@pytest.mark.parametrize("row", rows_of("models/two_scale.tsv"), ids=lambda row: f"{row['model']}-{row['for']}")
def test_our_own_solutions(matchrun, tmp_path, row):
    names = row["for"].split(",")
    words = [
        *FROM_START,
        "--for",
        row["for"],
        "--guess",
        listed(dict(zip(names, row["guess"].split(","), strict=True)), names),
    ]
    words += [] if row["model"] == "-" else ["--model", name_or_path(row["model"], tmp_path), "--set", row["set"]]
    words += [] if row["where"] == "model" else ["--where", row["where"]]
    if row["solution"] == "none":
        assert "The closest approach is xt=" in matchrun("solve", *words, status=3).stderr
    else:
        assert list(root_of(matchrun, *words).values()) == pytest.approx(json.loads(f"[{row['solution']}]"), rel=1e-7)


def test_a_range_gives_all_roots_or_the_closest_approach(matchrun):
    words = ["solve", *FROM_START, "--model", "mssm", "--for", "xt=-4:4"]
    expected = [float(row["solution"]) for row in rows_of("models/two_scale.tsv") if row["set"] == "M=5000,tanb=20"]
    found = matchrun.json(*words, "--set", "M=5000,tanb=20")["solutions"]
    assert [root["xt"] for root in found] == pytest.approx(expected, rel=1e-7)
    none = json.loads(matchrun(*words, "--set", "M=1000,tanb=3", "--format", "json", status=3).stdout)
    assert (none["solutions"], none["closest"]["xt"]) == ([], pytest.approx(2.4, abs=0.1))
    assert none["misses"]["condition.lambda"] > 0


def test_roots_that_a_grid_would_miss(matchrun):
    """Two in one interval, one beside a Landau pole; and a step is none."""
    singlet = [*FROM_START, "--model", "singlet", "--set", "lamHS=0.2"]
    pair = matchrun.json("solve", *singlet, "--for", "M=500:5000", "--where", "(M - 1000)*(M - 1001)=0@1e4")
    assert [root["M"] for root in pair["solutions"]] == pytest.approx([1000, 1001], rel=1e-9)
    near_pole = root_of(matchrun, *singlet, "--for", "lamS=0:6", "--where", "lamS=3@planck")
    assert near_pole["lamS"] == pytest.approx(0.217474463683, rel=1e-7)
    step = ["--model", "mssm", "--set", "tanb=1", "--for", "MU=2000:4000", "--where", "yt=1@MU"]
    matchrun("solve", *step, status=3)


def test_ranges_for_several_unknowns(matchrun):
    words = ["--model", "mssm", "--set", "M=5000", "--for", "xt=-4:4,tanb=15:25", "--where", "xt^2=4@1e4;tanb=20@1e4"]
    found = matchrun.json("solve", *FROM_START, *words)["solutions"]
    assert found == [pytest.approx({"xt": xt, "tanb": 20}, rel=1e-9) for xt in (-2, 2)]


def test_the_condition_of_the_mssm_is_hssusys(matchrun):
    for row in rows_of("models/susy_lambda.tsv"):
        # Just below the step, which then changes no coupling.
        start = ["--mu", "999.99999999999", "--start", listed(row, COUPLINGS) + ",mphi=100", "--to", 1000]
        flags = [
            "--model",
            "mssm",
            "--set",
            "M=1000," + listed(row, ("tanb", "xt")),
            "--threshold-loops",
            row["threshold_loops"],
        ]
        required = matchrun.json("run", *start, *flags)["conditions"][0]["required"]
        assert required == pytest.approx(float(row["lambda"]), rel=0, abs=1e-12)
        assert required == pytest.approx(float(row["HSSUSY"]), rel=0, abs=2e-6)


def test_lambda_at_the_top_mass_is_hssusys(matchrun):
    for row in rows_of("models/susy_running.tsv"):
        start = ["--mu", row["mu"], "--start", listed(row, COUPLINGS[:-1]) + ",lambda=0.12,mphi=100"]
        found = root_of(
            matchrun, *start, "--model", "mssm", "--set", listed(row, ("M", "tanb", "xt")), "--for", "lambda"
        )
        assert found["lambda"] == pytest.approx(float(row["lambda"]), rel=0, abs=1e-9)
        assert found["lambda"] == pytest.approx(float(row["HSSUSY"]), rel=0, abs=2e-6)


def test_the_higgs_mass_beside_hssusy_and_susyhd(matchrun):
    for row in rows_of("models/higgs_mass.tsv"):
        words = [*SUSY_INPUTS, "--Mt", row["Mt"], "--alphas", row["alphas"], "--model", "mssm", "--for", "MH"]
        words += ["--set", listed(row, ("M", "tanb", "xt")), "--threshold-loops", row["threshold_loops"]]
        assert root_of(matchrun, *words, "--alphas-at", 1)["MH"] == pytest.approx(float(row["MH"]), abs=0.002), row
        excess = root_of(matchrun, *words)["MH"] - float(row["MH_peer"])
        is_small = abs(float(row["xt"])) <= 1.5
        assert 0.25 < excess < 0.45 if row["peer"] == "HSSUSY" else abs(excess) < (0.15 if is_small else 0.45), row
        if row["peer"] == "HSSUSY":
            assert 0.21 < root_of(matchrun, *words, "--method", "best")["MH"] - float(row["MH_peer"]) < 0.31, row


def test_unification_is_softsusys(matchrun):
    for row in rows_of("models/unification.tsv"):
        words = [
            "--model",
            "mssm",
            "--set",
            "M=500",
            "--mu",
            row["mu"],
            "--start",
            listed(row, ("gp", *COUPLINGS[1:-1])),
        ]
        scale = root_of(matchrun, *words, "--for", "MU", "--where", "g1=g2@MU")["MU"]
        assert scale == pytest.approx(float(row["MU"]), rel=1e-8)
        assert scale == pytest.approx(float(row["SOFTSUSY"]), rel=1e-4)
        (there,) = matchrun.json("run", *words, "--to", scale)["trajectory"]
        assert (there["g1"], there["gs"]) == pytest.approx((float(row["g1_at_MU"]), float(row["gs_at_MU"])), rel=1e-8)


def test_the_standard_model_alone(matchrun):
    """The figures are our prototype's."""
    words = ["--preset", "pdg2024", "--alphas-at", 1, "--where", "lambda=0@planck"]
    assert root_of(matchrun, *words, "--for", "MH")["MH"] == pytest.approx(128.393, abs=1e-3)
    both = root_of(matchrun, *words, "--for", "MH,Mt", "--where", "beta(lambda)=0@planck")
    assert both == pytest.approx({"MH": 131.680, "Mt": 174.167}, abs=1e-3)


@pytest.mark.parametrize("method", ["paper", "best"])
def test_it_finds_the_critical_top_mass_with_its_errors(matchrun, method):
    flags = ["--method", method, "--uncertainty"]
    expected = matchrun.json("stability", *flags)
    words = ["--for", "Mt,MU", "--guess", "Mt=171,MU=1e17", "--where", "lambda=0@MU;beta(lambda)=0@MU"]
    found = root_of(matchrun, *flags, *words)
    assert found["Mt"] == pytest.approx(expected["critical_Mt"], abs=1e-4)
    assert found["uncertainty"]["shifts"]["Mt"]["Mt"] == 0
    errors = (each["uncertainty"]["experimental"][key] for each, key in ((found, "Mt"), (expected, "critical_Mt")))
    assert next(errors) == pytest.approx(next(errors), rel=0.01)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--where lambda=0@planck", "give 1 to 20 unknowns"),
        ("--for MH", "give a condition"),
        ("--for MH,Mt --where lambda=0@planck", "must be as many"),
        ("--for MH,MH --where lambda=0@planck;yt=1@1e3", "twice"),
        ("--for MH --where lambda=0", "lacks its scale"),
        ("--for MH --where lambda@planck", "expected '='"),
        ("--for MH --where lamda=0@planck", "undeclared name 'lamda'"),
        ("--for MH --where lambda=0@yt", "undeclared name 'yt'"),
        ("--for MH --where beta(2*yt)=0@planck", "beta(x) takes the name"),
        ("--for Mh --where lambda=0@planck", "'Mh' is no input"),
        ("--for lambda --where lambda=0@planck", "only as a parameter of start"),
        ("--for MH=130:120 --where lambda=0@planck", "must rise"),
        ("--for MH=130 --where lambda=0@planck", "NAME=FROM:TO"),
        ("--for MH --guess Mt=1 --where lambda=0@planck", "one of the unknowns"),
        (f"--for MH --where lambda=0@planck --start {START}", "start replaces those"),
    ],
)
def test_a_bad_question_is_refused(matchrun, words, message):
    assert message in matchrun("solve", *words.split(), status=2).stderr
