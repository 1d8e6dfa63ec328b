"""Turns a diagram into FORM text: propagators, vertices, Dirac strings, signs and colour.

The FORM symbol D<n><m> is 1/(m - qn^2), with O for a zero mass. gamma5 anticommutes, so a chiral projector is carried
along each fermion line and only picks the couplings.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import permutations
from typing import NamedTuple

from derive.diagrams import Diagram
from derive.fields import DOUBLET_OF, FERMIONS, GHOSTS, VECTORS, conjugate, particle
from derive.model import Model, vertices
from derive.routing import Momentum, route

LEFT, RIGHT = "L", "R"
_FLIPPED = {LEFT: RIGHT, RIGHT: LEFT}
_GAMMA5 = {LEFT: -1, RIGHT: 1}
_CASIMIR = "4/3"
_INDEX_PER_COLOUR = "1/6"


class DiracString(NamedTuple):
    """A coefficient times Dirac matrices, each named by its index or vector."""

    coefficient: str
    matrices: tuple[str, ...] = ()


OpenLine = dict[str, list[DiracString]]
"""The terms of a fermion line, by the chirality of the spinor on its right."""

Projector = Callable[[Sequence[OpenLine]], list[DiracString]]
"""Closes the open lines into one string, of which tr(string P_L) is taken. Leg n has the Lorentz index x<n>."""


class Leg(NamedTuple):
    """The end of an edge at a vertex."""

    field: str
    lorentz: str
    incoming: Momentum
    neighbour: int


def integrand(model: Model, diagram: Diagram, projector: Projector, with_momentum: bool) -> str | None:
    """The projected diagram, or None if its colour factor, its multiplicity or a trace vanishes on sight."""
    legs = _legs(model, diagram, with_momentum)
    open_lines, closed_lines = _fermion_lines(diagram, legs)

    factors = [f"({diagram.weight * (-1) ** len(lines_in_loops(legs, GHOSTS, []))})"]
    gluon_ends = {vertex for vertex in legs if any(leg.field == "g" for leg in legs[vertex])}
    if gluon_ends:
        if not any(gluon_ends <= set(line) for line in open_lines + closed_lines):
            return None
        has_gluon_legs = any(leg.field == "g" and leg.neighbour < 0 for at in legs.values() for leg in at)
        factors.append(_INDEX_PER_COLOUR if has_gluon_legs else _CASIMIR)
    for line in closed_lines:
        doublet = DOUBLET_OF[particle(outgoing(legs[line[0]], FERMIONS).field)]
        if not doublet.copies:
            return None
        factors.append(f"(-{doublet.colours}*({doublet.copies}))")

    def strings(line: Sequence[int]) -> OpenLine:
        return {side: dirac_strings(model, [legs[vertex] for vertex in line], side) for side in (LEFT, RIGHT)}

    projected, loops = projector([strings(line) for line in open_lines]), [strings(line) for line in closed_lines]
    traces = [trace(1, projected)] + [trace(n, loop[LEFT] + loop[RIGHT]) for n, loop in enumerate(loops, 2)]
    if not all(traces):
        return None
    dirac = "*".join(traces)
    if len(open_lines) == 2 and len(loops) == 1 and _is_vector_triangle([legs[vertex] for vertex in closed_lines[0]]):
        dirac = f"({dirac}+{_gamma5_traces(projected, loops[0])})"

    factors += _propagators(model, diagram, with_momentum)
    factors += [boson_vertex(model, at) for at in legs.values() if not any(leg.field in FERMIONS for leg in at)]
    return "*".join([*factors, dirac])


def has_fermion_loop(model: Model, diagram: Diagram) -> bool:
    _, closed_lines = _fermion_lines(diagram, _legs(model, diagram, with_momentum=False))
    return bool(closed_lines)


def _fermion_lines(diagram: Diagram, legs: dict[int, list[Leg]]) -> tuple[list[list[int]], list[list[int]]]:
    """The vertices of the open lines, in the order of their incoming legs, and those of the closed lines."""
    starts = [edge for edge, field in zip(diagram.graph, diagram.fields, strict=True) if field in FERMIONS]
    open_lines = [_follow(legs, edge.end, FERMIONS) for edge in sorted(starts, reverse=True) if edge.start < 0]
    return open_lines, lines_in_loops(legs, FERMIONS, [vertex for line in open_lines for vertex in line])


def _legs(model: Model, diagram: Diagram, with_momentum: bool) -> dict[int, list[Leg]]:
    """What enters each inner vertex. In the Feynman gauge both ends of a vector line share their index."""
    legs: dict[int, list[Leg]] = defaultdict(list)
    momenta = route(diagram.graph, with_momentum)
    for number, (edge, field, momentum) in enumerate(zip(diagram.graph, diagram.fields, momenta, strict=True)):
        if edge.start < 0:
            legs[edge.end].append(Leg(field, f"x{-edge.start}", momentum, edge.start))
        else:
            end_index = f"nu{number}" if _has_gauge_term(model, field, edge.chain) else f"mu{number}"
            legs[edge.start].append(Leg(conjugate(field), f"mu{number}", -momentum, edge.end))
            legs[edge.end].append(Leg(field, end_index, momentum, edge.start))
    return legs


def _has_gauge_term(model: Model, field: str, chain: int) -> bool:
    """Outside the loops the term q q of a vector propagator vanishes, or a transverse projector removes it."""
    return chain > 0 and field in VECTORS and model.gauge_parameter(field) is not None


def _propagators(model: Model, diagram: Diagram, with_momentum: bool) -> list[str]:
    """All but the Dirac numerators. A vector's is -i [g - (1 - xi) q q/(q^2 - xi m)]/(q^2 - m)."""
    factors = []
    momenta = route(diagram.graph, with_momentum)
    for number, (edge, field, momentum) in enumerate(zip(diagram.graph, diagram.fields, momenta, strict=True)):
        if edge.start >= 0:
            factors += ["i_" if field in VECTORS else "(-i_)", _denominator(momentum, model.mass(field))]
            if _has_gauge_term(model, field, edge.chain):
                mu, nu, q = f"mu{number}", f"nu{number}", momentum.name
                pole = _denominator(momentum, model.unphysical_mass(field))
                factors.append(f"(d_({mu},{nu})+(1-{model.gauge_parameter(field)})*{q}({mu})*{q}({nu})*{pole})")
    return factors


