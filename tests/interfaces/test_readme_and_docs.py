"""The manual's commands and C++ examples work as typed, and its links lead somewhere."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    return [text for language, text in found if language in languages]


def commands(page):
    """Each call of the program, with the lines of output that the page shows for it."""
    for block in blocks(page, "", "sh", "console"):
        for prompt, command, rest in re.findall(r"^(\$ )?matchrun ((?:.*\\\n)*.*)(?=((?:\n(?!\$ ).*)*))", block, re.M):
            yield shlex.split(command.replace("\\\n", ""), comments=True), rest.splitlines() if prompt else []


@pytest.fixture
def with_input_files(tmp_path, monkeypatch):
    shutil.copy(ROOT / "tests/data/inputs/sm.slha", tmp_path)
    shutil.copy(ROOT / "tests/data/inputs/scan.csv", tmp_path / "points.csv")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("with_input_files")
@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page))], ids=lambda page: page.name)
def test_commands(page, matchrun):
    for words, shown in commands(page):
        printed = matchrun(*words).stdout
        for line in shown:
            assert line.removesuffix("...").rstrip() in printed


@pytest.mark.usefixtures("with_input_files")
def test_cpp_examples(prefix):
    examples = [example for page in PAGES for example in blocks(page, "cpp")]
    assert len(examples) >= 7
    includes = re.compile(r"^#include .*\n", re.MULTILINE)
    bodies = "".join("{\n" + includes.sub("", example) + "}\n" for example in examples)
    Path("manual.cpp").write_text("".join(includes.findall("".join(examples))) + f"int main() {{\n{bodies}}}\n")
    environment = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.glob("**/pkgconfig")))}
    command = "c++ -std=c++17 manual.cpp $(pkg-config --cflags --libs matchrun) && ./a.out"
    subprocess.run(command, shell=True, check=True, env=environment)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
