"""Alpha as an input, the light fermions and the CKM matrix on the command line."""

import csv
import io
import json
import math
import re

import pytest
from support.tables import rows_of

ALL = ["--flavour", "all"]
FLAGS = {
    "alphas_MZ": "alphas",
    "MZ_BW": "MZ-bw",
    "mb_mb": "mb-msbar",
    "mc_mc": "mc-msbar",
    "ms_2GeV": "mstrange-2gev",
    "md_2GeV": "mdown-2gev",
    "mu_2GeV": "mup-2gev",
    "Delta_alpha_had": "delta-alpha-had",
    "inv_alpha0": "inv-alpha0",
}
NO_MIXING = ["--s12", 0, "--s23", 0, "--s13", 0]
LIGHT = ["yu", "yc", "yd", "ys", "ye", "ymu", "s12", "s23", "s13", "delta"]


@pytest.fixture(scope="module")
def table():
    return lambda name: rows_of("flavour/" + name)


def smdr(table, point, *theories):
    return [row for row in table("smdr_fits.tsv") if row["point"] == point and row["theory"] in theories]


def flags_of(table, point):
    rows = smdr(table, point, "input")
    return [word for row in rows for word in ("--" + FLAGS.get(row["quantity"], row["quantity"]), row["mended"])]


@pytest.mark.parametrize("point", "ABC")
@pytest.mark.parametrize("theory", ["5q3l", "4q3l", "4q2l", "3q2l"])
def test_below_the_weak_scale_it_is_smdr(matchrun, table, point, theory):
    rows = smdr(table, point, theory)
    scales = ",".join(dict.fromkeys(row["mu"] for row in rows))
    found = {
        x["mu"]: x
        for x in matchrun.json("masses", *flags_of(table, point), "--to", scales, "--theory", theory)["masses"]
    }
    for row in rows:
        name = row["quantity"]
        tight = name in ("alphas", "m_e", "m_mu", "m_tau")
        tolerance = {"abs": 0.002} if name == "inv_alpha" else {"rel": 1e-5 if tight else 1e-4}
        assert found[float(row["mu"])][name] == pytest.approx(float(row["mended"]), **tolerance), row


@pytest.mark.parametrize("point", "ABC")
def test_the_whole_model_is_smdrs(matchrun, table, point):
    rows = [row for row in smdr(table, point, "SM") if float(row["mu"]) <= 1000]
    scales = ",".join(dict.fromkeys(row["mu"] for row in rows))
    found = {
        x["mu"]: x for x in matchrun.json("run", *flags_of(table, point), *NO_MIXING, "--to", scales)["trajectory"]
    }
    tolerances = (
        {"gs": 2e-5} | dict.fromkeys(["yb", "yc", "ys", "yu", "yd"], 2e-4) | dict.fromkeys(["ye", "ymu", "ytau"], 5e-5)
    )
    # From MZ on, SMDR runs ye and ymu at two loops, which lowers them by 1.2e-4 at 1000 GeV.
    at_z = found[float(rows[0]["mu"])]
    start = ",".join(f"{name}={x}" for name, x in at_z.items() if name not in ("mu", "gp") and x is not None)
    words = ["--mu", at_z["mu"], "--start", start, "--rg-loops", "4,4,5,5,5,2,4,3,4", "--to", scales]
    as_smdr = {x["mu"]: x for x in matchrun.json("run", *words)["trajectory"]}
    for row in rows:
        if (name := row["quantity"]) in tolerances:
            ours = (as_smdr if name in ("ye", "ymu") else found)[float(row["mu"])]
            assert ours[name] == pytest.approx(float(row["mended"]), rel=tolerances[name]), row


