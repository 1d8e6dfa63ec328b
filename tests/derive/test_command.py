"""python -m derive, with the derivation itself replaced by two short files."""

from pathlib import Path

import pytest

from derive import __main__ as command
from derive.errors import CheckError

FILES = {Path("thresholds/w/x10.formula"): "one\n", Path("thresholds/z/x10.formula"): "two\n"}


@pytest.fixture
def run(tmp_path):
    return lambda *flags: command.main(["--work", str(tmp_path / "work"), "--output", str(tmp_path), *flags])


def test_only_the_files_that_differ_are_written(run, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(command, "derive", lambda *_: FILES)
    assert run() == 0
    (tmp_path / "thresholds/z/x10.formula").write_text("edited\n")
    assert run() == 0
    assert "1 of 2 files were up to date" in capsys.readouterr().err
    assert {path: (tmp_path / path).read_text() for path in FILES} == FILES


def test_check_names_a_file_that_differs_and_writes_nothing(run, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(command, "derive", lambda *_: FILES)
    assert run("--check") == 1
    assert not (tmp_path / "thresholds").exists()
    run()
    assert run("--check") == 0
    capsys.readouterr()
    (tmp_path / "thresholds/z/x10.formula").write_bytes(b"two\r\n")
    assert run("--check") == 1
    assert "z/x10.formula differs" in capsys.readouterr().err


def test_a_failed_check_writes_nothing(run, monkeypatch, tmp_path, capsys):
    def fail(*_):
        raise CheckError("W depends on mu")

    monkeypatch.setattr(command, "derive", fail)
    assert run() == 1
    assert "error: W depends on mu" in capsys.readouterr().err
    assert not (tmp_path / "thresholds").exists()


def test_missing_beta_functions_stop_the_run_at_once(run, tmp_path, capsys):
    assert run() == 1
    assert "a1.formula is missing" in capsys.readouterr().err
    assert not (tmp_path / "work").exists()
