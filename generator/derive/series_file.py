"""The plain file that carries a series from one stage to the next.

A line holds, separated by tabs: the electroweak and the strong power, a product of functions, and the numerator and
the denominator of its coefficient.
"""

import re
from pathlib import Path

from derive.expression import Expression, Function
from derive.rational import polynomial
from derive.series import Series

_FUNCTION = re.compile(r"(\w+)\(([^;)]*)(?:; (\w+))?\)")


def write_series(path: Path, series: Series) -> None:
    lines = [
        f"{i}\t{j}\t{'*'.join(map(str, monomial)) or 1}\t{coefficient.numerator}\t{coefficient.denominator}\n"
        for (i, j), value in series.terms.items()
        for monomial, coefficient in sorted(value.terms.items())
    ]
    path.write_text("".join(lines))


def read_series(path: Path) -> Series:
    """Reads what write_series wrote, if its functions are integrals."""
    terms = []
    for line in path.read_text().splitlines():
        i, j, functions, numerator, denominator = line.split("\t")
        monomial = tuple(
            Function(name, tuple(masses.split(", ")), s) for name, masses, s in _FUNCTION.findall(functions)
        )
        terms.append(((int(i), int(j)), Expression([(monomial, polynomial(numerator) / polynomial(denominator))])))
    return Series(terms)
