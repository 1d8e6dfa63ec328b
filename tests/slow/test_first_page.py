"""docs/getting-started.md, followed word for word in a new copy of the sources, leads to a table and a plot."""

import os
import shutil
import subprocess

from support.manual import tagged_blocks


def test_the_first_page(root, build, tmp_path):
    source = tmp_path / "matchrun"
    shutil.copytree(root, source, ignore=shutil.ignore_patterns(build.name, "build", "build-*", ".venv", ".git"))
    script, shown = "set -e\n", []
    for kind, text in tagged_blocks("getting-started.md"):
        command, *lines = text.splitlines()
        script += text if kind == "sh" else command.removeprefix("$ ") + "\n"
        shown += [line.removesuffix("...") for line in lines if kind == "console"]
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "MAKE"))}
    done = subprocess.run(
        ["sh", "-c", script], cwd=source, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-3000:]
    assert [line for line in shown if line not in done.stdout] == []
    assert (source / "phases.png").read_bytes().startswith(b"\x89PNG")