@pytest.mark.parametrize("point", "ABC")
def test_the_predictions_are_smdrs(matchrun, table, point):
    expected = {row["quantity"]: float(row["mended"]) for row in smdr(table, point, "output", "relations")}
    found = matchrun.json("match", *flags_of(table, point))["predictions"]
    assert found["MW_bw"] == pytest.approx(expected["MW_BW"], abs=0.002)
    assert found["sin2_hat_MZ"] == pytest.approx(expected["sin2_hat_MZ"], abs=5e-5)
    assert found["inv_alpha_hat_MZ"] == pytest.approx(expected["inv_alpha_PDG_formula"], abs=1e-5)
    at_z = matchrun.json("masses", *flags_of(table, point), "--to", "MZ")["masses"][0]
    assert at_z["inv_alpha"] == pytest.approx(expected["inv_alpha5"], abs=1e-5)


def published(table, paper, theory="SM"):
    return [row for row in table("published.tsv") if row["paper"] == paper and row["theory"] == theory]


def value_in(point, name):
    if name.startswith("m_"):
        return point["y" + name[2:]] * 246 / math.sqrt(2)
    return math.asin(point["s" + name[5:]]) if name.startswith("theta") else point[name]


def run_from_mz(matchrun, rows, further, *flags):
    """The rows above MZ, each with our value, from the table's own row at MZ."""
    start = {row["quantity"]: float(row["value"]) for row in rows if row["mu"] == "91.1876"} | further
    start = {k.replace("theta", "s"): math.sin(x) if k.startswith("theta") else x for k, x in start.items()}
    above = [row for row in rows if row["mu"] != "91.1876"]
    words = ["--mu", 91.1876, "--start", ",".join(f"{k}={x}" for k, x in start.items()), *flags]
    found = matchrun.json("run", *words, "--to", ",".join(row["mu"] for row in above))["trajectory"]
    return [(row, value_in(point, row["quantity"])) for row, point in zip(above, found, strict=True)]


def test_the_table_of_antusch_hinze_and_saad_is_that_of_one_loop(matchrun, table):
    rows, further = published(table, "2510.01312"), {"lambda": 0.1395, "mphi": 130}
    for row, ours in run_from_mz(matchrun, rows, further, "--rg-loops", 1):
        name = row["quantity"]
        tolerance = 1e-4 if name[0] == "g" else 3e-4 if name in ("ye", "ymu", "ytau") else 6e-3
        assert ours == pytest.approx(float(row["value"]), rel=tolerance), row
    for row, ours in run_from_mz(matchrun, rows, further):
        assert ours == pytest.approx(float(row["ours"]), rel=1e-5), row


def test_the_table_of_antusch_and_maurer(matchrun, table):
    further = {"g1": 0.461425, "g2": 0.65184, "gs": 1.2143, "lambda": 0.14, "mphi": 130, "s12": 0.2254, "delta": 1.2}
    for row, ours in run_from_mz(matchrun, published(table, "1306.6879"), further):
        assert ours == pytest.approx(float(row["value"]), rel=4e-3), row


def test_the_tables_of_huang_and_zhou(matchrun, table):
    flags = [*flags_of(table, "B"), "--preset", "pdg2020"]
    for command, theory, key in (("run", "SM", "trajectory"), ("masses", "5q3l", "masses")):
        rows = published(table, "2009.04851", theory)
        found = matchrun.json(command, *flags, "--to", ",".join(row["mu"] for row in rows))[key]
        for row, point in zip(rows, found, strict=True):
            ours = point.get(row["quantity"]) or value_in(point, row["quantity"])
            tolerance = {"rel": 0.01} if row["error"] == "-" else {"abs": float(row["error"]) / 2}
            assert ours == pytest.approx(float(row["value"]), **tolerance), row


def test_the_measured_angles_hold_at_mz(matchrun):
    found = matchrun.json("run", *ALL, "--to", "MZ,Mt")
    at_z, at_top = found["trajectory"]
    for angle in LIGHT[6:]:
        assert at_z[angle] == pytest.approx(found["inputs"][angle], rel=1e-11)
    assert at_top["s23"] / at_z["s23"] == pytest.approx(1.006, abs=2e-4)
    assert (at_z["mu"], at_top["mu"]) == (91.1879, 172.6)
    assert found["ckm"][0]["J"] == pytest.approx(3.16e-5, rel=0.01)


