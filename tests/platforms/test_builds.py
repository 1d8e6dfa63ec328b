"""The source archive with other compilers, libraries, processors and kinds of long double.

The builds are kept in the folder `platforms` of the usual one, and a second run only renews them.
"""

import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import Program

CALLS = [
    ["run", "--to", "1e3,planck"],
    ["run", "--method", "best", "--flavour", "all", "--to", "1e10"],
    ["match", "--preset", "paper", "--MH", 200, "--Mt", 150],
]
HEADERS = ["boost", "CLI", "fmt", "gsl", "nlohmann", "toml++"]


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]
    return done.stdout


@pytest.fixture(scope="module")
def work(build):
    (build / "platforms").mkdir(exist_ok=True)
    return build / "platforms"


@pytest.fixture(scope="module")
def source(build):
    return max((build / "dist").iterdir(), key=lambda path: path.stat().st_mtime)


@pytest.fixture(scope="module")
def built(source, work):
    def compile_in(name, *options, target="all"):
        call("cmake", "-S", source, "-B", work / name, "-G", "Ninja", *options)
        call("cmake", "--build", work / name, "--target", target, "--", "-k", 0)
        return work / name

    return compile_in


@pytest.fixture(scope="module")
def only_headers(work):
    """Options for a compiler that must not see the rest of the system's headers, or its fmt library."""
    folder = work / "include"
    folder.mkdir(exist_ok=True)
    for name in HEADERS:
        if not (folder / name).exists():
            (folder / name).symlink_to(Path("/usr/include", name))
    names = ["Boost", "CLI11", "FMT", "GSL", "NLOHMANN_JSON", "TOMLPLUSPLUS"]
    return ["-DMATCHRUN_FMT_HEADER_ONLY=ON", *(f"-D{name}_INCLUDE_DIR={folder}" for name in names)]


def pass_the_tests(folder):
    assert " 0 tests failed out of 1" in call("ctest", "--test-dir", folder, "--parallel", 2, "--output-on-failure")


