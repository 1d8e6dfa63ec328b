"""`mrgen compare` and `import` read a file as its language does, and skip nothing that could change the result."""

import shutil

import pytest
from support import random_programs as programs


@pytest.fixture
def read(mrgen, tmp_path):
    """The value of r at a point, or the message."""

    def result(text, name="published.m"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return programs.by_mrgen(mrgen, tmp_path / name)

    return result


@pytest.fixture(scope="module")
def compare(mrgen, root, tmp_path_factory):
    """Against the few formulas that these tests need, which load faster than all."""
    folder = tmp_path_factory.mktemp("formulas")
    for path in (root / "formulas").rglob("*.formula"):
        if path.name == "as.formula" or any(f" qcd.{name}\n" in path.read_text() for name in ("as", "ln_m")):
            shutil.copy(path, folder / f"{path.parent.name}_{path.name}")
    shutil.copy(root / "formulas/bibliography.bib", folder)

    def run(name, file, *options, status=0):
        return mrgen(
            "compare", name, root / "tests/data/published" / file, *options, "--formulas", folder, status=status
        )

    return run


COUPLINGS = ["--map", "c=as,u=a1,w=a2,t=at"]


@pytest.mark.parametrize(
    ("name", "file", "options"),
    [
        ("qcd.as[1]", "compound_assignment.m", ["--expression", "slope/2"]),
        ("qcd.as[1]", "delayed.m", ["--expression", "slope"]),
        ("qcd.as[1]", "delayed.m", []),
        ("qcd.as[1]", "conditional.frm", ["--expression", "slope"]),
        ("rg.as[1]", "nested.m", ["--expression", "gC %[[3,2]]", "--map", "gC^2=as", "--at", "NG=3"]),
        ("rg.as[1]", "nested.m", ["--expression", "[[3,2]] gC", "--map", "gC^2=as", "--at", "NG=3"]),
        ("qcd.ln_m[3]", "trailing_rule.m", []),
        ("qcd.as[2]", "list_of_rules.m", ["--expression", "-as^3 second /. table"]),
        ("qcd.as[2]", "list_of_rules.m", ["--expression", "-as^3 table[[2,2]]"]),
        ("qcd.as[2]", "indexed.m", ["--expression", "-as^3 coefficient[5,2]", "--at", "nf=5"]),
        ("rg.as[2]", "no_counter.m", ["--degree", 3, *COUPLINGS, "--at", "NG=3,ab=0"]),
        ("rg.as[2]", "no_counter.m", ["--degree", 3, *COUPLINGS, "--at", "NG=3,ab=0,as=1"]),
        ("qcd.as[1]", "no_counter.m", ["--degree", 2, "--map", "c=as", "--couplings", "as,u,w,t", "--at", "nf=6"]),
    ],
)
def test_the_layouts_that_authors_use(compare, name, file, options):
    assert compare(name, file, *options).stdout.endswith("exactly\n")


def test_a_rescaling_is_not_skipped(compare, mrgen, root):
    assert "in 2 of 2 terms" in compare("qcd.as[1]", "compound_assignment.m", "--expression", "slope", status=1).stdout
    path = root / "tests/data/published/compound_assignment.m"
    assert "- 2*(11 - 2/3*nf)*as^2" in mrgen("import", path, "--name", "f", "--order", 1).stdout


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("indexed.m", ["--expression", "coefficient[nf,2]"], "coefficient[nf,2] fits no definition, such as that at"),
        ("nested.m", ["--expression", "[[4,2]]"], "there is no part 4 among the 3"),
        ("no_counter.m", ["--degree", 3], "of which none occurs"),
        ("no_counter.m", ["--degree", 3, "--map", "c^2=as"], "as stands in a denominator, a root or a function"),
    ],
)
def test_a_selection_that_does_not_fit(compare, file, options, message):
    assert message in compare("qcd.as[2]", file, *options, status=2).stderr


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("m = {{x, 1}, {y, {z, 2}}}; m[[-1, 2, -1]] += 5; r = m[[2, 2, 2]]", "7"),
        ("f[u_] := Module[{x = 2}, x u]; r = f[x]", "2*x"),
        ("cut[v_, n_Integer] := (v^p_Integer /; p > n -> 0); r = Expand[(1 + p)^3] /. cut[p, 1] /. p -> x", "1 + 3*x"),
        ("f[u_] := 1; f[v_] := 2; r = f[x]", "2"),
        ("f[n_] := x /; n > 1; f[n_] := y; r = f[2] + 2 f[1]", "x + 2*y"),
        ("f[u_] := Module[{}, If[u > 1, Return[x]]; y]; r = f[2] + 2 f[1]", "x + 2*y"),
        ("r = Plus @@ Select[List @@ Expand[(x + Zeta[3] y)^2], (# /. {x -> 1, y -> 0}) != 0 &]", "x^2"),
        ("r = Normal[Series[(1 + x)^5 y, {x, 0, 1}]]", "y + 5*x*y"),
        ("r = Simplify[x + y] /. x -> z", "y + z"),
        ("r = Zeta[2] /. Pi -> x", "x^2/6"),
        ("r = x/.5", "2*x"),
        ("r = Sqrt[4 x] /. Sqrt[x] -> y", "2*y"),
        ("g := Module[{}, Return[x]]; f[] := (g; y); r = f[]", "y"),
        ("r = x^60 x^60 y", "x^120*y"),
        ("λ = 2; r = \\[Lambda] x /. x \\[Rule] y", "2*y"),
        (
            'BeginPackage["P`"]\nr::usage = "\\"r = 1\\""\nBegin["`Q`"]\nx = 2; r = x y\nEnd[]\nEndPackage[]\nr += x',
            "2*y + x",
        ),
        ('r = 1; ClearAll["Global`*"]; r = r /. r -> x', "x"),
        # Code that is not run, and that r cannot depend on.
        ("r = x; s = NDSolve[y'[t] == r, y, t][[1]]; Plot[r, {x, 0, 1}]; Print[r]", "x"),
        ('r = x; s = Import["points.csv"]', "x"),
        ("b[1] = x; b[2] = 1/0; r = b[1]", "x"),
        ("r = 1; If[u, r = 2]; r = x", "x"),
        ("f[u_] := Module[{r}, r = u; Unknown[r][[1]]]; r = x; f[2]", "x"),
        ("r = x\ns = 16^^ff ~~ \\(y\\)", "x"),
        ("r = x; s := s + 1; t = s; While[True]", "x"),
    ],
)
def test_wolfram_code_is_run(read, text, value):
    assert read(text) == programs.value_at_point(value)


