"""The parameters as linear functions of the inputs, as papers quote them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _core
from ._keywords import Keywords, Request, noted, scale_of
from ._result import Named

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
    request = Request(keywords).one_point("a fit formula")
    found = _core.fit(request.settings, scale_of("to", to))
    formulas = Named()
    for formula in found["formulas"]:
        centres = {name: centre for name, centre, _ in formula["terms"]}
        slopes = {name: slope for name, _, slope in formula["terms"]}
        name = "lam" if formula["quantity"] == "lambda" else formula["quantity"]
        formulas[name] = FitFormula(formula["value"], centres, slopes, formula["accuracy"], formula["theory"])
    notes = noted(request.described["notes"] + found["notes"])
    return FitFormulas(formulas, found["mu"], found["range"], found["text"], found["latex"], request.inputs(), notes)