@pytest.mark.parametrize(
    ("words", "method", "ew_input", "has_light"),
    [
        ("", "paper", None, False),
        ("--flavour third", "paper", None, False),
        ("--method best", "best", "alpha", False),
        ("--method best --MW-bw 80.37", "best", "MW", False),
        ("--ew-input MW", "best", "MW", False),
        ("--delta-alpha-had 0.0276", "best", "alpha", False),
        ("--inv-alpha-hat-MZ 127.95", "best", "alpha_hat", False),
        ("--Me 0.0005", "best", "alpha", False),
        ("--s12 0.22", "best", "alpha", True),
        ("--flavour all", "best", "alpha", True),
    ],
)
def test_a_key_selects_what_it_needs(matchrun, words, method, ew_input, has_light):
    found = matchrun.json("match", *words.split())
    assert (found["inputs"]["method"], found["inputs"].get("ew_input")) == (method, ew_input)
    assert all((key in found["parameters"]) == has_light for key in LIGHT)
    assert ("predictions" in found) == (method == "best")
    assert found["notes"] == []


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("match --method paper --flavour all", "flavour needs the method best"),
        ("match --method paper --Me 0.0005", "Me needs the method best"),
        ("match --flavour third --s12 0.2", "s12 needs flavour = all"),
        ("match --ew-input GF", "not one of: alpha, MW"),
        ("match --s13 1.1", "s13 = 1.1 is a sine"),
        ("masses --theory 6q3l", "not one of: 5q3l"),
        ("table --method paper", "needs the method best"),
        ("scan --ew-input alpha --grid MW_bw=80,81", "the scan varies MW_bw"),
        ("alphas --to 1 --nf-to 3", "without a threshold for flavour 4"),
    ],
)
def test_contradictions_are_refused(matchrun, words, message):
    assert message in matchrun(*words.split(), status=2).stderr


@pytest.mark.parametrize(("flags", "name"), [([], "MW_bw"), (["--ew-input", "MW"], "inv_alpha0")])
def test_the_prediction_stands_beside_the_measurement(matchrun, flags, name):
    found = matchrun.json("match", "--method", "best", *flags)
    both = found["comparison"]
    assert (both["quantity"], both["predicted"]) == (name, found["predictions"][name])
    total = math.hypot(both["experimental"], both["theory"], both["measured_error"])
    assert both["pull"] == pytest.approx((both["predicted"] - both["measured"]) / total)
    assert abs(both["pull"]) == pytest.approx(1.27, abs=0.03)  # the same, whichever is predicted
    assert "the pull is" in matchrun("match", "--method", "best", *flags).stdout


def test_a_value_from_another_edition_says_so(matchrun):
    schemes = matchrun.json("match", *ALL, "--preset", "pdg2020")["inputs"]["schemes"]
    assert "from pdg2024" in schemes["s12"]
    assert (
        "from pdg"
        not in schemes["Me"] + matchrun.json("match", "--s12", 0.2, "--preset", "pdg2020")["inputs"]["schemes"]["s12"]
    )


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize(
    "words",
    [
        "match --flavour all --uncertainty --decouple-b 6",
        "match --ew-input alpha --MW-bw 80.4 --error MW=0.01",
        "run --ew-input MW --s13 0.004 --to MZ,1e10",
        "masses --to 2,MH --theory 4q3l --uncertainty",
        "table --to Mt,1e16 --preset pdg2024",
        "alphas --mass 4.186 --from 4.186 --nf 5 --to 200 --nf-to 6 --to-pole",
    ],
)
def test_every_output_is_an_input(matchrun, tmp_path, words, form):
    first = matchrun(*words.split(), "--format", form).stdout
    (tmp_path / f"out.{form}").write_text(first)
    assert matchrun(words.split()[0], "--input", tmp_path / f"out.{form}", "--format", form).stdout == first


