"""The checks of gauge invariance that need diagrams of their own. Each raises CheckError or returns nothing."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from derive.amplitudes import Calculation, hard_amplitude
from derive.checks import require_zero
from derive.feynman_rules import has_fermion_loop
from derive.model import Model
from derive.observables import OBSERVABLES, fermi_constant
from derive.processes import PHOTON_MASS
from derive.series import Series

_GAUGES = (Model(), Model(general_gauge=True))


def check_photon_mass(work: Path) -> None:
    require_zero(hard_amplitude(Calculation(Model(), 2, work), PHOTON_MASS), "the photon has a mass")


def check_fermion_loops_of_fermi_constant(work: Path) -> None:
    """The terms with nL or nH are a gauge-independent class, and far cheaper than the rest."""
    feynman, general = (fermi_constant(Calculation(model, 2, work, has_fermion_loop)) for model in _GAUGES)
    require_zero(_with_fermion_loop(general - feynman), "the fermion loops of G_F depend on the gauge")


def check_in_general_gauge(observable: str, work: Path) -> None:
    """Compares the bare series exactly in d, so that even a constant in the finite part would show."""
    feynman, general = (OBSERVABLES[observable].bare(Calculation(model, 2, work)) for model in _GAUGES)
    require_zero(general - feynman, f"{observable} depends on the gauge")


def _with_fermion_loop(series: Series) -> Series:
    return series - series.substitute({"nL": 0, "nH": 0})


class GaugeCheck(NamedTuple):
    folder: str
    statement: str
    run: Callable[[Path], None]
    slow: bool = False


# The longest come first, so that the workers finish together.
GAUGE_CHECKS = (
    *(
        GaugeCheck(
            f"gauge_{name}",
            f"{name} at two loops is the same in every R_xi gauge",
            partial(check_in_general_gauge, name),
            slow=True,
        )
        for name in ("G_F", "b")
    ),
    GaugeCheck(
        "gauge_fermion_loops",
        "the fermion loops of G_F at two loops are the same in every R_xi gauge",
        check_fermion_loops_of_fermi_constant,
    ),
    GaugeCheck("photon_mass", "the photon is massless at two loops", check_photon_mass),
)
