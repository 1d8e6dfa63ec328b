"""A diagram as text for form/three_loops.frm: the rules of feynman_rules, with colour and the gluon's own vertices."""

from collections import defaultdict
from collections.abc import Sequence

from derive.diagrams import Diagram
from derive.feynman_rules import LEFT, RIGHT, Leg, boson_vertex, dirac_strings, lines_in_loops, outgoing, trace
from derive.fields import DOUBLET_OF, FERMIONS, GLUON_GHOST, SCALARS, conjugate, particle
from derive.model import Model
from derive.routing import Momentum
from derive.topologies import paths

_KINDS = dict.fromkeys(SCALARS, "goldstone") | {"H": "higgs", "t": "top"}
_MOMENTUM_BY_FLOW = {0: "q", 1: "plus", -1: "minus"}

Line = Sequence[Sequence[Leg]]
"""What enters each vertex of a closed fermion line."""


def integrand(model: Model, diagram: Diagram, projector: str, with_momentum: bool) -> str | None:
    """None if it vanishes on sight, or has a massless cut that the expansion in the momentum would miss."""
    legs, propagators = _legs_and_propagators(diagram, with_momentum)
    currents = [legs[edge.end] for edge in diagram.graph if edge.start < 0]
    if with_momentum and not all(any(particle(leg.field) == "t" for leg in at) for at in currents):
        return None
    factors = [f"({diagram.weight * (-1) ** len(lines_in_loops(legs, [GLUON_GHOST], []))})", *propagators]
    for vertex, at in legs.items():
        if not any(leg.field in FERMIONS for leg in at):
            factors.append(_gluon_vertex(vertex, at) if _gluons(at) else boson_vertex(model, at))

    traces, triangles = [], []
    for number, loop in enumerate(lines_in_loops(legs, FERMIONS, []), 1):
        line = [legs[vertex] for vertex in loop]
        gluons = [gluon for at in reversed(line) for gluon in _gluons(at)]
        traces.append(trace(number, dirac_strings(model, line, LEFT) + dirac_strings(model, line, RIGHT)))
        if len(gluons) == 1 or not traces[-1]:
            return None
        copies = DOUBLET_OF[particle(outgoing(line[0], FERMIONS).field)].copies.replace("nH", "1")
        factors.append(f"(-{copies})*{_colour_trace(loop[0], gluons)}")
        at_z = [place for place, at in enumerate(line) if any(leg.field == "Z" for leg in at)]
        if len(line) == 3 and len(gluons) == 2 and at_z:
            triangles.append(_axial_triangle(model, number, line[at_z[0] :] + line[: at_z[0]]))
    dirac = "*".join([projector, *traces])
    if len(triangles) == 2 and not with_momentum:
        dirac += f"+mZ^-2/6*{triangles[0]}*{triangles[1]}"
    return "*".join([*factors, f"({dirac})"])


def _legs_and_propagators(diagram: Diagram, with_momentum: bool) -> tuple[dict[int, list[Leg]], list[str]]:
    legs: dict[int, list[Leg]] = defaultdict(list)
    propagators = []
    flows = paths(diagram.graph, -1).get(-2, {}) if with_momentum else {}
    for number, (edge, field) in enumerate(zip(diagram.graph, diagram.fields, strict=True)):
        if edge.start < 0:
            legs[edge.end].append(Leg(field, f"x{-edge.start}", Momentum(0, "p"), edge.start))
            continue
        flow, mu, nu = flows.get(number, 0), f"mu{number}", f"nu{number}"
        q = Momentum(1, f"{_MOMENTUM_BY_FLOW[flow]}{edge.chain}")
        legs[edge.start].append(Leg(conjugate(field), mu, -q, edge.end))
        legs[edge.end].append(Leg(field, nu, q, edge.start))
        pole = f"D({edge.chain},{flow},{_KINDS.get(particle(field), 'massless')})"
        # Here xiG is the distance from the Feynman gauge.
        numerator = f"i_*(d_({mu},{nu})+xiG*{q.name}({mu})*{q.name}({nu})*{pole})" if field == "g" else "(-i_)"
        propagators.append(f"{pole}*{numerator}")
    return legs, propagators


def _gluons(legs: Sequence[Leg]) -> list[str]:
    return [_colour(leg) for leg in legs if leg.field == "g"]


def _colour(leg: Leg) -> str:
    """The adjoint index of its edge."""
    return "a" + leg.lorentz[2:]


def _colour_trace(vertex: int, colours: Sequence[str]) -> str:
    """tr(T^a T^b ...), with fundamental indices that are named after the vertex."""
    matrices = (f"T(c{vertex}x{n},c{vertex}x{(n + 1) % len(colours)},{a})" for n, a in enumerate(colours))
    return "*".join(matrices) or "3"


def _gluon_vertex(vertex: int, legs: Sequence[Leg]) -> str:
    """Three gluons, or a gluon and its ghost, with f(a,b,c) = -2i tr(abc - cba). Four close a scaleless loop here."""
    legs = sorted(legs, key=lambda leg: leg.field)
    q, mu = [f"({leg.incoming.sign})*{leg.incoming.name}" for leg in legs], [leg.lorentz for leg in legs]
    if legs[0].field == GLUON_GHOST:
        lorentz = f"{q[1]}({mu[2]})"
    else:
        cyclic = ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        lorentz = "+".join(f"d_({mu[a]},{mu[b]})*({q[a]}({mu[c]})-{q[b]}({mu[c]}))" for a, b, c in cyclic)
    colours = [_colour(leg) for leg in legs]
    return f"gs*(-2*i_)*({_colour_trace(vertex, colours)}-{_colour_trace(vertex, colours[::-1])})*({lorentz})"


def _axial_triangle(model: Model, number: int, line: Line) -> str:
    """The gamma5 part of a loop Z g g that starts at the Z. No other loop has enough vectors for one.

    In a pair of them, gamma^mu gamma5 x gamma_mu gamma5 is gamma^[abc] x gamma_[abc]/6.
    """
    terms = (
        f"({sign})/4*{factor}*g_({number},{','.join(matrices[:-1])},{three})"
        for side, chirality in ((LEFT, -1), (RIGHT, 1))
        for factor, matrices in dirac_strings(model, line, side)
        for sign, three in ((chirality, "al1,al2,al3"), (-chirality, "al3,al2,al1"))
    )
    return f"({'+'.join(terms)})"
