"""Writes what follows from the declarations of the quantities, options and commands.

declare.py package MODULE    the typed parts of the Python package, beside its compiled MODULE
declare.py manual MODULE     the marked tables in docs/; with --check, it names the pages that are out of date
"""

import importlib.util
import keyword
import re
import sys
import textwrap
from pathlib import Path
from types import ModuleType
from typing import Any

from nanobind.stubgen import StubGen

Declared = dict[str, Any]

ROOT = Path(__file__).resolve().parents[1]
# These take arrays, or have results of their own shape. Any other command gets its function from here.
WRITTEN_BY_HAND = {
    "match",
    "run",
    "stability",
    "boundary",
    "scan",
    "fit-formula",
    "integral",
    "formulas",
    "model",
    "solve",
}
RESULT_CLASSES = {
    "poles": "Poles",
    "coefficients": "Coefficients",
    "alphas": "StrongCoupling",
    "masses": "Masses",
    "table": "ParameterTable",
    "potential": "Potential",
}
FIRST_ARGUMENTS = {"poles": "start", "alphas": "to", "masses": "to", "table": "to", "potential": "to"}
ARRAY_ARGUMENTS = {"alphas": ["to", "alphas", "from", "mass", "pole_mass"]}
POLES = ["MW", "MZ", "MH", "Mt", "Mb", "GF", "MW_bw", "MZ_bw", "mphi", "v_landau"]
TYPES = {
    "": "bool",
    "N": "int",
    "N[,N...]": "int | Sequence[int]",
    "X": "float",
    "GEV": "float | str",
    "GEV,...": "float | str | Sequence[float | str] | ArrayLike",
    "NAME": "str",
    "NAME,...": "str | Sequence[str]",
    "NAME=X,...": "Mapping[str, float]",
    "I,J": "Sequence[tuple[int, int]]",
    "M@MU,...": "Sequence[float | tuple[float, float]]",
    "FILE": "FilePath | Sequence[FilePath]",
    "0|1": "int",
    "MODEL": "FilePath | Model",
}
HEAD = '''"""Written by tools/declare.py. Edit the theory files, the options or the commands instead."""

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike
'''
UNPACK = """if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    Unpack = None  # Python 3.10 has none, and it stands in annotations only"""


