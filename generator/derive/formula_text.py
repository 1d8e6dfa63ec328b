"""Prints an expression in the syntax of formulas/: grouped by tag and integral, each coefficient factored."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from flint import fmpz_mpoly

from derive.expression import Expression, Function, Monomial
from derive.rational import MASSES, VARIABLES, Rational

_WIDTH = 110
_TAGS = ("nL", "nH")
_INTEGRALS = ("H", "G", "F", "Fbar", "E", "M", "U", "Tbar", "T", "S", "I", "B", "A")
_HARDEST_FIRST = (*_INTEGRALS, "log", "zeta(3)", "zeta(2)", "Pi", "log(2)")
_MOST_LOOPS = 2


def formula_file(comment: str, entries: Sequence[str]) -> str:
    head = textwrap.wrap(comment, _WIDTH, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False)
    return "\n".join(["format: 1", "", *head, *entries])


def formula_entry(name: str, order: Sequence[int], value: Expression, factor: str = "") -> str:
    """One derived formula. The factor stands in front of all terms."""
    used = value.variables() | ({"Q2"} if any(function.masses for function in value.functions()) else set())
    used |= set(re.findall(r"\w+", factor))
    terms = [line for term in _terms(value) for line in _wrap(term)] or ["  0"]
    lines = [
        f"name:      {name}",
        f"order:     {', '.join(map(str, order))}",
        f"variables: {', '.join(variable for variable in (*MASSES, 'Q2', *_TAGS) if variable in used)}",
        "origin:    derived",
        "source:    make derive",
        *([f"value:     {factor}*(", *terms, "  )"] if factor else ["value:", *terms]),
    ]
    return "\n".join(lines) + "\n"


def _terms(value: Expression) -> Iterator[str]:
    tagged = {
        (light + heavy, heavy, light): part
        for light, with_light in value.laurent("nL", _MOST_LOOPS).items()
        for heavy, part in with_light.laurent("nH", _MOST_LOOPS).items()
    }
    for (_, heavy, light), part in sorted(tagged.items()):
        tags = _powers(zip(_TAGS, (light, heavy), strict=True))
        for monomial in sorted(part.terms, key=_place):
            functions = Counter(map(str, sorted(monomial, key=_function_place)))
            yield _term("*".join(tags + _powers(functions.items())), part.terms[monomial])


def _function_place(function: Function) -> tuple[int, Function]:
    return _HARDEST_FIRST.index(function.name), function


def _place(monomial: Monomial) -> list[tuple[int, Function]]:
    return [*sorted(map(_function_place, monomial)), (len(_HARDEST_FIRST), Function(""))]


def _term(functions: str, coefficient: Rational) -> str:
    (upper, top), (lower, bottom) = _factors(coefficient.numerator), _factors(coefficient.denominator)
    number = Fraction(upper, lower)
    top = [str(abs(number.numerator))] * (abs(number.numerator) != 1) + top
    bottom = [str(number.denominator)] * (number.denominator != 1) + bottom
    text = " * ".join(filter(None, [functions, "*".join(top)])) or "1"
    if bottom:
        text += f"/({'*'.join(bottom)})" if len(bottom) > 1 else f"/{bottom[0]}"
    return f"{'-' if number < 0 else '+'} {text}"


def _factors(polynomial: fmpz_mpoly) -> tuple[int, list[str]]:
    """The content and the irreducible factors, in an order and with signs that do not depend on FLINT."""
    content, factors = polynomial.factor()
    number, found = int(content), []
    for factor, power in factors:
        terms = sorted(((tuple(map(int, key)), int(x)) for key, x in factor.to_dict().items()), reverse=True)
        sign = 1 if terms[0][1] > 0 else -1
        number *= sign**power
        found.append(([(exponents, sign * x) for exponents, x in terms], int(power)))
    found.sort(key=lambda entry: (-len(entry[0]), entry[0]), reverse=True)
    return number, _powers((_sum(terms), power) for terms, power in found)


def _sum(terms: list[tuple[tuple[int, ...], int]]) -> str:
    text = ""
    for exponents, number in terms:
        factors = [str(abs(number))] * (abs(number) != 1) + _powers(zip(VARIABLES, exponents, strict=True))
        text += f" {'-' if number < 0 else '+'} {'*'.join(factors) or 1}"
    text = text.removeprefix(" + ")
    return f"({text})" if len(terms) > 1 else text


def _powers(factors: Iterable[tuple[str, int]]) -> list[str]:
    return [base if power == 1 else f"{base}^{power}" for base, power in factors if power]


def _wrap(term: str) -> list[str]:
    """Breaks before a sign or before the denominator."""
    lines = [" "]
    for piece in re.split(r"(?= [+-] )|(?=/\()", " " + term):
        if len(lines[-1]) + len(piece) > _WIDTH and lines[-1].strip():
            lines.append("      " + piece.lstrip())
        elif piece:
            lines[-1] += piece
    return lines
