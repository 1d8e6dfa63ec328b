"""The manual's commands and C++ examples work as typed, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.manual import blocks

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTES = sorted(path for folder in ("runtime", "generator") for path in (ROOT / folder).glob("*/README.md"))


def commands(page):
    """Each call of the program, and each of mrgen at a prompt, with the lines of output that the page shows for it."""
    for block in blocks(page, "", "sh", "console"):
        pattern = r"^(\$ )?(matchrun|(?<=\$ )mrgen) ((?:.*\\\n)*.*)(?=((?:\n(?!\$ ).*)*))"
        for prompt, name, command, rest in re.findall(pattern, block, re.M):
            yield name, shlex.split(command.replace("\\\n", ""), comments=True), rest.splitlines() if prompt else []


@pytest.fixture
def with_input_files(tmp_path, monkeypatch, build):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)  # for the plots
    monkeypatch.setenv("PYTHONPATH", str(build / "python"))
    shutil.copy(ROOT / "tests/data/inputs/sm.slha", tmp_path)
    shutil.copy(ROOT / "tests/data/inputs/scan.csv", tmp_path / "points.csv")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("with_input_files")
@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page))], ids=lambda page: page.name)
def test_commands(page, request):
    for name, words, shown in commands(page):
        printed = request.getfixturevalue(name)(*words).stdout
        for line in shown:
            assert line.removesuffix("...").rstrip() in printed


@pytest.mark.usefixtures("with_input_files")
def test_cpp_examples(prefix):
    examples = [example for page in PAGES for example in blocks(page, "cpp")]
    assert len(examples) >= 3
    includes = re.compile(r"^#include .*\n", re.MULTILINE)
    bodies = "".join("{\n" + includes.sub("", example) + "}\n" for example in examples)
    Path("manual.cpp").write_text("".join(includes.findall("".join(examples))) + f"int main() {{\n{bodies}}}\n")
    environment = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.glob("**/pkgconfig")))}
    command = "c++ -std=c++17 manual.cpp $(pkg-config --cflags --libs matchrun) && ./a.out"
    subprocess.run(command, shell=True, check=True, env=environment)


def test_the_input_file(matchrun, tmp_path):
    (tmp_path / "in.toml").write_text(*blocks("inputs.md", "toml"))
    flags = ["--preset=pdg2024", "--Mt=172.5", "--MH=125.2", "--rg-loops=3"]
    from_file, from_flags = (
        matchrun.json("run", "--to=1e10", *words) for words in (["--input", tmp_path / "in.toml"], flags)
    )
    assert from_file["trajectory"] == from_flags["trajectory"]


def test_the_cmake_lines_are_those_of_the_tested_example():
    (lines,) = blocks("library.md", "cmake")
    example = (ROOT / "examples/first_program/CMakeLists.txt").read_text().replace("first_program", "program")
    assert set(lines.splitlines()) <= set(example.splitlines())


def test_the_manual_stays_short():
    assert sum(len(page.read_text().split()) for page in PAGES) <= 22_000


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES + NOTES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
