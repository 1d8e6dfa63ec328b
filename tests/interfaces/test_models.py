"""Running, stability, scans and errors with a model."""

import csv
import io
import itertools
import json
import random

import pytest
import sympy
from support.models import FROM_START, SHIPPED, STANDARD, fields_of, name_or_path, reference_fields, values_of
from support.tables import rows_of

HEAD = "format: 1\nmodel: m\nparameters: M = 1000\nquartic: k = 0.1\nthreshold: M\nloops: 2\n"


@pytest.fixture
def file_of(tmp_path):
    def write(text, name="m.model"):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return write


@pytest.mark.parametrize("model", SHIPPED)
def test_a_shipped_model_has_exactly_the_reference_coefficients(matchrun, model):
    assert values_of(fields_of(matchrun("model", "show", model).stdout)) == values_of(reference_fields(model))


def test_the_trajectories(matchrun, tmp_path):
    def case(row):
        return row["model"], row["set"], row["rg_loops"], row["threshold_factor"], row["mu"]

    for (model, values, loops, factor, mu), rows in itertools.groupby(rows_of("models/trajectories.tsv"), case):
        mass = float(values.split(",")[0].removeprefix("M="))
        flags = ["--model", name_or_path(model, tmp_path), "--set", values, "--threshold-factor", factor]
        flags += [] if loops == "highest" else ["--rg-loops", loops]
        to = float(factor) * mass if mu == "threshold" else mu
        (found,) = matchrun.json("run", *FROM_START, *flags, "--to", to)["trajectory"]
        for row in rows:
            assert found[row["quantity"]] == pytest.approx(float(row["value"]), rel=0, abs=1e-12), row


def test_the_verdicts(matchrun, tmp_path):
    for row in rows_of("models/stability.tsv"):
        flags = ["--model", name_or_path(row["model"], tmp_path), "--set", row["set"], "--rg-loops", row["rg_loops"]]
        found = matchrun.json("stability", *FROM_START, *flags)
        scale = None if row["scale"] == "-" else pytest.approx(float(row["scale"]), rel=1e-5)
        assert (found["verdict"], found["cause"] or "-", found["scale"]) == (row["verdict"], row["cause"], scale)


@pytest.mark.parametrize(("model", "zeros"), [("singlet", "lamHS=0,lamS=0"), ("seesaw", "yn=0,M=1e5")])
@pytest.mark.parametrize("method", ["paper", "best"])
def test_without_its_couplings_a_model_of_singlets_is_the_standard_model(matchrun, model, zeros, method):
    words = ["run", "--method", method, "--to", "100,500,1e8,planck"]
    plain, ours = (matchrun.json(*words, *flags)["trajectory"] for flags in ([], ["--model", model, "--set", zeros]))
    assert ours[0].items() >= plain[0].items()
    assert (ours[3]["mphi"], ours[3]["v"]) == (None, None)
    for expected, found in zip(plain, ours, strict=True):
        assert [found[key] for key in STANDARD] == pytest.approx([expected[key] for key in STANDARD], rel=0, abs=5e-15)


@pytest.mark.parametrize("model", [*SHIPPED, "inert", "split"])
@pytest.mark.parametrize("factor", [1, "1/2"])
def test_a_start_above_the_threshold_leads_back_down(matchrun, tmp_path, model, factor):
    flags = ["--model", name_or_path(model, tmp_path), "--threshold-factor", factor]
    start = FROM_START
    if model == "mssm":
        solved = matchrun.json("solve", *start, *flags, "--for", "lambda", "--tolerance", 1e-15)["solutions"][0]
        start = [*start[:3], start[3].replace("lambda=0.126", f"lambda={solved['lambda']}")]
    low, high = matchrun.json("run", *start, *flags, "--to", "173,1e13")["trajectory"]
    couplings = [key for key, value in high.items() if value is not None and key not in ("mu", "gp")]
    for given in (couplings, [key for key in couplings if key in STANDARD]):
        above = ["--mu", 1e13, "--start", ",".join(f"{key}={high[key]}" for key in given)]
        (back,) = matchrun.json("run", *above, *flags, "--to", 173)["trajectory"]
        assert [back[key] for key in STANDARD] == pytest.approx([low[key] for key in STANDARD], rel=0, abs=1e-11)
        assert back["mphi"] is None


