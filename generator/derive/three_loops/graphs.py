"""The one-particle irreducible graphs of up to three loops. Their lines are the edges of a tetrahedron.

Line n carries the momentum qn = k_a - k_b, with (a, b) = ENDS[n - 1] and k_0 = 0. So nothing has to be routed.
"""

from fractions import Fraction

from derive.diagrams import Diagram, with_fields
from derive.fields import particle
from derive.model import Model
from derive.topologies import Edge, Graph, with_legs

ENDS = ((1, 0), (2, 0), (3, 0), (1, 2), (2, 3), (3, 1))

# By the number of loops: the inverse of the symmetry factor, and the edges, whose chain is their line.
_SEEDS = {
    1: [(2, [(-1, 0, 0), (0, 0, 1)])],
    2: [(12, [(0, 1, 1), (1, 0, 2), (1, 0, 4)]), (8, [(0, 0, 1), (0, 0, 2)])],
    3: [
        (24, [(2, 0, 1), (0, 1, 2), (1, 2, 3), (0, 3, 4), (1, 3, 5), (2, 3, 6)]),
        (16, [(0, 1, 1), (1, 2, 2), (1, 2, 4), (2, 3, 1), (3, 0, 3), (0, 3, 6)]),
        (8, [(0, 1, 1), (1, 2, 2), (1, 2, 4), (2, 0, 3), (0, 2, 6)]),
        (8, [(0, 1, 1), (1, 2, 2), (1, 2, 4), (2, 0, 1), (0, 0, 3)]),
        (48, [(0, 1, 1), (1, 0, 4), (1, 0, 5), (1, 0, 3)]),
        (16, [(0, 0, 2), (0, 1, 1), (1, 0, 1), (1, 1, 3)]),
    ],
}


def irreducible_graphs(loops: int, legs: int) -> list[tuple[Graph, Fraction]]:
    seeds = [(tuple(Edge(*edge) for edge in edges), Fraction(1, symmetries)) for symmetries, edges in _SEEDS[loops]]
    return with_legs(seeds, legs, keep=lambda graph: all(edge.chain or edge.start < 0 for edge in graph))


def diagrams(model: Model, incoming: tuple[str, ...], in_loops: list[str], loops: int) -> list[Diagram]:
    """Those with a mass in a loop; the others vanish at zero momentum."""
    return [
        diagram
        for graph, weight in irreducible_graphs(loops, len(incoming))
        for diagram in with_fields(
            model, graph, weight, [[incoming[-edge.start - 1]] if edge.start < 0 else in_loops for edge in graph]
        )
        if any(edge.chain and particle(field) in ("H", "t") for edge, field in zip(graph, diagram.fields, strict=True))
    ]
