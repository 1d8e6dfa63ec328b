"""The package installs in a new environment outside the checkout, and gives the program's numbers."""

import json
import os
import subprocess
import sys

import pytest

CHECK = "import json, matchrun; print(json.dumps(matchrun.match(Mt=172.3).run('planck').to_dict()))"


@pytest.fixture
def environment(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    variables = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

    def run(program, *words):
        return subprocess.check_output(
            [tmp_path / "venv/bin" / program, *words], cwd=tmp_path, env=variables, text=True
        )

    return run


def check_installation(environment, matchrun, tmp_path):
    flags = ["run", "--Mt=172.3", "--to=planck", "--format=json"]
    assert environment("matchrun", *flags) == matchrun(*flags).stdout
    (expected,) = json.loads(matchrun(*flags).stdout)["trajectory"]
    expected["lam"] = expected.pop("lambda")
    found = json.loads(environment("python", "-c", CHECK))
    assert found.pop("v") is expected.pop("v") is None
    assert found == pytest.approx(expected, rel=3e-16, abs=0)
    environment("matchrun", "plot", "running", "-o", "running.pdf")
    assert (tmp_path / "running.pdf").read_bytes().startswith(b"%PDF")

    (package,) = tmp_path.glob("venv/lib/*/site-packages/matchrun")
    assert (package / "py.typed").exists()
    assert (package / "_core.pyi").exists()
    libraries = subprocess.check_output(["ldd", *package.glob("_core*.so")], text=True)
    assert "libstdc++" in libraries
    assert "ginac" not in libraries
    assert "libcln" not in libraries


def test_from_a_wheel(root, environment, matchrun, tmp_path):
    environment("pip", "wheel", "--no-deps", "--wheel-dir", tmp_path / "wheels", root)
    environment("pip", "install", *(tmp_path / "wheels").glob("matchrun-*.whl"))
    check_installation(environment, matchrun, tmp_path)


def test_from_a_git_url(root, environment, matchrun, tmp_path):
    if not (root / ".git").exists():
        pytest.skip("this is a source archive, not a git checkout")
    environment("pip", "install", f"git+{root.as_uri()}")
    check_installation(environment, matchrun, tmp_path)
