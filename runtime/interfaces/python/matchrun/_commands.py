"""The results of the smaller commands. Their functions are in _functions.py, which the build writes."""

from __future__ import annotations

import html
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._declared import Numbers, ParameterValues, PoleValues
from ._keywords import Notes, broadcast, python_name, words_of
from ._result import Named, Result, cell_text
from ._uncertainty import gathered
from .errors import InvalidInput

__all__ = [
    "Coefficients",
    "Integral",
    "Masses",
    "ParameterTable",
    "Poles",
    "Potential",
    "StrongCoupling",
    "formulas",
    "integral",
]

Kind = TypeVar("Kind", bound=Result)
BUDGET = ("uncertainty", "correlation")


def column_of(cells: list[Any]) -> Any:
    """What is absent is NaN among numbers, and empty among texts."""
    if any(isinstance(cell, str) for cell in cells):
        return np.array([cell or "" for cell in cells], str)
    return np.array(cells, int if all(isinstance(cell, int) for cell in cells) else float)


def result_of(kind: type[Kind], command: str, keywords: Mapping[str, object]) -> Kind:
    """The sections of the command's report as one result, in which rows become arrays."""
    return kind(*report_of(command, keywords))


def results_of(kind: type[Kind], command: str, keywords: Mapping[str, object], numbers: list[str]) -> Kind:
    """As result_of(), but the keywords among `numbers` may be arrays, which broadcast."""
    arrays = {key: np.array(keywords[key], object) for key in numbers}
    arrays = {key: array for key, array in arrays.items() if array.ndim > 0}
    if not arrays:
        return result_of(kind, command, keywords)
    arrays = broadcast(arrays)
    for key, array in arrays.items():
        if array.size == 0:
            raise InvalidInput(f"{key} is empty; give at least one value")
    shape = next(iter(arrays.values())).shape
    reports = [report_of(command, {**keywords, **{k: x[i] for k, x in arrays.items()}}) for i in np.ndindex(shape)]
    values, inputs, notes = zip(*reports, strict=True)

    def stacked(rows: Sequence[dict[str, Any]], name: str) -> Any:
        return column_of([row[name] for row in rows]).reshape(shape)

    given = {key.rstrip("_") for key in arrays}
    varied = {key: stacked(inputs, key) for key, x in inputs[0].items() if key in given or differs(inputs, key, x)}
    all_notes = [note for group in notes for note in group]
    return kind({name: stacked(values, name) for name in values[0]}, inputs[0] | varied, all_notes)


def differs(rows: Sequence[dict[str, Any]], key: str, first: object) -> bool:
    """Whether a number, such as a default that follows from an array, changes from row to row."""
    return isinstance(first, int | float) and any(row[key] != first for row in rows)


def report_of(command: str, keywords: Mapping[str, object]) -> tuple[dict[str, Any], dict[str, Any], Notes]:
    sections, inputs, notes = _core.command(command, words_of(command, keywords), None)
    values: dict[str, Any] = {}
    for key, content in sections.items():
        if key in ("budgets", "observables", "features", "criteria"):
            values[key] = content
        elif isinstance(content, list):
            values |= {name: column_of([row[name] for row in content]) for name in (content[0] if content else ())}
        else:
            values |= content if isinstance(content, dict) and key not in BUDGET else {key: content}
    return values, inputs, notes


class Poles(Result, PoleValues):
    """Pole masses in GeV, and GF in GeV^-2. The method best adds MW_bw, MZ_bw, mphi, v_landau and widths."""

    _title = "Pole masses and the Fermi constant"
    widths: Named
    """Of W, Z, H and t, in GeV; also as width_W and so on."""

    def __init__(self, values: Mapping[str, Any], *rest: Any) -> None:
        if "uncertainty" in values:
            self.uncertainty = gathered([values], ())
        self.widths = Named({name.removeprefix("width_"): x for name, x in values.items() if name.startswith("width_")})
        super().__init__({name: x for name, x in values.items() if name not in BUDGET}, *rest)


class WithBudgets(Result):
    """Rows for several scales, which may have errors."""

    def __init__(self, values: dict[str, Any], *rest: Any) -> None:
        if budgets := values.pop("budgets"):
            self.uncertainty = gathered(budgets, (len(budgets),))
        super().__init__({python_name(name): column for name, column in values.items()}, *rest)


