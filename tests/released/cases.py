"""What is recorded of a release. `python cases.py BUILD` records it, and is run on released commits only."""

import csv
import dataclasses
import inspect
import json
import re
import shlex
import subprocess
import sys
import warnings
from decimal import Decimal
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
INPUTS = HERE.parent / "data/inputs"
START = {"gp": 0.358, "g2": 0.648, "gs": 1.167, "yt": 0.937, "yb": 0.016, "ytau": 0.01, "lam": 0.126, "mphi": 131.6}
SCAN = "scan --grid Mt=170:176:3 --grid MH=125,126 --stability --to 1e10"

PYTHON_CALLS = [
    "match(Mt=172.5, MH=125.2, uncertainty=True, error={'Mt': 0.5})",
    "match(Mt=[171, 173], mu=[100, 200], threads=1, preset='pdg2024', alpha='series', with_=[(1, 1)], ew_loops=1)",
    "match(input=INPUTS / 'point.toml').run([1e3, 'planck'], uncertainty=True)",
    "match(MW_bw=80.4, mt_msbar=163, alphas_mu=0.108).poles()",
    "match(MH=126).stability()",
    "run([1e4, 1e15], start=START, mu=173, rg_loops=3, generations=4, tolerance=1e-12)",
    "run(1e10, Mt=[171, 173])",
    "run()",
    "stability(uncertainty=True, monte_carlo=4, seed=2)",
    "stability(MH=300)",
    "boundary(MH=[124, 126], uncertainty=True)",
    "scan(Mt=[170, 176], mu=[150, 200], critical=True, to=1e5, chunk_size=1, threads=1, progress=False, executor=None)",
    "scan(INPUTS / 'scan.csv', keep=[], stability=True)",
    "scan_to_file('scan.csv', grid={'Mt': '170:176:3', 'MH': [125, 160]}, MW=80, resume=True, to='planck', threads=1)",
    "fit_formula(1e10, Mtau=0)",
    "poles(START, mu=173, ew_loops=1, qcd_loops=2, with_=[(1, 1)], without=[(0, 1)], variant='paper')",
    "coefficients(scheme='OS', Mb=4.4, MW=80, MZ=91, MH=125, Mt=173, mu=173, particle='t', quantity=['x', 'dr'])",
    "coefficients(scheme='MS', preset='paper', nL=0, nH=1, boson=False, ew_loops=1, qcd_loops=0, variant=['paper'])",
    "alphas(3, alphas=0.118, from_=91, loops=4, nf=5, thresholds=[(4.18, 5), 1.3], scheme='msbar', preset='paper')",
    "integral('B', 1, 4, s=10, Q2=1)",
    "integral('A', '0.1', Q2=1, wide=True)",
    "formulas()[0].keys()",
]


def program_calls():
    return [line for line in (HERE / "calls.txt").read_text().splitlines() if not line.startswith("#")]


def output_of(program, call):
    done = subprocess.run([program, *shlex.split(call)], cwd=INPUTS, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout


def flags_of(program, command):
    return sorted(set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", output_of(program, f"{command} --help")[1], re.M)))


def plain(value):
    """A result of the Python package as lists, dicts and numbers."""
    if hasattr(value, "to_dict"):
        members = {name: getattr(value, name, None) for name in ("uncertainty", "derivatives", "inputs", "shape")}
        return plain({"class": type(value).__name__, "values": value.to_dict()} | members)
    if dataclasses.is_dataclass(value):
        return plain({name: member for name, member in vars(value).items() if name != "notes"})
    if isinstance(value, dict):
        return {name: plain(member) for name, member in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Decimal):
        return {"Decimal": str(value)}
    if isinstance(value, float) and np.isnan(value):
        return "NaN"
    return value if isinstance(value, str | int | float | None) else [plain(item) for item in value]


def python_result(package, call):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return plain(eval(call, vars(package) | {"INPUTS": INPUTS, "START": START}))


def python_names(package):
    """The public members of each class, and the arguments of each function, with those that go by position first."""
    found = {"matchrun": sorted(package.__all__), "plot": sorted(package.plot.__all__)}
    for module in (package, package.plot):
        for name in module.__all__:
            member = getattr(module, name)
            if inspect.isclass(member):
                declared = [key for base in member.__mro__ for key in inspect.get_annotations(base)]
                own = set(dir(member)) - set(dir(Exception)) - set(dir(dict))
                found[name] = sorted({key for key in (*declared, *own) if not key.startswith("_")})
            elif inspect.isfunction(member):
                arguments = inspect.signature(member).parameters.values()
                found[f"{name}()"] = [a.name for a in arguments if a.kind == a.POSITIONAL_OR_KEYWORD]
                found[name] = sorted(a.name for a in arguments if a.kind == a.KEYWORD_ONLY)
    return found


def record(build):
    program = build / "bin/matchrun"
    commands = sorted({call.split()[0] for call in program_calls()} | {"formulas"})
    with (HERE / "stored/outputs.txt").open("w") as file:
        for call in program_calls():
            for form in re.search(r"--format (\S+)", output_of(program, call.split()[0] + " --help")[1])[1].split("|"):
                status, text = output_of(program, f"{call} --format {form}")
                file.write(f"$ {status} {call} --format {form}\n{text}")
    (HERE / "stored/scan.csv").write_text(output_of(program, SCAN)[1])
    formulas = csv.DictReader(output_of(program, "formulas --format csv")[1].splitlines())

    sys.path.insert(0, str(build / "python"))
    import matchrun

    tables = {
        "flags": {command: flags_of(program, command) for command in commands},
        "formulas": {"columns": formulas.fieldnames, "names": [row["name"] for row in formulas]},
        "python_names": python_names(matchrun),
        "python_results": {call: python_result(matchrun, call) for call in PYTHON_CALLS},
    }
    for name, table in tables.items():
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items()]
        (HERE / f"stored/{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
