"""From the Lagrangian to diagrams with momenta."""

from collections import Counter
from fractions import Fraction

import pytest
from sympy import expand, symbols

from derive.diagrams import diagrams
from derive.feynman_rules import has_fermion_loop
from derive.lagrangian import Factor, monomials
from derive.model import Bottom, Model, vertices
from derive.routing import LINES, route
from derive.topologies import bridges, degrees, topologies

mW, mZ, mB, mt, h = symbols("mW mZ mB mt h")
CHARGE = {"Wp": 3, "Wm": -3, "Gp": 3, "Gm": -3, "cp": 3, "cm": -3, "u": 2, "t": 2, "d": -1, "b": -1}
CHARGE |= dict.fromkeys(("e", "mu", "tau", "tau0", "lepton"), -3) | {"up": 2, "down": -1}


def coefficient(*factors):
    return monomials().get(tuple(sorted(factors)), 0)


def test_textbook_terms_of_the_lagrangian():
    higgs = Factor("H")
    assert coefficient(higgs) == 0
    assert coefficient(higgs, higgs) == -h / 2
    assert coefficient(higgs, higgs, higgs, higgs) == -h / 8
    assert coefficient(Factor("Wp", "a"), Factor("Wm", "a")) == mW**2
    assert expand(coefficient(Factor("Z", "a"), Factor("Z", "a"), higgs)) == mZ**2
    assert coefficient(Factor("A", "a"), Factor("A", "a")) == 0
    assert coefficient(Factor("t~"), Factor("t", chirality="L"), higgs) == -mt
    for side in "LR":
        assert coefficient(Factor("e~"), Factor("e", chirality=side), Factor("A", "a")) == -2 * mW * mB / mZ


def test_every_vertex_conserves_charge():
    for fields in vertices(Model(Bottom.MASSIVE, general_gauge=True)):
        assert sum(CHARGE.get(name.rstrip("~"), 0) * (-1 if name.endswith("~") else 1) for name in fields) == 0


def test_a_massless_bottom_does_not_couple_to_the_higgs_boson():
    assert ("H", "b", "b~") in vertices(Model(Bottom.MASSIVE))
    assert ("H", "b", "b~") not in vertices(Model())


@pytest.mark.parametrize(
    ("valence", "loops", "weight"),
    [(3, 1, 1), (3, 2, Fraction(25, 8)), (4, 1, Fraction(1, 2)), (4, 2, Fraction(2, 3))],
)
def test_symmetry_factors_add_up_to_the_propagator_in_zero_dimensions(valence, loops, weight):
    pure = [factor for graph, factor in topologies(loops, 2) if set(degrees(graph).values()) == {valence}]
    assert sum(pure) == weight


def test_momentum_is_conserved_at_every_vertex():
    vectors = {"p": (0, 0, 1)} | {f"q{number}": line for number, line in enumerate(LINES, 1)}
    for graph, _ in topologies(2, 2):
        balance = Counter()
        for edge, momentum in zip(graph, route(graph, True), strict=True):
            for axis, component in enumerate(vectors[momentum.name]):
                balance[edge.end, axis] += momentum.sign * component
                balance[edge.start, axis] -= momentum.sign * component
        assert {key: value for key, value in balance.items() if value} == {(-1, 2): -1, (-2, 2): 1}


def test_one_loop_diagrams_of_the_gaugeless_higgs_boson():
    model = Model(gaugeless=True)
    found = diagrams(model, ("H", "H"), (), 1)
    # H, G0, G+ and t run in a bubble or a tadpole; the three scalars also close on a quartic vertex.
    assert Counter(len(bridges(diagram.graph)) for diagram in found) == {0: 7, 1: 4}
    assert sum(has_fermion_loop(model, diagram) for diagram in found) == 2
