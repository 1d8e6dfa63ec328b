"""Inputs, parameters and scales from conditions at any scales."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _core
from ._declared import Unpack
from ._keywords import Keywords, Request, noted, python_name, text_of
from ._result import Result
from ._uncertainty import gathered
from .errors import NoResult

__all__ = ["Solution", "Solutions", "solve"]


class Solution(Result):
    """The unknowns at one root. Masses and scales are in GeV."""

    _title = "Solution"

    if TYPE_CHECKING:

        def __getattr__(self, unknown: str) -> float: ...


@dataclass(frozen=True)
class Solutions:
    """The roots, in rising order."""

    solutions: list[Solution]
    inputs: dict[str, Any]
    notes: list[str]

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.solutions))


def solve(
    for_: str | Sequence[str] | Mapping[str, tuple[float, float] | None],
    where: str | Sequence[str] = (),
    *,
    guess: Mapping[str, float] | None = None,
    **keywords: Unpack[Keywords],
) -> Solutions:
    """The values of the unknowns for which the conditions hold. Raises NoResult, with the closest approach, if none do.

    for_   inputs, values of the model or of `start`, and new names for scales. With a range, as in {"xt": (-4, 4)}
           or "xt=-4:4", all roots in it are sought
    where  as many conditions, such as "beta(lambda)=0@planck" or "g1=g2@MU"; default: those of the model
    guess  where the search begins; default: at the present values
    """
    if isinstance(for_, Mapping):
        for_ = [name if ends is None else f"{name}={ends[0]}:{ends[1]}" for name, ends in for_.items()]
    words = {key: [text_of(x)] for key, x in (("for", for_), ("where", where), ("guess", guess)) if x}
    request = Request(keywords).one_point("solve")
    found, _, notes = _core.command("solve", words, request.settings)
    if "failure" in found:
        raise NoResult(found["failure"])
    inputs = request.inputs() | {"for_": for_, "where": where, "guess": guess}
    if "tolerance" not in keywords:
        del inputs["tolerance"]
    solutions = []
    for row in found["solutions"]:
        budget = {key: row.pop(key) for key in ("uncertainty", "correlation") if key in row}
        solutions.append(Solution({python_name(name): value for name, value in row.items()}, {}, []))
        solutions[-1].uncertainty = gathered([budget], ()) if budget else None
    return Solutions(solutions, inputs, noted(notes))
