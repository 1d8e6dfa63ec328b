"""The Standard Model's MS-bar parameters from measured quantities, at any scale.

    >>> import matchrun
    >>> p = matchrun.match(Mt=172.5, MH=125.2)
    >>> t = p.run([1e3, 1e10, matchrun.PLANCK_MASS])

Masses and scales are in GeV, and are squared only in `integral`. `help(matchrun.Keywords)` lists the inputs.
"""

import importlib
from typing import TYPE_CHECKING

from . import _core
from ._commands import Coefficients, Integral, Poles, StrongCoupling, alphas, coefficients, formulas, integral, poles
from ._fit import FitFormula, FitFormulas, fit_formula
from ._keywords import Keywords
from ._parameters import Matched, Trajectory, match, run
from ._result import Result
from ._scan import Scan, ScanFile, scan, scan_to_file
from ._stability import Boundary, Stability, boundary, stability
from ._uncertainty import Uncertainty
from .errors import Error, InvalidInput, LandauPole, MatchrunWarning, NoResult, PrecisionLoss, Singularity

__version__ = _core.version

PLANCK_MASS = _core.planck_mass
"""In GeV."""

if TYPE_CHECKING:
    from . import plot
else:

    def __getattr__(name: str) -> object:
        # Matplotlib takes a second to load.
        if name == "plot":
            return importlib.import_module(".plot", __name__)
        raise AttributeError(f"module 'matchrun' has no attribute '{name}'")


__all__ = [
    "PLANCK_MASS",
    "Boundary",
    "Coefficients",
    "Error",
    "FitFormula",
    "FitFormulas",
    "Integral",
    "InvalidInput",
    "Keywords",
    "LandauPole",
    "Matched",
    "MatchrunWarning",
    "NoResult",
    "Poles",
    "PrecisionLoss",
    "Result",
    "Scan",
    "ScanFile",
    "Singularity",
    "Stability",
    "StrongCoupling",
    "Trajectory",
    "Uncertainty",
    "alphas",
    "boundary",
    "coefficients",
    "fit_formula",
    "formulas",
    "integral",
    "match",
    "plot",
    "poles",
    "run",
    "scan",
    "scan_to_file",
    "stability",
]
