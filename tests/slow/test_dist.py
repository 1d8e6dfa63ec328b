"""The source archive builds where GiNaC, CLN and FORM cannot be used."""

import os
import subprocess

import pytest
from conftest import Program
from support.manual import blocks


@pytest.fixture
def unpacked(build, tmp_path):
    subprocess.run(["cmake", "--build", build, "--target", "dist"], check=True)
    archive = max(build.glob("matchrun-*.tar.gz"), key=lambda path: path.stat().st_mtime)
    subprocess.run(["tar", "xzf", archive, "-C", tmp_path], check=True)
    return next(tmp_path.glob("matchrun-*"))


def configure(source, *options):
    """With nothing for pkg-config to find, which is how GiNaC and CLN are found."""
    command = ["cmake", "-S", source, "-B", source / "build", "-G", "Ninja", *options]
    environment = os.environ | {"PKG_CONFIG_LIBDIR": str(source), "PKG_CONFIG_PATH": ""}
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def test_the_archive_builds_without_the_generator(unpacked, matchrun, build_options):
    assert configure(unpacked, *build_options).returncode == 0
    subprocess.run(["cmake", "--build", unpacked / "build", "--target", "matchrun_program"], check=True)
    headers = subprocess.run(["ninja", "-C", unpacked / "build", "-t", "deps"], capture_output=True, check=True).stdout
    assert b"/fmt/" in headers
    for word in (b"/ginac/", b"/cln/"):
        assert word not in headers
    for word in ("-lginac", "-lcln", "libginac", "libcln"):
        assert word not in (unpacked / "build/build.ninja").read_text()
    assert Program(unpacked / "build/bin/matchrun").json("run") == matchrun.json("run")


def test_the_manuals_way_to_install(unpacked, matchrun, build_options, tmp_path):
    assert configure(unpacked, *build_options).returncode == 0  # for the compiler cache
    script = "".join(blocks("installing.md", "sh")).replace("~", str(tmp_path))
    subprocess.run(["sh", "-ec", script], cwd=unpacked, check=True)
    assert Program(tmp_path / ".local/bin/matchrun").json("run") == matchrun.json("run")


def test_kernels_that_are_out_of_date_are_not_used(unpacked):
    path = unpacked / "formulas/rg/a1.formula"
    path.write_text(path.read_text().replace("1/10", "1/11", 1))
    done = configure(unpacked, "-DMATCHRUN_GENERATOR=OFF")
    assert done.returncode != 0
    assert "formulas/ has changed" in " ".join(done.stderr.split())
