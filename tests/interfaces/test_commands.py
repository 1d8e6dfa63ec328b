"""The flags, the keys and the exit status of the program."""

import csv
import re
import shlex
import subprocess
from decimal import Decimal

import pytest

PARAMETERS = ["mu", "g1", "gp", "g2", "gs", "yt", "yb", "ytau", "lambda", "mphi", "v"]
PAPER_POINT = ["--Mb", 4.4, "--MW", 80, "--MZ", 91, "--MH", 125, "--Mt", 173, "--mu", 173]
START = "g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"


def test_match_has_its_keys_and_names_each_scheme(matchrun):
    result = matchrun.json("match", "--preset", "paper", "--Mt", 170, "--variant", "paper")
    assert list(result["parameters"]) == [*PARAMETERS, "alpha"]
    assert list(result["masses"]) == ["mW", "mZ", "mH", "mt", "mb"]
    inputs = result["inputs"]
    assert (inputs["Mt"], inputs["mu"], inputs["MH"], inputs["variant"]) == (170, 170, 125.7, ["paper"])
    assert "pole" in inputs["schemes"]["Mt"]


def test_run_reaches_the_planck_mass_without_a_vev(matchrun):
    first, *_, last = matchrun.json("run")["trajectory"]
    assert list(last) == PARAMETERS
    assert (last["mu"], last["v"]) == (1.22093e19, None)
    assert first["yt"] == matchrun.json("match")["parameters"]["yt"]


def test_csv_and_json_carry_the_same_long_double(matchrun):
    (row,) = csv.DictReader(matchrun("run", "--to", "1e15", "--format", "csv").stdout.splitlines())
    (point,) = matchrun.json("run", "--to", "1e15", number=Decimal)["trajectory"]
    assert row["v"] == ""
    assert all(Decimal(row[key]) == point[key] for key in PARAMETERS[:-1])
    assert max(len(row[key]) for key in ("g1", "g2", "gs")) >= len("0.") + 19


def test_poles_undoes_match_at_weak_coupling(matchrun):
    matched = matchrun.json("match", "--preset", "paper", "--GF", 1e-8, "--alphas-mu", 1e-4)
    start = ",".join(f"{key}={matched['parameters'][key]!r}" for key in PARAMETERS[2:])
    poles = matchrun.json("poles", "--start", start, "--mu", matched["parameters"]["mu"])["poles"]
    for key in ("MW", "MZ", "MH", "Mt", "GF"):
        assert poles[key] == pytest.approx(matched["inputs"][key], rel=1e-10, abs=0)


def test_coefficients_give_the_paper_and_null_for_what_does_not_exist(matchrun):
    def table(*flags):
        rows = matchrun.json("coefficients", *PAPER_POINT, *flags)["coefficients"]
        return {(row["quantity"], row["particle"], row["i"], row["j"]): row["value"] for row in rows}

    assert table()["x", "W", 1, 0] == pytest.approx(185.3545315192623, rel=1e-14)
    assert table("--scheme", "MS")["dr", None, 1, 0] == table()["dr", None, 1, 0]
    assert table("--nH", 2)["x", "t", 0, 4] is None


def test_a_breit_wigner_mass_is_converted(matchrun):
    assert matchrun.json("match", "--MZ-bw", 91.1876)["inputs"]["MZ"] == pytest.approx(91.1535, abs=1e-4)


@pytest.mark.parametrize(
    ("flags", "nf"),
    [
        ("--to 1000", 6),
        ("--to 3", 4),
        ("--to 1000 --nf 5", 5),
        ("--to 1000 --nf 5 --thresholds 173@86.5", 6),
        ("--to 1000 --alphas 0.108 --from 173 --nf 5 --thresholds 173@173", 6),
        ("--to 1e4 --alphas 0.1 --from 300 --nf 6 --thresholds 1000", 7),
        ("--to 1.2 --thresholds 4.18@4.18,1.27@1.27 --scheme msbar", 3),
    ],
)
def test_alphas_states_its_flavours(matchrun, flags, nf):
    assert matchrun.json("alphas", *flags.split())["nf"] == nf


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("match --Mt -173", "Mt = -173 must be positive"),
        ("match --MH nan", "MH = nan must be finite"),
        ("match --MH 125,2", "MH = '125,2' is not a number"),
        ("match --MW 92", "must be below MZ"),
        ("match --ew-loops 3", "ew-loops = 3 is not available"),
        ("match --Mtop 173", "--Mtop"),
        ("match --MW 80.3 --MW-bw 80.4", "exclude each other"),
        ("match --format xml", "format = 'xml'"),
        ("match --preset pdg1900", "unknown preset 'pdg1900'"),
        ("run --rg-loops 6", "rg-loops = 6 is not available"),
        ("run --rg-loops 3,3", "give one, or one each for a1"),
        ("run --to 1e3,", "to = '' is not a number"),
        ("run --variant nobody", "unknown variant 'nobody'"),
        (f"run --start g1=0.46,gp=0.3,{START}", "g1 and gp contradict"),
        (f"run --start g1=0.46,lamda=0.1,{START}", "'lamda=0.1'"),
        (f"run --start g1=0.46,{START} --Mt 170", "exclude each other"),
        (f"poles --start {START}", "start lacks g1"),
        ("coefficients --nL -1", "nL = -1"),
        ("alphas --to 10 --nf 5 --loops 6", "loops = 6"),
    ],
)
def test_bad_input_is_refused_by_name(matchrun, words, message):
    done = matchrun(*words.split(), status=2)
    assert message in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --to 1e60", r"Landau pole: \w+ diverges at mu = [\d.]+e\+\d\d GeV"),
        ("alphas --to 0.01", r"Landau pole: alpha_s diverges at mu = 0\.\d+ GeV"),
        ("coefficients --MW 80 --MH 160", "threshold MH = 2 MW"),
    ],
)
def test_a_point_without_result_has_status_3(matchrun, words, message):
    assert re.search(message, matchrun(*words.split(), status=3).stderr)


def test_warnings_go_to_stderr(matchrun):
    done = matchrun("run", "--mu", 173, "--start", f"g1=0.358,{START}")
    assert "looks like g'" in done.stderr
    assert "looks like" not in done.stdout


def test_a_result_that_cannot_be_written_is_a_failure(matchrun):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        assert (
            subprocess.run([matchrun.path, "match"], stdout=full, stderr=subprocess.PIPE, check=False).returncode == 1
        )


def test_every_example_in_the_help_runs(matchrun, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^  ([a-z][a-z-]+)  ", matchrun("--help").stdout, re.MULTILINE)
    assert {"match", "run", "poles", "coefficients", "alphas", "formulas"} <= set(commands)
    for command in commands:
        examples = re.findall(r"^  matchrun (.*)", matchrun(command, "--help").stdout, re.MULTILINE)
        assert examples
        for example in examples:
            matchrun(*shlex.split(example))


def test_warnings_are_silenced_by_their_kind(matchrun):
    words = ["match", "--Mb", 4.18, "--mu", 5]
    assert matchrun(*words).stderr.count("warning") == 4
    assert matchrun(*words, "--no-warn", "form").stderr.startswith("matchrun: warning: mu = 5 GeV is far")
    assert matchrun(*words, "--no-warn", "form,scale,series").stderr == ""
    assert len(matchrun.json(*words, "--no-warn", "form,scale,series")["notes"]) == 4
    assert "'loud' is not one of" in matchrun(*words, "--no-warn", "loud", status=2).stderr
