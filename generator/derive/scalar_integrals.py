"""Runs FORM on projected diagrams, and reads the scalar integrals that it leaves."""

import re
import subprocess
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import lcm
from pathlib import Path
from typing import NamedTuple

from derive.errors import DerivationError
from derive.rational import RING, VARIABLES, Rational, polynomial, rational

_PROGRAMS = Path(__file__).resolve().parent / "form"
_PLACE = {name: place for place, name in enumerate(VARIABLES)}
_BRACKET = re.compile(r"\+((?:(?:over\([^()]*\)|D\w+)(?:\^-?\d+)?\*)+)\(([^()]*)\)")
_BRACKET_FACTOR = re.compile(r"(?:over\(([^()]*)\)|D(\d)(\w+))(?:\^(-?\d+))?")
_TERM_START = re.compile(r"(?<=[^^])(?=[+-])")


class Integral(NamedTuple):
    """The Euclidean integral of the product of 1/(masses[j] - qj^2)^powers[j] over the five standard lines.

    A line without a denominator has the mass "0".
    """

    masses: tuple[str, ...]
    powers: tuple[int, ...]


def run_form(
    stem: Path, integrands: Iterable[str], loops: int, expand: bool, light_bottom: bool
) -> dict[Integral, Rational]:
    options = {"LOOPS": loops, "EXPAND": int(expand), "LIGHTBOTTOM": int(light_bottom)}
    return read_integrals(call_form("scalar_integrals.frm", stem, integrands, options))


def call_form(program: str, stem: Path, integrands: Iterable[str], options: Mapping[str, int]) -> str:
    """Writes `stem`.diagrams, one a line, has FORM write `stem`.scalar, and returns that text."""
    Path(f"{stem}.diagrams").write_text("".join(f"+{text}\n" for text in integrands) or "0\n")
    command = ["form", "-q", "-p", str(_PROGRAMS), "-d", f"NAME={stem.name}"]
    for name, value in options.items():
        command += ["-d", f"{name}={value}"]
    command.append(str(_PROGRAMS / program))
    try:
        run = subprocess.run(command, cwd=stem.parent, capture_output=True, text=True, check=False)
    except FileNotFoundError as error:
        raise DerivationError("FORM is not installed; Debian's package is called form") from error
    if run.returncode != 0:
        raise DerivationError(f"FORM failed on {stem}.diagrams:\n{run.stdout[-2000:]}{run.stderr[-2000:]}")
    return Path(f"{stem}.scalar").read_text()


def read_integrals(text: str) -> dict[Integral, Rational]:
    """Reads a sum of brackets such as +over(w-z)*D1w^2*D3O^-1*(2*h^-1*w-1/2), and terms without a bracket."""
    text = re.sub(r"[\s\\]", "", text)
    text = text if text.startswith(("+", "-")) else "+" + text
    brackets = [*_BRACKET.findall(text), ("", _BRACKET.sub("", text) or "0")]
    result: dict[Integral, Rational] = {}
    for head, body in brackets:
        masses, powers, coefficient = ["0"] * 5, [0] * 5, _laurent_polynomial(body)
        for divisor, line, mass, exponent in _BRACKET_FACTOR.findall(head):
            power = int(exponent or 1)
            if divisor:
                coefficient /= polynomial(divisor) ** power
            else:
                masses[int(line) - 1], powers[int(line) - 1] = "0" if mass == "O" else mass, power
        integral = Integral(tuple(masses), tuple(powers))
        result[integral] = result[integral] + coefficient if integral in result else coefficient
    return {integral: coefficient for integral, coefficient in result.items() if coefficient}


def _laurent_polynomial(text: str) -> Rational:
    terms = []
    for term in _TERM_START.split(text):
        number, exponents = Fraction(-1 if term[0] == "-" else 1), [0] * len(VARIABLES)
        for factor in term.lstrip("+-").split("*"):
            name, _, exponent = factor.partition("^")
            if name in _PLACE:
                exponents[_PLACE[name]] = int(exponent or 1)
            elif name[:1].isdigit():
                number *= Fraction(name)
            else:
                raise DerivationError(f"FORM left the factor {factor} in the term {term}")
        terms.append((exponents, number))
    scale = lcm(*(number.denominator for _, number in terms))
    shifts = [max(0, -min(column)) for column in zip(*(exponents for exponents, _ in terms), strict=True)]
    numerator = {
        tuple(map(sum, zip(exponents, shifts, strict=True))): int(number * scale) for exponents, number in terms
    }
    if not any(numerator.values()):
        return rational(0)
    return Rational(RING.from_dict(numerator)) / Rational(RING.from_dict({tuple(shifts): scale}))
