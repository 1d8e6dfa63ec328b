"""The names and quantum numbers of the fields. A trailing ~ marks a conjugate fermion or an antighost."""

from fractions import Fraction
from typing import NamedTuple


class Doublet(NamedTuple):
    """A left-handed doublet with its right-handed partners."""

    up: str
    down: str
    hypercharge: Fraction
    colours: int
    copies: str
    """The weight of a closed loop; empty if the doublet only runs along open lines."""
    has_yukawa: bool = False


# The electron's doublet stands for the leptons of all generations in closed loops, so the muon's makes none.
DOUBLETS = (
    Doublet("ne", "e", Fraction(-1, 2), 1, "nL+nH"),
    Doublet("nmu", "mu", Fraction(-1, 2), 1, ""),
    Doublet("u", "d", Fraction(1, 6), 3, "nL"),
    Doublet("t", "b", Fraction(1, 6), 3, "nH", has_yukawa=True),
    # The tau with its mass, and what takes it out of the massless leptons. Only Model.tau has these.
    Doublet("ntau", "tau", Fraction(-1, 2), 1, "nH", has_yukawa=True),
    Doublet("ntau0", "tau0", Fraction(-1, 2), 1, "-nH"),
    # Light fermions whose masses are matched. Only Model.light_fermions has these.
    Doublet("up", "down", Fraction(1, 6), 3, "", has_yukawa=True),
    Doublet("nlepton", "lepton", Fraction(-1, 2), 1, "", has_yukawa=True),
)
LIGHT_FIELDS = ("up", "down", "nlepton", "lepton")
TAU_FIELDS = ("ntau", "tau", "ntau0", "tau0")
DOUBLET_OF = {name: doublet for doublet in DOUBLETS for name in (doublet.up, doublet.down)}

FERMIONS = tuple(DOUBLET_OF)
ELECTROWEAK_VECTORS = ("Wp", "Wm", "Z", "A")
VECTORS = (*ELECTROWEAK_VECTORS, "g")
GHOSTS = ("cp", "cm", "cZ", "cA")
GLUON_GHOST = "cg"
SCALARS = ("H", "G0", "Gp", "Gm")

_CONJUGATE = {name: name for name in (*VECTORS, *SCALARS)}
for _pair in [("Wp", "Wm"), ("Gp", "Gm"), *((name, name + "~") for name in (*FERMIONS, *GHOSTS, GLUON_GHOST))]:
    _CONJUGATE.update([_pair, (_pair[1], _pair[0])])

FIELDS = tuple(_CONJUGATE)


def conjugate(field: str) -> str:
    """The field at the other end of a propagator."""
    return _CONJUGATE[field]


def particle(field: str) -> str:
    """The field without its ~."""
    return field.rstrip("~")
