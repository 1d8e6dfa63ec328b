"""Files in the syntax of PyR@TE and SARAH, which these tests write themselves."""

import random
import re

import pytest
from support.models import STANDARD, fields_of, reference_fields, values_of

VARIABLES = dict(zip(("a1", "a2", "as", "at", "ab", "atau", "alam"), STANDARD, strict=True))
NEW = {"singlet": ("", "lamHS lamS"), "seesaw": ("yn", ""), "inert": ("", "lam2 lam3 lam4 lam5"), "mssm": ("", "")}
NEW["split"] = ("g1u g1d g2u g2d", "")


def standard_beta(root, name, loops):
    variable = next(key for key, coupling in VARIABLES.items() if coupling == name)
    text = (root / f"formulas/rg/{variable}.formula").read_text()
    value = " ".join(re.search(rf"order: +{loops}\n.*?value:(.*?)(\n\n|\Z)", text, re.DOTALL)[1].split())
    value = re.sub(r"\ba\w+", lambda a: "lambda" if a[0] == "alam" else f"({VARIABLES[a[0]]}^2)", value).replace(
        "NG", "3"
    )
    return f"2*({value})" if name == "lambda" else f"({value})/{name}"


def whole_functions(root, model, generator, gauge_loops=2):
    """By kind and name, in conventions that are drawn at random."""
    fields = reference_fields(model)
    yukawas, quartics = (names.split() for names in NEW[model])
    kinds = [STANDARD[:3], STANDARD[3:6] + yukawas, ["lambda", *quartics] * (model != "mssm")]
    factors = {"g1": generator.choice(["1", "Sqrt[3/5]"]), "lambda": generator.choice(["1", "2", "1/6"])}
    time, loop = generator.choice(["1", "1/2"]), generator.choice(["1", "(16 Pi^2)"])
    names = {
        "lambda": generator.choice(["lambda", "\\[Lambda]", "l1"]),
        "gs": "g3",
        "g1": generator.choice(["g1", "gY"]),
    }

    def function(name, loops):
        parts = [fields.get(f"beta.{name}[{loops}]", "0")]
        parts += [standard_beta(root, name, loops)] if name in STANDARD and model != "mssm" else []
        text = re.sub(r"[a-z]\w*", lambda x: f"({names.get(x[0], x[0])}/({factors.get(x[0], 1)}))", " + ".join(parts))
        return f"{time}/{loop}^{loops} ({factors.get(name, 1)}) ({text})"

    return [
        {names.get(name, name): [function(name, n + 1) for n in range(loops)] for name in kind}
        for kind, loops in zip(kinds, (gauge_loops, 2, 2), strict=True)
    ]


def as_pyrate(kinds, folder):
    text = "(* ::Subsection:: *)\n\\[Beta][x_] := Sum[\\[Beta][x, i], {i, 2}];\n"
    for title, functions in zip(("Gauge", "Yukawa", "Quartic"), kinds, strict=True):
        text += f"{title}Couplings = {{{', '.join(functions)}}};\n"
        text += "".join(
            f"\\[Beta][{x}, {n + 1}] = {f};\n" for x, orders in functions.items() for n, f in enumerate(orders)
        )
    (folder / "theirs.m").write_text(text + 'Vevs = {v};\nxiGauge = 0;\n(* ::Subsection:: *)\nRun["anything"]\n')
    return folder / "theirs.m"


def as_sarah(kinds, folder):
    for name, functions in zip(("Gauge", "Yijk", "Lijkl"), kinds, strict=True):
        rows = [f"{{{x},\n {', '.join(orders)}}}" for x, orders in functions.items()]
        (folder / f"Beta{name}.m").write_text("{" + ",\n".join(rows).replace(" + ", " + \n  ") + "}\n")
    return folder


def beta_values(text):
    return values_of(fields_of(text), ["beta"])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("layout", [as_pyrate, as_sarah])
@pytest.mark.parametrize("model", NEW)
def test_any_convention_imports_to_exactly_the_reference(matchrun, root, tmp_path, model, layout, seed):
    path = layout(whole_functions(root, model, random.Random(f"{model}{seed}")), tmp_path)
    matchrun("model", "import", path, "-o", tmp_path / "m.model", *["--replace"] * (model == "mssm"))
    assert beta_values((tmp_path / "m.model").read_text()) == values_of(reference_fields(model), ["beta"])
    assert "passed    scale independence" in matchrun("model", "check", tmp_path / "m.model").stdout


