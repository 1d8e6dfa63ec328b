"""The Green functions that the observables need: their legs, kinematics and projectors.

Diagrams add up to i times a term of the effective Lagrangian, and a projector picks one coefficient of that term.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from derive.feynman_rules import LEFT, RIGHT, DiracString, OpenLine, Projector
from derive.fields import conjugate


@dataclass(frozen=True)
class Process:
    name: str
    incoming: tuple[str, ...]
    projector: Projector
    exchanged: tuple[str, ...] = ()
    """The fields on lines whose cut would separate the legs."""
    shell: str | None = None
    """The squared mass that p^2 equals; None expands around p = 0 under the integral."""
    with_momentum: bool = True
    """Whether p flows from the first leg to the second, or all legs have zero momentum."""


def _tensor(text: str) -> Projector:
    """The projector of a process without open lines; the trace of the empty string is 2."""
    return lambda _: [DiracString(f"{text}/2")]


def higgs_self_energy() -> Process:
    """P in the inverse propagator s - h - P."""
    return Process("higgs", ("H", "H"), _tensor("(-1)"), shell="h")


def vector_self_energy(field: str, mass: str) -> Process:
    """P in the transverse inverse propagator s - m - P. That of the Z includes its mixing with the photon."""
    transverse = _tensor("(d_(x1,x2)-p(x1)*p(x2)/s)*over(3-2*ep)")
    return Process(mass, (field, conjugate(field)), transverse, ("A",) if field == "Z" else (), mass)


def kinetic_term(fermion: str, side: str, shell: str | None = None) -> Process:
    """L or R in the inverse propagator pslash (1 + L P_L + R P_R) - m (1 - S)."""

    def project(lines: Sequence[OpenLine]) -> list[DiracString]:
        return [DiracString(f"{factor}/2/s", ("p", *matrices)) for factor, matrices in lines[0][side]]

    return Process(f"{fermion}_kinetic_{side}", (fermion, conjugate(fermion)), project, shell=shell)


def mass_term(fermion: str, shell: str | None = None) -> Process:
    """S in the inverse propagator pslash (1 + L P_L + R P_R) - m (1 - S)."""

    def project(lines: Sequence[OpenLine]) -> list[DiracString]:
        return [DiracString(f"{factor}/2/m{fermion}", matrices) for factor, matrices in lines[0][LEFT]]

    return Process(f"{fermion}_mass", (fermion, conjugate(fermion)), project, shell=shell)


def _charge_retention(lines: Sequence[OpenLine]) -> list[DiracString]:
    """Joins the two neutrinos by a Dirac matrix, and projects the muon-electron current that results on it.

    This is the Fierz-reordered operator, which QED does not renormalise: G_F is its coefficient.
    """
    muon, electron = (line[LEFT] for line in lines)
    return [DiracString(f"{x}*{y}", ("rho", *second, "rho", *first)) for x, first in muon for y, second in electron]


def _right_handed_current(lines: Sequence[OpenLine]) -> list[DiracString]:
    """The factor mW mB mZ makes the electric charge a rational function of w and z."""
    return [DiracString(f"{factor}*mW*mB*mZ", ("x3", *matrices)) for factor, matrices in lines[0][RIGHT]]


MUON_DECAY = Process("muon_decay", ("mu", "nmu~", "ne", "e~"), _charge_retention, ("Wp", "Wm"), with_momentum=False)
"""The four-fermion amplitude, in a normalisation that dividing by the tree removes."""

HIGGS_TADPOLE = Process("higgs_tadpole", ("H",), _tensor("1"), ("H",), with_momentum=False)
"""h times the expectation value of the Higgs field."""

VACUUM = Process("vacuum", (), _tensor("(-1)"), with_momentum=False)
"""The effective potential."""

PHOTON_VERTEX = Process("photon_vertex", ("e", "e~", "A"), _right_handed_current, ("Z",), with_momentum=False)
"""The coupling of a right-handed electron to a soft photon, likewise."""

PHOTON_KINETIC_TERM = Process("photon_kinetic", ("A", "A"), _tensor("(-d_(x1,x2))*over(3-2*ep)/s"), ("Z", "G0"))
"""P in -(1 + P) F^2/4. The trace projects on it because the mixing with Z and G0 makes the sum transverse."""

GLUON_KINETIC_TERM = Process("gluon_kinetic", ("g", "g"), PHOTON_KINETIC_TERM.projector)
"""The same for the gluon, from closed quark lines."""

PHOTON_MASS = Process("photon_mass", ("A", "A"), _tensor("d_(x1,x2)*over(4-2*ep)"), ("Z",), with_momentum=False)
"""The squared mass of the photon, with its mixing into the Z."""
