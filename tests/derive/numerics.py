"""Numbers from the formula files and from expressions, as far as they need only A, B and I (hep-ph/0307101)."""

import re
from functools import cache
from pathlib import Path

from mpmath import log, mp, mpc, mpf, pi, polylog, sqrt, zeta

FORMULAS = Path(__file__).resolve().parents[2] / "formulas"

mp.dps = 120
TINY = mpf(10) ** -50
"""Stands for a zero mass, and for the i0 of a propagator."""

_PAPER_MASSES = {"w": 80, "z": 91, "h": 125, "t": 173, "b": "4.4", "Q2": 173}
PAPER_POINT = {name: mpf(mass) ** 2 for name, mass in _PAPER_MASSES.items()}
PAPER_POINT |= {"nL": mpf(2), "nH": mpf(1)}


def tadpole(x, scale):
    return x * (log(x / scale) - 1) if x else mpf(0)


def bubble(x, y, s, scale):
    """The real part of B."""
    x, y = (x or TINY) / s, (y or TINY) / s
    root = sqrt((1 - x + y) ** 2 - 4 * mpc(y, -(TINY**2)))
    zeros = (1 - x + y + root) / 2, (1 - x + y - root) / 2
    return (2 - log(s / scale) - sum((1 - u) * log(1 - u) + u * log(-u) for u in zeros)).real


@cache
def sunset(x, y, z, scale):
    """The two-loop vacuum integral I."""
    x, y, z = sorted(mass or TINY for mass in (x, y, z))
    lx, ly, lz = (log(mass / scale) for mass in (x, y, z))
    root = sqrt(mpc((x - y - z) ** 2 - 4 * y * z))
    u, v = (z + x - y - root) / (2 * z), (z + y - x - root) / (2 * z)
    xi = root * (2 * log(u) * log(v) - log(x / z) * log(y / z) - 2 * _dilog(u) - 2 * _dilog(v) + pi**2 / 3)
    logarithms = ((x - y - z) * ly * lz + (y - x - z) * lx * lz + (z - x - y) * lx * ly) / 2
    return logarithms + 2 * (x * lx + y * ly + z * lz) - 5 * (x + y + z) / 2 - xi.real / 2


def _dilog(x):
    """mpmath's series is slow near 1."""
    return polylog(2, x) if x.real < 0.6 else pi**2 / 6 - log(x) * log(1 - x) - polylog(2, 1 - x)


@cache
def _compiled(text):
    exact = re.sub(r"(?<![\w^])\d+", r"mpf(\g<0>)", " ".join(text.split()))
    return compile(exact.replace("^", "**").replace(";", ","), "<formula>", "eval")


def evaluate(text, point):
    scale = point["Q2"]
    functions = {
        "A": lambda x: tadpole(x, scale),
        "B": lambda x, y, s: bubble(x, y, s, scale),
        "I": lambda x, y, z: sunset(x, y, z, scale),
    }
    return eval(_compiled(text), {"mpf": mpf, "log": log, "zeta": zeta, "Pi": pi, **functions, **point})


def formula(name, point):
    """The value of a committed file, such as top/x10."""
    return evaluate((FORMULAS / "thresholds" / f"{name}.formula").read_text().partition("\nvalue:")[2], point)
