"""The parameters as linear functions of the inputs, as papers quote them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _core
from ._declared import Unpack
from ._keywords import Keywords, Request, noted, python_name
from ._result import Named

__all__ = ["FitFormula", "FitFormulas", "fit_formula"]


@dataclass(frozen=True)
class FitFormula:
    """value + the sum of slopes[name] * (input - centres[name]). Masses are in GeV."""

    value: float
    centres: dict[str, float]
    slopes: dict[str, float]
    accuracy: float
    """The largest deviation from the full calculation at the edges of the range."""
    theory: float | None
    """The error of that calculation."""


@dataclass(frozen=True, repr=False)
class FitFormulas:
    """Prints as the formulas; `formulas.yt` is one of them."""

    formulas: Named
    mu: float | None
    """In GeV; None if the scale is Mt, and moves with it."""
    range: dict[str, float]
    """How far each input may move."""
    text: str
    latex: str
    inputs: dict[str, Any]
    notes: list[str]

    def __repr__(self) -> str:
        return self.text.rstrip()


def fit_formula(to: float | str | None = None, **keywords: Unpack[Keywords]) -> FitFormulas:
    """Linear formulas for the parameters at the scale `to` (GeV), or else at the matching scale."""
    request = Request(keywords, to).one_point("a fit formula")
    found, _, notes = _core.command("fit-formula", {}, request.settings)
    formulas = Named()
    for name, formula in found["fit_formulas"].items():
        formulas[python_name(name)] = FitFormula(
            centres={key: found["centres"][key] for key in formula["slopes"]}, **formula
        )
    return FitFormulas(
        formulas, found["mu"], found["reach"], found["text"], found["latex"], request.inputs(), noted(notes)
    )