def _denominator(momentum: Momentum, mass: str) -> str:
    if momentum.sign == 0:
        return f"{mass}^-1"
    if momentum.name == "p":
        return f"over({mass}-s)"
    return f"D{momentum.name[1:]}{'O' if mass == '0' else mass}"


def boson_vertex(model: Model, legs: Sequence[Leg]) -> str:
    """The sum over all ways to give the legs to the fields of a monomial; a derivative is -i (incoming momentum)."""
    terms: Counter[str] = Counter()
    for factors, coupling in vertices(model)[tuple(sorted(leg.field for leg in legs))]:
        for order in permutations(legs):
            if all(leg.field == factor.field for leg, factor in zip(order, factors, strict=True)):
                sign, text, contracted = 1, coupling, defaultdict(list)
                for leg, factor in zip(order, factors, strict=True):
                    if factor.lorentz:
                        contracted[factor.lorentz].append(leg.lorentz)
                    if factor.derivative:
                        contracted[factor.derivative].append(leg.incoming.name)
                        sign, text = -sign * leg.incoming.sign, text + "*i_"
                metrics = sorted(f"d_({','.join(sorted(pair))})" for pair in contracted.values())
                terms["*".join([text, *metrics])] += sign
    return _sum(f"({count})*{text}" for text, count in terms.items() if count) or "0"


def outgoing(legs: Sequence[Leg], family: Collection[str]) -> Leg:
    """The leg by which the arrow of a fermion or ghost line leaves a vertex."""
    return next(leg for leg in legs if conjugate(leg.field) in family)


def _follow(legs: dict[int, list[Leg]], start: int, family: Collection[str]) -> list[int]:
    """The vertices along the arrow, until the line leaves the diagram or closes."""
    line = [start]
    while (following := outgoing(legs[line[-1]], family).neighbour) >= 0 and following != start:
        line.append(following)
    return line


def lines_in_loops(legs: dict[int, list[Leg]], family: Collection[str], on_open_lines: list[int]) -> list[list[int]]:
    seen, lines = set(on_open_lines), []
    for vertex, at in legs.items():
        if vertex not in seen and any(leg.field in family for leg in at):
            lines.append(_follow(legs, vertex, family))
            seen.update(lines[-1])
    return lines


def dirac_strings(model: Model, line: Sequence[Sequence[Leg]], chirality: str) -> list[DiracString]:
    """The vertices and numerators of a line, acting on a spinor of this chirality. Each matrix flips it."""
    terms = [(DiracString("1"), chirality)]
    for legs in line:
        couplings = {
            "".join(factor.chirality for factor in term.factors): term.coupling
            for term in vertices(model)[tuple(sorted(leg.field for leg in legs))]
        }
        matrix = next((leg.lorentz for leg in legs if leg.field in VECTORS), None)
        terms = [_extend(string, side, couplings[side], matrix) for string, side in terms if side in couplings]
        leg = outgoing(legs, FERMIONS)
        if leg.neighbour >= 0:
            numerator: list[tuple[str, str | None]] = [(f"({-leg.incoming.sign})", leg.incoming.name)]
            if mass := model.dirac_mass(leg.field):
                numerator.append((mass, None))
            terms = [_extend(string, side, *part) for string, side in terms for part in numerator]
    return [string for string, _ in terms]


def _extend(string: DiracString, side: str, factor: str, matrix: str | None) -> tuple[DiracString, str]:
    coefficient = f"{string.coefficient}*{factor}"
    if matrix is None:
        return DiracString(coefficient, string.matrices), side
    return DiracString(coefficient, (matrix, *string.matrices)), _FLIPPED[side]


def _sum(terms: Iterable[str]) -> str:
    text = "+".join(terms)
    return f"({text})" if text else ""


def _even(strings: Iterable[DiracString]) -> list[DiracString]:
    return [string for string in strings if len(string.matrices) % 2 == 0]


def trace(line: int, strings: Iterable[DiracString]) -> str:
    """The part of tr(string P) without gamma5."""
    return _sum(f"{factor}*g_({','.join([str(line), *matrices])})/2" for factor, matrices in _even(strings))


def _is_vector_triangle(line: Sequence[Sequence[Leg]]) -> bool:
    """The only loop whose gamma5 trace survives, and only between two open lines: elsewhere vectors are too few."""
    return len(line) == 3 and all(any(leg.field in VECTORS for leg in legs) for legs in line)


def _gamma5_traces(projected: Iterable[DiracString], loop: OpenLine) -> str:
    """The product of the gamma5 parts of both traces, averaged over the places of gamma5 in the closed loop."""
    outer = _sum(
        f"({_GAMMA5[LEFT]}/2)*{factor}*trace5(1,{','.join(matrices)})" for factor, matrices in _even(projected)
    )
    inner = _sum(
        f"({_GAMMA5[side] * (-1) ** cut}/{2 * len(matrices)})*{factor}"
        f"*trace5(2,{','.join(matrices[cut:] + matrices[:cut])})"
        for side, strings in loop.items()
        for factor, matrices in _even(strings)
        for cut in range(len(matrices))
    )
    return f"{outer}*{inner}" if inner else "0"