def test_three_loops_of_the_gauge_couplings_and_an_order_that_was_not_computed(matchrun, root, tmp_path):
    kinds = whole_functions(root, "singlet", random.Random(1), gauge_loops=3)
    kinds[2] = {name: [orders[0], "0"] for name, orders in kinds[2].items()}
    fields = fields_of(matchrun("model", "import", as_sarah(kinds, tmp_path)).stdout)
    assert fields["loops"] == "3, 2, 1"
    assert {key for key in fields if key.endswith(("[2]", "[3]"))} == {"beta.yt[2]", "beta.yb[2]", "beta.ytau[2]"}


@pytest.fixture
def example(root):
    return (root / "examples/models/singlet.m").read_text()


@pytest.fixture
def imported(matchrun, tmp_path):
    def run(text, *flags, status=0):
        (tmp_path / "a.m").write_text(text)
        done = matchrun("model", "import", tmp_path / "a.m", *flags, status=status)
        return done.stderr if status else done.stdout

    return run


def test_matrices_become_diagonals(imported, example):
    one_loop = {key: value for key, value in reference_fields("singlet").items() if key.endswith("[1]")}
    assert beta_values(imported(example)) == values_of(one_loop, ["beta"])
    assert "g1 is g'" in imported(example)
    assert beta_values(imported(example, "--map", "g1=gp,Ye=0,Yd=diag(0,0,yb)")) == values_of(
        one_loop, ["beta"], ytau=0
    )
    assert "beta.k[1]:\n  36*k^2\n  + lamHS^2\n" in imported(example, "--map", "lamS=2*k")
    assert "yukawa:     ymid = 0" in imported(example, "--map", "Ye=diag(0,ymid,ytau)")


def test_the_matrices_of_sarah(matchrun, example, tmp_path):
    kinds = [{}, {}, {}]
    for name, text in re.findall(r"Beta\]\[(\w+), 1\] = (.*?);", example, re.DOTALL):
        text = text.replace("ConjugateTranspose", "Adj").replace("Tr[", "trace[")
        text = re.sub(r"(Y.)\.Adj\[(Y.)\]\.(Y.)", r"MatMul[\1, Adj[\2], \3][i1, i2]", text)
        if name != "mS2":
            kinds["gYl".index(name[0])][name + "[i1, i2]" * (name[0] == "Y")] = [text, "0"]
    fields = fields_of(matchrun("model", "import", as_sarah(kinds, tmp_path)).stdout)
    assert (fields["loops"], fields["beta.lambda[1]"]) == ("1", "1/2*lamHS^2")


@pytest.mark.parametrize(
    ("old", "new", "flags", "message"),
    [
        ("", "", "Yd=diag(yb,yb,yb)", "the entries that are yb differ"),
        ("", "", "lamS=0", "an entry that is zero grows"),
        ("", "", "lambda=2*lambda", "the term lambda^2 is 48"),
        ("", "", "lamQ=k", "the file does not use"),
        ("", "", "lamS=k^2", "a number times one name"),
        ("", "", "lamS=mphi", "is taken"),
        ("g3", "gX", "", "which gauge coupling is gs"),
        ("8*g3^2)*Yu", "7*g3^2)*Yu", "", "the term yt gs^2 is -7"),
        ("2*g2^4", "3*g2^4", "", "in beta.lambda[1], without the new couplings, there remains 3/8*g2^4"),
        ("18*lamS^2", "18*lamS*Xi", "", "a.m:27:28: Xi is no dimensionless coupling"),
        ("18*lamS^2", "Log[lamS]", "", "Log is no dimensionless coupling"),
        ("18*lamS^2", "1/(1 + lamS)", "", "must be a polynomial"),
        ("ScalarMass", "lamS = 2;\nScalarMass", "", "a.m:29:1: this statement is neither"),
        ("lamHS*mu;", "lamHS", "", "cut off"),
        ("\\[Beta][lamS, 1]", "\\[Beta][lamHS, 1]", "", "given twice"),
        ("\\[Beta][lamS, 1]", "\\[Beta][lamS, 2]", "", "lambda lacks the order 2"),
        ("GaugeCouplings", "Couplings", "", "no file of PyR@TE"),
    ],
)
def test_what_cannot_be_imported_is_refused(imported, example, old, new, flags, message):
    assert message in imported(example.replace(old, new), *(["--map", flags] if flags else []), status=2)


def test_supersymmetry_needs_replace_and_an_earlier_file_is_kept(matchrun, root, tmp_path):
    path = as_pyrate(whole_functions(root, "mssm", random.Random(0)), tmp_path)
    (tmp_path / "m.model").write_text("mine")
    assert "--replace" in matchrun("model", "import", path, "-o", tmp_path / "m.model", status=2).stderr
    assert (tmp_path / "m.model").read_text() == "mine"
    matchrun("model", "import", path, "-o", tmp_path / "m.model", "--replace")
    assert (tmp_path / "m.model.previous").read_text() == "mine"
