"""`mrgen compare`, `import`, `export` and `eval`."""

import subprocess
from fractions import Fraction

import mpmath
import pytest

# The three-loop term of the QCD beta function, for any gauge group, in alpha_s/Pi and with the usual sign.
WOLFRAM = r"""(* a comment (* within a comment *) *)
TF = 1/2; cA = 3
cF := 4/3
unused[x_] := Module[{y = x /. a -> 1}, y^2 &]
b[2] = (2857/54 cA^3 + 2 cF^2 TF Nf - 205/9 cF cA TF Nf - 1415/27 cA^2 TF Nf
   + 44/9 cF TF^2 Nf^2 + 158/27 cA TF^2 Nf^2) 4^-3
\[Beta] = {0, 0, -b[2] \[Alpha]^4};
"""
SELECTION = ["--expression", r"\[Beta]/4", "--part", 3, "--map", r"\[Alpha]=4*as,Nf=nf"]
FORM = """* As FORM prints it.
Time =       0.00 sec    Generated terms =          3
           beta2         Terms in output =          3
                         Bytes used      =         92

   beta2 =
       - 28\\
      57/2*g^8 + 5033/18*g^8*x^-1 - 325/54*x^-2*g^8;
"""


@pytest.fixture
def write(tmp_path):
    def file(text, name="published.m"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return file


def test_compare_reads_wolfram_code(mrgen, write):
    assert "agrees" in mrgen("compare", "qcd.as[3]", write(WOLFRAM), *SELECTION).stdout


def test_compare_reads_what_form_prints(mrgen, write):
    mrgen("compare", "qcd.as[3]", write(FORM), "--syntax", "form", "--map", "g^2=as,x=1/nf")


def test_compare_shows_just_the_terms_that_differ(mrgen, write):
    output = mrgen("compare", "qcd.as[3]", write(WOLFRAM.replace("158/27", "185/27")), *SELECTION, status=1).stdout
    assert output.splitlines()[:-1] == [
        "term as^4*nf^2",
        "  ours:          -325/54",
        "  theirs:        -731/108",
        "  theirs - ours: -3/4",
    ]
    assert output.endswith("in 1 of 3 terms\n")


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("qcd.m_over_M[1]", "1 - k (16/3 + 4 L) + k^2 Log[k2]", ["--coefficient", "k"]),
        ("qcd.as[1]", "-7 as^2", ["--at", "nf=6"]),
        ("qcd.as[1]", "as^2 (-11. + 0.6666667 nf)", ["--tolerance", "1e-6"]),
        ("qcd.m_over_M[2]", "-3305/18 - 64/3 z2 - 16/3 Zeta[2] Log[4] + 8/3 z3", ["--at", "L=0,nl=0,nh=0"]),
        ("x.OS.t[0,1]", "-16/3 + 8 Log[m/mu]", ["--map", "m^2=t,mu^2=Q2"]),
        (
            "xgl.MS.b[1,0]",
            "z/w/(w - z) (3/8 h (Log[h/Q2] - 1) + 3/8 A0[t] + t/16)",
            ["--map", "A0(x)=A(x)", "--at", "nH=0"],
        ),
    ],
)
def test_compare_sees_through_the_form_of_an_expression(mrgen, write, name, text, options):
    mrgen("compare", name, write(text), *options)
    mrgen("compare", name, write(f"1001/1000 ({text})"), *options, status=1)


def test_compare_knows_the_symmetries_of_the_integrals(mrgen, write):
    text = mrgen("export", "x.MS.W[1,1]", "--to", "wolfram").stdout
    assert "M[0, 0, t, t, 0, w]" in text
    mrgen("compare", "x.MS.W[1,1]", write(text.replace("M[0, 0, t, t, 0, w]", "M[t, t, 0, 0, 0, w]")))
    wrong = write(text.replace("M[0, 0, t, t, 0, w]", "M[0, t, 0, t, 0, w]"))
    assert "in 2 of" in mrgen("compare", "x.MS.W[1,1]", wrong, status=1).stdout


@pytest.mark.parametrize("syntax", ["wolfram", "form"])
@pytest.mark.parametrize("name", ["ygl.OS.H[2,0]", "rg.as[4]@zoller", "x.MS.b[0,2]"])
def test_an_export_agrees_with_its_formula(mrgen, tmp_path, name, syntax):
    mrgen("export", name, "--to", syntax, "-o", tmp_path / "exported")
    mrgen("compare", name, tmp_path / "exported", "--syntax", syntax)


def test_the_tags_add_up_to_the_whole(mrgen, write):
    tags = {"boson": "1", "nL": "nL", "nH": "nH"}
    parts = [
        factor + mrgen("export", "y.OS.W[1,0]", "--to", "wolfram", "--tag", tag, "--bare").stdout
        for tag, factor in tags.items()
    ]
    mrgen("compare", "y.OS.W[1,0]", write("+".join(part.replace("Re[", " Re[", 1) for part in parts)))
    mrgen("compare", "y.OS.W[1,0]", write(parts[0]), status=1)


def test_an_import_is_a_formula_file(mrgen, write, tmp_path):
    mrgen("import", write(WOLFRAM), *SELECTION, "--name", "mine", "--order", 3, "-o", tmp_path / "new/mine.formula")
    mrgen("generate", tmp_path / "new", "-o", tmp_path / "kernels")
    value = mrgen("eval", "mine[3]", "--formulas", tmp_path / "new", "--at", "as=1,nf=6").stdout
    assert Fraction(value) == Fraction(65, 2)


