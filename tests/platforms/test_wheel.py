"""The package installs in a new environment outside the checkout, and gives the program's numbers."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile

import pytest
from support.manual import blocks

CHECK = "import json, matchrun; print(json.dumps(matchrun.match(Mt=172.3).run('planck').to_dict()))"


def environment_of(python, tmp_path):
    subprocess.run([python, "-m", "venv", tmp_path / "venv"], check=True)
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

    def run(program, *words):
        return subprocess.check_output(
            [tmp_path / "venv/bin" / program, *words], cwd=tmp_path, env=variables, text=True
        )

    return run


def check_installation(environment, matchrun, tmp_path):
    flags = ["run", "--Mt=172.3", "--to=planck", "--format=json"]
    (expected,) = json.loads(environment("matchrun", *flags))["trajectory"]
    (usual,) = json.loads(matchrun(*flags).stdout)["trajectory"]
    assert expected.pop("v") is usual.pop("v") is None
    assert expected == pytest.approx(usual, rel=1e-13, abs=0)
    expected["lam"] = expected.pop("lambda")
    found = json.loads(environment("python", "-c", CHECK))
    assert found.pop("v") is None
    assert found == pytest.approx(expected, rel=3e-16, abs=0)
    environment("matchrun", "plot", "running", "-o", "running.pdf")
    assert (tmp_path / "running.pdf").read_bytes().startswith(b"%PDF")

    (package,) = tmp_path.glob("venv/lib/*/site-packages/matchrun")
    assert (package / "py.typed").exists()
    assert (package / "_core.pyi").exists()
    return subprocess.check_output(["ldd", *package.glob("_core*.so")], text=True)


@pytest.fixture(scope="module")
def wheels(root, build):
    """`make wheel` also runs auditwheel and abi3audit."""
    subprocess.run(
        [root / "tools/make-wheel", *(build / "dist").iterdir(), build / "conda", build / "wheels"], check=True
    )
    return build / "wheels"


def from_conda(folder, *packages):
    conda = shutil.which("micromamba") or shutil.which("mamba") or shutil.which("conda")
    subprocess.run(
        [conda, "create", "-yq", "-p", folder, "--override-channels", "-c", "conda-forge", *packages], check=True
    )
    return folder / "bin"


@pytest.mark.parametrize("version", ["3.12", "3.14"])
def test_one_wheel_serves_each_python(root, wheels, matchrun, tmp_path, version):
    (wheel,) = wheels.glob("*.whl")
    assert re.search(r"-cp312-abi3-.*manylinux_2_28_", wheel.name)
    environment = environment_of(from_conda(tmp_path / "conda", f"python={version}") / "python", tmp_path)
    environment("pip", "install", wheel)
    libraries = check_installation(environment, matchrun, tmp_path)
    assert not re.search(r"gsl|fmt|omp|stdc\+\+|ginac|cln", libraries)
    (example,) = blocks(root / "README.md", "python")
    assert "metastable" in environment("python", "-c", example)
    for command in re.findall(r"^(?:\$ )?(matchrun [^#\n]*)", (root / "README.md").read_text(), re.M):
        if command.split()[1] in ("run", "plot", "table", "stability"):
            environment(*command.split())


def test_the_source_distribution_has_the_kernels_and_tables(wheels):
    with tarfile.open(*wheels.glob("*.tar.gz")) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert {
        "PKG-INFO",
        *(f"generated/prebuilt/{name}" for name in ("catalogue.cpp", "tables/data.cpp", "formulas.sha256")),
    } <= names


def test_the_workflow_passes_its_linter(root, tmp_path):
    subprocess.run(
        [from_conda(tmp_path / "conda", "actionlint") / "actionlint", root / ".github/workflows/wheels.yml"], check=True
    )


def test_from_a_git_url(root, matchrun, tmp_path):
    if not (root / ".git").exists():
        pytest.skip("this is a source archive, not a git checkout")
    environment = environment_of(sys.executable, tmp_path)
    environment("pip", "install", f"git+{root.as_uri()}")
    assert not re.search("ginac|cln", check_installation(environment, matchrun, tmp_path))
