"""Connected graphs with cubic and quartic vertices and up to two loops, with their symmetry factors.

Adding a leg is a derivative with respect to a background field: it lands on every edge and on every cubic vertex in
turn. Starting from the graphs with the fewest legs, the weights of equal graphs add up to the symmetry factor.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import NamedTuple, TypeVar

from derive.fields import conjugate


class Edge(NamedTuple):
    """Inner vertices are 0, 1, ...; leg number n starts at the vertex -n.

    The edges of chain 1, 2 and 3 carry three loop momenta that add up to zero; chain 0 is outside all loops.
    """

    start: int
    end: int
    chain: int


Graph = tuple[Edge, ...]
Item = TypeVar("Item")

# By the number of loops. One loop: the tadpole. Two loops: the sunset, the dumbbell and the figure of eight.
_SEEDS = {
    0: [([(-1, 0, 0), (-2, 0, 0), (-3, 0, 0)], Fraction(1))],
    1: [([(-1, 0, 0), (0, 0, 1)], Fraction(1, 2))],
    2: [
        ([(0, 1, 1), (0, 1, 2), (0, 1, 3)], Fraction(1, 12)),
        ([(0, 0, 1), (0, 1, 0), (1, 1, 2)], Fraction(1, 8)),
        ([(0, 0, 1), (0, 0, 2)], Fraction(1, 8)),
    ],
}


def degrees(graph: Graph) -> Counter[int]:
    """The number of edge ends at each inner vertex."""
    return Counter(vertex for edge in graph for vertex in (edge.start, edge.end) if vertex >= 0)


def canonical(graph: Graph, fields: Sequence[str] | None = None) -> Hashable:
    """A key that isomorphic graphs share: the least edge list over all numberings of the vertices without a leg."""
    label = {edge.start: edge.start for edge in graph if edge.start < 0}
    for edge in sorted(edge for edge in graph if edge.start < 0):
        label.setdefault(edge.end, len(graph) - edge.start)
    free = [vertex for vertex in degrees(graph) if vertex not in label]
    ends = [(field, conjugate(field)) for field in fields] if fields else [("", "")] * len(graph)
    keys = []
    for numbering in permutations(range(len(free))):
        label.update(zip(free, numbering, strict=True))
        keys.append(
            sorted(
                min((label[edge.start], label[edge.end], forward), (label[edge.end], label[edge.start], backward))
                for edge, (forward, backward) in zip(graph, ends, strict=True)
            )
        )
    return tuple(min(keys))


def merge(items: Iterable[tuple[Item, Fraction]], key: Callable[[Item], Hashable]) -> list[tuple[Item, Fraction]]:
    """Keeps the first of the items that share a key, with the sum of their weights."""
    groups: dict[Hashable, tuple[Item, Fraction]] = {}
    for item, weight in items:
        name = key(item)
        first, so_far = groups.get(name, (item, Fraction(0)))
        groups[name] = first, so_far + weight
    return list(groups.values())


def _with_leg(graph: Graph, leg: int) -> Iterator[Graph]:
    degree = degrees(graph)
    new = len(degree)
    for place, edge in enumerate(graph):
        halves = edge._replace(end=new), edge._replace(start=new)
        yield (*graph[:place], *halves, *graph[place + 1 :], Edge(-leg, new, 0))
    for vertex in degree:
        if degree[vertex] == 3:
            yield (*graph, Edge(-leg, vertex, 0))


def with_legs(
    graphs: list[tuple[Graph, Fraction]], legs: int, keep: Callable[[Graph], bool] = bool
) -> list[tuple[Graph, Fraction]]:
    """All that grows from these graphs, with its symmetry factor."""
    present = sum(edge.start < 0 for edge in graphs[0][0])
    for leg in range(present + 1, legs + 1):
        grown = ((new, weight) for graph, weight in graphs for new in _with_leg(graph, leg) if keep(new))
        graphs = merge(grown, canonical)
    return graphs if legs >= present else []


@cache
def topologies(loops: int, legs: int) -> list[tuple[Graph, Fraction]]:
    """Every connected graph with numbered legs, and its symmetry factor."""
    return with_legs([(tuple(Edge(*edge) for edge in edges), weight) for edges, weight in _SEEDS[loops]], legs)


def paths(graph: Graph, origin: int, without: int | None = None) -> dict[int, dict[int, int]]:
    """For each vertex that can be reached without one edge, a path to it: {edge number: direction}."""
    found: dict[int, dict[int, int]] = {origin: {}}
    queue = [origin]
    for vertex in queue:
        for number, edge in enumerate(graph):
            for here, there, direction in ((edge.start, edge.end, 1), (edge.end, edge.start, -1)):
                if here == vertex and there not in found and number != without:
                    found[there] = {**found[vertex], number: direction}
                    queue.append(there)
    return found


def bridges(graph: Graph) -> dict[int, int]:
    """For each inner edge outside all loops, the number of legs that it cuts off: 0 for the stem of a tadpole."""
    legs = sum(edge.start < 0 for edge in graph)
    result = {}
    for number, edge in enumerate(graph):
        if edge.chain == 0 and edge.start >= 0:
            behind = sum(vertex < 0 for vertex in paths(graph, edge.start, without=number))
            result[number] = min(behind, legs - behind)
    return result
