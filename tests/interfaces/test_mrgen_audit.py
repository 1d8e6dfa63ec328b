"""`mrgen audit` passes on the formulas, and fails on faults that have stood in published programs."""

import re
import shutil

import pytest

MR_FOUR_LOOP_SIGNS = (
    r"([-+])( (?:\d+\*)?(?:as\^4\*at|as\^3\*at\^2|as\^2\*at\^3|as\^2\*at\^2\*alam|as\^2\*at\*alam\^2)\b(?!\*a))"
)


@pytest.fixture
def formulas(root, tmp_path):
    return shutil.copytree(root / "formulas", tmp_path / "formulas")


@pytest.fixture(scope="module")
def coverage(mrgen):
    lines = (re.fullmatch(r"(\S+\]\S*) +(.*)", line) for line in mrgen("audit").stdout.splitlines())
    return {line[1]: line[2].split(", ") for line in lines if line}


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def findings(mrgen, *words):
    output = mrgen("audit", *words, status=1).stdout
    return re.findall(r"^FAILED: (.*?): ", output, re.M), re.findall(r"^suspect: (\S+)", output, re.M)


def entry(name, order, variables, value):
    return f"name: {name}\norder: {order}\nvariables: {variables}\norigin: derived\nsource: a test\nvalue: {value}\n"


def test_every_formula_is_covered(coverage, build):
    manifest = (build / "generated/manifest.tsv").read_text().splitlines()[1:]
    assert set(coverage) <= {line.split("\t")[0] for line in manifest}
    assert len(coverage) > 200
    assert [name for name, checks in coverage.items() if "no identity and no pinned value" in checks] == []


def test_every_threshold_series_obeys_its_identities(coverage):
    series = [name for name in coverage if re.fullmatch(r"(x|y|dr|alphaGF)(gl)?\.(MS|OS)(\.\w)?\[.*\]", name)]
    assert len(series) > 100
    for name in series:
        assert "scale independence" in coverage[name], name
        if ".OS" in name:
            assert ("inverse" if name.startswith(("x", "dr")) else "definition") in coverage[name], name


def test_a_formula_is_not_covered_by_the_inverse_that_is_defined_from_it(coverage):
    assert "inverse" not in coverage["x.MS.W[2,0]"]


@pytest.mark.parametrize("file", ["as.formula", "variants/bednyakov_pikelner.formula"])
def test_weyl_consistency_finds_the_four_loop_signs_of_mr(mrgen, formulas, file):
    path = formulas / "rg" / file
    head, four_loops = re.split(r"(?=order: +4)", path.read_text())
    flipped, count = re.subn(MR_FOUR_LOOP_SIGNS, lambda term: "+-"[term[1] == "+"] + term[2], four_loops)
    assert count == 5
    path.write_text(head + flipped)
    failed, suspects = findings(mrgen, formulas, "--identities-only")
    assert any(check.startswith("Weyl consistency") and "rg.as[4]" in check for check in failed)
    assert any(name.startswith("rg.as[4]") for name in suspects)


def test_the_qcd_limit_finds_the_misfiled_five_loop_term_of_mr(mrgen, formulas):
    edit(formulas / "rg/at.formula", "5\nvariables: as, at, NG", "5\nvariables: as, at, ab, NG")
    edit(formulas / "rg/at.formula", "2*at*qcd.ln_m[5]", "2*(at + ab)*qcd.ln_m[5]")
    edit(formulas / "rg/ab.formula", "2*ab*qcd.ln_m[5](nf = 2*NG)", "0")
    failed, suspects = findings(mrgen, formulas, "--identities-only")
    assert {"QCD limit of rg.at[5]", "QCD limit of rg.ab[5]", "own factor of rg.at[5]"} <= set(failed)
    assert {"rg.at[5]", "rg.ab[5]"} <= set(suspects)


@pytest.mark.parametrize(
    ("file", "old", "new", "check", "suspect"),
    [
        ("qcd/pole_mass/running_from_pole", "+ 8/27*L^4*nl^3", "", "scale independence", "qcd.m_over_M[4]"),
        ("qcd/decoupling/m_up_pole", "5308/729", "5309/729", "inverse", "qcd.m_up_pole[3]"),
        ("qcd/decoupling/as_down_msbar", "22/9", "23/9", "mass scheme", "qcd.as_down_msbar[2]"),
        ("qcd/pole_mass/second_mass", "128/945", "129/945", "limit", "qcd.Delta[2]@heavy_top"),
        ("qcd/beta", "8157455", "8157456", "independent value", "qcd.as[5]"),
        ("rg/alam", "alam^4*", "alam^3*", "power counting", "rg.alam[3]"),
        ("rg/at", "477/16", "479/16", "custodial symmetry", "rg.at[3]"),
        ("thresholds/w/x20", "w; w) * 16*w", "w; w) * 16", "mass dimension", "x.MS.W[2,0]"),
        ("thresholds/w/x11", "w) * 4*z", "w) * 5*z", "scale independence", "x.MS.W[1,1]"),
        ("thresholds/higgs/on_shell", "+ x.MS.H[1,0](b = 0)^2", "", "inverse", "x.OS.H[2,0]"),
        ("thresholds/top/on_shell", "3/8*", "5/8*", "definition", "y.OS.t[2,0]"),
    ],
)
def test_each_check_can_fail_and_the_formula_is_named(mrgen, formulas, file, old, new, check, suspect):
    edit(formulas / f"{file}.formula", old, new)
    failed, suspects = findings(mrgen, formulas)
    assert any(failure.startswith(f"{check} of") for failure in failed)
    assert suspects == [suspect]


def test_a_users_formulas_are_checked_pinned_and_exempted(mrgen, root, tmp_path):
    entries = [entry("y.OS.W", "1, 2", "Q2", "1"), entry("f", 1, "x", "x/3"), entry("g", 1, "x", "x")]
    (tmp_path / "new.formula").write_text("format: 1\n" + "".join(entries))
    assert findings(mrgen, root / "formulas", tmp_path) == (["scale independence of y.OS.W[1,2]"], ["y.OS.W[1,2]"])
    (tmp_path / "new.audit").write_text(
        "format: 1\nexempt: y.OS.W[1,2] from scale independence: made up\nown: me\nat: x = 2\nf[1] = 0.667 +- 1e-3\n"
    )
    output = mrgen("audit", root / "formulas", tmp_path).stdout
    assert re.search(r"^f\[1\] +only a pinned value of our own$", output, re.M)
    assert re.search(r"^g\[1\] +no identity and no pinned value$", output, re.M)
    assert "y.OS.W[1,2] is exempt: made up" in output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f[1] = 1 +- 0", "f.audit:1:1: error: an audit file starts"),
        ("format: 1\nf[1] = 1 +- 0", "f.audit:2:1: error: a value needs an 'independent:'"),
        ("format: 1\nown: me\nf[1] = 1", "f.audit:3:1: error: expected 'FORMULA = VALUE +- ERROR'"),
        ("format: 1\nat: x = 1/0", "division by zero"),
    ],
)
def test_a_bad_audit_file_is_refused(mrgen, tmp_path, text, message):
    (tmp_path / "f.formula").write_text("format: 1\n" + entry("f", 1, "", "1"))
    (tmp_path / "f.audit").write_text(text)
    assert message in mrgen("audit", tmp_path, status=2).stderr
