"""The smaller commands of the program, called within this process."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal

import numpy as np

from . import _core
from ._keywords import Orders, is_given, text_of
from ._result import Result
from .errors import InvalidInput


def answer(command: str, flags: Mapping[str, object], positional: Iterable[object] = ()) -> dict[str, Any]:
    words = [command, "--format=json"]
    for key, value in flags.items():
        flag = "--" + key.rstrip("_").replace("_", "-")
        if is_given(value) and value is not False:
            words.append(flag if value is True else f"{flag}={text_of(value)}")
    if positional:
        words += ["--", *map(text_of, positional)]
    found: dict[str, Any] = json.loads(_core.command(words))
    found.get("inputs", {}).pop("schemes", None)
    return found


class Poles(Result):
    """Pole masses in GeV, and the Fermi constant in GeV^-2."""

    _title = "Pole masses and the Fermi constant"
    MW: float
    MZ: float
    MH: float
    Mt: float
    Mb: float
    GF: float


def poles(
    start: Mapping[str, float],
    *,
    mu: float,
    ew_loops: int | None = None,
    qcd_loops: int | None = None,
    with_: Orders = (),
    without: Orders = (),
    variant: str | Sequence[str] = (),
) -> Poles:
    """The inverse of match(). `start` holds g1 (or gp), g2, gs, yt, yb, ytau, lam and mphi (GeV) at `mu` (GeV)."""
    orders = {"ew_loops": ew_loops, "qcd_loops": qcd_loops, "with": with_, "without": without}
    found = answer("poles", {"start": start, "mu": mu, **orders, "variant": variant})
    return Poles({name: float(value) for name, value in found["poles"].items()}, found["inputs"], found["notes"])


class Coefficients(Result):
    """A table with the columns quantity, particle, i, j, value and error. A value that does not exist is NaN."""

    _title = "Coefficients of (alpha/4 pi)^i (alpha_s/4 pi)^j"

    def get(self, quantity: str, particle: str | None, i: int, j: int) -> float:
        """One of them, such as get("y", "t", 2, 0) or get("dr", None, 1, 0)."""
        key = (quantity, particle or "", i, j)
        for *row, value in zip(*(self[name] for name in ("quantity", "particle", "i", "j", "value")), strict=True):
            if tuple(row) == key and not np.isnan(value):
                return float(value)
        raise InvalidInput("; ".join([f"there is no coefficient {key}", *self.notes]))


def coefficients(
    *,
    scheme: Literal["OS", "MS"] = "OS",
    preset: str | None = None,
    MW: float | None = None,
    MZ: float | None = None,
    MH: float | None = None,
    Mt: float | None = None,
    Mb: float | None = None,
    mu: float | None = None,
    nL: int = 2,
    nH: int = 1,
    boson: int = 1,
    ew_loops: int | None = None,
    qcd_loops: int | None = None,
    quantity: str | Sequence[str] = (),
    particle: str | Sequence[str] = (),
    variant: str | Sequence[str] = (),
) -> Coefficients:
    """The coefficients of the threshold corrections, from pole masses ("OS") or running ones at `mu` ("MS"), in GeV.

    nL and nH count massless and massive generations; boson=0 leaves out the terms without a fermion loop.
    """
    found = answer("coefficients", {**locals(), "boson": int(boson)})
    rows = found["coefficients"]
    table: dict[str, Any] = {
        name: np.array([row[name] or "" for row in rows], str) for name in ("quantity", "particle")
    }
    table |= {name: np.array([row[name] for row in rows], int) for name in ("i", "j")}
    table |= {name: np.array([row[name] for row in rows], float) for name in ("value", "error")}
    return Coefficients(table, found["inputs"], found["notes"])


class StrongCoupling(Result):
    """alpha_s in the MS-bar scheme with nf flavours."""

    _title = "The strong coupling"
    alphas: float
    nf: int

    def __float__(self) -> float:
        return float(self.alphas)


def alphas(
    to: float | str,
    *,
    alphas: float | None = None,
    from_: float | None = None,
    loops: int | None = None,
    nf: int | None = None,
    thresholds: Sequence[float | tuple[float, float]] = (),
    scheme: Literal["pole", "msbar"] | None = None,
    preset: str | None = None,
    variant: str | Sequence[str] = (),
) -> StrongCoupling:
    """alpha_s at the scale `to` in pure QCD, from `alphas` at `from_` (default: the preset's, at MZ). All in GeV.

    A threshold is a quark's mass, or its mass and where it decouples. With `nf` alone the flavours stay fixed;
    with neither, the preset's thresholds apply.
    """
    flags = {**locals(), "thresholds": [text_of(threshold).replace(",", "@") for threshold in thresholds]}
    found = answer("alphas", flags)
    return StrongCoupling({"alphas": found["alphas"], "nf": found["nf"]}, found["inputs"], found["notes"])


class Integral(Result):
    """The value, and an estimate of its absolute error."""

    _title = "Integral"
    re: Any
    im: Any
    error: float

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


def integral(
    name: str, *masses: float | str, s: float | str | None = None, Q2: float | str | None = None, wide: bool = False
) -> Integral:
    """A, Aeps, B, Beps, I, S, T, Tbar, U, V or M of hep-ph/0307101, at s + i0. All arguments are squares.

    With `wide`, re and im are Decimals of 32 digits; an argument keeps more digits than a float if it is text.
    """
    found = answer("integral", {"s": s, "Q2": Q2, "wide": wide}, [name, *masses])
    number = Decimal if wide else float
    values = {"re": number(found["re"]), "im": number(found["im"]), "error": float(found["error"])}
    return Integral(values, found["inputs"], found["notes"])


def formulas() -> list[dict[str, Any]]:
    """The name, source, file and hash of every formula that is built in."""
    return list(answer("formulas", {})["formulas"])
