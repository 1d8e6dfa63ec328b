"""Other programs accept what mrgen writes: TeX, FORM and a browser."""

import re
import subprocess

import pytest


def output_of(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


@pytest.fixture(scope="module")
def names(matchrun):
    return [formula["name"] for formula in matchrun.json("formulas")["formulas"]]


def test_export_then_import_changes_no_formula_however_long(build, monkeypatch):
    monkeypatch.setenv("MATCHRUN_THOROUGH", "1")
    assert "PASSED  ] 2 tests" in output_of(build / "bin/source_tests", "--gtest_filter=*RoundTrip*")


def test_the_latex_of_every_formula_compiles(mrgen, names, tmp_path):
    documents = [
        re.split(r"\\(?:begin|end){document}", mrgen("export", name, "--to", "latex").stdout) for name in names
    ]
    (preamble,) = {document[0] for document in documents}
    body = "\n\n".join(document[1] for document in documents)
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}{body}\\end{{document}}\n")
    assert "Output written" in output_of(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex", cwd=tmp_path
    )


@pytest.mark.parametrize("name", ["rg.alam[3]", "qcd.m_up_pole[4]", "x.OS.b[0,2]", "x.MS.W[1,1]", "ygl.OS.H[2,0]"])
def test_what_form_makes_of_an_export_is_still_the_formula(mrgen, tmp_path, name):
    (tmp_path / "in.frm").write_text("#-\n" + mrgen("export", name, "--to", "form").stdout + "Print;\n.end\n")
    (tmp_path / "out.log").write_text(output_of("form", "in.frm", cwd=tmp_path))
    mrgen("compare", name, tmp_path / "out.log")


def test_a_browser_typesets_the_catalogue(root, build, names, tmp_path):
    output_of("make", "catalogue", f"BUILD={build}", cwd=root)
    folder = build / "catalogue"
    links = re.findall(r'<tr><td><a href="(.*?)#(.*?)">', (folder / "index.html").read_text())
    assert sorted(name for _, name in links) == sorted(names)
    pages = "".join((folder / page).read_text() for page in sorted({page for page, _ in links}))
    assert all(f'id="{name}"' in pages for name in names)

    # One page with every term, which counts those that are typeset; a fault stops the typesetting.
    head = pages[: pages.index("<title>")].replace('"katex/', f'"{folder}/katex/')
    terms = re.findall(r'<span class="tex">.*?</span>', pages)
    count = 'onload = () => { document.body.textContent = "typeset " + document.querySelectorAll(".katex").length; }'
    (tmp_path / "all.html").write_text(f"{head}<script>{count}</script><div hidden>{''.join(terms)}</div>")
    options = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={tmp_path}/profile"]
    assert f"typeset {len(terms)}<" in output_of("chromium", *options, "--dump-dom", tmp_path / "all.html")


@pytest.mark.parametrize("words", ["table", "run --uncertainty", "match --flavour all", "fit-formula --flavour all"])
def test_the_tables_compile(matchrun, tmp_path, words):
    body = matchrun(*words.split(), "--format", "latex").stdout
    page = (
        "\\documentclass{article}\\usepackage{amsmath}\\allowdisplaybreaks\\begin{document}\n"
        + body
        + "\\end{document}\n"
    )
    (tmp_path / "page.tex").write_text(page)
    output_of("pdflatex", "-halt-on-error", "page.tex", cwd=tmp_path)
