"""The Standard Model Lagrangian in the R_xi gauge, multiplied out into monomials of the fields.

The metric is (+,-,-,-) and D = d - i g T.W - i g' Y B. All parameters are bare. The unit of mass is the vev, so
that g = 2 mW, g' = 2 mB with mB^2 = mZ^2 - mW^2, and each loop brings 1/(16 pi^2 v^2). The Higgs field is expanded
about the minimum of the tree-level potential: tadpoles are ordinary diagrams.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from sympy import Expr, I, LeviCivita, Matrix, Rational, Symbol, expand, eye, sqrt, symbols, zeros

from derive.fields import DOUBLETS, ELECTROWEAK_VECTORS, GHOSTS, Doublet, conjugate

mW, mZ, mB, h, gs, xiW, xiZ = symbols("mW mZ mB h gs xiW xiZ")
COS, SIN = mW / mZ, mB / mZ
SU2_COUPLING, U1_COUPLING = 2 * mW, 2 * mB
HALF = Rational(1, 2)
VEV = Matrix([0, 1 / sqrt(2)])


class Factor(NamedTuple):
    """A field in a monomial. Equal labels are contracted; a label that stands alone meets a Dirac matrix."""

    field: str
    lorentz: str = ""
    derivative: str = ""
    chirality: str = ""


def _field(name: str, lorentz: str = "", derivative: str = "", chirality: str = "") -> Symbol:
    return Symbol("|".join(Factor(name, lorentz, derivative, chirality)))


def _adjoint(names: Sequence[str], lorentz: str = "", derivative: str = "") -> list[Expr]:
    """The components 1, 2, 3, B in terms of the fields like W+, W-, Z and the photon."""
    plus, minus, neutral, photon = (_field(name, lorentz, derivative) for name in names)
    return [
        (plus + minus) / sqrt(2),
        I * (plus - minus) / sqrt(2),
        COS * neutral + SIN * photon,
        COS * photon - SIN * neutral,
    ]


def _gauge_fields(lorentz: str, derivative: str = "") -> list[Expr]:
    return _adjoint(ELECTROWEAK_VECTORS, lorentz, derivative)


def _generators(hypercharge: Expr) -> list[Matrix]:
    """The generators on a doublet, each times its coupling."""
    pauli = [Matrix([[0, 1], [1, 0]]), Matrix([[0, -I], [I, 0]]), Matrix([[1, 0], [0, -1]])]
    return [SU2_COUPLING * matrix / 2 for matrix in pauli] + [U1_COUPLING * hypercharge * eye(2)]


def _in_algebra(components: Sequence[Expr], hypercharge: Expr) -> Matrix:
    return sum((x * matrix for x, matrix in zip(components, _generators(hypercharge), strict=True)), zeros(2))


def _commutator(x: Sequence[Expr], y: Sequence[Expr]) -> list[Expr]:
    isospin = range(3)
    cross = [sum(LeviCivita(a, b, c) * x[b] * y[c] for b in isospin for c in isospin) for a in isospin]
    return [SU2_COUPLING * component for component in cross] + [0]


def _higgs(derivative: str = "") -> tuple[Matrix, Matrix]:
    """The doublet (a column) and its adjoint (a row), or their derivatives."""
    plus, minus, higgs, neutral = (_field(name, "", derivative) for name in ("Gp", "Gm", "H", "G0"))
    vev = zeros(2, 1) if derivative else VEV
    return vev + Matrix([plus, (higgs + I * neutral) / sqrt(2)]), vev.T + Matrix(
        [[minus, (higgs - I * neutral) / sqrt(2)]]
    )


def _yang_mills() -> Expr:
    parts = _gauge_fields("b", "a"), _gauge_fields("a", "b"), _commutator(_gauge_fields("a"), _gauge_fields("b"))
    return -sum((x - y + z) ** 2 for x, y, z in zip(*parts, strict=True)) / 4


def _higgs_sector() -> Expr:
    (phi, phi_bar), (d_phi, d_phi_bar) = _higgs(), _higgs("a")
    connection = _in_algebra(_gauge_fields("a"), HALF)
    kinetic = (d_phi_bar + I * phi_bar * connection) * (d_phi - I * connection * phi)
    return kinetic[0] - h / 2 * ((phi_bar * phi)[0] - HALF) ** 2


def _ghost_sector() -> Expr:
    """The gauge variation of d.W - xi K, with K = i (vev T phi - phi^+ T vev).

    The gauge-fixing term itself, -(d.W - xi K)^2/(2 xi), is quadratic: it shapes the propagators only.
    """
    phi, phi_bar = _higgs()
    ghost = _adjoint(GHOSTS)
    plus, minus, neutral, photon = map(conjugate, GHOSTS)
    antighosts = minus, plus, neutral, photon
    times_xi = {_field(name): xi * _field(name) for name, xi in ((plus, xiW), (minus, xiW), (neutral, xiZ))}
    rotation = I * _in_algebra(ghost, HALF)
    result = 0
    for a, generator in enumerate(_generators(HALF)):
        covariant_derivative = _adjoint(GHOSTS, "", "a")[a] + _commutator(_gauge_fields("a"), ghost)[a]
        change_of_k = I * (VEV.T * generator * rotation * phi + phi_bar * rotation * generator * VEV)[0]
        result += _adjoint(antighosts, "", "a")[a] * covariant_derivative
        result += _adjoint(antighosts)[a].xreplace(times_xi) * change_of_k
    return result


def _fermion_sector(doublet: Doublet) -> Expr:
    """Gauge and Yukawa terms. The colour factor of the gluon comes later."""
    names, hypercharge = (doublet.up, doublet.down), Rational(doublet.hypercharge)
    bar = Matrix([[_field(conjugate(name)) for name in names]])
    left, right = (Matrix([_field(name, chirality=side) for name in names]) for side in "LR")
    result = (bar * _in_algebra(_gauge_fields("a"), hypercharge) * left)[0]
    for row, isospin in enumerate((HALF, -HALF)):
        result += U1_COUPLING * (hypercharge + isospin) * _gauge_fields("a")[3] * bar[row] * right[row]
        if doublet.colours > 1:
            result += gs * _field("g", "a") * bar[row] * (left[row] + right[row])
    if doublet.has_yukawa:
        phi, phi_bar = _higgs()
        dual, dual_bar = Matrix([phi_bar[1], -phi_bar[0]]), Matrix([[phi[1], -phi[0]]])
        y_up, y_down = (sqrt(2) * Symbol(f"m{name}") for name in names)
        result -= y_up * ((bar * dual)[0] * right[0] + bar[0] * (dual_bar * left)[0])
        result -= y_down * ((bar * phi)[0] * right[1] + bar[1] * (phi_bar * left)[0])
    return result


@cache
def monomials() -> dict[tuple[Factor, ...], Expr]:
    """The coefficient of each product of fields, but for gauge fixing and the fermions' kinetic terms."""
    sectors = [_yang_mills(), _higgs_sector(), _ghost_sector(), *map(_fermion_sector, DOUBLETS)]
    sums: dict[tuple[Factor, ...], Expr] = defaultdict(int)
    for term in expand(sum(sectors)).args:
        fields = [symbol for symbol in term.free_symbols if "|" in symbol.name]
        coefficient, rest = term.as_independent(*fields, as_Add=False)
        powers = rest.as_powers_dict()
        factors = [Factor(*symbol.name.split("|")) for symbol in fields for _ in range(powers[symbol])]
        sums[tuple(sorted(factors))] += coefficient
    simplified = {factors: expand(value.subs(mB**2, mZ**2 - mW**2)) for factors, value in sums.items()}
    return {factors: simplified[factors] for factors in sorted(simplified) if simplified[factors] != 0}
