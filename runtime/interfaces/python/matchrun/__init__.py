"""The Standard Model's MS-bar parameters from measured quantities, at any scale.

    >>> import matchrun
    >>> p = matchrun.match(Mt=172.5, MH=125.2)
    >>> t = p.run([1e3, 1e10, matchrun.PLANCK_MASS])

Masses and scales are in GeV, and are squared only in `integral`. `help(matchrun.Keywords)` lists the inputs.
"""

# ruff: noqa: F403
import importlib as _importlib
import typing as _typing

from . import _core
from ._commands import *
from ._fit import *
from ._flavour import *
from ._functions import *
from ._jacobian import *
from ._keywords import *
from ._model import *
from ._parameters import *
from ._result import *
from ._scan import *
from ._solve import *
from ._stability import *
from ._uncertainty import *
from .errors import *

__version__ = _core.version

PLANCK_MASS = _core.planck_mass
"""In GeV."""

if _typing.TYPE_CHECKING:
    from . import plot as plot
else:
    __all__ = [*(name for name in dir() if not name.startswith("_") and name != "errors"), "plot"]

    def __getattr__(name: str) -> object:
        # Matplotlib takes a second to load.
        if name == "plot":
            return _importlib.import_module(".plot", __name__)
        raise AttributeError(f"module 'matchrun' has no attribute '{name}'")
