"""What commit 9a051c1 offered still works, with its numbers. A later release may add keys, columns and lines."""

import csv
import json
import re
import subprocess
from functools import partial

import cases
import pytest

STORED = cases.HERE / "stored"
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# Wording may improve.
PROSE = {"notes", "schemes", "criteria", "method", "methods", "text", "latex"}


def mb_error(preset):
    return {"pdg2026": 0.006, "pdg2024": 0.007}.get(preset)


def as_released(program, call):
    """Two defaults were wrong: the scale of alpha_s(MZ), and mb's error. With their old values, all else must hold."""
    flags = cases.flags_of(program.path, call.split()[0])
    if re.search("--start|msbar.dat", call):
        return call
    error = mb_error(re.search(r"--preset (\w+)|$", call)[1] or "pdg2026")
    if error and re.search("uncertainty|fit-formula", call) and "--error" in flags:
        call += f" --error Mb={error}"
    if call.startswith("alphas --to"):
        call += " --alphas 0.118 --from 91.15377253104184303"
    return call + " --alphas-at 1" * ("--alphas-at" in flags)


class PackageAsReleased:
    """The same for Python."""

    def __init__(self, package):
        vars(self).update(vars(package))
        for name in ("match", "run", "stability", "boundary", "scan", "scan_to_file", "fit_formula"):
            setattr(self, name, partial(self.call, getattr(package, name)))

    @staticmethod
    def call(function, *arguments, **keywords):
        if "start" not in keywords:
            keywords["alphas_at"] = 1
            keywords["error"] = {"Mb": mb_error(keywords.get("preset", "pdg2026"))} | keywords.get("error", {})
        return function(*arguments, **keywords)


def stored(name):
    return json.loads((STORED / f"{name}.json").read_text())


def accuracy_of(call):
    """What the manual states: roots and differences have fewer digits than matching and running."""
    return 1e-6 if re.search("stability|boundary|critical|uncertainty|monte.carlo|fit.formula", call) else 1e-12


def converged(call):
    """At a tolerance of 1e-12, the release missed its accuracy up to threefold where lambda is small. So such a call is
    held to the converged result, and only that to the stored one."""
    return re.sub(r"(tolerance[ =])1e-12", r"\g<1>1e-17", call) if re.search("tolerance[ =]1e-12", call) else None


def assert_kept(old, new, accuracy, where=""):
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), where
        for key in old.keys() - PROSE:
            assert_kept(old[key], new[key], accuracy, f"{where}/{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), where
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, accuracy, f"{where}/{index}")
    elif where.endswith("/settings"):
        assert new.removeprefix("method=paper ") == old, where
    elif isinstance(old, float):
        # A share of the variance is the square of a difference, in units of the whole error.
        assert new == pytest.approx(old, rel=accuracy, abs=accuracy**2 if "/shares/" in where else 1e-15), where
    else:
        assert new == old, where


def table_of(text):
    rows = csv.DictReader(text.splitlines())
    return [{key: float(cell) if re.fullmatch(NUMBER, cell) else cell for key, cell in row.items()} for row in rows]


def assert_numbers_kept(old, new, accuracy):
    """For text that people read: the numbers are all there, in their order."""
    old = re.sub(r"   # .*", "", old)  # the comments on the entries of an SLHA file
    remaining = map(float, re.findall(NUMBER, new))
    for number in map(float, re.findall(NUMBER, old)):
        assert any(found == pytest.approx(number, rel=accuracy, abs=1e-15) for found in remaining), number


OUTPUTS = re.findall(r"^\$ (\d) (.*)\n((?:(?!\$ \d ).*\n)*)", (STORED / "outputs.txt").read_text(), re.M)


def test_every_call_is_recorded():
    assert {call.split(" --format")[0] for _, call, _ in OUTPUTS} == set(cases.program_calls())


@pytest.mark.parametrize(("status", "call", "old"), OUTPUTS, ids=[call for _, call, _ in OUTPUTS])
def test_the_program(program, status, call, old):
    found, new = cases.output_of(program.path, as_released(program, call))
    assert (found, bool(new)) == (int(status), bool(old))
    assert_text_kept(call, reference_for(program, call, old), new, accuracy_of(call))


def reference_for(program, call, old):
    if not converged(call):
        return old
    exact = cases.output_of(program.path, as_released(program, converged(call)))[1]
    exact = re.sub(r"1(\.0*\d{0,2})?e-17|9\.9{15,}\d*e-18", "1e-12", exact)
    assert_text_kept(call, old, exact, 3e-12)
    return exact.replace("method=paper ", "")