def test_a_coupling_may_start_at_zero_and_change_its_sign(matchrun, file_of):
    path = file_of(HEAD + "yukawa: y = 0, z = 0.5\nreplaces: rg\nbeta.y[1]: -z^3\nbeta.yb[1]: -z^3\n")
    at, high = matchrun.json("run", "--model", path, "--to", "1e3,1e19")["trajectory"]
    change = -(0.5**3) * float(sympy.log(1e16) / (16 * sympy.pi**2))
    assert (high["y"], high["yb"] - at["yb"], high["yt"]) == pytest.approx((change, change, at["yt"]), rel=1e-13)
    assert high["yb"] < 0


def test_the_logarithm_of_the_step_tames_its_scale(matchrun):
    def spread(loops):
        flags = ["--model", "singlet", "--threshold-loops", loops, "--to", "planck"]
        low, high = (matchrun.json("run", *flags, "--threshold-factor", f)["trajectory"][0] for f in (0.5, 2))
        return abs(high["lambda"] - low["lambda"])

    assert spread(1) < spread(0) / 30


def test_the_errors_have_the_models_parts_also_at_the_threshold(matchrun):
    at, high = matchrun.json("run", "--model", "singlet", "--to", "1e3,planck", "--uncertainty")["trajectory"]
    assert at["uncertainty"]["theory"]["lamHS"] < 1e-9
    parts = high["uncertainty"]["theory_parts"]["lambda"]
    assert high["uncertainty"]["theory"]["lambda"] > parts["model_step"] > 0
    assert parts["model_order"] > 1e-4
    assert high["uncertainty"]["experimental"]["lamHS"] > 1e-4
    found = matchrun.json("stability", "--model", "singlet", "--set", "lamHS=0.1", "--uncertainty")
    assert 0.3 < found["uncertainty"]["experimental"]["log10_scale"] < 2


def test_a_run_reports_the_condition_that_it_does_not_impose(matchrun):
    found = matchrun.json("run", "--model", "mssm", "--to", 1e4)
    (condition,) = found["conditions"]
    assert condition["mismatch"] == pytest.approx(condition["value"] - condition["required"], rel=1e-12)
    assert "solve imposes it" in found["notes"][0]
    assert found["trajectory"][0]["lambda"] is None
    assert "below 2 Mt" in matchrun("run", "--model", "singlet", "--set", "M=300").stderr


def test_the_higgs_condition_of_the_mssm_is_independent_of_the_scale(matchrun):
    """It is if tanb, xt and M run, as the MSSM's one-loop equations say."""
    fields = fields_of(matchrun("model", "show", "mssm").stdout)
    g1, g2, gs, yt, yb, ytau, c2b, xt, L = symbols = sympy.symbols("g1 g2 gs yt yb ytau c2b xt L")
    names = {str(symbol): symbol for symbol in symbols}
    tree, one, two = (sympy.sympify(fields[f"condition.lambda[{n}]"], names) for n in range(3))
    rates = {
        g1: 41 * g1**3 / 10,
        g2: -19 * g2**3 / 6,
        c2b: 6 * yt**2 * (1 + c2b) - (6 * yb**2 + 2 * ytau**2) * (1 - c2b),
    }
    beta = 24 * tree**2 + tree * (12 * yt**2 + 12 * yb**2 + 4 * ytau**2 - 9 * g1**2 / 5 - 9 * g2**2)
    beta += 27 * g1**4 / 200 + 9 * g1**2 * g2**2 / 20 + 9 * g2**4 / 8 - 6 * yt**4 - 6 * yb**4 - 2 * ytau**4
    assert sympy.expand(sum(tree.diff(x) * rate for x, rate in rates.items()) + 2 * one.diff(L) - beta) == 0
    top = one.subs({g1: 0, g2: 0, yb: 0, ytau: 0})
    strong = top.diff(yt) * -8 * yt + top.diff(xt) * (32 + 16 * xt) / 3 + top.diff(L) * 32 / 3
    assert sympy.expand(gs**2 * strong + 2 * two.diff(L) + 32 * gs**2 * yt**4) == 0


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize(
    "words",
    [
        "run --set k=1/3 --threshold-factor 2 --to 500,1e5",
        "run --mu 1e6 --start g1=0.5,g2=0.6,gs=0.8,yt=0.7,yb=0,ytau=0,lambda=0.05,k=0.2 --to 1e4",
        "stability --method best --model-loops 1",
        "solve --for k=0:1,MU --guess MU=1e12 --where k=0.3@1e10 --where g1=g2@MU",
    ],
)
def test_every_output_is_an_input(matchrun, file_of, words, form):
    path = file_of(HEAD + "beta.k[1]: 18*k^2\nbound.k: k\n", "my 50%.model")
    first = matchrun(*words.split(), "--model", path, "--format", form).stdout
    stored = file_of(first, "out." + form)
    assert matchrun(words.split()[0], "--input", stored, "--format", form).stdout == first
    file_of(path.read_text() + "# changed\n", path.name)
    assert "has changed" in matchrun(words.split()[0], "--input", stored).stderr


