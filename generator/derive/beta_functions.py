"""The published running of the masses and the vev, read from formulas/rg/."""

import ast
import re
from collections.abc import Mapping
from pathlib import Path

from derive.derivatives import LOOP_FACTOR, VEV_RATIO, Rates
from derive.errors import DerivationError
from derive.expression import constant
from derive.model import Bottom, Model
from derive.rational import Rational, rational
from derive.series import Series, split_by_strong_coupling

_w, _z, _h, _t, _b, _g = map(rational, "wzhtbg")

# The couplings of formulas/rg/ in units of 1/(16 pi^2 v^2), at nH = 1 and in Landau gauge.
_COUPLINGS = {
    "a1": 4 * (_z - _w) * 5 / 3,
    "a2": 4 * _w,
    "as": rational("gs2"),
    "at": 2 * _t,
    "ab": 2 * _b,
    "atau": 2 * rational("tau"),
    "alam": _h / 2,
    "NG": rational("nL") + 1,
    # With Yukawa matrices, in which only the top counts.
    "trHu": 2 * _t,
    "trHuu": 4 * _t**2,
    **dict.fromkeys(("trHd", "trHe", "trHud", "trHdd", "trHee"), rational(0)),
    # In QCD x QED, without the top.
    "ae": 4 * _w * (_z - _w) / _z,
    "nu": rational("nL"),
    "nd": rational("nL") + 1,
    "ne": rational("nL") + 1,
    "xiW": rational(0),
    "xiB": rational(0),
    "zeta(3)": rational("zeta3"),
}


def evaluate(text: str, values: Mapping[str, Rational]) -> Rational:
    """The value of a formula made of integers, the given names, + - * / ^ and parentheses."""

    def value(node: ast.expr) -> Rational:
        match node:
            case ast.Constant(int(number)):
                return rational(number)
            case ast.Name(name) if name[1:] in values:
                return values[name[1:]]
            case ast.Call(ast.Name(name), [ast.Constant(int(number))]) if f"{name[1:]}({number})" in values:
                return values[f"{name[1:]}({number})"]
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                return -value(operand) if isinstance(sign, ast.USub) else value(operand)
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
                return value(base) ** exponent
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                return value(left) + value(right) if isinstance(sign, ast.Add) else value(left) - value(right)
            case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
                return value(left) * value(right) if isinstance(operator, ast.Mult) else value(left) / value(right)
        raise DerivationError(f"cannot evaluate {ast.unparse(node).replace('_', '', 1)} in {text}")

    # The prefix keeps the coupling `as` from being read as a keyword.
    source = re.sub(r"\b(?=[A-Za-z])", "_", " ".join(text.split())).replace("^", "**")
    try:
        return value(ast.parse(source, mode="eval").body)
    except SyntaxError as error:
        raise DerivationError(f"cannot read the formula {text}") from error


def read_beta_function(folder: Path, name: str, loops: int, couplings: Mapping[str, Rational] = _COUPLINGS) -> Rational:
    """d name/d ln mu^2 at one loop order."""
    path = folder / f"{'/'.join(name.split('.')[:2])}.formula"
    if not path.is_file():
        raise DerivationError(f"{path} is missing; the counterterms are checked against it")
    for entry in re.split(r"^(?=name:)", re.sub(r"#.*", "", path.read_text()), flags=re.MULTILINE):
        fields = dict(re.findall(r"^(\w+):(.*(?:\n[ \t].*)*)", entry, flags=re.MULTILINE))
        if fields.get("name", "").strip() == f"rg.{name}" and fields.get("order", "").strip() == str(loops):
            return evaluate(fields.get("value", ""), couplings)
    raise DerivationError(f"{path} has no formula rg.{name} of order {loops}")


def running_of(folder: Path, name: str) -> Series:
    """The logarithmic derivative of a coupling, or else the equation of that name, through two loops at b = 0."""
    total = Series()
    for loops in (1, 2):
        rate = read_beta_function(folder, name, loops) / _COUPLINGS.get(name.split(".")[-1], 1)
        total += split_by_strong_coupling(constant(rate.substitute({"b": 0, "tau": 0})), loops)
    return total


def _logarithmic_rates(folder: Path, loops: int) -> dict[str, Rational]:
    beta = {name: read_beta_function(folder, name, loops) for name in ("a1", "a2", "at", "ab", "alam", "ln_m2")}
    squared_vev = beta["ln_m2"] - beta["alam"] / _COUPLINGS["alam"]
    return {
        "w": squared_vev + beta["a2"] / (4 * _w),
        "z": squared_vev + (beta["a2"] + beta["a1"] * 3 / 5) / (4 * _z),
        "h": beta["ln_m2"],
        "t": squared_vev + beta["at"] / (2 * _t),
        "b": squared_vev + beta["ab"] / (2 * _b),
        LOOP_FACTOR: -squared_vev,
        VEV_RATIO: squared_vev - 2 * read_beta_function(folder, "ln_Phi", loops),
    }


def published_running(folder: Path, model: Model, loops: int) -> Rates:
    """d ln x/d ln mu^2 through this number of loops at nH = 1, for each parameter x of the model."""
    vanishing = ["w", "z"] * model.gaugeless + ["b"] * (model.bottom is not Bottom.MASSIVE) + ["tau"] * (not model.tau)
    rates: dict[str, Series] = {}
    for order in range(1, loops + 1):
        for parameter, rate in _logarithmic_rates(folder, order).items():
            if not (model.gaugeless and parameter in ("w", "z")):
                limit = constant(rate.substitute(dict.fromkeys(vanishing, 0)))
                rates[parameter] = rates.get(parameter, Series()) + split_by_strong_coupling(limit, order)
    return rates


def running_off_minimum(folder: Path) -> Rates:
    """The same through two loops for the masses in a field that runs as the Landau-gauge vev does."""
    quartic, squared_mass = (_h - _g) / 2, (3 * _g - _h) / 2
    rates: dict[str, Series] = {}
    for loops in (1, 2):
        names = ("a1", "a2", "at", "ab", "atau", "alam", "ln_m2", "ln_Phi")
        beta = {name: read_beta_function(folder, name, loops, _COUPLINGS | {"alam": quartic}) for name in names}
        field = 2 * beta["ln_Phi"]
        of_quartic, of_mass = beta["alam"] + quartic * field, squared_mass * beta["ln_m2"]
        of_order = {
            "w": field + beta["a2"] / (4 * _w),
            "z": field + (beta["a2"] + beta["a1"] * 3 / 5) / (4 * _z),
            **{mass: field + beta[f"a{mass}"] / _COUPLINGS[f"a{mass}"] for mass in ("t", "b", "tau")},
            "h": (of_mass + 3 * of_quartic) / _h,
            "g": (of_mass + of_quartic) / _g,
            LOOP_FACTOR: -field,
        }
        for parameter, rate in of_order.items():
            rates[parameter] = rates.get(parameter, Series()) + split_by_strong_coupling(constant(rate), loops)
    return rates
