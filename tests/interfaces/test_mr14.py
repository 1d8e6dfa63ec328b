"""Programs written for mr 1.4, which returns double, compiled against the installed package."""

import os
import re
import subprocess
from pathlib import Path

import pytest

PROGRAMS = Path(__file__).parent / "mr14"
STRICT = ["-std=c++11", "-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"]


def output_of(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture(scope="module")
def flags(prefix):
    environment = os.environ | {"PKG_CONFIG_PATH": str(next(prefix.glob("**/pkgconfig")))}
    return lambda *query: subprocess.check_output(["pkg-config", *query], env=environment, text=True).split()


@pytest.fixture
def run(flags, tmp_path):
    def built(module, *sources):
        output_of("c++", "-o", tmp_path / "program", *STRICT, *flags("--cflags", "--libs", module), *sources)
        return output_of(tmp_path / "program")

    return built


# mr 1.4 itself prints 0.946555 for the top's Yukawa coupling.
@pytest.mark.parametrize(
    ("name", "expected"), [("printf", "172.5\n"), ("vector", "0.946555\n"), ("names", "7.66667 38.6667\n")]
)
def test_program(run, name, expected):
    assert run("mr-1.4", PROGRAMS / f"{name}.cpp") == expected


def test_types_and_helpers(run):
    lines = run("mr-1.4", PROGRAMS / "types.cpp").splitlines()
    assert lines[:5] == [
        "odeint 1.000000000",
        "bracket 1.25 1.5",
        "max 172.5 abs 0.5",
        "(4,4)(4,4)(2,4)(-2,-4)(6,8)(6,8)(1.5,2)(3,-4)(6,8)",
        "(3,0)(0.12,-0.16)(3,4)1",
    ]
    assert [re.fullmatch(r"Time: [\d.e-]+ (\w+)", line)[1] for line in lines[5:]] == ["ms", "s", "min"]


def test_one_program_holds_all_modes(run, flags, tmp_path):
    modes = {
        "plain": flags("--cflags", "mr"),
        "doubles": flags("--cflags", "mr-1.4"),
        "published": [*flags("--cflags", "mr"), "-DMR_AS_PUBLISHED"],
        "both": [*flags("--cflags", "mr-1.4"), "-DMR_AS_PUBLISHED"],
    }
    for name, options in modes.items():
        output_of("c++", "-c", *STRICT, *options, f"-DROW={name}", PROGRAMS / "mode.cpp", "-o", tmp_path / f"{name}.o")
    calls = "".join(f"void {name}(); {name}(); " for name in modes)
    (tmp_path / "main.cpp").write_text(f"int main() {{ {calls}}}\n")
    rows = run("mr", tmp_path / "main.cpp", *(tmp_path / f"{name}.o" for name in modes)).splitlines()

    sizes, loglevels, *columns = zip(*map(str.split, rows), strict=True)
    assert sizes[1] == sizes[3] == "8"
    assert len(set(loglevels)) == 1
    for column in columns:
        plain, doubles, published, both = map(float, column)
        assert (doubles, both) == pytest.approx((plain, published), rel=1e-14, abs=0)
        assert plain != pytest.approx(published, rel=1e-7, abs=0)

    def inline_functions(name):
        return set(re.findall(r" W (_ZNK?2mr\S+)", output_of("nm", tmp_path / f"{name}.o")))

    assert inline_functions("plain")
    assert inline_functions("plain").isdisjoint(inline_functions("doubles"))


def test_the_default_leaves_common_names_to_the_program(run, tmp_path):
    (tmp_path / "own.cpp").write_text("""
        namespace mr { class OSinput; }
        #include "mr.hpp"
        using namespace mr;
        struct Timer {};
        Timer timer;
        struct Tolerance {};
        int inv = 1, acc = 2, Re = 3, index_t = 4;
        int main() { std::printf("%d %.1Lf", inv + acc + Re + index_t, OSinput().setMt(172.5).Mt()); }
    """)
    assert run("mr", tmp_path / "own.cpp") == "10 172.5"


def test_cmake_target(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(program CXX)
        find_package(matchrun REQUIRED)
        add_executable(program {PROGRAMS}/vector.cpp)
        target_link_libraries(program PRIVATE matchrun::mr-1.4)
    """)
    output_of("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", tmp_path / "build")
    assert output_of(tmp_path / "build/program") == "0.946555\n"
