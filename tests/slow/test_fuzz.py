"""The parsers and readers under libFuzzer, with the address and undefined-behaviour sanitizers."""

import os
import re
import shutil
import subprocess

import pytest
from support import random_programs as programs

SECONDS = int(os.environ.get("MATCHRUN_FUZZ_SECONDS", "600"))
PARSER = ["parse/formula_file.cpp", "known_leaks.cpp"]


@pytest.fixture
def corpus(tmp_path):
    folder = tmp_path / "corpus"
    folder.mkdir()
    return folder


def compiled(root, folder, harness, sources, libraries):
    program = folder / "fuzzer"
    flags = ["-std=c++20", "-O1", "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"]
    sources = [root / "tests/slow/fuzz" / harness, *(root / "generator" / source for source in sources)]
    sources += (root / "runtime/syntax").glob("*.cpp")
    flags += [f"-I{root / folder}" for folder in ("generator", "runtime", "runtime/include")]
    subprocess.run(["clang++-19", *flags, *sources, *libraries, "-lfmt", "-o", program], check=True)
    return program


def fuzz(program, corpus, timeout=60):
    limits = [f"-max_total_time={SECONDS}", "-max_len=4096", f"-timeout={timeout}", "-seed=1"]
    done = subprocess.run([program, *limits, corpus], cwd=corpus.parent, capture_output=True, check=False)
    log = done.stderr.decode(errors="replace")
    print(*(line for line in log.splitlines() if "DONE" in line or line.startswith("Done ")), sep="\n")
    assert done.returncode == 0, log[-5000:]


def test_formula_parser(root, corpus):
    for index, path in enumerate(
        sorted([*(root / "formulas").rglob("*.formula"), *(root / "formulas").rglob("*.theory")])
    ):
        (corpus / str(index)).write_bytes(path.read_bytes()[:4096])
    sources = [*PARSER, "parse/theory.cpp", "algebra/library.cpp"]
    fuzz(compiled(root, corpus.parent, "formula_fuzzer.cpp", sources, ["-lcln"]), corpus)


PUBLISHED = [
    "\x03g^2=as,f(x,y)=B(x,y;h),c[1]=1.5e-3\nb[a]/g\n(* a (* b *) *) k = {1, 2}\nF[x_] := x^-2 Log[x]\n"
    "b[a] = k F[g] \\[Lambda] (1.25`20*^-3 - PolyLog[2, 1/2]) + f[w, z] c[1]/Sqrt[2 g]^(3/2);",
    "\x00\n2 %\nr = Re[B[0, w, t]]*I2[0, t, w] - 12\\\n34 Zeta[3]; r = r + 1\nr^2 /. x -> 1",
    "\x01nf=2*NG\n\n* note\n#-\nSymbols nf,[a+b];\nLocal F = 7 + 3*nf^-2*z3 - 123\\\n   456*ln_(2)**2;\nPrint;\n.end",
    "\x02\n\nx = 1/2; # comment\ny = -x*-M(0, w, w, h, w; w)/(w - z)^2 + Li(4, x); y^(1/2)",
    '\x00Tr(a.b)=c\nf[2] + [[1]]\nBeginPackage["P`"]\nBegin["`Q`"]\n<<self\nf[n_] := Switch[n, 1, a, _, '
    "Normal[Series[(1 + x)^n, {x, 0, 1}]]]\nEnd[]\nEndPackage[]\nProtect[f]; g /: h[g] = 1; Scan[(k = #) &, {1}]\n"
    "{Plus @@ Select[List @@ (a + Pi b), FreeQ[#, a] && Zeta[3] > Log[2] &],"
    " Simplify[Tr[a.b]], While[ValueQ[q], Return[]]}",
]


def test_import_parser(root, corpus):
    for index, text in enumerate(PUBLISHED):
        (corpus / str(index)).write_text(text)
    for seed in range(len(programs.WOLFRAM_STEPS)):
        (corpus / f"wolfram{seed}").write_text("\x00\nr\n" + programs.wolfram_program(seed, 1))
    for seed in range(len(programs.FORM_STEPS)):
        (corpus / f"form{seed}").write_text("\x01\nr\n" + programs.form_program(seed, 1))
    sources = [*PARSER, *sorted((root / "generator/published").glob("*.cpp")), "convert/printer.cpp"]
    fuzz(compiled(root, corpus.parent, "import_fuzzer.cpp", sources, ["-lcln"]), corpus)


def with_runtime(build):
    return [build / "runtime/libmatchrun.a", "-lgsl", "-lgslcblas", "-lquadmath"]


def fuzz_models(root, build, corpus):
    libraries = [f"-I{build}/runtime/matchrun_model_texts", *with_runtime(build)]
    fuzz(compiled(root, corpus.parent, "model_fuzzer.cpp", (root / "runtime/model").glob("*.cpp"), libraries), corpus)


def test_model_parser(root, build, corpus):
    for path in (root / "formulas/models").iterdir():
        (corpus / path.name).write_bytes(path.read_bytes())
    small = "format: 1\nmodel: m\ngauge: g = 1e-1\nthreshold: exp(9)\nloops: 3, 2, 1\nbeta.g[1]: zeta(3)*gp*g^2\n"
    (corpus / "small").write_text(small + "exempt: beta.g[1] from reduction: none\n")
    fuzz_models(root, build, corpus)


def test_model_importers(root, build, corpus, monkeypatch):
    example = (root / "examples/models/singlet.m").read_text()
    for index, names in enumerate(["", "Ye=diag(0,y,ytau),lamS=2*k,g1=gp"]):
        (corpus / str(index)).write_text(names + "\n" + example)
    functions = re.findall(r"Beta\]\[(\w+), 1\] = (.*?);", example.replace("ConjugateTranspose", "Adj"), re.DOTALL)
    files = ([f"{{{x}{'[i1, i2]' * (kind == 'Y')}, {f}, 0}}" for x, f in functions if x[0] == kind] for kind in "gYl")
    (corpus / "sarah").write_text("\n" + "~".join("{" + ", ".join(rows) + "}" for rows in files))
    monkeypatch.setenv("MATCHRUN_FUZZ_IMPORT", "1")
    fuzz_models(root, build, corpus)


SEEDS = {"json": "*.json", "toml": "*.toml", "slha": "*.slha", "smdr": "*.dat", "csv": "*.csv", "table": "*.csv"}


@pytest.fixture(scope="module")
def reader_fuzzer(root, build, tmp_path_factory):
    sources, libraries = (root / "runtime/io").glob("*.cpp"), ["-D_GLIBCXX_ASSERTIONS", *with_runtime(build)]
    return compiled(root, tmp_path_factory.mktemp("readers"), "reader_fuzzer.cpp", sources, libraries)


@pytest.mark.parametrize("reader", SEEDS)
def test_reader(reader_fuzzer, matchrun, root, corpus, monkeypatch, reader):
    for seed in (root / "tests/data/inputs").glob(SEEDS[reader]):
        shutil.copy(seed, corpus)
    if reader in ("json", "csv", "slha"):
        (corpus / "own").write_text(matchrun("run", "--to", 1000, "--format", reader).stdout)
    if reader in ("json", "csv"):
        (corpus / "model").write_text(matchrun("run", "--model", "singlet", "--to", 1e4, "--format", reader).stdout)
    if reader == "table":
        (corpus / "own").write_text(matchrun("scan", "--grid", "Mt=170,171").stdout)
    monkeypatch.setenv("MATCHRUN_FUZZ_READER", reader)
    fuzz(reader_fuzzer, corpus, timeout=20)