def test_the_files_of_smdr_and_slha_are_read_whole_by_best_only(matchrun, root, tmp_path):
    smdr_file = root / "tests/data/inputs/onshell.dat"
    best, paper = (matchrun.json("match", "--input", smdr_file, *flags) for flags in (["--method", "best"], []))
    assert (best["notes"], best["inputs"]["inv_alpha0"], best["inputs"]["mstrange_2gev"]) == ([], 137.035999178, 0.0935)
    assert paper["inputs"]["method"] == "paper"
    assert any("the method best takes" in note for note in paper["notes"])

    slha = tmp_path / "in.slha"
    slha.write_text(
        "Block SMINPUTS\n 1 127.95\n 11 5.11e-4\n 13 0.1057\n 21 4.7e-3\n 22 2.2e-3\n 23 0.094\n 24 1.27\n 6 173\n"
        "Block VCKMIN\n 1 0.22501\n 2 0.826\n 3 0.1591\n 4 0.3523\n"
    )
    found = matchrun.json("match", "--input", slha, "--method", "best")
    assert found["notes"] == []
    assert found["predictions"]["inv_alpha_hat_MZ"] == pytest.approx(127.95, rel=1e-12)
    # The PDG's fit of 2024 in both of its forms.
    assert [found["inputs"][angle] for angle in LIGHT[6:]] == pytest.approx(
        [0.22501, 0.04183, 0.003732, 1.147], rel=1e-3
    )
    assert matchrun.json("match", "--input", slha)["inputs"]["method"] == "paper"


@pytest.mark.parametrize("ew_input", ["alpha", "MW", "alpha_hat"])
def test_slha_output_has_the_matrices(matchrun, tmp_path, ew_input):
    flags = [*ALL, "--ew-input", ew_input, "--to", 1000]
    text = matchrun("run", *flags, "--format", "slha").stdout
    expected = matchrun.json("run", *flags)["trajectory"][0]
    (tmp_path / "whole.slha").write_text(text)
    again = matchrun.json("run", "--input", tmp_path / "whole.slha", "--to", 1000)
    assert (again["notes"], again["inputs"]["ew_input"]) == ([], ew_input)
    assert again["trajectory"][0] == pytest.approx(expected, rel=1e-12)
    (tmp_path / "blocks.slha").write_text(text[text.index("Block GAUGE") :])
    start = matchrun.json("run", "--input", tmp_path / "blocks.slha", "--method", "best", "--to", 1000)["trajectory"][0]
    assert [start[key] for key in LIGHT] == pytest.approx([expected[key] for key in LIGHT], rel=1e-12)


def test_a_scan_over_the_new_inputs_replays_and_resumes(matchrun, tmp_path):
    path = tmp_path / "scan.csv"
    words = ["scan", "--grid", "s23=0.04,0.05", "--grid", "delta_alpha_had=0.027,0.028", "--to", "MZ", "--output", path]
    matchrun(*words)
    whole = path.read_text()
    rows = list(csv.DictReader(io.StringIO(whole)))
    assert [float(row["s23"]) for row in rows] == pytest.approx([float(row["input_s23"]) for row in rows], rel=1e-11)
    assert "MW_bw" not in rows[0]
    assert matchrun("scan", "--points", path).stdout == whole
    path.write_text("".join(whole.splitlines(keepends=True)[:3]))
    matchrun(*words, "--resume")
    assert path.read_text() == whole


def test_a_users_column_with_a_new_name_passes_through_the_method_paper(matchrun, tmp_path):
    (tmp_path / "points.csv").write_text("Mt,delta,delta1\n172,0.5,x\n")
    done = matchrun("scan", "--points", tmp_path / "points.csv")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert (row["delta"], row["delta1"], row["settings"].split()[0]) == ("0.5", "x", "method=paper")
    assert "'delta' is an input of the method best only" in done.stderr
    best = matchrun("scan", "--points", tmp_path / "points.csv", "--method", "best", "--keep", "delta1").stdout
    assert next(csv.DictReader(io.StringIO(best)))["input_delta"] == "0.5"


