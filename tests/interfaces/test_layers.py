"""Each folder of runtime/ uses only those before it, by its symbols as well as by its includes."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def rank(root):
    """The place of a source file's folder in the order."""
    parts = re.search(r"foreach\(folder (.*)\)", (root / "runtime/CMakeLists.txt").read_text())[1].split()
    order = [*parts, "commands", "interfaces/cli", "interfaces/mr", "interfaces/python"]
    return lambda path: order.index(Path(path).parent.relative_to(root / "runtime").as_posix())


def symbols(path, *flags):
    lines = subprocess.run(["nm", "--portability", *flags, path], capture_output=True, text=True, check=True).stdout
    return {words[0]: words[1] for words in map(str.split, lines.splitlines()) if "matchrun" in words[0]}


def test_the_symbols_of_the_object_files(root, build, rank):
    defined, used = {}, defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path = Path(entry["directory"]) / re.search(r" -o (\S+)", entry["command"])[1]
        if Path(entry["file"]).is_relative_to(root / "runtime"):
            defined |= {name: entry["file"] for name, kind in symbols(path, "--defined-only").items() if kind in "TDBR"}
            # The instances of a template are weak; one that another file uses has its home where it is explicit.
            for name, kind in symbols(path, "--defined-only").items():
                if kind in "WV" and (name not in defined or rank(entry["file"]) < rank(defined[name])):
                    defined[name] = entry["file"]
            for name in symbols(path, "--undefined-only"):
                used[name].append(entry["file"])
    links = [(user, defined[name]) for name, users in used.items() if name in defined for user in users]
    assert len(links) > 500
    assert {(user, owner) for user, owner in links if rank(user) < rank(owner)} == set()


def test_the_includes(root, rank):
    sources = [path for path in (root / "runtime").rglob("*.[ch]pp") if "include" not in path.relative_to(root).parts]
    assert len(sources) > 100
    for path in sources:
        for header in re.findall(r'#include "(.*)"', path.read_text()):
            assert rank(root / "runtime" / header) <= rank(path), f"{path} includes {header}"


def test_only_the_packages_own_program_runs_the_command_line(root):
    package = root / "runtime/interfaces/python/matchrun"
    callers = [
        path.name for path in package.glob("*.py") if re.search(r"_core\.main|subprocess|json", path.read_text())
    ]
    assert callers == ["__main__.py"]


def test_the_manuals_tables_follow_the_declarations(root, build):
    module = next((build / "python/matchrun").glob("_core.*.so"))
    subprocess.run([sys.executable, root / "tools/declare.py", "manual", module, "--check"], check=True)