def load(module: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("_core", module)
    assert spec is not None
    assert spec.loader is not None
    core = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(core)
    return core


def name_in_python(name: str) -> str:
    return "lam" if name == "lambda" else name.replace("-", "_") + "_" * keyword.iskeyword(name)


def type_of(option: Declared) -> str:
    placeholder: str = option["placeholder"]
    choices = f"Literal{placeholder.split('|')}" if "|" in placeholder else "Any"
    return TYPES.get(placeholder, choices)


def help_of(option: Declared) -> str:
    """In the spelling of keywords, and with the unit."""
    text = re.sub(r"--([\w-]+)", lambda flag: name_in_python(flag[1]), option["help"])
    unit = re.match(r"GEV(\^-2)?", option["placeholder"])
    return f"{text} (GeV{unit[1] or ''})" if unit else text


def docstring(summary: str, options: list[Declared]) -> str:
    lines = [
        textwrap.fill(f"{name_in_python(option['key']):12} {help_of(option)}", 112, subsequent_indent=" " * 13)
        for option in options
    ]
    return textwrap.indent("\n".join([f'r"""{summary}', "", *lines, '"""']), "    ")


def with_unit(quantity: Declared) -> str:
    return ", ".join(filter(None, [quantity["unit"], quantity.get("meaning")]))


def values_class(head: str, quantities: Declared, kind: str = "Numbers") -> str:
    members = [f"    {name_in_python(name)}: {kind}\n    {with_unit(q)!r}" for name, q in quantities.items()]
    return "\n".join([f"class {head}:", *members])


def declared_module(declared: Declared) -> str:
    settings = [option for option in declared["settings"] if option["key"] != "to"]
    summary = "The inputs, named as the flags of the program. The later wins: `preset`, `input`, the other keywords."
    types = {option["key"]: type_of(option) for option in settings} | dict.fromkeys(declared["variables"], "ArrayLike")
    types |= {"set": "Mapping[str, ArrayLike | str]", "threshold_factor": "float | str"}
    members = [f"    {name_in_python(key)}: {kind}" for key, kind in types.items()]
    verdict = {"verdict": {"unit": "", "meaning": "stable, metastable, unstable, non-perturbative or bound-violated"}}
    parts = [
        HEAD,
        "from ._model import Model",
        UNPACK,
        "FilePath: TypeAlias = str | os.PathLike[str]",
        'Numbers: TypeAlias = Any\n"""A float, or None if it does not exist; for many points, an array with NaN."""',
        "\n".join(["class Keywords(TypedDict, total=False):", docstring(summary, settings), *members]),
        values_class("ParameterValues", declared["columns"]),
        values_class("MatchedValues(ParameterValues)", declared["derived"]),
        values_class("StabilityValues", verdict | declared["observables"]),
        values_class(
            "PoleValues", {name: (declared["variables"] | declared["columns"])[name] for name in POLES}, "float"
        ),
    ]
    return "\n\n\n".join(parts) + "\n"


def function_of(name: str, command: Declared) -> str:
    options = {option["key"]: option for option in command["options"]}
    arrays = ARRAY_ARGUMENTS.get(name, [])
    types = {key: type_of(option) for key, option in options.items()}
    types |= {key: f"ArrayLike | Sequence[{types[key]}]" for key in arrays}
    first = options.pop(FIRST_ARGUMENTS.get(name, ""), None)
    default = " | None = None" if name in ("masses", "table", "potential") else ""
    arguments = [f"{name_in_python(first['key'])}: {types[first['key']]}{default}"] if first else []
    arguments += ["*"] if options else []
    arguments += [f"{name_in_python(key)}: {types[key]} | None = None" for key in options]
    result = f"_commands.{RESULT_CLASSES[name]}" if name in RESULT_CLASSES else "Result"
    common = f'{result}, "{name}", locals()'
    call = f"results_of({common}, {list(map(name_in_python, arrays))})" if arrays else f"result_of({common})"
    return "\n".join(
        [
            f"def {name_in_python(name)}({', '.join(arguments)}) -> {result}:",
            docstring(command["summary"] + ".", command["options"]),
            f"    return _commands.{call}",
        ]
    )


def functions_module(declared: Declared) -> str:
    commands = {name: command for name, command in declared["commands"].items() if name not in WRITTEN_BY_HAND}
    imports = "from . import _commands\nfrom ._declared import FilePath\nfrom ._result import Result"
    names = f"__all__ = {list(map(name_in_python, commands))}"
    return "\n\n\n".join([HEAD, imports, names, *(function_of(*entry) for entry in commands.items())]) + "\n"


def stub_of(core: ModuleType) -> str:
    generator = StubGen(core, quiet=True)
    generator.put(core)
    stub = re.sub(r"-> tuple:", "-> tuple[Any, ...]:", generator.get())
    return "from typing import Any\n" + stub.replace("-> object:", "-> Any:").replace("-> list:", "-> list[Any]:")


def table(heading: list[str], rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in [heading, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(heading), *lines[1:]])


def tables(declared: Declared) -> dict[str, str]:
    inputs = {name: variable for name, variable in declared["variables"].items() if name != "mu"}
    settings = {option["key"]: option for option in declared["settings"]}
    results = declared["columns"] | declared["derived"]
    return {
        "inputs": table(
            ["Key", "Unit", "Meaning"], [[f"`{key}`", q["unit"], settings[key]["help"]] for key, q in inputs.items()]
        ),
        "settings": table(
            ["Flag", "Meaning"],
            [
                [f"`{('--' + key.replace('_', '-') + ' ' + option['placeholder']).strip()}`", option["help"]]
                for key, option in settings.items()
                if key not in inputs
            ],
        ),
        "results": table(["Key", "Unit", "Meaning"], [[f"`{k}`", q["unit"], q["meaning"]] for k, q in results.items()]),
        "commands": table(["Command", "Gives"], [[f"`{k}`", c["summary"]] for k, c in declared["commands"].items()]),
    }


def update_manual(declared: Declared, only_check: bool) -> list[str]:
    """The pages that were out of date."""
    marked = re.compile(r"(<!-- declared: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
    fresh = tables(declared)
    stale = []
    for page in sorted((ROOT / "docs").glob("*.md")):
        text = marked.sub(lambda found: f"{found[1]}\n{fresh[found[2]]}\n\n{found[3]}", page.read_text())
        if text != page.read_text():
            stale.append(page.name)
            if not only_check:
                page.write_text(text)
    return stale


def main(task: str, module: str, *flags: str) -> None:
    core = load(Path(module))
    declared = core.declarations()
    for owner in (declared, *declared["commands"].values()):
        group = "settings" if owner is declared else "options"
        owner[group] = [option | {"key": key} for key, option in owner[group].items()]
    if task == "package":
        Path(module).with_name("_core.pyi").unlink(missing_ok=True)  # an older build has a link here
        Path(module).with_name("_core.pyi").write_text(stub_of(core))
        Path(module).with_name("_declared.py").write_text(declared_module(declared))
        Path(module).with_name("_functions.py").write_text(functions_module(declared))
    elif (stale := update_manual(declared, "--check" in flags)) and "--check" in flags:
        sys.exit(f"out of date: {', '.join(stale)}; run 'make manual'")


if __name__ == "__main__":
    main(*sys.argv[1:])