def test_masses_names_each_theory_and_its_fermions(matchrun):
    low, charm, middle, high = matchrun.json("masses", "--to", "1,1.5,2,MH")["masses"]
    assert [x["theory"] for x in (low, charm, middle, high)] == ["3q2l", "4q2l", "4q3l", "5q3l"]
    assert ("m_c" in low, "m_c" in charm, "m_tau" in charm, "m_b" in middle, high["mu"]) == (
        False,
        True,
        False,
        False,
        125.13,
    )
    assert middle["m_s"] == pytest.approx(0.0929, rel=1e-12)


def test_alphas_runs_a_mass_and_converts_it(matchrun):
    bottom = matchrun.json("alphas", "--mass", 4.186, "--from", 4.186, "--nf", 5, "--to", "MH")
    # QED makes the difference.
    assert bottom["mass"] == pytest.approx(matchrun.json("masses", "--to", "MH")["masses"][0]["m_b"], rel=4e-3)
    assert [matchrun.json("alphas", "--to", 1000, "--nf-to", nf)["nf"] for nf in (4, 5, 6)] == [4, 5, 6]
    assert (
        matchrun.json("alphas", "--to", 1000, "--nf-to", 6)["alphas"] == matchrun.json("alphas", "--to", 1000)["alphas"]
    )
    top = matchrun.json("alphas", "--pole-mass", 172.6, "--from", "Mt", "--to", "Mt", "--to-pole")
    assert (top["nf"], top["mass"], top["pole_mass"]) == (
        6,
        pytest.approx(162.1, abs=0.2),
        pytest.approx(172.6, abs=0.15),
    )


def test_the_table_is_run_with_errors_and_rounds_them(matchrun):
    (found,), (expected,) = (
        matchrun.json(*words, "--to", "MZ")["trajectory"] for words in (["table"], ["run", *ALL, "--uncertainty"])
    )
    covariance = found.pop("covariance")
    assert found == expected
    errors = found["uncertainty"]
    assert len(errors["shifts"]["yt"]) == 19
    assert covariance["ys"]["yd"] == pytest.approx(
        sum(x * errors["shifts"]["yd"][k] for k, x in errors["shifts"]["ys"].items())
    )
    assert errors["theory"]["s23"] == pytest.approx(0.0026 * found["s23"], rel=0.01)
    assert errors["theory"]["ye"] > 5e-5 * found["ye"]
    rows = re.findall(
        r"^  (\w+).* (-?\d+\.(\d+))\((\d+)\)\((\d+)\)(e-?\d+)?$", matchrun("table", "--to", "MZ").stdout, re.M
    )
    assert len(rows) == 21
    for name, value, places, experimental, theory, exponent in rows:
        unit = float(f"1{exponent}") / 10 ** len(places)
        printed = [float(value + exponent), int(experimental) * unit, int(theory) * unit]
        assert printed == pytest.approx(
            [found[name], errors["experimental"][name], errors["theory"][name]], abs=unit / 2
        )
        assert 10 <= max(int(experimental), int(theory)) < 100


def test_sampled_errors_and_fit_formulas_take_all_inputs(matchrun):
    linear, sampled = (
        matchrun.json("match", *ALL, *x)["uncertainty"]["experimental"]
        for x in (["--uncertainty"], ["--monte-carlo", 300])
    )
    assert sampled == pytest.approx(linear, rel=0.15)
    fit = matchrun.json("fit-formula", *ALL, "--mu", 173)
    for seed in range(4):
        corner = {name: ends[(seed * (k + 3) + k) // 2 % 2] for k, (name, ends) in enumerate(fit["range"].items())}
        flags = [word for name, x in corner.items() for word in ("--" + name.replace("_", "-"), x)]
        exact = json.loads(matchrun("run", *flags, "--mu", 173, "--to", 173, "--format", "json").stdout)["trajectory"][
            0
        ]
        for name in exact.keys() - {"mu"}:
            formula = fit["fit_formulas"][name]
            value = formula["value"] + sum(
                slope * (corner[k] - fit["inputs"][k]) for k, slope in formula["slopes"].items()
            )
            assert abs(value - exact[name]) <= formula["accuracy"] < 0.01 * exact[name], name
