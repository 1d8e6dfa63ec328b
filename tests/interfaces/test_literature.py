"""Other programs and published results. docs/validation.md explains the tolerances."""

import pytest

TRUNCATION = {"gp": 4e-4, "g2": 1.5e-4, "gs": 1.5e-4, "yt": 4e-4, "lambda": 2.5e-3, "mphi": 2e-3}
PAPER_RUNNING = ["--rg-loops", "3,3,3,3,3,-1,3,3,3"]
AT_THE_GIVEN_MZ = ["--alphas-at", 1]  # where mr, and the calculation of bottom.tsv, take alpha_s


def flags_of(row, **columns):
    return [word for flag, column in columns.items() for word in ("--" + flag.replace("_", "-"), row[column])]


def smdr_flags(row):
    masses = flags_of(row, MW="MW_pole", MZ="MZ_pole", MH="MH", Mt="Mt", mb_msbar="mb_mb", Mtau="Mtau")
    return masses + flags_of(row, GF="GF", alphas="alphas_MZ", mu="Q")


def test_the_couplings_agree_with_smdr(matchrun, literature):
    for row in literature("smdr.tsv"):
        result = matchrun.json("match", *smdr_flags(row), "--uncertainty")
        for key, tolerance in TRUNCATION.items():
            theirs = float(row["g" if key == "g2" else key])
            assert result["parameters"][key] == pytest.approx(theirs, rel=tolerance), (row["point"], key)
            if key != "gs":
                assert abs(result["parameters"][key] - theirs) < result["uncertainty"]["theory"][key]


def test_the_light_yukawa_couplings(matchrun, literature):
    values = {(row["point"], row["quantity"], row["route"]): float(row["value"]) for row in literature("bottom.tsv")}
    for row in (row for row in literature("smdr.tsv") if row["Q"] == row["Mt"]):
        ours = matchrun.json("match", *smdr_flags(row), *AT_THE_GIVEN_MZ)["parameters"]
        assert ours["yb"] == pytest.approx(values[row["point"], "yb", "recommended"], rel=1e-4)
        smdr, without_mixed_order = (values[row["point"], "ytau", route] for route in ("SMDR", "recommended"))
        assert abs(ours["ytau"] - smdr) < abs(without_mixed_order - smdr)


@pytest.mark.parametrize("key", ["yb", "ytau"])
def test_their_scale_dependence_shrinks_with_each_order(matchrun, key):
    def spread(loops):
        found = [matchrun.json("run", "--mu", mu, "--ew-loops", loops, "--to", 1000) for mu in (90, 173, 350)]
        values = [result["trajectory"][0][key] for result in found]
        return max(values) - min(values)

    assert spread(0) > spread(1) > spread(2)


def test_the_published_couplings_of_1507_08833(matchrun):
    ours = matchrun.json("match", "--preset", "paper", "--variant", "paper")["parameters"]
    published = {"gp": 0.35838, "g2": 0.64812, "yt": 0.93517, "lambda": 0.12714}
    assert {key: ours[key] for key in published} == pytest.approx(published, abs=3e-5)


def test_stability_from_given_couplings(matchrun, literature):
    for row in literature("stability.tsv"):
        names = {"gp": "gp", "g2": "g", "gs": "gs", "yt": "yt", "yb": "yb", "lambda": "lambda"}
        start = ",".join(f"{key}={row[column + '_Mt']}" for key, column in names.items()) + ",ytau=0,mphi=131"
        ours = matchrun.json("stability", "--start", start, "--mu", row["Mt"], *PAPER_RUNNING)
        assert (ours["verdict"], ours["critical_Mt"], ours["critical_MH"]) == ("metastable", None, None)
        assert ours["lambda_min"] == pytest.approx(float(row["lambda_min"]), abs=5e-9)
        assert ours["lambda_zero_scale"] == pytest.approx(float(row["mu_lambda_zero"]), rel=7e-6)
        assert ours["lambda_min_scale"] == pytest.approx(float(row["mu_lambda_min"]), rel=7e-6)
        assert ours["log10_decay_rate"] == pytest.approx(float(row["log10_rate_ELVAS"]), abs=0.02)


def test_the_critical_masses_from_pole_masses(matchrun, literature):
    for row in literature("stability.tsv"):
        flags = flags_of(row, MW="MW", MZ="MZ", MH="MH", Mt="Mt", Mb="Mb", GF="GF", alphas="alphas_MZ")
        flags += ["--Mtau", 0, "--qcd-loops", {"63": 3, "127": 4}[row["mask"]], *PAPER_RUNNING, *AT_THE_GIVEN_MZ]
        for variant, top, higgs in (([], 0.009, 0.018), (["--variant", "paper"], 0.0031, 0.0064)):
            ours = matchrun.json("stability", *flags, *variant)
            assert ours["critical_Mt"] == pytest.approx(float(row["Mt_crit"]), abs=top)
            assert ours["critical_MH"] == pytest.approx(float(row["MH_crit"]), abs=higgs)


def test_the_published_critical_masses_and_errors_of_1507_08833(matchrun):
    ours = matchrun.json("stability", "--preset", "paper", "--uncertainty")
    errors = ours["uncertainty"]
    assert ours["critical_Mt"] == pytest.approx(171.44, abs=0.17)
    assert errors["experimental"]["critical_Mt"] == pytest.approx(0.30, abs=0.02)
    assert errors["theory"]["critical_Mt"] == pytest.approx(0.36, abs=0.03)


def test_alphas_holds_at_the_z_mass_that_the_edition_quotes(matchrun):
    assert matchrun.json("alphas", "--to", 91.1876, "--preset", "pdg2022")["alphas"] == pytest.approx(0.1179, rel=1e-15)
    found = matchrun.json("match", "--MZ-bw", 91.1876, "--alphas", 0.118, "--Mt", 172.6)["parameters"]["gs"]
    assert found == pytest.approx(1.1633637, abs=1e-7)  # CRunDec 3.1
    as_given = matchrun.json("match", "--preset", "paper")
    assert (as_given["inputs"]["MZ"], as_given["inputs"]["alphas_at"]) == (91.1876, 1)


def test_the_error_of_mb_is_one_standard_deviation(matchrun):
    assert matchrun.json("match", "--uncertainty")["inputs"]["error"]["mb_msbar"] == 0.0034
