"""Reduces the amplitudes to functions that need no term of order ep, with the program of generator/reducer."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from itertools import chain
from pathlib import Path

from derive.errors import DerivationError
from derive.expression import Expression, Function, Monomial, product
from derive.three_loops.amplitudes import Part, Term
from derive.three_loops.functions import is_known_to_all_orders
from derive.three_loops.names import functions_below, name_of
from derive.three_loops.reconstruction import reconstruct

_SOURCES = Path(__file__).resolve().parents[2] / "reducer"
_MASTER = "master "
"""Marks a master that a function of the final basis is to replace."""


def build_reducer(work: Path) -> Path:
    """Compiles the program, unless it is newer than its sources."""
    program = work.resolve() / "reducer"
    if program.is_file() and all(path.stat().st_mtime < program.stat().st_mtime for path in _SOURCES.iterdir()):
        return program
    work.mkdir(parents=True, exist_ok=True)
    compiler = shlex.split(os.environ.get("CXX", "c++"))
    command = [*compiler, "-std=c++20", "-O2", "-o", str(program), *map(str, sorted(_SOURCES.glob("*.cpp")))]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        raise DerivationError(f"{compiler[0]} cannot compile {_SOURCES}:\n{run.stderr[-2000:]}")
    return program


def reduce(reducer: Path, parts: Mapping[Part, Sequence[Term]]) -> tuple[dict[Part, Expression], list[Expression]]:
    """Each part in d-dimensional functions, and the identities between those that are left over."""
    functions = functions_below(term.integral for terms in parts.values() for term in terms)
    rows = _in_masters(reducer, [*parts.values(), *([Term(integral)] for integral in functions.values())])
    amplitudes = dict(zip(parts, rows, strict=False))
    relations = {name: row - product(name) for name, row in zip(functions, rows[len(parts) :], strict=True)}
    masters = {name for row in relations.values() for name in row.functions() if name.name.startswith(_MASTER)}
    for master in sorted(masters, reverse=True):
        relation = relations.pop(_replacement(master, relations))
        amplitudes = {part: _without(master, row, relation) for part, row in amplitudes.items()}
        relations = {name: _without(master, row, relation) for name, row in relations.items()}
    return amplitudes, [row for row in relations.values() if row]


def _replacement(master: Function, relations: Mapping[Function, Expression]) -> Function:
    """The function in which the master has its highest pole, so that no other function gets one.

    Of the sunrises, F with the dot on a top leaves the fewest denominators that vanish for 0 < h/t < 2.
    """

    def rank(name: Function) -> tuple[int, int, bool, Function]:
        sunrise = 3 if name.name == "E" else "th0".index(name.masses[0]) if name.name == "F" else 0
        return relations[name].terms[master,].leading_power("ep"), sunrise, _marked((name,)) != (master,), name

    return min((name for name, row in relations.items() if (master,) in row.terms), key=rank)


def _without(master: Function, row: Expression, relation: Expression) -> Expression:
    return row - relation * (row.terms[master,] / relation.terms[master,]) if (master,) in row.terms else row


def _marked(name: Monomial) -> Monomial:
    return (
        name if len(name) > 1 or is_known_to_all_orders(name[0]) else (name[0]._replace(name=_MASTER + name[0].name),)
    )


def _in_masters(reducer: Path, sums: Sequence[Sequence[Term]]) -> list[Expression]:
    with subprocess.Popen([reducer], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program:
        questions, answers = program.stdin, program.stdout
        assert questions is not None
        assert answers is not None

        def answer() -> list[int]:
            questions.flush()
            if not (line := answers.readline()):
                raise DerivationError(f"the reducer stopped with the status {program.wait()}")
            return list(map(int, line.split()))

        def probe(prime: int, ep: int, h: int) -> list[int]:
            print(prime, ep, h, file=questions)
            return answer()

        print(sum(map(len, sums)), file=questions)
        for number, terms in enumerate(sums):
            for integral, factor, powers in terms:
                print(number, *chain(*integral), factor.numerator, factor.denominator, *powers, file=questions)
        masters = [answer() for _ in range(answer()[0])]
        coefficients = reconstruct(probe)
    rows = [Expression() for _ in sums]
    for (number, *lines), coefficient in zip(masters, coefficients, strict=True):
        if (name := name_of(tuple(zip(lines[::2], lines[1::2], strict=True)))) is None:
            raise DerivationError(f"the master with the masses and indices {lines} has no name")
        rows[number] += Expression([(_marked(name), coefficient)])
    return rows
