"""Integration by parts for the five standard lines, solved by Laporta's algorithm.

A trial run with numbers modulo a prime finds which identities an integral needs. Only those are solved with
symbolic masses, so the result is exact whatever the numbers were.
"""

from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import product
from typing import Generic, TypeVar

from flint import nmod

from derive.errors import DerivationError
from derive.rational import DIMENSION, Rational, rational
from derive.routing import LINES

Powers = tuple[int, ...]
Sector = frozenset[int]
"""The lines that have a denominator."""

Number = TypeVar("Number", nmod, Rational)

_PRIME = 2**61 - 1
_TRIAL_DIMENSION = 577215664901532860

# The identities d/dk . q, as (loop, line of q). Those that avoid the second loop serve one-loop integrals.
_IDENTITIES = {1: ((0, 0), (0, 2)), 2: ((0, 0), (1, 1), (0, 2), (1, 3), (0, 4), (1, 4))}

# 2 x.y for x, y in (k1, k2, p), as multiples of q1^2, ..., q5^2 and s.
_TWICE_PRODUCT = (
    ((2, 0, 0, 0, 0, 0), (1, 1, 0, 0, -1, 0), (1, 0, -1, 0, 0, 1)),
    ((1, 1, 0, 0, -1, 0), (0, 2, 0, 0, 0, 0), (0, 1, 0, -1, 0, 1)),
    ((1, 0, -1, 0, 0, 1), (0, 1, 0, -1, 0, 1), (0, 0, 0, 0, 0, 2)),
)


def sector(powers: Powers) -> Sector:
    return frozenset(line for line, power in enumerate(powers) if power > 0)


def dots(powers: Powers) -> int:
    return sum(power - 1 for power in powers if power > 1)


def rank(powers: Powers) -> int:
    return -sum(power for power in powers if power < 0)


def shift(powers: Powers, line: int, step: int) -> Powers:
    return (*powers[:line], powers[line] + step, *powers[line + 1 :])


@cache
def _twice_product(first: int, second: int) -> tuple[int, ...]:
    """2 q_first.q_second as multiples of q1^2, ..., q5^2 and s."""
    pairs = list(product(range(3), repeat=2))
    return tuple(sum(LINES[first][x] * LINES[second][y] * _TWICE_PRODUCT[x][y][n] for x, y in pairs) for n in range(6))


@cache
def _identity(seed: Powers, loop: int, vector: int) -> list[tuple[Powers, int, int]]:
    """The terms (integral, integer, scale) of d/dk_loop . q_vector on the seed; they add up to zero.

    The scale indexes the list (five masses, s, d, 1).
    """
    terms = [(seed, LINES[vector][loop], 6)]
    for line, power in enumerate(seed):
        raised = shift(seed, line, 1)
        for square, multiple in enumerate(_twice_product(line, vector)):
            if weight := power * LINES[line][loop] * multiple:
                terms.append((raised, weight, square))
                if square < 5:
                    terms.append((shift(raised, square, -1), -weight, 7))
    return terms


class _Elimination(Generic[Number]):
    """Gaussian elimination. Integrals are integers; each equation is solved for its largest."""

    def __init__(self, scales: Sequence[Number]) -> None:
        self.scales: Sequence[Number] = scales
        self.rules: dict[int, dict[int, Number]] = {}
        self.uses: dict[int, set[int]] = {}

    def simplify(self, row: dict[int, Number], used: set[int]) -> None:
        """Applies all rules to the row, in place, and notes which."""
        for key in [key for key in row if key in self.rules]:
            rule, factor = self.rules[key], row.pop(key)
            self.simplify(rule, self.uses[key])
            used.add(key)
            for other, value in rule.items():
                row[other] = row[other] + factor * value if other in row else factor * value
        for key in [key for key, value in row.items() if not value]:
            del row[key]

    def insert(self, terms: Sequence[tuple[int, int, int]]) -> int | None:
        """Adds an equation of terms (integral, integer, scale); returns the integral that it determines, if any."""
        row: dict[int, Number] = {}
        for key, weight, scale in terms:
            value = self.scales[scale] * weight
            row[key] = row[key] + value if key in row else value
        row = {key: value for key, value in row.items() if value}
        used: set[int] = set()
        self.simplify(row, used)
        if not row:
            return None
        largest = max(row)
        factor = -1 / row.pop(largest)
        self.rules[largest] = {key: value * factor for key, value in row.items()}
        self.uses[largest] = used
        return largest


class Reduction:
    """The identities of one family of masses at p^2 = s, seeded in its non-zero sectors."""

    def __init__(
        self, masses: Sequence[str], s: str, sectors: Collection[Sector], loops: int, most_dots: int, most_rank: int
    ) -> None:
        self._massless = [mass == "0" for mass in masses]
        self._sectors = set(sectors)
        self._keys: dict[Powers, int] = {}
        self._powers: dict[int, Powers] = {}
        names = [*masses, s]
        numbers = [0 if name == "0" else pow(_TRIAL_DIMENSION, 3 + 7 * names.index(name), _PRIME) + 1 for name in names]
        self._trial = _Elimination([nmod(number, _PRIME) for number in (*numbers, _TRIAL_DIMENSION, 1)])
        self._exact = _Elimination([*map(rational, names), DIMENSION, rational(1)])
        self._equations: dict[int, list[tuple[int, int, int]]] = {}
        lines = (0, 2) if loops == 1 else range(5)
        seeds = (seed for present in sectors for seed in _seeds(present, frozenset(lines), most_dots, most_rank))
        for seed in sorted(seeds, key=self._key):
            for loop, vector in _IDENTITIES[loops]:
                terms = [
                    (key, n, scale) for powers, n, scale in _identity(seed, loop, vector) if (key := self._key(powers))
                ]
                if solved := self._trial.insert(terms):
                    self._equations[solved] = terms

    def reduce(self, powers: Powers) -> dict[Powers, Rational]:
        """The integral as a sum of those that the identities leave undetermined."""
        target = self._key(powers)
        if not target:
            return {}
        waiting: set[int] = set()
        self._trial.simplify({target: nmod(1, _PRIME)}, waiting)
        needed = set()
        while waiting:
            needed.add(key := waiting.pop())
            waiting |= self._trial.uses[key] - needed
        for key, terms in self._equations.items():
            if key in needed and key not in self._exact.rules and self._exact.insert(terms) != key:
                raise DerivationError(f"the trial numbers are not generic for the integral {powers}")
        row = {target: rational(1)}
        self._exact.simplify(row, set())
        return {self._powers[key]: value for key, value in row.items()}

    def _key(self, powers: Powers) -> int:
        """A number that grows with the complexity of the integral; 0 if the integral vanishes.

        A dot on a massless line counts against an integral, or an infrared divergent one could become a master.
        """
        if powers not in self._keys:
            lines, key = sector(powers), 0
            if lines in self._sectors:
                soft_dots = sum(powers[line] - 1 for line in lines if self._massless[line])
                order = len(lines), sum(2**line for line in lines), dots(powers) + rank(powers), rank(powers), soft_dots
                for digit in (*order, *(power + 16 for power in powers)):
                    key = 32 * key + digit
                self._powers[key] = powers
            self._keys[powers] = key
        return self._keys[powers]


def _seeds(present: Sector, lines: Sector, most_dots: int, most_rank: int) -> Iterator[Powers]:
    ranges = [range(1, most_dots + 2) if n in present else range(-most_rank * (n in lines), 1) for n in range(5)]
    return (seed for seed in product(*ranges) if dots(seed) <= most_dots and rank(seed) <= most_rank)
