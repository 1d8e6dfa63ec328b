"""Feynman diagrams: every way to put the fields of a model on the edges of a graph."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

from derive.fields import DOUBLET_OF, conjugate, particle
from derive.model import Model, vertices
from derive.topologies import Graph, bridges, canonical, degrees, merge, topologies


class Diagram(NamedTuple):
    """The field of an edge enters the vertex at its end, and the conjugate field the vertex at its start."""

    graph: Graph
    fields: tuple[str, ...]
    weight: Fraction


@cache
def diagrams(model: Model, incoming: tuple[str, ...], exchanged: tuple[str, ...], loops: int) -> list[Diagram]:
    """The diagrams that are one-particle irreducible but for Higgs tadpoles and lines of the `exchanged` fields."""
    external = {DOUBLET_OF.get(particle(field)) for field in incoming}
    in_loops = [
        field
        for field in model.loop_fields()
        if (doublet := DOUBLET_OF.get(particle(field))) is None or doublet.copies or doublet in external
    ]
    on_stems = [field for field in in_loops if field == "H" and not model.off_minimum]
    result = []
    for graph, weight in topologies(loops, len(incoming)):
        choices: list[Sequence[str]] = [[incoming[-edge.start - 1]] if edge.start < 0 else in_loops for edge in graph]
        for number, legs in bridges(graph).items():
            choices[number] = exchanged if legs else on_stems
        if all(choices):
            result += with_fields(model, graph, weight, choices)
    return result


def with_fields(model: Model, graph: Graph, weight: Fraction, choices: Sequence[Sequence[str]]) -> list[Diagram]:
    """The diagrams of one graph, given the fields that each edge may have."""
    # Our orders have one gluon line, or two gluon legs.
    most = sum(edge.start < 0 and choice == ["g"] for edge, choice in zip(graph, choices, strict=True)) or 1
    allowed = (x for x in _insertions(model, graph, choices) if model.non_abelian or x.count("g") <= most)
    return [Diagram(graph, *entry) for entry in merge(((x, weight) for x in allowed), partial(canonical, graph))]


@cache
def _incomplete_vertices(model: Model) -> set[tuple[int, tuple[str, ...]]]:
    """(n, fields) for all fields that are part of a vertex with n legs."""
    return {
        (len(vertex), part)
        for vertex in vertices(model)
        for size in range(1, len(vertex) + 1)
        for part in combinations(vertex, size)
    }


def _filling_order(graph: Graph, choices: Sequence[Sequence[str]]) -> list[int]:
    """The edges with the fewest choices and the most filled neighbours first, so that dead ends show early."""
    order: list[int] = []
    filled: dict[int, int] = defaultdict(int)
    while waiting := [number for number in range(len(graph)) if number not in order]:
        best = min(waiting, key=lambda n: (len(choices[n]) > 2, -filled[graph[n].start] - filled[graph[n].end]))
        order.append(best)
        filled[graph[best].start] += 1
        filled[graph[best].end] += 1
    return order


def _insertions(model: Model, graph: Graph, choices: Sequence[Sequence[str]]) -> Iterator[tuple[str, ...]]:
    allowed, degree, order = _incomplete_vertices(model), degrees(graph), _filling_order(graph, choices)
    fields = [""] * len(graph)
    entering: dict[int, list[str]] = defaultdict(list)

    def fits(vertex: int) -> bool:
        return vertex < 0 or (degree[vertex], tuple(sorted(entering[vertex]))) in allowed

    def fill(depth: int) -> Iterator[tuple[str, ...]]:
        if depth == len(graph):
            yield tuple(fields)
            return
        number = order[depth]
        start, end, _ = graph[number]
        for field in choices[number]:
            fields[number] = field
            entering[end].append(field)
            entering[start].append(conjugate(field))
            if fits(start) and fits(end):
                yield from fill(depth + 1)
            entering[start].pop()
            entering[end].pop()

    return fill(0)