class Masses(WithBudgets):
    """The columns mu, theory, alphas, inv_alpha, and m_u to m_tau in GeV. A fermion that has left has NaN."""

    _title = "MS-bar couplings and masses of QCD x QED"
    observables: Named
    """For a start: the inputs that it follows from, such as mb_msbar, Mmu and s12."""

    def __init__(self, values: dict[str, Any], *rest: Any) -> None:
        self.observables = Named(values.pop("observables", {}))
        super().__init__(values, *rest)

    def _printed_columns(self) -> list[str]:
        return self.keys()


class ParameterTable(WithBudgets, ParameterValues):
    """Every parameter at each scale, with `uncertainty`. It prints as a paper would round it."""

    latex: str

    def __init__(self, values: dict[str, Any], *rest: Any) -> None:
        self.latex, self._text = values.pop("latex"), values.pop("text")
        super().__init__(values, *rest)

    def __repr__(self) -> str:
        return str(self._text)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"


class Features(Result):
    _title = "Its features"


class Potential(WithBudgets):
    """The columns field (GeV), V (GeV^4) and lambda_eff. Each entry of `features` is an attribute too."""

    _title = "The effective potential in Landau gauge"
    field: Numbers
    V: Numbers
    lambda_eff: Numbers
    barrier_field: float | None
    barrier_V: float | None
    zero_field: float | None
    critical_Mt_degenerate: float | None
    features: Result
    """The minimum, the barrier, the zero and the critical top masses, with an `uncertainty` of their own."""
    criteria: dict[str, str]
    """The definition and gauge dependence of each value."""

    def __init__(self, values: dict[str, Any], *rest: Any) -> None:
        features, self.criteria = values.pop("features"), values.pop("criteria")
        self.features = Features({name: x for name, x in features.items() if name not in BUDGET}, {}, [])
        if "uncertainty" in features:
            self.features.uncertainty = gathered([features], ())
        vars(self).update(self.features._values)
        super().__init__(values, *rest)

    def _footer(self) -> list[str]:
        named = (f"{name}={cell_text(self.features[name], 6)}" for name in self.features)
        return ["Features: " + ", ".join(named), *super()._footer()]


class Coefficients(Result):
    """A table with the columns quantity, particle, i, j, value and error. A value that does not exist is NaN."""

    _title = "Coefficients of (alpha/4 pi)^i (alpha_s/4 pi)^j"

    def __init__(self, values: Mapping[str, Any], *rest: Any) -> None:
        types = {"quantity": str, "particle": str, "i": int, "j": int, "value": float, "error": float}
        columns: dict[str, Any] = {name: np.array(values.get(name, []), kind) for name, kind in types.items()}
        super().__init__(columns, *rest)

    def get(self, quantity: str, particle: str | None, i: int, j: int) -> float:
        """One of them, such as get("y", "t", 2, 0) or get("dr", None, 1, 0)."""
        key = (quantity, particle or "", i, j)
        for *row, value in zip(*(self[name] for name in ("quantity", "particle", "i", "j", "value")), strict=True):
            if tuple(row) == key and not np.isnan(value):
                return float(value)
        raise InvalidInput("; ".join([f"there is no coefficient {key}", *self.notes]))


class StrongCoupling(Result):
    """alpha_s in the MS-bar scheme with nf flavours."""

    _title = "The strong coupling"
    alphas: Numbers
    nf: Numbers
    mass: Numbers
    """In GeV, if one was given; likewise `pole_mass`, if that was asked for."""
    pole_mass: Numbers

    def __float__(self) -> float:
        return float(self.alphas)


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
    """A, Aeps, B, Beps, I, S, T, Tbar, U, V or M of hep-ph/0307101, at s + i0; or E, F, Fbar, G or H of 1610.07720.

    All arguments are squares.
    With `wide`, re and im are Decimals of 32 digits; an argument keeps more digits than a float if it is text.
    """
    words = words_of("integral", {"s": s, "Q2": Q2, "wide": wide}) | {"integral": [name, *map(str, masses)]}
    values, inputs, notes = _core.command("integral", words, None)
    return Integral(values | {part: Decimal(values[part]) for part in ("re", "im") if wide}, inputs, notes)


def formulas() -> list[dict[str, Any]]:
    """The name, source, file and hash of every formula that is built in."""
    return list(_core.command("formulas", {}, None)[0]["formulas"])