def test_a_scan_varies_the_models_values_and_replays_and_resumes(matchrun, root, file_of):
    path = file_of((root / "formulas/models/singlet.model").read_text(), "a b.model")
    words = ["scan", "--model", path, "--grid", "lamHS=0.1,0.3,0.7", "--grid", "Mt=172,173", "--stability", "--to", 1e5]
    whole = matchrun(*words).stdout
    rows = list(csv.DictReader(io.StringIO(whole)))
    assert [row["verdict"] for row in rows[1::2]] == ["bound-violated", "stable", "non-perturbative"]
    flags = ["--model", "singlet", "--set", "lamHS=0.7", "--Mt", 173]
    assert rows[5]["lamHS"] == matchrun.json("run", *flags, "--to", 1e5, number=str)["trajectory"][0]["lamHS"]
    assert (rows[5]["input_lamHS"], rows[5]["M"]) == ("0.7", "1000")
    assert rows[5]["scale"] == matchrun.json("stability", *flags, number=str)["scale"]
    assert matchrun("scan", "--input", file_of(whole, "whole.csv")).stdout == whole
    cut = file_of(whole[: len(whole) // 2], "cut.csv")
    matchrun(*words, "--output", cut, "--resume")
    assert cut.read_text() == whole
    points = file_of("name,M [GeV],lamHS\nA,2000,0.3\nB,-1,0.3\n", "points.csv")
    good, bad = json.loads(matchrun("scan", "--model", path, "--points", points, "--format", "json").stdout)["points"]
    assert (good["M"], good["status"], bad["status"]) == (2000, "ok", "M = -1 must be positive")
    assert (
        "did you mean 'lamHS'"
        in matchrun("scan", "--model", path, "--points", file_of("M,lamhs\n1,2\n", "p.csv"), status=2).stderr
    )


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("run --model nothing", 2, "neither a file nor one of: mssm, seesaw"),
        ("run --set M=1", 2, "set needs a model"),
        ("run --model singlet --set lamH=1", 2, "it has: M, lamHS, lamS"),
        ("run --model singlet --set M=1/0", 2, "neither a number nor a fraction"),
        ("run --model singlet --set M=1e3,M=2e3", 2, "contradict"),
        ("run --model singlet --flavour all", 2, "no Yukawa matrices"),
        ("run --model singlet --format slha", 2, "no place"),
        ("run --model singlet --model-loops 3", 2, "choose from 0 to 2"),
        ("run --model singlet --threshold-factor 0", 2, "must be positive"),
        (
            "run --model singlet --mu 173 --start g1=.4,g2=.6,gs=1,yt=1,lambda=.1,mphi=99,lamS=1",
            2,
            "below the threshold",
        ),
        ("run --model singlet --set lamS=2", 3, "Landau pole"),
        ("run --model singlet_vev --set lamS=0", 3, "above.lambda has no finite value"),
        ("stability --model mssm", 2, "no verdict"),
        ("scan --model singlet --grid lamHS=0,1 --critical", 2, "no critical masses"),
        ("scan --model singlet --grid M=1e3,2e3 --set M=5e3", 2, "leave out one"),
        ("model show", 2, "say one of"),
    ],
)
def test_bad_settings_are_refused(matchrun, words, status, message):
    assert message in matchrun(*words.split(), status=status).stderr


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("beta.k[1]: k^2 +", "expected a number"),
        ("beta.k[1]: 2*q", "undeclared name 'q'"),
        ("beta.k[1]: system(k)", "unknown function 'system'"),
        ("beta.q[1]: k", "'q' is no coupling"),
        ("beta.k[3]: k^4", "from 1 to 2"),
        ("beta.k[1]: 1/k", "polynomial in k"),
        ("beta.k[1]: sqrt(k + M)", "polynomial in k"),
        ("beta.k[1]: k^2*L", "cannot depend on L"),
        ("beta.k[1]: k^1.5", "integer exponent"),
        ("above.k[0]: 1", "not one of the Standard Model's"),
        ("define.a: a + 1", "refers to itself"),
        ("define.yt: 1", "is taken"),
        ("yukawa: Mt = 1", "is taken"),
        ("define.k: 1", "declared twice"),
        ("yukawa: y", "expected '='"),
        ("colour: red", "unknown field"),
        ("loops: 1", "duplicate field"),
        ("bound.b: 1e999", "at most 200 digits"),
        ("bound.b: ((99^99)^99)^99", "at most 200 digits"),
        ("bound.b: (g1 + g2 + gs + yt + yb + k + M)^99", "terms"),
        ("bound.b: " + "(" * 200 + "k" + ")" * 200, "nested over 100"),
    ],
)
def test_a_fault_in_a_file_is_refused_with_its_line(matchrun, file_of, lines, message):
    error = matchrun("run", "--model", file_of(HEAD + lines + "\n"), status=2).stderr
    assert message in error
    assert "m.model:7:" in error


