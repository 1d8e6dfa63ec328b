"""Faults that users of similar programs have met. Those of QCD, threads and the vev are in tests/unit."""

import csv
import itertools
import re

import pytest

CHANGES = (
    "MW=80.3 MZ=91.1 MW_bw=80.3 MZ_bw=91.1 MH=126 Mt=171 mt_msbar=162 Mb=4.8 mb_msbar=4.1 Mtau=1.7 GF=1.17e-5 "
    "alphas=0.117 alphas_mu=0.107 mu=150 ew_loops=1 qcd_loops=3 alpha='series' variant='zoller' without=[1,1] "
    "method='best' rg_loops=3 generations=4 tolerance=1e-6 preset='pdg2024'"
)


def test_no_value_is_silently_ignored(matchrun, tmp_path):
    def result(line):
        (tmp_path / "in.toml").write_text(f"to = 1e10\n{line}\n")
        return str(matchrun.json("run", "--input", tmp_path / "in.toml", number=str)["trajectory"])

    results = [result(line) for line in ["", *CHANGES.split()]]
    assert len(set(results)) == len(results)


def test_each_mass_names_its_scheme_and_scale(matchrun):
    table = matchrun("match", "--mt-msbar", 163).stdout
    assert all(words in table for words in ("pole mass", "mt(mt)", "mb(mb)", "MS-bar masses at mu"))


def test_a_beta_function_does_not_depend_on_earlier_scales(matchrun):
    result = matchrun.json("run", "--to", "1000,50,1000", "--derivatives", number=str)
    assert result["trajectory"][0] == result["trajectory"][2]
    assert [float(point["gs"]) < 0 < float(point["g1"]) for point in result["derivatives"]] == [True] * 3


def test_the_w_corrections_are_smooth_in_its_mass(matchrun):
    flags = ["--Mb", 4.4, "--MZ", 91, "--MH", 125, "--Mt", 173]
    rows = csv.DictReader(matchrun("scan", "--grid", "MW=80:80.4:401", *flags).stdout.splitlines())
    differences = [float(row["g2"]) for row in rows]
    for _ in range(3):
        differences = [b - a for a, b in itertools.pairwise(differences)]
    assert differences == pytest.approx([0] * 398, abs=1e-13)


def test_a_transcribed_formula_names_the_version_that_was_read(matchrun):
    sources = [entry["source"] for entry in matchrun.json("formulas")["formulas"] if entry["origin"] == "transcribed"]
    assert len(sources) > 80
    version = r"[A-Za-z] (\d+\.\d+|[0-9a-f]{7,})\b|which has no version"
    assert [source for source in sources if not re.search(version, source)] == []


def test_only_what_the_derivation_writes_is_called_derived(matchrun):
    for entry in matchrun.json("formulas")["formulas"]:
        assert (entry["origin"] == "derived") == (entry["source"] == "make derive"), entry["name"]
