"""The advice on missing packages, on systems that stand-in programs mimic; and a host that uses OpenMP."""

import os
import shutil
import subprocess

import pytest

WANTED = ["libginac-dev", "nlohmann-json3-dev", "libtomlplusplus-dev"]


@pytest.fixture
def advice(root, tmp_path):
    def on_system(*programs, user="1000", groups="users", **variables):
        for name in ("cut", "grep", "tr", "env"):
            (tmp_path / name).symlink_to(shutil.which(name))
        scripts = dict.fromkeys(programs, f'echo "${{0##*/}} $*" >> {tmp_path}/calls; exit 1')
        for name, text in (scripts | {"id": f'[ "$1" = -u ] && echo {user} || echo {groups}'}).items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
            (tmp_path / name).chmod(0o755)
        (tmp_path / "calls").touch()
        command = [root / "tools/ensure-packages", *WANTED]
        done = subprocess.run(
            command, env={"PATH": str(tmp_path), **variables}, capture_output=True, text=True, check=False
        )
        return done.returncode, done.stderr, (tmp_path / "calls").read_text()

    return on_system


@pytest.mark.parametrize(
    ("programs", "options", "expected"),
    [
        (["brew"], {}, "brew install ginac nlohmann-json tomlplusplus"),
        (["dnf", "sudo"], {"groups": "wheel"}, "sudo dnf install ginac-devel json-devel tomlplusplus-devel"),
        (["dnf", "sudo"], {}, "conda install --channel conda-forge nlohmann_json tomlplusplus"),
        (["apt-get", "sudo"], {}, "administrator would run:\n  apt-get install libginac-dev nlohmann-json3-dev"),
        (["apt-get"], {"user": "0", "CONDA_PREFIX": "/none"}, "conda install"),
    ],
)
def test_what_is_missing_is_named_as_the_system_does(advice, programs, options, expected):
    status, text, calls = advice(*programs, **options)
    assert status == 1
    assert expected in text
    assert "The wheel and the source archive" in text
    assert calls in ("", "sudo -n true\n")  # which never asks for a password
    assert "sudo" in expected or "sudo" not in text


def test_headers_in_a_prefix_are_found(advice, tmp_path):
    for header in ("ginac/ginac.h", "nlohmann/json.hpp", "toml++/toml.h"):
        (tmp_path / "include" / header).parent.mkdir(parents=True)
        (tmp_path / "include" / header).touch()
    assert advice(CONDA_PREFIX=str(tmp_path)) == (0, "", "")


HOST = """
#include <matchrun/matchrun.hpp>
int main() {
    const std::vector points(40, matchrun::default_inputs());
    const auto yt = matchrun::match(points[0]).parameters.yt;
    int wrong = 0;
#pragma omp parallel for num_threads(3) reduction(+ : wrong)
    for (int i = 0; i < 6; ++i) wrong += matchrun::match_all(points, {}, i % 3).back().matched->parameters.yt != yt;
    return wrong;
}
"""


def test_a_batch_in_a_parallel_region_of_the_host(prefix, tmp_path):
    (tmp_path / "host.cpp").write_text(HOST)
    environment = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.glob("**/pkgconfig")))}
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "matchrun"], env=environment, text=True)
    subprocess.run(["c++", "-std=c++17", "-fopenmp", "host.cpp", *flags.split()], cwd=tmp_path, check=True)
    subprocess.run([tmp_path / "a.out"], check=True, timeout=60)


def test_the_version_tells_the_precision_and_the_instructions(matchrun):
    first, second = matchrun("--version").stdout.splitlines()
    assert first.startswith("matchrun 0.")
    assert second.startswith("long double has ")
    assert " bits; the lanes use " in second