@pytest.mark.parametrize(
    "line",
    [
        "If[u > 0, r *= 2]",
        "If[PrimeQ[3], r = 2]",
        "Scan[(r *= #) &, {2, 3}]",
        "double[] := (r *= 2); Timing[double[]]",
        "double := (r *= 2); s = Catch[double]",
        "f[u_] := (u = 2); SetAttributes[f, HoldAll]; f[r]",
        "Do[r *= 2; Break[], {3}]",
        "double := (r *= 2); If[u, double := 0]; double",
        "If[u, f[] := (r = 2)]; r = x; f[]",
        "Do[r *= 2, {n}]",
        'ToExpression["r = 2"]',
        'Evaluate[Symbol["x"]] = 2',
        "<< missing.m",
        'Needs["Constants`"]',
        "x /: x y = 2",
        "x + y ^= 2",
        "MapThread[Set, {{x}, {2}}]",
        "r[[1]] = 2",
        "r = r ~~ 2",
        "r = 2 %",
        "$Post = 2 # &",
        "Unprotect[Times]; x y := 2",
        "Protect[r]; r = 2",
        "N = 3; r *= N",
        "Quit[]; r = 2",
        "r = Module[{}, Return[2]]",
        "r = Integrate[r, x] /. x -> 0",
        "r = Coefficient[Series[r, {x, 0, 2}], x]",
        "r = Simplify[r, x == 0]",
        "r = Factor[x^2 - 1] /. x^2 -> y",
        "r = (x + y)[[1]]",
        "r = First[List @@ (x + y)]",
        "r = x y z /. u_ v_ -> u",
        "r = Length[Union[{1, 1}]]",
        "f[1] = 1; f[u_] := 2; r = f[Floor[3/2]]",
        "f[1, u_] := 1; f[u_, 1] := 2; r = f[1, 1]",
        "r = r /. u_ /; PrimeQ[u] -> 0",
        "r = \\[Mu] + Mu",
        "r = {1, 2} + {1, 2, 3}",
        "r = EulerGamma",
        "r = (2",
    ],
)
def test_wolfram_code_that_could_change_the_result_is_refused_with_its_line(read, line):
    assert "published.m:2:" in read(f"r = x y;\n{line}\n")


@pytest.mark.parametrize(
    "line",
    [
        "id once x = 2;",
        "id f(x)*x = 2;",
        "Argument; id x = 2; EndArgument;",
        "if (match(x)) Multiply 2;",
        "Modulus 7;",
        "SplitArg;",
        "ToPolynomial;",
        "$n = 2;",
        "#$n = 2;",
        "#include missing.h",
        "#call missing",
        "#switch 1",
        "#if `N' > 1\n#endif",
        "#if 1",
        "Local r = r*i_;",
        "Local r = r*theta_(1);",
        "Local r = 1/(x + y); id x = 2;",
        "Drop r;",
        ".clear",
    ],
)
def test_form_code_that_could_change_the_result_is_refused_with_its_line(read, line):
    assert "published.frm:4:" in read(f"Symbols x, y;\nLocal r = x*y;\n.sort\n{line}\n.end\n", "published.frm")


