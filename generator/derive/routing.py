"""Routes the momenta of a graph so that every line in a loop carries one of five standard momenta."""

from functools import cache
from itertools import permutations, product
from typing import NamedTuple

from derive.errors import DerivationError
from derive.topologies import Graph, paths

Vector = tuple[int, ...]
"""The coefficients of k1, k2 and p."""

LINES: tuple[Vector, ...] = ((1, 0, 0), (0, 1, 0), (1, 0, -1), (0, 1, -1), (1, -1, 0))
"""q1 ... q5 = k1, k2, k1 - p, k2 - p, k1 - k2."""


class Momentum(NamedTuple):
    """sign * the FORM vector `name`; the sign is 0 if the momentum vanishes."""

    sign: int
    name: str

    def __neg__(self) -> "Momentum":
        return Momentum(-self.sign, self.name)


_NAMES = {(0, 0, 1): "p", **{vector: f"q{number}" for number, vector in enumerate(LINES, 1)}}
_STANDARD = {(0, 0, 0): Momentum(0, "p")} | {
    tuple(sign * x for x in vector): Momentum(sign, name) for vector, name in _NAMES.items() for sign in (1, -1)
}


@cache
def route(graph: Graph, with_momentum: bool) -> tuple[Momentum, ...]:
    """The momentum along each edge. If `with_momentum`, p enters at leg 1 and leaves at leg 2."""
    flow = paths(graph, -1)[-2] if with_momentum else {}
    for chains, shift1, shift2 in product(permutations([(1, 0), (0, -1), (-1, 1)]), (0, -1, 1), (0, -1, 1)):
        vectors = []
        for number, edge in enumerate(graph):
            k1, k2 = chains[edge.chain - 1] if edge.chain else (0, 0)
            vectors.append((k1, k2, flow.get(number, 0) + k1 * shift1 + k2 * shift2))
        if all(vector in _STANDARD for vector in vectors):
            return tuple(_STANDARD[vector] for vector in vectors)
    raise DerivationError(f"the graph {graph} does not fit the five standard momenta")