def numbers_in(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(item)
    elif isinstance(value, float):
        yield value


def give_the_usual_numbers(command, matchrun):
    for words in CALLS:
        found = json.loads(call(*command, *words, "--format=json"))
        # The fit stops at 1e-13 of lambda at the weak scale, which falls fortyfold.
        accuracy = 1e-11 if "best" in words else 1e-13
        assert list(numbers_in(found)) == pytest.approx(list(numbers_in(matchrun.json(*words))), rel=accuracy, abs=0)


def test_clang_with_its_own_library_and_a_shared_libmatchrun(built, work, only_headers, matchrun, tmp_path):
    clang = ["-DCMAKE_CXX_COMPILER=clang++-19", "-DCMAKE_CXX_FLAGS=-stdlib=libc++"]
    gtest = work / "gtest"
    call("cmake", "-S", "/usr/src/googletest", "-B", gtest, "-G", "Ninja", "-DBUILD_GMOCK=OFF", *clang)
    call("cmake", "--build", gtest)
    call("cmake", "--install", gtest, "--prefix", gtest / "prefix")
    folder = built("clang", *clang, *only_headers, f"-DCMAKE_PREFIX_PATH={gtest}/prefix", "-DBUILD_SHARED_LIBS=ON")
    pass_the_tests(folder)
    call("cmake", "--install", folder, "--prefix", tmp_path)
    libraries = call("ldd", tmp_path / "bin/matchrun")
    assert f"{tmp_path}/bin/../lib/libmatchrun.so" in libraries
    assert "libc++.so" in libraries
    give_the_usual_numbers([tmp_path / "bin/matchrun"], matchrun)


def test_the_newest_of_conda_forge(root, build, built, matchrun):
    conda = build / "conda"
    call(root / "tools/conda-environment", conda)
    (compiler,) = conda.glob("bin/*-conda-linux-gnu-g++")
    places = [f"-DCMAKE_PREFIX_PATH={conda}", f"-DGSL_ROOT_DIR={conda}", f"-DCMAKE_BUILD_RPATH={conda}/lib"]
    folder = built("conda", f"-DCMAKE_CXX_COMPILER={compiler}", *places)
    headers = call("ninja", "-C", folder, "-t", "deps")
    assert f"{conda}/include/fmt/format.h" in headers
    assert " /usr/include" not in headers
    pass_the_tests(folder)
    give_the_usual_numbers([folder / "bin/matchrun"], matchrun)


def test_gcc_11(built, matchrun):
    folder = built("gcc11", "-DCMAKE_CXX_COMPILER=g++-11", target="matchrun_program")
    give_the_usual_numbers([folder / "bin/matchrun"], matchrun)


def seconds_for_a_scan(program):
    start = time.perf_counter()
    Program(program)("scan", "--grid", "Mt=170:176:100", "--grid", "MH=124:126:100", "--threads", 1, "-o", "/dev/null")
    return time.perf_counter() - start


def test_a_long_double_of_64_bits(root, source, work, built, only_headers, matchrun):
    """Apple's arithmetic at native speed. It makes its own tables."""
    flags = ["-mlong-double-64", "-mfma"]
    forwarders = work / "short_long_double.o"
    call("g++", *flags, "-O2", "-fno-builtin", "-c", root / "tests/platforms/short_long_double.cpp", "-o", forwarders)
    options = [f"-DCMAKE_CXX_FLAGS={' '.join(flags)}", f"-DCMAKE_CXX_STANDARD_LIBRARIES={forwarders}"]
    folder = built("short", *options, *only_headers, "-DMATCHRUN_OWN_TABLES=ON")
    program = folder / "bin/matchrun"
    assert "long double has 53 bits" in call(program, "--version")
    counts = [
        int(re.search(r"(\d+) of", path.read_text())[1])
        for path in (folder / "tables/data.cpp", source / "generated/prebuilt/tables/data.cpp")
    ]
    assert counts[0] >= counts[1]
    pass_the_tests(folder)
    give_the_usual_numbers([program], matchrun)
    short, usual = zip(
        *((seconds_for_a_scan(program), seconds_for_a_scan(matchrun.path)) for _ in range(7)), strict=True
    )
    print(f"a scan takes {min(short) / min(usual):.2f} times as long as in the usual build")
    assert min(short) < 1.5 * min(usual)


def test_x86_without_avx2(matchrun):
    command = ["qemu-x86_64", "-cpu", "Nehalem", matchrun.path]
    assert "SSE2" in call(*command, "--version")
    give_the_usual_numbers(command, matchrun)


def gsl_for_arm64(work):
    """Debian's, unpacked without root."""
    folder = work / "gsl-arm64"
    if not (found := list(folder.glob("usr/lib/*/libgsl.a"))):
        (folder / "lists/partial").mkdir(parents=True, exist_ok=True)
        settings = [
            "APT::Architecture=arm64",
            "APT::Architectures=arm64",
            f"Dir::State::Lists={folder}/lists",
            f"Dir::Cache={folder}",
        ]
        apt = ["apt-get", *(f"-o{setting}" for setting in settings)]
        call(*apt, "update")
        call(*apt, "download", "libgsl-dev", cwd=folder)
        call("dpkg-deb", "--extract", *folder.glob("*.deb"), folder)
    return next(iter(found or folder.glob("usr/lib/*/libgsl.a"))).parent


def test_arm64_linux_under_qemu(work, built, only_headers, matchrun):
    gsl = gsl_for_arm64(work)
    options = [
        *(
            "-DCMAKE_SYSTEM_NAME=Linux",
            "-DCMAKE_SYSTEM_PROCESSOR=aarch64",
            "-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++",
        ),
        *(f"-DGSL_LIBRARY={gsl}/libgsl.a", f"-DGSL_CBLAS_LIBRARY={gsl}/libgslcblas.a", "-DBUILD_TESTING=OFF"),
    ]
    folder = built("arm64", *options, *only_headers, target="matchrun_program")
    command = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", folder / "bin/matchrun"]
    assert "113 bits; the lanes use NEON" in call(*command, "--version")
    give_the_usual_numbers(command, matchrun)


def test_arm64_macos_compiles(work, built, only_headers):
    """With Apple's headers and libc++, which the compiler of the Zig project brings along. There is no GSL to link."""
    call(sys.executable, "-m", "pip", "install", "--quiet", "--upgrade", "--target", work / "zig", "ziglang")
    for tool, words in {"c++": "c++ -target aarch64-macos.13.3 -g0", "ar": "ar", "ranlib": "ranlib"}.items():
        (work / f"zig-{tool}").write_text(f'#!/bin/sh\nexec "{work}/zig/ziglang/zig" {words} "$@"\n')
        (work / f"zig-{tool}").chmod(0o755)
    nothing = work / "libnothing.a"
    nothing.write_text("!<arch>\n")
    options = [
        *("-DCMAKE_SYSTEM_NAME=Darwin", "-DCMAKE_SYSTEM_PROCESSOR=arm64", f"-DCMAKE_CXX_COMPILER={work}/zig-c++"),
        *(
            f"-DCMAKE_AR={work}/zig-ar",
            f"-DCMAKE_RANLIB={work}/zig-ranlib",
            f"-DCMAKE_INSTALL_NAME_TOOL={shutil.which('true')}",
        ),
        *(f"-DGSL_LIBRARY={nothing}", f"-DGSL_CBLAS_LIBRARY={nothing}", "-DBUILD_TESTING=OFF"),
        "-DCMAKE_EXE_LINKER_FLAGS=-Wl,-undefined,dynamic_lookup",
    ]
    program = built("macos", *options, *only_headers) / "bin/matchrun"
    assert program.read_bytes()[:8] == bytes.fromhex("cffaedfe0c000001")  # Mach-O, for arm64
