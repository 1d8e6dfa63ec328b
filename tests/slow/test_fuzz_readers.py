"""Each reader under libFuzzer with the sanitizers, for MATCHRUN_FUZZ_SECONDS (default: 30)."""

import os
import shutil
import subprocess

import pytest

SEEDS = {"json": "*.json", "toml": "*.toml", "slha": "*.slha", "smdr": "*.dat", "csv": "*.csv", "table": "*.csv"}


@pytest.fixture(scope="module")
def fuzzer(root, build, tmp_path_factory):
    compiler = shutil.which("clang++-19")
    if compiler is None:
        pytest.skip("needs clang-19 and libclang-rt-19-dev")
    program = tmp_path_factory.mktemp("fuzzer") / "fuzz_readers"
    sources = [root / "tests/slow/fuzz_readers.cpp", *(root / "runtime/io").glob("*.cpp")]
    flags = ["-std=c++20", "-O1", "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"]
    includes = ["-D_GLIBCXX_ASSERTIONS", f"-I{root}/runtime", f"-I{root}/runtime/include"]
    libraries = [build / "runtime/libmatchrun.a", "-lfmt", "-lgsl", "-lgslcblas", "-lquadmath", "-l:libgomp.so.1"]
    subprocess.run([compiler, *flags, *includes, *sources, *libraries, "-o", program], check=True)
    return program


@pytest.mark.parametrize("reader", SEEDS)
def test_a_reader_survives_any_bytes(fuzzer, matchrun, root, tmp_path, reader):
    for seed in (root / "tests/data/inputs").glob(SEEDS[reader]):
        shutil.copy(seed, tmp_path)
    if reader in ("json", "csv", "slha"):
        (tmp_path / "own").write_text(matchrun("run", "--to", 1000, "--format", reader).stdout)
    if reader in ("json", "csv"):
        (tmp_path / "model").write_text(matchrun("run", "--model", "singlet", "--to", 1e4, "--format", reader).stdout)
    if reader == "table":
        (tmp_path / "own").write_text(matchrun("scan", "--grid", "Mt=170,171").stdout)
    seconds = os.environ.get("MATCHRUN_FUZZ_SECONDS", "30")
    done = subprocess.run(
        [fuzzer, tmp_path, f"-max_total_time={seconds}", "-timeout=20", "-seed=1", f"-artifact_prefix={tmp_path}/"],
        env={**os.environ, "MATCHRUN_FUZZ_READER": reader},
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    assert done.returncode == 0, done.stderr[-4000:]
