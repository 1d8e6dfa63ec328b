"""The recipe for a new loop result prints what it says, and each kind of new order can be selected after a rebuild."""

import os
import shutil
import subprocess

import pytest
from conftest import Program
from support.manual import blocks

# Made-up terms, large enough to show.
OTHER_ORDERS = [
    ("rg.atau", "4", "as, atau", "10^6*as^4*atau", ""),
    ("qcd.as", "6", "as", "10^8*as^7", ""),
    ("qcd.m_over_M", "5", "L, nl, nh", "10^7", ""),
    ("rg.alam", "4", "as, at, NG", "2*rg.alam[4]", "variant: doubled\n"),
]


@pytest.fixture(scope="module")
def checkout(root, build, build_options, tmp_path_factory):
    source = tmp_path_factory.mktemp("tutorial") / "source"
    shutil.copytree(root, source, ignore=shutil.ignore_patterns(build.name, "build", "build-*", ".*"))
    (source / "build/bin").mkdir(parents=True)
    (source / "build/bin/mrgen").symlink_to(build / "bin/mrgen")
    command = ["cmake", "-S", source, "-B", source / "build-new", "-G", "Ninja", *build_options]
    subprocess.run(command, check=True, capture_output=True)
    return source


@pytest.fixture(scope="module")
def printed(checkout):
    """What the page says that each command prints, and what it does print."""
    script = "set -e\n" + "".join(blocks("adding-a-result.md", "sh"))
    done = subprocess.run(["sh"], input=script, cwd=checkout, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return "".join(blocks("adding-a-result.md", "text")), done.stdout


def test_the_tutorial(printed):
    said, found = printed
    assert found == said


@pytest.mark.usefixtures("printed")
def test_the_audits_page(root, build, checkout):
    of_the_tree, with_own = blocks("auditing.md", "sh")[0].splitlines()
    environment = os.environ | {"PATH": f"{build}/bin:{os.environ['PATH']}", "MAKEFLAGS": f"BUILD={build}"}
    listed = [
        subprocess.check_output(command, shell=True, cwd=folder, env=environment, text=True)
        for command, folder in ((of_the_tree, root), (with_own, checkout))
    ]
    assert [("rg.as[4]" in text, "V.top[2]" in text) for text in listed] == [(True, False), (True, True)]


@pytest.mark.usefixtures("printed")
def test_the_other_kinds_of_new_order(checkout, matchrun):
    entries = [
        f"name: {name}\norder: {order}\n{variant}variables: {variables}\n"
        f"origin: derived\nsource: made up\nvalue: {value}\n"
        for name, order, variables, value, variant in OTHER_ORDERS
    ]
    (checkout / "my_formulas/others.formula").write_text("format: 1\n" + "".join(entries))
    subprocess.run(["cmake", "--build", checkout / "build-new", "--target", "matchrun_program"], check=True)
    extended = Program(checkout / "build-new/bin/matchrun")

    def planck(program, *words):
        return program.json("run", "--to", "planck", *words)["trajectory"][0]

    def alphas(program, *words):
        return program.json("alphas", "--alphas", 0.118, "--from", 91, "--to", 10, "--nf", 5, *words)["alphas"]

    sources = {formula["name"]: formula["source"] for formula in extended.json("formulas")["formulas"]}
    assert sources["rg.atau[4]"] == sources["rg.alam[4]@doubled"] == "made up"
    before = planck(matchrun)
    assert planck(extended, "--rg-loops", "4,4,5,5,5,3,4,3,4") == before
    assert planck(extended)["ytau"] > 1.001 * before["ytau"]
    assert abs(planck(extended, "--variant", "doubled")["lambda"] - planck(extended)["lambda"]) > 1e-6
    assert planck(extended, "--with", "0,5")["yt"] > planck(extended)["yt"] + 1e-4
    assert alphas(extended) == alphas(matchrun)
    assert alphas(extended, "--loops", 6) < alphas(matchrun) - 1e-5