def test_a_statement_is_skipped_only_on_request(compare, tmp_path):
    (tmp_path / "slope.m").write_text('Needs["Plots`"]\nslope = -(11 - 2 nf/3) as^2\n')
    assert "pass --skip 1" in compare("qcd.as[1]", tmp_path / "slope.m", status=2).stderr
    assert "agrees" in compare("qcd.as[1]", tmp_path / "slope.m", "--skip", 1).stdout


def test_a_line_that_starts_with_an_operator_earns_a_note(compare, tmp_path):
    (tmp_path / "slope.m").write_text("slope = -11 as^2\n  + 2/3 nf as^2\n")
    assert "slope.m:2:3: note: " in compare("qcd.as[1]", tmp_path / "slope.m").stderr


def test_a_file_loads_its_neighbours(read, tmp_path):
    (tmp_path / "colours.m").write_text("c = 3;\n2 c")
    (tmp_path / "colours.h").write_text('#define C "3"\n')
    assert read('r = Get["colours.m"] + c') == 9
    assert read("#include colours.h\nLocal r = `C';\n.end", "published.frm") == 3


def test_matrices_are_mapped_by_their_traces(compare, tmp_path):
    (tmp_path / "beta.m").write_text(
        "<|g -> g^3 (11/10 u + 9/2 w - 26 g^2 - 2 Tr[ConjugateTranspose[Y].Y] - 2 trace[Z, Adj[Z]])|>"
    )
    names = "g^2=as,u=a1,w=a2,Tr(ConjugateTranspose(Y).Y)=at,trace(Z,Adj(Z))=ab"
    assert (
        "agrees"
        in compare("rg.as[2]", tmp_path / "beta.m", "--expression", "g %[g]", "--map", names, "--at", "NG=3").stdout
    )


def test_of_a_log_only_the_printed_results_are_read(read):
    log = "FORM 4.3\n    * a comment\n    Local r = f(x);\n    Chainout f;\n    .end\n\n   r =\n      2*x;\n"
    assert read(log, "published.log") == programs.value_at_point("2*x")


VARIATIONS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "BOM": lambda text: "\ufeff" + text,
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "no last line end": str.rstrip,
    "blanks at line ends": lambda text: text.replace("\n", " \t\n"),
    "empty lines": lambda text: text.replace("\n", "\n\n"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "typographic minus": lambda text: text.replace("-", "\u2212"),
    "end of a DOS file": lambda text: text + "\x1a",
}


@pytest.mark.parametrize("vary", VARIATIONS.values(), ids=VARIATIONS)
def test_a_file_may_be_saved_in_any_ordinary_way(read, vary):
    for text, name in [(programs.wolfram_program(0), "published.m"), (programs.form_program(18), "published.frm")]:
        assert read(vary(text), name) == programs.value_at_point(str(read(text, name)))


@pytest.mark.parametrize("name", ["PUBLISHED.FRM", "published.txt"])
def test_a_form_program_is_known_under_other_names(read, name):
    assert read("#if 1\nLocal r = 2;\n#endif\n.end\n", name) == 2


def test_an_export_keeps_its_fields_with_windows_line_ends(mrgen, tmp_path):
    exported = mrgen("export", "qcd.as[1]", "--to", "wolfram").stdout
    (tmp_path / "exported.m").write_bytes(exported.replace("\n", "\r\n").encode("utf-8-sig"))
    assert "name:      qcd.as\n" in mrgen("import", tmp_path / "exported.m").stdout


def test_wolfram_programs_mean_what_mathics_makes_of_them(mrgen, tmp_path):
    paths = programs.written(tmp_path, programs.wolfram_program, range(0, len(programs.WOLFRAM_STEPS), 3))
    assert [programs.by_mrgen(mrgen, path) for path in paths] == programs.by_mathics(paths)


@pytest.mark.skipif(shutil.which("form") is None, reason="FORM is not installed")
def test_form_programs_mean_what_form_makes_of_them(mrgen, tmp_path):
    paths = programs.written(tmp_path, programs.form_program, range(len(programs.FORM_STEPS)))
    assert [programs.by_mrgen(mrgen, path) for path in paths] == [programs.by_form(path) for path in paths]


@pytest.mark.parametrize("make", [programs.wolfram_program, programs.form_program])
def test_no_change_of_a_number_goes_unnoticed(mrgen, tmp_path, make):
    paths = programs.written(tmp_path, make, [7, 18])
    assert [change for path in paths for change in programs.unnoticed_changes(mrgen, path)] == []