def assert_text_kept(call, old, new, accuracy):
    if call.endswith("json") and old:
        assert_kept(json.loads(old), json.loads(new), accuracy)
    elif call.endswith("csv") and old:
        columns = list(table_of(old)[0])
        assert [name for name in table_of(new)[0] if name in columns] == columns
        # This column repeated the whole list of scales in each row.
        rows = [row | {"input_to": row["mu"]} if "," in str(row.get("input_to")) else row for row in table_of(old)]
        assert_kept(rows, table_of(new), accuracy)
    elif head := re.match(r"(?:(?:Inputs|Settings)\n(?:  .*\n)*\n)+", old):  # they now follow the result
        assert_numbers_kept(old[head.end() :], new, accuracy)
        for key, value in re.findall(r"^  (\w+) +(\S+)", head[0], re.M):
            assert_numbers_kept(value, re.search(rf"(?ms)^(?:Inputs|Settings).*? {key}=(\S+)", new)[1], accuracy)
    else:
        assert_numbers_kept(old, new, accuracy)


REPLAYED = [case for case in OUTPUTS if re.fullmatch("(match|run|stability|poles) .*json", case[1]) and case[2]]


@pytest.mark.parametrize(("status", "call", "old"), REPLAYED, ids=[call for _, call, _ in REPLAYED])
def test_stored_json_is_an_input(program, tmp_path, status, call, old):
    (tmp_path / "old.json").write_text(old)
    words = [call.split()[0], "--input", tmp_path / "old.json", *re.findall("--derivatives", call), "--format=json"]
    words += ["--alphas-at=1"] * ("alphas" in json.loads(old)["inputs"])
    new = program(*words, status=int(status)).stdout
    assert_kept(json.loads(reference_for(program, call, old)), json.loads(new), accuracy_of(call))


def test_a_stored_scan_is_completed(program, tmp_path):
    old = (STORED / "scan.csv").read_text()
    kept = "".join(old.splitlines(keepends=True)[:4])
    (tmp_path / "scan.csv").write_text(kept + "80.3")
    resume = [*cases.SCAN.split(), "--output", tmp_path / "scan.csv", "--resume"]
    assert "row 1 has alpha_s at the Z's pole mass" in program(*resume, status=2).stderr
    assert (tmp_path / "scan.csv").read_text() == kept + "80.3"
    program(*resume, "--alphas-at", 1)
    new = (tmp_path / "scan.csv").read_text()
    assert new.startswith(kept)
    assert_kept(table_of(old), table_of(new), accuracy_of(cases.SCAN))


def test_stored_formula_and_audit_files(mrgen, root, tmp_path):
    assert mrgen("eval", "mine[2]", "--formulas", STORED / "formulas", "--at", "x=4,n1=1").stdout.startswith("6.5000")
    assert " 0 failed" in mrgen("audit", "--brief", root / "formulas", STORED / "formulas").stdout
    mrgen("generate", STORED / "formulas", "-o", tmp_path)
    assert "mine[2]@halved" in (tmp_path / "manifest.tsv").read_text()


def test_the_flags(program):
    for command, flags in stored("flags").items():
        assert set(flags) <= set(cases.flags_of(program.path, command)), command


def test_the_names_of_the_formulas(program):
    old, new = stored("formulas"), program.json("formulas")["formulas"]
    assert set(old["columns"]) <= new[0].keys()
    assert set(old["names"]) <= {formula["name"] for formula in new}


def test_the_names_in_python(package):
    new = cases.python_names(package)
    for owner, names in stored("python_names").items():
        if owner.endswith("()"):
            assert new[owner][: len(names)] == names, owner
        else:
            assert set(names) <= set(new[owner]), owner


@pytest.mark.parametrize("call", cases.PYTHON_CALLS)
def test_the_results_in_python(package, tmp_path, monkeypatch, call):
    monkeypatch.chdir(tmp_path)
    old, new = stored("python_results")[call], cases.python_result(PackageAsReleased(package), call)
    if converged(call):
        exact = cases.python_result(PackageAsReleased(package), converged(call))
        exact["inputs"]["tolerance"] = 1e-12
        assert_kept(old, exact, 3e-12)
        old = exact
    assert_kept(old, new, accuracy_of(call))
    if isinstance(old, dict) and old.get("uncertainty"):  # the axes of the correlation follow this order
        assert list(new["uncertainty"]["experimental"]) == list(old["uncertainty"]["experimental"])


def test_a_program_written_for_the_headers(prefix, tmp_path, monkeypatch):
    monkeypatch.setenv("PKG_CONFIG_PATH", str(next(prefix.glob("**/pkgconfig"))))
    # The two corrected defaults, as in as_released.
    source = (cases.HERE / "program.cpp").read_text()
    source = source.replace("set_input(changed,", "changed.alphas_at = 1, set_input(changed,")
    (tmp_path / "program.cpp").write_text(
        source.replace("set_value(read,", "read.inputs.alphas_at = 1, set_value(read,")
    )
    old = re.sub(r" 0\.007(?= )", " 0.004", re.sub(r" 0\.006\b", " 0.0034", (STORED / "program.txt").read_text()))
    command = "c++ -std=c++17 -pedantic-errors program.cpp $(pkg-config --cflags --libs matchrun) && ./a.out"
    new = subprocess.run(command, shell=True, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout
    for line, found in zip(old.splitlines(), new.splitlines(), strict=True):
        assert_numbers_kept(line, found, accuracy_of(line))
