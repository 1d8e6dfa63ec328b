"""Every output for programs is an input, and gives the same result."""

import csv
import io
import json

import pytest

START = "gp=0.358,g2=0.648,gs=1.167,yt=0.937,yb=0.016,ytau=0.01,lambda=0.126,mphi=131.6"
MATCHINGS = [
    "match",
    "match --preset paper --variant paper --alpha series --without 1,1 --mu 150.1234567890123456789",
    "match --mt-msbar 162.9 --MW-bw 80.4 --alphas-mu 0.108 --uncertainty --monte-carlo 20 --seed 5 --error MH=1",
    "run --to 1e3,planck,1e3 --rg-loops 3 --generations 4 --tolerance 1e-10 --uncertainty --preset pdg2016",
    f"run --mu 173 --start {START} --to 1e5",
    "run --alphas-mu 0.1 --mu 300",
    "match --method best --uncertainty --with 1,3",
    "run --method best --MW 80.33 --MZ 91.15 --mt-msbar 163 --rg-loops 2 --to 1e4",
    f"run --mu 173 --start {START.replace('mphi=131.6', 'v_landau=246.6')} --to 1e5",
]
OTHERS = [
    "run --derivatives --to 10,20",
    f"poles --mu 173 --start {START} --ew-loops 1",
    f"poles --mu 173 --start {START} --method best --uncertainty",
    "stability --method best",
    "scan --method best --grid MZ=91.1,91.2 --to 1e3",
    "scan --method best --grid MW_bw=80.3,80.4",
    "stability --Mt 173 --uncertainty",
    "stability --mt-msbar 163",
    "fit-formula --to 1e4 --ew-loops 1",
    "boundary --grid MH=124:126:2 --alphas 0.119",
    "boundary --MH 126 --uncertainty",
    "boundary --grid alphas=0.117:0.119:2 --MH 126",
    "boundary --grid Mt=171,172 --for alphas",
    "boundary --for MH --Mt 172",
    "potential",
    "potential --to 300,1e10 --ew-loops 2 --Mt 173",
    f"potential --mu 173 --start {START} --ew-loops 1",
    "alphas --to 3 --alphas 0.118 --from 91 --nf 5 --thresholds 4.18@5 --scheme msbar --loops 4",
    "alphas --to 1000",
    "coefficients --Mt 170 --nL 0 --ew-loops 1 --particle t,W --quantity y",
    "integral B 0.01 0.04 --s 0.09 --Q2 1 --wide",
    "integral I 1 2 3 --Q2 2",
    "integral H 1 2 3 4 5 0 --Q2 2",
    "scan --grid Mt=170,171 --grid mu=100,200 --without 1,1 --without 2,0 --variant paper",
    "scan --grid Mt=170,171 --to 170 --rg-loops 2 --stability --preset pdg2016",
    "scan --grid mt_msbar=162,163 --critical",
    "scan --grid mt_msbar=162,163 --to 172",
]


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("words", MATCHINGS + OTHERS)
def test_json_and_csv_give_themselves_again(matchrun, tmp_path, words, form):
    first = matchrun(*words.split(), "--format", form).stdout
    (tmp_path / f"out.{form}").write_text(first)
    assert matchrun(words.split()[0], "--input", tmp_path / f"out.{form}", "--format", form).stdout == first


@pytest.mark.parametrize("words", MATCHINGS)
def test_slha_gives_the_result_to_its_digits(matchrun, tmp_path, words):
    (tmp_path / "out.slha").write_text(matchrun(*words.split(), "--format", "slha").stdout)
    first, again = matchrun.json(*words.split()), matchrun.json(words.split()[0], "--input", tmp_path / "out.slha")
    for old, new in zip(*(out.get("trajectory") or [out["parameters"]] for out in (first, again)), strict=True):
        assert [new[key] for key in ("mu", "g1", "gs", "yt", "yb", "lambda")] == pytest.approx(
            [old[key] for key in ("mu", "g1", "gs", "yt", "yb", "lambda")], rel=1e-12
        )


@pytest.mark.parametrize("form", ["json", "csv"])
def test_a_scan_as_points_keeps_labels_and_takes_further_flags(matchrun, tmp_path, form):
    (tmp_path / "points.csv").write_text('label,MW_bw\n"a, b",80.3\nc,\n')
    first = matchrun("scan", "--points", tmp_path / "points.csv", "--preset", "pdg2014", "--format", form).stdout
    (tmp_path / "out").write_text(first)
    old = json.loads(first, parse_float=str)["points"] if form == "json" else list(csv.DictReader(io.StringIO(first)))
    good, bad = matchrun.json("scan", "--points", tmp_path / "out", "--stability", number=str)["points"]
    assert (good["label"], good["yt"], good["verdict"], bad["yt"]) == ("a, b", old[0]["yt"], "metastable", None)


def test_each_row_has_its_own_scale(matchrun):
    rows = csv.DictReader(io.StringIO(matchrun("run", "--to", "200,300", "--format", "csv").stdout))
    assert [row["input_to"] for row in rows] == ["200", "300"]