@pytest.mark.parametrize(
    ("text", "value"),
    [("x^-2 + 1", "5/4"), ("3*-x + 1", "-5"), ("1 - -x + 1", "4"), ("-x^2", "-4"), ("1/2 x", "1"), ("1.5*^2", "150")],
)
def test_signs_and_powers_bind_as_in_mathematica(mrgen, write, tmp_path, text, value):
    options = ["--name", "f", "--order", 1, "--variables", "x", "-o", tmp_path / "f.formula"]
    mrgen("import", write(text), *options)
    assert Fraction(mrgen("eval", "f[1]", "--formulas", tmp_path, "--at", "x=2").stdout) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x +\n  Sin[x]", "published.m:2:3: error: unknown function 'Sin'"),
        ("a = 1\nb = 2", "choose with --expression among: a b"),
        ("{1, 2}", "--part"),
        ("x /. y", "expected a rule, found y"),
        ("x^y", "an exponent is an integer"),
        ("1/(x - x)", "division by zero"),
        ("I x", "'I' cannot be a variable"),
        ("(* open", "lacks its '*)'"),
        ("a := a + 1", "does one refer to itself?"),
        ("", "holds no expression"),
        pytest.param("(" * 100_000 + "x" + ")" * 100_000, "nested over 100 deep", id="nesting"),
        pytest.param(" " * (16 * 2**20 + 1), "at most 16 MiB", id="size"),
        pytest.param(
            "".join(f"a{n + 1} = a{n} + Log[a{n}]\n" for n in range(60)), "over 4000000 tokens", id="doubling"
        ),
    ],
)
def test_import_refuses_and_writes_nothing(mrgen, write, tmp_path, text, message):
    done = mrgen("import", write(text), "--name", "f", "--order", 1, "-o", tmp_path / "f.formula", status=2)
    assert message in done.stderr
    assert not (tmp_path / "f.formula").exists()


def test_eval_gives_any_number_of_digits(mrgen):
    mpmath.mp.dps = 220
    x, pi, log = mpmath.mpf(7) / 3, mpmath.pi, mpmath.log
    plus = log(x) * log(1 + x) + mpmath.polylog(2, -x)
    minus = log(x) * log(x - 1) + mpmath.polylog(2, x)
    exact = 8 * x**2 + pi**2 * (8 * x**4 - 24 * x**3 - 24 * x) / 9 + 16 * (x**2 * log(x) + x**4 * log(x) ** 2) / 3
    exact -= 16 * ((1 + x + x**3 + x**4) * plus + (1 - x - x**3 + x**4) * minus) / 3
    found = mpmath.mpf(mrgen("eval", "qcd.Delta[2]", "--at", "x=7/3", "--digits", 200).stdout)
    assert abs(found / exact.real - 1) < mpmath.mpf("1e-199")


def test_eval_gives_only_the_digits_that_two_loop_integrals_allow(mrgen):
    point = "w=80^2,z=91^2,h=125^2,t=173^2,Q2=173^2,nL=2,nH=1"
    done = mrgen("eval", "x.OS.W[1,1]", "--at", point, "--digits", 50)
    assert float(done.stdout) == pytest.approx(563.188663413438646, rel=1e-13)  # as printed in arXiv:1601.08143
    assert 22 < len(done.stdout.strip()) < 34
    assert "digits" in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("eval qcd.as[1] --at as=1", "lacks a value for: nf"),
        ("eval qcd.as[1] --at as=1,nf=1,Nf=1", "no formula has a variable Nf"),
        ("eval qcd.Delta[2] --at x=-1", "requires x > 0"),
        ("eval qcd.as[9]", "there are: qcd.as[1]"),
        ("eval qcd.as[1]@nobody", "no variant nobody"),
        ("export qcd.as[1] --to latex --tag as", "as is no tag"),
        ("compare qcd.as[1] missing.m", "cannot read missing.m"),
    ],
)
def test_bad_input_has_status_2(mrgen, words, message):
    assert message in mrgen(*words.split(), status=2).stderr


def test_the_installed_program_finds_the_installed_formulas(prefix):
    done = subprocess.run([prefix / "bin/mrgen", "audit"], capture_output=True, text=True, check=True)
    assert "independent value" in done.stdout


def test_the_catalogue_has_katex_or_says_that_it_lacks_it(mrgen, tmp_path):
    (tmp_path / "formulas").mkdir()
    (tmp_path / "formulas/f.formula").write_text(
        "format: 1\nname: f\norder: 1\nvariables: x\norigin: derived\nsource: test\nvalue: x\n"
    )
    words = ["catalogue", tmp_path / "formulas", "-o", tmp_path / "pages", "--katex", tmp_path / "katex"]
    assert f"there is no KaTeX in {tmp_path / 'katex'}" in mrgen(*words).stderr
    (tmp_path / "katex/fonts").mkdir(parents=True)
    for name in ["katex.min.js", "katex.min.css", "fonts/main.woff2"]:
        (tmp_path / "katex" / name).write_text(name)
    assert "KaTeX" not in mrgen(*words).stderr
    assert (tmp_path / "pages/katex/fonts/main.woff2").read_text() == "fonts/main.woff2"