def test_the_version_the_size_and_the_encoding_of_a_file(matchrun, file_of):
    assert "format 2 is not known" in matchrun("model", "show", file_of("format: 2\n"), status=2).stderr
    assert "at most 1 MiB" in matchrun("model", "show", file_of(HEAD + "#" * 2**20), status=2).stderr
    for encoding in ("utf-8-sig", "utf-16"):
        assert matchrun("model", "show", file_of(HEAD.replace("\n", "\r\n").encode(encoding))).stdout == HEAD


@pytest.mark.parametrize("model", [*SHIPPED, "inert", "split"])
def test_the_reference_models_pass_their_checks(matchrun, tmp_path, model):
    found = matchrun.json("model", "check", name_or_path(model, tmp_path))
    passed = {finding["check"]: finding["detail"] for finding in found["findings"] if finding["result"] == "passed"}
    assert found["passed"]
    assert passed.keys() >= {"power counting", "Weyl consistency"}
    indices = {"inert": "g1: F = 0, S = 3/5; g2: F = 0, S = 1", "split": "g1: F = 3/10, S = 0; g2: F = 3/2, S = 0"}
    assert indices.get(model, "") in passed.get("reduction", "")


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ("18*lamS^2", "18*lamS^3", "power counting"),
        ("beta.yt[2]:     ", "beta.yt[2]:     yt*g1^2*g2^2 + ", "reduction"),
        ("above.lambda[1]: 1/4", "above.lambda[1]: 1/2", "scale independence"),
        ("4*lamHS + 6*lamS", "4*lamHS - 6*lamS", "Weyl consistency"),
        ("define.Y2", "beta.gs[1]: lamS*yt\ndefine.Y2", "own factor"),
    ],
)
def test_each_check_can_fail_and_be_exempt(matchrun, root, file_of, old, new, check):
    text = (root / "formulas/models/singlet.model").read_text().replace(old, new)
    findings = json.loads(matchrun("model", "check", file_of(text), "--format", "json", status=1).stdout)["findings"]
    failed = [finding for finding in findings if finding["result"] == "failed"]
    assert check in [finding["check"] for finding in failed]
    text += "".join(f"exempt: {finding['entry']} from {finding['check']}: on purpose\n" for finding in failed)
    assert "on purpose" in matchrun("model", "check", file_of(text)).stdout


def test_the_checks_see_most_one_loop_terms_of_the_inert_model(matchrun, tmp_path):
    path = name_or_path("inert", tmp_path)
    text = path.read_text()
    rows = [row for row in rows_of("models/beta.tsv") if row["model"] == "inert" and row["loops"] == "1"]
    caught = 0
    for row in random.Random(19).sample(rows, 20):
        key = f"beta.{row['coupling']}[1]:"
        path.write_text(text.replace(key, f"{key} {row['coefficient']}*{row['monomial']}"))
        caught += "FAILED" in matchrun("model", "check", path, status=None).stdout
    assert caught > 10
