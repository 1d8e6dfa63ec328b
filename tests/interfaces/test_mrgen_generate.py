import resource
import shutil

import pytest


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_output_is_the_same_in_every_run_and_from_every_folder(mrgen, root, tmp_path):
    copy = shutil.copytree(root / "formulas", tmp_path / "copy")
    mrgen("generate", root / "formulas", "-o", tmp_path / "first")
    mrgen("generate", copy, "-o", tmp_path / "second")
    assert contents(tmp_path / "first") == contents(tmp_path / "second")


def test_an_edit_rewrites_its_own_kernels_only(mrgen, root, tmp_path):
    formulas = shutil.copytree(root / "formulas", tmp_path / "formulas")
    output = tmp_path / "output"
    mrgen("generate", formulas, "-o", output)
    stamps = {path: path.stat().st_mtime_ns for path in (output / "kernels").rglob("*.cpp")}
    source = formulas / "rg/a1.formula"
    source.write_text(source.read_text().replace("1/10", "1/11", 1))
    mrgen("generate", formulas, "-o", output)
    rewritten = {path.name for path, stamp in stamps.items() if path.stat().st_mtime_ns != stamp}
    assert rewritten == {"a1.cpp", "systems.cpp"}


def test_a_fault_names_its_place_and_writes_nothing(mrgen, tmp_path):
    (tmp_path / "f.formula").write_text(
        "format: 1\nname: f\norder: 1\nvariables: x\norigin: transcribed\nsource: [nobody]\nvalue: x\n"
    )
    assert "f.formula:6:9: error: " in mrgen("generate", tmp_path, "-o", tmp_path / "output", status=2).stderr
    assert not (tmp_path / "output").exists()


def test_a_file_beyond_the_size_limit_is_refused(mrgen, tmp_path):
    (tmp_path / "f.formula").write_text("format: 1\n" + " " * 2**24)
    assert "at most 16 MiB" in mrgen("generate", tmp_path, "-o", tmp_path / "output", status=2).stderr


def refusal_and_seconds(mrgen, folder):
    """Processor time, which other work on the machine does not enter."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    message = mrgen("generate", folder, "-o", folder / "output", status=2).stderr
    return message, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


@pytest.mark.parametrize("name", ["power", "derivatives", "doubling"])
def test_a_short_formula_that_asks_for_much_algebra_meets_a_limit_quickly(mrgen, root, tmp_path, name):
    shutil.copy(root / f"tests/data/generator/{name}.formula", tmp_path)
    message, seconds = refusal_and_seconds(mrgen, tmp_path)
    assert f"{name}.formula:" in message
    assert "steps, which is the limit for a formula of this length" in message
    assert seconds < 2


@pytest.mark.parametrize(
    "value",
    [
        "*".join(f"(x + {n}*y + z + w + 1)" for n in range(60)),
        "log((x + y + z + w + 1)^40)",
        "1/(" + " + ".join(f"1/(x + {n}*y + z + w + 1)" for n in range(60)) + ")",
        "(" + " + ".join(f"1/(x + {n})" for n in range(8)) + ")^30",
    ],
    ids=["product", "argument", "nested fraction", "denominators"],
)
def test_other_forms_of_much_algebra_meet_it_too(mrgen, tmp_path, value):
    head = "format: 1\nname: f\norder: 1\nvariables: x, y, z, w\norigin: derived\nsource: test\n"
    (tmp_path / "f.formula").write_text(f"{head}value: {value}\n")
    message, seconds = refusal_and_seconds(mrgen, tmp_path)
    assert "steps, which is the limit" in message
    assert seconds < 2
