"""The one Lagrangian, in the limits and gauges that the derivation uses: fields, masses and vertices."""

from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import NamedTuple

from sympy import I, Symbol, expand, sqrt

from derive.fields import (
    ELECTROWEAK_VECTORS,
    FIELDS,
    GHOSTS,
    GLUON_GHOST,
    LIGHT_FIELDS,
    SCALARS,
    TAU_FIELDS,
    conjugate,
    particle,
)
from derive.lagrangian import Factor, monomials


class Bottom(Enum):
    """What becomes of the mass of the bottom quark."""

    MASSLESS = "massless"
    LIGHT = "light"
    """Expanded under the integral, to leading power."""
    MASSIVE = "massive"


@dataclass(frozen=True)
class Model:
    """The Standard Model, or a limit of it. The gluon's gauge parameter is always free."""

    bottom: Bottom = Bottom.MASSLESS
    gaugeless: bool = False
    """No W, Z or photon in loops, and massless Goldstone bosons."""
    low_energy: bool = False
    """Only the photon, the gluon and the fermions lighter than the top."""
    general_gauge: bool = False
    """Free gauge parameters for W, Z and photon, instead of the Feynman gauge."""
    landau_gauge: bool = False
    """With massless Goldstone bosons, since the tadpoles on their lines cancel their self-energy at p = 0."""
    tau: bool = False
    """Whether the tau has a mass in closed loops."""
    light_fermions: bool = False
    """With a quark doublet and a lepton on open lines, at leading power in their masses."""
    non_abelian: bool = False
    """With the gluon's self-coupling and ghost, and so with any number of gluons in a diagram."""
    off_minimum: bool = False
    """At any value of the field, in Landau gauge: the Goldstone bosons have a mass, and no diagram has a tadpole."""

    @property
    def name(self) -> str:
        options = [name for name, value in vars(self).items() if value is True]
        return "-".join([f"{self.bottom.value}_bottom", *options])

    def loop_fields(self) -> list[str]:
        absent = set() if self.tau else set(TAU_FIELDS)
        if not self.light_fermions:
            absent.update(LIGHT_FIELDS)
        if not self.non_abelian:
            absent.add(GLUON_GHOST)
        if self.gaugeless:
            absent |= {*ELECTROWEAK_VECTORS, *GHOSTS}
        if self.low_energy:
            absent |= {"Wp", "Wm", "Z", "t", *SCALARS, *GHOSTS}
        return [field for field in FIELDS if particle(field) not in absent]

    def mass(self, field: str) -> str:
        """The name of the squared mass in the denominator of the propagator."""
        name = particle(field)
        if self.off_minimum and name in SCALARS and name != "H":
            return "g"
        if name in _PARTNER:
            return "0" if self.gaugeless else self.unphysical_mass(_PARTNER[name])
        if name == "b" and self.bottom is not Bottom.MASSIVE:
            return "0"
        return _MASS.get(name, "0")

    def unphysical_mass(self, vector: str) -> str:
        """xi times the squared mass of a vector boson."""
        mass = "0" if self.landau_gauge else self.mass(vector)
        return mass + "xi" if self.general_gauge and mass != "0" else mass

    def gauge_parameter(self, vector: str) -> str | None:
        """xi as FORM text, or None in the Feynman gauge."""
        if vector == "g":
            return "xiG"
        if self.landau_gauge:
            return "0"
        if not self.general_gauge:
            return None
        return "xiA" if vector == "A" else f"{self.unphysical_mass(vector)}/{self.mass(vector)}"

    def dirac_mass(self, fermion: str) -> str | None:
        """The mass in the numerator of the propagator."""
        name = particle(fermion)
        has_mass = name in ("t", "tau", "up", "down", "lepton") or (name == "b" and self.bottom is not Bottom.MASSLESS)
        return f"m{name}" if has_mass else None


_MASS = {"Wp": "w", "Wm": "w", "Z": "z", "H": "h", "t": "t", "b": "b", "tau": "tau"}
_PARTNER = {"Gp": "Wp", "Gm": "Wm", "G0": "Z", "cp": "Wp", "cm": "Wm", "cZ": "Z"}


class VertexTerm(NamedTuple):
    """A monomial of the Lagrangian, and i times its coefficient as FORM text."""

    factors: tuple[Factor, ...]
    coupling: str


@cache
def vertices(model: Model) -> dict[tuple[str, ...], list[VertexTerm]]:
    """The terms of each vertex, by its sorted fields."""
    values = {sqrt(2): Symbol("sqrt2"), I: Symbol("i_"), Symbol("mntau"): 0, Symbol("mnlepton"): 0}
    for symbol, mass in (("xiW", "w"), ("xiZ", "z")):
        fixed = 0 if model.landau_gauge else 1
        values[Symbol(symbol)] = Symbol(mass + "xi") / Symbol(mass) if model.general_gauge else fixed
    if model.bottom is Bottom.MASSLESS:
        values[Symbol("mb")] = 0
    if model.off_minimum:  # In a vertex, h stands for 2 lambda.
        values[Symbol("h")] = Symbol("h") - Symbol("g")
    result: dict[tuple[str, ...], list[VertexTerm]] = {}
    if model.non_abelian:  # These vertices are antisymmetric in colour; three_loops/integrands.py has them.
        result = {("g", "g", "g"): [], (GLUON_GHOST, conjugate(GLUON_GHOST), "g"): []}
    for factors, coefficient in monomials().items():
        coupling = expand(I * coefficient).xreplace(values)
        if len(factors) > 2 and coupling != 0:
            term = VertexTerm(factors, f"({coupling})".replace("**", "^"))
            result.setdefault(tuple(factor.field for factor in factors), []).append(term)
    return result
